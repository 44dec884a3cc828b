//! The tools for walking pest's output, in which a *pair* is one match of a
//! grammar rule, with the matches inside it as children.

use std::iter::Peekable;

use super::Rule;
use super::tree::{Binding, Expression, Name};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::{Source, Span};
use crate::base::text::unescaped;
use crate::data::render::label;

pub type Pair<'i> = pest::iterators::Pair<'i, Rule>;
type MeaningfulPairs<'i> = std::iter::Filter<pest::iterators::Pairs<'i, Rule>, fn(&Pair) -> bool>;
pub type Built<T> = Result<T, Diagnostic>;

/// Builds the syntax tree from pest's pairs. Its methods for each kind of node
/// are in `statement`, `game`, `expression` and `compound`.
#[derive(Clone, Copy)]
pub struct TreeBuilder<'s> {
    pub source: &'s Source,
}

/// A pair's children, without the punctuation.
pub struct PairParts<'i> {
    pairs: Peekable<MeaningfulPairs<'i>>,
    /// The span of the parent, at which a missing part is reported.
    whole: Span,
}

impl<'i> Iterator for PairParts<'i> {
    type Item = Pair<'i>;

    fn next(&mut self) -> Option<Pair<'i>> {
        self.pairs.next()
    }
}

impl<'i> PairParts<'i> {
    /// Takes the next part, which the grammar guarantees to be there.
    pub fn required(&mut self) -> Built<Pair<'i>> {
        self.pairs
            .next()
            .ok_or_else(|| Diagnostic::new("this is incomplete", self.whole))
    }

    /// Takes the next part only if it is a match of `rule`.
    pub fn optional(&mut self, rule: Rule) -> Option<Pair<'i>> {
        self.pairs.next_if(|pair| pair.as_rule() == rule)
    }
}

/// Whether the tree needs a pair. Punctuation and some keywords are named rules
/// only so that a syntax error can say which one is missing.
fn has_meaning(pair: &Pair) -> bool {
    use Rule::*;
    !matches!(
        pair.as_rule(),
        EOI | equals
            | comma
            | colon
            | separator
            | row_end
            | open_paren
            | close_paren
            | close_bracket
            | open_brace
            | close_brace
            | keyword_in
            | keyword_between
            | keyword_at
            | keyword_to
            | keyword_when
            | keyword_satisfied
            | keyword_then
            | keyword_else
    )
}

impl TreeBuilder<'_> {
    pub fn span(self, pair: &Pair) -> Span {
        self.source
            .span(pair.as_span().start()..pair.as_span().end())
    }

    pub fn parts(self, pair: Pair<'_>) -> PairParts<'_> {
        PairParts {
            whole: self.span(&pair),
            pairs: pair
                .into_inner()
                .filter(has_meaning as fn(&Pair) -> bool)
                .peekable(),
        }
    }

    /// Builds the expression that is a pair's only part.
    pub fn inner(self, pair: Pair) -> Built<Expression> {
        self.expression(self.parts(pair).required()?)
    }

    /// Builds a name from a word, or from the contents of a quoted text.
    pub fn name(self, pair: &Pair) -> Built<Name> {
        let text = if pair.as_rule() == Rule::text {
            self.unescape(pair)?
        } else {
            pair.as_str().to_owned()
        };
        Ok(Name {
            text: text.into(),
            span: self.span(pair),
        })
    }

    pub fn binding(self, parts: &mut PairParts) -> Built<Binding> {
        Ok(Binding {
            name: self.name(&parts.required()?)?,
            value: self.expression(parts.required()?)?,
        })
    }

    /// Returns the contents of a quoted text, with its escapes replaced. A
    /// LaTeX command between a pair of dollars keeps its backslash.
    fn unescape(self, pair: &Pair) -> Built<String> {
        let span = self.span(pair);
        limits::TEXT_BYTES
            .check(pair.as_str().len())
            .map_err(|limit| Diagnostic::new(limit, span))?;
        let mut characters = pair.as_str().chars();
        characters.next();
        characters.next_back();
        let (mut text, mut dollars) = (String::new(), 0);
        let all_dollars = characters.as_str().matches('$').count();
        while let Some(character) = characters.next() {
            dollars += usize::from(character == '$');
            let is_in_formula = dollars % 2 == 1 && dollars < all_dollars;
            let meant = match character {
                '\\' if is_in_formula && opens_command(characters.as_str()) => Some('\\'),
                '\\' => unescaped(&mut characters),
                plain => Some(plain),
            };
            text.push(meant.ok_or_else(|| {
                Diagnostic::new(
                    "this text has a backslash that starts no known escape",
                    span,
                )
                .hint("write `\\\\` for a backslash; in a path, `/` works on every system")
            })?);
        }
        Ok(text)
    }
}

/// Whether a backslash between dollars starts a LaTeX command, judging by the
/// text `after` it. So a label's `$\alpha$` needs no second backslash, and
/// `$\tau$` holds no tab.
fn opens_command(after: &str) -> bool {
    let name = after.split(|c: char| !c.is_ascii_alphabetic()).next();
    // A formula has no blank before its closing dollar. Between two prices, as
    // in "$5\ne.g. $6", there is one, so the `\n` stays an escape.
    let ends_like_formula = || {
        !after
            .split('$')
            .next()
            .unwrap_or("")
            .ends_with(char::is_whitespace)
    };
    name.is_some_and(label::is_command) && ends_like_formula()
        || unescaped(&mut after.chars()).is_none()
}
