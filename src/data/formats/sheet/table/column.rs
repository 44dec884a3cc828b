//! Reads a table's columns as values. A column of mostly words is all text, so
//! that the gate called `12` stays a name like the others. The
//! columns also decide the decimal mark, and whether the last row is a total.

use super::layout::TableLayout;
use super::spelling::{CellReading, SURELY_MISSING, unguarded};
use crate::base::limits;
use crate::data::formats::sheet::cell::{Cell, CellKind, SheetRow, cell_name, excerpt};
use crate::data::formats::sheet::margins::adds_up;
use crate::data::formats::sheet::{Delimiter, SheetReader, numeral, vocabulary};
use crate::data::formats::{Ambiguity, FileProblem, literal};
use crate::data::value::Value;
use crate::theory::number::Number;

/// A cell of a table holds one number, where a cell of a game may hold two.
const PAYOFFS_PER_CELL: usize = 1;

/// How each cell of one column reads.
struct ColumnReadings {
    each: Vec<CellReading>,
    /// Whether the whole column is read as texts, even the cells that look like
    /// numbers.
    is_text: bool,
    /// Whether any cell is a number or a truth value.
    has_numbers_or_truths: bool,
}

fn number(cell: &Cell, decimal: char) -> Option<Number> {
    if let Cell::Number(number) = cell {
        return Some(number.clone());
    }
    let text = cell.text();
    let exact = numeral::number(text.trim(), decimal).ok()?;
    Some(literal::as_written(exact, &text, decimal))
}

fn text(cell: &Cell) -> Value {
    let text = cell.text();
    unguarded(&text).unwrap_or(&text).into()
}

