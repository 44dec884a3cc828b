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
/// The most samples that a limit may move past.
const NEARBY: usize = 4;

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
        let bands = self.bands();
        if bands.is_empty() {
            return Ok(());
        }
        let (mut kept, mut next) = (Vec::with_capacity(self.samples.len()), 0);
        for band in bands {
            let (border, width) = (self.border(band.clone())?, self.width(&band));
            kept.extend_from_slice(&self.samples[next.min(band.start)..band.start]);
            if let Some(before) = kept.pop() {
                let further = kept.iter().rev();
                let (limit, passed) = self.limit(before, further.copied(), &border, width)?;
                kept.truncate(kept.len() - passed);
                kept.push(limit);
            }
            kept.push(border);
            next = band.end;
            if let Some(&after) = self.samples.get(next) {
                let further: Vec<Sample> = self.samples[next + 1..]
                    .iter()
                    .copied()
                    .take(NEARBY)
                    .collect();
                let (limit, passed) = self.limit(after, further.into_iter(), &border, width)?;
                kept.push(limit);
                next += 1 + passed;
            }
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
        let mut ends = [0, self.samples.len() - 1]
            .into_iter()
            .filter(|end| band.contains(end));
        if let Some(end) =
            ends.find(|&end| self.samples[end].regime.equalities == core[0].regime.equalities)
        {
            return Ok(self.samples[end]);
        }
        let [mut low, mut high] = [&core[0], &core[core.len() - 1]].map(Sample::position);
        let mut doubt = self.width(&band);
        // A margin touches zero where it turns, which is known far better.
        if let Some(turn) = core
            .windows(2)
            .find(|pair| pair[0].regime.turns != pair[1].regime.turns)
            && high - low > 1e3 * self.scan.resolution(high)
        {
            doubt = 64.0 * self.scan.resolution(high);
            [low, high] = [-doubt, doubt].map(|offset| turn[0].position() + offset / 2.0);
        }
        let radius = (high - low) / 2.0;
        let middle = if (low..=high).contains(&0.0) {
            0.0
        } else {
            low + radius
        };
        let border = (self.curve)(Estimate::inheriting(middle, radius))?;
        Ok(Sample {
            doubt: doubt.max(border.at.error),
            ..border
        })
    }

    /// Moves a band's `neighbour` a little further off, so that no other way of
    /// writing the same comparison takes it for the border. Also gives how many
    /// of the samples `further` away it has passed.
    fn limit(
        &mut self,
        neighbour: Sample,
        further: impl Iterator<Item = Sample>,
        border: &Sample,
        width: f64,
    ) -> Searched<(Sample, usize)> {
        let centre = border.position();
        let side = (neighbour.position() - centre).signum();
        let distance = (4.0 * width).min(1e-10 * self.scan.scale(centre))
            + 16.0 * self.scan.resolution(centre);
        let point = neighbour.position() + side * distance;
        let mut piece = further
            .take(NEARBY)
            .take_while(|it| it.shares_piece_with(&neighbour));
        let (mut limit, mut passed) = (neighbour, 0);
        if let Some(count) = piece.position(|it| (it.position() - point) * side > 0.0) {
            let moved = self.probe(point)?;
            if moved.shares_piece_with(&neighbour) {
                (limit, passed) = (moved, count);
            }
        }
        (limit.is_limit, limit.doubt) = (true, (limit.position() - centre).abs());
        Ok((limit, passed))
    }
}
