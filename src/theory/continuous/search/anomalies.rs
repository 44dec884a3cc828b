//! Finds what no regime gives away, from values alone: jumps, and short
//! stretches in which the follower changes its mind.
//!
//! A cell is named by the index of the sample at its right end. Its *excess* is
//! how far its rise departs from what a given slope would predict.

use super::sample::CurveSample;
use super::sampled_curve::{CurveFn, SampledCurve, SearchResult};

/// The most passes made in search of jumps. Each finds at most one in a cell.
const JUMP_PASSES: usize = 3;
/// A cell is searched for a jump only if its excess is more than this many
/// times its ends' errors, plus [`LEAST_JUMP_SHARE`] of their values.
const LEAST_JUMP_ERRORS: f64 = 8.0;
/// A jump smaller than this share of the values beside it is taken for noise.
const LEAST_JUMP_SHARE: f64 = 1e-9;
/// Bisection gives up once a cell's excess has shrunk by this factor. A larger
/// one finds smaller jumps on a curved payoff, and wastes more probes.
const MOST_JUMP_SHRINKAGE: f64 = 16.0;
/// A dip in the clearance is followed until both flanks are within this factor
/// of its lowest sample.
const SHALLOW_DIP_RATIO: f64 = 1.25;

/// Returns the slope of the straight line between two samples.
fn chord(left: &CurveSample, right: &CurveSample) -> f64 {
    (right.value.value - left.value.value) / (right.position() - left.position())
}

/// Returns how much more a cell rises or falls than it would at this `slope`.
fn excess(left: &CurveSample, right: &CurveSample, slope: f64) -> f64 {
    (right.value.value - left.value.value - slope * (right.position() - left.position())).abs()
}

impl<C: CurveFn> SampledCurve<'_, C> {
    /// Adds a sample on each side of every jump.
    pub(super) fn find_jumps(&mut self) -> SearchResult<()> {
        for _ in 0..JUMP_PASSES {
            let mut found = Vec::new();
            for cell in 1..self.samples.len() {
                if let Some(slope) = self.slope_around(cell) {
                    found.extend(self.jump_in(cell, slope)?.into_iter().flatten());
                }
            }
            if found.is_empty() {
                break;
            }
            self.insert(found);
        }
        Ok(())
    }

    /// Whether nothing is known to break the curve between the sample with the
    /// index `right` and the one before.
    pub(super) fn is_joined(&self, right: usize) -> bool {
        let pair = self
            .samples
            .get(right.wrapping_sub(1)..right.wrapping_add(1));
        pair.is_some_and(|pair| {
            pair[0].shares_piece_with(&pair[1])
                && (self.scan.between(pair[0].position(), pair[1].position())).is_some()
        })
    }

    /// Tests whether a cell may hold a jump. A smooth curve's chord has a slope
    /// between those of the chords beside it, except near an inflection. If
    /// this cell's has not, returns the nearer of those two slopes.
    fn slope_around(&self, cell: usize) -> Option<f64> {
        let slope = |cell: usize| {
            (self.is_joined(cell)).then(|| chord(&self.samples[cell - 1], &self.samples[cell]))
        };
        let (own, before, after) = (slope(cell)?, slope(cell - 1), slope(cell + 1));
        let (before, after) = (
            before.or(after).unwrap_or(0.0),
            after.or(before).unwrap_or(0.0),
        );
        let nearer = own.max(before.min(after)).min(before.max(after));
        let (left, right) = (&self.samples[cell - 1], &self.samples[cell]);
        let noise = |it: &CurveSample| {
            LEAST_JUMP_ERRORS * it.value.error + LEAST_JUMP_SHARE * it.value.value.abs()
        };
        (excess(left, right, nearer) > noise(left) + noise(right)).then_some(nearer)
    }

    /// Bisects a cell for a jump, and returns the samples on its two sides. It
    /// follows the half that departs more from `slope`. A jump keeps its size
    /// on the way, and anything else shrinks.
    fn jump_in(&mut self, cell: usize, slope: f64) -> SearchResult<Option<[CurveSample; 2]>> {
        let (mut left, mut right) = (self.samples[cell - 1], self.samples[cell]);
        let least = excess(&left, &right, slope) / MOST_JUMP_SHRINKAGE;
        while let Some(probe) = self.probe_between(&left, &right)? {
            if excess(&left, &probe, slope) > excess(&probe, &right, slope) {
                right = probe;
            } else {
                left = probe;
            }
            if excess(&left, &right, slope) < least {
                return Ok(None);
            }
        }
        Ok(Some([left, right]))
    }

    /// Follows each dip in [`CurveSample::clearance`], and adds a sample where
    /// the follower changes its mind in it.
    pub(super) fn find_near_misses(&mut self) -> SearchResult<()> {
        let mut found = Vec::new();
        for position in 0..self.samples.len() {
            let middle = &self.samples[position];
            let beside = |cell: usize, neighbour: usize| match self.is_joined(cell) {
                true => &self.samples[neighbour],
                false => middle,
            };
            let flanks = [
                beside(position, position.wrapping_sub(1)),
                beside(position + 1, position + 1),
            ];
            let is_inside = flanks.iter().all(|it| it.position() != middle.position());
            let is_at_end = position == 0 || position + 1 == self.samples.len();
            if (is_inside || is_at_end) && flanks.iter().all(|it| it.clearance >= middle.clearance)
            {
                found.extend(self.change_near(*middle, flanks.map(|flank| *flank))?);
            }
        }
        self.insert(found);
        Ok(())
    }

    /// Narrows down a dip in the clearance, from its `least` sample and the two
    /// beside it. Returns the first probe that is in another piece.
    fn change_near(
        &mut self,
        mut least: CurveSample,
        mut flanks: [CurveSample; 2],
    ) -> SearchResult<Option<CurveSample>> {
        // Once both flanks are nearly as low as the least sample, a convex dip
        // cannot reach zero.
        while flanks
            .iter()
            .any(|it| it.clearance > SHALLOW_DIP_RATIO * least.clearance)
        {
            let width = |side: usize| (flanks[side].position() - least.position()).abs();
            let side = usize::from(width(1) > width(0));
            match self.probe_between(&least, &flanks[side])? {
                None => break,
                Some(probe) if !probe.shares_piece_with(&least) => return Ok(Some(probe)),
                Some(probe) if probe.clearance < least.clearance => {
                    (flanks[1 - side], least) = (least, probe);
                }
                Some(probe) => flanks[side] = probe,
            }
        }
        Ok(None)
    }
}
