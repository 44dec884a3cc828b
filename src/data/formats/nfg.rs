//! Reads Gambit's strategic-form files, which end in `.nfg`.
//!
//! The *payoff form* lists every player's payoff for each cell in turn:
//!
//! ```text
//! NFG 1 R "Title" { "A" "B" } { 2 1 }
//! 3 1  0 2
//! ```
//!
//! The *outcome form* lists some outcomes, and then gives each cell the number
//! of its outcome. This is the same game:
//!
//! ```text
//! NFG 1 R "Title" { "A" "B" } { 2 1 }
//! { { "win" 3, 1 } { "lose" 0, 2 } }
//! 1 2
//! ```

use super::error::MOST_QUOTED_CHARACTERS;
use super::{FileProblem, literal};
use crate::base::limits;
use crate::base::text::is_blank;
use crate::base::words::shortened;
use crate::theory::game::{Actions, Game, Payoffs, Player, Shape};
use crate::theory::number::{Number, NumberError};

/// Long exact payoffs take more memory than small ones. This much of their
/// extra weight counts as one item towards the limit on lists.
const EXTRA_WEIGHT_PER_ITEM: usize = 4;

/// The comment that marks a file whose actions are not all plain. Gambit's
/// labels are all texts. In a file with this comment, a label that spells a
/// list or a truth value is read as one.
pub(super) const LISTS_NOTE: &str = "Labels in brackets are lists.";

#[derive(Debug, Clone, Copy, PartialEq)]
enum NfgToken<'a> {
    Open,
    Close,
    /// The text between two quotes, with its escapes still in it.
    Text(&'a str),
    Word(&'a str),
    End,
}

/// A parser that looks one token ahead.
struct NfgParser<'a> {
    text: &'a str,
    token: NfgToken<'a>,
    /// The offset in `text` at which `token` starts.
    start: usize,
    /// The text after `token`.
    rest: &'a str,
}

pub fn read(text: &str) -> Result<Game, FileProblem> {
    let mut reader = NfgParser {
        text,
        token: NfgToken::End,
        start: 0,
        rest: text,
    };
    reader.advance();
    if reader.token == NfgToken::Word("EFG") {
        return Err(FileProblem::ExtensiveForm);
    }
    reader.expect(
        NfgToken::Word("NFG"),
        "`NFG`, with which a Gambit strategic game starts",
    )?;
    reader.expect(NfgToken::Word("1"), "the format version, 1")?;
    if !reader.skip(NfgToken::Word("R")) {
        reader.expect(NfgToken::Word("D"), "`R` or `D`")?;
    }
    reader
        .text()
        .ok_or_else(|| reader.unexpected("the title, in quotes"))?;
    let names = reader.texts("`{` and the players' names")?;
    let actions = reader.actions()?;
    if actions.len() != names.len() {
        return Err(FileProblem::WrongCount {
            noun: "strategy set",
            wanted: names.len(),
            found: actions.len(),
        });
    }
    let shape = Shape::new(actions.iter().map(Actions::len))?;
    let has_lists = reader.text().is_some_and(|comment| comment == LISTS_NOTE);
    let listed = if reader.skip(NfgToken::Open) {
        reader.outcomes(&shape)?
    } else {
        reader.payoffs(&shape)?
    };

    // Names that are empty, repeated or reserved cannot tell followers apart.
    let is_usable =
        |name: &String| !name.is_empty() && name != "leader" && !name.starts_with("follower_");
    let name = |player: usize| {
        Some(&names[player]).filter(|name| names.iter().filter(|other| other == name).count() == 1)
    };
    let players = actions.into_iter().enumerate().map(|(player, actions)| {
        let numbers = (0..shape.cells())
            .map(|cell| listed[file_position(&shape, cell) * names.len() + player].clone());
        let name = name(player)
            .filter(|name| is_usable(name))
            .map(|name| name.as_str().into());
        Ok(Player {
            name,
            actions: if has_lists {
                restore_list_labels(&actions)
            } else {
                actions
            },
            payoffs: Payoffs::new(numbers.collect())?,
        })
    });
    Ok(Game::new(players.collect::<Result<_, FileProblem>>()?)?)
}

