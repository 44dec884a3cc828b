//! A follower who picks each action with a probability proportional to
//! exp(λ × its objective): the logit, or quantal, response.
//!
//! The leader's value (`value_function`) is then smooth, but has local maxima.
//! `ascent` climbs to one, and `search` proves that none is higher, by branch
//! and bound. Its cells (`cell`) are polytopes (`polytope`), on which
//! `envelope` and `global_bound` bound the value by planes. A plane is stored
//! as its *heights*: its value at each of the leader's pure strategies, or
//! *rows*.
//!
//! All bounds are worked out in floats that are rounded outward. The first
//! climbs nearly always find the optimum, so a wrong bound seldom shows in an
//! answer. Test any change with `GAMES=10000 cargo test logit::`.
//!
//! The search counts its work in place of time (`effort`). Changing what it
//! counts changes the answers of searches that stop short.
//!
//! In this folder `kind` is a type of follower, since `type` is a keyword.

mod ascent;
mod cell;
mod choice;
mod effort;
mod envelope;
mod global_bound;
mod incumbent;
mod narrowing;
mod polytope;
mod program;
mod ranges;
mod search;
mod state;
#[cfg(test)]
mod tests;
mod value_function;

pub use choice::{NEGLIGIBLE_LOG_WEIGHT_GAP, respond, scaled_rationality, softmax};

use super::problem::CommitmentProblem;
use super::{Bimatrix, Commit, Commitment, Gap};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, LEADER, Types};
use crate::theory::lp::Mix;
use crate::theory::number::Rational;
use value_function::ValueFunction;

pub(super) fn best_mixed(
    problem: &CommitmentProblem,
    rationality: f64,
) -> Result<Commitment, SolveError> {
    let value_function = ValueFunction::new(&[(problem.matrices, Rational::ONE)], rationality);
    let (strategy, gap) = search::search(&value_function, problem.watch)?;
    Ok(answer(problem.matrices, strategy, gap, rationality))
}

pub(super) fn best_pure(matrices: Bimatrix, rationality: f64) -> Commitment {
    let value_function = ValueFunction::new(&[(matrices, Rational::ONE)], rationality);
    answer(
        matrices,
        value_function.best_pure(),
        Gap::closed(0.0),
        rationality,
    )
}

/// Returns the best commitment against several types, once for each type, with
/// that type's response.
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
    let value_function = ValueFunction::new(&weighted, rationality);
    let (strategy, gap) = match commit {
        Commit::Pure => (value_function.best_pure(), Gap::closed(0.0)),
        Commit::Mixed => search::search(&value_function, watch)?,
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
