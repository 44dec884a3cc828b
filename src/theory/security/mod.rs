//! Security games: a defender covers some targets, and an attacker picks one.
//!
//! The solvers here work on the compact form, whose size is the number of
//! targets, and give the value of the *expanded* game, in which each set of
//! targets is an action. All the payoffs are a two-row [`Game`] (see `game`),
//! so goals and objectives need no second version for security games.
//!
//! Against an attacker who plays a best response, [`solve`] finds the least
//! `level` to which the attacker can be held, and `optimistic` or `pessimistic`
//! makes a [`SecurityCommitment`] of it. `pure` finds the best fixed set of
//! targets. `logit` handles an attacker who errs, and `types` one of unknown
//! type. Any other request is solved on the `expansion`.
//!
//! The solvers are written once, over `scalar::Scalar`. They run on floats with
//! error bounds, and again on rationals if a sign or the accuracy is in doubt.
//! For speed, `plain` is tried before both when ties are optimistic.
//!
//! These terms are used throughout the folder:
//!
//! - A target's *chance* is the probability that it is covered. Its *share* is
//!   that chance together with its complement.
//! - A target *offers* the attacker the expected objective of attacking it.
//! - The *level* is the greatest offer, and the *attack set* is the targets
//!   that offer it.
//! - The *floor* is the greatest offer of a fully covered target. No coverage
//!   takes the level lower.
//! - A target is *flat* for a player if covering it makes no difference to that
//!   player. Where no player is named, the attacker is meant.
//! - A *guard* is one of the defender's resources.

mod ball;
mod best_response;
mod coverage;
mod curve;
mod expansion;
mod game;
mod level;
mod logit;
mod optimistic;
mod pessimistic;
mod plain;
mod plan;
mod problem;
mod pure;
mod rota;
mod scalar;
#[cfg(test)]
mod tests;
mod types;

pub use coverage::Coverage;
pub use game::{PayoffColumn, SecurityError, SecurityGame, TargetRow};
pub use plan::{Attack, SecurityCommitment};
pub use rota::{Rota, deployments};
pub use types::SecurityTypes;

use crate::base::watch::Watch;
use crate::theory::commitment::{
    self, Commit, Commitment, Follower, Method, SolveOptions, ThresholdInterval, Ties,
};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, Types};
use crate::theory::lp::{Backend, Precision};
use crate::theory::number::Rational;
use ball::Ball;
use expansion::Expansion;
use problem::SecurityProblem;
use scalar::ScalarContext;

/// Returns the ordinary game in which the defender picks a set of targets.
pub fn expand(game: &SecurityGame) -> Result<Game, SolveError> {
    Ok(Expansion::of(game)?.game(game.outcomes(), game.targets()))
}

/// Returns the expanded game of every type, as [`expand`] does for one game.
pub fn expand_types(types: &SecurityTypes) -> Result<Types, SolveError> {
    Ok(types.expanded(&Expansion::of(&types.game(0))?)?)
}

/// Whether these options ask for a method or a backend that only the expanded
/// game's solvers have.
fn needs_expansion(options: SolveOptions) -> bool {
    options.method != Method::Bounded || options.backend == Some(Backend::GoodLp)
}

/// Finds the defender's best commitment against an attacker of known type.
pub fn solve(
    game: &SecurityGame,
    options: SolveOptions,
    watch: &Watch,
) -> Result<SecurityCommitment, SolveError> {
    let precision = options.precision();
    let problem = &SecurityProblem::new(game, ScalarContext { precision, watch });
    if needs_expansion(options) {
        return solve_expanded(game, options, watch);
    }
    let ties = match (options.follower, options.commit) {
        (Follower::BestResponse(ties), _) => *ties,
        (Follower::Logit { rationality }, Commit::Mixed) => {
            return logit::solve(problem, *rationality);
        }
        (Follower::Logit { .. }, Commit::Pure) | (Follower::Robust { .. }, _) => {
            return solve_expanded(game, options, watch);
        }
    };
    match ties {
        _ if options.commit == Commit::Pure || game.resources == 0 => {
            let coverage = Coverage::pure(game.targets().len(), pure::solve(problem, ties));
            let attack = best_response::attack(problem, &coverage, ties)?;
            Ok(SecurityCommitment::new(coverage, attack))
        }
        Ties::Optimistic => problem.settle(
            || plain::solve(problem).map_or_else(|| optimistic::solve::<Ball>(problem), Ok),
            || optimistic::solve::<Rational>(problem),
        ),
        Ties::Pessimistic => problem.settle(
            || pessimistic::solve::<Ball>(problem),
            || pessimistic::solve::<Rational>(problem),
        ),
    }
}

