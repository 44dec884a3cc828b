//! The logit follower's probabilities, right at any λ.

use crate::theory::commitment::Commitment;
use crate::theory::commitment::best_response::Standings;
use crate::theory::game::Objective;
use crate::theory::lp::Mix;
use crate::theory::number::nearest_float;
use crate::theory::numeric::{argmax, dot_product_error, greatest};

/// A greater rationality changes nothing that floats can show, and its products
/// could overflow.
const GREATEST_RATIONALITY: f64 = 1e150;
/// An action whose log-weight is this far behind is never picked.
pub const NEGLIGIBLE: f64 = 750.0;
/// The error allowed in a log-weight.
const LOG_WEIGHT_TOLERANCE: f64 = 1e-11;

/// λ, in the units of the normalised objective.
pub fn scaled_rationality(rationality: f64, follower: &Objective) -> f64 {
    (rationality * follower.unit().min(f64::MAX)).min(GREATEST_RATIONALITY)
}

/// Probabilities in proportion to the exponentials.
pub fn softmax(mut log_weights: Vec<f64>) -> Vec<f64> {
    let top = greatest(&log_weights);
    (log_weights.iter_mut()).for_each(|weight| *weight = libm::exp(*weight - top));
    let total: f64 = log_weights.iter().sum();
    log_weights.iter_mut().for_each(|weight| *weight /= total);
    log_weights
}

/// How far the difference of two of an objective's floats can be from the exact
/// one. Equal floats stand for equal values.
#[inline]
fn difference_error(objective: &Objective, first: f64, second: f64) -> f64 {
    if first == second {
        return 0.0;
    }
    objective.data_error_at(first)
        + objective.data_error_at(second)
        + f64::EPSILON * (first - second).abs()
}

/// A large λ magnifies rounding, so a near tie is then worked out exactly.
fn log_weights(
    follower: &Objective,
    strategy: &Mix,
    standings: &Standings,
    rationality: f64,
) -> Vec<f64> {
    let rationality = scaled_rationality(rationality, follower);
    let log_weight = |action: usize| {
        let (mut behind, mut error) = (0.0, 0.0);
        for weight in &strategy.weights {
            let [best, own] = [standings.top, action].map(|column| follower.at(weight.at, column));
            behind += weight.amount * (best - own);
            error += weight.amount
                * (difference_error(follower, best, own)
                    + dot_product_error(strategy.weights.len()) * (best - own).abs());
        }
        if rationality * error > LOG_WEIGHT_TOLERANCE && rationality * (behind - error) < NEGLIGIBLE
        {
            behind = nearest_float(&standings.exactly_behind(action));
        }
        -rationality * behind
    };
    (0..follower.columns()).map(log_weight).collect()
}

/// `rationality` is in the follower's own units.
pub fn probabilities(follower: &Objective, strategy: &Mix, rationality: f64) -> Vec<f64> {
    let standings = Standings::new(follower, strategy);
    softmax(log_weights(follower, strategy, &standings, rationality))
}

pub fn respond(follower: &Objective, strategy: Mix, rationality: f64) -> Commitment {
    let standings = Standings::new(follower, &strategy);
    let probabilities = softmax(log_weights(follower, &strategy, &standings, rationality));
    let best = standings.best_responses();
    let (likeliest, _) = argmax(best.iter().map(|&action| probabilities[action]));
    Commitment {
        mixed_response: Some(Box::new(Mix::of_floats(&probabilities))),
        ..Commitment::new(strategy, best[likeliest], best.into())
    }
}
