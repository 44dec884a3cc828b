//! Finds the matrix among a sheet's titles, headings and notes.

use super::{Cell, Delimiter, Matrix, Options, Problem, Row, cell_name, numeral};
use crate::base::limits;
use crate::base::words::shortened;
use crate::game::Actions;
use crate::number::{Number, NumberError};
use crate::value::Headings;

/// What stands in a cell whose number is missing. It is no label.
const MISSING: [&str; 10] = ["nan", "na", "n/a", "#n/a", "null", "inf", "-inf", "-", "?", "#div/0!"];

struct Layout<'a> {
    options: &'a Options,
    per_cell: usize,
}

pub fn read(
    rows: &[Row],
    options: &Options,
    per_cell: usize,
    delimiter: Option<Delimiter>,
) -> Result<Matrix, Problem> {
    let layout = Layout { options, per_cell };
    let (header, body) = layout.find_body(rows)?;
    let columns = used_columns(body);
    let has_labels = layout.has_labels(header, body, &columns)?;
    let (label_column, columns) = columns.split_at(usize::from(has_labels));
    let (header, columns) = (layout.heading_row(header, body, columns, has_labels)?, columns);
    let body = if header.is_some_and(|header| header.number == body[0].number) { &body[1..] } else { body };
    if columns.is_empty() || body.is_empty() {
        return Err(Problem::NoNumbers);
    }
    let numbers = layout.numbers(body, columns, delimiter)?;
    let headings = Headings {
        rows: label_column.first().map(|&column| actions(body.iter().map(|row| row.at(column)))),
        columns: header.map(|header| header_names(header, columns, has_labels)).transpose()?,
    };
    Ok(Matrix { rows: body.len(), columns: columns.len(), numbers, headings })
}

impl Row<'_> {
    fn at(&self, column: usize) -> &Cell<'_> {
        self.cells.get(column).unwrap_or(&Cell::EMPTY)
    }

    fn filled(&self) -> impl Iterator<Item = (usize, &Cell<'_>)> {
        self.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty())
    }
}

fn used_columns(rows: &[Row]) -> Vec<usize> {
    let mut used = vec![false; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    rows.iter().flat_map(Row::filled).for_each(|(column, _)| used[column] = true);
    (0..used.len()).filter(|&column| used[column]).collect()
}

fn actions<'a>(cells: impl Iterator<Item = &'a Cell<'a>>) -> Actions {
    // The apostrophe that keeps a spreadsheet from running a label is not part of it.
    let unguarded = |text: String| {
        text.strip_prefix('\'')
            .filter(|rest| rest.starts_with(['=', '+', '-', '@']))
            .map_or(text.clone(), str::to_owned)
    };
    Actions::from_file(&cells.map(|cell| unguarded(cell.text())).collect::<Vec<_>>())
}

/// A header may leave out the corner, as R and aligned text do.
fn header_names(header: &Row, columns: &[usize], has_labels: bool) -> Result<Actions, Problem> {
    let filled: Vec<(usize, &Cell)> = header.filled().collect();
    if has_labels && filled.len() == columns.len() && header.cells.len() <= columns[columns.len() - 1] {
        return Ok(actions(filled.iter().map(|(_, cell)| *cell)));
    }
    let beyond = |(column, _): &&(usize, &Cell)| *column >= columns[0];
    if let Some((column, _)) =
        filled.iter().filter(beyond).find(|(column, _)| columns.binary_search(column).is_err())
    {
        return Err(Problem::EmptyCell { cell: cell_name(header.number + 1, *column) });
    }
    match filled.iter().filter(beyond).count() {
        names if names == columns.len() => Ok(actions(columns.iter().map(|&column| header.at(column)))),
        names => Err(Problem::WrongHeader { row: header.number, names, columns: columns.len() }),
    }
}

