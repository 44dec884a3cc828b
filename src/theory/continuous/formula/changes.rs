//! Finds the cells of a scan in which something happens. In most nothing does,
//! and the search need never see them.

use super::lanes::{DualLanes, StepObserver};
use super::step::Formula;
use crate::theory::continuous::estimate::FloatWithError;

/// A flag for the cell from each of `N` points to the next, which is set if
/// something changes there. The last point has no cell. A flag is as wide as a
/// float, so that flags and floats fill a vector register alike.
pub struct ChangedCells<const N: usize>([u64; N]);

impl<const N: usize> ChangedCells<N> {
    pub const NONE: Self = Self([0; N]);

    /// Returns the flagged cells among the first `count`.
    #[inline]
    pub fn cells(&self, count: usize) -> impl Iterator<Item = usize> {
        let is_any = self.0.iter().fold(0, |any, flag| any | flag) != 0;
        (0..if is_any { count } else { 0 }).filter(|&cell| self.0[cell] != 0)
    }

    /// Flags each cell for whose two lanes `is_changed` is true.
    #[inline]
    fn note(&mut self, is_changed: impl Fn(usize, usize) -> bool) {
        for (left, flag) in self.0[..N - 1].iter_mut().enumerate() {
            *flag |= u64::from(is_changed(left, left + 1)).wrapping_neg();
        }
    }

    /// Flags each cell in which `values` change sign.
    #[inline]
    fn sign(&mut self, values: &[f64; N]) {
        self.note(|left, right| {
            let (left, right) = (values[left], values[right]);
            ((left > 0.0) != (right > 0.0)) | ((left < 0.0) != (right < 0.0))
        });
    }

    /// Flags the cells in which the result turns, moves against its slope,
    /// crosses the `threshold` or fails. The steps must have run.
    #[inline(always)]
    pub fn conclude(
        &mut self,
        formula: &Formula,
        registers: &[DualLanes<N>],
        threshold: Option<FloatWithError>,
    ) {
        let result = &registers[formula.result.index()];
        let (values, slopes) = (result.values(), result.slopes());
        self.sign(slopes);
        self.note(|left, right| {
            let rise = values[right] - values[left];
            let (is_uphill, is_downhill) = (slopes[left] > 0.0, slopes[left] < 0.0);
            let is_against = (rise > 0.0) & !is_uphill | (rise < 0.0) & !is_downhill;
            is_against | !rise.is_finite()
        });
        if let Some(threshold) = threshold {
            self.sign(&std::array::from_fn(|lane| {
                (result.get(lane).value - threshold).value
            }));
        }
        for check in &formula.checks {
            let reached = registers[check.reached.index()].values();
            let results = registers[check.result.index()].values();
            let fails = |lane: usize| (reached[lane] == 1.0) & !results[lane].is_finite();
            self.note(|left, right| fails(left) | fails(right));
        }
    }
}

impl<const N: usize> StepObserver<N> for ChangedCells<N> {
    #[inline]
    fn margin(&mut self, margins: &[f64; N], slopes: &[f64; N]) {
        self.sign(margins);
        self.sign(slopes);
    }

    #[inline]
    fn turning(&mut self, slopes: &[f64; N]) {
        self.sign(slopes);
    }

    #[inline]
    fn floor(&mut self, floors: &[f64; N], margins: &[f64; N], slopes: &[f64; N]) {
        self.note(|left, right| {
            (floors[left] != floors[right]) | ((margins[left] == 0.0) != (margins[right] == 0.0))
        });
        self.sign(slopes);
    }
}
