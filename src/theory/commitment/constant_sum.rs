//! Commitment in a constant-sum game, by one linear program.
//!
//! The leader gains only what the follower loses. So it holds the follower to
//! the least that it can, and every best response to that is worth the same.

use super::multiple_lps::column_maximum;
use super::{Bimatrix, Commitment, Ties, pure};
use crate::theory::game::{ObjectivePair, Opposition};
use crate::theory::lp::{Guarantee, LpError, Maximin, MaximinSide, Solver};

/// A game with fewer cells than this is as quickly solved a response at a time.
/// Do not lower this size: scripts rely on the plain method's choice among
/// equal optima in smaller games.
const FEWEST_CELLS: usize = 256;

/// Returns whether the game is large enough for [`solve`] to be worth trying.
#[inline]
pub(super) fn may_help(matrices: Bimatrix) -> bool {
    matrices.leader.values().len() >= FEWEST_CELLS
}

/// Returns the best commitment, or `None` if the game is not constant-sum.
pub(super) fn solve(
    matrices: Bimatrix,
    ties: Ties,
    solver: &Solver,
) -> Result<Option<Commitment>, LpError> {
    let Bimatrix { leader, follower } = matrices;
    let (objectives, slack) = (ObjectivePair::new(leader, follower), solver.slack(leader));
    let Some(Opposition { rate, width, .. }) = objectives.constant_sum(slack) else {
        return Ok(None);
    };
    let Guarantee {
        strategy,
        replies,
        value,
        error,
        ..
    } = Maximin::new(follower, MaximinSide::RowsMinimise).solve(solver.backend, solver.watch)?;
    solver.allow_for(width + rate * error);

    // Of equally good answers, take the one that the other methods meet first.
    let start = pure::optimistic(matrices);
    let conceded = solver.value_at(follower, start.row * follower.columns() + start.column);
    let is_pure = match solver.is_exact() {
        true => !conceded.exceeds(&value),
        false => conceded.float <= value.float + error,
    };
    if is_pure && ties == Ties::Optimistic {
        solver.allow_for(width + 2.0 * rate * error);
        return Ok(Some(start.commitment()));
    }
    let most = |&response: &usize| column_maximum(leader, response, solver);
    let response = (replies.iter().rev()).max_by(|a, b| most(a).compare(&most(b)));
    let response = *response.ok_or(LpError::Inconsistent)?;
    // With rounded payoffs, the best responses are not quite worth the same.
    let played = strategy
        .weights
        .iter()
        .flat_map(|weight| (replies.iter()).map(move |reply| weight.at * leader.columns() + reply));
    let attained =
        ties == Ties::Optimistic || replies.len() == 1 || objectives.are_collinear(played);
    Ok(Some(Commitment {
        attained,
        ..Commitment::new(strategy, response, replies.into())
    }))
}
