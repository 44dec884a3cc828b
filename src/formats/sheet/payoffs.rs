//! Reads the matrix's cells as numbers, under one decimal mark.

use super::layout::Layout;
use super::{Cell, Delimiter, Problem, Row, cell_name, numeral};
use crate::base::limits;
use crate::base::words::shortened;
use crate::number::{Number, NumberError};

impl Layout<'_> {
    pub fn numbers(
        &self,
        body: &[Row],
        columns: &[usize],
        delimiter: Option<Delimiter>,
    ) -> Result<Vec<Number>, Problem> {
        let cells = || {
            body.iter()
                .flat_map(|row| columns.iter().map(move |&column| (row.number, column, row.at(column))))
        };
        let decimal = self.decimal_mark(cells(), delimiter)?;
        let (mut numbers, mut weight) = (Vec::new(), 0);
        for (row, column, cell) in cells() {
            let read = match cell {
                _ if cell.is_empty() => return Err(Problem::EmptyCell { cell: cell_name(row, column) }),
                Cell::Text(text) => numeral::payoffs(text, decimal, self.per_cell, &mut numbers),
                Cell::Number(number) if self.per_cell == 1 => {
                    numbers.push(number.clone());
                    Ok(())
                }
                _ => Err(NumberError::Malformed),
            };
            read.map_err(|error| match error {
                NumberError::Malformed => self.not_numeric(row, column, cell),
                error => Problem::BadNumber { cell: cell_name(row, column), error },
            })?;
            weight +=
                numbers.iter().rev().take(self.per_cell).map(|number| number.weight() - 1).sum::<usize>();
            limits::LIST_ITEMS.check(weight / 4)?;
        }
        Ok(numbers)
    }

    /// The first cell that reads under one mark only settles it. Failing that, `1,234` is ambiguous, and so is
    /// `1.234` between semicolons, which are used where the comma is the decimal mark.
    fn decimal_mark<'c>(
        &self,
        cells: impl Iterator<Item = (usize, usize, &'c Cell<'c>)>,
        delimiter: Option<Delimiter>,
    ) -> Result<char, Problem> {
        if let Some(decimal) = self.options.decimal {
            return Ok(decimal);
        }
        let mut doubt = None;
        for (row, column, cell) in cells {
            let Cell::Text(text) = cell else { continue };
            if !text.contains(['.', ',']) {
                continue;
            }
            let [point, comma] = ['.', ','].map(|decimal| {
                let mut numbers = Vec::new();
                numeral::payoffs(text, decimal, self.per_cell, &mut numbers).ok().map(|()| numbers)
            });
            match (point, comma) {
                (Some(_), None) => return Ok('.'),
                (None, Some(_)) => return Ok(','),
                (point, comma)
                    if point != comma
                        && (text.contains(',') && self.per_cell == 1
                            || delimiter == Some(Delimiter::Byte(b';'))) =>
                {
                    doubt.get_or_insert_with(|| Problem::AmbiguousNumber {
                        cell: cell_name(row, column),
                        text: shortened(text, 40),
                    });
                }
                _ => {}
            }
        }
        doubt.map_or(Ok('.'), Err)
    }
}
