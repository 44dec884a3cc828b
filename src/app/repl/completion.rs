//! What Tab offers at a place in the entry.

use strum::VariantNames;

use super::commands::COMMANDS;
use super::help;
use crate::base::text::{is_word_part, quoted};
use crate::base::watch::Watch;
use crate::data::render::Format;
use crate::data::value::{Globals, Value};
use crate::language::builtins;
use crate::language::interpreter::{Builtin, Presence};
use crate::language::syntax::scanner::{Dialect, Token, TokenKind, scan};
use crate::language::syntax::tree::Summary;
use crate::language::syntax::{KEYWORDS, is_name};

#[derive(Debug, PartialEq)]
pub enum Completion {
    Path,
    /// Each would replace the text from `start` to the cursor.
    Words {
        start: usize,
        words: Vec<String>,
    },
}

fn offer(
    before: &str,
    start: usize,
    candidates: impl IntoIterator<Item = impl ToString>,
) -> Completion {
    let mut words: Vec<String> = candidates
        .into_iter()
        .map(|word| word.to_string())
        .filter(|word| word.starts_with(&before[start..]))
        .collect();
    words.sort();
    words.dedup();
    Completion::Words { start, words }
}

/// `before` is the entry up to the cursor.
pub fn complete(before: &str, dialect: Dialect, globals: &Globals) -> Completion {
    let start = before.trim_end_matches(is_word_part).len();
    match before
        .strip_prefix(':')
        .map(|command| command.split_once(' ').map(|(name, _)| name))
    {
        Some(None) => return offer(before, 1, COMMANDS.iter().map(|command| command.name)),
        Some(Some("load" | "save")) => return Completion::Path,
        Some(Some("format")) => return offer(before, start, Format::VARIANTS),
        Some(Some("help")) => return offer(before, start, help::topic_names()),
        _ => {}
    }
    let mut tokens: Vec<Token> = scan(before, dialect)
        .filter(|token| token.kind != TokenKind::Newline)
        .collect();
    let is_open_text = |token: &mut Token| {
        token.kind == TokenKind::Text && (token.text == "\"" || !token.text.ends_with('"'))
    };
    if let Some(text) = tokens.pop_if(is_open_text) {
        let values = match &tokens[..] {
            [table @ .., open] if open.text == "[" && value_of(table, globals).is_some() => {
                fields(table, globals)
            }
            _ => option_values(&tokens, globals),
        };
        return if values.is_empty() {
            Completion::Path
        } else {
            offer(
                before,
                text.range.start + 1,
                values.iter().map(|v| format!("{v}\"")),
            )
        };
    }
    tokens.pop_if(|token| token.range.start >= start);
    let last = tokens.last().map_or("", |token| token.text);
    if last == "." {
        return offer(before, start, fields(&tokens[..tokens.len() - 1], globals));
    }
    if let Some(words) = after_keyword(&tokens, globals).filter(|_| dialect == Dialect::Stk) {
        return offer(before, start, words);
    }
    let values = option_values(&tokens, globals);
    if start == before.len() && last == ":" && !values.is_empty() {
        return offer(
            before,
            start,
            values.iter().map(|value| format!("\"{value}\"")),
        );
    }
    let builtin = enclosing_call(&tokens)
        .filter(|_| matches!(last, "," | "{"))
        .map(|(builtin, _)| builtin);
    let named = builtin
        .iter()
        .flat_map(|builtin| builtin.parameters)
        .filter(|p| matches!(p.presence, Presence::Named | Presence::Optional));
    let options: Vec<String> = named
        .map(|parameter| format!("{}: ", parameter.name))
        .filter(|option| option.starts_with(&before[start..]))
        .collect();
    if start == before.len() && options.is_empty() {
        // With nothing to complete, as in a pasted matrix, Tab is just a blank.
        return Completion::Words {
            start,
            words: vec!["  ".into()],
        };
    }
    let bound = globals.bound();
    let names = bound
        .iter()
        .map(|(name, _)| name.to_string())
        .filter(|_| start < before.len());
    let general = builtins::all()
        .iter()
        .map(|builtin| builtin.name)
        .chain(KEYWORDS.iter().copied().filter(|_| dialect == Dialect::Stk));
    let general: Vec<String> = general
        .filter(|_| options.is_empty())
        .map(str::to_owned)
        .collect();
    offer(before, start, names.chain(general).chain(options))
}

