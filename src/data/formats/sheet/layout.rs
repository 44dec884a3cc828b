//! Gives every filled cell of a sheet a role: payoff, heading, label, or text
//! around the matrix.
//!
//! The rows that hold payoffs are found first. They fix the columns, and
//! against those the header, the labels and the rest are judged. Only what
//! plainly is not data is passed over in silence. The rest joins the matrix,
//! where a cell that is no payoff is an error, or else it raises an
//! [`Ambiguity`].

use std::ops::Range;

use super::block::{MatrixBlock, has_repeats, lacks_corner};
use super::cell::{Cell, CellKind, SheetRow, cell_name, excerpt};
use super::{Ambiguity, FileProblem, Matrix, SheetReader, comments, numeral, vocabulary};
use crate::data::value::Headings;
use crate::theory::game::Actions;

/// The widest row of payoffs is looked for among this many at each end.
const ROWS_SAMPLED: usize = 8;

/// A last column that holds only words.
struct Notes {
    /// The number of the row of the column's heading, or else of its first
    /// note.
    row: usize,
    column: usize,
    heading: Option<String>,
    texts: Vec<String>,
}

impl SheetReader<'_> {
    /// Finds the matrix among a sheet's `lines`, and reads it.
    pub(super) fn matrix(&mut self, lines: Vec<SheetRow>) -> Result<Matrix, FileProblem> {
        let (mut rows, asides) =
            comments::set_aside(lines, self.is_split_at_blanks(), self.per_cell);
        let notes = self.take_notes(&mut rows)?;
        let mut data = self.data_rows(&rows)?;
        let columns = self.own_columns(&rows[data.clone()]);
        let mut header = self.header_above(&rows[..data.start], &rows[data.clone()], &columns);
        if header.is_none() && self.is_top_a_header(&rows[data.clone()], &columns)? {
            header = Some(data.start);
            data.start += 1;
        }
        let header_row = header.map(|header| &rows[header]);
        let has_labels = self.has_labels(header_row, &rows[data.clone()], &columns)?;
        let (labels, columns) = columns.split_at(usize::from(has_labels));
        if columns.is_empty() || data.is_empty() {
            return Err(FileProblem::NoNumbers);
        }
        let mut block = MatrixBlock {
            header: header_row,
            body: &rows[data.clone()],
            labels: labels.first().copied(),
            columns,
        };
        block.body = &rows[self.with_broken_rows(&rows, header, data, &block)];

        let numbers = self.numbers(&block)?;
        self.review_header(&block);
        self.review_corner(&block);
        self.review_numeric_headings(&block, asides.has_header_for(&block));
        self.review_gaps(&block, &asides);
        self.review_comments(&block, &asides);
        let left_labels = block
            .labels
            .map(|column| actions(block.body.iter().map(|row| row.at(column).text())));
        let right_labels = notes.and_then(|notes| self.review_notes(notes, &block));
        let headings = Headings {
            rows: left_labels.or(right_labels),
            columns: block
                .header
                .map(|header| header_names(header, &block))
                .transpose()?,
        };
        Ok(self.without_totals(Matrix {
            rows: block.body.len(),
            columns: columns.len(),
            numbers,
            headings,
        }))
    }

    pub(super) fn kind(&self, cell: &Cell) -> CellKind {
        cell.kind(self.per_cell)
    }

    /// Returns how many cells of `row` are of this `kind`.
    pub(super) fn count(&self, row: &SheetRow, kind: CellKind) -> usize {
        row.cells
            .iter()
            .filter(|cell| self.kind(cell) == kind)
            .count()
    }

    /// Returns the indices from the first row of payoffs to the last. A title
    /// may hold a number too, but it has several words and another length.
    fn data_rows(&self, rows: &[SheetRow]) -> Result<Range<usize>, FileProblem> {
        let has_payoff = |row: &&SheetRow| {
            row.cells
                .iter()
                .any(|cell| self.kind(cell) == CellKind::Payoff)
        };
        let ends = rows
            .iter()
            .filter(has_payoff)
            .take(ROWS_SAMPLED)
            .chain(rows.iter().rev().filter(has_payoff).take(ROWS_SAMPLED));
        let fullest = ends
            .max_by_key(|row| self.count(row, CellKind::Payoff))
            .ok_or_else(|| self.nothing_numeric(rows))?;
        let (most, width) = (
            self.count(fullest, CellKind::Payoff),
            fullest.filled().count(),
        );
        let is_data = |row: &SheetRow| {
            let payoffs = self.count(row, CellKind::Payoff);
            let is_prose = self.count(row, CellKind::Word) > 1 && row.filled().count() != width
                || self.is_split_at_blanks() && vocabulary::is_footnote(&row.text());
            payoffs == most || payoffs > 0 && !is_prose
        };
        let (first, last) = (
            rows.iter().position(is_data),
            rows.iter().rposition(is_data),
        );
        first
            .zip(last)
            .map(|(first, last)| first..last + 1)
            .ok_or(FileProblem::NoNumbers)
    }

    /// Returns the columns in use. A first column that has only the leader's
    /// name beside its actions, as in textbooks, is left out.
    fn own_columns(&self, body: &[SheetRow]) -> Vec<usize> {
        let mut columns = used_columns(body);
        let cells = |column: usize| body.iter().map(move |row| row.at(column));
        let is_one_word = |column: usize| {
            let filled = cells(column).filter(|cell| !cell.is_empty());
            filled.map(|cell| self.kind(cell)).eq([CellKind::Word])
        };
        if let [first, second, _, ..] = columns[..]
            && body.len() > 1
            && cells(second)
                .all(|cell| matches!(self.kind(cell), CellKind::Word | CellKind::Figure))
            && is_one_word(first)
        {
            columns.remove(0);
        }
        columns
    }

    /// Cuts off a last column that holds only words.
    fn take_notes(&self, rows: &mut Vec<SheetRow>) -> Result<Option<Notes>, FileProblem> {
        let data = self.data_rows(rows)?;
        let [_, .., last] = used_columns(&rows[data.clone()])[..] else {
            return Ok(None);
        };
        let filled = || {
            rows[data.clone()]
                .iter()
                .filter(|row| !row.at(last).is_empty())
        };
        if data.len() < 2
            || self.is_split_at_blanks()
            || !filled().all(|row| row.at(last).is_note(self.per_cell))
        {
            return Ok(None);
        }
        let heading = rows[..data.start]
            .iter()
            .rfind(|row| !row.at(last).is_empty());
        let notes = Notes {
            row: heading.or(filled().next()).map_or(1, |row| row.number),
            column: last,
            heading: heading.map(|row| row.at(last).text().into()),
            texts: filled().map(|row| row.at(last).text().into()).collect(),
        };
        rows.iter_mut().for_each(|row| row.cells.truncate(last));
        rows.retain(|row| row.filled().next().is_some());
        Ok(Some(notes))
    }

    /// Returns the notes as labels, if every row has one and there are no other
    /// labels. Warns if their column could be an action instead.
    fn review_notes(
        &mut self,
        Notes {
            row,
            column,
            heading,
            texts,
        }: Notes,
        block: &MatrixBlock,
    ) -> Option<Actions> {
        let are_labels = texts.len() == block.body.len()
            && block.labels.is_none()
            && self.options.labels != Some(false);
        let is_plain = match heading {
            Some(heading) => {
                vocabulary::is_notes_name(&heading)
                    || are_labels && vocabulary::is_corner_name(&heading)
            }
            // Under a header, a column with no name is no action. A header of
            // numbers is among the rows of payoffs.
            None if block.header.is_some_and(|header| header.number == row) => texts
                .first()
                .is_some_and(|first| vocabulary::is_notes_name(first)),
            None => {
                block.header.is_some()
                    || are_labels && !has_repeats(&texts)
                    || texts.iter().all(|text| vocabulary::is_sentence(text))
            }
        };
        if !(is_plain || are_labels && self.options.labels == Some(true)) {
            self.ambiguities.push(Ambiguity::SkippedColumn {
                cell: cell_name(row, column),
            });
        }
        are_labels.then(|| actions(texts.iter()))
    }

    /// Returns the error for a sheet with no payoffs, which names the first
    /// cell that comes close to being one.
    fn nothing_numeric(&self, rows: &[SheetRow]) -> FileProblem {
        let cells = rows.iter().flat_map(|row| {
            row.filled()
                .map(|(column, cell)| (row.number, column, cell))
        });
        let other_count = 3 - self.per_cell;
        let is_near = |cell: &Cell| {
            numeral::looks_numeric(&cell.text(), other_count) || self.kind(cell) == CellKind::Figure
        };
        let found = cells.into_iter().find(|(.., cell)| is_near(cell));
        found.map_or(FileProblem::NoNumbers, |(row, column, cell)| {
            self.not_numeric(row, column, cell)
        })
    }

    pub(super) fn not_numeric(&self, row: usize, column: usize, cell: &Cell) -> FileProblem {
        let wanted = if self.per_cell == 1 {
            "a number"
        } else {
            "two payoffs"
        };
        FileProblem::NotNumeric {
            cell: cell_name(row, column),
            text: excerpt(&cell.text()),
            wanted,
        }
    }
}

