//! The choice of a pivot: what leaves the basis, and what enters.
//!
//! Both ratio tests are Harris's. The first pass finds the longest step that
//! breaks nothing by more than a tolerance, and the second takes the largest
//! pivot within that step.

use std::hint::select_unpredictable;

use super::state::State;
use crate::theory::lp::basis::{Inverted, Leaving};
use crate::theory::lp::inverse::Entering;
use crate::theory::lp::vectors::{argmax, argmax_of_pairs, greatest_of_pairs, larger};

/// Smaller violations are left for the certificate to judge.
const VIOLATION: f64 = 1e-12;
/// Smaller entries may be rounding error.
const SMALLEST_PIVOT: f64 = 1e-9;
const HARRIS_TOLERANCE: f64 = 1e-13;

/// Minus the step at which `room`, falling at `rate`, is just used up.
#[inline(always)]
fn negated_step(room: f64, rate: f64) -> f64 {
    let step = -(larger(room, 0.0) + HARRIS_TOLERANCE) / rate;
    select_unpredictable(rate > SMALLEST_PIVOT, step, f64::NEG_INFINITY)
}

/// The pivot `rate`, if `room` is used up within `step`; otherwise 0.
#[inline(always)]
fn pivot_within(step: f64, room: f64, rate: f64) -> f64 {
    select_unpredictable((rate > SMALLEST_PIVOT) & (room <= step * rate), rate, 0.0)
}

impl State<'_> {
    #[inline(always)]
    pub fn steepest_violation(&self) -> Option<Leaving> {
        let slope = |value: f64, norm: f64| {
            select_unpredictable(value < -VIOLATION, value * value / norm, 0.0)
        };
        let (constraint, of_constraint) = argmax_of_pairs(&self.slacks, &self.slack_norms, slope);
        let (position, of_basic) = argmax_of_pairs(&self.amounts, &self.basic_norms, slope);
        if of_basic > of_constraint {
            (of_basic > 0.0).then_some(Leaving::Basic(position))
        } else {
            (of_constraint > 0.0).then_some(Leaving::Constraint(constraint))
        }
    }

    /// What repairs the loaded row at the least cost, if anything can.
    #[inline(always)]
    pub fn dual_ratio_test(&self) -> Option<Entering> {
        // The first equation has no slack.
        let (prices, rates) = (&self.prices[1..], &self.row_by_slack[1..]);
        let limit = |cost: f64, rate| negated_step(-cost, rate);
        let step = -larger(
            greatest_of_pairs(&self.reduced_costs, &self.row_by_variable, limit),
            greatest_of_pairs(prices, rates, limit),
        );
        let pivot = |cost: f64, rate| pivot_within(step, -cost, rate);
        let (variable, of_variable) =
            argmax_of_pairs(&self.reduced_costs, &self.row_by_variable, pivot);
        let (slack, of_slack) = argmax_of_pairs(prices, rates, pivot);
        if of_slack > of_variable {
            (of_slack > 0.0).then_some(Entering::Slack(slack + 1))
        } else {
            (of_variable > 0.0).then_some(Entering::Variable(variable))
        }
    }

    /// What raises the value most quickly, if that is by more than `least`.
    pub fn best_gain(&self, least: f64) -> Option<Entering> {
        let (variable, of_variable) = argmax(self.reduced_costs.iter().copied());
        let (slack, of_slack) = argmax(self.prices[1..].iter().copied());
        if of_slack > of_variable {
            (of_slack > least).then_some(Entering::Slack(slack + 1))
        } else {
            (of_variable > least).then_some(Entering::Variable(variable))
        }
    }

    /// What first reaches zero along the loaded column.
    pub fn primal_ratio_test(&self) -> Option<Leaving> {
        let changes: Vec<f64> = (self.column.iter().take(self.inverse.basis().len()))
            .map(|change| change.amount)
            .collect();
        let limit = |room, change: f64| negated_step(room, -change);
        let step = -larger(
            greatest_of_pairs(&self.slacks, &self.slack_changes, limit),
            greatest_of_pairs(&self.amounts, &changes, limit),
        );
        let pivot = |room, change: f64| pivot_within(step, room, -change);
        let (constraint, of_constraint) = argmax_of_pairs(&self.slacks, &self.slack_changes, pivot);
        let (position, of_basic) = argmax_of_pairs(&self.amounts, &changes, pivot);
        if of_basic > of_constraint {
            (of_basic > 0.0).then_some(Leaving::Basic(position))
        } else {
            (of_constraint > 0.0).then_some(Leaving::Constraint(constraint))
        }
    }
}
