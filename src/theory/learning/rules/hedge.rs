//! Hedge (Freund and Schapire): play each action in proportion to
//! exp(rate × what it would have earned so far).
//!
//! A round only multiplies the weights by factors that were worked out at the
//! start. Every so often a *renewal* makes the weights afresh from the totals,
//! so that an action whose weight has underflowed can still come back.

use super::wheel::Wheel;
use crate::base::stream::Stream;
use crate::theory::equilibrium::Concept;
use crate::theory::error::SolveError;
use crate::theory::game::extremes;
use crate::theory::learning::policy::{Decision, Learner, Observation, Policy, Rule, RuleRole};
use crate::theory::numeric::greatest;

pub static RULE: Rule = Rule {
    name: "hedge",
    role: RuleRole::Anyone,
    concept: Concept::Hannan,
    minimises_regret: true,
    start,
};

/// Renewals come often enough that no weight that is drawn from has had its
/// logarithm fall by more than this since the last one.
const MOST_LOG_DECAY: f64 = 200.0;
/// A weight is set to 0 if its logarithm is this far below the greatest. This
/// is well above [`MOST_LOG_DECAY`], so such a weight would stay too small to
/// be drawn until the next renewal.
const NEGLIGIBLE_LOG_RATIO: f64 = 300.0;
/// The most rounds between renewals. This many products gather too little
/// rounding to matter.
const LONGEST_PERIOD: f64 = 1024.0;

struct Hedge {
    rate: f64,
    /// The loss in each cell, laid out as [`Learner::cells_by_others`]. Each
    /// row has had its least loss subtracted, which changes no probability.
    losses: Vec<f64>,
    /// The factor exp(−rate × loss) for each entry of `losses`.
    factors: Vec<f64>,
    /// Each action's losses so far, negated.
    totals: Vec<f64>,
    weights: Vec<f64>,
    wheel: Wheel,
    /// The number of rounds between renewals.
    period: u32,
    /// The number of rounds until the next renewal.
    countdown: u32,
}

fn start(learner: &Learner) -> Result<Box<dyn Policy>, SolveError> {
    let (settings, actions) = (learner.settings, learner.actions());
    let usual = || (8.0 * libm::log(actions as f64) / settings.rounds as f64).sqrt();
    let rate = settings.rate.unwrap_or_else(usual);
    let mut losses = learner.by_others(&learner.game.objective(learner.player).losses());
    for row in losses.chunks_mut(actions) {
        let (least, _) = extremes(row);
        row.iter_mut().for_each(|loss| *loss -= least);
    }
    let factors = losses.iter().map(|loss| libm::exp(-rate * loss));
    let period = (MOST_LOG_DECAY / rate).clamp(1.0, LONGEST_PERIOD) as u32;
    Ok(Box::new(Hedge {
        rate,
        factors: factors.collect(),
        losses,
        totals: vec![0.0; actions],
        weights: vec![1.0; actions],
        wheel: Wheel::new(actions),
        period,
        countdown: period,
    }))
}

impl Policy for Hedge {
    fn decide(&mut self, observation: &Observation, stream: &mut Stream) -> Decision {
        let row = observation.earnings_start..observation.earnings_start + self.totals.len();
        let changes = self.losses[row.clone()].iter().zip(&self.factors[row]);
        let actions = self.totals.iter_mut().zip(&mut self.weights).zip(changes);
        self.wheel
            .set(actions.map(|((total, weight), (loss, factor))| {
                *total -= loss;
                *weight *= factor;
                *weight
            }));
        self.countdown -= 1;
        if self.countdown == 0 {
            self.countdown = self.period;
            exponential_weights(&self.totals, self.rate, &mut self.weights);
            self.wheel.set(self.weights.iter().copied());
        }
        Decision::Play(self.wheel.spin(stream))
    }
}

/// Sets each weight to exp(rate × total), scaled so that the greatest is 1.
pub fn exponential_weights(totals: &[f64], rate: f64, weights: &mut [f64]) {
    let best = greatest(totals);
    for (weight, total) in weights.iter_mut().zip(totals) {
        let behind = rate * (best - total);
        *weight = if behind < NEGLIGIBLE_LOG_RATIO {
            libm::exp(-behind)
        } else {
            0.0
        };
    }
}
