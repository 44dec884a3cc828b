//! The single linear program over joint distributions, in which no follower has
//! conditional regret.

use super::{Commit, Commitment, Method, Options, leaders_maximand};
use crate::base::watch::Watch;
use crate::theory::equilibrium::{Concept, Joint, Obedience};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::lp::{Backend, LpError, Optimum, PlayedCells, Solver};

fn optimum(
    game: &Game,
    commit: Commit,
    asked: Option<Backend>,
    solver: &Solver,
) -> Result<Optimum, SolveError> {
    let leader = game.objective(LEADER);
    let followers = FOLLOWER..game.players().len();
    let program = Obedience::new(game, &leader, Concept::Correlated, followers)?;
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

/// An optimum may spread over several responses. Each is then optimal, and the
/// heaviest is reported.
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
    // The whole shortfall may lie in that response's share.
    solver.allow_for(solver.error_bound() / heaviest.amount);
    let ties = tight
        .iter()
        .filter(|&&constraint| constraint / columns == response)
        .map(|k| k % columns)
        .collect();
    let strategy = mix.conditioned(|cell| (cell % columns == response).then_some(cell / columns));
    Ok(Commitment::new(strategy, response, ties))
}

pub fn solve_several(game: &Game, options: Options, watch: &Watch) -> Result<Joint, SolveError> {
    options
        .response_model
        .require_optimistic(SolveError::NeedsSingleFollower)?;
    if options.method == Method::MultiLp {
        return Err(SolveError::MultiLpUndefined);
    }
    let leader = game.objective(LEADER);
    let maximand = leaders_maximand(game, &leader);
    let backend = (options.backend).unwrap_or_else(|| maximand.proving_backend());
    let search = |solver: &Solver| Ok(optimum(game, options.commit, options.backend, solver)?.mix);
    maximand
        .maximise(backend, watch, search, |mix| Some(PlayedCells::of(mix)))
        .map(Joint)
}
