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
use crate::theory::commitment::{self, Commit, Commitment, Interval, Method, Options, Ties};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, Types};
use crate::theory::lp::{Backend, Precision};
use crate::theory::number::Rational;
use ball::Ball;
use expansion::Expansion;
use problem::Problem;
use scalar::Effort;

/// How the attacker picks a target.
#[derive(Debug, Clone, Copy)]
pub enum Attacker {
    BestResponse(Ties),
    Logit { rationality: f64 },
}

/// The ordinary game in which the defender picks a set of targets.
pub fn expand(game: &SecurityGame) -> Result<Game, SolveError> {
    Ok(Expansion::of(game)?.game(game.outcomes(), game.targets()))
}

/// The same for every type.
pub fn expand_types(types: &SecurityTypes) -> Result<Types, SolveError> {
    Ok(types.expanded(&Expansion::of(&types.game(0))?)?)
}

/// The tie rule, if these options ask for nothing that only the expanded game's
/// solvers have.
fn compact_ties(options: Options) -> Option<Ties> {
    let is_plain = options.method == Method::Bounded && options.backend != Some(Backend::GoodLp);
    options.response_model.ties().filter(|_| is_plain)
}

pub fn solve(game: &SecurityGame, options: Options, watch: &Watch) -> Result<Plan, SolveError> {
    let Some(ties) = compact_ties(options) else {
        let expansion = Expansion::of(game)?;
        let expanded = expansion.game(game.outcomes(), game.targets());
        let found = commitment::solve(&expanded, options, watch)?;
        return Ok(Plan {
            attained: found.attained,
            ..Plan::new(
                expansion.coverage(&found.strategy),
                attack_of(&found, &expanded),
            )
        });
    };
    let precision = options.precision();
    let problem = &Problem::new(game, Effort { precision, watch });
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

fn attack_of(found: &Commitment, expanded: &Game) -> Attack {
    Attack::on(found.response, found.best_responses(expanded))
}

pub fn solve_types(
    types: &SecurityTypes,
    options: Options,
    watch: &Watch,
) -> Result<Plan, SolveError> {
    options.response_model.require_optimistic()?;
    if compact_ties(options).is_some() && options.commit == Commit::Mixed {
        return match types.only() {
            Some(game) => solve(&game, options, watch),
            None => types::solve(types, options.precision(), watch),
        };
    }
    let expansion = Expansion::of(&types.game(0))?;
    let expanded = types.expanded(&expansion)?;
    let answers = commitment::solve_types(&expanded, options, watch)?.0;
    let pairs = answers.iter().zip(expanded.each());
    let attacks = pairs.map(|(found, kind)| attack_of(found, &kind.game));
    Ok(Plan::of_types(
        expansion.coverage(&answers[0].strategy),
        attacks.collect(),
    ))
}

pub fn solve_logit(
    game: &SecurityGame,
    rationality: f64,
    watch: &Watch,
) -> Result<Plan, SolveError> {
    let precision = Precision::Float;
    logit::solve(
        &Problem::new(game, Effort { precision, watch }),
        rationality,
    )
}

/// What the attacker does about a given coverage.
pub fn respond(
    game: &SecurityGame,
    coverage: &Coverage,
    attacker: Attacker,
    precision: Precision,
    watch: &Watch,
) -> Result<Attack, SolveError> {
    let problem = &Problem::new(game, Effort { precision, watch });
    match attacker {
        Attacker::BestResponse(ties) => best_response::attack(problem, coverage, ties),
        Attacker::Logit { rationality } => logit::attack(problem, coverage, rationality),
    }
}

/// Whatever the attacker's goal, the gains are over one who maximises.
pub fn threshold_curve(game: &SecurityGame, watch: &Watch) -> Result<Vec<Interval>, SolveError> {
    let game = game.clone().with_threshold(FOLLOWER, None);
    curve::threshold_curve(&game, &solve(&game, Options::default(), watch)?, watch)
}
