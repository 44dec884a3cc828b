//! Finds what separates the cells of a text. A character that makes a rectangle
//! comes before blanks, which also stand inside labels.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::cell::{Cell, Kind, Opening, Row, cell_name};
use super::delimited::{has_comment_mark, split};
use super::{Ambiguity, Delimiter, Problem, Reader, numeral};
use crate::base::words::shortened;

/// In order of preference: a comma may also stand inside a number.
const MARKS: [u8; 4] = *b"\t;|,";
const COMMA: Delimiter = Delimiter::Byte(b',');
/// The delimiter is judged on about this much of the start.
const SAMPLE_BYTES: usize = 1 << 16;

/// The start of a text, split at one delimiter, without its comments.
struct Trial<'a> {
    delimiter: Delimiter,
    per_cell: usize,
    rows: Vec<Row<'a>>,
}

fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

fn sample(text: &str) -> &str {
    let (mut bytes, mut lines_with_digits) = (0, 0);
    for line in text.split_inclusive('\n') {
        if bytes >= SAMPLE_BYTES && lines_with_digits >= 8 {
            break;
        }
        bytes += line.len();
        lines_with_digits += usize::from(has_digit(line));
    }
    &text[..bytes]
}

/// How often the commonest value comes.
fn most_alike(values: impl Iterator<Item = usize>) -> usize {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_values().max().unwrap_or(0)
}

impl Reader<'_> {
    /// The delimiter, and the text without a `sep=` line or marks that only end
    /// its rows.
    pub(super) fn delimiter_of<'t>(
        &mut self,
        text: &'t str,
    ) -> Result<(Delimiter, Cow<'t, str>), Problem> {
        let first_line = text.lines().next().unwrap_or_default();
        let declared = match first_line.trim_matches('"').as_bytes() {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', byte, ..] if byte.is_ascii() => {
                Some(Delimiter::Byte(*byte))
            }
            _ => None,
        };
        let text = if declared.is_some() {
            &text[first_line.len()..]
        } else {
            text
        };
        let given = self.options.delimiter.or(declared);
        let text = match self.row_end(sample(text), given) {
            Some(mark) => text
                .lines()
                .map(|line| line.trim_end().trim_end_matches(mark))
                .collect::<Vec<_>>()
                .join("\n")
                .into(),
            None => Cow::Borrowed(text),
        };
        Ok((given.map_or_else(|| self.sniff(sample(&text)), Ok)?, text))
    }

    /// A mark that only ever ends a line, as MATLAB's `;` does, separates no
    /// cells.
    fn row_end(&mut self, sample: &str, given: Option<Delimiter>) -> Option<char> {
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
        let open = lines().find(|(_, line)| line.trim_end_matches(mark).contains(','));
        if let Some((row, line)) =
            open.filter(|_| self.per_cell == 1 && self.options.decimal.is_none())
        {
            self.ambiguities.push(Ambiguity::OneNumberOrSeveral {
                cell: cell_name(row, 0),
                text: shortened(line, 40),
            });
        }
        None
    }

    fn sniff(&mut self, sample: &str) -> Result<Delimiter, Problem> {
        let mut marked = Trial::new(sample, COMMA, self.per_cell)?;
        for mark in MARKS.into_iter().rev().skip(1) {
            let trial = Trial::new(sample, Delimiter::Byte(mark), self.per_cell)?;
            if trial.score() >= marked.score().max(1) {
                marked = trial;
            }
        }
        let blanks = Trial::new(sample, Delimiter::Blanks, self.per_cell)?;
        let blank_rows = most_alike(blanks.clean_rows().map(|row| blanks.payoffs(row)));
        let prefers_blanks = match marked.clean_rows().next() {
            Some(_) => blank_rows > marked.height(),
            None => blank_rows > 0 || blanks.score() > marked.score(),
        };
        if prefers_blanks {
            return self.blanks_or_gaps(sample, &blanks);
        }
        match (marked.delimiter, self.options.decimal) {
            (COMMA, _) if self.per_cell == 2 && marked.score() == 0 && !self.is_csv => {
                self.lone_pairs(sample)
            }
            // `2,5` alone on every line is either two columns or one with
            // decimal commas.
            (COMMA, Some(',')) if !sample.contains('"') => Ok(Delimiter::Blanks),
            (COMMA, None) if self.per_cell == 1 => match marked.split_number(2) {
                Some(Split { row, column, text }) => Err(Problem::AmbiguousDelimiter {
                    cell: cell_name(row, column),
                    text,
                }),
                None => {
                    self.ambiguities
                        .extend(marked.split_decimal().map(Split::into_doubt));
                    Ok(COMMA)
                }
            },
            (delimiter, _) => Ok(delimiter),
        }
    }

    /// Columns that are lined up may have single blanks inside their labels, as
    /// `Route 1` does. Only a header can show that.
    fn blanks_or_gaps(&mut self, sample: &str, blanks: &Trial) -> Result<Delimiter, Problem> {
        let gaps = Trial::new(sample, Delimiter::Gaps, self.per_cell)?;
        let has_blank = |row: &Row| row.filled().any(|(_, cell)| cell.text().contains(' '));
        if let Some(first) = gaps.rows.iter().position(|row| gaps.is_clean(row))
            && let [.., header, top] = &gaps.rows[..=first]
            && gaps.rows[first..]
                .iter()
                .all(|row| gaps.is_clean(row) && row.cells.len() == top.cells.len())
            && header
                .cells
                .iter()
                .all(|cell| cell.kind(self.per_cell) == Kind::Word)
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
        let tabs = Trial::new(sample, Delimiter::Byte(b'\t'), self.per_cell)?;
        let merged = tabs
            .rows
            .iter()
            .filter(|row| row.cells.len() > 1)
            .find_map(|row| {
                let is_merged = |cell: &&Cell| {
                    cell.text().contains(' ')
                        && has_digit(&cell.text())
                        && cell.kind(self.per_cell) != Kind::Payoff
                };
                Some(Split {
                    row: row.number,
                    column: 0,
                    text: shortened(&row.cells.iter().find(is_merged)?.text(), 40),
                })
            });
        self.ambiguities.extend(
            merged
                .or_else(|| blanks.split_number(3))
                .map(Split::into_doubt),
        );
        Ok(Delimiter::Blanks)
    }

    /// Outside a CSV file, `3,1` alone on every line is a game with one column.
    fn lone_pairs(&mut self, sample: &str) -> Result<Delimiter, Problem> {
        let lines = Trial::new(sample, Delimiter::Byte(b'\n'), 2)?;
        let is_open = |row: &Row| {
            row.text().contains(',')
                && !row.text().starts_with(['(', '['])
                && lines.payoffs(row) == 1
        };
        if !lines.rows.iter().any(is_open) {
            return Ok(COMMA);
        }
        self.ambiguities.push(Ambiguity::PairsOrRows);
        Ok(lines.delimiter)
    }
}