fn used_columns(rows: &[SheetRow]) -> Vec<usize> {
    let mut used = vec![false; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    rows.iter()
        .flat_map(SheetRow::filled)
        .for_each(|(column, _)| used[column] = true);
    (0..used.len()).filter(|&column| used[column]).collect()
}

/// Turns labels or headings into the names of actions.
fn actions(texts: impl Iterator<Item = impl AsRef<str>>) -> Actions {
    let name = |text: &str| {
        // The apostrophe that keeps a spreadsheet from running a label is not
        // part of it.
        let unguarded = text
            .strip_prefix('\'')
            .filter(|rest| rest.starts_with(['=', '+', '-', '@']));
        unguarded.unwrap_or(text).replace('\u{A0}', " ")
    };
    Actions::from_file(&texts.map(|text| name(text.as_ref())).collect::<Vec<_>>())
}

/// Returns the header's names for the columns of payoffs. It is an error if
/// they do not match those columns one for one.
fn header_names(
    header: &SheetRow,
    MatrixBlock {
        labels, columns, ..
    }: &MatrixBlock,
) -> Result<Actions, FileProblem> {
    if labels.is_some() && lacks_corner(header, columns) {
        return Ok(actions(header.filled().map(|(_, cell)| cell.text())));
    }
    let start = labels.map_or(columns[0], |labels| labels + 1);
    let named: Vec<usize> = header
        .filled()
        .map(|(column, _)| column)
        .filter(|&column| column >= start)
        .collect();
    if let Some(&column) = named
        .iter()
        .find(|column| columns.binary_search(column).is_err())
    {
        return Err(FileProblem::EmptyCell {
            cell: cell_name(header.number + 1, column),
        });
    }
    if named.len() != columns.len() {
        return Err(FileProblem::WrongHeader {
            row: header.number,
            names: named.len(),
            columns: columns.len(),
        });
    }
    Ok(actions(
        columns.iter().map(|&column| header.at(column).text()),
    ))
}
