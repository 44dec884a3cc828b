//! Finds what may be typed at a place in a script, for the REPL and for
//! editors. It works on tokens, since an unfinished statement does not parse.

use strum::VariantNames;

use super::scope::Scope;
use crate::base::text::{is_word_part, quoted};
use crate::language::builtins;
use crate::language::interpreter::{Builtin, Presence};
use crate::language::syntax::scanner::{Dialect, Token, TokenKind, scan};
use crate::language::syntax::tree::MeasureSummary;
use crate::language::syntax::{KEYWORDS, is_name};
use crate::theory::game::ROLES;

/// The longest phrase that [`after_keyword`] looks for has this many tokens:
/// `with follower NAME satisfied`.
const LONGEST_KEYWORD_PHRASE: usize = 4;

/// The offer that is made at the cursor.
#[derive(Debug, PartialEq)]
pub enum Completion {
    /// A file's path may be typed, and the caller must find the candidates.
    Path,
    /// Each of the words would replace the text from `start` to the cursor.
    Words { start: usize, words: Vec<Word> },
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word {
    pub text: String,
    pub kind: WordKind,
}

/// The kind of a word. Of two words that are spelt alike, the one of the
/// earlier kind is offered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum WordKind {
    Option,
    Field,
    /// A choice is one of the few words that can stand at the place, such as a
    /// value of an option.
    Choice,
    Variable,
    Builtin,
    Keyword,
}

impl WordKind {
    /// Returns whether words of this kind are offered wherever an expression
    /// can start.
    pub fn is_general(self) -> bool {
        matches!(self, Self::Variable | Self::Builtin | Self::Keyword)
    }

    /// Makes a word of this kind from each text.
    pub fn words(
        self,
        texts: impl IntoIterator<Item = impl ToString>,
    ) -> impl Iterator<Item = Word> {
        texts.into_iter().map(move |text| Word {
            text: text.to_string(),
            kind: self,
        })
    }
}

impl Word {
    /// Returns the word without the quotes and blanks that are inserted with
    /// it.
    pub fn label(&self) -> &str {
        self.text.trim_matches(['"', ' '])
    }
}

/// Offers the candidates that begin with `before[start..]`, sorted and without
/// repeats.
pub fn offer(before: &str, start: usize, candidates: impl Iterator<Item = Word>) -> Completion {
    let mut words: Vec<Word> = candidates
        .filter(|word| word.text.starts_with(&before[start..]))
        .collect();
    words.sort();
    words.dedup_by(|later, earlier| later.text == earlier.text);
    Completion::Words { start, words }
}

/// Returns the offset at which the word that is being typed starts.
pub fn word_start(before: &str) -> usize {
    before.trim_end_matches(is_word_part).len()
}

/// Returns the completions at the cursor. `before` is the statement up to
/// there.
pub fn complete(before: &str, dialect: Dialect, scope: &dyn Scope) -> Completion {
    let start = word_start(before);
    let mut tokens: Vec<Token> = scan(before, dialect)
        .filter(|token| token.kind != TokenKind::Newline)
        .collect();
    let dialect = tokens.last().map_or(dialect, |token| token.dialect);
    let is_open_text = |token: &mut Token| {
        token.kind == TokenKind::Text
            && token.text.starts_with('"')
            && (token.text == "\"" || !token.text.ends_with('"'))
    };
    if let Some(text) = tokens.pop_if(is_open_text) {
        let values = match &tokens[..] {
            [table @ .., open] if open.text == "[" && scope.fields(&path(table)).is_some() => {
                fields(table, scope)
            }
            _ => option_values(&tokens, scope),
        };
        let closed = values.iter().map(|value| format!("{value}\""));
        return match values.is_empty() {
            true => Completion::Path,
            false => offer(before, text.range.start + 1, WordKind::Choice.words(closed)),
        };
    }
    tokens.pop_if(|token| token.range.start >= start);
    let last = tokens.last().map_or("", |token| token.text);
    if last == "." {
        let fields = fields(&tokens[..tokens.len() - 1], scope);
        return offer(before, start, WordKind::Field.words(fields));
    }
    if let Some(words) = after_keyword(&tokens, scope).filter(|_| dialect == Dialect::Stk) {
        return offer(before, start, WordKind::Choice.words(words));
    }
    let values = option_values(&tokens, scope);
    if start == before.len() && last == ":" && !values.is_empty() {
        let texts = values.iter().map(|value| quoted(value));
        return offer(before, start, WordKind::Choice.words(texts));
    }
    let callee = callee(&tokens).filter(|_| matches!(last, "," | "{"));
    let callee = callee.map_or("", |(name, _)| name);
    let own = scope.parameters(callee);
    let mut options = own.clone().unwrap_or_else(|| builtin_options(callee));
    options.retain(|option| option.starts_with(&before[start..]));
    // A built-in's option is likelier to be meant than another built-in.
    let offers_general_words = own.is_some() || options.is_empty();
    let builtins = builtins::all().iter().map(|builtin| builtin.name);
    let keywords = KEYWORDS.iter().filter(|_| dialect == Dialect::Stk);
    let general = WordKind::Builtin
        .words(builtins)
        .chain(WordKind::Keyword.words(keywords));
    let words = WordKind::Option
        .words(options.iter().map(|option| format!("{option}: ")))
        .chain(WordKind::Variable.words(scope.names()))
        .chain(general.filter(|_| offers_general_words));
    offer(before, start, words)
}