impl Layout<'_> {
    fn is_numeric(&self, cell: &Cell) -> bool {
        match cell {
            Cell::Number(_) => self.per_cell == 1,
            Cell::Text(text) => numeral::looks_numeric(text, self.per_cell),
            Cell::Unusable(_) => false,
        }
    }

    fn is_word(&self, cell: &Cell) -> bool {
        !cell.is_empty()
            && !self.is_numeric(cell)
            && !matches!(cell, Cell::Unusable(_))
            && !MISSING.contains(&cell.text().to_lowercase().as_str())
    }

    /// The row above the numbers, and the rows from the first with numbers to the last that is not a note.
    fn find_body<'r>(&self, rows: &'r [Row<'r>]) -> Result<(Option<&'r Row<'r>>, &'r [Row<'r>]), Problem> {
        let has_numbers = |row: &Row| row.filled().any(|(_, cell)| self.is_numeric(cell));
        let Some(last) = rows.iter().rposition(has_numbers) else { return Err(self.nothing_numeric(rows)) };
        // A title split at blanks may hold a number, but words follow its first cell.
        let is_title = |row: &Row| {
            !has_numbers(row)
                || row.filled().skip(1).any(|(_, cell)| self.is_word(cell))
                    && row.filled().count() != rows[last].filled().count()
                    && row.filled().take(1).all(|(_, cell)| self.is_word(cell))
        };
        let first = rows[..last].iter().position(|row| !is_title(row)).unwrap_or(last);
        // A note stands alone in its row, and apart from the numbers or as a sentence. Anything else is a broken row.
        let is_note = |row: &Row| {
            row.filled().count() == 1
                && (row.number > rows[last].number + 1
                    || row.filled().all(|(_, cell)| cell.text().contains([' ', ':'])))
        };
        let end =
            rows.iter().rposition(|row| row.number <= rows[last].number || !is_note(row)).unwrap_or(last);
        Ok((first.checked_sub(1).map(|above| &rows[above]), &rows[first..=end]))
    }

    fn nothing_numeric(&self, rows: &[Row]) -> Problem {
        let cells = rows.iter().flat_map(|row| row.filled().map(|(column, cell)| (row.number, column, cell)));
        let other_count = 3 - self.per_cell;
        let found = cells.into_iter().find(|(.., cell)| numeral::looks_numeric(&cell.text(), other_count));
        found.map_or(Problem::NoNumbers, |(row, column, cell)| self.not_numeric(row, column, cell))
    }

    fn not_numeric(&self, row: usize, column: usize, cell: &Cell) -> Problem {
        let wanted = if self.per_cell == 1 { "a number" } else { "two payoffs" };
        Problem::NotNumeric { cell: cell_name(row, column), text: shortened(&cell.text(), 40), wanted }
    }

    fn has_labels(&self, above: Option<&Row>, body: &[Row], columns: &[usize]) -> Result<bool, Problem> {
        if let Some(labels) = self.options.labels {
            return Ok(labels);
        }
        let first = columns[0];
        // The first row may be a header, whose corner says nothing of the labels.
        let below = if body.len() > 1 { &body[1..] } else { body };
        let words = below.iter().filter(|row| self.is_word(row.at(first))).count();
        if words > 0 {
            // One word among numbers is more likely a slip than a label; reading on names the cell.
            return Ok(columns.len() > 1
                && 2 * words >= below.len()
                && !(words == 1 && self.is_numeric(body[0].at(first))));
        }
        // Numbers under an empty corner or a name such as "leader" label the rows, as pandas writes its index.
        let header =
            above.filter(|row| row.filled().count() + 1 >= columns.len() && row.filled().count() > 0);
        match header {
            Some(header) if header.at(first).is_empty() && columns.len() > 1 => Ok(true),
            Some(header)
                if header.filled().count() + 1 == columns.len() && columns.len() > 2
                    || header.at(first).text().contains(['\\', '/']) =>
            {
                Err(Problem::AmbiguousLabels { cell: cell_name(body[0].number, first) })
            }
            None if self.options.header == Some(true) => Ok(!self.is_numeric(body[0].at(first))),
            None if self.is_word(body[0].at(first)) && body.len() > 1 => {
                Err(Problem::AmbiguousHeader { cell: cell_name(body[0].number, first) })
            }
            _ => Ok(false),
        }
    }

    /// The header: the row above the numbers, or their own first row.
    fn heading_row<'r>(
        &self,
        above: Option<&'r Row<'r>>,
        body: &'r [Row<'r>],
        columns: &[usize],
        has_labels: bool,
    ) -> Result<Option<&'r Row<'r>>, Problem> {
        let top = &body[0];
        // A title fills one cell, or (split at blanks) has no bearing on the number of columns.
        let above = above.filter(|row| {
            let names = row.filled().count();
            let is_over_numbers = columns.first().is_some_and(|&column| !row.at(column).is_empty());
            (columns.len()..=columns.len() + usize::from(has_labels)).contains(&names)
                && (names > 1 || is_over_numbers && has_labels)
                || names > 1
                    && !row.cells.iter().all(|cell| cell.text().len() > 12)
                    && row.cells.len() == top.cells.len()
        });
        let is_unlabelled =
            has_labels && top.filled().next().is_some_and(|(column, _)| Some(&column) >= columns.first());
        let has_words = columns.iter().filter(|&&column| self.is_word(top.at(column))).count() * 2
            >= columns.len().max(1);
        match self.options.header {
            Some(false) => Ok(None),
            Some(true) if is_unlabelled || above.is_none() => Ok(Some(top)),
            _ if above.is_some() && !is_unlabelled => Ok(above),
            _ if has_words && body.len() > 1 && columns.len() > 2 => Ok(Some(top)),
            _ if body.len() > 1 && (is_unlabelled || self.looks_like_header(top, columns, has_labels)) => {
                Err(Problem::AmbiguousHeader {
                    cell: cell_name(top.number, columns.first().copied().unwrap_or(0)),
                })
            }
            _ => Ok(None),
        }
    }

    /// An empty corner, a corner such as `row\column`, or the 0, 1, 2 … that pandas writes.
    fn looks_like_header(&self, top: &Row, columns: &[usize], has_labels: bool) -> bool {
        let counts_up = columns.len() > 2
            && columns.iter().enumerate().all(|(n, &column)| top.at(column).text() == n.to_string());
        let is_corner = |cell: &Cell| if has_labels { cell.text().contains('\\') } else { cell.is_empty() };
        let corner =
            top.at(columns.first().map_or(0, |&first| first.saturating_sub(usize::from(has_labels))));
        self.per_cell == 1 && (counts_up || is_corner(corner))
    }

    fn numbers(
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