/// Turns the labels that spell a list or a truth value back into one.
fn restore_list_labels(actions: &Actions) -> Actions {
    let restored = actions.labels().map(|label| {
        let value = literal::read(&label.to_string(), |text| Number::parse(text).ok());
        let listed = value.and_then(|value| value.as_label().ok());
        listed.filter(|listed| !listed.is_plain()).unwrap_or(label)
    });
    // If two labels spell the same list, they would name one action twice, so
    // all the labels stay as they were.
    Actions::named(restored.collect()).unwrap_or_else(|_| actions.clone())
}

/// Returns the position of a cell in a Gambit file. There the first player's
/// action varies fastest, whereas in a [`Shape`] the last player's does.
pub(super) fn file_position(shape: &Shape, mut cell: usize) -> usize {
    shape.sizes().iter().rev().fold(0, |position, &size| {
        let action = cell % size;
        cell /= size;
        position * size + action
    })
}

impl<'a> NfgParser<'a> {
    fn advance(&mut self) {
        let is_separator = |c: char| c == ',' || c == '\n' || is_blank(c);
        let rest = self.rest.trim_start_matches(is_separator);
        self.start = self.text.len() - rest.len();
        let (token, length) = match rest.as_bytes().first() {
            None => (NfgToken::End, 0),
            Some(b'{') => (NfgToken::Open, 1),
            Some(b'}') => (NfgToken::Close, 1),
            Some(b'"') if let Some(end) = closing_quote(rest) => {
                (NfgToken::Text(&rest[1..end]), end + 1)
            }
            Some(b'"') => (NfgToken::Word(rest), rest.len()),
            Some(_) => {
                let end = rest
                    .find(|c| is_separator(c) || matches!(c, '{' | '}' | '"'))
                    .unwrap_or(rest.len());
                (NfgToken::Word(&rest[..end]), end)
            }
        };
        (self.token, self.rest) = (token, &rest[length..]);
    }

    fn line(&self) -> usize {
        1 + self.text[..self.start].matches('\n').count()
    }

    fn unexpected(&self, wanted: &'static str) -> FileProblem {
        let found = self.text[self.start..self.text.len() - self.rest.len()]
            .lines()
            .next();
        let found = found.map_or("the end of the file".into(), |found| {
            format!("`{}`", shortened(found, MOST_QUOTED_CHARACTERS))
        });
        FileProblem::Unexpected {
            line: self.line(),
            wanted,
            found,
        }
    }

    /// Consumes `token` if it is next, and returns whether it was.
    fn skip(&mut self, token: NfgToken) -> bool {
        let is_next = self.token == token;
        if is_next {
            self.advance();
        }
        is_next
    }

    fn expect(&mut self, token: NfgToken, wanted: &'static str) -> Result<(), FileProblem> {
        if self.skip(token) {
            Ok(())
        } else {
            Err(self.unexpected(wanted))
        }
    }

    /// Consumes a quoted text if one is next, and undoes its escapes.
    fn text(&mut self) -> Option<String> {
        let NfgToken::Text(escaped) = self.token else {
            return None;
        };
        self.advance();
        Some(
            escaped
                .split("\\\\")
                .map(|piece| piece.replace("\\\"", "\""))
                .collect::<Vec<_>>()
                .join("\\"),
        )
    }

    fn texts(&mut self, wanted: &'static str) -> Result<Vec<String>, FileProblem> {
        self.expect(NfgToken::Open, wanted)?;
        let texts: Vec<String> = std::iter::from_fn(|| self.text())
            .take(limits::LIST_ITEMS.most)
            .collect();
        self.expect(NfgToken::Close, "a name in quotes, or `}`")?;
        Ok(texts)
    }

    /// Reads a whole number of at most `most`. A number that is too long for a
    /// `usize` counts as `usize::MAX`.
    fn whole(&mut self, most: usize, wanted: &'static str) -> Result<usize, FileProblem> {
        let whole = match self.token {
            NfgToken::Word(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                word.parse().unwrap_or(usize::MAX)
            }
            _ => return Err(self.unexpected(wanted)),
        };
        if whole > most {
            return Err(self.unexpected(wanted));
        }
        self.advance();
        Ok(whole)
    }

