//! Handles entries of several lines: it decides when one goes on, and marks and
//! indents its later lines. The *mark* is the `...>` that stands in for a
//! prompt:
//!
//! ```text
//! stk> solve(
//! ...>   random(3, 3)
//! ...> )
//! ```
//!
//! `rustyline` has no prompt for later lines. So the mark is put into the text
//! being edited, which keeps every line of the entry within reach of the
//! cursor. It is taken out again before anything reads the text.

use rustyline::{
    CharSearch, Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers,
    Movement, RepeatCount,
};

use crate::language::syntax::scanner::{Dialect, TokenKind, scan};

/// This many blank lines end an entry, even one that is unfinished.
const CLOSING_BLANK_LINES: usize = 2;
const INDENT: &str = "  ";

pub fn prompt(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Stk => "stk> ",
        Dialect::Rhai => "rhai> ",
    }
}

/// Returns the mark, which is as wide as the prompt. It ends in a no-break
/// space, which the Home key searches for.
fn mark(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Stk => "...>\u{A0}",
        Dialect::Rhai => "....>\u{A0}",
    }
}

/// Returns the length in bytes of the mark that starts `line`, or 0. The mark
/// may be of either dialect, since the history holds both.
fn mark_length(line: &str) -> usize {
    let marks = [Dialect::Stk, Dialect::Rhai].map(mark);
    let found = marks.iter().find(|mark| line.starts_with(*mark));
    found.map_or(0, |mark| mark.len())
}

/// Returns the entry without its marks.
pub fn unmarked(entry: &str) -> String {
    // A mark is removed wherever it stands, since text may have been typed in
    // front of it. Rhai's goes first, because it contains stk's.
    let marks = [Dialect::Rhai, Dialect::Stk].map(mark);
    (marks.iter()).fold(entry.to_owned(), |text, mark| text.replace(mark, ""))
}

/// Returns the entry with blanks in place of its marks, so that byte offsets
/// stay the same.
pub fn blanked(entry: &str) -> String {
    let blank = |line: &str| " ".repeat(mark_length(line)) + &line[mark_length(line)..];
    entry.split_inclusive('\n').map(blank).collect()
}

/// Returns whether the entry needs another line. It does inside brackets or an
/// open Rhai text or comment, after a comma or an operator, and in an `if` with
/// no `else` yet. Blank lines end an entry anyway, and no command but `:time`
/// goes on.
pub fn is_unfinished(entry: &str, dialect: Dialect) -> bool {
    let mut scanner = scan(entry, dialect);
    let (mut last, mut open_ifs) = (None, 0);
    while let Some(token) = scanner.next() {
        // Inside brackets, an `if` may be a comprehension's, with no `else`.
        match (token.dialect, token.text, scanner.depth()) {
            (Dialect::Stk, "if", 0) => open_ifs += 1,
            (Dialect::Stk, "else", 0) => open_ifs -= 1,
            _ => {}
        }
        if !matches!(token.kind, TokenKind::Newline | TokenKind::Comment) {
            last = Some(token);
        }
    }
    let goes_on = last.is_some_and(|last| match last.kind {
        TokenKind::Symbol => ",+-*/%^=<>&|".contains(last.text),
        TokenKind::Word => {
            dialect == Dialect::Stk && matches!(last.text, "and" | "or" | "not" | "then" | "else")
        }
        kind => kind == TokenKind::Unfinished,
    });
    let is_command =
        entry.trim_start().starts_with(':') && !entry.trim_start().starts_with(":time");
    let blank_lines = entry.rsplit('\n').take_while(|line| line.trim().is_empty());
    let ends_in_blank_lines = blank_lines.count() >= CLOSING_BLANK_LINES;
    !is_command && !ends_in_blank_lines && (scanner.depth() > 0 || goes_on || open_ifs > 0)
}

/// Returns the indentation for a line that starts with the character `first`
/// and follows the text `earlier`.
fn indentation(earlier: &str, first: char, dialect: Dialect) -> String {
    let mut scanner = scan(earlier, dialect);
    // Brackets that open on one line make one level.
    let (mut lines_of_open, mut line, mut is_in_text) = (Vec::new(), 0, false);
    while let Some(token) = scanner.next() {
        line += usize::from(token.kind == TokenKind::Newline);
        lines_of_open.resize(scanner.depth(), line);
        is_in_text = token.kind == TokenKind::Unfinished;
    }
    lines_of_open.dedup();
    let levels = match lines_of_open.len() {
        _ if is_in_text => 0,
        levels if matches!(first, ')' | ']' | '}') => levels.saturating_sub(1),
        levels => levels.max(1),
    };
    INDENT.repeat(levels)
}

/// Handles the keys that add a mark or meet one. A line is indented when its
/// first character is typed. Only then is it known whether that closes a
/// bracket, and a line that brings its own blanks needs no more.
pub struct KeyHandler(pub Dialect);

impl ConditionalEventHandler for KeyHandler {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        context: &EventContext,
    ) -> Option<Cmd> {
        let (entry, dialect) = (context.line(), self.0);
        let before = &entry[..context.pos()];
        let line = &before[before.rfind('\n').map_or(0, |end| end + 1)..];
        let (marked, typed) = line.split_at(mark_length(line));
        let follows_mark = !marked.is_empty() && typed.is_empty();
        // These movements search for a character and do not count characters,
        // since `rustyline` would replace the count by the one that the user
        // typed.
        let over_mark = Movement::ViCharSearch(1, CharSearch::Backward('\n'));
        let to_mark = Movement::ViCharSearch(1, CharSearch::BackwardAfter('\u{A0}'));
        match *event.get(0)? {
            KeyEvent(KeyCode::Enter, Modifiers::NONE)
            | KeyEvent(KeyCode::Char('J' | 'M'), Modifiers::CTRL) => {
                let goes_on = is_unfinished(&unmarked(entry), dialect);
                goes_on.then(|| Cmd::Insert(1, format!("\n{}", mark(dialect))))
            }
            KeyEvent(KeyCode::Backspace, Modifiers::NONE)
            | KeyEvent(KeyCode::Char('H'), Modifiers::CTRL) => {
                follows_mark.then_some(Cmd::Kill(over_mark))
            }
            KeyEvent(KeyCode::Left, Modifiers::NONE) => {
                follows_mark.then_some(Cmd::Move(over_mark))
            }
            KeyEvent(KeyCode::Home, _) | KeyEvent(KeyCode::Char('A'), Modifiers::CTRL)
                if !marked.is_empty() =>
            {
                Some(if follows_mark {
                    Cmd::Noop
                } else {
                    Cmd::Move(to_mark)
                })
            }
            KeyEvent(KeyCode::Char(first), Modifiers::NONE) if follows_mark && first != ' ' => {
                let is_alone = entry[before.len()..]
                    .chars()
                    .next()
                    .is_none_or(|next| next == '\n');
                let indent = indentation(&unmarked(before), first, dialect);
                is_alone.then(|| Cmd::Insert(1, format!("{indent}{first}")))
            }
            _ => None,
        }
    }
}