/// Returns the names of a built-in's named and optional parameters.
fn builtin_options(name: &str) -> Vec<String> {
    let parameters = builtins::named(name)
        .into_iter()
        .flat_map(|it| it.parameters);
    parameters
        .filter(|parameter| matches!(parameter.presence, Presence::Named | Presence::Optional))
        .map(|parameter| parameter.name.to_owned())
        .collect()
}

/// Returns the words that can come next, at a place where only a few can:
/// within `g with follower satisfied at`, and after a measure's `as`.
fn after_keyword(tokens: &[Token], scope: &dyn Scope) -> Option<Vec<String>> {
    let start = tokens.len().saturating_sub(LONGEST_KEYWORD_PHRASE);
    let recent: Vec<&str> = tokens[start..].iter().map(|token| token.text).collect();
    let words: &[&str] = match recent[..] {
        [.., "with"] if scope.fields(&["with"]).is_none() => {
            return Some(players(&tokens[..tokens.len() - 1], scope));
        }
        [.., "with", _, "satisfied"] | ["with", "follower", _, "satisfied"] => &["at "],
        [.., "with", _] | [.., "with", "follower", _] if recent.last() != Some(&"maximising") => {
            &["satisfied at ", "maximising"]
        }
        [.., "leader" | "follower", "subject"] => &["to "],
        [.., "as"] if tokens.iter().any(|token| token.text == "measure") => {
            MeasureSummary::VARIANTS
        }
        _ => return None,
    };
    Some(words.iter().map(ToString::to_string).collect())
}

/// Returns the players of the game that ends these tokens, spelt as they must
/// be typed. If the game is not known, they are the leader and the follower.
fn players(tokens: &[Token], scope: &dyn Scope) -> Vec<String> {
    let names = scope.players(&path(tokens));
    let names = names.unwrap_or_else(|| ROLES.map(str::to_owned).into());
    let spelt = |name: &str| match is_name(name) {
        true => format!("{name} "),
        false => format!("{} ", quoted(name)),
    };
    names.iter().map(|name| spelt(name)).collect()
}

/// Returns the positions of the brackets that are open at the end of the
/// tokens, innermost first.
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

/// Returns the name of the function whose arguments are being typed, and the
/// position of the token at which they start.
fn callee<'a>(tokens: &[Token<'a>]) -> Option<(&'a str, usize)> {
    let open = open_brackets(tokens).find(|&at| tokens[at].text == "(")?;
    Some((tokens[open.checked_sub(1)?].text, open + 1))
}

/// Returns the built-in whose arguments are being typed, and the position of
/// the token at which they start.
pub fn enclosing_call(tokens: &[Token]) -> Option<(&'static Builtin, usize)> {
    let (name, first) = callee(tokens)?;
    Some((builtins::named(name)?, first))
}

/// Returns the texts that the option being typed accepts. For an option that
/// names a column, they are the columns of the call's first argument.
fn option_values(tokens: &[Token], scope: &dyn Scope) -> Vec<String> {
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
        return fields(tokens.get(first..=first).unwrap_or_default(), scope);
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

/// Returns the fields of the expression that ends these tokens, which is a call
/// of a built-in, or a variable and its fields.
fn fields(mut tokens: &[Token], scope: &dyn Scope) -> Vec<String> {
    // Indices are skipped, since a table's rows have its columns as fields.
    while let [rest @ .., close] = tokens
        && close.text == "]"
    {
        tokens = &rest[..open_brackets(rest).next().unwrap_or(0)];
    }
    match tokens {
        [rest @ .., close] if close.text == ")" => enclosing_call(rest)
            .iter()
            .flat_map(|(builtin, _)| (builtin.fields)())
            .map(str::to_owned)
            .collect(),
        _ => scope.fields(&path(tokens)).unwrap_or_default(),
    }
}

/// Returns the names `a`, `b` and `c` of an `a.b.c` that ends these tokens.
fn path<'a>(mut tokens: &[Token<'a>]) -> Vec<&'a str> {
    let mut path = Vec::new();
    while let [rest @ .., dot, field] = tokens
        && dot.text == "."
    {
        path.push(field.text);
        tokens = rest;
    }
    path.extend(tokens.last().map(|name| name.text));
    path.reverse();
    path
}
