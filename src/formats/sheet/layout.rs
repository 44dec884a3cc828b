//! Finds the matrix among a sheet's titles, headings and notes.

use super::{Cell, Delimiter, Matrix, Options, Problem, Row, cell_name, numeral, totals};
use crate::base::words::shortened;
use crate::game::Actions;
use crate::value::Headings;

/// What stands in a cell whose number is missing. It is no label.
const MISSING: [&str; 15] = [
    "tbd", "todo", "infinity", "#value!", "#ref!", "nan", "na", "n/a", "#n/a", "null", "inf", "-inf", "-",
    "?", "#div/0!",
];

pub struct Layout<'a> {
    pub options: &'a Options,
    pub per_cell: usize,
}

pub fn read(
    mut rows: Vec<Row>,
    options: &Options,
    per_cell: usize,
    delimiter: Option<Delimiter>,
) -> Result<Matrix, Problem> {
    let layout = Layout { options, per_cell };
    let notes = layout.take_notes(&mut rows, delimiter)?;
    let (above, body) = layout.find_body(&rows)?;
    let mut columns = used_columns(body);
    // Textbooks write the leader's name to the left of its actions.
    let is_wordy = |column: usize| body.iter().all(|row| layout.is_word(row.at(column)));
    let is_name_once = |column: usize| matches!(body.iter().map(|row| row.at(column)).filter(|cell| !cell.is_empty()).collect::<Vec<_>>()[..], [name] if layout.is_word(name));
    if columns.len() > 2 && is_wordy(columns[1]) && body.len() > 1 && is_name_once(columns[0]) {
        columns.remove(0);
    }
    let has_labels = layout.has_labels(above, body, &columns)?;
    let (label_column, columns) = columns.split_at(usize::from(has_labels));
    let header = layout.heading_row(above, body, columns, has_labels)?;
    let body = if header.is_some_and(|header| header.number == body[0].number) { &body[1..] } else { body };
    if columns.is_empty() || body.is_empty() {
        return Err(Problem::NoNumbers);
    }
    let numbers = layout.numbers(body, columns, delimiter)?;
    let labels = label_column.first().map(|&column| actions(body.iter().map(|row| row.at(column))));
    let last_labels =
        || (notes.len() == body.len() && options.labels != Some(false)).then(|| actions(notes.iter()));
    let headings = Headings {
        rows: labels.or_else(last_labels),
        columns: header.map(|header| header_names(header, columns, has_labels)).transpose()?,
    };
    Ok(totals::removed(Matrix { rows: body.len(), columns: columns.len(), numbers, headings }))
}

impl Row<'_> {
    pub fn at(&self, column: usize) -> &Cell<'_> {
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
    Actions::from_file(&cells.map(|cell| unguarded(cell.text().replace('\u{A0}', " "))).collect::<Vec<_>>())
}

/// What people write where the header meets the labels.
fn is_corner_name(cell: &Cell) -> bool {
    const NAMES: [&str; 9] =
        ["leader", "action", "strategy", "row", "player", "payoff", "name", "label", "index"];
    let text = cell.text().to_lowercase();
    text.contains('\\')
        || text.starts_with("unnamed:")
        || text.split('/').next().is_some_and(|first| NAMES.contains(&first.trim().trim_end_matches('s')))
}

