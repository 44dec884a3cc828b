//! Measures how far apart a player's ordinary payoffs lie, when a few
//! forbidding ones lie far from them.
//!
//! The measure is robust in the way that an interquartile range is. The
//! *typical width* is the lower quartile of the gaps between neighbouring
//! distinct values, times the number of gaps. The *spread* is the range, but at
//! most [`CLUSTERING_RATIO`] typical widths.
//!
//! For example, −10⁹, 1, 2, 3 and 4 have four gaps, whose lower quartile is 1.
//! So their typical width is 4, their spread 400, and their ordinary range 3.

use std::ops::Range;

use crate::theory::number::gcd;

/// A game with more values than this is judged on a sample of at most this
/// many.
const SAMPLE_SIZE: usize = 1021;
/// Values cluster if their range is more than this many typical widths.
const CLUSTERING_RATIO: f64 = 100.0;
/// A gap of more than this many typical widths cuts off a penalty.
const PENALTY_GAP_RATIO: f64 = 1e4;

/// Returns the least and the greatest of `values`. It keeps several running
/// extremes, so that no comparison waits for the one before.
pub fn extremes(values: &[f64]) -> (f64, f64) {
    const LANES: usize = 4;
    let (chunks, rest) = values.as_chunks::<LANES>();
    let (mut lows, mut highs) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
    for chunk in chunks {
        for ((low, high), &value) in lows.iter_mut().zip(&mut highs).zip(chunk) {
            *low = if value < *low { value } else { *low };
            *high = if value > *high { value } else { *high };
        }
    }
    let (low, high) = extremes_of(rest.iter().copied());
    (
        lows.into_iter().fold(low, f64::min),
        highs.into_iter().fold(high, f64::max),
    )
}

pub fn extremes_of(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| {
        (low.min(v), high.max(v))
    })
}

/// Returns the same as [`Gaps::spread`], but for most games without sorting.
/// `range` runs from the least value to the greatest. `step` is a distance that
/// no two different values are closer than, or else 0.
pub fn spread(values: &[f64], range: Range<f64>, step: f64) -> f64 {
    let width = range.end - range.start;
    if width > 0.0 && (width <= CLUSTERING_RATIO * step || are_scattered(values, range)) {
        width
    } else {
        Gaps::of(values).spread()
    }
}

/// A quick sufficient test for the spread to be the range. It is true only if
/// three gaps in four are wider than a 64th of the mean gap. It marks the
/// values in a bitmap with a bit for each such 64th, where each run of marks
/// but the first follows a wide gap.
fn are_scattered(values: &[f64], range: Range<f64>) -> bool {
    if !(2..=SAMPLE_SIZE).contains(&values.len()) {
        return false;
    }
    let gaps = values.len() - 1;
    let scale = (64 * gaps) as f64 / (range.end - range.start);
    if !scale.is_finite() {
        return false;
    }
    let mut bitmap = vec![0_u64; gaps + 1];
    for value in values {
        let mark = ((value - range.start) * scale) as u32;
        bitmap[mark as usize / 64] |= 1 << (mark % 64);
    }
    let (mut runs, mut carried) = (0, 0);
    for marks in bitmap {
        runs += (marks & !(marks << 1 | carried)).count_ones() as usize;
        carried = marks >> 63;
    }
    4 * (runs - 1) >= 3 * gaps
}

/// The distances between neighbouring values.
pub struct Gaps {
    range: f64,
    /// The positive gaps within a sample of the values, in rising order.
    gaps: Vec<f64>,
}

impl Gaps {
    pub fn of(values: &[f64]) -> Self {
        let (least, most) = extremes(values);
        // A stride that shares a factor with the row's length would see only
        // some of the columns.
        let stride = (values.len().div_ceil(SAMPLE_SIZE)..)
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

    /// Returns how wide the values would be if every gap were the lower
    /// quartile, which no penalty can move.
    fn typical_width(&self) -> f64 {
        self.gaps
            .get(self.gaps.len() / 4)
            .map_or(self.range, |gap| gap * self.gaps.len() as f64)
    }

    /// Returns the range, or less if the values cluster. It is 1 if they are
    /// all equal.
    fn spread(&self) -> f64 {
        if self.range == 0.0 {
            1.0
        } else {
            self.range.min(CLUSTERING_RATIO * self.typical_width())
        }
    }

    /// Returns the range without the gaps that cut off penalties.
    pub fn ordinary_range(&self) -> f64 {
        let widest = PENALTY_GAP_RATIO * self.typical_width();
        if self.range <= widest {
            self.range
        } else {
            self.gaps.iter().filter(|&&gap| gap <= widest).sum()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::stream::{Stream, StreamKey};

    #[test]
    fn the_shortcuts_give_the_spread_that_sorting_does() {
        let stream = &mut Stream::new(StreamKey::of_seed(1, 0));
        let (mut scattered, mut clustered) = (0, 0);
        for case in 0..20_000 {
            // Some of the values are squeezed together, by about as much as
            // the shortcuts can bear.
            let (share, squeeze) = (stream.uniform(), 0.5_f64.powi(case % 12));
            let step = [0.0, 1.0 / 64.0, 1.0 / 128.0, 1.0 / 4096.0][stream.position(4)];
            let count = 1 + stream.position(120);
            let value = |_| {
                let value = stream.uniform()
                    * if stream.uniform() < share {
                        squeeze
                    } else {
                        1.0
                    };
                if step > 0.0 {
                    (value / step).floor() * step
                } else {
                    value
                }
            };
            let values: Vec<f64> = (0..count).map(value).collect();
            let ((least, most), sorted) = (extremes(&values), Gaps::of(&values).spread());
            assert_eq!(spread(&values, least..most, step), sorted, "{values:?}");
            scattered += usize::from(are_scattered(&values, least..most));
            clustered += usize::from(sorted < most - least);
        }
        assert!(
            scattered > 2000 && clustered > 500,
            "{scattered}, {clustered}"
        );
    }
}
