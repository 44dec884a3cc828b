//! Splits any text, finished or not, into tokens of stk and of the Rhai inside
//! it.
//!
//! The scanner serves what must work before parsing or without it: finding
//! where a Rhai block ends, bounding nesting, and the REPL's highlighting and
//! line continuation.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use crate::base::text::{is_blank, is_word_part};

/// The most hashes that are counted before the quote of a raw text in Rhai.
/// Without a limit, a long run of hashes would take quadratic time to scan.
const MOST_RAW_TEXT_HASHES: usize = 16;

/// The language that a file or a token is in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Stk,
    Rhai,
}

impl Dialect {
    pub fn of(file: &Path) -> Self {
        if file
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("rhai"))
        {
            Self::Rhai
        } else {
            Self::Stk
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Number,
    Text,
    Comment,
    /// A Rhai comment or text that may go on over lines, and has not ended.
    Unfinished,
    Open,
    Close,
    Newline,
    Symbol,
}

#[derive(Debug, Clone)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub range: Range<usize>,
    /// The language of the token. The braces of a `rhai` block count as stk's.
    pub dialect: Dialect,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum OpenBracket {
    /// A parenthesis or a square bracket.
    Plain,
    Brace,
    /// The brace that opens a `rhai` block.
    RhaiBlock,
    /// The `${` that opens an interpolation in a Rhai template.
    Interpolation,
}

/// An iterator over a text's tokens, which skips blanks and never fails.
pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
    dialect: Dialect,
    open: Vec<OpenBracket>,
    at_statement_start: bool,
    /// Whether the last token, apart from newlines and comments, was a `rhai`
    /// at the start of a statement. A `{` then opens a Rhai block.
    after_rhai: bool,
}

/// Returns the tokens of `text`, which starts in `dialect`.
pub fn scan(text: &str, dialect: Dialect) -> Scanner<'_> {
    Scanner {
        text,
        at: 0,
        dialect,
        open: Vec::new(),
        at_statement_start: true,
        after_rhai: false,
    }
}

/// The text with the body of every `rhai` block turned into blanks, byte for
/// byte.
pub fn without_rhai(text: &str) -> Cow<'_, str> {
    let mut blanked = Cow::Borrowed(text);
    if text.contains("rhai") {
        for token in scan(text, Dialect::Stk).filter(|token| token.dialect == Dialect::Rhai) {
            blanked
                .to_mut()
                .replace_range(token.range, &" ".repeat(token.text.len()));
        }
    }
    blanked
}

impl Scanner<'_> {
    /// How many brackets are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Returns the kind and the length in bytes of the token that starts
    /// `rest`, and keeps track of the brackets that the token opens or closes.
    fn measure(&mut self, rest: &str, first: char) -> (TokenKind, usize) {
        let until = |end: fn(char) -> bool| rest.find(end).unwrap_or(rest.len());
        let is_rhai = self.dialect == Dialect::Rhai;
        match first {
            '0'..='9' => (TokenKind::Number, number_length(rest)),
            '\n' => (TokenKind::Newline, 1),
            '#' if !is_rhai => (TokenKind::Comment, until(|c| c == '\n')),
            '/' if rest.starts_with("//") => (TokenKind::Comment, until(|c| c == '\n')),
            '/' if is_rhai && rest.starts_with("/*") => block_comment(rest),
            '#' => raw_text(rest).unwrap_or((TokenKind::Symbol, 1)),
            '"' => (TokenKind::Text, quoted_length(rest, &['"'])),
            '“' | '”' | '„' => (TokenKind::Text, quoted_length(rest, &['"', '“', '”'])),
            '\'' if is_rhai => (TokenKind::Text, quoted_length(rest, &['\''])),
            '`' if is_rhai => self.template(rest),
            '{' if self.after_rhai => {
                self.open.push(OpenBracket::RhaiBlock);
                self.dialect = Dialect::Rhai;
                (TokenKind::Open, 1)
            }
            '(' | '[' | '{' => {
                self.open.push(if first == '{' {
                    OpenBracket::Brace
                } else {
                    OpenBracket::Plain
                });
                (TokenKind::Open, 1)
            }
            ')' | ']' => {
                self.open.pop_if(|bracket| *bracket == OpenBracket::Plain);
                (TokenKind::Close, 1)
            }
            '}' => {
                // A bracket left open inside a block must not hide the block's
                // end.
                while self
                    .open
                    .pop_if(|bracket| *bracket == OpenBracket::Plain)
                    .is_some()
                {}
                match self.open.pop() {
                    Some(OpenBracket::Interpolation) => return self.template(rest),
                    Some(OpenBracket::RhaiBlock) => self.dialect = Dialect::Stk,
                    _ => {}
                }
                (TokenKind::Close, 1)
            }
            _ if is_word_part(first) => (TokenKind::Word, until(|c| !is_word_part(c))),
            _ => (TokenKind::Symbol, first.len_utf8()),
        }
    }

    /// Measures a piece of a Rhai template. The piece starts at a backtick or
    /// at the brace that ends an interpolation, and ends with the next backtick
    /// or `${`.
    fn template(&mut self, rest: &str) -> (TokenKind, usize) {
        let bytes = rest.as_bytes();
        for at in 1..bytes.len() {
            if bytes[at] == b'`' {
                return (TokenKind::Text, at + 1);
            }
            if bytes[at..].starts_with(b"${") {
                self.open.push(OpenBracket::Interpolation);
                return (TokenKind::Text, at + 2);
            }
        }
        (TokenKind::Unfinished, rest.len())
    }
}

