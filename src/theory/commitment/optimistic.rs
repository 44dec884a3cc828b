//! The strong Stackelberg equilibrium: the follower plays a best response, and
//! breaks ties for the leader.

use super::problem::CommitmentProblem;
use super::{Commitment, Method, Ties, constant_sum, multiple_lps, single_lp};
use crate::theory::error::SolveError;
use crate::theory::lp::Backend;

pub(super) fn best_mixed(problem: &CommitmentProblem) -> Result<Commitment, SolveError> {
    let matrices = problem.matrices;
    match problem.method {
        Method::Bounded => problem.maximise(Backend::Dense, |solver| {
            if constant_sum::may_help(matrices)
                && let Some(found) = constant_sum::solve(matrices, Ties::Optimistic, solver)?
            {
                return Ok(found);
            }
            Ok(multiple_lps::bounded(matrices, solver)?)
        }),
        Method::MultiLp => problem.maximise(Backend::Dense, |solver| {
            Ok(multiple_lps::exhaustive(matrices, solver)?)
        }),
        Method::SingleLp => problem.maximise(problem.proving_backend(), |solver| {
            single_lp::solve_one(problem.game, problem.backend, solver)
        }),
    }
}
