//! Security games: a defender covers some targets, and an attacker picks one.
//!
//! The solvers here work on the compact form, whose size is the number of
//! targets, and give the value of the expanded game. [`solve`] finds the least
//! `level` to which the attacker can be held, and `optimistic` or `pessimistic`
//! makes a [`Plan`] of it. `logit` and `types` search further.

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
pub use game::{Column, Row, SecurityError, SecurityGame};
pub use plan::{Attack, Plan};
pub use rota::{Rota, deployments};
pub use types::SecurityTypes;

use crate::base::watch::Watch;
use crate::theory::commitment::{
    self, Commit, Commitment, Follower, Interval, Method, Options, Ties,
};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, Types};
use crate::theory::lp::{Backend, Precision};
use crate::theory::number::Rational;
use ball::Ball;
use expansion::Expansion;
use problem::SecurityProblem;
use scalar::ScalarContext;

/// The ordinary game in which the defender picks a set of targets.
pub fn expand(game: &SecurityGame) -> Result<Game, SolveError> {
    Ok(Expansion::of(game)?.game(game.outcomes(), game.targets()))
}

/// The same for every type.
pub fn expand_types(types: &SecurityTypes) -> Result<Types, SolveError> {
    Ok(types.expanded(&Expansion::of(&types.game(0))?)?)
}

/// Whether these options ask for a method or a backend that only the expanded
/// game's solvers have.
fn needs_expansion(options: Options) -> bool {
    options.method != Method::Bounded || options.backend == Some(Backend::GoodLp)
}

pub fn solve(game: &SecurityGame, options: Options, watch: &Watch) -> Result<Plan, SolveError> {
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
            Ok(Plan::new(coverage, attack))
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
    options: Options,
    watch: &Watch,
) -> Result<Plan, SolveError> {
    let expansion = Expansion::of(game)?;
    let expanded = expansion.game(game.outcomes(), game.targets());
    let found = commitment::solve(&expanded, options, watch)?;
    Ok(plan_of(&expansion, &[found], [&expanded]))
}

/// `answers` are each type's, in its own expanded game.
fn plan_of<'a>(
    expansion: &Expansion,
    answers: &[Commitment],
    games: impl IntoIterator<Item = &'a Game>,
) -> Plan {
    let attack = |(found, game): (&Commitment, &Game)| Attack {
        target: found.response,
        best: found.best_responses(game),
        probabilities: (found.mixed_response.as_ref())
            .map(|mix| mix.to_dense(game.actions(FOLLOWER).len())),
    };
    let attacks = answers.iter().zip(games).map(attack).collect();
    Plan {
        attained: answers[0].attained,
        gap: answers[0].gap,
        ..Plan::of_types(expansion.coverage(&answers[0].strategy), attacks)
    }
}

pub fn solve_types(
    types: &SecurityTypes,
    options: Options,
    watch: &Watch,
) -> Result<Plan, SolveError> {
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

/// What the attacker does about a given coverage.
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

/// Whatever the attacker's goal, the gains are over one who maximises.
pub fn threshold_curve(game: &SecurityGame, watch: &Watch) -> Result<Vec<Interval>, SolveError> {
    let game = game.clone().with_threshold(FOLLOWER, None);
    curve::threshold_curve(&game, &solve(&game, Options::default(), watch)?, watch)
}
