//! The strong Stackelberg equilibrium: the follower plays a best response, and breaks ties for the leader.

use super::response_model::{Problem, ResponseModel};
use super::{Bimatrix, Commitment, Method, Ties, best_response, multiple, pure, single};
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

    fn best_mixed(&self, problem: &Problem) -> Result<Commitment, SolveError> {
        let matrices = problem.matrices;
        match problem.method {
            Method::Bounded => {
                problem.maximise(Backend::Dense, |solver| Ok(multiple::bounded(matrices, solver)?))
            }
            Method::MultiLp => {
                problem.maximise(Backend::Dense, |solver| Ok(multiple::exhaustive(matrices, solver)?))
            }
            Method::SingleLp => {
                problem.maximise(Backend::GoodLp, |solver| single::solve_one(problem.game, solver))
            }
        }
    }

    fn best_pure(&self, matrices: Bimatrix) -> Commitment {
        pure::optimistic(matrices).commitment()
    }

    fn require_optimistic(&self) -> Result<(), SolveError> {
        Ok(())
    }
}