impl TableLayout<'_> {
    fn cells(&self, column: usize) -> impl Iterator<Item = &Cell<'_>> {
        self.body.iter().map(move |row| row.at(column))
    }

    fn readings(&self, column: usize) -> ColumnReadings {
        let each: Vec<CellReading> = self
            .cells(column)
            .map(|cell| self.quoting.reading(cell))
            .collect();
        // `inf` and `#DIV/0!` stand for numbers, however many there are.
        let is_word = |(cell, reading): &(&Cell, &CellReading)| {
            **reading == CellReading::Word && cell.kind(PAYOFFS_PER_CELL) != CellKind::Missing
        };
        let words = self.cells(column).zip(&each).filter(is_word).count();
        let values = each.iter().filter(|reading| reading.is_value()).count();
        // `007` is a code, and then so are the other runs of digits.
        let numerals = || {
            let cells = self.cells(column).zip(&each);
            cells
                .filter(|(_, reading)| **reading == CellReading::Numeral)
                .map(|(cell, _)| cell)
        };
        let is_padded = |cell: &Cell| {
            !matches!(cell, Cell::Number(_))
                && cell.text().len() > 1
                && cell.text().starts_with('0')
        };
        let are_codes = numerals()
            .all(|cell| cell.text().bytes().all(|byte| byte.is_ascii_digit()))
            && numerals().any(is_padded);
        // Beside `"3,4,5"`, the cell `"1,2"` is a text too: both have quotes
        // only because of their commas.
        let texts = each
            .iter()
            .filter(|&&reading| reading == CellReading::Text)
            .count();
        let are_quoted_texts = (1..=texts).contains(&values)
            && numerals().filter(|cell| cell.is_quoted()).count() == values;
        let are_words = words > values || values == 0 && each.contains(&CellReading::Word);
        ColumnReadings {
            is_text: are_words || are_codes || are_quoted_texts,
            has_numbers_or_truths: values > 0,
            each,
        }
    }

    /// Returns the table's decimal mark, found by the rule for matrices from
    /// the columns that hold numbers.
    pub fn decimal_mark(&self, reader: &SheetReader) -> Result<char, FileProblem> {
        let width = self
            .body
            .iter()
            .map(|row| row.cells.len())
            .max()
            .unwrap_or(0);
        // Between commas, a bare point is a decimal one.
        let has_point = |cell: &Cell| match cell {
            Cell::Text(text) => text.contains('.') && numeral::number(text, '.').is_ok(),
            _ => false,
        };
        if reader.delimiter == Some(Delimiter::COMMA)
            && self.body.iter().flat_map(|row| &row.cells).any(has_point)
        {
            return Ok(reader.options.decimal.unwrap_or('.'));
        }
        let numerals = (0..width).flat_map(|column| {
            let ColumnReadings { each, is_text, .. } = self.readings(column);
            let rows = self.body.iter().zip(each);
            let numerals =
                rows.filter(move |(_, reading)| *reading == CellReading::Numeral && !is_text);
            numerals.map(move |(row, _)| (row.number, column, row.at(column)))
        });
        reader.decimal_mark(numerals)
    }

    /// Drops a last row that is named as a total and adds up. One that does not
    /// add up stays, with a warning. The row stays with no warning if fewer
    /// than two rows precede it, or if another row is named as a statistic,
    /// such as `mean`, since the table is then itself a summary.
    pub fn drop_total(&mut self, decimal: char, ambiguities: &mut Vec<Ambiguity>) {
        let [others @ .., last] = &self.body[..] else {
            return;
        };
        let label = last.filled().next().map(|(_, cell)| cell);
        let Some(name) = label
            .filter(|&cell| others.len() > 1 && self.quoting.reading(cell) == CellReading::Word)
            .map(|cell| cell.text().into_owned())
            .filter(|name| vocabulary::is_total_name(name))
            .filter(|_| {
                !others
                    .iter()
                    .any(|row| vocabulary::is_statistic_name(&row.at(0).text()))
            })
        else {
            return;
        };
        let amount = |row: &SheetRow, column| number(row.at(column), decimal).map(|n| n.to_f64());
        let sums = last.filled().filter_map(|(column, _)| {
            let total = amount(last, column)?;
            let terms = others.iter().filter_map(|row| amount(row, column));
            let (sum, size) =
                terms.fold((0.0, 0.0), |(sum, size), x: f64| (sum + x, size + x.abs()));
            Some(adds_up(sum, total, size))
        });
        match sums.reduce(|all, one| all && one) {
            Some(true) => drop(self.body.pop()),
            Some(false) => ambiguities.push(Ambiguity::SummaryRow {
                row: last.number,
                name,
            }),
            None => {}
        }
    }

    /// Reads one column, and warns of a stray text or a doubtful decimal mark
    /// in it. `usual_decimal` is the table's mark, which gives way if only the
    /// other one reads the whole column.
    pub fn values(
        &self,
        column: usize,
        usual_decimal: char,
        reader: &mut SheetReader,
    ) -> Result<Vec<Value>, FileProblem> {
        let readings = self.readings(column);
        let other_decimal = if usual_decimal == '.' { ',' } else { '.' };
        let mut values = self.read(column, &readings, usual_decimal);
        let mut stray = readings.first_stray(&values);
        // Section numbers may have points in a file whose amounts have commas.
        let may_have_own_decimal_mark =
            reader.delimiter != Some(Delimiter::COMMA) && reader.options.decimal.is_none();
        if stray.is_some() && may_have_own_decimal_mark {
            let others = self.read(column, &readings, other_decimal);
            if readings.first_stray(&others).is_none() {
                (values, stray) = (others, None);
            }
        }
        if may_have_own_decimal_mark
            && stray.is_none()
            && let Some(row) = self.possible_thousands_row(column, &readings, usual_decimal, reader)
        {
            reader.ambiguities.push(Ambiguity::InferredDecimalMark {
                cell: cell_name(row.number, column),
                text: excerpt(&row.at(column).text()),
            });
        }
        // `5k` was meant as a number, even among many like it.
        let is_figure = |(cell, reading): (&Cell, &CellReading)| {
            *reading == CellReading::Word
                && matches!(
                    cell.kind(PAYOFFS_PER_CELL),
                    CellKind::Figure | CellKind::Payoff
                )
        };
        let figure = || self.cells(column).zip(&readings.each).position(is_figure);
        if let Some(row) = stray.or_else(|| figure().filter(|_| readings.has_numbers_or_truths)) {
            let row = &self.body[row];
            let has_numbers = readings.each.contains(&CellReading::Numeral);
            reader.ambiguities.push(Ambiguity::StrayText {
                cell: cell_name(row.number, column),
                text: excerpt(&row.at(column).text()),
                kind: if has_numbers {
                    "numbers"
                } else {
                    "truth values"
                },
            });
        }
        limits::LIST_ITEMS.check(values.iter().map(Value::weight).sum())?;
        Ok(values)
    }

    /// Returns the first row with a decimal mark, if that mark may really
    /// separate thousands. A `6.000` can be taken for a decimal only because
    /// another column, perhaps of section numbers, has a `3.1`.
    ///
    /// The whole column must also read under the other mark. In addition,
    /// either the mark is a point in a file of semicolons, or one marked number
    /// ends in 0 and another number has no mark.
    fn possible_thousands_row(
        &self,
        column: usize,
        readings: &ColumnReadings,
        decimal: char,
        reader: &SheetReader,
    ) -> Option<&SheetRow<'_>> {
        let other = if decimal == '.' { ',' } else { '.' };
        let rows = self.body.iter().zip(&readings.each);
        let numerals = rows
            .filter(|(row, reading)| {
                **reading == CellReading::Numeral && !matches!(row.at(column), Cell::Number(_))
            })
            .map(|(row, _)| row);
        let is_marked = |row: &&SheetRow| row.at(column).text().contains(decimal);
        let first = numerals
            .clone()
            .find(is_marked)
            .filter(|_| !readings.is_text)?;
        if !numerals
            .clone()
            .all(|row| number(row.at(column), other).is_some())
        {
            return None;
        }
        let has_zeros = |row: &SheetRow| {
            is_marked(&row)
                && row
                    .at(column)
                    .text()
                    .trim_end_matches(|c: char| !c.is_ascii_digit())
                    .ends_with('0')
        };
        let is_mixed =
            numerals.clone().any(has_zeros) && !numerals.clone().all(|row| is_marked(&row));
        (is_mixed || decimal == '.' && reader.delimiter == Some(Delimiter::Byte(b';')))
            .then_some(first)
    }

    /// Converts the cells of one column under the `decimal` mark. A cell that
    /// is nothing else becomes a text.
    fn read(&self, column: usize, readings: &ColumnReadings, decimal: char) -> Vec<Value> {
        // pandas writes a lone missing value as `""`, to keep its line.
        let is_lone = |row: &SheetRow| row.cells.len() == 1 && row.at(0).text().is_empty();
        // In a column of numbers or truth values, `""` is a missing value too.
        let is_empty_among_numbers =
            |cell: &Cell| readings.has_numbers_or_truths && cell.text().is_empty();
        let is_surely_missing = |cell: &Cell| {
            cell.text() == SURELY_MISSING
                || self.quoting.is_universal && matches!(cell, Cell::Text(_))
        };
        let value = |(row, reading): (&SheetRow, &CellReading)| {
            let cell = row.at(column);
            let read = match reading {
                _ if is_lone(row) || is_empty_among_numbers(cell) => Some(Value::None),
                CellReading::Empty => Some(Value::None),
                CellReading::Missing if !readings.is_text || is_surely_missing(cell) => {
                    Some(Value::None)
                }
                CellReading::Literal => literal::read(&cell.text(), literal::read_number),
                _ if readings.is_text => None,
                CellReading::Truth(truth) => Some((*truth).into()),
                CellReading::Numeral => number(cell, decimal).map(Value::from),
                CellReading::Missing | CellReading::Word | CellReading::Text => None,
            };
            read.unwrap_or_else(|| text(cell))
        };
        self.body.iter().zip(&readings.each).map(value).collect()
    }
}

impl ColumnReadings {
    /// Returns the index of the first cell among values that came out as a text
    /// without being marked as one.
    fn first_stray(&self, values: &[Value]) -> Option<usize> {
        let is_stray = |(reading, value): (&CellReading, &Value)| {
            !self.is_text && *reading != CellReading::Text && matches!(value, Value::Text(_))
        };
        self.each.iter().zip(values).position(is_stray)
    }
}