/// A row under the names such as `EUR, EUR, EUR` or `(kg), (m)`.
fn is_units(row: &Row) -> bool {
    let texts: Vec<String> =
        row.filled().filter(|(column, _)| *column > 0).map(|(_, cell)| cell.text()).collect();
    texts.len() > 1 && texts.iter().all(|text| *text == texts[0] || text.starts_with(['(', '[']))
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
        // A title may hold a number, but has several words and another length.
        let numbers = |row: &Row| row.filled().filter(|(_, cell)| self.is_numeric(cell)).count();
        let full = numbers(&rows[last]);
        let is_title = |row: &Row| {
            let words = row.filled().filter(|(_, cell)| self.is_word(cell)).count();
            numbers(row) == 0
                || words > 1 && numbers(row) < full && row.filled().count() != rows[last].filled().count()
        };
        let first = rows[..last].iter().position(|row| !is_title(row)).unwrap_or(last);
        // A first row with nothing but gaps is still a row, and must not pass for a heading.
        let first = match &rows[..first] {
            [.., row]
                if row.filled().any(|(_, cell)| !self.is_word(cell) && cell.text() != "-")
                    && numbers(row) == 0 =>
            {
                first - 1
            }
            [.., header, row]
                if row.filled().count() == 1
                    && full > 1
                    && header.filled().count() >= full
                    && header.cells.len() >= row.cells.len()
                    && !row.at(0).is_empty()
                    && header.at(0).is_empty() =>
            {
                first - 1
            }
            _ => first,
        };
        // A note stands alone in its row, and apart from the numbers or as a sentence. Anything else is a broken row.
        let is_note = |row: &Row| {
            row.filled().count() == 1
                && (row.number > rows[last].number + 1
                    || row.filled().all(|(_, cell)| cell.text().contains([' ', ':'])))
        };
        let end =
            rows.iter().rposition(|row| row.number <= rows[last].number || !is_note(row)).unwrap_or(last);
        let above = match &rows[..first] {
            [.., names, units]
                if is_units(units)
                    && names.filled().count() + 1 >= units.filled().count()
                    && !is_units(names) =>
            {
                Some(names)
            }
            earlier => earlier.last(),
        };
        Ok((above, &rows[first..=end]))
    }

    /// Cuts off a last column that holds only words, and gives its cells beside the numbers.
    fn take_notes(
        &self,
        rows: &mut [Row],
        delimiter: Option<Delimiter>,
    ) -> Result<Vec<Cell<'static>>, Problem> {
        let body = self.find_body(rows)?.1;
        let [_, .., last] = used_columns(body)[..] else { return Ok(Vec::new()) };
        let cells = || body.iter().map(|row| row.at(last)).filter(|cell| !cell.is_empty());
        let is_note = |cell: &Cell| self.is_word(cell) && cell.text().starts_with(char::is_alphabetic);
        if body.len() < 2 || delimiter == Some(Delimiter::Blanks) || !cells().all(is_note) {
            return Ok(Vec::new());
        }
        let notes = cells().map(|cell| Cell::Text(cell.text().into())).collect();
        rows.iter_mut().for_each(|row| row.cells.truncate(last));
        Ok(notes)
    }

    fn nothing_numeric(&self, rows: &[Row]) -> Problem {
        let cells = rows.iter().flat_map(|row| row.filled().map(|(column, cell)| (row.number, column, cell)));
        let other_count = 3 - self.per_cell;
        let found = cells.into_iter().find(|(.., cell)| numeral::looks_numeric(&cell.text(), other_count));
        found.map_or(Problem::NoNumbers, |(row, column, cell)| self.not_numeric(row, column, cell))
    }

    pub fn not_numeric(&self, row: usize, column: usize, cell: &Cell) -> Problem {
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
            Some(header)
                if columns.len() > 1
                    && header.filled().map(|(column, _)| column).eq(columns[1..].iter().copied()) =>
            {
                Ok(true)
            }
            Some(header)
                if header.filled().count() + 1 == columns.len() && columns.len() > 2
                    || is_corner_name(header.at(first)) =>
            {
                Err(Problem::AmbiguousLabels { cell: cell_name(body[0].number, first) })
            }
            None if self.options.header == Some(true) => Ok(!self.is_numeric(body[0].at(first))),
            None if body.len() > 1
                && self.is_word(body[0].at(first))
                && body[0].at(first).text().starts_with(char::is_alphabetic) =>
            {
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
            _ if body.len() > 1 && (is_unlabelled || self.looks_like_header(body, columns, has_labels)) => {
                Err(Problem::AmbiguousHeader {
                    cell: cell_name(top.number, columns.first().copied().unwrap_or(0)),
                })
            }
            _ => Ok(None),
        }
    }

    /// An empty or named corner, the 0, 1, 2 … that pandas writes, or consecutive integers above fractions.
    fn looks_like_header(&self, body: &[Row], columns: &[usize], has_labels: bool) -> bool {
        let top = &body[0];
        let whole = |row: &Row, column: usize| row.at(column).text().parse::<i32>().ok().map(i64::from);
        let start = columns.first().and_then(|&column| whole(top, column)).filter(|_| columns.len() > 1);
        let counts_up = start.is_some_and(|start| {
            columns.iter().zip(start..).all(|(&column, n)| whole(top, column) == Some(n))
        });
        let has_fractions = |row: &Row| columns.iter().any(|&column| whole(row, column).is_none());
        let corner =
            top.at(columns.first().map_or(0, |&first| first.saturating_sub(usize::from(has_labels))));
        let is_corner = if has_labels { is_corner_name(corner) } else { corner.is_empty() };
        self.per_cell == 1
            && (is_corner
                || counts_up
                    && (start == Some(0) && columns.len() > 2
                        || body.len() > 2 && body[1..].iter().all(has_fractions)))
    }
}
