//! What Tab offers at a place in the entry.

use strum::VariantNames;

use super::commands::COMMANDS;
use super::help;
use crate::app::assist::completion::{self, Completion, Kind, offer, word_start};
use crate::data::render::Format;
use crate::data::value::Globals;
use crate::language::syntax::scanner::Dialect;

/// `before` is the entry up to the cursor.
pub fn complete(before: &str, dialect: Dialect, globals: &Globals) -> Completion {
    let choose = |start, choices: Vec<&str>| offer(before, start, Kind::Choice.words(choices));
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

/// With nothing to complete, as in a pasted matrix, Tab is just a blank.
fn complete_code(before: &str, dialect: Dialect, globals: &Globals) -> Completion {
    let mut completion = completion::complete(before, dialect, globals);
    if let Completion::Words { start, words } = &mut completion
        && *start == before.len()
        && words.iter().any(|word| word.kind.is_general())
    {
        words.retain(|word| !word.kind.is_general());
        if words.is_empty() {
            words.extend(Kind::Choice.words(["  "]));
        }
    }
    completion
}
