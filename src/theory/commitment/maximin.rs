//! The commitment that guarantees the leader most.
//!
//! That is its best commitment against a follower who wants only to hurt it. So
//! the solvers are handed the opposed game, which is constant-sum, and their
//! answer is read in the real one.

use super::{Commitment, SolveOptions, TypedCommitment, solve, solve_types};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{Game, Types};

/// Returns the commitment that guarantees the leader most. With several
/// followers, the response is a profile of their actions.
pub fn maximin(
    game: &Game,
    options: SolveOptions,
    watch: &Watch,
) -> Result<Commitment, SolveError> {
    let opposed = game.opposed()?;
    let mut found = solve(&opposed, options, watch)?;
    list_worst_responses(&mut found, &opposed);
    Ok(found)
}

/// Returns the commitment that guarantees the leader most on average over the
/// follower's types.
pub fn maximin_types(
    types: &Types,
    options: SolveOptions,
    watch: &Watch,
) -> Result<TypedCommitment, SolveError> {
    let opposed = types.map(Game::opposed)?;
    let mut found = solve_types(&opposed, options, watch)?;
    for (answer, kind) in found.0.iter_mut().zip(opposed.each()) {
        list_worst_responses(answer, &kind.game);
    }
    Ok(found)
}

/// Lists the best responses in the opposed game, which are the worst responses
/// for the leader. If they were left unlisted, they would later be looked up in
/// the real game.
fn list_worst_responses(found: &mut Commitment, opposed: &Game) {
    found.best_responses = found.best_responses(opposed).into();
}
