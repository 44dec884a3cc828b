//! The logit follower's probabilities, worked out accurately at any λ.
//!
//! The follower picks each action in proportion to exp(λ × its expected
//! objective), where λ is its *rationality*. An action's *log-weight* is −λ
//! times its regret, which is how far it is behind the best action.

use crate::theory::commitment::Commitment;
use crate::theory::commitment::best_response::ResponseRegrets;
use crate::theory::game::Objective;
use crate::theory::lp::Mix;
use crate::theory::number::nearest_float;
use crate::theory::numeric::{argmax, dot_product_error, greatest};

/// The cap on the normalised λ. A greater one could overflow in products, and
/// would matter only for regrets below about 1e-147.
const GREATEST_RATIONALITY: f64 = 1e150;
/// An action whose log-weight is this far behind the best is never picked,
/// because its exponential underflows to zero.
pub const NEGLIGIBLE_LOG_WEIGHT_GAP: f64 = 750.0;
/// The absolute error allowed in a log-weight, which is the relative error that
/// it leaves in the weight.
const LOG_WEIGHT_TOLERANCE: f64 = 1e-11;

/// Converts λ from the follower's own units to those of its normalised
/// objective.
pub fn scaled_rationality(rationality: f64, follower: &Objective) -> f64 {
    // The unit may have overflowed, and 0 × ∞ would be NaN.
    (rationality * follower.unit().min(f64::MAX)).min(GREATEST_RATIONALITY)
}

/// Returns probabilities in proportion to the exponentials of `log_weights`.
pub fn softmax(mut log_weights: Vec<f64>) -> Vec<f64> {
    let top = greatest(&log_weights);
    (log_weights.iter_mut()).for_each(|weight| *weight = libm::exp(*weight - top));
    let total: f64 = log_weights.iter().sum();
    log_weights.iter_mut().for_each(|weight| *weight /= total);
    log_weights
}

/// Returns how far the difference of two of an objective's floats can be from
/// the exact one. Equal floats stand for equal values.
#[inline]
fn difference_error(objective: &Objective, first: f64, second: f64) -> f64 {
    if first == second {
        return 0.0;
    }
    objective.data_error_at(first)
        + objective.data_error_at(second)
        + f64::EPSILON * (first - second).abs()
}

/// Returns each action's log-weight. A large λ magnifies rounding, so a near
/// tie is then worked out exactly.
fn log_weights(
    follower: &Objective,
    strategy: &Mix,
    regrets: &ResponseRegrets,
    rationality: f64,
) -> Vec<f64> {
    let rationality = scaled_rationality(rationality, follower);
    let log_weight = |action: usize| {
        let (mut behind, mut error) = (0.0, 0.0);
        for weight in &strategy.weights {
            let [best, own] = [regrets.top, action].map(|column| follower.at(weight.at, column));
            behind += weight.amount * (best - own);
            error += weight.amount
                * (difference_error(follower, best, own)
                    + dot_product_error(strategy.weights.len()) * (best - own).abs());
        }
        if rationality * error > LOG_WEIGHT_TOLERANCE
            && rationality * (behind - error) < NEGLIGIBLE_LOG_WEIGHT_GAP
        {
            behind = nearest_float(&regrets.exactly_behind(action));
        }
        -rationality * behind
    };
    (0..follower.columns()).map(log_weight).collect()
}

/// Returns the probability of each of the follower's actions. `rationality` is
/// λ, in the follower's own units.
pub fn probabilities(follower: &Objective, strategy: &Mix, rationality: f64) -> Vec<f64> {
    let regrets = ResponseRegrets::new(follower, strategy);
    softmax(log_weights(follower, strategy, &regrets, rationality))
}

/// Returns the commitment to `strategy`, with the logit follower's mixed
/// response. The pure response in it is the likeliest of the best responses.
/// They may tie only to within rounding, which a large λ magnifies.
pub fn respond(follower: &Objective, strategy: Mix, rationality: f64) -> Commitment {
    let regrets = ResponseRegrets::new(follower, &strategy);
    let probabilities = softmax(log_weights(follower, &strategy, &regrets, rationality));
    let best = regrets.best_responses();
    let (likeliest, _) = argmax(best.iter().map(|&action| probabilities[action]));
    Commitment {
        mixed_response: Some(Box::new(Mix::of_floats(&probabilities))),
        ..Commitment::new(strategy, best[likeliest], best.into())
    }
}
