//! Cuts a curve into smooth pieces, by bisection between samples whose regimes
//! differ.
//!
//! For `if y < 5 then y else 0`, bisection finds three pieces: below 5, a band
//! of a few floats that rounding cannot tell from 5, and above. The band then
//! becomes one sample, which has the value at the border itself. The samples
//! beside it become the limits from either side, 5 and 0.

use std::ops::Range;

use super::sample::Sample;
use super::scan::Scan;
use super::survey::{Curve, Searched, Survey, pieces_of};
use crate::theory::continuous::error::ContinuousError;
use crate::theory::continuous::estimate::Estimate;

/// For each point of the scan. A border takes about 60.
const MOST_PROBES: usize = 4000;
/// The most samples that a limit may move past.
const NEARBY: usize = 4;

/// What becomes of different borders in one band.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Crowded {
    /// The leader's search brings the follower's borders as close as it likes,
    /// and would profit from losing one.
    KeepApart,
    /// Nothing moves the leader's own, so these are one border, blurred.
    Merge,
}

/// The probes made in one very short stretch. Near a double root, rounding can
/// change the regime from each float to the next, and bisection would try all.
#[derive(Default)]
struct Crowd {
    start: f64,
    probes: usize,
}

impl Crowd {
    const MOST: usize = 600;

    /// Whether to look between two samples whose regimes differ.
    fn admits(&mut self, left: &Sample, right: &Sample, scan: &Scan) -> bool {
        let short = 1e-7 * scan.scale(left.position());
        if right.position() - left.position() > short {
            return true;
        }
        if (left.position() - self.start).abs() > short {
            (self.start, self.probes) = (left.position(), 0);
        }
        self.probes += 1;
        let is_break = !left.shares_piece_with(right) || left.regime.turns != right.regime.turns;
        is_break && self.probes <= Self::MOST
    }
}

impl<C: Curve> Survey<'_, C> {
    /// Afterwards, neighbours whose regimes differ are as close as can be.
    pub(super) fn split(&mut self) -> Searched<()> {
        if (self.samples.windows(2)).all(|pair| pair[0].regime == pair[1].regime) {
            return Ok(());
        }
        let mut probes_left = MOST_PROBES * self.scan.points.len();
        let (mut ahead, mut crowd) = (Vec::new(), Crowd::default());
        for next in std::mem::take(&mut self.samples) {
            let start = self.samples.len();
            ahead.push(next);
            while let Some(&right) = ahead.last() {
                let left = self.samples.last().filter(|it| it.regime != right.regime);
                if let Some(&left) = left
                    && crowd.admits(&left, &right, self.scan)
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
    pub(super) fn close_bands(&mut self, crowded: Crowded) -> Searched<()> {
        let bands = self.bands();
        if bands.is_empty() {
            return Ok(());
        }
        let (mut kept, mut next) = (Vec::with_capacity(self.samples.len()), 0);
        for band in bands {
            let (borders, width) = (self.borders_in(band.clone(), crowded)?, self.width(&band));
            let (first, last) = (borders[0], borders[borders.len() - 1]);
            kept.extend_from_slice(&self.samples[next.min(band.start)..band.start]);
            if let Some(before) = kept.pop() {
                let further = kept.iter().rev();
                let (limit, passed) = self.limit(before, further.copied(), &first, width)?;
                kept.truncate(kept.len() - passed);
                kept.push(limit);
            }
            kept.extend(borders);
            next = band.end;
            if let Some(&after) = self.samples.get(next) {
                let further: Vec<Sample> = self.samples[next + 1..]
                    .iter()
                    .copied()
                    .take(NEARBY)
                    .collect();
                let (limit, passed) = self.limit(after, further.into_iter(), &last, width)?;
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

    /// At least one. Comparisons that are truly equal at the same point have
    /// bands that overlap, and the point is where most of them do.
    fn borders_in(&mut self, band: Range<usize>, crowded: Crowded) -> Searched<Vec<Sample>> {
        let ends = [0, self.samples.len() - 1];
        let pieces = pieces_of(&self.samples[band.clone()], band.start);
        let rank = |piece: &Range<usize>| {
            let is_end = ends.iter().any(|end| piece.contains(end));
            (
                is_end && crowded == Crowded::Merge,
                self.samples[piece.start].regime.equalities,
            )
        };
        let is_core = |&at: &usize| match crowded {
            Crowded::Merge => Some(at) == (0..pieces.len()).max_by_key(|&it| rank(&pieces[it])),
            Crowded::KeepApart => {
                let beside = [at.wrapping_sub(1), at + 1].map(|it| pieces.get(it).map(rank));
                beside.iter().all(|other| *other <= Some(rank(&pieces[at])))
            }
        };
        let cores: Vec<usize> = (0..pieces.len()).filter(is_core).collect();
        let width = self.width(&band);
        let border = |at: usize| match ends.iter().find(|end| pieces[at].contains(end)) {
            Some(&end) => Ok(self.samples[end]),
            None => self.centre_of(pieces[at].clone(), width),
        };
        cores.into_iter().map(border).collect()
    }

    fn centre_of(&mut self, piece: Range<usize>, mut doubt: f64) -> Searched<Sample> {
        let core = &self.samples[piece];
        let [mut low, mut high] = [&core[0], &core[core.len() - 1]].map(Sample::position);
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
