//! Finds the statements and declarations of a text that may not parse, from its
//! tokens alone.

use std::ops::Range;

use crate::language::syntax::is_name;
use crate::language::syntax::scanner::{Dialect, Token, TokenKind, scan};

/// A statement goes on past the end of a line that ends in one of these words.
const CONTINUING_WORDS: &[&str] = &[
    "and", "or", "not", "if", "then", "else", "to", "step", "at", "within",
];
/// A name that follows one of these is being defined, in stk or in Rhai.
const DECLARING_KEYWORDS: &[&str] = &[
    "let",
    "param",
    "fn",
    "game",
    "experiment",
    "sweep",
    "measure",
    "group",
    "for",
    "const",
];

/// The places where a text's statements start, and its unclosed brackets.
pub struct Layout {
    /// Statements surely start at these offsets, of which the first is 0. An
    /// indented statement is taken as part of the one before it.
    starts: Vec<usize>,
    /// These are the offsets of the brackets that are never closed, in order.
    pub unclosed: Vec<usize>,
    length: usize,
}

impl Layout {
    pub fn of(text: &str) -> Self {
        let (mut starts, mut open) = (vec![0], Vec::<Token>::new());
        let (mut unclosed, mut goes_on) = (Vec::new(), false);
        for token in scan(text, Dialect::Stk) {
            let start = token.range.start;
            match token.kind {
                TokenKind::Newline | TokenKind::Comment => continue,
                TokenKind::Open => open.push(token.clone()),
                TokenKind::Close => {
                    // As in the scanner, a closing brace ends whatever is open
                    // inside it.
                    let is_brace = token.text == "}";
                    while let Some(inner) = open.pop_if(|it| is_brace && it.text != "{") {
                        unclosed.push(inner.range.start);
                    }
                    if let Some(opener) = open.pop_if(|it| is_brace == (it.text == "{")) {
                        let outside = starts.partition_point(|&it| it <= opener.range.start);
                        starts.truncate(outside);
                    }
                }
                _ => {}
            }
            let can_start = !matches!(token.kind, TokenKind::Symbol | TokenKind::Close)
                && !matches!(token.text, "then" | "else" | "{");
            if can_start && !goes_on && text[..start].ends_with('\n') {
                starts.push(start);
            }
            goes_on = token.kind == TokenKind::Symbol && !matches!(token.text, ";" | ".")
                || CONTINUING_WORDS.contains(&token.text);
        }
        unclosed.extend(open.iter().map(|token| token.range.start));
        unclosed.sort_unstable();
        Self {
            starts,
            unclosed,
            length: text.len(),
        }
    }

    /// Returns the range of the statement that holds `offset`. It extends to
    /// the start of the next statement.
    pub fn statement_at(&self, offset: usize) -> Range<usize> {
        let next = self.starts.partition_point(|&start| start <= offset);
        self.starts[next - 1]..self.starts.get(next).copied().unwrap_or(self.length)
    }
}

/// A name that a keyword or a list of parameters declares.
pub struct Declaration<'a> {
    pub name: Token<'a>,
    /// A name is global if it stands in no bracket but a `rhai` block's, or if
    /// its keyword is not indented. A parameter or a `for` variable never is.
    pub is_global: bool,
}

/// Returns the declarations in `text`, in order.
pub fn declarations(text: &str, dialect: Dialect) -> Vec<Declaration<'_>> {
    let (mut scanner, mut found) = (scan(text, dialect), Vec::new());
    let (mut previous, mut is_unindented) = ("", false);
    // A function's heading runs from `fn NAME` to the end of its parameters.
    let mut is_in_heading = false;
    while let Some(token) = scanner.next() {
        let is_declared = DECLARING_KEYWORDS.contains(&previous)
            || is_in_heading && matches!(previous, "(" | ",");
        is_in_heading = previous == "fn" || is_in_heading && token.text != ")";
        if is_declared && token.kind == TokenKind::Word && is_name(token.text) {
            let is_outermost = scanner.depth() == usize::from(token.dialect != dialect);
            found.push(Declaration {
                is_global: (is_outermost || is_unindented)
                    && !matches!(previous, "for" | "(" | ","),
                name: token.clone(),
            });
        }
        (previous, is_unindented) = (token.text, text[..token.range.start].ends_with('\n'));
    }
    found
}

/// Returns the brackets that would close those that are open at the end of
/// `text`.
pub fn closing_brackets(text: &str) -> String {
    let closer = |&at: &usize| match text.as_bytes()[at] {
        b'(' => ')',
        b'[' => ']',
        _ => '}',
    };
    Layout::of(text).unclosed.iter().rev().map(closer).collect()
}
