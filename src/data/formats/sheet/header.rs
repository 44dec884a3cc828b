//! Finds the row that names a matrix's columns. Where a function here takes
//! `columns` that are not a [`MatrixBlock`]'s, the first of them may be the
//! column of the labels.

use super::block::{MatrixBlock, has_repeats, lacks_corner};
use super::cell::{Cell, CellKind, Opening, SheetRow, cell_name};
use super::counting::{counts_from, is_rising};
use super::{Ambiguity, FileProblem, SheetReader, vocabulary};

/// A row that names too few or too many columns is prose, and no header, if
/// every one of its cells is longer than this many bytes.
const LONGEST_HEADING_BYTES: usize = 12;

/// Whether a row fills every column but the first, and so shows that to hold
/// labels.
pub fn has_empty_corner(row: &SheetRow, columns: &[usize]) -> bool {
    columns.len() > 1
        && row
            .filled()
            .map(|(column, _)| column)
            .skip_while(|&column| column < columns[0])
            .eq(columns[1..].iter().copied())
}

/// Whether `row` has a different name over each of `columns`, unlike a heading
/// that spans them.
fn names_each(row: &SheetRow, columns: &[usize]) -> bool {
    let names: Vec<_> = match lacks_corner(row, columns) {
        true => row.filled().map(|(_, cell)| cell.text()).collect(),
        false => columns
            .iter()
            .map(|&column| row.at(column).text())
            .collect(),
    };
    !has_repeats(&names) && names.iter().all(|name| !name.is_empty())
}

