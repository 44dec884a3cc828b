//! Reads GAMUT's default output, which has a line such as
//! `[2  1] : [ 4.5 -1.0 ]` for each profile of actions.

use super::FileProblem;
use crate::theory::game::{Actions, Game, Payoffs, Player, Shape};
use crate::theory::number::Number;

/// One line of the file: every player's action, and every player's payoff.
struct Profile {
    line: usize,
    /// Each player's action, counted from 1.
    actions: Vec<usize>,
    payoffs: Vec<Number>,
}

/// Parses the line with this number, or returns `None` if it is malformed.
fn profile(number: usize, line: &str) -> Option<Profile> {
    fn words(part: &str) -> Option<std::str::SplitWhitespace<'_>> {
        Some(
            part.trim()
                .strip_prefix('[')?
                .strip_suffix(']')?
                .split_whitespace(),
        )
    }
    let (actions, payoffs) = line.split_once(':')?;
    Some(Profile {
        line: number,
        actions: words(actions)?
            .map(|action| action.parse().ok().filter(|&action| action > 0))
            .collect::<Option<_>>()?,
        payoffs: words(payoffs)?
            .map(|payoff| Number::parse(payoff).ok())
            .collect::<Option<_>>()?,
    })
}

/// Reads a game. It returns `None` if the first line that is neither blank nor
/// a comment does not look like GAMUT's.
pub fn read(text: &str) -> Result<Option<Game>, FileProblem> {
    let lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'));
    let is_profile = |(_, line): &(usize, &str)| {
        line.trim_start().starts_with('[') && line.replace([' ', '\t'], "").contains("]:[")
    };
    if lines.clone().next().filter(is_profile).is_none() {
        return Ok(None);
    }
    let read = |(number, line)| {
        profile(number, line).ok_or_else(|| {
            FileProblem::unexpected(number, "a line such as `[2 1] : [ 3.5 -1 ]`", line)
        })
    };
    let profiles: Vec<Profile> = lines.map(read).collect::<Result<_, _>>()?;
    let players = profiles.first().map_or(0, |first| first.actions.len());
    for Profile {
        line,
        actions,
        payoffs,
    } in &profiles
    {
        if let Some(found) = [payoffs.len(), actions.len()]
            .into_iter()
            .find(|&found| found != players)
        {
            return Err(FileProblem::WrongOutcome {
                line: *line,
                payoffs: found,
                players,
            });
        }
    }
    let shape = Shape::new((0..players).map(|player| {
        profiles
            .iter()
            .map(|profile| profile.actions[player])
            .max()
            .unwrap_or(0)
    }))?;
    let mut cells: Vec<Option<&Profile>> = vec![None; shape.cells()];
    for profile in &profiles {
        let cell: usize = profile
            .actions
            .iter()
            .enumerate()
            .map(|(player, action)| (action - 1) * shape.stride(player))
            .sum();
        if let Some(earlier) = cells[cell].replace(profile) {
            return Err(FileProblem::RepeatedProfile {
                line: profile.line,
                earlier: earlier.line,
            });
        }
    }
    if profiles.len() != shape.cells() {
        return Err(FileProblem::WrongCount {
            noun: "profile",
            wanted: shape.cells(),
            found: profiles.len(),
        });
    }
    let build_player = |(player, &size): (usize, &usize)| {
        let payoffs = Payoffs::new(
            cells
                .iter()
                .flatten()
                .map(|profile| profile.payoffs[player].clone())
                .collect(),
        )?;
        Ok(Player {
            name: None,
            actions: Actions::Numbered(size),
            payoffs,
        })
    };
    Ok(Some(Game::new(
        shape
            .sizes()
            .iter()
            .enumerate()
            .map(build_player)
            .collect::<Result<_, FileProblem>>()?,
    )?))
}
