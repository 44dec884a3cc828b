//! Deals with two kinds of slip in Rhai code. Typographic characters that were
//! pasted from a document are replaced, and arithmetic that was written as in
//! stk gets a warning.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::base::text::is_blank;
use crate::language::syntax::scanner::{Dialect, Token, TokenKind, scan};
use crate::theory::number::is_minus;

/// Replaces typographic blanks and minus signs outside texts, and typographic
/// quotes around texts, by their ASCII forms. Each character stays one
/// character, so Rhai's positions still hold for the original.
pub fn normalise_punctuation(source: &str) -> String {
    let blanks = |gap: &str| gap.replace(|c: char| !c.is_ascii() && is_blank(c), " ");
    let (mut text, mut end) = (String::new(), 0);
    for token in scan(source, Dialect::Rhai) {
        text += &blanks(&source[end..token.range.start]);
        text += &match token.kind {
            TokenKind::Symbol => token.text.replace(is_minus, "-"),
            TokenKind::Text if token.text.starts_with(['“', '”', '„']) => {
                token.text.replace(['“', '”', '„'], "\"")
            }
            _ => token.text.to_owned(),
        };
        end = token.range.end;
    }
    text + blanks(&source[end..]).as_str()
}

/// Returns warnings for `1/2` and `2^3` between integer literals. In Rhai the
/// first is an integer division, and the second an exclusive or.
pub fn warnings(source: &Source, block: Span) -> Vec<Diagnostic> {
    let tokens: Vec<Token> = scan(source.slice(block), Dialect::Rhai).collect();
    let warning = |at: usize| {
        let [left, operator, right] = tokens.get(at..at + 3)? else {
            return None;
        };
        let (a, b) = (
            left.text.parse::<i64>().ok()?,
            right.text.parse::<i64>().ok()?,
        );
        let span = block.part(left.range.start..right.range.end);
        // After `*` or `/`, the left number is not the whole dividend.
        let stands_alone = at == 0 || !matches!(tokens[at - 1].text, "*" | "/");
        match operator.text {
            "/" if stands_alone && a.checked_rem(b)? != 0 => Some(
                Diagnostic::new(format!("in Rhai, `{a}/{b}` is {}", a / b), span)
                    .hint(format!("write `{a}.0/{b}` for the fraction")),
            ),
            "^" => Some(
                Diagnostic::new(format!("in Rhai, `{a}^{b}` is {}", a ^ b), span)
                    .hint(format!("write `{a} ** {b}` for the power")),
            ),
            _ => None,
        }
    };
    (0..tokens.len()).filter_map(warning).collect()
}
