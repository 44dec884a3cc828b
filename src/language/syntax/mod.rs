//! Parses a script's text into a syntax tree with spans, by `grammar/stk.pest`.
//!
//! Only the grammar says what a script may hold. `scanner` splits any text into
//! tokens, and `long_rows` abridges long rows of numbers for speed, but neither
//! accepts anything on the grammar's behalf.
//!
//! [`parse`] blanks out the Rhai blocks, bounds the `nesting` and runs pest.
//! `statement`, `game`, `expression` and `compound` then build the `tree`, and
//! `lint` adds warnings. If pest fails, `explain` words the error.
//!
//! New syntax needs changes to the grammar, this folder, `interpreter/resolve`
//! and the evaluator. Keep new keywords contextual, and add them to
//! [`KEYWORDS`] and to `editors/vscode/syntaxes`. After changing the parser,
//! run `tests/fuzz/run script`.

mod compound;
mod explain;
mod expression;
pub mod foreign;
mod game;
mod height;
mod lint;
mod long_rows;
mod nesting;
mod pairs;
pub mod scanner;
mod statement;
pub mod tree;

use pest::Parser;
use pest::iterators::Pairs;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/stk.pest"]
struct Grammar;

/// A parsed script, and the warnings about its syntax.
pub struct Script {
    pub statements: Vec<tree::Statement>,
    pub warnings: Vec<Diagnostic>,
}

/// Parses a whole script, and stops at the first error.
pub fn parse(source: &Source) -> Result<Script, Diagnostic> {
    let text = scanner::without_rhai(&source.text);
    // The abridged text is tried first. If it fails in any way, the whole text
    // is parsed, so that a syntax error always describes what the user wrote.
    if let Some(abridged) = long_rows::abridge(&text)
        && nesting::check(&abridged.text, source).is_ok()
        && let Ok(pairs) = Grammar::parse(Rule::script, &abridged.text)
        && abridged.is_confirmed_by(&pairs)
    {
        return build(pairs, source);
    }
    nesting::check(&text, source)?;
    let pairs =
        Grammar::parse(Rule::script, &text).map_err(|error| explain::explain(&error, source))?;
    build(pairs, source)
}

fn build(mut pairs: Pairs<Rule>, source: &Source) -> Result<Script, Diagnostic> {
    let builder = pairs::TreeBuilder { source };
    let mut statements = Vec::new();
    let mut warnings = lint::comments_like_division(pairs.get_input(), source);
    for statement in pairs
        .next()
        .into_iter()
        .flat_map(|script| builder.parts(script))
    {
        warnings.extend(lint::missing_comma(&statement, source)?);
        statements.push(builder.statement(statement)?);
    }
    Ok(Script {
        statements,
        warnings,
    })
}

/// Whether `text` can stand as a variable's name.
pub fn is_name(text: &str) -> bool {
    Grammar::parse(Rule::name, text).is_ok_and(|pairs| pairs.as_str() == text)
}

/// A saved game takes the file's name, as far as that is a name.
pub fn game_name(path: &std::path::Path) -> String {
    let name = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(|c: char| !c.is_alphanumeric(), "_");
    [name.clone(), format!("game_{name}")]
        .into_iter()
        .find(|name| is_name(name))
        .unwrap_or("saved".into())
}

/// The words that are keywords in some context, for highlighting, completion
/// and hints. Most of them can also be names.
pub const KEYWORDS: &[&str] = &[
    "actions",
    "and",
    "as",
    "assert",
    "at",
    "between",
    "else",
    "experiment",
    "false",
    "find",
    "fn",
    "follower",
    "for",
    "game",
    "group",
    "if",
    "import",
    "in",
    "leader",
    "let",
    "maximising",
    "measure",
    "none",
    "not",
    "or",
    "param",
    "payoffs",
    "rhai",
    "satisfied",
    "seed",
    "step",
    "subject",
    "sweep",
    "then",
    "to",
    "trials",
    "true",
    "when",
    "where",
    "with",
    "within",
];
