//! The samples taken of one curve so far.

use std::ops::Range;

use super::sample::Sample;
use super::scan::Scan;
use crate::theory::continuous::error::ContinuousError;
use crate::theory::continuous::estimate::Estimate;

pub type Searched<T> = Result<T, ContinuousError>;

/// A function of one action.
pub trait Curve: FnMut(Estimate) -> Searched<Sample> {}

impl<C: FnMut(Estimate) -> Searched<Sample>> Curve for C {}

pub struct Survey<'a, C> {
    pub(super) curve: C,
    pub(super) scan: &'a Scan,
    /// In order of position, and never empty.
    pub samples: Vec<Sample>,
}

impl<'a, C: Curve> Survey<'a, C> {
    /// `samples` are the curve's at the points of the scan, or of a part of it.
    pub fn new(curve: C, scan: &'a Scan, samples: Vec<Sample>) -> Self {
        Self {
            curve,
            scan,
            samples,
        }
    }

    #[inline]
    pub(super) fn probe(&mut self, point: f64) -> Searched<Sample> {
        (self.curve)(Estimate::rounded(point))
    }

    /// A new sample between two, unless they are as close as can be.
    #[inline]
    pub(super) fn probe_between(&mut self, from: &Sample, to: &Sample) -> Searched<Option<Sample>> {
        let point = self.scan.between(from.position(), to.position());
        point.map(|point| self.probe(point)).transpose()
    }

    /// The runs of samples that took the same branches.
    pub fn pieces(&self) -> Vec<Range<usize>> {
        pieces_of(&self.samples, 0)
    }

    pub(super) fn insert(&mut self, found: Vec<Sample>) {
        if !found.is_empty() {
            self.samples.extend(found);
            self.samples
                .sort_by(|a, b| a.position().total_cmp(&b.position()));
            self.samples.dedup_by_key(|sample| sample.position());
        }
    }
}

/// The first of the `samples` has the position `start`.
pub fn pieces_of(samples: &[Sample], mut start: usize) -> Vec<Range<usize>> {
    let range = |piece: &[Sample]| {
        start += piece.len();
        start - piece.len()..start
    };
    samples
        .chunk_by(Sample::shares_piece_with)
        .map(range)
        .collect()
}
