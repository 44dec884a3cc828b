//! Expected payoffs as they are reported: in floats where an error bound
//! allows, and otherwise exactly.
//!
//! Floats fail when a huge payoff has a tiny weight, when an offset swallows
//! the payoffs' differences, and when gains and losses cancel.
//!
//! Every expectation that is reported must go through [`Lottery`], or be exact.
//! Never sum payoffs in plain floats.

use dashu_base::Abs;

use super::Mix;
use crate::theory::number::{Number, Rational, nearest_float};
use crate::theory::numeric::{REPORTED_RELATIVE_ERROR, dot_product_error, larger};

/// With float weights, a result below one part in this many of the payoffs'
/// mean deviation is the weights' rounding, and counts as zero. So a fair game
/// is worth 0.
const RESOLVED_PARTS: u64 = 1_000_000_000_000;

/// A payoff for each position of a mix.
pub struct Lottery<'a, F> {
    pub mix: &'a Mix,
    pub payoff: F,
}

struct FloatMean {
    mean: f64,
    /// The greatest distance of a payoff from the first.
    spread: f64,
    error_bound: f64,
}

struct ExactMean {
    mean: Rational,
    /// How far the rounding of float weights may have moved the mean.
    weight_error: Rational,
}

impl<F: Fn(usize) -> Number> Lottery<'_, F> {
    /// Returns the expected payoff, to within [`REPORTED_RELATIVE_ERROR`] of
    /// both its own size and the payoffs' spread.
    #[inline]
    pub fn mean(&self) -> f64 {
        let FloatMean {
            mean,
            spread,
            error_bound,
        } = self.estimate();
        if spread == 0.0 || error_bound <= REPORTED_RELATIVE_ERROR * spread.min(mean.abs()) {
            mean
        } else {
            self.exact().rounded()
        }
    }

    /// This lottery's mean less the other's.
    pub fn gain_over(&self, other: &Lottery<impl Fn(usize) -> Number>) -> f64 {
        let (ours, theirs) = (self.estimate(), other.estimate());
        let gain = ours.mean - theirs.mean;
        if ours.error_bound + theirs.error_bound < REPORTED_RELATIVE_ERROR * gain.abs() {
            return gain;
        }
        let (ours, theirs) = (self.exact(), other.exact());
        ExactMean {
            mean: ours.mean - theirs.mean,
            weight_error: ours.weight_error + theirs.weight_error,
        }
        .rounded()
    }

    /// Works out the mean in floats. Payoffs are measured from the first, so
    /// that a constant comes out unchanged.
    #[inline]
    fn estimate(&self) -> FloatMean {
        let mut terms = self
            .mix
            .weights
            .iter()
            .map(|weight| (weight.amount, (self.payoff)(weight.at).to_f64()));
        let base = terms.next().map_or(0.0, |(_, payoff)| payoff);
        let (mut rise, mut spread) = (0.0, 0.0);
        for (amount, payoff) in terms {
            rise += amount * (payoff - base);
            spread = larger(spread, (payoff - base).abs());
        }
        let error_bound = 2.0 * dot_product_error(self.mix.weights.len()) * (base.abs() + spread);
        FloatMean {
            mean: base + rise,
            spread,
            error_bound,
        }
    }

    #[cold]
    fn exact(&self) -> ExactMean {
        let payoff = |position| (self.payoff)(position).to_rational();
        let mean = self.mix.exact_expectation(payoff);
        let weight_error = match self.mix.exact {
            None if self.mix.weights.len() > 1 => {
                self.mix
                    .exact_expectation(|position| (payoff(position) - &mean).abs())
                    / Rational::from(RESOLVED_PARTS)
            }
            _ => Rational::ZERO,
        };
        ExactMean { mean, weight_error }
    }
}

impl ExactMean {
    /// Returns the nearest float, or 0 if the weights' rounding could account
    /// for the whole mean.
    fn rounded(self) -> f64 {
        if self.mean.clone().abs() <= self.weight_error {
            0.0
        } else {
            nearest_float(&self.mean)
        }
    }
}
