//! Splits the start of a text at one delimiter, and scores how much the result
//! looks like a matrix or a table.
//!
//! A *clean* row has several cells, and nothing but payoffs after an optional
//! label. A matrix is scored mainly by its clean rows, and a table by how many
//! of its lines have the same number of cells.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::cell::{Cell, CellKind, Opening, SheetRow, excerpt};
use super::delimited::split;
use super::{Ambiguity, Delimiter, FileProblem, SheetForm, SheetReader, numeral};
use crate::base::words::shortened;

/// A clean row adds this much to a matrix's score, on top of the 1 that any
/// split row with a payoff adds. With less, a delimiter that cuts a number out
/// of many rows could beat one that splits a few rows cleanly.
const CLEAN_ROW_BONUS: usize = 4;
/// A message quotes at most this many characters of a number that is cut in
/// two.
const SPLIT_NUMBER_CHARS: usize = 30;

/// The start of a text, split at one delimiter, without its comments.
pub struct Trial<'a> {
    pub delimiter: Delimiter,
    /// The number of payoffs in each cell: 1 or 2.
    pub per_cell: usize,
    pub rows: Vec<SheetRow<'a>>,
}

pub fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// Returns how often the commonest value occurs.
pub fn most_alike(values: impl Iterator<Item = usize>) -> usize {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_values().max().unwrap_or(0)
}

/// Text that a delimiter may have cut in two.
pub struct SplitText {
    pub row: usize,
    pub column: usize,
    pub text: String,
}

impl SplitText {
    pub fn into_ambiguity(self) -> Ambiguity {
        Ambiguity::SplitCell {
            row: self.row,
            text: self.text,
        }
    }
}

/// How evenly a delimiter splits a table's lines. The fields are compared in
/// order, and the default stands for a delimiter that does not fit at all.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Evenness {
    /// How many lines have the commonest width, and are not cut inside quotes.
    pub even: usize,
    /// How many lines are split into several cells.
    pub split: usize,
}

impl SheetReader<'_> {
    /// Splits `sample` at `delimiter`, and drops what should not be scored.
    pub(super) fn trial<'t>(
        &self,
        sample: &'t str,
        delimiter: Delimiter,
    ) -> Result<Trial<'t>, FileProblem> {
        let is_matrix = self.form == SheetForm::Matrix;
        let mut trial = Trial {
            delimiter,
            per_cell: self.per_cell,
            rows: split(sample, delimiter, self.form, self.per_cell)?,
        };
        // A matrix needs numbers. If the only lines that have any start like
        // comments, as `% cut,1,2` does under the header `,a,b`, then the `%`
        // is part of a label.
        let has_number = |row: &SheetRow| !row.has_comment_mark() && has_digit(&row.text());
        if !is_matrix || trial.rows.iter().any(has_number) {
            trial.rows.retain(|row| !row.has_comment_mark());
        }
        if is_matrix && !delimiter.is_blank() {
            trial.clear_notes();
        }
        Ok(trial)
    }
}

impl<'a> Trial<'a> {
    /// Scores the trial as a table. The score is nothing unless at least half
    /// of the lines are split, from the first split line to the last. It is
    /// also nothing if one line alone is split, and that is not the first.
    pub fn evenness(&self) -> Evenness {
        let is_split = |row: &&SheetRow| row.cells.len() > 1;
        let start = self.rows.iter().position(|row| row.filled().count() > 1);
        let Some(start) = start else {
            return Evenness::default();
        };
        let table = &self.rows[start..];
        let split = table.iter().filter(is_split).count();
        let length = 1 + table.iter().rposition(|row| is_split(&row)).unwrap_or(0);
        if 2 * split < length || split == 1 && start > 0 {
            return Evenness::default();
        }
        let is_whole = |row: &&SheetRow| {
            let is_cut = |cell: &Cell| matches!(cell, Cell::Text(text) if text.contains('"'));
            !row.cells.iter().any(is_cut)
        };
        let widths = table.iter().filter(is_split).filter(is_whole);
        Evenness {
            even: most_alike(widths.map(|row| row.cells.len())),
            split,
        }
    }

    /// Empties the last cells if every row of payoffs ends in a word. Those
    /// words are notes or labels, and must not count against the delimiter.
    fn clear_notes(&mut self) {
        let data: Vec<usize> = (0..self.rows.len())
            .filter(|&at| self.payoffs(&self.rows[at]) > 0)
            .collect();
        let has_note = |&at: &usize| {
            self.rows[at]
                .cells
                .last()
                .is_some_and(|last| last.is_note(self.per_cell))
        };
        if data.len() > 1 && data.iter().all(has_note) {
            for at in data {
                if let Some(note) = self.rows[at].cells.last_mut() {
                    *note = Cell::EMPTY;
                }
            }
        }
    }

