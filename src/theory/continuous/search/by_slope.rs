//! Finds the local maxima of a curve that knows its slope.
//!
//! A peak is a root of the slope, which floats can place to nearly all their
//! digits, where comparing values gives half of them. A smooth piece is flat
//! everywhere or nowhere, so the top of a peak is never taken for a plateau.

use std::ops::Range;

use super::local_maximum::LocalMaximum;
use super::sample::CurveSample;
use super::sampled_curve::{CurveFn, SampledCurve, SearchResult};
use crate::theory::continuous::payoff::mixed;

/// A slope that rounding hides over this share of the scale leaves the place of
/// a peak a guess, as in `exp(x) / (1 + exp(x))` for a large x.
const HIDDEN_SLOPE_SHARE: f64 = 1e-3;
/// Each probe towards a flat end of a piece is this many times nearer to it
/// than the last.
const APPROACH_FACTOR: f64 = 8.0;
/// Probes towards a flat end stop within this share of the scale of it.
const NEAREST_APPROACH: f64 = 1e-9;
/// One step in this many of the Illinois method is a bisection, which makes
/// sure that the bracket shrinks.
const BISECTION_PERIOD: i32 = 4;
/// A peak's doubt starts at this many times the resolution of floats there.
const LEAST_DOUBT_RESOLUTIONS: f64 = 8.0;
/// A peak's doubt is multiplied by this until the slopes beside it are sure. A
/// larger factor takes fewer probes, and overstates the doubt by more.
const DOUBT_GROWTH: f64 = 4.0;
/// A border is at least this many times a peak's position error from the peak,
/// so that no comparison takes the one for the other.
const BORDER_DISTANCE_ERRORS: f64 = 8.0;
/// A peak's position error is at most this share of its position, and of the
/// interval's width, so that no comparison takes the peak for zero.
const LARGEST_POSITION_ERROR: f64 = 1e-6;

/// Returns 1 uphill, -1 downhill, and 0 where the slope is zero or unknown.
#[inline]
fn slope_sign(sample: &CurveSample) -> f64 {
    f64::from(sample.slope > 0.0) - f64::from(sample.slope < 0.0)
}

