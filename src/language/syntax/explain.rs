//! Puts a parse failure in users' words, and recognises the usual slips.
//!
//! The message comes from the grammar rules that pest expected, and the hint
//! from the tokens around the failure. For each new message, put a script with
//! the slip in `tests/errors`.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::scanner::{Dialect, Token, TokenKind, scan};
use super::{KEYWORDS, Rule, foreign, lint};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::base::words::{listed, nearest, shortened};

/// A token that a message quotes is shortened to this many characters.
const LONGEST_QUOTED_TOKEN: usize = 30;
/// Hints look at the tokens in at most this many bytes before the failure,
/// since a line of a matrix can be very long.
const LOOK_BACK_BYTES: usize = 500;
/// A word of fewer bytes is never taken for a misspelt keyword, because so many
/// short names are close to one.
const SHORTEST_MISSPELLING: usize = 3;

/// Where the parser gave up, and what it could have gone on with.
struct ParseFailure<'a> {
    /// The grammar rules that could have matched at the failure.
    wanted: &'a [Rule],
    /// The text from the start of the line up to the failure.
    before: &'a str,
    /// The rest of the script, starting with `found`.
    after: &'a str,
    /// The token at the failure, which is empty at the end of the script.
    found: &'a str,
    /// The tokens of `before`, or of its last [`LOOK_BACK_BYTES`] bytes.
    earlier: Vec<Token<'a>>,
    /// Whether the failure is directly inside a payoff matrix.
    in_matrix: bool,
    /// Whether the failure is inside a list of lists.
    in_rows: bool,
    /// The innermost bracket that is open at the failure, or "" if none is.
    bracket: &'a str,
}

/// Turns pest's `error` into a message, with a hint if the slip is a known one.
pub fn explain(error: &Error<Rule>, source: &Source) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let at = source.text.floor_char_boundary(at);
    let wanted = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
        ErrorVariant::CustomError { .. } => &[],
    };
    let text = &source.text;
    let next = scan(&text[at..], Dialect::Stk).find(|token| token.kind != TokenKind::Comment);
    let (found, range) = match (next, unclosed(text)) {
        (_, Some((open, _))) if text[at..].trim().is_empty() => {
            return Diagnostic::new(
                format!("this `{}` is never closed", open.text),
                source.span(open.range),
            );
        }
        (None, _) => (
            "the end of the script".into(),
            text.trim_end().len()..text.trim_end().len(),
        ),
        (Some(next), _) => {
            let is_line_end = next.kind == TokenKind::Newline;
            let found = if is_line_end {
                "the end of the line".into()
            } else {
                format!("`{}`", shortened(next.text, LONGEST_QUOTED_TOKEN))
            };
            (found, at + next.range.start..at + next.range.end)
        }
    };
    let before = &text[source.line_around(range.start).start..range.start];
    let open = open_brackets(&text[..range.start]);
    let recent = before.ceil_char_boundary(before.len().saturating_sub(LOOK_BACK_BYTES));
    let failure = ParseFailure {
        wanted,
        before,
        after: &text[range.start..],
        found: &text[range.clone()],
        earlier: scan(&before[recent..], Dialect::Stk).collect(),
        in_matrix: open
            .last()
            .is_some_and(|(open, word)| open.text == "[" && matches!(*word, "payoffs" | "when")),
        in_rows: open
            .last_chunk::<2>()
            .is_some_and(|last| last.iter().all(|(open, _)| open.text == "[")),
        bracket: open.last().map_or("", |(open, _)| open.text),
    };
    failure.diagnostic(&found, source, range)
}

/// Returns the innermost bracket that is open at the end of `text`, and the
/// token before that bracket.
fn unclosed(text: &str) -> Option<(Token<'_>, &str)> {
    open_brackets(text).pop()
}

/// Returns the brackets that are open at the end of `text`, outermost first,
/// each with the token before it.
fn open_brackets(text: &str) -> Vec<(Token<'_>, &str)> {
    let (mut open, mut previous) = (Vec::new(), "");
    for token in scan(text, Dialect::Stk)
        .filter(|token| !matches!(token.kind, TokenKind::Newline | TokenKind::Comment))
    {
        let before = std::mem::replace(&mut previous, token.text);
        match token.kind {
            TokenKind::Open => open.push((token, before)),
            TokenKind::Close => drop(open.pop()),
            _ => {}
        }
    }
    open
}

