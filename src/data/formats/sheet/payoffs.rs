//! Reads the matrix's cells as numbers, under one decimal mark.

use super::block::MatrixBlock;
use super::cell::{Cell, cell_name, excerpt};
use super::{Ambiguity, Delimiter, FileProblem, SheetReader, numeral};
use crate::base::limits;
use crate::theory::number::{Number, NumberError};

/// The extra weight of long numbers is divided by this before it is held to the
/// limit on a list's items. A smaller divisor would refuse smaller matrices of
/// long numbers.
const WEIGHT_PER_LIST_ITEM: usize = 4;

impl SheetReader<'_> {
    /// Reads the payoffs row by row. A cell that is empty, or holds no payoffs,
    /// is an error.
    pub(super) fn numbers(
        &mut self,
        MatrixBlock { body, columns, .. }: &MatrixBlock,
    ) -> Result<Vec<Number>, FileProblem> {
        let cells = || {
            body.iter().flat_map(|row| {
                columns
                    .iter()
                    .map(move |&column| (row.number, column, row.at(column)))
            })
        };
        let decimal = self.decimal_mark(cells())?;
        let (mut numbers, mut weight) = (Vec::new(), 0);
        for (row, column, cell) in cells() {
            let read = match cell {
                _ if cell.is_empty() => {
                    return Err(FileProblem::EmptyCell {
                        cell: cell_name(row, column),
                    });
                }
                Cell::Text(text) => numeral::payoffs(text, decimal, self.per_cell, &mut numbers),
                Cell::Number(number) if self.per_cell == 1 => {
                    numbers.push(number.clone());
                    Ok(())
                }
                _ => Err(NumberError::Malformed),
            };
            read.map_err(|error| match error {
                NumberError::Malformed => self.not_numeric(row, column, cell),
                error => FileProblem::BadNumber {
                    cell: cell_name(row, column),
                    error,
                },
            })?;
            weight += numbers
                .iter()
                .rev()
                .take(self.per_cell)
                .map(|number| number.weight() - 1)
                .sum::<usize>();
            limits::LIST_ITEMS.check(weight / WEIGHT_PER_LIST_ITEM)?;
        }
        if self.options.decimal.is_none() {
            self.review_spelling(cells());
        }
        Ok(numbers)
    }

    /// Warns of a matrix all of whose cells have a second reading: `4,031` as a
    /// pair, or `300 700` as a number.
    fn review_spelling<'c>(&mut self, cells: impl Iterator<Item = (usize, usize, &'c Cell<'c>)>) {
        let has_second_reading = |cell: &Cell| {
            let Cell::Text(text) = cell else { return false };
            let is_number =
                |decimal| !text.starts_with(['(', '[']) && numeral::number(text, decimal).is_ok();
            match self.per_cell {
                1 => self.options.delimiter.is_none() && numeral::could_be_several(text),
                _ => {
                    is_number('.')
                        || self.delimiter == Some(Delimiter::Byte(b';')) && is_number(',')
                }
            }
        };
        let mut cells = cells.peekable();
        let Some(&(row, column, first)) = cells
            .peek()
            .filter(|_| self.delimiter != Some(Delimiter::ONE_COLUMN))
        else {
            return;
        };
        if cells.all(|(.., cell)| has_second_reading(cell)) {
            let (cell, text) = (cell_name(row, column), excerpt(&first.text()));
            self.ambiguities.push(match self.per_cell {
                1 => Ambiguity::OneNumberOrSeveral { cell, text },
                _ => Ambiguity::PairOrNumber { cell, text },
            });
        }
    }

    /// Returns the decimal mark of `cells`, each given with its row number and
    /// column. The first cell that reads under only one mark settles it.
    /// Failing that, `1,234` is ambiguous, and so is `1.234` between
    /// semicolons, which are used where the comma is the decimal mark.
    pub(super) fn decimal_mark<'c>(
        &self,
        cells: impl Iterator<Item = (usize, usize, &'c Cell<'c>)>,
    ) -> Result<char, FileProblem> {
        if let Some(decimal) = self.options.decimal {
            return Ok(decimal);
        }
        let mut ambiguity = None;
        for (row, column, cell) in cells {
            let (Cell::Text(_) | Cell::Quoted(_)) = cell else {
                continue;
            };
            let text = &*cell.text();
            if !text.contains(['.', ',']) {
                continue;
            }
            let [point, comma] = ['.', ','].map(|decimal| {
                let mut numbers = Vec::new();
                numeral::payoffs(text, decimal, self.per_cell, &mut numbers)
                    .ok()
                    .map(|()| numbers)
            });
            match (point, comma) {
                (Some(_), None) => return Ok('.'),
                (None, Some(_)) => return Ok(','),
                (point, comma)
                    if point != comma
                        && (text.contains(',') && self.per_cell == 1
                            || self.delimiter == Some(Delimiter::Byte(b';'))) =>
                {
                    ambiguity.get_or_insert_with(|| FileProblem::AmbiguousNumber {
                        cell: cell_name(row, column),
                        text: excerpt(text),
                    });
                }
                _ => {}
            }
        }
        ambiguity.map_or(Ok('.'), Err)
    }
}
