//! The robust Stackelberg equilibrium (Gan, Han, Wu and Xu, 2023): the follower
//! may pick any action that is less than a margin short of its best, and picks
//! the worst of them for the leader.
//!
//! An action is *within reach* if the follower may pick it, and *out of reach*
//! if it is at least the margin behind. The search leaves every tie to
//! `lp::Solver`, and solves its winner again exactly.

mod margin;
mod region;
mod search;

pub use margin::Margin;

use super::best_response::{ResponseRegrets, choose};
use super::problem::CommitmentProblem;
use super::{Bimatrix, Commitment, Method, SolveOptions, Ties, maximin};
use crate::theory::error::SolveError;
use crate::theory::game::Objective;
use crate::theory::lp::{Backend, Mix};
use crate::theory::number::Rational;
use crate::theory::numeric::greatest;

/// Returns what the follower does about `strategy`. `margin` is in the
/// follower's own units.
pub(super) fn respond(matrices: Bimatrix, strategy: Mix, margin: &Rational) -> Commitment {
    let margin = Margin::new(margin, matrices.follower);
    let regrets = ResponseRegrets::new(matrices.follower, &strategy);
    let is_near = |&action: &usize| match regrets.behind[action] - margin.float {
        excess if excess.abs() > regrets.error => excess < 0.0,
        _ => {
            let behind = regrets.exactly_behind(action);
            margin.admits(&behind, &regrets.rounding_allowance(action, &behind))
        }
    };
    let near = (0..regrets.behind.len()).filter(is_near).collect();
    choose(matrices, strategy, near, Ties::Pessimistic)
}

/// Returns the leader's best single action, or the first of several that are
/// equally good. `margin` is in the follower's own units.
pub(super) fn best_pure(matrices: Bimatrix, margin: &Rational) -> Commitment {
    let leader = matrices.leader;
    let value = |found: &Commitment| {
        found
            .cells(leader.columns())
            .exact_expectation(|cell| leader.exact(cell))
    };
    let answer = |row| respond(matrices, Mix::pure(row), margin);
    let answers = (0..leader.rows()).rev().map(answer);
    answers.max_by_key(value).unwrap_or_else(|| answer(0))
}

/// Returns the leader's best mixed commitment. `margin` is in the follower's
/// own units.
pub(super) fn best_mixed(
    problem: &CommitmentProblem,
    margin: &Rational,
) -> Result<Commitment, SolveError> {
    if problem.method == Method::SingleLp {
        return Err(SolveError::SingleLpUndefined);
    }
    let matrices = problem.matrices;
    let scaled = Margin::new(margin, matrices.follower);
    if admits_everything(&scaled, matrices.follower) {
        let options = SolveOptions {
            backend: problem.backend,
            ..SolveOptions::default()
        };
        let mut found = maximin(problem.game, options, problem.watch)?;
        found.best_responses = (0..matrices.follower.columns()).collect();
        return Ok(found);
    }
    let pure = best_pure(matrices, margin);
    let cell = pure.cells(matrices.leader.columns()).weights[0].at;
    // The max-min program measures values from the least payoff, so a huge
    // penalty would blur them all in floats.
    let usual = match matrices.leader.is_well_scaled() {
        true => Backend::Dense,
        false => Backend::Exact,
    };
    problem.maximise(usual, |solver| {
        let lower_bound = solver.value_at(matrices.leader, cell);
        Ok(
            match search::improve(matrices, &scaled, lower_bound, solver)? {
                Some(strategy) => respond(matrices, strategy, margin),
                None => pure.clone(),
            },
        )
    })
}

/// Returns whether the margin is clearly wider than the range of every row, so
/// that the follower may pick any action whatever the strategy.
fn admits_everything(margin: &Margin, follower: &Objective) -> bool {
    let error = 4.0 * (follower.data_error() + f64::EPSILON * follower.size());
    (0..follower.rows())
        .map(|row| follower.row(row))
        .all(|row| {
            let best = greatest(row);
            row.iter().all(|value| best - value + error < margin.float)
        })
}
