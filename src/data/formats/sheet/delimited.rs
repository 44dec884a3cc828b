//! Splits text into rows of cells.

use super::cell::{Cell, Opening, SheetRow, is_error_code};
use super::{Delimiter, FileProblem, SheetForm};
use crate::base::limits;
use crate::base::text::is_blank;
use crate::theory::number::Number;

/// A pair's closing bracket is looked for within this many bytes, so that a
/// long line of unclosed brackets does not take quadratic time.
const LONGEST_PAIR_BYTES: usize = 200;
/// How Excel's accounting format writes zero with no currency. A dash that is
/// padded in any other way is a missing value.
const ACCOUNTING_ZERO: &str = " -   ";

/// Whether a line that starts like this may be a comment. `#1` is a label, and
/// `#DIV/0!` a formula that failed.
pub fn has_comment_mark(line: &str) -> bool {
    let line = line.trim_start_matches(is_blank);
    let first = line
        .split(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '|'))
        .next()
        .unwrap_or_default();
    let is_word = |rest: &str| !rest.starts_with(|c: char| c.is_ascii_digit());
    let is_banner =
        first.starts_with("##") && !line[first.len()..].starts_with([',', ';', '|', '\t']);
    line.starts_with("//")
        || line.strip_prefix(['#', '%']).is_some_and(is_word)
            && (is_banner || !is_error_code(first))
}

/// One cell's stretch of the text.
struct RawCell<'a> {
    text: &'a str,
    /// The length in bytes of the quoted part that `text` starts with, if any.
    quoted_length: Option<usize>,
}

impl<'a> RawCell<'a> {
    /// Returns what is inside the quotes and what follows them, if the cell
    /// starts with a quoted part.
    fn unquoted(&self) -> Option<(String, &'a str)> {
        let (quoted, after) = self.text.split_at(self.quoted_length?);
        Some((quoted[1..quoted.len() - 1].replace("\"\"", "\""), after))
    }

    /// Returns the cell that this text stands for. Only a table remembers its
    /// quotes, because there `"007"` is a text; in a matrix it is the payoff 7.
    fn cell(&self, form: SheetForm) -> Cell<'a> {
        match (self.unquoted(), form) {
            (Some((inner, after)), SheetForm::Matrix) => {
                Cell::Text((inner + after).trim_matches(is_blank).to_owned().into())
            }
            (Some((inner, after)), SheetForm::Table) if after.chars().all(is_blank) => {
                Cell::Quoted(inner)
            }
            _ => Cell::Text(self.text.trim_end_matches(is_blank).into()),
        }
    }
}

/// Returns a row for every line that holds a cell or a delimiter, comments
/// included. `per_cell` is the number of payoffs in each cell: 1 or 2.
pub fn split(
    text: &str,
    delimiter: Delimiter,
    form: SheetForm,
    per_cell: usize,
) -> Result<Vec<SheetRow<'_>>, FileProblem> {
    let (mut rows, mut total, mut rest, mut number) = (Vec::new(), 0, text, 0);
    while !rest.is_empty() {
        number += 1;
        let (line, next_line) = rest.split_once('\n').unwrap_or((rest, ""));
        let opening = match line.chars().next() {
            _ if has_comment_mark(line) && !starts_with_delimiter(line, delimiter) => {
                Opening::CommentMark
            }
            Some('"') => Opening::Quote,
            Some(first) if is_blank(first) => Opening::Indent,
            _ => Opening::Plain,
        };
        // A stray quote in a comment must not run on into the next line.
        let mut unread = if opening == Opening::CommentMark {
            line
        } else {
            rest
        };
        let mut cells = Vec::new();
        loop {
            let (piece, after) = next_cell(unread, delimiter, per_cell);
            let is_zero = unread[..unread.len() - after.len()] == *ACCOUNTING_ZERO;
            cells.push(if is_zero {
                Cell::Number(Number::ZERO)
            } else {
                piece.cell(form)
            });
            limits::PAYOFFS.check(total + cells.len())?;
            unread = after.get(1..).unwrap_or_default();
            if after.is_empty() || after.starts_with('\n') {
                break;
            }
        }
        rest = if opening == Opening::CommentMark {
            next_line
        } else {
            unread
        };
        if delimiter.is_blank() {
            cells.pop_if(|last| last.is_empty());
        }
        if cells.len() > 1 || cells.iter().any(|cell| !cell.is_empty()) {
            total += cells.len();
            rows.push(SheetRow {
                number,
                opening,
                cells,
            });
        }
    }
    Ok(rows)
}

fn starts_with_delimiter(line: &str, delimiter: Delimiter) -> bool {
    line.bytes().next().map(Delimiter::Byte) == Some(delimiter)
}

/// Returns the first cell of `text`, and the text from that cell's delimiter or
/// line end on. Besides CSV's quotes, a pair's parentheses protect a delimiter,
/// and blanks may stand before either; the csv crate takes neither.
fn next_cell(text: &str, delimiter: Delimiter, per_cell: usize) -> (RawCell<'_>, &str) {
    let text = text.trim_start_matches(|c: char| {
        is_blank(c) && u8::try_from(c).map(Delimiter::Byte) != Ok(delimiter)
    });
    let bytes = text.as_bytes();
    let is_end = |&at: &usize| match (delimiter, bytes[at]) {
        (_, b'\n') => true,
        (Delimiter::Byte(mark), byte) => byte == mark,
        (Delimiter::Gaps, b' ') => bytes.get(at + 1) == Some(&b' '),
        (Delimiter::Blanks | Delimiter::Gaps, byte) => matches!(byte, b' ' | b'\t'),
    };
    let end_from = |start: usize| (start..bytes.len()).find(is_end).unwrap_or(bytes.len());
    let quoted_length = quoted_length(text);
    let is_pair = per_cell == 2 && text.starts_with(['(', '[']);
    let protected = text
        .bytes()
        .take(if is_pair { LONGEST_PAIR_BYTES } else { 0 })
        .position(|byte| matches!(byte, b')' | b']' | b'\n'));
    let (text, after) = text.split_at(end_from(quoted_length.or(protected).unwrap_or(0)));
    (
        RawCell {
            text,
            quoted_length,
        },
        after,
    )
}

/// Returns the length of the quoted part that `text` starts with, quotes
/// included, or `None` if no quote opens and closes there.
fn quoted_length(text: &str) -> Option<usize> {
    let mut at = text.starts_with('"').then_some(1)?;
    loop {
        at += text[at..].find('"')? + 1;
        if !text[at..].starts_with('"') {
            return Some(at);
        }
        at += 1;
    }
}
