//! The rules for a sheet's *margins*, which are the rows around its data:
//! titles, drawn lines, remarks and totals. Matrices and tables both go by
//! these rules.
//!
//! Which rows are put to the rules, and what becomes of a row that they leave
//! open, is each reader's own step, in `matrix_margins.rs` and
//! `table/margins.rs`. A matrix finds its payoffs first, so any other row is
//! suspect. A table may hold words and empty cells anywhere, so a row is data
//! unless something speaks against it. With `/` for a line break:
//!
//! | File | In a matrix | In a table |
//! |---|---|---|
//! | `k,a / x,1 / y,2 / see below` | Warns and skips | Keeps the last row |
//! | `k,a / x,1 / y,2 / / draft` | Skips in silence | Warns and skips |
//! | `k,a / x,1 / y,2 / (none),` | Skips in silence | Keeps the last row |
//! | `k,a,b / unit,kg,EUR / x,1,2` | Warns of two headers | Skips row 2 |
//! | `p,q, / k,a,b / x,1,2` | Skips in silence | Warns and skips |

use super::cell::{Cell, SheetRow, excerpt};
use super::{Ambiguity, SheetForm, SheetReader, vocabulary};

/// How far a stated total may be from the computed one, relative to the sum of
/// the sizes of the numbers involved. A sheet rounds what it shows, so with
/// less, true totals would be read as data. With more, data could be dropped as
/// a total.
const TOTAL_TOLERANCE: f64 = 1e-4;

/// What a row in the margins is taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MarginRole {
    /// The row plainly is not data, and is skipped in silence.
    Remark,
    /// The row could be data, and is skipped with a warning.
    Ambiguous,
    /// The row is read as data. In a matrix, its first bad cell is an error.
    Data,
}

impl SheetReader<'_> {
    /// Warns that `row` is skipped, though it could be data.
    pub(super) fn warn_of_skipped(&mut self, row: &SheetRow) {
        let (row, text) = (row.number, excerpt(&row.text()));
        self.ambiguities.push(match self.form {
            SheetForm::Matrix => Ambiguity::SkippedRow { row, text },
            SheetForm::Table => Ambiguity::SkippedRecord { row, text },
        });
    }
}

/// Whether the wording of a line above the data shows it to be a title.
pub fn is_worded_as_title(text: &str) -> bool {
    vocabulary::is_sentence(text) || vocabulary::is_title(text)
}

/// Whether the wording of a line that is set off below the data shows it to be
/// a remark. A footnote does. Any other sentence does only if it is the row's
/// lone cell, since a row of several cells has several words anyway.
pub fn is_worded_as_remark(text: &str, is_lone: bool) -> bool {
    vocabulary::is_footnote(text) || is_lone && vocabulary::is_sentence(text)
}

/// Whether a cell is a Markdown fence, or a piece of a drawn line.
pub fn is_drawn(text: &str) -> bool {
    text.starts_with("```") || text.len() >= 3 && text.bytes().all(|byte| b"-=:+".contains(&byte))
}

/// Whether a row is a line drawn across a table, as under Markdown's header, or
/// a fence around it. In a CSV file, dashes are missing values, and in a table
/// quotes make them a text.
pub fn is_rule(row: &SheetRow, is_split_at_blanks: bool) -> bool {
    let is_barred = row.at(0).is_empty() && row.cells.last().is_some_and(Cell::is_empty);
    (is_split_at_blanks || is_barred || row.cells.len() == 1)
        && row
            .filled()
            .all(|(_, cell)| !cell.is_quoted() && is_drawn(&cell.text()))
}

/// Returns the index of the first of `places` that follows a gap, looking from
/// index `start` on. `places` are rising row or column numbers. If there are
/// gaps between them all, as in a double-spaced file, then none counts.
pub fn first_gap(places: &[usize], start: usize) -> Option<usize> {
    let is_gap = |pair: &[usize]| pair[1] > pair[0] + 1;
    let at = places.windows(2).skip(start).position(is_gap)?;
    (!places.windows(2).all(is_gap)).then_some(start + at + 1)
}

/// Whether a total that a sheet states is the computed one, up to rounding.
/// `size` is the sum of the absolute values of the numbers involved.
///
/// A matrix counts the stated total in `size` and a table does not, so a total
/// of 10001.5 under 5000 and 5000 adds up only in a matrix.
pub fn adds_up(computed: f64, stated: f64, size: f64) -> bool {
    (computed - stated).abs() <= TOTAL_TOLERANCE * size
}
