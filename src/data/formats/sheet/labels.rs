//! Decides whether a matrix's first column names its rows.

use super::block::lacks_corner;
use super::cell::{Cell, CellKind, Opening, SheetRow, cell_name, excerpt};
use super::counting::counts_from;
use super::header::has_empty_corner;
use super::{Ambiguity, FileProblem, SheetReader, vocabulary};

impl SheetReader<'_> {
    /// Whether the first column holds labels, judged by its own contents alone.
    pub(super) fn has_word_labels(&self, body: &[SheetRow], columns: &[usize]) -> bool {
        // The first row may be a header, whose corner says nothing of the
        // labels.
        let below = if body.len() > 1 { &body[1..] } else { body };
        let is_name = |row: &&SheetRow| {
            matches!(
                self.kind(row.at(columns[0])),
                CellKind::Word | CellKind::Figure
            )
        };
        let names = below.iter().filter(is_name).count();
        // One word among numbers is more likely a slip than a label; reading on
        // names the cell.
        let is_slip = names == 1 && self.kind(body[0].at(columns[0])) == CellKind::Payoff;
        columns.len() > 1 && names > 0 && 2 * names >= below.len() && !is_slip
    }

    /// Whether the first column holds labels, judged by the options, the header
    /// and its contents. Numbers that could as well be labels as payoffs are an
    /// error.
    pub(super) fn has_labels(
        &mut self,
        header: Option<&SheetRow>,
        body: &[SheetRow],
        columns: &[usize],
    ) -> Result<bool, FileProblem> {
        if let Some(labels) = self.options.labels {
            return Ok(labels);
        }
        let ([first, rest @ ..], [top, ..]) = (columns, body) else {
            return Ok(false);
        };
        if rest.is_empty() || header.is_some_and(|header| has_empty_corner(header, columns)) {
            return Ok(!rest.is_empty());
        }
        let (cell, cells) = (cell_name(top.number, *first), || {
            body.iter().map(|row| row.at(*first))
        });
        let short_header = header.filter(|header| lacks_corner(header, rest));
        let corner = header
            .filter(|_| short_header.is_none())
            .map(|header| header.at(*first).text())
            .unwrap_or_default();
        let is_named = vocabulary::is_corner_name(&corner);
        if self.has_word_labels(body, columns)
            || is_named && cells().any(|cell| self.kind(cell) == CellKind::Word)
        {
            let is_odd = |cell: &&Cell| match cell {
                Cell::Date(_) => false,
                _ => {
                    !matches!(self.kind(cell), CellKind::Word | CellKind::Empty)
                        || vocabulary::is_placeholder(&cell.text())
                }
            };
            let has_label_heading =
                is_named || vocabulary::is_scale_name(&corner) || short_header.is_some();
            if let Some(odd) = cells().find(is_odd).filter(|_| !has_label_heading) {
                self.ambiguities.push(Ambiguity::LabelsMayBePayoffs {
                    cell,
                    text: excerpt(&odd.text()),
                });
            }
            return Ok(true);
        }
        let is_index = counts_from(0, cells()) || counts_from(1, cells());
        match (header, short_header) {
            // R quotes its row names, and R and pandas indent a header that
            // they line up.
            (_, Some(_))
                if body.iter().all(|row| row.opening == Opening::Quote)
                    && self.is_split_at_blanks() =>
            {
                Ok(true)
            }
            (_, Some(header))
                if is_index && (header.opening != Opening::Plain || body.len() > 2) =>
            {
                Ok(true)
            }
            (Some(_), None) if is_index && vocabulary::is_index_name(&corner) => Ok(true),
            (Some(header), _)
                if is_named || header.filled().count() == rest.len() && rest.len() > 1 =>
            {
                Err(FileProblem::AmbiguousLabels { cell })
            }
            // Under a header of numbers that the user has confirmed, a word in
            // the corner shows labels.
            (Some(header), None) => Ok(self.options.header == Some(true)
                && self.kind(header.at(*first)) != CellKind::Payoff
                && self.holds(header, rest, &[CellKind::Payoff])),
            _ => Ok(false),
        }
    }
}
