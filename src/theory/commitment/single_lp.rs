//! The single linear program over joint distributions, in which no follower has
//! conditional regret.

use super::{Commit, Commitment};
use crate::theory::equilibrium::{Concept, Obedience};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::lp::{Backend, LpError, Optimum, Solver};

/// Returns the leader's best distribution over cells among those that the
/// followers obey. For a pure commitment, each of the leader's actions has a
/// program of its own. `asked` is the backend that the user asked for.
pub(super) fn optimum(
    game: &Game,
    commit: Commit,
    asked: Option<Backend>,
    solver: &Solver,
) -> Result<Optimum, SolveError> {
    let leader = game.objective(LEADER);
    let followers = FOLLOWER..game.players().len();
    let program = Obedience::new(game, &leader, Concept::Correlated, followers);
    program.require_room_for(game.shape().cells())?;
    let cells = program.cells(solver.watch)?;
    if commit == Commit::Mixed {
        return Ok(program.maximise(&cells, asked, solver)?);
    }
    let mut best: Option<Optimum> = None;
    for row in cells.chunk_by(|a, b| a / leader.columns() == b / leader.columns()) {
        let found = program.maximise(row, asked, solver)?;
        if best
            .as_ref()
            .is_none_or(|best| found.value.exceeds(&best.value))
        {
            best = Some(found);
        }
    }
    Ok(best.ok_or(LpError::Inconsistent)?)
}

/// Finds the best commitment against a single follower. The optimum may spread
/// over several responses. Each is then optimal, and the likeliest is reported.
pub(super) fn solve_one(
    game: &Game,
    asked: Option<Backend>,
    solver: &Solver,
) -> Result<Commitment, SolveError> {
    let Optimum { mix, tight, .. } = optimum(game, Commit::Mixed, asked, solver)?;
    let columns = game.actions(FOLLOWER).len();
    let heaviest = mix
        .weights
        .iter()
        .max_by(|a, b| a.amount.total_cmp(&b.amount))
        .ok_or(LpError::Inconsistent)?;
    let response = heaviest.at % columns;
    // The program's whole error may lie in this response's share, which is
    // scaled up to a probability of one.
    solver.allow_for(solver.error_bound() / heaviest.amount);
    let ties = tight
        .iter()
        .filter(|&&constraint| constraint / columns == response)
        .map(|k| k % columns)
        .collect();
    let strategy = mix.conditioned(|cell| (cell % columns == response).then_some(cell / columns));
    Ok(Commitment::new(strategy, response, ties))
}