    /// Returns how many cells of `row` hold payoffs.
    pub fn payoffs(&self, row: &SheetRow) -> usize {
        row.cells
            .iter()
            .filter(|cell| cell.kind(self.per_cell) == CellKind::Payoff)
            .count()
    }

    /// Whether `row` has several cells, with nothing but payoffs after an
    /// optional label, and no payoffs hidden in that label. A label such as
    /// `up;1;2` or `1 2` hides some, which suggests another delimiter.
    pub fn is_clean(&self, row: &SheetRow) -> bool {
        let mut filled = row.filled().map(|(_, cell)| cell).peekable();
        let label = filled
            .next_if(|first| first.kind(self.per_cell) != CellKind::Payoff)
            .map(Cell::text);
        let hides_payoffs = |label: &str| {
            label
                .split(['\t', ';', '|'])
                .skip(1)
                .any(|piece| numeral::looks_numeric(piece.trim(), 1))
                || label.contains(' ')
                    && label
                        .split_whitespace()
                        .all(|piece| numeral::looks_numeric(piece, 1))
        };
        row.cells.len() > 1
            && (row.opening == Opening::Quote || !label.is_some_and(|label| hides_payoffs(&label)))
            && filled.peek().is_some()
            && filled.all(|cell| cell.kind(self.per_cell) == CellKind::Payoff)
    }

    pub fn clean_rows(&self) -> impl Iterator<Item = &SheetRow<'a>> {
        self.rows.iter().filter(|row| self.is_clean(row))
    }

    /// Scores the trial as a matrix. Rows with a stray word still count for
    /// something, so that the error names the right cell.
    pub fn payoff_score(&self) -> usize {
        CLEAN_ROW_BONUS * self.clean_rows().count()
            + self
                .rows
                .iter()
                .filter(|row| row.cells.len() > 1 && self.payoffs(row) > 0)
                .count()
    }

    /// Returns how many lines with digits the delimiter splits. Decimal commas
    /// split lines too, but seldom evenly, so for commas this is the number of
    /// lines of the commonest width, or of clean rows if that is more. A lone
    /// payoff beside empty cells, as in `5,`, does not count as split.
    pub fn split_line_count(&self) -> usize {
        let widths = self.rows.iter().filter(|row| {
            row.filled().count() > 1 || self.payoffs(row) == 0 && row.cells.len() > 1
        });
        let widths = widths
            .filter(|row| has_digit(&row.text()))
            .map(|row| row.cells.len());
        if self.delimiter == Delimiter::COMMA {
            most_alike(widths).max(self.clean_rows().count())
        } else {
            widths.count()
        }
    }

    /// Finds a decimal that a comma may have cut. `up 1,5` is also a label and
    /// a decimal, unless some line's comma can only be a delimiter.
    pub fn find_cut_decimal(&self) -> Option<SplitText> {
        let ends_in_number =
            |text: &str| text.contains(' ') && text.ends_with(|c: char| c.is_ascii_digit());
        let could_be_decimal =
            |row: &SheetRow| row.cells.len() == 2 && ends_in_number(&row.at(0).text());
        if !self
            .rows
            .iter()
            .all(|row| row.cells.len() == 1 || could_be_decimal(row))
        {
            return None;
        }
        let row = self.clean_rows().next()?;
        let text = format!("{},{}", row.at(0).text(), row.at(1).text());
        Some(SplitText {
            row: row.number,
            column: 0,
            text: excerpt(&text),
        })
    }

    /// Finds a number that the delimiter has cut. A cell such as `050`, with a
    /// leading zero and at least `digits` digits, is the tail of the number
    /// before it.
    pub fn find_cut_number(&self, digits: usize) -> Option<SplitText> {
        let is_digits = |text: &str| {
            !text.is_empty()
                && text
                    .trim_start_matches('-')
                    .bytes()
                    .all(|byte| byte.is_ascii_digit())
        };
        let is_padded =
            |text: &str| text.len() >= digits && text.starts_with('0') && is_digits(text);
        let is_split =
            |pair: &[Cow<str>]| is_digits(&pair[0]) && !is_padded(&pair[0]) && is_padded(&pair[1]);
        self.rows.iter().find_map(|row| {
            let texts: Vec<Cow<str>> = row.cells.iter().map(Cell::text).collect();
            let column = texts
                .windows(2)
                .position(is_split)
                .filter(|_| !is_padded(&texts[0]))?;
            let text = texts[column..column + 2].join(if self.delimiter == Delimiter::COMMA {
                ","
            } else {
                " "
            });
            Some(SplitText {
                row: row.number,
                column,
                text: shortened(&text, SPLIT_NUMBER_CHARS),
            })
        })
    }
}