/// Where only a few words can come next: in `g with follower satisfied at`,
/// and after a measure's `as`.
fn after_keyword(tokens: &[Token], globals: &Globals) -> Option<Vec<String>> {
    let start = tokens.len().saturating_sub(4);
    let recent: Vec<&str> = tokens[start..].iter().map(|token| token.text).collect();
    let words: &[&str] = match recent[..] {
        [.., "with"] if globals.get("with").is_none() => {
            return Some(players(&tokens[..tokens.len() - 1], globals));
        }
        [.., "with", _, "satisfied"] | ["with", "follower", _, "satisfied"] => &["at "],
        [.., "with", _] | [.., "with", "follower", _] if recent.last() != Some(&"maximising") => {
            &["satisfied at ", "maximising"]
        }
        [.., "as"] if tokens.iter().any(|token| token.text == "measure") => Summary::VARIANTS,
        _ => return None,
    };
    Some(words.iter().map(ToString::to_string).collect())
}

/// Of the game that ends these tokens, as far as it is known.
fn players(tokens: &[Token], globals: &Globals) -> Vec<String> {
    let value = value_of(tokens, globals);
    let names = match value.as_ref().and_then(Value::as_matrix_game) {
        Some(game) => (0..game.players().len())
            .map(|player| game.name(player))
            .collect(),
        None => vec!["leader", "follower"],
    };
    let spelt = |name: &str| match is_name(name) {
        true => format!("{name} "),
        false => format!("{} ", quoted(name)),
    };
    names.into_iter().map(spelt).collect()
}

/// The positions of the brackets that are open at the end, innermost first.
fn open_brackets<'a>(tokens: &'a [Token]) -> impl Iterator<Item = usize> + 'a {
    let mut closed = 0_usize;
    (0..tokens.len())
        .rev()
        .filter(move |&at| match tokens[at].kind {
            TokenKind::Close => {
                closed += 1;
                false
            }
            TokenKind::Open => closed.checked_sub(1).map(|fewer| closed = fewer).is_none(),
            _ => false,
        })
}

/// The built-in whose arguments are being typed, and where they start.
fn enclosing_call(tokens: &[Token]) -> Option<(&'static Builtin, usize)> {
    let open = open_brackets(tokens).find(|&at| tokens[at].text == "(")?;
    Some((
        builtins::named(tokens[open.checked_sub(1)?].text)?,
        open + 1,
    ))
}

/// The texts that the option being given accepts. Those may be the columns
/// of the table that comes first.
fn option_values(tokens: &[Token], globals: &Globals) -> Vec<String> {
    let Some((builtin, first)) = enclosing_call(tokens) else {
        return Vec::new();
    };
    let option = tokens[first..]
        .windows(2)
        .rfind(|pair| pair[1].text == ":")
        .map_or("", |pair| pair[0].text);
    if matches!(
        (builtin.name, option),
        ("plot", "x" | "y" | "z" | "panels") | (_, "by") | ("pivot", _)
    ) {
        return fields(&tokens[first..=first], globals);
    }
    let parameter = builtin
        .parameters
        .iter()
        .find(|parameter| parameter.name == option);
    parameter
        .iter()
        .flat_map(|parameter| parameter.reader.choices())
        .map(str::to_owned)
        .collect()
}

/// The fields of the expression that ends these tokens: a call of a built-in,
/// or a variable and its fields.
fn fields(tokens: &[Token], globals: &Globals) -> Vec<String> {
    let names = |value: &Value| {
        value
            .field_names()
            .iter()
            .map(ToString::to_string)
            .collect()
    };
    match tokens {
        [rest @ .., close] if close.text == ")" => enclosing_call(rest)
            .iter()
            .flat_map(|(builtin, _)| (builtin.fields)())
            .map(str::to_owned)
            .collect(),
        // A table's rows have its columns as fields.
        [rest @ .., close] if close.text == "]" => open_brackets(rest)
            .next()
            .map_or(Vec::new(), |open| fields(&rest[..open], globals)),
        _ => value_of(tokens, globals)
            .as_ref()
            .map(names)
            .unwrap_or_default(),
    }
}

fn value_of(tokens: &[Token], globals: &Globals) -> Option<Value> {
    match tokens {
        [rest @ .., dot, field] if dot.text == "." && field.text != "outcome" => {
            value_of(rest, globals)?
                .field(field.text, &Watch::default())
                .ok()
        }
        [.., name] => globals.get(name.text).cloned(),
        [] => None,
    }
}
