//! Gives a [`MarginRole`] to each row above and below a matrix's payoffs. Such
//! a row is a title, units or a remark, or else a *broken* row: one that should
//! have held payoffs. The rules that tables share are in `margins.rs`.

use std::ops::Range;

use super::block::MatrixBlock;
use super::cell::{Cell, CellKind, SheetRow};
use super::margins::{MarginRole, is_worded_as_remark, is_worded_as_title};
use super::{SheetReader, numeral, vocabulary};

impl SheetReader<'_> {
    /// Widens `data`, the rows that hold payoffs, to take in those that should
    /// have held them. Warns of the first row that is skipped but could be
    /// data.
    pub(super) fn with_broken_rows(
        &mut self,
        rows: &[SheetRow],
        header: Option<usize>,
        data: Range<usize>,
        block: &MatrixBlock,
    ) -> Range<usize> {
        let mut widened = data.clone();
        let mut first_ambiguous = None;
        for at in (0..data.start)
            .chain(data.end..rows.len())
            .filter(|&at| Some(at) != header)
        {
            let row = &rows[at];
            let role = match header {
                _ if at >= data.end => {
                    self.role_below(row, row.number == rows[data.end - 1].number + 1, block)
                }
                Some(header) if at > header => self.role_under_header(row, block),
                Some(_) => MarginRole::Remark,
                None => self.role_above(row, at + 1 == data.start, block),
            };
            match role {
                MarginRole::Remark => {}
                MarginRole::Ambiguous => first_ambiguous = first_ambiguous.or(Some(row)),
                MarginRole::Data => widened = widened.start.min(at)..widened.end.max(at + 1),
            }
        }
        if let Some(row) = first_ambiguous {
            self.warn_of_skipped(row);
        }
        widened
    }

    /// Judges a row above a matrix with no header, where a title has only its
    /// looks to tell it from a first row. It `is_nearest` if no other row
    /// stands between it and the payoffs.
    fn role_above(&self, row: &SheetRow, is_nearest: bool, block: &MatrixBlock) -> MarginRole {
        let is_missing = |cell: &Cell| self.kind(cell) == CellKind::Missing && cell.text() != "-";
        let numbers = self.count(row, CellKind::Payoff) + self.count(row, CellKind::Figure);
        let is_adjacent = is_nearest && row.number + 1 == block.body[0].number;
        if is_nearest && row.cells.iter().any(is_missing) {
            MarginRole::Data
        } else if self.hides_payoffs(row, block)
            || is_nearest
                && row
                    .cells
                    .iter()
                    .any(|cell| vocabulary::is_placeholder(&cell.text()))
            || numbers >= block.columns.len()
                && (is_nearest || block.columns.len() > 1)
                && !self.is_split_prose(row)
            || is_adjacent
                && is_bare_label(row, block)
                && row.cells.len() > 1
                && !is_worded_as_title(&row.text())
        {
            MarginRole::Ambiguous
        } else {
            MarginRole::Remark
        }
    }

    /// Judges a row between the header and the payoffs.
    fn role_under_header(&self, row: &SheetRow, block: &MatrixBlock) -> MarginRole {
        let label = block
            .labels
            .map(|labels| row.at(labels).text())
            .unwrap_or_default();
        if self.is_uniform(row, block.columns)
            && (label.is_empty() || vocabulary::is_units_name(&label))
        {
            let is_unit = |&column: &usize| vocabulary::is_unit(&row.at(column).text());
            // Where the other rows have labels, one without is no action.
            return if block.labels.is_some() || block.columns.iter().all(is_unit) {
                MarginRole::Remark
            } else {
                MarginRole::Ambiguous
            };
        }
        // Dashes stand for no unit, but also for an accountant's zero.
        let is_unit_or_dash =
            |(_, cell): (usize, &Cell)| cell.text() == "-" || vocabulary::is_unit(&cell.text());
        if block.labels.is_some()
            && label.is_empty()
            && self.count(row, CellKind::Figure) == 0
            && row.filled().all(is_unit_or_dash)
        {
            return MarginRole::Ambiguous;
        }
        // pandas gives the name of its index a row of its own.
        let is_remark = vocabulary::is_corner_name(&label) || vocabulary::is_footnote(&row.text());
        if row.filled().count() == 1 && self.count(row, CellKind::Word) == 1 && is_remark {
            MarginRole::Remark
        } else {
            MarginRole::Data
        }
    }

    /// Judges a row below the payoffs. It `is_adjacent` if it is on the very
    /// next line.
    fn role_below(&self, row: &SheetRow, is_adjacent: bool, block: &MatrixBlock) -> MarginRole {
        let (text, is_lone) = (row.text(), row.filled().count() == 1);
        let is_words = row
            .filled()
            .next()
            .is_some_and(|(_, cell)| self.kind(cell) == CellKind::Word);
        let is_phrase = text.contains([' ', ':']);
        // An empty row of pandas's is a label and delimiters; in a workbook,
        // only a label.
        let is_padded = row.cells.len() > 1 || self.delimiter.is_none();
        let is_remark = is_worded_as_remark(&text, is_lone);
        match (is_lone, is_adjacent) {
            // A lone footnote needs nothing to set it off from the payoffs.
            (true, _) if is_words && vocabulary::is_footnote(&text) => MarginRole::Remark,
            (false, _) if is_words && is_remark && (self.is_split_at_blanks() || !is_adjacent) => {
                MarginRole::Remark
            }
            (false, _)
                if self.is_split_prose(row)
                    && vocabulary::is_sentence(&text)
                    && row.cells.len() != block.body[0].cells.len() =>
            {
                MarginRole::Remark
            }
            (false, _) => MarginRole::Data,
            (true, true) if !is_words || !is_phrase => MarginRole::Data,
            _ if !is_words || self.hides_payoffs(row, block) => MarginRole::Ambiguous,
            (true, true) if is_bare_label(row, block) && is_padded => {
                if is_remark || block.header.is_none() {
                    MarginRole::Ambiguous
                } else {
                    MarginRole::Data
                }
            }
            _ if is_remark => MarginRole::Remark,
            _ if is_adjacent || is_bare_label(row, block) && is_padded => MarginRole::Ambiguous,
            _ => MarginRole::Remark,
        }
    }

    /// Whether `row` is several words that only became cells because the text
    /// is split at blanks.
    fn is_split_prose(&self, row: &SheetRow) -> bool {
        self.is_split_at_blanks() && self.count(row, CellKind::Word) > 1
    }

    /// Whether the text of `row` ends in a row's worth of numbers, as a row
    /// with another delimiter does.
    fn hides_payoffs(&self, row: &SheetRow, block: &MatrixBlock) -> bool {
        let text = row.text();
        let pieces = text
            .rsplit([' ', '\t', ',', ';', '|'])
            .filter(|piece| !piece.is_empty());
        let numbers = pieces
            .take_while(|piece| numeral::looks_numeric(piece.trim_matches(['(', ')']), 1))
            .count();
        numbers >= (block.columns.len() * self.per_cell).max(2)
    }
}

/// Whether `row` fills the column of the labels and no other.
fn is_bare_label(row: &SheetRow, block: &MatrixBlock) -> bool {
    row.filled().map(|(column, _)| column).eq(block.labels)
}
