//! The single linear program over joint distributions, in which no follower has
//! conditional regret.

use super::{Commit, Commitment, Method, Options, leaders_maximand};
use crate::base::watch::Watch;
use crate::theory::equilibrium::{Concept, Joint, Obedience};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::lp::{
    Backend, LpError, ObjectiveValue, Optimum, PlayedCells, Restricted, Solver,
};

fn optimum(game: &Game, commit: Commit, solver: &Solver) -> Result<Optimum, SolveError> {
    let leader = game.objective(LEADER);
    let program = Obedience::new(
        game,
        &leader,
        Concept::Correlated,
        FOLLOWER..game.players().len(),
    )?;
    if commit == Commit::Mixed {
        return Ok(solver.maximise_feasible(&program)?);
    }
    let mut best: Option<Optimum> = None;
    for action in 0..leader.rows() {
        let kept: Vec<usize> = game.shape().cells_with(LEADER, action).collect();
        let mut found = solver.maximise_feasible(&Restricted {
            whole: &program,
            kept: &kept,
        })?;
        if found.value.exceeds(
            best.as_ref()
                .map_or(&ObjectiveValue::NEG_INFINITY, |best| &best.value),
        ) {
            found
                .mix
                .weights
                .iter_mut()
                .for_each(|weight| weight.at = kept[weight.at]);
            best = Some(found);
        }
    }
    Ok(best.ok_or(LpError::Inconsistent)?)
}

/// An optimum may spread over several responses. Each is then optimal, and the
/// heaviest is reported.
pub(super) fn solve_one(game: &Game, solver: &Solver) -> Result<Commitment, SolveError> {
    let Optimum { mix, tight, .. } = optimum(game, Commit::Mixed, solver)?;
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
    options.response_model.require_optimistic()?;
    if options.method == Method::MultiLp {
        return Err(SolveError::MultiLpUndefined);
    }
    let (leader, backend) = (
        game.objective(LEADER),
        options.backend.unwrap_or(Backend::GoodLp),
    );
    let search = |solver: &Solver| Ok(optimum(game, options.commit, solver)?.mix);
    leaders_maximand(game, &leader)
        .maximise(backend, watch, search, |mix| Some(PlayedCells::of(mix)))
        .map(Joint)
}
