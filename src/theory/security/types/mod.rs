//! One coverage against an attacker of unknown type.
//!
//! Once each type's target is fixed, the best coverage is a linear `program`.
//! Choosing the targets is NP-hard, so `search` branches on them. At each
//! `node` it narrows the coverage that is still possible, and then finds a
//! Lagrangian `bound`. Both steps work in floats that err outward (see
//! `lines`), so they prune exact searches too. Floats never decide a tie: every
//! plan comes from `lp::Solver`.
//!
//! In this folder `kind` is the index of a type, since `type` is a keyword.

mod bound;
mod game;
mod lines;
mod node;
mod objectives;
mod program;
mod search;
mod subproblem;
mod valued_plan;

pub use game::SecurityTypes;

use super::plan::{Attack, SecurityCommitment};
use crate::base::watch::Watch;
use crate::theory::commitment::WeightedLeader;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::lp::{Backend, LpError, PlayedCells, Precision, Solver};
use lines::Lines;
use objectives::SecurityObjectives;
use search::TargetSearch;
use valued_plan::ValuedPlan;

/// The LP solver proves a chance to a share of its own size. Above this chance,
/// that says too little about its complement, so the winning program is solved
/// again exactly.
const NEARLY_SURE: f64 = 0.8;

/// Finds the best coverage when every type breaks ties for the defender. The
/// search runs in floats, and again exactly if exact precision is asked for or
/// the floats may be too inaccurate.
pub fn solve(
    types: &SecurityTypes,
    precision: Precision,
    watch: &Watch,
) -> Result<SecurityCommitment, SolveError> {
    let weighted = WeightedLeader::of(types.outcomes(), watch)?;
    let (maximand, each) = (weighted.maximand(), types.outcomes().each());
    let objectives = SecurityObjectives {
        defender: maximand.objective,
        attackers: each
            .iter()
            .map(|kind| kind.game.objective(FOLLOWER))
            .collect(),
        resources: types.resources.min(types.targets().len()),
        likeliest: weighted.likeliest,
        are_opposed: each
            .iter()
            .map(|kind| is_constant_sum(&kind.game))
            .collect(),
    };
    let lines = Lines::new(&objectives);
    let [floats, exact] =
        [Backend::Dense, Backend::Exact].map(|backend| Solver::new(backend, watch));
    let mut found = TargetSearch::new(&objectives, &lines, &floats).run(None)?;

    // The accuracy is judged on one type's share of the stake.
    let played = objectives.played(&found.plan);
    let error_bound = floats.error_bound() * weighted.likeliest;
    let is_imprecise = |attack: &Attack| {
        let share = found.plan.coverage.shares[attack.target];
        share.covered > NEARLY_SURE && !share.is_sure() && found.plan.coverage.exact.is_none()
    };
    if precision == Precision::Exact || !maximand.tolerates(PlayedCells::of(&played), error_bound) {
        found = TargetSearch::new(&objectives, &lines, &exact).run(Some(found.targets()))?;
    } else if found.plan.attacks.iter().any(is_imprecise) {
        let again = ValuedPlan::best_for(&objectives, &found.targets(), None, &exact)?;
        found = again.ok_or(LpError::Inconsistent)?;
    }
    Ok(found.plan)
}

fn is_constant_sum(game: &Game) -> bool {
    let (defender, attacker) = (game.objective(LEADER), game.objective(FOLLOWER));
    let pair = crate::theory::game::ObjectivePair::new(&defender, &attacker);
    pair.constant_sum(0.0).is_some()
}
