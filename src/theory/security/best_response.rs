//! What an attacker does about a given coverage, if it plays a best response or
//! nearly one.

use super::ball::Ball;
use super::coverage::{Coverage, is_flat};
use super::game::{COVERED, UNCOVERED};
use super::plan::Attack;
use super::problem::{SecurityProblem, require};
use super::scalar::{Attempt, Scalar, greatest};
use crate::base::watch::Stopped;
use crate::theory::commitment::{Margin, Ties};
use crate::theory::error::SolveError;
use crate::theory::game::Objective;
use crate::theory::number::{Rational, binary_value};
use crate::theory::numeric::larger;

/// Chances given as floats are taken to be uncertain by this share of their
/// size, so that a solver's own coverage keeps its ties.
const CHANCE_RELATIVE_ERROR: f64 = 1e-10;
/// An offer is taken to be uncertain by this many times its ball's error. The
/// margin covers the rounding of the comparisons between offers.
const ROUNDING_MARGIN: f64 = 4.0;

/// Returns the attacker's best response, with ties broken as `ties` says.
pub fn attack(
    problem: &SecurityProblem,
    coverage: &Coverage,
    ties: Ties,
) -> Result<Attack, SolveError> {
    choose(
        problem,
        coverage,
        attack_set(&problem.attacker, coverage),
        ties,
    )
}

/// Returns the attack that is worst for the defender, among the targets that
/// fall less than `margin` short of the attacker's best.
pub fn robust_attack(
    problem: &SecurityProblem,
    coverage: &Coverage,
    margin: &Rational,
) -> Result<Attack, SolveError> {
    let (attacker, margin) = (&*problem.attacker, Margin::new(margin, &problem.attacker));
    let offer = |target| {
        problem.context.watch.check()?;
        Ok(coverage.share::<Rational>(target).value(attacker, target))
    };
    let offers = problem
        .targets()
        .map(offer)
        .collect::<Result<Vec<_>, Stopped>>()?;
    let top = problem
        .targets()
        .max_by_key(|&target| &offers[target])
        .unwrap_or(0);
    let doubt = |target| match coverage.exact {
        Some(_) => Rational::ZERO,
        None => binary_value(
            offer_error(attacker, coverage, target) + offer_error(attacker, coverage, top),
        ),
    };
    let is_near =
        |&target: &usize| margin.admits(&(&offers[top] - &offers[target]), &doubt(target));
    let near = problem.targets().filter(is_near).collect();
    choose(problem, coverage, near, Ties::Pessimistic)
}

/// Returns how far the rounding of a float chance may have moved the target's
/// offer.
fn offer_error(attacker: &Objective, coverage: &Coverage, target: usize) -> f64 {
    let share = coverage.shares[target];
    let [low, high] = [COVERED, UNCOVERED].map(|row| attacker.at(row, target));
    CHANCE_RELATIVE_ERROR * share.covered.min(share.uncovered) * (high - low)
}

fn choose(
    problem: &SecurityProblem,
    coverage: &Coverage,
    best: Vec<usize>,
    ties: Ties,
) -> Result<Attack, SolveError> {
    let target = problem.context.settle(
        || break_tie::<Ball>(problem, coverage, &best, ties),
        || break_tie::<Rational>(problem, coverage, &best, ties),
    )?;
    Ok(Attack::on(target, best))
}

/// Returns the targets that are best for the attacker, in order. With float
/// chances, offers that differ by no more than rounding count as tied. With
/// exact chances, only equal offers do.
pub fn attack_set(attacker: &Objective, coverage: &Coverage) -> Vec<usize> {
    struct UncertainOffer {
        value: f64,
        doubt: f64,
    }
    let offer = |target: usize| {
        let share = coverage.shares[target];
        let ball: Ball = coverage.share::<Ball>(target).value(attacker, target);
        // An objective's own floats compare exactly.
        let is_exact = is_flat(attacker, target) || share.is_sure() && coverage.exact.is_none();
        UncertainOffer {
            value: ball.float(),
            doubt: if is_exact {
                0.0
            } else {
                offer_error(attacker, coverage, target) + ROUNDING_MARGIN * ball.error()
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
    problem: &SecurityProblem,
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
