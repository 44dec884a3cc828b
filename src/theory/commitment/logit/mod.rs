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

pub use choice::{NEGLIGIBLE, respond, scaled_rationality, softmax};

use super::problem::CommitmentProblem;
use super::{Bimatrix, Commit, Commitment, Gap};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, LEADER, Types};
use crate::theory::lp::Mix;
use crate::theory::number::Rational;
use landscape::Landscape;

pub(super) fn best_mixed(
    problem: &CommitmentProblem,
    rationality: f64,
) -> Result<Commitment, SolveError> {
    let landscape = Landscape::new(&[(problem.matrices, Rational::ONE)], rationality);
    let (strategy, gap) = search::search(&landscape, problem.watch)?;
    Ok(answer(problem.matrices, strategy, gap, rationality))
}

pub(super) fn best_pure(matrices: Bimatrix, rationality: f64) -> Commitment {
    let landscape = Landscape::new(&[(matrices, Rational::ONE)], rationality);
    answer(
        matrices,
        landscape.best_pure(),
        Gap::closed(0.0),
        rationality,
    )
}

/// The best commitment, with each type's answer to it.
pub(super) fn best_for_types(
    types: &Types,
    commit: Commit,
    rationality: f64,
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
    let landscape = Landscape::new(&weighted, rationality);
    let (strategy, gap) = match commit {
        Commit::Pure => (landscape.best_pure(), Gap::closed(0.0)),
        Commit::Mixed => search::search(&landscape, watch)?,
    };
    let answer_of = |(matrices, _)| answer(matrices, strategy.clone(), gap, rationality);
    Ok(weighted.into_iter().map(answer_of).collect())
}

fn answer(matrices: Bimatrix, strategy: Mix, gap: Gap, rationality: f64) -> Commitment {
    Commitment {
        gap: Some(gap),
        ..respond(matrices.follower, strategy, rationality)
    }
}
