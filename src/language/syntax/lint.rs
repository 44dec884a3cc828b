//! Warns of habits from MATLAB and Python that parse here as something else.

use std::collections::HashSet;

use super::Rule;
use super::pairs::{Built, Pair};
use super::scanner::{Dialect, TokenKind, scan};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::base::text::is_word_part;
use crate::theory::number::is_minus;

/// Returns a warning for a list or matrix that seems to have blanks for commas,
/// such as `[1 -2]`. Only the first in a statement is returned, since a matrix
/// would otherwise get a warning for every row.
///
/// The slip is an error where it parses as an index that no working script can
/// have meant.
pub fn missing_comma(statement: &Pair, source: &Source) -> Built<Option<Diagnostic>> {
    let lists = statement
        .clone()
        .into_inner()
        .flatten()
        .filter(|pair| matches!(pair.as_rule(), Rule::list | Rule::comma_row))
        .filter(|list| !is_comprehension(list));
    let items = lists.flat_map(Pair::into_inner);
    let mut first = None;
    for part in items.flat_map(Pair::into_inner) {
        match slip(&part, source) {
            Some(slip) if is_surely_a_row(&part) => return Err(slip),
            slip => first = first.or(slip),
        }
    }
    Ok(first)
}

fn is_comprehension(list: &Pair) -> bool {
    let second = list.clone().into_inner().nth(1);
    second.is_some_and(|part| part.as_rule() == Rule::comprehension)
}

/// Whether `part` is an index such as `[3, 4]` or `[-1]`. After a list and a
/// blank, such an index must have been meant as another row.
fn is_surely_a_row(part: &Pair) -> bool {
    let has_comma = || (part.clone().into_inner()).any(|inner| inner.as_rule() == Rule::comma);
    part.as_rule() == Rule::index
        && (part.as_str()[1..].trim_start().starts_with(is_minus) || has_comma())
}

/// Returns a warning if `part` is a sign or an index that is spaced as if it
/// began a new item.
fn slip(part: &Pair, source: &Source) -> Option<Diagnostic> {
    let (start, end) = (part.as_span().start(), part.as_span().end());
    if !source.text[..start].ends_with(char::is_whitespace) {
        return None;
    }
    let span = source.span(start..end);
    match part.as_rule() {
        rule @ (Rule::add | Rule::subtract)
            if !source.text[end..].starts_with(char::is_whitespace) =>
        {
            let (verb, sign) = if rule == Rule::add {
                ("adds", '+')
            } else {
                ("subtracts", '-')
            };
            let hint = format!("write `[a, {sign}b]` for two items, or `[a {sign} b]` for one");
            Some(
                Diagnostic::new(
                    format!("this `{sign}` {verb}; it does not start a new item"),
                    span,
                )
                .hint(hint),
            )
        }
        Rule::index if source.text[..start].trim_end().ends_with(']') => {
            let message =
                "this picks a position from the list before it; it does not start a new row";
            Some(Diagnostic::new(message, span).hint(ROWS_NEED_COMMAS))
        }
        _ => None,
    }
}

pub const ROWS_NEED_COMMAS: &str = "put commas between the items and between the rows: `[[1, 2], \
                                    [3, 4]]`; NumPy writes that with `A.tolist()`";

/// Returns a warning for each `//` that looks like Python's division. `text`
/// must have the same offsets as `source`.
pub fn comments_like_division(text: &str, source: &Source) -> Vec<Diagnostic> {
    const HINT: &str =
        "for whole division write `floor(a / b)`; to silence this, start the comment with `#`";
    let mut warnings = Vec::new();
    if !text.contains("//") {
        return warnings;
    }
    let (mut names, mut previous) = (HashSet::new(), TokenKind::Newline);
    for token in scan(text, Dialect::Stk) {
        let follows_value = matches!(
            previous,
            TokenKind::Number | TokenKind::Word | TokenKind::Close
        );
        previous = token.kind;
        match (token.dialect, token.kind, token.text.strip_prefix("//")) {
            (Dialect::Stk, TokenKind::Word, _) if !matches!(token.text, "if" | "else") => {
                names.insert(token.text);
            }
            (Dialect::Stk, TokenKind::Comment, Some(rest))
                if follows_value && looks_like_divisor(rest.trim(), &names) =>
            {
                let warning = Diagnostic::new(
                    "`//` starts a comment; it does not divide",
                    source.span(token.range),
                );
                warnings.push(warning.hint(HINT));
            }
            _ => {}
        }
    }
    warnings
}

/// Whether a comment's text is a number or one of the `names` seen so far,
/// followed by nothing or by an operator.
fn looks_like_divisor(comment: &str, names: &HashSet<&str>) -> bool {
    let comment = comment.trim_start_matches(['(', '-']);
    let (first, rest) = comment.split_at(
        comment
            .find(|c| !is_word_part(c) && c != '.')
            .unwrap_or(comment.len()),
    );
    let is_operand = first.starts_with(|c: char| c.is_ascii_digit()) || names.contains(first);
    is_operand
        && rest
            .trim_start()
            .chars()
            .next()
            .is_none_or(|next| "+*/^)]=<>#".contains(next))
}
