//! What a best-responding attacker does about a given coverage.

use super::ball::Ball;
use super::coverage::{Coverage, is_flat};
use super::game::{COVERED, UNCOVERED};
use super::plan::Attack;
use super::problem::{Problem, require};
use super::scalar::{Attempt, Scalar, greatest};
use crate::theory::commitment::Ties;
use crate::theory::error::SolveError;
use crate::theory::game::Objective;
use crate::theory::lp::larger;
use crate::theory::number::Rational;

/// Float chances are trusted to this share of their size, so that a solver's
/// own coverage keeps its ties.
const TRUST: f64 = 1e-10;

pub fn attack(problem: &Problem, coverage: &Coverage, ties: Ties) -> Result<Attack, SolveError> {
    let best = attack_set(&problem.attacker, coverage);
    let target = problem.effort.settle(
        || break_tie::<Ball>(problem, coverage, &best, ties),
        || break_tie::<Rational>(problem, coverage, &best, ties),
    )?;
    Ok(Attack::on(target, best))
}

/// Exact chances are taken as they are.
pub fn attack_set(attacker: &Objective, coverage: &Coverage) -> Vec<usize> {
    struct Offer {
        value: f64,
        doubt: f64,
    }
    let offer = |target: usize| {
        let share = coverage.shares[target];
        let [low, high] = [COVERED, UNCOVERED].map(|row| attacker.at(row, target));
        let ball: Ball = coverage.share::<Ball>(target).value(attacker, target);
        // An objective's own floats compare exactly.
        let is_exact = is_flat(attacker, target) || share.is_sure() && coverage.exact.is_none();
        let trust = TRUST * share.covered.min(share.uncovered) * (high - low);
        Offer {
            value: ball.float(),
            doubt: if is_exact {
                0.0
            } else {
                trust + 4.0 * ball.error()
            },
        }
    };
    let offers = (0..attacker.columns()).map(offer);
    let assured = (offers.clone()).fold(f64::MIN, |most, it| larger(most, it.value - it.doubt));
    let close = offers.enumerate();
    let close = close.filter_map(|(target, it)| (it.value + it.doubt >= assured).then_some(target));
    let close: Vec<usize> = close.collect();
    if coverage.exact.is_none() || close.len() == 1 {
        return close;
    }
    let exact = |&target: &usize| coverage.share::<Rational>(target).value(attacker, target);
    let values: Vec<Rational> = close.iter().map(exact).collect();
    let top = values.iter().max();
    let best = close.into_iter().zip(&values);
    best.filter_map(|(target, value)| (Some(value) == top).then_some(target))
        .collect()
}

fn break_tie<S: Scalar>(
    problem: &Problem,
    coverage: &Coverage,
    best: &[usize],
    ties: Ties,
) -> Attempt<usize> {
    if let [only] = best {
        return Ok(*only);
    }
    let appeal = |&target: &usize| {
        let worth = coverage.share::<S>(target).value(&problem.defender, target);
        match ties {
            Ties::Optimistic => (target, worth),
            Ties::Pessimistic => (target, -worth),
        }
    };
    let (target, value) = greatest(best.iter().map(appeal))?;
    require(problem.tolerates(target, coverage.shares[target], value.error()))?;
    Ok(target)
}
