//! The rows above and below the payoffs: titles, units and remarks, or rows of
//! the matrix gone wrong.

use std::ops::Range;

use super::block::Block;
use super::cell::{Cell, Kind, Row};
use super::margins::{Role, is_worded_as_remark, is_worded_as_title};
use super::{Reader, numeral, vocabulary};

impl Reader<'_> {
    /// Widens `data`, the rows that hold payoffs, to take in those that should
    /// have held them.
    pub(super) fn with_broken_rows(
        &mut self,
        rows: &[Row],
        header: Option<usize>,
        data: Range<usize>,
        block: &Block,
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
                Some(_) => Role::Remark,
                None => self.role_above(row, at + 1 == data.start, block),
            };
            match role {
                Role::Remark => {}
                Role::Ambiguous => first_ambiguous = first_ambiguous.or(Some(row)),
                Role::Data => widened = widened.start.min(at)..widened.end.max(at + 1),
            }
        }
        if let Some(row) = first_ambiguous {
            self.warn_of_skipped(row);
        }
        widened
    }

    /// With no header, a title has only its looks to tell it from a first row.
    fn role_above(&self, row: &Row, is_nearest: bool, block: &Block) -> Role {
        let is_missing = |cell: &Cell| self.kind(cell) == Kind::Missing && cell.text() != "-";
        let numbers = self.count(row, Kind::Payoff) + self.count(row, Kind::Figure);
        let is_adjacent = is_nearest && row.number + 1 == block.body[0].number;
        if is_nearest && row.cells.iter().any(is_missing) {
            Role::Data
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
            Role::Ambiguous
        } else {
            Role::Remark
        }
    }

    fn role_under_header(&self, row: &Row, block: &Block) -> Role {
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
                Role::Remark
            } else {
                Role::Ambiguous
            };
        }
        // Dashes stand for no unit, but also for an accountant's zero.
        let is_unit_or_dash =
            |(_, cell): (usize, &Cell)| cell.text() == "-" || vocabulary::is_unit(&cell.text());
        if block.labels.is_some()
            && label.is_empty()
            && self.count(row, Kind::Figure) == 0
            && row.filled().all(is_unit_or_dash)
        {
            return Role::Ambiguous;
        }
        // pandas gives the name of its index a row of its own.
        let is_remark = vocabulary::is_corner_name(&label) || vocabulary::is_footnote(&row.text());
        if row.filled().count() == 1 && self.count(row, Kind::Word) == 1 && is_remark {
            Role::Remark
        } else {
            Role::Data
        }
    }

    fn role_below(&self, row: &Row, is_adjacent: bool, block: &Block) -> Role {
        let (text, is_lone) = (row.text(), row.filled().count() == 1);
        let is_words = row
            .filled()
            .next()
            .is_some_and(|(_, cell)| self.kind(cell) == Kind::Word);
        let is_phrase = text.contains([' ', ':']);
        // An empty row of pandas's is a label and delimiters; in a workbook,
        // only a label.
        let is_padded = row.cells.len() > 1 || self.delimiter.is_none();
        let is_remark = is_worded_as_remark(&text, is_lone);
        match (is_lone, is_adjacent) {
            // A lone footnote needs nothing to set it off from the payoffs.
            (true, _) if is_words && vocabulary::is_footnote(&text) => Role::Remark,
            (false, _) if is_words && is_remark && (self.is_split_at_blanks() || !is_adjacent) => {
                Role::Remark
            }
            (false, _)
                if self.is_split_prose(row)
                    && vocabulary::is_sentence(&text)
                    && row.cells.len() != block.body[0].cells.len() =>
            {
                Role::Remark
            }
            (false, _) => Role::Data,
            (true, true) if !is_words || !is_phrase => Role::Data,
            _ if !is_words || self.hides_payoffs(row, block) => Role::Ambiguous,
            (true, true) if is_bare_label(row, block) && is_padded => {
                if is_remark || block.header.is_none() {
                    Role::Ambiguous
                } else {
                    Role::Data
                }
            }
            _ if is_remark => Role::Remark,
            _ if is_adjacent || is_bare_label(row, block) && is_padded => Role::Ambiguous,
            _ => Role::Remark,
        }
    }

    /// Several words that only became cells because the text is split at
    /// blanks.
    fn is_split_prose(&self, row: &Row) -> bool {
        self.is_split_at_blanks() && self.count(row, Kind::Word) > 1
    }

    /// One cell that ends in a row's worth of numbers, as a row with another
    /// delimiter does.
    fn hides_payoffs(&self, row: &Row, block: &Block) -> bool {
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

fn is_bare_label(row: &Row, block: &Block) -> bool {
    row.filled().map(|(column, _)| column).eq(block.labels)
}
