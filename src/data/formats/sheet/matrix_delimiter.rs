//! The steps in finding a delimiter that only a matrix takes. They go by
//! payoffs: a mark that makes a rectangle of them comes before blanks, which
//! also stand inside labels.

use super::cell::{Cell, CellKind, Opening, SheetRow, cell_name, excerpt};
use super::delimited::has_comment_mark;
use super::trial::{SplitText, Trial, has_digit, most_alike};
use super::{Ambiguity, Delimiter, FileProblem, SheetReader, numeral};

/// After a comma, a cell with a leading zero and at least this many digits may
/// be the tail of a number, as in `1,05`.
const TAIL_DIGITS_AFTER_COMMA: usize = 2;
/// After a blank, the tail of a number has at least this many digits, since
/// blanks only group thousands, as in `1 050`.
const TAIL_DIGITS_AFTER_BLANK: usize = 3;

impl SheetReader<'_> {
    /// Returns a mark that only ever ends the rows of payoffs, as MATLAB's `;`
    /// does, and so separates no cells. The `given` delimiter is never that
    /// mark.
    pub(super) fn row_end(&mut self, sample: &str, given: Option<Delimiter>) -> Option<char> {
        let lines = || {
            (1..)
                .zip(sample.lines().map(str::trim_end))
                .filter(|(_, line)| has_digit(line) && !has_comment_mark(line))
        };
        let mark = [';', ',', '|']
            .into_iter()
            .filter(|&mark| given != Some(Delimiter::Byte(mark as u8)))
            .find(|&mark| {
                let is_payoffs = |line: &str| !line.starts_with(char::is_alphabetic);
                lines().any(|(_, line)| line.ends_with(mark))
                    && lines().all(|(_, line)| {
                        !line.trim_end_matches(mark).contains(mark)
                            || !is_payoffs(line) && !line.ends_with(mark)
                    })
            })?;
        // `2,5;` is also one number with a decimal comma, and a delimiter after
        // it.
        let is_one_cell = |line: &str| {
            let cell = line.trim_end_matches(mark).trim();
            (self.per_cell == 2 || !cell.contains(' '))
                && numeral::looks_numeric(cell, self.per_cell)
        };
        if given.is_some() || !lines().all(|(_, line)| is_one_cell(line)) {
            return Some(mark);
        }
        let ambiguous = lines().find(|(_, line)| line.trim_end_matches(mark).contains(','));
        if let Some((row, line)) =
            ambiguous.filter(|_| self.per_cell == 1 && self.options.decimal.is_none())
        {
            self.ambiguities.push(Ambiguity::OneNumberOrSeveral {
                cell: cell_name(row, 0),
                text: excerpt(line),
            });
        }
        None
    }

    /// Settles a matrix's delimiter. `marked` is the trial of the best mark, if
    /// any mark gave payoffs.
    pub(super) fn matrix_delimiter(
        &mut self,
        sample: &str,
        marked: Option<Trial>,
    ) -> Result<Delimiter, FileProblem> {
        let marked = marked.map_or_else(|| self.trial(sample, Delimiter::COMMA), Ok)?;
        let blanks = self.trial(sample, Delimiter::Blanks)?;
        let blank_rows = most_alike(blanks.clean_rows().map(|row| blanks.payoffs(row)));
        let prefers_blanks = match marked.clean_rows().next() {
            Some(_) => blank_rows > marked.split_line_count(),
            None => blank_rows > 0 || blanks.payoff_score() > marked.payoff_score(),
        };
        if prefers_blanks {
            return self.blanks_or_gaps(sample, &blanks);
        }
        match (marked.delimiter, self.options.decimal) {
            (Delimiter::COMMA, _)
                if self.per_cell == 2 && marked.payoff_score() == 0 && !self.is_csv =>
            {
                self.lone_pairs(sample)
            }
            // `2,5` alone on every line is either two columns or one with
            // decimal commas.
            (Delimiter::COMMA, _) if self.has_decimal_commas(sample) => Ok(Delimiter::Blanks),
            (Delimiter::COMMA, None) if self.per_cell == 1 => {
                match marked.find_cut_number(TAIL_DIGITS_AFTER_COMMA) {
                    Some(SplitText { row, column, text }) => Err(FileProblem::AmbiguousDelimiter {
                        cell: cell_name(row, column),
                        text,
                    }),
                    None => {
                        self.ambiguities
                            .extend(marked.find_cut_decimal().map(SplitText::into_ambiguity));
                        Ok(Delimiter::COMMA)
                    }
                }
            }
            (delimiter, _) => Ok(delimiter),
        }
    }

    /// Chooses between splitting at every blank and only at gaps, which are
    /// tabs or runs of spaces. Columns that are lined up may have single blanks
    /// inside their labels, as `Route 1` does. Only a header can show that.
    fn blanks_or_gaps(&mut self, sample: &str, blanks: &Trial) -> Result<Delimiter, FileProblem> {
        let gaps = self.trial(sample, Delimiter::Gaps)?;
        let has_blank = |row: &SheetRow| row.filled().any(|(_, cell)| cell.text().contains(' '));
        if let Some(first) = gaps.rows.iter().position(|row| gaps.is_clean(row))
            && let [.., header, top] = &gaps.rows[..=first]
            && gaps.rows[first..]
                .iter()
                .all(|row| gaps.is_clean(row) && row.cells.len() == top.cells.len())
            && header
                .cells
                .iter()
                .all(|cell| cell.kind(self.per_cell) == CellKind::Word)
            && match top.cells.len().checked_sub(header.cells.len()) {
                Some(0) => has_blank(header),
                Some(1) => {
                    header.opening == Opening::Indent && (has_blank(header) || has_blank(top))
                }
                _ => false,
            }
        {
            return Ok(Delimiter::Gaps);
        }
        // Every blank splits, so warn if tabs would have kept a cell such as
        // `Route 1` whole, or if a number such as `1 050` is cut.
        let tabs = self.trial(sample, Delimiter::Byte(b'\t'))?;
        let merged = tabs
            .rows
            .iter()
            .filter(|row| row.cells.len() > 1)
            .find_map(|row| {
                let is_merged = |cell: &&Cell| {
                    cell.text().contains(' ')
                        && has_digit(&cell.text())
                        && cell.kind(self.per_cell) != CellKind::Payoff
                };
                Some(SplitText {
                    row: row.number,
                    column: 0,
                    text: excerpt(&row.cells.iter().find(is_merged)?.text()),
                })
            });
        self.ambiguities.extend(
            merged
                .or_else(|| blanks.find_cut_number(TAIL_DIGITS_AFTER_BLANK))
                .map(SplitText::into_ambiguity),
        );
        Ok(Delimiter::Blanks)
    }

    /// Chooses between commas and one column, for pairs that no mark separates.
    /// Outside a CSV file, `3,1` alone on every line is a game with one column.
    fn lone_pairs(&mut self, sample: &str) -> Result<Delimiter, FileProblem> {
        let lines = self.trial(sample, Delimiter::ONE_COLUMN)?;
        let is_bare_pair = |row: &SheetRow| {
            row.text().contains(',')
                && !row.text().starts_with(['(', '['])
                && lines.payoffs(row) == 1
        };
        if !lines.rows.iter().any(is_bare_pair) {
            return Ok(Delimiter::COMMA);
        }
        self.ambiguities.push(Ambiguity::PairsOrRows);
        Ok(lines.delimiter)
    }
}
