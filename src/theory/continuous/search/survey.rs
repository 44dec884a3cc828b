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
    pub fn of_whole(mut curve: C, scan: &'a Scan) -> Searched<Self> {
        let mut samples = Vec::with_capacity(scan.points.len());
        for &point in &scan.points {
            samples.push(curve(Estimate::rounded(point))?);
        }
        Ok(Self {
            curve,
            scan,
            samples,
        })
    }

    /// Between two samples of another curve.
    pub fn of_part(mut curve: C, scan: &'a Scan, [first, last]: [&Sample; 2]) -> Searched<Self> {
        let inside = scan.inside(first.position(), last.position());
        let mut samples = Vec::with_capacity(inside.len() + 2);
        samples.push(curve(first.at)?.standing_for(first));
        for point in inside {
            samples.push(curve(Estimate::rounded(point))?);
        }
        samples.push(curve(last.at)?.standing_for(last));
        Ok(Self {
            curve,
            scan,
            samples,
        })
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
        let mut end = 0;
        let pieces = self.samples.chunk_by(Sample::shares_piece_with);
        let range = |piece: &[Sample]| {
            end += piece.len();
            end - piece.len()..end
        };
        pieces.map(range).collect()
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
