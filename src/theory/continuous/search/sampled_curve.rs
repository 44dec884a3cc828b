//! The samples taken of one curve so far.

use std::ops::Range;

use super::sample::CurveSample;
use super::scan::Scan;
use crate::theory::continuous::error::ContinuousError;
use crate::theory::continuous::estimate::FloatWithError;

pub type SearchResult<T> = Result<T, ContinuousError>;

/// A function of one action.
pub trait CurveFn: FnMut(FloatWithError) -> SearchResult<CurveSample> {}

impl<C: FnMut(FloatWithError) -> SearchResult<CurveSample>> CurveFn for C {}

/// A curve with the samples taken of it, which each stage of the search
/// refines.
pub struct SampledCurve<'a, C> {
    pub(super) curve: C,
    pub(super) scan: &'a Scan,
    /// The samples in order of position. There is at least one.
    pub samples: Vec<CurveSample>,
}

impl<'a, C: CurveFn> SampledCurve<'a, C> {
    /// Starts from `samples` of the curve at the points of the scan, or of a
    /// part of it.
    pub fn new(curve: C, scan: &'a Scan, samples: Vec<CurveSample>) -> Self {
        Self {
            curve,
            scan,
            samples,
        }
    }

    /// Samples the curve at `point`, without keeping the sample.
    #[inline]
    pub(super) fn probe(&mut self, point: f64) -> SearchResult<CurveSample> {
        (self.curve)(FloatWithError::rounded(point))
    }

    /// Samples the curve between two samples, unless they are as close as can
    /// be.
    #[inline]
    pub(super) fn probe_between(
        &mut self,
        from: &CurveSample,
        to: &CurveSample,
    ) -> SearchResult<Option<CurveSample>> {
        let point = self.scan.between(from.position(), to.position());
        point.map(|point| self.probe(point)).transpose()
    }

    /// Returns the index ranges of the runs of samples that took the same
    /// branches.
    pub fn pieces(&self) -> Vec<Range<usize>> {
        pieces_of(&self.samples, 0)
    }

    /// Adds samples in their places, keeping one for each position.
    pub(super) fn insert(&mut self, found: Vec<CurveSample>) {
        if !found.is_empty() {
            self.samples.extend(found);
            self.samples
                .sort_by(|a, b| a.position().total_cmp(&b.position()));
            self.samples.dedup_by_key(|sample| sample.position());
        }
    }
}

/// Returns the index range of each piece in `samples`, counting the first
/// sample as index `start`.
pub fn pieces_of(samples: &[CurveSample], mut start: usize) -> Vec<Range<usize>> {
    let range = |piece: &[CurveSample]| {
        start += piece.len();
        start - piece.len()..start
    };
    samples
        .chunk_by(CurveSample::shares_piece_with)
        .map(range)
        .collect()
}
