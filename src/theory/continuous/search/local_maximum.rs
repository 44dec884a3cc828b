//! Local maxima, and which of them are best.

use super::sample::CurveSample;

/// A peak, or a plateau from `first` to `last`.
#[derive(Debug, Clone, Copy)]
pub struct LocalMaximum {
    pub first: CurveSample,
    pub last: CurveSample,
    /// The sample to report for this maximum.
    pub top: CurveSample,
    /// A hash that stays the same while the other player's action moves this
    /// maximum smoothly.
    pub identity: u64,
}

impl LocalMaximum {
    pub fn peak(top: CurveSample, identity: u64) -> Self {
        Self {
            first: top,
            last: top,
            top,
            identity,
        }
    }

    /// Makes a plateau of consecutive `samples`, of which there must be at
    /// least one.
    pub fn plateau(samples: &[CurveSample], identity: u64) -> Self {
        let (first, last) = (samples[0], samples[samples.len() - 1]);
        let top = samples.iter().find(|sample| !sample.is_limit);
        Self {
            first,
            last,
            top: top.copied().unwrap_or(first),
            identity,
        }
    }

    pub fn is_plateau(&self) -> bool {
        self.first.position() < self.last.position()
    }

    /// Whether the maximum is attained at some point, and is not only a limit.
    fn is_reached(&self) -> bool {
        self.is_plateau() || !self.top.is_limit
    }
}

/// Keeps the maxima that tie for the top, in order, and returns the distance
/// down to the next, which is infinite if there is none. A limit that only ties
/// with an attained maximum is dropped.
pub fn keep_best(maxima: &mut Vec<LocalMaximum>) -> f64 {
    let tops = || maxima.iter().map(|maximum| maximum.top);
    let Some(best) = tops().reduce(|best, it| if it.is_above(&best) { it } else { best }) else {
        return f64::INFINITY;
    };
    let beaten = tops().filter(|top| best.beats(top));
    let clearance = beaten
        .map(|top| best.value.value - top.value.value)
        .fold(f64::INFINITY, f64::min);
    maxima.retain(|maximum| !best.beats(&maximum.top));
    if maxima.iter().any(LocalMaximum::is_reached) {
        maxima.retain(LocalMaximum::is_reached);
    }
    clearance
}
