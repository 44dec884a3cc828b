//! One pass before parsing: bounds the nesting that pest would recurse on, and hides Rhai from it.

use std::borrow::Cow;
use std::collections::HashSet;

use super::scanner::{Dialect, TokenKind, is_word_part, scan};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Source;

/// Tells the grammar to take the rest of the line as a row, unread.
const ROW_MARK: &str = "\u{1}";
const LONG_ROW: usize = 200;

pub struct Prescan<'a> {
    /// The source with every Rhai body blanked and every long row of numbers marked, byte for byte.
    pub masked: Cow<'a, str>,
    pub warnings: Vec<Diagnostic>,
}

pub fn run(source: &Source) -> Result<Prescan<'_>, Diagnostic> {
    let mut masked = Cow::Borrowed(source.text.as_str());
    let (mut warnings, mut names) = (Vec::new(), HashSet::new());
    let (mut open_ifs, mut previous, mut previous_text) = (0_usize, TokenKind::Newline, "");
    let mut matrix_depth = None;
    let mut scanner = scan(&source.text, Dialect::Stk);
    while let Some(token) = scanner.next() {
        let span = source.span(token.range.clone());
        match (token.dialect, token.kind, token.text) {
            (Dialect::Rhai, ..) => masked.to_mut().replace_range(token.range, &" ".repeat(token.text.len())),
            (_, TokenKind::Open, "[") if matches!(previous_text, "payoffs" | "when") => {
                matrix_depth = Some(scanner.depth())
            }
            (_, TokenKind::Close, _) => drop(matrix_depth.take_if(|depth| scanner.depth() < *depth)),
            (_, TokenKind::Newline, _) if matrix_depth == Some(scanner.depth()) => {
                let start = token.range.end;
                if is_long_plain_row(source.text[start..].split('\n').next().unwrap_or_default()) {
                    masked.to_mut().replace_range(start..start + 1, ROW_MARK);
                }
            }
            (_, TokenKind::Word, "if") => open_ifs += 1,
            (_, TokenKind::Word, "else") if previous_text != "." => open_ifs = open_ifs.saturating_sub(1),
            (_, TokenKind::Word, name) => drop(names.insert(name)),
            (_, TokenKind::Comment, comment)
                if matches!(previous, TokenKind::Number | TokenKind::Word | TokenKind::Close)
                    && comment
                        .strip_prefix("//")
                        .is_some_and(|rest| looks_like_divisor(rest.trim(), &names)) =>
            {
                let hint =
                    "for whole division write `floor(a / b)`; to silence this, start the comment with `#`";
                warnings.push(Diagnostic::new("`//` starts a comment; it does not divide", span).hint(hint));
            }
            _ => {}
        }
        limits::NESTING.check(scanner.depth() + open_ifs).map_err(|limit| Diagnostic::new(limit, span))?;
        (previous, previous_text) = (token.kind, token.text);
    }
    Ok(Prescan { masked, warnings })
}

/// Decimals between blanks, or between commas. Each is checked when it is converted.
fn is_long_plain_row(line: &str) -> bool {
    let is_decimal = |cell: &str| {
        let unsigned = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
        let is_part =
            |pair: &[u8]| matches!(pair, [_, b'0'..=b'9' | b'.' | b'e' | b'E'] | [b'e' | b'E', b'+' | b'-']);
        unsigned.first().is_some_and(u8::is_ascii_digit) && unsigned.windows(2).all(is_part)
    };
    line.len() >= LONG_ROW
        && !line.trim_ascii().is_empty()
        && (line.split_ascii_whitespace().all(is_decimal)
            || line.split(',').map(str::trim_ascii).all(is_decimal))
}

/// A number or a known name, followed by nothing or by an operator.
fn looks_like_divisor(comment: &str, names: &HashSet<&str>) -> bool {
    let comment = comment.trim_start_matches(['(', '-']);
    let (first, rest) =
        comment.split_at(comment.find(|c| !is_word_part(c) && c != '.').unwrap_or(comment.len()));
    let is_operand = first.starts_with(|c: char| c.is_ascii_digit()) || names.contains(first);
    is_operand && rest.trim_start().chars().next().is_none_or(|next| "+*/^)]=<>#".contains(next))
}
