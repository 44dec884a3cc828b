//! A follower who picks each action with a probability proportional to
//! exp(λ × its objective): the logit, or quantal, response.
//!
//! The leader's value is then smooth, but has false peaks. `ascent` climbs to a
//! peak, and `search` proves that none is higher, by branch and bound. Its
//! cells (`cell`) are polytopes (`polytope`), on which `envelope` and `ceiling`
//! bound the value by planes.

mod ascent;
mod ceiling;
mod cell;
mod choice;
mod effort;
mod envelope;
mod incumbent;
mod landscape;
mod narrowing;
mod polytope;
mod program;
mod ranges;
mod search;
#[cfg(test)]
mod tests;
mod workshop;

pub use choice::{NEGLIGIBLE, scaled_rationality, softmax};

use super::response_model::{Behaviour, CommitmentProblem, ResponseModel};
use super::{Bimatrix, Commit, Commitment, Gap};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, LEADER, Types};
use crate::theory::lp::Mix;
use crate::theory::number::Rational;
use landscape::Landscape;

pub struct Logit {
    /// λ, from 0 up, in the follower's own units.
    pub rationality: f64,
}

impl ResponseModel for Logit {
    fn name(&self) -> &'static str {
        "logit responses"
    }

    fn respond(&self, matrices: Bimatrix, strategy: Mix) -> Commitment {
        choice::respond(matrices.follower, strategy, self.rationality)
    }

    fn best_mixed(&self, problem: &CommitmentProblem) -> Result<Commitment, SolveError> {
        let landscape = Landscape::new(&[(problem.matrices, Rational::ONE)], self.rationality);
        let (strategy, gap) = search::search(&landscape, problem.watch)?;
        Ok(self.answer(problem.matrices, strategy, gap))
    }

    fn best_pure(&self, matrices: Bimatrix) -> Commitment {
        let landscape = Landscape::new(&[(matrices, Rational::ONE)], self.rationality);
        self.answer(matrices, landscape.best_pure(), Gap::closed(0.0))
    }

    fn behaviour(&self) -> Option<Behaviour<'_>> {
        Some(Behaviour::Logit {
            rationality: self.rationality,
        })
    }
}

impl Logit {
    /// The best commitment, with each type's answer to it.
    pub(super) fn best_for_types(
        &self,
        types: &Types,
        commit: Commit,
        watch: &Watch,
    ) -> Result<Vec<Commitment>, SolveError> {
        let objectives: Vec<_> = (types.each().iter())
            .map(|kind| [LEADER, FOLLOWER].map(|player| kind.game.objective(player)))
            .collect();
        let weighted: Vec<_> = (objectives.iter().zip(types.each()))
            .map(|([leader, follower], kind)| {
                (
                    Bimatrix { leader, follower },
                    kind.probability.to_rational(),
                )
            })
            .collect();
        let landscape = Landscape::new(&weighted, self.rationality);
        let (strategy, gap) = match commit {
            Commit::Pure => (landscape.best_pure(), Gap::closed(0.0)),
            Commit::Mixed => search::search(&landscape, watch)?,
        };
        let answer = |(matrices, _)| self.answer(matrices, strategy.clone(), gap);
        Ok(weighted.into_iter().map(answer).collect())
    }

    fn answer(&self, matrices: Bimatrix, strategy: Mix, gap: Gap) -> Commitment {
        Commitment {
            gap: Some(gap),
            ..self.respond(matrices, strategy)
        }
    }
}
