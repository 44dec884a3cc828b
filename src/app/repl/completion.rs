//! Decides what Tab offers in the REPL, in commands and in code.

use strum::VariantNames;

use super::commands::COMMANDS;
use super::help;
use crate::app::assist::completion::{self, Completion, WordKind, offer, word_start};
use crate::data::render::Format;
use crate::data::value::Globals;
use crate::language::syntax::scanner::Dialect;

/// Returns the completions at the cursor. `before` is the entry up to there.
pub fn complete(before: &str, dialect: Dialect, globals: &Globals) -> Completion {
    let choose = |start, choices: Vec<&str>| offer(before, start, WordKind::Choice.words(choices));
    match before
        .strip_prefix(':')
        .map(|command| command.split_once(' ').map(|(name, _)| name))
    {
        Some(None) => choose(1, COMMANDS.iter().map(|command| command.name).collect()),
        Some(Some("load" | "save")) => Completion::Path,
        Some(Some("format")) => choose(word_start(before), Format::VARIANTS.to_vec()),
        Some(Some("help")) => choose(word_start(before), help::topic_names().collect()),
        _ => complete_code(before, dialect, globals),
    }
}

/// Returns the completions in code. If no word has been started, variables,
/// built-ins and keywords are not offered. If nothing else is left, Tab inserts
/// blanks, as a pasted matrix needs.
fn complete_code(before: &str, dialect: Dialect, globals: &Globals) -> Completion {
    let mut completion = completion::complete(before, dialect, globals);
    if let Completion::Words { start, words } = &mut completion
        && *start == before.len()
        && words.iter().any(|word| word.kind.is_general())
    {
        words.retain(|word| !word.kind.is_general());
        if words.is_empty() {
            words.extend(WordKind::Choice.words(["  "]));
        }
    }
    completion
}