impl<C: CurveFn> SampledCurve<'_, C> {
    pub(super) fn maxima_by_slope(&mut self) -> SearchResult<Vec<LocalMaximum>> {
        self.find_hidden_turns()?;
        let (pieces, mut maxima) = (self.pieces(), Vec::new());
        for piece in pieces {
            let (first, last) = (piece.start, piece.end - 1);
            let branches = self.samples[first].regime.branches;
            let samples = &self.samples[piece.clone()];
            let is_sloping = |sample: &CurveSample| slope_sign(sample) != 0.0;
            let sloping = (samples.iter().position(is_sloping))
                .zip(samples.iter().rposition(is_sloping))
                .map(|(from, to)| first + from..first + to + 1);
            match sloping {
                _ if first == last => {
                    if !self.continues_past(first, -1) && !self.continues_past(first, 1) {
                        maxima.push(LocalMaximum::peak(self.samples[first], branches));
                    }
                }
                None => maxima.push(LocalMaximum::plateau(samples, branches)),
                Some(sloping) => {
                    let left = self.maximum_at_end(first, sloping.start, -1)?;
                    maxima.extend(left.map(|top| LocalMaximum::peak(top, mixed(branches, 0))));
                    self.inner_peaks(sloping.clone(), &mut maxima)?;
                    let right = self.maximum_at_end(last, sloping.end - 1, 1)?;
                    maxima.extend(right.map(|top| LocalMaximum::peak(top, mixed(branches, 1))));
                }
            }
        }
        Ok(maxima)
    }

    /// Adds a peak wherever the slope goes from positive to negative among the
    /// samples with these indices.
    fn inner_peaks(
        &mut self,
        samples: Range<usize>,
        maxima: &mut Vec<LocalMaximum>,
    ) -> SearchResult<()> {
        let (mut rising, mut identity) = (None, self.samples[samples.start].regime.branches);
        for position in samples {
            let slope = self.samples[position].slope;
            if slope > 0.0 {
                rising = Some(position);
            } else if slope < 0.0
                && let Some(rising) = rising.take()
            {
                identity = mixed(identity, 2);
                let top = self.root([self.samples[rising], self.samples[position]])?;
                maxima.push(LocalMaximum::peak(top, identity));
            }
        }
        Ok(())
    }

    /// Returns the maximum at or near the `end` of a piece, if the piece climbs
    /// to it. `side` is -1 for the left end and 1 for the right. `sloping` is
    /// the index of the nearest sample whose slope has a sign.
    fn maximum_at_end(
        &mut self,
        end: usize,
        sloping: usize,
        side: isize,
    ) -> SearchResult<Option<CurveSample>> {
        let mut inner = self.samples[sloping];
        if slope_sign(&inner) != side as f64 {
            return Ok(None);
        }
        // A slope of zero at the end may belong to a valley just beside a peak.
        let flat = (sloping != end).then(|| self.samples[sloping.wrapping_add_signed(side)]);
        while let Some(flat) = flat.as_ref().map(CurveSample::position)
            && (inner.position() - flat).abs() > NEAREST_APPROACH * self.scan.scale(flat)
        {
            let probe = self.probe(flat + (inner.position() - flat) / APPROACH_FACTOR)?;
            match slope_sign(&probe) * side as f64 {
                1.0 if probe.position() != inner.position() => inner = probe,
                -1.0 if side < 0 => return self.root([probe, inner]).map(Some),
                -1.0 => return self.root([inner, probe]).map(Some),
                _ => break,
            }
        }
        let mut top = self.samples[end];
        let level = flat.map_or(0.0, |flat| (flat.position() - top.position()).abs());
        if level > HIDDEN_SLOPE_SHARE * self.scan.scale(top.position()) {
            top.doubt = (inner.position() - top.position()).abs();
        }
        Ok((!self.continues_past(end, side)).then_some(top))
    }

    /// Whether the curve carries on over the border on this side, to a point
    /// that is at least as good.
    fn continues_past(&self, end: usize, side: isize) -> bool {
        let beyond = |steps: isize| self.samples.get(end.wrapping_add_signed(steps * side));
        let (Some(next), mut end) = (beyond(1), self.samples[end]) else {
            return false;
        };
        // A limit of zero has no size by which to judge a step to the border.
        if let Some(inner) = beyond(-1).filter(|_| end.is_limit) {
            end.value.error += f64::EPSILON * (inner.value.value - end.value.value).abs();
        }
        let is_climbing = slope_sign(next) == side as f64
            && beyond(2).is_some_and(|further| further.shares_piece_with(next));
        !end.beats(next) && (end.is_limit || is_climbing)
    }

    /// Finds the peak between a rising and a falling sample, by the Illinois
    /// method with a periodic bisection.
    fn root(&mut self, mut ends: [CurveSample; 2]) -> SearchResult<CurveSample> {
        let bracket = ends;
        let (mut slopes, mut last_moved) = (ends.map(|end| end.slope), None);
        for step in 1.. {
            let [low, high] = ends.map(|end| end.position());
            let Some(middle) = self.scan.between(low, high) else {
                break;
            };
            let secant = low + (high - low) * slopes[0] / (slopes[0] - slopes[1]);
            let is_secant = step % BISECTION_PERIOD != 0 && low < secant && secant < high;
            let probe = self.probe(if is_secant { secant } else { middle })?;
            if slope_sign(&probe) == 0.0 {
                ends[0] = probe;
                break;
            }
            let moved = usize::from(probe.slope < 0.0);
            (ends[moved], slopes[moved]) = (probe, probe.slope);
            if last_moved.replace(moved) == Some(moved) {
                slopes[1 - moved] /= 2.0;
            }
        }
        self.with_doubt(ends[0], bracket)
    }

    /// Sets a peak's doubt, by stepping outward until the slopes on both sides
    /// are sure. `bracket` holds the samples between which it was found.
    fn with_doubt(
        &mut self,
        mut top: CurveSample,
        bracket: [CurveSample; 2],
    ) -> SearchResult<CurveSample> {
        let [low, high] = bracket.map(|end| end.position());
        let centre = top.position();
        let mut doubt = LEAST_DOUBT_RESOLUTIONS
            * self
                .scan
                .resolution(self.scan.scale(centre).max(centre.abs()));
        while centre - doubt > low && slope_sign(&self.probe(centre - doubt)?) <= 0.0 {
            doubt *= DOUBT_GROWTH;
        }
        while centre + doubt < high && slope_sign(&self.probe(centre + doubt)?) >= 0.0 {
            doubt *= DOUBT_GROWTH;
        }
        if centre.abs() <= doubt && low < 0.0 && 0.0 < high {
            top = self.probe(0.0)?;
        }
        // The position's error must not be so large that a comparison takes the
        // peak for a border that it is only near, or for zero.
        let limits = bracket.iter().filter(|end| end.is_limit);
        let room = limits
            .map(|end| ((end.position() - centre).abs() + end.doubt) / BORDER_DISTANCE_ERRORS);
        let most = LARGEST_POSITION_ERROR * top.position().abs().min(self.scan.width());
        (top.doubt, top.at.error) = (doubt, room.fold(doubt.min(most), f64::min));
        Ok(top)
    }

    /// Adds a sample that shows each turn which the slopes so far miss. If a
    /// curve falls between two samples and neither slopes downhill, it turns
    /// between them, and likewise if it rises and neither slopes uphill.
    fn find_hidden_turns(&mut self) -> SearchResult<()> {
        let hides_turn = |left: &CurveSample, right: &CurveSample| {
            let is_downhill = (left.slope < 0.0) | (right.slope < 0.0);
            let is_uphill = (left.slope > 0.0) | (right.slope > 0.0);
            (!is_downhill & left.value.exceeds(right.value)
                | !is_uphill & right.value.exceeds(left.value))
                && left.shares_piece_with(right)
        };
        let mut found = Vec::new();
        for position in 1..self.samples.len() {
            if !hides_turn(&self.samples[position - 1], &self.samples[position]) {
                continue;
            }
            let (mut left, mut right) = (self.samples[position - 1], self.samples[position]);
            while let Some(probe) = self.probe_between(&left, &right)? {
                if hides_turn(&left, &probe) {
                    right = probe;
                } else if hides_turn(&probe, &right) {
                    left = probe;
                } else {
                    found.extend(probe.shares_piece_with(&left).then_some(probe));
                    break;
                }
            }
        }
        self.insert(found);
        Ok(())
    }
}