impl ParseFailure<'_> {
    fn wants(&self, rule: Rule) -> bool {
        self.wanted.contains(&rule)
    }

    fn diagnostic(
        &self,
        found: &str,
        source: &Source,
        range: std::ops::Range<usize>,
    ) -> Diagnostic {
        let span = source.span(range.clone());
        if self.found.starts_with(['"', '“', '”', '„']) && self.wants_value() {
            return Diagnostic::new("this text has no closing quote", span);
        }
        let message = match self.expectation() {
            _ if self.in_matrix && !matches!(self.found, "}" | ")") => {
                "this row of the matrix cannot be read".into()
            }
            Some(expectation) => format!("expected {expectation}, but found {found}"),
            None => format!("did not expect {found} here"),
        };
        let open = unclosed(&source.text)
            .map(|(open, _)| open)
            .filter(|open| open.range.start < range.start);
        let unclosed = open.map(|open| {
            format!(
                "the `{}` on line {} is never closed",
                open.text,
                source.position(open.range.start).0
            )
        });
        Diagnostic {
            hint: self.hint().or(unclosed),
            ..Diagnostic::new(message, span)
        }
    }

    fn wants_value(&self) -> bool {
        use Rule::*;
        [
            expression,
            wide_expression,
            line_expression,
            number,
            argument,
            labels,
            script,
        ]
        .iter()
        .any(|&rule| self.wants(rule))
    }

    /// Says in words what the parser expected, if there are words for it.
    fn expectation(&self) -> Option<String> {
        let choices = [
            (
                Rule::sweep,
                "a clause (`sweep`, `trials`, `let`, `measure`, `group`, `where`, `find`, \
                 `assert` or `seed`)",
            ),
            (
                Rule::shared_payoffs,
                "a line such as `leader actions …` or `follower payoffs …`",
            ),
            (
                Rule::actions,
                "`actions`, `payoffs`, `subject to`, `satisfied` or `maximising`",
            ),
            (Rule::keyword_satisfied, "`satisfied at` or `maximising`"),
            (Rule::let_statement, "a statement"),
            (Rule::script, "a statement"),
        ];
        if let Some((_, words)) = choices.iter().find(|(rule, _)| self.wants(*rule)) {
            return Some((*words).into());
        }
        if self.wants_value() {
            return Some("a value".into());
        }
        let mut words: Vec<&str> = self
            .wanted
            .iter()
            .filter_map(|&rule| token_words(rule))
            .collect();
        words.dedup();
        (!words.is_empty()).then(|| listed(words.into_iter().map(str::to_owned), "or"))
    }

    /// Returns a hint for a failure inside the braces of what could be a record
    /// or a block.
    fn braces_hint(&self) -> Option<&'static str> {
        match self.found {
            _ if self.bracket != "{" || self.found == "'" => None,
            _ if self.wants(Rule::colon) || self.wants(Rule::record_field) => Some(
                "a record is `{size: 3, name: \"small\"}`, and a block starts with `let`: `{ let \
                 d = a - b; d^2 }`",
            ),
            _ if self.wants(Rule::comma) && self.wants(Rule::close_brace) => {
                Some("separate a record's fields with commas")
            }
            _ => None,
        }
    }

    fn hint(&self) -> Option<String> {
        let in_game = foreign::for_game_line(&self.earlier, self.after, self.wants(Rule::actions));
        in_game
            .or_else(|| foreign::for_syntax(&self.earlier, self.found, self.after, self.bracket))
            .filter(|_| !self.in_matrix || self.found == "'")
            .or_else(|| self.braces_hint().map(str::to_owned))
            .or_else(|| self.usual_slip())
    }

    /// Returns the hint for the first common mistake that fits the failure.
    /// Several can fit, so the order of the arms matters.
    fn usual_slip(&self) -> Option<String> {
        let text_at = |back: usize| {
            self.earlier
                .iter()
                .rev()
                .nth(back)
                .map_or("", |token| token.text)
        };
        let last_is_word = self
            .earlier
            .last()
            .is_some_and(|token| token.kind == TokenKind::Word);
        let is_alone = last_is_word && matches!(text_at(1), "" | ";");
        let starts_value = self
            .found
            .starts_with(|c: char| c.is_alphanumeric() || c == '"');
        let (last, found) = (text_at(0), self.found);
        let is_on_line = |word| self.earlier.iter().any(|token| token.text == word);
        let fixed = match found {
            _ if self.after.starts_with("..") || self.before.ends_with('.') && found == "." => {
                "write a range as `1 to 5`; it includes both ends"
            }
            _ if self.is_in_interval() => "write an interval as `actions x between 0 and 10`",
            "when" if self.wants(Rule::keyword_at) => {
                "`with` takes a threshold; `satisfied when` goes in the game's block"
            }
            ":" if !last_is_word && !self.wants_value() => {
                "write a range as `1 to 5`, or `0 to 1 step 0.25`"
            }
            "=" if self.wants(Rule::equals) => "a single `=` names a value",
            "=" if is_alone && !KEYWORDS.contains(&last) => {
                return Some(format!(
                    "write `let {last} = …` to name a value, or `==` to compare"
                ));
            }
            "=" if is_alone || self.wants_value() && last_is_word => {
                return Some(format!("`{last}` takes no `=`"));
            }
            "=" if last_is_word
                && matches!(text_at(1), "," | "(")
                && self.wants(Rule::close_paren) =>
            {
                return Some(format!(
                    "write `{last}: …` to give an option, or `{last} == …` to compare"
                ));
            }
            "=" => "use `==` to compare; `=` only names a value",
            "'" | "‘" | "’" | "`" => "put text in straight double quotes, as in \"pure\"",
            "&" => "write `and`",
            "|" => "write `or`",
            "!" | "~" => "write `not`, or `!=` for unequal",
            "%" if self.before.trim().is_empty() => "comments start with `#`",
            "*" if last == "*" => "write a power as `2^3`",
            "[" if last == "]" && is_on_line("payoffs") => {
                "after `payoffs`, `[` opens a matrix; put a formula that starts with a list in \
                 parentheses"
            }
            "}" | "[" if self.in_matrix => "a `]` must end the matrix",

            _ if self.in_rows && found.starts_with(|c: char| c.is_ascii_digit()) => {
                lint::ROWS_NEED_COMMAS
            }
            _ if self.in_matrix => {
                "blanks separate the cells of a row; to calculate, use commas or parentheses: `[a \
                 - b, c]` or `[(a - b) c]`"
            }
            _ if self.wants(Rule::keyword_else) || self.wants(Rule::keyword_then) => {
                "write `if CONDITION then A else B`"
            }
            _ if self.wants(Rule::sweep) => {
                return self
                    .misspelt(found)
                    .or_else(|| Some("to report a value, write `measure NAME = …`".into()));
            }
            _ if is_alone && last == "with" => {
                "a statement ends with its line; put `with` on the line before, or use parentheses"
            }
            _ if self.wants(Rule::actions) => {
                return self.misspelt(found).or_else(|| self.misspelt(last));
            }
            "if" | "then" | "else" | "and" | "or" | "not" | "true" | "false" | "none"
                if self.wants(Rule::name) && !self.wants_value() =>
            {
                return Some(format!("`{found}` is reserved; choose another name"));
            }
            "{" if self.wants(Rule::equals) && last == ")" => {
                "write `fn f(x) = …`, or for several steps `fn f(x) = { let y = …; VALUE }`"
            }
            "{" if matches!(text_at(1), "" | ";") && last == "game" => {
                "a game needs a name: `game NAME { … }`"
            }
            _ if is_on_line("actions") && starts_value => {
                "separate actions with commas, and quote a name that has blanks in it"
            }
            _ if self.wants(Rule::close_bracket) && self.wants(Rule::comma) => {
                "separate a list's items with commas; blanks do only in a payoff matrix, as in \
                 `payoffs [1 2; 3 4]`"
            }
            _ if last_is_word && starts_value && !self.wants_value() => {
                let is_call = !self.wants(Rule::equals) && !KEYWORDS.contains(&last);
                let misspelt = self.misspelt(found).filter(|_| !is_alone).or_else(|| {
                    self.misspelt(last).filter(|_| {
                        is_alone
                            && self.after[found.len()..]
                                .trim_start()
                                .starts_with(['=', '{', '('])
                    })
                });
                return misspelt.or_else(|| {
                    is_call.then(|| {
                        format!(
                            "a call needs parentheses: `{last}({})`",
                            shortened(found, LONGEST_QUOTED_TOKEN)
                        )
                    })
                });
            }
            _ if starts_value && self.before.ends_with(|c: char| c.is_ascii_digit()) => {
                "write `2 * x` to multiply"
            }
            _ => return self.misspelt(found),
        };
        Some(fixed.into())
    }

    /// Whether the slip is in the words around an interval, as opposed to the
    /// expression for one of its ends.
    fn is_in_interval(&self) -> bool {
        let line = self.earlier.iter().rev().map(|token| token.text);
        let line: Vec<&str> = line
            .take_while(|text| !matches!(*text, ";" | "{"))
            .collect();
        let is_misplaced = line.first() == Some(&"between") || self.found == ",";
        line.contains(&"actions")
            && (self.found == "from" || line.contains(&"between") && is_misplaced)
    }

    /// Suggests the keyword of which `word` may be a misspelling.
    fn misspelt(&self, word: &str) -> Option<String> {
        let keyword = nearest(word, KEYWORDS.iter().copied())
            .filter(|&keyword| keyword != word && word.len() >= SHORTEST_MISSPELLING)?;
        Some(format!("did you mean `{keyword}`?"))
    }
}

/// Returns the words by which a message names an expected rule.
fn token_words(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::name | Rule::word | Rule::parameter => "a name",
        Rule::player => "`leader` or `follower`",
        Rule::summary => "`mean`, `median`, `std`, `min`, `max`, `sum` or `list`",
        Rule::equals => "`=`",
        Rule::comma => "`,`",
        Rule::colon => "`:`",
        Rule::record_field => "a field's name",
        Rule::open_paren | Rule::parameters => "`(`",
        Rule::close_paren => "`)`",
        Rule::close_bracket => "`]`",
        Rule::open_brace => "`{`",
        Rule::close_brace => "`}`",
        Rule::separator => "the end of the line",
        Rule::keyword_in => "`in`",
        Rule::keyword_between | Rule::interval => "`between`",
        Rule::keyword_at => "`at`",
        Rule::keyword_to => "`to`",
        Rule::keyword_when => "`when`",
        Rule::keyword_then => "`then`",
        Rule::keyword_else => "`else`",
        _ => return None,
    })
}
