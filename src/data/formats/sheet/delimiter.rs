//! Finds what separates the cells of a text, for matrices and tables alike.
//!
//! 1. The `delimiter` option or a `sep=` line settles it.
//! 2. Otherwise the start of the text is split at each *mark* (tab, semicolon,
//!    bar and comma), and the mark whose [`Trial`] scores best is kept.
//! 3. Each reader takes its own last step, in `matrix_delimiter.rs` or
//!    `table/delimiter.rs`, which weighs that mark against blanks, decimal
//!    commas and a single column.
//!
//! The readers differ because a matrix must hold payoffs, while a table may
//! hold only words and can go by nothing but its shape. With `/` for a line
//! break:
//!
//! | Step | File | In a matrix | In a table |
//! |---|---|---|---|
//! | Score | `a;b,1,2 / c;d,3,4` | Commas | Semicolons |
//! | Blanks | `1,5 2,5 / 3,5 4,5` | Blanks | Commas |
//! | Decimal commas | `x / 3,5 / 4,5` | Commas | An error |
//! | Decimal commas | `a,b / 1,050` | An error | Commas |

use super::trial::{Trial, has_digit};
use super::{Delimiter, FileProblem, SheetForm, SheetReader};

/// The marks that are tried as delimiters, in order of preference. The comma is
/// last because it may also stand inside a number.
const MARKS: [u8; 4] = *b"\t;|,";
/// The delimiter is judged on about this many bytes at the start of the text.
const SAMPLE_BYTES: usize = 1 << 16;
/// The sample goes on until it has this many lines with digits, so that it
/// reaches the data under long comments, and has several rows of a wide matrix.
const SAMPLE_LINES_WITH_DIGITS: usize = 8;

/// Returns the delimiter that a first line such as `sep=;` names, and the text
/// without that line. The line end stays, so that the rows keep their numbers.
pub fn declared_delimiter(text: &str) -> (Option<Delimiter>, &str) {
    let first_line = text.lines().next().unwrap_or_default();
    match first_line.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', byte, ..] if byte.is_ascii() => {
            (Some(Delimiter::Byte(*byte)), &text[first_line.len()..])
        }
        _ => (None, text),
    }
}

/// Returns the whole lines at the start of `text` on which its delimiter is
/// judged.
fn sample(text: &str) -> &str {
    let (mut bytes, mut lines_with_digits) = (0, 0);
    for line in text.split_inclusive('\n') {
        if bytes >= SAMPLE_BYTES && lines_with_digits >= SAMPLE_LINES_WITH_DIGITS {
            break;
        }
        bytes += line.len();
        lines_with_digits += usize::from(has_digit(line));
    }
    &text[..bytes]
}

impl SheetReader<'_> {
    /// Returns the delimiter of `text`, and removes from the text what is no
    /// cell: a `sep=` line, and the marks that only end a matrix's rows.
    pub(super) fn find_delimiter(&mut self, text: &mut String) -> Result<Delimiter, FileProblem> {
        let (declared, rest) = declared_delimiter(text);
        text.drain(..text.len() - rest.len());
        let given = self.options.delimiter.or(declared);
        // In a matrix, `1 2;` is a row as MATLAB writes it. In a table, the
        // semicolon belongs to the last cell, and `a b; / 1 2;` holds `2;`.
        if self.form == SheetForm::Matrix
            && let Some(mark) = self.row_end(sample(text), given)
        {
            let lines = text
                .lines()
                .map(|line| line.trim_end().trim_end_matches(mark));
            *text = lines.collect::<Vec<_>>().join("\n");
        }
        let sample = sample(text);
        match (given, self.form) {
            (Some(delimiter), _) => Ok(delimiter),
            (None, SheetForm::Matrix) => {
                self.matrix_delimiter(sample, self.best_mark(sample, Trial::payoff_score)?)
            }
            (None, SheetForm::Table) => {
                self.table_delimiter(sample, self.best_mark(sample, Trial::evenness)?)
            }
        }
    }

    /// Returns the trial of the mark with the highest `score`, unless every
    /// mark scores nothing. A tie goes to the earlier of [`MARKS`].
    fn best_mark<'t, Score: Ord + Default>(
        &self,
        sample: &'t str,
        score: impl Fn(&Trial<'t>) -> Score,
    ) -> Result<Option<Trial<'t>>, FileProblem> {
        // A table does not try decimal commas as a delimiter. A matrix does,
        // and takes blanks if they win. So with `decimal: ","`, only a table
        // splits `up;1 / 2,5 / 3,5` at its semicolon.
        let skips_comma = self.form == SheetForm::Table && self.has_decimal_commas(sample);
        let (mut best, mut best_score) = (None, Score::default());
        for mark in MARKS
            .into_iter()
            .filter(|&mark| mark != b',' || !skips_comma)
        {
            let trial = self.trial(sample, Delimiter::Byte(mark))?;
            let score = score(&trial);
            if score > best_score {
                (best, best_score) = (Some(trial), score);
            }
        }
        Ok(best)
    }

    /// Whether the options make every comma a decimal mark. In a file with
    /// quotes, commas can be both that and the delimiter, as in `"1,5","2,5"`.
    pub(super) fn has_decimal_commas(&self, sample: &str) -> bool {
        self.options.decimal == Some(',') && !sample.contains('"')
    }
}
