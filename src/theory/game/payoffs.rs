//! One player's payoffs, as floats and as they were given.

use std::sync::{Arc, OnceLock};

use super::{GameError, Objective};
use crate::theory::number::Number;

/// The largest size of a payoff, which leaves room to subtract and add payoffs
/// without overflow.
const LARGEST_PAYOFF: f64 = 1e300;

/// One player's payoff in every cell.
#[derive(Debug, Clone)]
pub struct Payoffs {
    floats: Arc<[f64]>,
    /// The payoffs as they were given, or `None` if all are floats.
    given: Option<Arc<[Number]>>,
    objective: ObjectiveCache,
}

/// The objective that goes with the payoffs. Random games come by the million,
/// so theirs is made at once, without the cost of a lock.
#[derive(Debug, Clone)]
enum ObjectiveCache {
    Already(Objective),
    OnDemand(OnceLock<Objective>),
}

impl Payoffs {
    pub fn new(numbers: Vec<Number>) -> Result<Self, GameError> {
        let mut payoffs = Self::of_floats(numbers.iter().map(Number::to_f64).collect())?;
        payoffs.given = numbers.iter().any(Number::is_exact).then(|| numbers.into());
        Ok(payoffs)
    }

    /// Makes payoffs from floats, none of which may be NaN. It fails if one is
    /// infinite or too large.
    pub fn of_floats(floats: Arc<[f64]>) -> Result<Self, GameError> {
        if floats.iter().copied().any(Self::is_too_large) {
            return Err(GameError::PayoffTooLarge);
        }
        Ok(Self {
            floats,
            given: None,
            objective: ObjectiveCache::OnDemand(OnceLock::new()),
        })
    }

    pub fn is_too_large(payoff: f64) -> bool {
        payoff.abs() > LARGEST_PAYOFF
    }

    /// Makes payoffs from random draws between `least` and `most`. They must be
    /// of a modest size, because the solvers take them without normalising.
    #[inline]
    pub(super) fn of_draws(floats: Arc<[f64]>, rows: usize, least: f64, most: f64) -> Self {
        Self {
            objective: ObjectiveCache::Already(Objective::of_draws(
                floats.clone(),
                rows,
                least,
                most,
            )),
            floats,
            given: None,
        }
    }

    pub fn len(&self) -> usize {
        self.floats.len()
    }

    /// Returns the payoffs rounded to floats. Never sum these in plain floats
    /// for a result that is reported: `lp::expectation` does that accurately.
    pub fn floats(&self) -> &[f64] {
        &self.floats
    }

    #[inline]
    pub fn number(&self, cell: usize) -> Number {
        self.given
            .as_ref()
            .map_or(Number::Float(self.floats[cell]), |given| {
                given[cell].clone().real()
            })
    }

    pub fn numbers(&self) -> impl Iterator<Item = Number> + '_ {
        (0..self.len()).map(|cell| self.number(cell))
    }

    /// Returns the normalised payoffs. `rows` is the number of the leader's
    /// actions, and only the first call's counts, since the result is cached.
    #[inline]
    pub fn objective(&self, rows: usize) -> &Objective {
        match &self.objective {
            ObjectiveCache::Already(objective) => objective,
            ObjectiveCache::OnDemand(objective) => objective.get_or_init(|| {
                let numbers = self
                    .given
                    .clone()
                    .unwrap_or_else(|| self.floats.iter().copied().map(Number::Float).collect());
                Objective::of_numbers(numbers, &self.floats, rows)
            }),
        }
    }

    /// Returns 1 for each cell whose payoff is at least `threshold`, and 0 for
    /// the others.
    pub(super) fn reaching(&self, threshold: &Number) -> Arc<[f64]> {
        let level = threshold.to_f64();
        match &self.given {
            None => {
                // A loop over a slice vectorises, which collecting into an
                // `Arc` does not.
                let mut marks: Arc<[f64]> = self.floats[..].into();
                for mark in Arc::make_mut(&mut marks) {
                    *mark = f64::from(*mark >= level);
                }
                marks
            }
            // Rounding keeps order, so only equal floats need the exact
            // numbers.
            Some(given) => (self.floats.iter().zip(given.iter()))
                .map(|(&payoff, exact)| {
                    f64::from(payoff > level || payoff == level && exact >= threshold)
                })
                .collect(),
        }
    }

    pub(super) fn select(&self, cells: &[usize]) -> Self {
        Self {
            floats: cells.iter().map(|&cell| self.floats[cell]).collect(),
            given: self
                .given
                .as_ref()
                .map(|given| cells.iter().map(|&cell| given[cell].clone()).collect()),
            objective: ObjectiveCache::OnDemand(OnceLock::new()),
        }
    }
}

impl PartialEq for Payoffs {
    fn eq(&self, other: &Self) -> bool {
        self.numbers().eq(other.numbers())
    }
}
