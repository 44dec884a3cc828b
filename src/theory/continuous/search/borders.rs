//! Cuts a curve into smooth pieces, by bisection between samples whose regimes
//! differ.
//!
//! For `if y < 5 then y else 0`, bisection finds three pieces: below 5, a band
//! of a few floats that rounding cannot tell from 5, and above. The band then
//! becomes one sample, which has the value at the border itself. The samples
//! beside it become the limits from either side, 5 and 0.

use std::ops::Range;

use super::sample::Sample;
use super::survey::{Curve, Searched, Survey};
use crate::theory::continuous::error::ContinuousError;
use crate::theory::continuous::estimate::Estimate;

/// For each point of the scan. A border takes about 60.
const MOST_PROBES: usize = 4000;

impl<C: Curve> Survey<'_, C> {
    /// Afterwards, neighbours whose regimes differ are as close as can be.
    pub(super) fn split(&mut self) -> Searched<()> {
        if (self.samples.windows(2)).all(|pair| pair[0].regime == pair[1].regime) {
            return Ok(());
        }
        let mut probes_left = MOST_PROBES * self.scan.points.len();
        let mut ahead = Vec::new();
        for next in std::mem::take(&mut self.samples) {
            let start = self.samples.len();
            ahead.push(next);
            while let Some(&right) = ahead.last() {
                let left = self.samples.last().filter(|it| it.regime != right.regime);
                if let Some(&left) = left
                    && let Some(probe) = self.probe_between(&left, &right)?
                {
                    probes_left =
                        (probes_left.checked_sub(1)).ok_or(ContinuousError::TooManyPieces)?;
                    ahead.push(probe);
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

    /// Makes each band one sample, and its neighbours limits.
    pub(super) fn close_bands(&mut self) -> Searched<()> {
        let (bands, mut kept, mut next) = (self.bands(), Vec::new(), 0);
        if bands.is_empty() {
            return Ok(());
        }
        let mut borders = Vec::with_capacity(bands.len());
        for band in &bands {
            let border = self.border(band.clone())?;
            let width = self.width(band);
            if band.start > 0 {
                self.step_back(band.start - 1, &border, width)?;
            }
            if band.end < self.samples.len() {
                self.step_back(band.end, &border, width)?;
            }
            borders.push(border);
        }
        for (band, border) in bands.into_iter().zip(borders) {
            kept.extend_from_slice(&self.samples[next..band.start]);
            kept.push(border);
            next = band.end;
        }
        kept.extend_from_slice(&self.samples[next..]);
        self.samples = kept;
        Ok(())
    }

    fn width(&self, samples: &Range<usize>) -> f64 {
        self.samples[samples.end - 1].position() - self.samples[samples.start].position()
    }

    /// The runs of pieces that are too narrow to be anything but one point.
    fn bands(&self) -> Vec<Range<usize>> {
        let (pieces, mut bands) = (self.pieces(), Vec::<Range<usize>>::new());
        if pieces.len() == 1 {
            return bands;
        }
        let equalities = |sample: usize| self.samples.get(sample).map(|it| it.regime.equalities);
        for piece in pieces {
            let size = self.samples[piece.start].position().abs();
            let rounding = 1e-12 * size + 1e-14 * self.scan.width();
            // Where a margin only touches zero, half its digits are lost.
            let is_tangent = self.width(&piece) <= 1e-6 * size.min(self.scan.width())
                && [piece.start.wrapping_sub(1), piece.end]
                    .iter()
                    .all(|&beside| equalities(beside) < equalities(piece.start));
            match bands.last_mut() {
                _ if self.width(&piece) > rounding && !is_tangent => {}
                Some(band) if band.end == piece.start => band.end = piece.end,
                _ => bands.push(piece),
            }
        }
        bands
    }

    /// The middle of the part of a band in which most comparisons are equal.
    fn border(&mut self, band: Range<usize>) -> Searched<Sample> {
        let samples = &self.samples[band.clone()];
        let pieces = samples.chunk_by(Sample::shares_piece_with);
        let core = (pieces.max_by_key(|piece| piece[0].regime.equalities)).unwrap_or(samples);
        let (first, last) = (core[0], core[core.len() - 1]);
        let ends = [0, self.samples.len() - 1].map(|end| self.samples[end]);
        let is_in_core = |point: f64| (first.position()..=last.position()).contains(&point);
        if let Some(end) = ends.iter().find(|end| is_in_core(end.position())) {
            return Ok(*end);
        }
        let radius = (last.position() - first.position()) / 2.0;
        let middle = match is_in_core(0.0) {
            true => 0.0,
            false => first.position() + radius,
        };
        let border = (self.curve)(Estimate::inheriting(middle, radius))?;
        Ok(Sample {
            doubt: border.at.error,
            ..border
        })
    }

    /// Moves a band's neighbour a little further off, so that no other way of
    /// writing the same comparison takes it for the border.
    fn step_back(&mut self, neighbour: usize, border: &Sample, width: f64) -> Searched<()> {
        let (mut limit, centre) = (self.samples[neighbour], border.position());
        let side = (limit.position() - centre).signum();
        let distance = (4.0 * width).min(1e-10 * self.scan.scale(centre))
            + 16.0 * self.scan.resolution(centre);
        let point = limit.position() + side * distance;
        let further = self
            .samples
            .get(neighbour.wrapping_add_signed(side as isize));
        if further.is_some_and(|further| (further.position() - point) * side > 0.0) {
            let moved = self.probe(point)?;
            if moved.shares_piece_with(&limit) {
                limit = moved;
            }
        }
        self.samples[neighbour] = Sample {
            is_limit: true,
            doubt: (limit.position() - centre).abs(),
            ..limit
        };
        Ok(())
    }
}