/// Text that a delimiter may have cut in two.
struct Split {
    row: usize,
    column: usize,
    text: String,
}

impl Split {
    fn into_doubt(self) -> Ambiguity {
        Ambiguity::SplitCell {
            row: self.row,
            text: self.text,
        }
    }
}

impl<'a> Trial<'a> {
    fn new(sample: &'a str, delimiter: Delimiter, per_cell: usize) -> Result<Self, Problem> {
        let mut rows = split(sample, delimiter, per_cell)?;
        // If nothing else has a number, the marks belong to labels.
        if rows
            .iter()
            .any(|row| row.opening != Opening::CommentMark && has_digit(&row.text()))
        {
            rows.retain(|row| row.opening != Opening::CommentMark);
        }
        let mut trial = Self {
            delimiter,
            per_cell,
            rows,
        };
        if !delimiter.is_blank() {
            trial.clear_notes();
        }
        Ok(trial)
    }

    /// Words at the end of every row of payoffs are notes or labels, and do not
    /// count against the delimiter.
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

    fn payoffs(&self, row: &Row) -> usize {
        row.cells
            .iter()
            .filter(|cell| cell.kind(self.per_cell) == Kind::Payoff)
            .count()
    }

    /// Nothing but payoffs after a label, and no payoffs hidden in that label.
    fn is_clean(&self, row: &Row) -> bool {
        let mut filled = row.filled().map(|(_, cell)| cell).peekable();
        let label = filled
            .next_if(|first| first.kind(self.per_cell) != Kind::Payoff)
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
            && filled.all(|cell| cell.kind(self.per_cell) == Kind::Payoff)
    }

    fn clean_rows(&self) -> impl Iterator<Item = &Row<'a>> {
        self.rows.iter().filter(|row| self.is_clean(row))
    }

    /// Rows with a stray word still count for something, so that the error
    /// names the right cell.
    fn score(&self) -> usize {
        4 * self.clean_rows().count()
            + self
                .rows
                .iter()
                .filter(|row| row.cells.len() > 1 && self.payoffs(row) > 0)
                .count()
    }

    /// How many lines with digits it splits. Decimal commas split lines too,
    /// but seldom evenly.
    fn height(&self) -> usize {
        let widths = self.rows.iter().filter(|row| {
            row.filled().count() > 1 || self.payoffs(row) == 0 && row.cells.len() > 1
        });
        let widths = widths
            .filter(|row| has_digit(&row.text()))
            .map(|row| row.cells.len());
        if self.delimiter == COMMA {
            most_alike(widths).max(self.clean_rows().count())
        } else {
            widths.count()
        }
    }

    /// `up 1,5` is also a label and a decimal, unless some line's comma can
    /// only be a delimiter.
    fn split_decimal(&self) -> Option<Split> {
        let ends_in_number =
            |text: &str| text.contains(' ') && text.ends_with(|c: char| c.is_ascii_digit());
        let could_be_decimal =
            |row: &Row| row.cells.len() == 2 && ends_in_number(&row.at(0).text());
        if !self
            .rows
            .iter()
            .all(|row| row.cells.len() == 1 || could_be_decimal(row))
        {
            return None;
        }
        let row = self.clean_rows().next()?;
        let text = format!("{},{}", row.at(0).text(), row.at(1).text());
        Some(Split {
            row: row.number,
            column: 0,
            text: shortened(&text, 40),
        })
    }

    /// A cell such as `050`, of at least this many digits, is the tail of a
    /// number and not a number.
    fn split_number(&self, digits: usize) -> Option<Split> {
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
            let text =
                texts[column..column + 2].join(if self.delimiter == COMMA { "," } else { " " });
            Some(Split {
                row: row.number,
                column,
                text: shortened(&text, 30),
            })
        })
    }
}