impl SheetReader<'_> {
    /// Returns the index of the header among the rows `above` the payoffs. The
    /// header is the last row as wide as the matrix, unless that is a row of
    /// units or a broken row of payoffs under an earlier one.
    pub(super) fn header_above(
        &mut self,
        above: &[SheetRow],
        body: &[SheetRow],
        columns: &[usize],
    ) -> Option<usize> {
        if self.options.header == Some(false) {
            return None;
        }
        let (top, has_labels) = (
            &body[0],
            self.options
                .labels
                .unwrap_or_else(|| self.has_word_labels(body, columns)),
        );
        // A first row of numbers with no label of its own is more likely the
        // header than what stands above it.
        if has_labels && has_empty_corner(top, columns) {
            return None;
        }
        let payoff_columns = &columns[usize::from(has_labels && columns.len() > 1)..];
        let is_short_header = |row: &SheetRow| {
            has_labels && row.opening != Opening::Plain && lacks_corner(row, payoff_columns)
        };
        // Only a row as long as the payoffs' can be the header from further up,
        // since a title may have commas.
        let mut candidates = (0..above.len()).rev().filter(|&at| {
            let is_nearest = at + 1 == above.len();
            self.is_as_wide(&above[at], top, columns)
                && (is_nearest
                    || above[at].cells.len() == top.cells.len()
                    || is_short_header(&above[at]))
        });
        let mut header = candidates.next()?;
        let is_followed_by_titles = above[header + 1..]
            .iter()
            .any(|row| self.count(row, CellKind::Word) == row.filled().count());
        if is_followed_by_titles && !has_labels && !has_empty_corner(&above[header], columns) {
            return None;
        }
        for earlier in candidates {
            let (row, before) = (&above[header], &above[earlier]);
            let is_labelled = has_labels
                && !row.at(columns[0]).is_empty()
                && !vocabulary::is_corner_name(&row.at(columns[0]).text());
            let is_broken = self.holds(row, payoff_columns, &[CellKind::Figure, CellKind::Missing])
                || is_labelled && (has_empty_corner(before, columns) || is_short_header(before));
            if !(names_each(before, payoff_columns)
                && (is_broken || self.is_uniform(row, payoff_columns)))
            {
                let are_rivals = names_each(before, payoff_columns)
                    && before.number + 1 == row.number
                    && columns.len() > 2;
                if are_rivals && self.options.header.is_none() {
                    self.ambiguities.push(Ambiguity::TwoHeaders {
                        skipped: before.number,
                        header: row.number,
                    });
                }
                break;
            }
            header = earlier;
        }
        let row = &above[header];
        let is_named = self.options.header == Some(true)
            || has_empty_corner(row, columns) && names_each(row, &columns[1..]);
        let is_missing = |&column: &usize| {
            self.kind(row.at(column)) == CellKind::Missing && row.at(column).text() != "-"
        };
        (is_named || !payoff_columns.iter().any(is_missing)).then_some(header)
    }

    /// Whether `row` is wide enough to be the header over `top`, the first row
    /// of payoffs. A title fills one cell, or (split at blanks) has no bearing
    /// on the number of columns.
    fn is_as_wide(&self, row: &SheetRow, top: &SheetRow, columns: &[usize]) -> bool {
        let names = row.filled().count();
        let has_labels = self
            .options
            .labels
            .unwrap_or(self.kind(top.at(columns[0])) != CellKind::Payoff);
        match names {
            0 => false,
            1 => {
                let are_quoted = row.opening == Opening::Quote
                    && top.opening == Opening::Quote
                    && self.is_split_at_blanks();
                columns.len() == 2
                    && (has_empty_corner(row, columns)
                        || are_quoted
                        || has_labels && row.opening == Opening::Indent)
            }
            _ if (columns.len() - 1..=columns.len()).contains(&names) => true,
            _ => {
                row.cells.len() == top.cells.len()
                    && !row
                        .cells
                        .iter()
                        .all(|cell| cell.text().len() > LONGEST_HEADING_BYTES)
            }
        }
    }

    /// Whether `row` has a cell of one of `kinds` in any of `columns`.
    pub(super) fn holds(&self, row: &SheetRow, columns: &[usize], kinds: &[CellKind]) -> bool {
        columns
            .iter()
            .any(|&column| kinds.contains(&self.kind(row.at(column))))
    }

    /// Whether `row` has words such as `EUR, EUR, EUR` or `(kg), (m)` in all of
    /// `columns`, as a row of units does.
    pub(super) fn is_uniform(&self, row: &SheetRow, columns: &[usize]) -> bool {
        let is_like_first = |&column: &usize| {
            let text = row.at(column).text();
            self.kind(row.at(column)) == CellKind::Word
                && (columns.len() > 1 && text == row.at(columns[0]).text()
                    || text.starts_with(['(', '[']))
        };
        columns.iter().all(is_like_first)
    }

    /// Whether the first row that holds payoffs is a header of numbers. If it
    /// looks like one but gives no sure sign, the file is refused as ambiguous.
    pub(super) fn is_top_a_header(
        &mut self,
        body: &[SheetRow],
        columns: &[usize],
    ) -> Result<bool, FileProblem> {
        if let Some(header) = self.options.header {
            return Ok(header);
        }
        let [top, below @ ..] = body else {
            return Ok(false);
        };
        if below.is_empty() {
            return Ok(false);
        }
        let has_labels = self
            .options
            .labels
            .unwrap_or_else(|| self.has_word_labels(body, columns));
        let payoff_columns = &columns[usize::from(has_labels && columns.len() > 1)..];
        let names = || top.filled().map(|(_, cell)| cell);
        // pandas numbers both its columns and its rows from 0.
        let is_from_pandas = counts_from(0, names())
            && (has_labels || counts_from(0, below.iter().map(|row| row.at(columns[0]))));
        let words = payoff_columns
            .iter()
            .filter(|&&column| self.kind(top.at(column)) == CellKind::Word)
            .count();
        let is_sure = match has_empty_corner(top, columns) {
            true => {
                is_from_pandas
                    || words > 0 && names_each(top, &columns[1..])
                    || has_labels && is_rising(names())
            }
            false => {
                is_from_pandas && top.opening == Opening::Indent && lacks_corner(top, &columns[1..])
            }
        };
        if is_sure {
            return Ok(true);
        }
        let cell = cell_name(top.number, payoff_columns[0]);
        let corner = top.at(columns[0]);
        if 2 * words >= payoff_columns.len()
            && payoff_columns.len() > 2
            && !self.holds(top, payoff_columns, &[CellKind::Missing])
        {
            if !(has_labels && vocabulary::is_corner_name(&corner.text())) {
                self.ambiguities
                    .push(Ambiguity::HeaderMayBePayoffs { cell });
            }
            return Ok(true);
        }
        let has_corner = corner.is_empty()
            || self.per_cell == 1 && has_labels && vocabulary::is_corner_name(&corner.text())
            || self.options.labels.is_none()
                && !has_labels
                && self.kind(corner) == CellKind::Word
                && corner.text().starts_with(char::is_alphabetic);
        if has_corner || self.counts_like_a_header(body, payoff_columns) {
            Err(FileProblem::AmbiguousHeader { cell })
        } else {
            Ok(false)
        }
    }

    /// Warns of headings such as `5k` or `02-Jan`, which may be payoffs gone
    /// wrong, unless the corner shows a header.
    pub(super) fn review_header(
        &mut self,
        MatrixBlock {
            header,
            labels,
            columns,
            ..
        }: &MatrixBlock,
    ) {
        let Some(header) = header.filter(|_| self.options.header.is_none()) else {
            return;
        };
        let has_corner = labels.is_some_and(|labels| {
            let corner = header.at(labels).text();
            corner.is_empty()
                || vocabulary::is_corner_name(&corner)
                || lacks_corner(header, columns)
        });
        let cells = || columns.iter().map(|&column| header.at(column));
        let figures = cells()
            .filter(|cell| self.kind(cell) == CellKind::Figure)
            .count();
        let has_figures =
            2 * figures >= columns.len() && !counts_from(1, cells()) && !counts_from(0, cells());
        let has_gaps = cells().any(|cell| vocabulary::is_placeholder(&cell.text()))
            || self.is_uniform(header, columns);
        if !has_corner && (has_figures || has_gaps) {
            self.ambiguities.push(Ambiguity::HeaderMayBePayoffs {
                cell: cell_name(header.number, columns[0]),
            });
        }
    }

    /// Warns of a name to the left of the payoffs in a matrix with no labels.
    /// Such a name heads a column that nobody filled in.
    pub(super) fn review_corner(
        &mut self,
        MatrixBlock {
            header,
            labels,
            columns,
            ..
        }: &MatrixBlock,
    ) {
        let Some(header) = header.filter(|_| labels.is_none()) else {
            return;
        };
        let is_stray = |(column, cell): &(usize, &Cell)| {
            *column < columns[0] && !vocabulary::is_corner_name(&cell.text())
        };
        let stray = header.filled().find(is_stray);
        self.ambiguities
            .extend(stray.map(|(column, _)| Ambiguity::SkippedColumn {
                cell: cell_name(header.number, column),
            }));
    }
}
