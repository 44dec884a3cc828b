//! One pass before parsing: bounds the nesting that pest would recurse on, and hides Rhai from it.

use std::borrow::Cow;
use std::collections::HashSet;

use super::scanner::{Dialect, TokenKind, is_word_part, scan};
use super::{Diagnostic, Source};
use crate::base::limits;

pub struct Prescan<'a> {
    /// The source with every Rhai body blanked, byte for byte.
    pub masked: Cow<'a, str>,
    pub warnings: Vec<Diagnostic>,
}

pub fn run(source: &Source) -> Result<Prescan<'_>, Diagnostic> {
    let mut masked = Cow::Borrowed(source.text.as_str());
    let (mut warnings, mut names) = (Vec::new(), HashSet::new());
    let (mut open_ifs, mut previous, mut previous_text) = (0_usize, TokenKind::Newline, "");
    let mut scanner = scan(&source.text, Dialect::Stk);
    while let Some(token) = scanner.next() {
        let span = source.span(token.range.clone());
        match (token.dialect, token.kind, token.text) {
            (Dialect::Rhai, ..) => masked.to_mut().replace_range(token.range, &" ".repeat(token.text.len())),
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

/// A number or a known name, followed by nothing or by an operator.
fn looks_like_divisor(comment: &str, names: &HashSet<&str>) -> bool {
    let comment = comment.trim_start_matches(['(', '-']);
    let (first, rest) =
        comment.split_at(comment.find(|c| !is_word_part(c) && c != '.').unwrap_or(comment.len()));
    let is_operand = first.starts_with(|c: char| c.is_ascii_digit()) || names.contains(first);
    is_operand && rest.trim_start().chars().next().is_none_or(|next| "+*/^)]=<>#".contains(next))
}
