//! Exp3 (Auer and others): Hedge for a player who sees only its own result. The
//! loss of the action played, over its probability, estimates every action's
//! loss without bias.
//!
//! Exp3 magnifies rounding until runs part, so even reordering the arithmetic
//! in this file changes what a seed gives. That must not change.

use super::hedge::exponential_weights;
use super::wheel::Wheel;
use crate::base::stream::Stream;
use crate::theory::equilibrium::Concept;
use crate::theory::error::SolveError;
use crate::theory::learning::policy::{Decision, Learner, Observation, Policy, Rule, RuleRole};

pub static RULE: Rule = Rule {
    name: "exp3",
    role: RuleRole::Anyone,
    concept: Concept::Hannan,
    minimises_regret: true,
    start,
};

/// The weights only fall. When their sum is below this, they are made afresh
/// from the totals, long before one that has underflowed could matter again.
const LEAST_WEIGHT_SUM: f64 = 1e-50;
/// The largest x for which [`decay`] uses six terms of the series for exp(−x).
/// Up to here the first term left out, x⁶/720, is below a float's rounding.
const LARGEST_SERIES_ARGUMENT: f64 = 1.0 / 256.0;

struct Exp3 {
    rate: f64,
    /// The loss in each cell, from 0 to 1, laid out as
    /// [`Learner::cells_by_others`].
    losses: Vec<f64>,
    /// Each action's estimated losses so far, negated.
    totals: Vec<f64>,
    weights: Vec<f64>,
    wheel: Wheel,
    /// The importance weight of the action being played: 1 over its
    /// probability.
    importance: f64,
    /// Until the first round has been seen, the probability of each action.
    first_probabilities: Option<Vec<f64>>,
}

fn start(learner: &Learner) -> Result<Box<dyn Policy>, SolveError> {
    let (settings, actions) = (learner.settings, learner.actions());
    let count = actions as f64;
    let usual = || (2.0 * libm::log(count) / (count * settings.rounds as f64)).sqrt();
    Ok(Box::new(Exp3 {
        rate: settings.rate.unwrap_or_else(usual),
        losses: learner.by_others(&learner.game.objective(learner.player).losses()),
        totals: vec![0.0; actions],
        weights: vec![1.0; actions],
        wheel: Wheel::new(actions),
        importance: count,
        first_probabilities: Some(learner.first_probabilities()?),
    }))
}

impl Policy for Exp3 {
    fn decide(&mut self, observation: &Observation, stream: &mut Stream) -> Decision {
        let played = observation.action;
        if let Some(probabilities) = self.first_probabilities.take() {
            self.importance = 1.0 / probabilities[played];
        }
        let loss = self.losses[observation.earnings_start + played] * self.importance;
        self.totals[played] -= loss;
        self.weights[played] *= decay(self.rate * loss);
        self.wheel.set(self.weights.iter().copied());
        if self.wheel.total < LEAST_WEIGHT_SUM {
            exponential_weights(&self.totals, self.rate, &mut self.weights);
            self.wheel.set(self.weights.iter().copied());
        }
        let next = self.wheel.spin(stream);
        self.importance = self.wheel.total / self.weights[next];
        Decision::Play(next)
    }
}

/// Returns exp(−x). In nearly every round x is so small that six terms of the
/// series are as good as `libm`, and far quicker.
#[inline]
fn decay(x: f64) -> f64 {
    if x > LARGEST_SERIES_ARGUMENT {
        return libm::exp(-x);
    }
    let square = x * x;
    let tail = (1.0 / 2.0 - x * (1.0 / 6.0)) + square * (1.0 / 24.0 - x * (1.0 / 120.0));
    (1.0 - x) + square * tail
}