#[cold]
fn solve_expanded(
    game: &SecurityGame,
    options: SolveOptions,
    watch: &Watch,
) -> Result<SecurityCommitment, SolveError> {
    let expansion = Expansion::of(game)?;
    let expanded = expansion.game(game.outcomes(), game.targets());
    let found = commitment::solve(&expanded, options, watch)?;
    Ok(plan_of(&expansion, &[found], [&expanded]))
}

/// Turns a commitment in the expanded games into a plan. `answers` and `games`
/// each have one entry for every type, in the same order.
fn plan_of<'a>(
    expansion: &Expansion,
    answers: &[Commitment],
    games: impl IntoIterator<Item = &'a Game>,
) -> SecurityCommitment {
    let attack = |(found, game): (&Commitment, &Game)| Attack {
        target: found.response,
        best: found.best_responses(game),
        probabilities: (found.mixed_response.as_ref())
            .map(|mix| mix.to_dense(game.actions(FOLLOWER).len())),
    };
    let attacks = answers.iter().zip(games).map(attack).collect();
    SecurityCommitment {
        attained: answers[0].attained,
        gap: answers[0].gap,
        ..SecurityCommitment::of_types(expansion.coverage(&answers[0].strategy), attacks)
    }
}

/// Finds the defender's best commitment against an attacker of unknown type.
pub fn solve_types(
    types: &SecurityTypes,
    options: SolveOptions,
    watch: &Watch,
) -> Result<SecurityCommitment, SolveError> {
    let is_logit = match options.follower {
        Follower::BestResponse(Ties::Optimistic) => false,
        Follower::Logit { .. } if !needs_expansion(options) => true,
        Follower::BestResponse(Ties::Pessimistic)
        | Follower::Logit { .. }
        | Follower::Robust { .. } => {
            return Err(SolveError::NeedsKnownType(options.follower.name()));
        }
    };
    if !needs_expansion(options) && options.commit == Commit::Mixed {
        match types.only() {
            Some(game) => return solve(&game, options, watch),
            None if is_logit => {}
            None => return types::solve(types, options.precision(), watch),
        }
    }
    let expansion = Expansion::of(&types.game(0))?;
    let expanded = types.expanded(&expansion)?;
    let answers = commitment::solve_types(&expanded, options, watch)?.0;
    let games = expanded.each().iter().map(|kind| &kind.game);
    Ok(plan_of(&expansion, &answers, games))
}

/// Returns what the attacker does about a given coverage.
pub fn respond(
    game: &SecurityGame,
    coverage: &Coverage,
    attacker: &Follower,
    precision: Precision,
    watch: &Watch,
) -> Result<Attack, SolveError> {
    let problem = &SecurityProblem::new(game, ScalarContext { precision, watch });
    match attacker {
        Follower::BestResponse(ties) => best_response::attack(problem, coverage, *ties),
        Follower::Logit { rationality } => logit::attack(problem, coverage, *rationality),
        Follower::Robust { margin } => best_response::robust_attack(problem, coverage, margin),
    }
}

/// Returns the defender's value at every threshold that a satisficing attacker
/// could have. The gains are measured against an attacker who maximises,
/// whatever goal the attacker has in `game`.
pub fn threshold_curve(
    game: &SecurityGame,
    watch: &Watch,
) -> Result<Vec<ThresholdInterval>, SolveError> {
    let game = game.clone().with_threshold(FOLLOWER, None);
    curve::threshold_curve(&game, &solve(&game, SolveOptions::default(), watch)?, watch)
}
