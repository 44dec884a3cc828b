//! The choice of a pivot: what leaves the basis, and what enters.
//!
//! Both ratio tests are Harris's. The first pass finds the longest step that
//! breaks nothing by more than a tolerance, and the second takes the largest
//! pivot within that step.

use std::hint::select_unpredictable;

use super::state::State;
use crate::theory::lp::basis::Leaving;
use crate::theory::lp::inverse::Entering;
use crate::theory::numeric::{
    FEASIBILITY_TOLERANCE, Real, SMALLEST_PIVOT, argmax, argmax_of_pairs, greatest_of_pairs, larger,
};

/// The feasibility tolerance of [`Pricing::Polishing`]. A violation below this
/// is certainly rounding error.
const POLISHING_TOLERANCE: f64 = 1e-25;
/// How far a ratio test may push a value or a reduced cost past zero, for the
/// sake of a larger pivot. The data are of order one.
const HARRIS_TOLERANCE: f64 = 1e-13;

/// Returns minus the step at which `room`, falling at `rate`, passes zero by
/// the tolerance. It is negated so that a maximum finds the shortest step.
#[inline]
fn negated_step<T: Real>(room: T, rate: T) -> f64 {
    let (room, rate) = (room.float(), rate.float());
    let step = -(larger(room, 0.0) + HARRIS_TOLERANCE * T::TOLERANCE_SCALE) / rate;
    select_unpredictable(
        rate > SMALLEST_PIVOT * T::TOLERANCE_SCALE,
        step,
        f64::NEG_INFINITY,
    )
}

/// Returns the pivot `rate` if `room` is used up within `step`, and otherwise
/// 0.
#[inline]
fn pivot_within<T: Real>(step: f64, room: T, rate: T) -> f64 {
    let (room, rate) = (room.float(), rate.float());
    let is_within = (rate > SMALLEST_PIVOT * T::TOLERANCE_SCALE) & (room / rate <= step);
    select_unpredictable(is_within, rate, 0.0)
}

/// The rule that chooses which violated row leaves the basis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pricing {
    SteepestEdge,
    MostViolated,
    /// Takes the most violated row, even if it is violated by very little.
    Polishing,
}

impl<T: Real> State<'_, T> {
    /// Returns the violated row that `pricing` chooses, if there is one.
    #[inline(always)]
    pub fn violation(&self, pricing: Pricing) -> Option<Leaving> {
        let least = match pricing {
            Pricing::Polishing => POLISHING_TOLERANCE * T::TOLERANCE_SCALE,
            _ => FEASIBILITY_TOLERANCE * T::TOLERANCE_SCALE,
        };
        let slope = |value: T, norm: f64| {
            let value = value.float();
            // An infinite norm marks an ignored row, under every rule.
            let is_plain = pricing != Pricing::SteepestEdge && norm < f64::INFINITY;
            let slope = value * value / select_unpredictable(is_plain, 1.0, norm);
            select_unpredictable(value < -least, slope, 0.0)
        };
        let (constraint, of_constraint) = argmax_of_pairs(&self.slacks, &self.slack_norms, slope);
        let (position, of_basic) = argmax_of_pairs(&self.amounts, &self.basic_norms, slope);
        if of_basic > of_constraint {
            (of_basic > 0.0).then_some(Leaving::Basic(position))
        } else {
            (of_constraint > 0.0).then_some(Leaving::Constraint(constraint))
        }
    }

    /// Returns the variable or slack that repairs the loaded row at the least
    /// cost, if any can.
    #[inline(always)]
    pub fn dual_ratio_test(&self) -> Option<Entering> {
        // The first equation has no slack.
        let (prices, rates) = (&self.prices[1..], &self.row_by_slack[1..]);
        let limit = |cost: T, rate| negated_step(-cost, rate);
        let step = -larger(
            greatest_of_pairs(&self.reduced_costs, &self.row_by_variable, limit),
            greatest_of_pairs(prices, rates, limit),
        );
        let pivot = |cost: T, rate| pivot_within(step, -cost, rate);
        let (variable, of_variable) =
            argmax_of_pairs(&self.reduced_costs, &self.row_by_variable, pivot);
        let (slack, of_slack) = argmax_of_pairs(prices, rates, pivot);
        if of_slack > of_variable {
            (of_slack > 0.0).then_some(Entering::Slack(slack + 1))
        } else {
            (of_variable > 0.0).then_some(Entering::Variable(variable))
        }
    }

    /// Returns the variable or slack that raises the value most quickly, if its
    /// gain for each unit is more than `least`.
    pub fn best_gain(&self, least: f64) -> Option<Entering> {
        let (variable, of_variable) = argmax(self.reduced_costs.iter().map(|gain| gain.float()));
        let (slack, of_slack) = argmax(self.prices[1..].iter().map(|gain| gain.float()));
        if of_slack > of_variable {
            (of_slack > least).then_some(Entering::Slack(slack + 1))
        } else {
            (of_variable > least).then_some(Entering::Variable(variable))
        }
    }

    /// Returns the basic variable or slack that first reaches zero along the
    /// loaded column.
    pub fn primal_ratio_test(&self) -> Option<Leaving> {
        let changes: Vec<T> = (self.column.iter().take(self.amounts.len()))
            .map(|change| change.amount)
            .collect();
        let limit = |room, change: T| negated_step(room, -change);
        let step = -larger(
            greatest_of_pairs(&self.slacks, &self.slack_changes, limit),
            greatest_of_pairs(&self.amounts, &changes, limit),
        );
        let pivot = |room, change: T| pivot_within(step, room, -change);
        let (constraint, of_constraint) = argmax_of_pairs(&self.slacks, &self.slack_changes, pivot);
        let (position, of_basic) = argmax_of_pairs(&self.amounts, &changes, pivot);
        if of_basic > of_constraint {
            (of_basic > 0.0).then_some(Leaving::Basic(position))
        } else {
            (of_constraint > 0.0).then_some(Leaving::Constraint(constraint))
        }
    }
}
