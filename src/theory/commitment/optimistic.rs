//! The strong Stackelberg equilibrium: the follower plays a best response, and
//! breaks ties for the leader.

use super::response_model::{Behaviour, CommitmentProblem, ResponseModel};
use super::{
    Bimatrix, Commitment, Method, Ties, best_response, constant_sum, multiple_lps, pure, single_lp,
};
use crate::theory::error::SolveError;
use crate::theory::lp::{Backend, Mix};

pub struct Optimistic;

impl ResponseModel for Optimistic {
    fn name(&self) -> &'static str {
        "optimistic ties"
    }

    fn respond(&self, matrices: Bimatrix, strategy: Mix) -> Commitment {
        best_response::respond(matrices, strategy, Ties::Optimistic)
    }

    fn best_mixed(&self, problem: &CommitmentProblem) -> Result<Commitment, SolveError> {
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

    fn best_pure(&self, matrices: Bimatrix) -> Commitment {
        pure::optimistic(matrices).commitment()
    }

    fn behaviour(&self) -> Option<Behaviour<'_>> {
        Some(Behaviour::BestResponse(Ties::Optimistic))
    }
}
