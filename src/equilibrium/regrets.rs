use std::collections::HashMap;

use super::{Concept, Joint};
use crate::base::limits::{self, TooLarge};
use crate::game::Game;
use crate::lp::larger;
use crate::number::Rational;

/// Regret below this share of the objective's range is rounding in a float distribution.
const ROUNDING: f64 = 1e-9;

/// One player's sums of positive regrets under a joint distribution, in its objective's units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Regrets {
    pub conditional: f64,
    pub unconditional: f64,
    range: f64,
}

#[inline]
pub fn positive_sum(regrets: &[f64]) -> f64 {
    regrets.iter().map(|&regret| larger(0.0, regret)).sum()
}

impl Regrets {
    pub fn of(game: &Game, joint: &Joint, seat: usize) -> Result<Self, TooLarge> {
        let (shape, gains) = (game.shape(), game.objective(seat).gains());
        let size = shape.sizes()[seat];
        limits::REGRETS.check(size * size)?;
        let (mut conditional, mut unconditional) = (vec![0.0; size * size], vec![0.0; size]);
        for weight in &joint.0.weights {
            let played = shape.action(weight.at, seat);
            for other in 0..size {
                let regret =
                    weight.amount * (gains[shape.deviation(weight.at, seat, other)] - gains[weight.at]);
                conditional[played * size + other] += regret;
                unconditional[other] += regret;
            }
        }
        let range = gains.iter().copied().fold(0.0, larger);
        Ok(Self {
            conditional: positive_sum(&conditional),
            unconditional: positive_sum(&unconditional),
            range,
        })
    }

    /// Whether the player would obey, up to `tolerance` if given. An exact distribution is judged exactly.
    pub fn obeys(
        &self,
        game: &Game,
        joint: &Joint,
        seat: usize,
        concept: Concept,
        tolerance: Option<f64>,
    ) -> bool {
        let regret = if concept == Concept::Correlated { self.conditional } else { self.unconditional };
        match tolerance {
            Some(tolerance) => regret <= tolerance,
            None if regret > ROUNDING * self.range => false,
            None => joint.0.exact.is_none() || obeys_exactly(game, joint, seat, concept),
        }
    }
}

fn obeys_exactly(game: &Game, joint: &Joint, seat: usize, concept: Concept) -> bool {
    let (shape, objective) = (game.shape(), game.objective(seat));
    (0..shape.sizes()[seat]).all(|other| {
        let mut regrets: HashMap<Option<usize>, Rational> = HashMap::new();
        for (n, weight) in joint.0.weights.iter().enumerate() {
            let given = (concept == Concept::Correlated).then(|| shape.action(weight.at, seat));
            let gain = objective.exact_difference(shape.deviation(weight.at, seat, other), weight.at);
            *regrets.entry(given).or_default() += joint.0.exact_amount(n) * gain;
        }
        regrets.values().all(|regret| *regret <= Rational::ZERO)
    })
}