    fn actions(&mut self) -> Result<Vec<Actions>, FileProblem> {
        self.expect(NfgToken::Open, "`{` and the players' strategies")?;
        let mut actions = Vec::new();
        while !self.skip(NfgToken::Close) {
            actions.push(match self.token {
                NfgToken::Open => Actions::from_file(&self.texts("`{`")?),
                _ => Actions::Numbered(self.whole(
                    usize::MAX,
                    "a number of strategies, or their names in braces",
                )?),
            });
            limits::PLAYERS.check(actions.len())?;
        }
        Ok(actions)
    }

    /// Reads numbers up to `end`, and returns how many there were. Only the
    /// first `most` are added to `numbers`. `weight` sums what long numbers
    /// weigh beyond small ones, which is held to a limit.
    fn numbers(
        &mut self,
        end: NfgToken,
        most: usize,
        numbers: &mut Vec<Number>,
        weight: &mut usize,
    ) -> Result<usize, FileProblem> {
        let mut count = 0;
        while !self.skip(end) {
            let NfgToken::Word(word) = self.token else {
                return Err(self.unexpected("a payoff"));
            };
            let number = match Number::parse(word) {
                Err(NumberError::TooLarge(limit)) => return Err(limit.into()),
                number => number.map_err(|_| self.unexpected("a payoff"))?,
            };
            *weight += number.weight() - 1;
            limits::LIST_ITEMS.check(*weight / EXTRA_WEIGHT_PER_ITEM)?;
            if count < most {
                numbers.push(number);
            }
            count += 1;
            self.advance();
        }
        Ok(count)
    }

    /// Reads the body of the payoff form, in the file's order.
    fn payoffs(&mut self, shape: &Shape) -> Result<Vec<Number>, FileProblem> {
        let (wanted, mut numbers) = (shape.cells() * shape.players(), Vec::new());
        let found = self.numbers(NfgToken::End, wanted, &mut numbers, &mut 0)?;
        if found == wanted {
            Ok(numbers)
        } else {
            Err(FileProblem::WrongCount {
                noun: "payoff",
                wanted,
                found,
            })
        }
    }

    /// Reads the body of the outcome form, and returns the payoffs as the
    /// payoff form would list them.
    fn outcomes(&mut self, shape: &Shape) -> Result<Vec<Number>, FileProblem> {
        let players = shape.players();
        // Outcome 0 is Gambit's null outcome, which pays every player 0.
        let (mut outcomes, mut weight) = (vec![Number::ZERO; players], 0);
        while !self.skip(NfgToken::Close) {
            let start = self.start;
            self.expect(NfgToken::Open, "an outcome in braces, or `}`")?;
            self.text();
            let payoffs = self.numbers(NfgToken::Close, players, &mut outcomes, &mut weight)?;
            if payoffs != players {
                self.start = start;
                return Err(FileProblem::WrongOutcome {
                    line: self.line(),
                    payoffs,
                    players,
                });
            }
            limits::PAYOFFS.check(outcomes.len() - players)?;
        }
        let (mut listed, mut found) = (Vec::new(), 0);
        while self.token != NfgToken::End {
            let outcome = self.whole(
                outcomes.len() / players - 1,
                "the number of a listed outcome, or 0",
            )?;
            found += 1;
            if found <= shape.cells() {
                listed.extend_from_slice(&outcomes[outcome * players..][..players]);
            }
        }
        if found == shape.cells() {
            Ok(listed)
        } else {
            Err(FileProblem::WrongCount {
                noun: "outcome number",
                wanted: shape.cells(),
                found,
            })
        }
    }
}

/// Returns the offset of the quote that closes the one at the start of `rest`.
fn closing_quote(rest: &str) -> Option<usize> {
    let mut bytes = rest.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => return Some(at),
            _ => {}
        }
    }
    None
}
