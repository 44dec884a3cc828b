//! How far apart a player's ordinary payoffs lie, when a few forbidding ones
//! lie far from them.

use crate::theory::number::gcd;

/// Larger games are judged on this many of their values.
const SAMPLE: usize = 1021;
/// A gap this many times the ordinary values' whole width cuts off a penalty.
const PENALTY_GAP: f64 = 1e4;

pub fn extremes(values: &[f64]) -> (f64, f64) {
    extremes_of(values.iter().copied())
}

pub fn extremes_of(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| {
        (low.min(v), high.max(v))
    })
}

/// The distances between neighbouring values.
pub struct Gaps {
    range: f64,
    /// Positive, and in rising order.
    gaps: Vec<f64>,
}

impl Gaps {
    pub fn of(values: &[f64]) -> Self {
        let (least, most) = extremes(values);
        // A stride that shares a factor with the row's length would see only
        // some of the columns.
        let stride = (values.len().div_ceil(SAMPLE)..)
            .find(|&stride| gcd(stride as u64, values.len() as u64) == 1);
        let mut sample: Vec<f64> = values
            .iter()
            .step_by(stride.unwrap_or(1))
            .copied()
            .collect();
        sample.sort_unstable_by(f64::total_cmp);
        let mut gaps: Vec<f64> = sample
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .filter(|&gap| gap > 0.0)
            .collect();
        gaps.sort_unstable_by(f64::total_cmp);
        Self {
            range: most - least,
            gaps,
        }
    }

    /// How wide the values would be if every gap were the lower quartile, which
    /// no penalty can move.
    fn typical_width(&self) -> f64 {
        self.gaps
            .get(self.gaps.len() / 4)
            .map_or(self.range, |gap| gap * self.gaps.len() as f64)
    }

    /// The range, or less if the values cluster. It is 1 if they are all equal.
    pub fn spread(&self) -> f64 {
        if self.range == 0.0 {
            1.0
        } else {
            self.range.min(100.0 * self.typical_width())
        }
    }

    /// The range, without the gaps that cut off penalties.
    pub fn ordinary_range(&self) -> f64 {
        let widest = PENALTY_GAP * self.typical_width();
        if self.range <= widest {
            self.range
        } else {
            self.gaps.iter().filter(|&&gap| gap <= widest).sum()
        }
    }
}