impl<'a> Iterator for Scanner<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let rest = self.text[self.at..].trim_start_matches(is_blank);
        let (start, before) = (self.text.len() - rest.len(), self.dialect);
        let (kind, length) = self.measure(rest, rest.chars().next()?);
        self.at = start + length;
        let text = &rest[..length];
        if !matches!(kind, TokenKind::Newline | TokenKind::Comment) {
            self.after_rhai = self.at_statement_start && before == Dialect::Stk && text == "rhai";
        }
        self.at_statement_start =
            self.open.is_empty() && (kind == TokenKind::Newline || text == ";");
        let dialect = if before == self.dialect {
            before
        } else {
            Dialect::Stk
        };
        Some(Token {
            kind,
            text,
            range: start..self.at,
            dialect,
        })
    }
}

fn number_length(rest: &str) -> usize {
    let bytes = rest.as_bytes();
    let continues = |at: usize| match bytes[at] {
        b'.' => bytes.get(at + 1).is_some_and(u8::is_ascii_digit),
        b'-' | b'+' => matches!(bytes[at - 1], b'e' | b'E'),
        byte => byte.is_ascii_digit() || matches!(byte, b'_' | b'e' | b'E'),
    };
    (1..bytes.len())
        .find(|&at| !continues(at))
        .unwrap_or(bytes.len())
}

/// Returns the length of a quoted text, up to and including its closing quote,
/// or up to the end of the line if there is none.
fn quoted_length(rest: &str, closers: &[char]) -> usize {
    let mut characters = rest.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => drop(characters.next()),
            '\n' => return at,
            _ if closers.contains(&character) => return at + character.len_utf8(),
            _ => {}
        }
    }
    rest.len()
}

/// Measures a block comment of Rhai's, in which other block comments can nest.
fn block_comment(rest: &str) -> (TokenKind, usize) {
    let (bytes, mut at, mut depth) = (rest.as_bytes(), 0, 0);
    while at < bytes.len() {
        match &bytes[at..] {
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] if depth == 1 => return (TokenKind::Comment, at + 2),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    (TokenKind::Unfinished, rest.len())
}

/// Measures a raw text of Rhai's, `#"…"#`, which may have several hashes on
/// each side. Returns `None` if `rest` does not start with one.
fn raw_text(rest: &str) -> Option<(TokenKind, usize)> {
    let hashes = rest
        .bytes()
        .take(MOST_RAW_TEXT_HASHES)
        .take_while(|&byte| byte == b'#')
        .count();
    let end = rest[hashes..]
        .strip_prefix('"')?
        .find(&format!("\"{}", &rest[..hashes]));
    Some(end.map_or((TokenKind::Unfinished, rest.len()), |end| {
        (TokenKind::Text, end + 2 * hashes + 2)
    }))
}
