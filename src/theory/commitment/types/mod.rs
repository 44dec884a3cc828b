//! Commitment against a follower of unknown type: a Bayesian Stackelberg game.
//!
//! An *assignment* holds one type to one response. Once every type has one, the
//! best strategy is a linear program, so the searches look for the best
//! assignments. That problem is NP-hard, and no one search suits every shape of
//! it:
//!
//! - `constant_sum` solves one linear program, if every type is constant-sum.
//! - `plain` is a branch and bound with no preparation. It is tried for a while,
//!   since with few types it finishes before the other searches are ready.
//! - `by_halving` suits many types and few leader's actions.
//! - `by_type`, bounded by Lagrangian `majorants`, takes the rest.
//!
//! The last two prune by certified float bounds, in exact solves too, and hand
//! only their winners to `lp::Solver`.

mod by_halving;
mod by_type;
mod cell;
mod constant_sum;
mod incumbent;
mod majorants;
mod node;
mod plain;
mod solution;
mod stack;
#[cfg(test)]
mod tests;
mod weighted;

use super::{Commit, Follower, Method, SolveOptions, Ties, logit};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Types};
use crate::theory::lp::{Backend, LpError, PlayedCells, Solver};
use cell::SimplexCell;
use incumbent::TypesIncumbent;
use majorants::Majorants;
use plain::PlainSearchEnd;
pub use solution::TypedCommitment;
use stack::{Assignment, StackedTypes};
pub use weighted::WeightedLeader;

/// The programs that the plain search may solve before the others take over. Do
/// not lower this number: scripts rely on the plain search's choice among equal
/// optima.
const PLAIN_PROGRAMS: usize = 3000;

/// Returns the leader's best commitment, with each type's response to it.
pub fn solve_types(
    types: &Types,
    options: SolveOptions,
    watch: &Watch,
) -> Result<TypedCommitment, SolveError> {
    match options.follower {
        Follower::BestResponse(Ties::Optimistic) => {
            solve_by(types, options, watch, |incumbent, solver| {
                search(incumbent, options.method, solver)
            })
        }
        Follower::Logit { rationality } => {
            logit::best_for_types(types, options.commit, *rationality, watch).map(TypedCommitment)
        }
        Follower::BestResponse(Ties::Pessimistic) | Follower::Robust { .. } => {
            Err(SolveError::NeedsKnownType(options.follower.name()))
        }
    }
}

/// Stacks the types and runs `search` on them, again exactly if floats were too
/// coarse. `search` must leave the incumbent optimal.
fn solve_by(
    types: &Types,
    options: SolveOptions,
    watch: &Watch,
    search: impl for<'a> Fn(&mut TypesIncumbent<'a>, &Solver<'a>) -> Result<(), LpError>,
) -> Result<TypedCommitment, SolveError> {
    if options.method == Method::SingleLp {
        return Err(SolveError::SingleLpUndefined);
    }
    let weighted = WeightedLeader::of(types, watch)?;
    let followers: Vec<_> = types
        .each()
        .iter()
        .map(|kind| kind.game.objective(FOLLOWER))
        .collect();
    let first_columns = followers
        .iter()
        .scan(0, |next, b| {
            Some(std::mem::replace(next, *next + b.columns()))
        })
        .collect();
    let stack = StackedTypes {
        leader: weighted.maximand().objective,
        followers,
        first_columns,
        likeliest: weighted.likeliest,
    };
    if options.commit == Commit::Pure {
        return Ok(stack.best_pure());
    }
    let (maximand, backend) = (
        weighted.maximand(),
        options.backend.unwrap_or(Backend::Dense),
    );
    let search = |solver: &Solver| {
        let inner = Solver::new(solver.backend, watch);
        let mut incumbent = TypesIncumbent::new(&stack, &inner);
        search(&mut incumbent, &inner)?;
        let answers = incumbent.finish(&inner)?;
        // The accuracy is judged on one type's share of the stake.
        solver.allow_for(inner.error_bound() * stack.likeliest);
        Ok::<_, LpError>((stack.joint(&answers), answers))
    };
    Ok(maximand
        .maximise(backend, watch, search, |(joint, _)| {
            Some(PlayedCells::of(joint))
        })?
        .1)
}

/// Makes the incumbent optimal, by whichever searches suit the problem.
fn search<'a>(
    incumbent: &mut TypesIncumbent<'a>,
    method: Method,
    solver: &Solver<'a>,
) -> Result<(), LpError> {
    let is_auto = method == Method::Bounded;
    if is_auto && constant_sum::search(incumbent, solver)? {
        return Ok(());
    }
    let most_programs = match is_auto && incumbent.stack.has_float_bounds() {
        true => PLAIN_PROGRAMS,
        false => usize::MAX,
    };
    match plain::search(incumbent, most_programs, solver)? {
        PlainSearchEnd::Finished => Ok(()),
        PlainSearchEnd::OutOfPrograms(inducible) => search_at_length(&inducible, incumbent),
    }
}

/// Finishes a problem that the plain search gave up on. `inducible` lists, for
/// each type, the responses that some strategy induces.
fn search_at_length(
    inducible: &[Vec<Assignment>],
    incumbent: &mut TypesIncumbent,
) -> Result<(), LpError> {
    // The plain search may have found nothing yet.
    let pure = incumbent.stack.best_pure().0.into_iter().enumerate();
    incumbent.offer(&Vec::from_iter(pure.map(|(follower, answer)| Assignment {
        follower,
        response: answer.response,
    })))?;
    let cell = SimplexCell::whole(incumbent.stack, inducible);
    if by_halving::suits(&cell) {
        by_halving::search(cell, incumbent)
    } else {
        let majorants = Majorants::lagrangian(&cell, incumbent)?;
        by_type::search_in_parts(&cell, majorants, incumbent)
    }
}
