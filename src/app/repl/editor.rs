//! Answers what `rustyline` asks while someone types: the colours, the
//! completions, and whether the entry is finished.

use std::borrow::Cow;
use std::sync::Arc;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::completion;
use super::continuation::{blanked, is_unfinished, unmarked};
use crate::app::assist::completion::Completion;
use crate::data::render::with_ansi_style;
use crate::data::value::Globals;
use crate::language::builtins;
use crate::language::syntax::KEYWORDS;
use crate::language::syntax::scanner::{Dialect, TokenKind, scan};

/// An entry of this many bytes or more is not repainted on every key, since
/// that makes pasting slow.
const REPAINT_LENGTH_LIMIT: usize = 2000;
/// These words are coloured as keywords in Rhai code.
const RHAI_KEYWORDS: &[&str] = &[
    "let", "const", "fn", "if", "else", "for", "in", "while", "loop", "break", "continue",
    "return", "switch", "try", "catch", "true", "false",
];
/// An entry of more bytes than this is not coloured. It is taken for pasted
/// data, which would be slow to colour again and again.
const LONGEST_HIGHLIGHTED: usize = 20_000;

/// The helper that `rustyline` consults during one entry.
pub struct EditorHelper {
    globals: Arc<Globals>,
    dialect: Dialect,
    files: FilenameCompleter,
}

impl EditorHelper {
    pub fn new(globals: Arc<Globals>, dialect: Dialect) -> Self {
        Self {
            globals,
            dialect,
            files: FilenameCompleter::new(),
        }
    }
}

impl Validator for EditorHelper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if is_unfinished(&unmarked(context.input()), self.dialect) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl Highlighter for EditorHelper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_HIGHLIGHTED || line.starts_with(':') {
            return line.into();
        }
        let (mut coloured, mut end) = (String::new(), 0);
        for token in scan(&blanked(line), self.dialect) {
            let keywords = if token.dialect == Dialect::Stk {
                KEYWORDS
            } else {
                RHAI_KEYWORDS
            };
            // The styles are ANSI codes: 36 is cyan, 32 green, 2 dim, 35
            // magenta and 34 blue.
            let style = match token.kind {
                TokenKind::Number => "36",
                TokenKind::Text | TokenKind::Unfinished => "32",
                TokenKind::Comment => "2",
                TokenKind::Word if self.globals.get(token.text).is_some() => continue,
                TokenKind::Word if keywords.contains(&token.text) => "35",
                TokenKind::Word if builtins::named(token.text).is_some() => "34",
                _ => continue,
            };
            coloured.extend([
                &line[end..token.range.start],
                with_ansi_style(&line[token.range.clone()], style, true).as_str(),
            ]);
            end = token.range.end;
        }
        (coloured + &line[end..]).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        with_ansi_style(prompt, "1", true).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
            && (line.len() < REPAINT_LENGTH_LIMIT || kind == CmdKind::ForcedRefresh)
    }
}

impl Completer for EditorHelper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        match completion::complete(&blanked(&line[..cursor]), self.dialect, &self.globals) {
            Completion::Path => self.files.complete_path(line, cursor),
            Completion::Words { start, words } => Ok((
                start,
                words
                    .into_iter()
                    .map(|word| Pair {
                        display: word.label().into(),
                        replacement: word.text,
                    })
                    .collect(),
            )),
        }
    }
}

impl Hinter for EditorHelper {
    type Hint = String;
}

impl Helper for EditorHelper {}
