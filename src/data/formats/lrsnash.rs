//! Reads lrsnash's input: a line `m n`, then the two players' m × n matrices,
//! and perhaps a remark.

use super::{Ambiguity, FileProblem};
use crate::theory::game::{Actions, Game, Payoffs, Player, Shape};
use crate::theory::number::Number;

/// Reads a game, or returns `None` if the text is not laid out as lrsnash's
/// input is.
pub fn read(text: &str, ambiguities: &mut Vec<Ambiguity>) -> Result<Option<Game>, FileProblem> {
    let mut lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty() && !line.starts_with(['#', '%']));
    let Some((first, sizes)) = lines.next() else {
        return Ok(None);
    };
    let sizes: Option<Vec<usize>> = sizes
        .split_whitespace()
        .map(|size| size.parse().ok().filter(|&size| size > 0))
        .collect();
    let Some(&[rows, columns]) = sizes.as_deref() else {
        return Ok(None);
    };
    let words = || {
        lines
            .clone()
            .flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word)))
    };
    let (wanted, found) = (
        rows.saturating_mul(columns).saturating_mul(2),
        words().count(),
    );
    // Lines of two numbers each could also be a sheet with one column of payoff
    // pairs, unless a blank line sets the first line apart.
    let could_be_pairs = lines
        .clone()
        .all(|(_, line)| line.split_whitespace().count() == 2)
        && lines
            .clone()
            .next()
            .is_none_or(|(second, _)| second == first + 1);
    if words()
        .next()
        .is_none_or(|(_, word)| Number::parse(word).is_err())
        || could_be_pairs && found != wanted
    {
        return Ok(None);
    }
    let number = |(line, word)| {
        Number::parse(word).map_err(|_| FileProblem::unexpected(line, "a payoff", word))
    };
    let mut leader: Vec<Number> = words()
        .take(2 * Shape::new([rows, columns])?.cells())
        .map(number)
        .collect::<Result<_, _>>()?;
    // Whatever follows the payoffs must be a remark. It may start with a number
    // only if it has a line of its own, with a word on that line.
    let mut rest = words().skip(wanted - 1);
    let has_remark = rest
        .next()
        .zip(rest.next())
        .is_some_and(|((last, _), (line, word))| {
            let is_word = |word| Number::parse(word).is_err();
            is_word(word) || line > last && rest.any(|(other, word)| other == line && is_word(word))
        });
    if found != wanted && !has_remark {
        return Err(FileProblem::WrongCount {
            noun: "payoff",
            wanted,
            found,
        });
    }
    if could_be_pairs
        && lines
            .last()
            .is_some_and(|(last, _)| last == first + wanted / 2)
    {
        ambiguities.push(Ambiguity::LrsnashOrPairs);
    }
    let follower = leader.split_off(wanted / 2);
    let player = |actions, numbers| {
        Ok::<_, FileProblem>(Player {
            name: None,
            actions: Actions::Numbered(actions),
            payoffs: Payoffs::new(numbers)?,
        })
    };
    Ok(Some(Game::new(vec![
        player(rows, leader)?,
        player(columns, follower)?,
    ])?))
}
