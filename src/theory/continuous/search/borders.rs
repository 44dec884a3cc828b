//! Cuts a curve into smooth pieces, by bisection between samples whose regimes
//! differ.
//!
//! Where the samples' margins or slopes suggest where the border is, a Newton
//! or secant step is tried in place of the midpoint.

use std::cmp::Ordering;

use super::sample::CurveSample;
use super::sampled_curve::{CurveFn, SampledCurve, SearchResult};
use super::scan::Scan;
use crate::theory::continuous::error::ContinuousError;

/// The budget of probes for each point of the scan. One border takes 15 to 60.
const MOST_PROBES: usize = 4000;
/// The most guessed probes in one cell. After these, plain bisection makes sure
/// that the search ends.
const MOST_GUESSES: usize = 24;
/// Probes within this share of the scale of each other form a [`ProbeCluster`].
const CLUSTER_WIDTH: f64 = 1e-7;
/// A guess steps at least this many times [`Scan::resolution`] from a sample.
/// That is about the width of a band, which a step must cross to be of use.
const LEAST_GUESS_RESOLUTIONS: f64 = 12.0;

/// The probes made in one very short stretch. Near a double root, rounding can
/// change the regime from each float to the next, and bisection would try all.
#[derive(Default)]
struct ProbeCluster {
    start: f64,
    probes: usize,
}

impl ProbeCluster {
    /// The most probes that one cluster may take.
    const MOST: usize = 600;

    /// Whether to look between two samples whose regimes differ.
    fn admits(&mut self, left: &CurveSample, right: &CurveSample, scan: &Scan) -> bool {
        let short = CLUSTER_WIDTH * scan.scale(left.position());
        if right.position() - left.position() > short {
            return true;
        }
        if (left.position() - self.start).abs() > short {
            (self.start, self.probes) = (left.position(), 0);
        }
        self.probes += 1;
        // A turn this near zero is at zero, which has a sample already.
        let is_turn = left.regime.turns != right.regime.turns
            && left.position().abs().max(right.position().abs()) > scan.blur(0.0);
        (is_turn || !left.shares_piece_with(right)) && self.probes <= Self::MOST
    }
}

impl<C: CurveFn> SampledCurve<'_, C> {
    /// Bisects until neighbours whose regimes differ are as close as can be, or
    /// as close as a [`ProbeCluster`] allows.
    pub(super) fn split(&mut self) -> SearchResult<()> {
        if (self.samples.windows(2)).all(|pair| pair[0].regime == pair[1].regime) {
            return Ok(());
        }
        let mut probes_left = MOST_PROBES * self.scan.points.len();
        let (mut ahead, mut cluster) = (Vec::new(), ProbeCluster::default());
        for next in std::mem::take(&mut self.samples) {
            let (start, mut guesses_left) = (self.samples.len(), MOST_GUESSES);
            ahead.push(next);
            while let Some(right) = ahead.last() {
                if let Some(left) = self.samples.last()
                    && left.regime != right.regime
                    && cluster.admits(left, right, self.scan)
                    && let Some(middle) = self.scan.between(left.position(), right.position())
                {
                    let guess = guess(left, right, self.scan).filter(|_| guesses_left > 0);
                    guesses_left -= usize::from(guess.is_some());
                    probes_left =
                        (probes_left.checked_sub(1)).ok_or(ContinuousError::TooManyPieces)?;
                    ahead.push(self.probe(guess.unwrap_or(middle))?);
                    continue;
                }
                // Only the probes at the ends of a regime are worth keeping.
                if let [.., before, last] = &self.samples[..]
                    && self.samples.len() > start
                    && [before, last].iter().all(|it| it.regime == right.regime)
                {
                    self.samples.pop();
                }
                self.samples.extend(ahead.pop());
            }
        }
        Ok(())
    }
}

/// Returns a point between two samples that is likely to be very near their
/// border, if they give a hint of one.
fn guess(left: &CurveSample, right: &CurveSample, scan: &Scan) -> Option<f64> {
    let (low, high) = (left.position(), right.position());
    let least = |point| LEAST_GUESS_RESOLUTIONS * scan.resolution(point);
    let [up, down] = match left.regime.equalities.cmp(&right.regime.equalities) {
        Ordering::Greater => [0.0, f64::INFINITY],
        Ordering::Less => [f64::INFINITY, 0.0],
        Ordering::Equal if !left.shares_piece_with(right) => {
            [left.borders.0[1], right.borders.0[0]]
        }
        // A threshold's margin turns where the payoff does.
        Ordering::Equal if left.slope * right.slope <= 0.0 => [left.slope, -right.slope]
            .map(|slope| (high - low) * slope / (left.slope - right.slope)),
        Ordering::Equal => return None,
    };
    let point = match up <= down {
        true => low + up.max(least(low)),
        false => high - down.max(least(high)),
    };
    (!up.is_nan() && low + least(low) / 2.0 < point && point < high - least(high) / 2.0)
        .then_some(point)
}
