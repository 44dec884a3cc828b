//! Gives each border a sample of its own, and a limit on either side.
//!
//! For `if y < 5 then y else 0`, bisection finds three pieces: below 5, a
//! *band* of a few floats that rounding cannot tell from 5, and above. The band
//! becomes one sample, which has the value at the border itself, 0. The samples
//! beside it become the limits from the two sides, 5 and 0.

use std::ops::Range;

use super::sample::CurveSample;
use super::sampled_curve::{CurveFn, SampledCurve, SearchResult, pieces_of};
use crate::theory::continuous::estimate::{FloatWithError, good_digits, is_round};

/// A limit is read this many widths of its band away from the band.
const LIMIT_DISTANCE_WIDTHS: f64 = 4.0;
/// A wide band moves its limits by no more than this share of the scale, so
/// that their values stay near the true limits.
const LIMIT_DISTANCE_OF_SCALE: f64 = 1e-10;
/// A limit is moved a further this many times the resolution of floats, since a
/// band may have no width.
const LIMIT_DISTANCE_RESOLUTIONS: f64 = 16.0;
/// A value that would grow by this share of itself or more, between a limit's
/// sample and the border, is taken to be near a pole.
const LARGEST_LIMIT_CHANGE: f64 = 1e-6;
/// A piece no wider than this many times the resolution of floats is a point.
const POINT_RESOLUTIONS: f64 = 32.0;
/// The widest band, relative to its position, that a margin makes where it only
/// touches zero. Half of a float's digits are lost there.
const WIDEST_TANGENT_BAND: f64 = 1e-6;
/// The widest tie that is put down to rounding, relative to its position.
/// Payoffs that differ by a fifth power tie over a fifth of the digits.
const WIDEST_ROUNDED_TIE: f64 = 2e-3;
/// If a band is wider than this many times the resolution of floats and a
/// margin turns in it, the border is placed at the turn.
const TANGENT_RESOLUTIONS: f64 = 1e3;
/// The doubt about a border placed at a turn, in multiples of the resolution of
/// floats.
const TURN_DOUBT_RESOLUTIONS: f64 = 64.0;

/// What becomes of different borders in one band.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NearbyBorders {
    /// Each border keeps a sample. This is for the follower's borders, which
    /// the leader's search brings as close as it likes, and would profit from
    /// losing one of.
    KeepApart,
    /// The borders become one, blurred. This is for a search by values, such as
    /// the leader's, whose borders no outer search moves.
    Merge,
}

impl<C: CurveFn> SampledCurve<'_, C> {
    /// Replaces each band by its borders, and the samples beside it by limits.
    pub(super) fn close_bands(&mut self, nearby: NearbyBorders) -> SearchResult<()> {
        let bands = self.bands(nearby);
        if bands.is_empty() {
            return Ok(());
        }
        let (mut kept, mut next) = (Vec::with_capacity(self.samples.len()), 0);
        for band in bands {
            let borders = match nearby {
                NearbyBorders::KeepApart => self.each_border(&band)?,
                NearbyBorders::Merge => vec![self.one_border(&band)?],
            };
            let (first, last) = (borders[0].position(), borders[borders.len() - 1].position());
            // A limit is put far enough from the band that no other way of
            // writing the same comparison takes it for the border.
            let mut distance = (LIMIT_DISTANCE_WIDTHS * self.width(&band))
                .min(LIMIT_DISTANCE_OF_SCALE * self.scan.scale(first))
                + LIMIT_DISTANCE_RESOLUTIONS * self.scan.resolution(first);
            if nearby == NearbyBorders::Merge {
                distance = distance.max(self.scan.blur(0.0));
            }

            kept.extend_from_slice(&self.samples[next.min(band.start)..band.start]);
            if let Some(&before) = kept.last() {
                let (point, count) = step_past(kept.iter().rev(), -distance);
                let (limit, count) = self.limit(before, point, count, first)?;
                kept.truncate(kept.len() - count);
                kept.push(limit);
            }
            kept.extend(borders);
            next = band.end;
            if let Some(&after) = self.samples.get(next) {
                let (point, count) = step_past(self.samples[next..].iter(), distance);
                let (limit, count) = self.limit(after, point, count, last)?;
                kept.push(limit);
                next += count;
            }
        }
        kept.extend_from_slice(&self.samples[next..]);
        self.samples = kept;
        Ok(())
    }

    /// Returns the positions of the first and last samples in a range of
    /// indices.
    fn ends(&self, samples: &Range<usize>) -> [f64; 2] {
        [samples.start, samples.end - 1].map(|at| self.samples[at].position())
    }

    fn width(&self, samples: &Range<usize>) -> f64 {
        let [low, high] = self.ends(samples);
        high - low
    }

    fn equalities(&self, sample: usize) -> Option<u32> {
        self.samples.get(sample).map(|it| it.regime.equalities)
    }

    /// Returns the index ranges of the bands: the runs of pieces that stand for
    /// one point.
    fn bands(&self, nearby: NearbyBorders) -> Vec<Range<usize>> {
        let (pieces, mut bands) = (self.pieces(), Vec::<Range<usize>>::new());
        if pieces.len() == 1 {
            return bands;
        }
        for piece in pieces
            .into_iter()
            .filter(|piece| self.is_point(piece, nearby))
        {
            match bands.last_mut() {
                Some(band) if band.end == piece.start => band.end = piece.end,
                _ => bands.push(piece),
            }
        }
        bands
    }

    /// Whether a piece is so narrow that it owes its width to rounding.
    fn is_point(&self, piece: &Range<usize>, nearby: NearbyBorders) -> bool {
        let (point, width) = (self.samples[piece.start].position(), self.width(piece));
        let own = self.equalities(piece.start);
        let beside = [piece.start.wrapping_sub(1), piece.end].map(|it| self.equalities(it));
        // A narrow piece between two borders that are closing in on each other
        // is real for as long as floats can hold it.
        let is_blurred =
            nearby == NearbyBorders::Merge || beside.iter().any(|it| it.is_some() && *it < own);
        // Where a margin only touches zero, half its digits are lost.
        let is_tangent = || {
            let size = match self.turn_in(piece) {
                Some(_) => point.abs().max(1.0),
                None => point.abs(),
            };
            width <= WIDEST_TANGENT_BAND * size.min(self.scan.width())
        };
        width <= POINT_RESOLUTIONS * self.scan.resolution(point)
            || is_blurred && width <= self.scan.blur(point)
            || beside.iter().all(|it| *it < own) && is_tangent()
            || self.is_rounded_tie(piece)
    }

    /// Whether a piece is a tie of the follower's that rounding has made.
    /// Smooth payoffs that tie over a stretch of commitments tie all along, so
    /// a tie that ends where no comparison of the follower's changes is not
    /// real. It stands for one point, at which the payoffs touch.
    fn is_rounded_tie(&self, piece: &Range<usize>) -> bool {
        let tied = &self.samples[piece.start];
        let ends_smoothly = |beside: usize| {
            (self.samples.get(beside)).is_some_and(|it| {
                !it.is_tied && it.regime.follower_pieces == tied.regime.follower_pieces
            })
        };
        let size = tied.position().abs().max(1.0).min(self.scan.width());
        tied.is_tied
            && self.width(piece) <= WIDEST_ROUNDED_TIE * size
            && (ends_smoothly(piece.start.wrapping_sub(1)) || ends_smoothly(piece.end))
    }

    /// Returns the first position in a piece at which some margin turns.
    fn turn_in(&self, piece: &Range<usize>) -> Option<f64> {
        let mut pairs = self.samples[piece.clone()].windows(2);
        let turn = pairs.find(|pair| pair[0].regime.turns != pair[1].regime.turns);
        turn.map(|pair| pair[0].position())
    }

    /// Returns a sample for each border in a band, of which there is at least
    /// one. Comparisons that are equal at the same point have bands that
    /// overlap, so a border is a piece where no fewer are equal than on either
    /// side.
    fn each_border(&mut self, band: &Range<usize>) -> SearchResult<Vec<CurveSample>> {
        let mut borders = Vec::new();
        for piece in pieces_of(&self.samples[band.clone()], band.start) {
            let beside = [piece.start.wrapping_sub(1), piece.end].into_iter();
            let most = beside
                .filter(|it| band.contains(it))
                .map(|it| self.equalities(it))
                .max();
            if most.flatten() <= self.equalities(piece.start) || self.end_in(&piece).is_some() {
                borders.push(self.centre_of(&piece, self.width(band))?);
            }
        }
        Ok(borders)
    }

    /// Returns the one sample that stands for a whole band. That is an end of
    /// the interval or a round number, if the blur holds one. Otherwise it is
    /// where most comparisons are equal, nearest the middle. The comparisons at
    /// the response count last, since the response may jump in the band.
    fn one_border(&mut self, band: &Range<usize>) -> SearchResult<CurveSample> {
        if let Some(end) = self.end_in(band) {
            return Ok(end);
        }
        let ([low, _], doubt) = (self.ends(band), self.width(band));
        let middle = low + doubt / 2.0;
        let blur = doubt.max(self.scan.blur(middle));
        let round = good_digits(middle, blur);
        if is_round(round, blur) && (round - middle).abs() <= blur {
            // If the round number is just outside the band, the sample on that
            // side will do.
            let [before, after] = self.ends(&(band.start - 1..band.end + 1));
            let round = round.max(before).min(after);
            return Ok(CurveSample {
                doubt: doubt.min(self.scan.blur(round)),
                ..self.probe(round)?
            });
        }
        let rank = |piece: &Range<usize>| {
            let [low, high] = self.ends(piece);
            let samples = self.samples[piece.clone()].iter();
            (
                samples.map(|it| it.meeting_borders).max(),
                self.equalities(piece.start),
                (middle - low).min(high - middle),
            )
        };
        let pieces = pieces_of(&self.samples[band.clone()], band.start).into_iter();
        let core = pieces.reduce(|best, it| if rank(&it) > rank(&best) { it } else { best });
        self.centre_of(core.as_ref().unwrap_or(band), doubt)
    }

    /// Returns the curve's first or last sample, if it is in this range of
    /// indices.
    fn end_in(&self, samples: &Range<usize>) -> Option<CurveSample> {
        let end = [0, self.samples.len() - 1]
            .into_iter()
            .find(|end| samples.contains(end));
        end.map(|end| self.samples[end])
    }

    /// Samples the border that a piece stands for, with a position error that
    /// covers the piece.
    fn centre_of(&mut self, piece: &Range<usize>, mut doubt: f64) -> SearchResult<CurveSample> {
        if let Some(end) = self.end_in(piece) {
            return Ok(end);
        }
        let [mut low, mut high] = self.ends(piece);
        // A margin touches zero where it turns, which is known far better.
        if let Some(turn) = self.turn_in(piece)
            && high - low > TANGENT_RESOLUTIONS * self.scan.resolution(high)
        {
            doubt = TURN_DOUBT_RESOLUTIONS * self.scan.resolution(high);
            [low, high] = [-doubt, doubt].map(|offset| turn + offset / 2.0);
        }
        let radius = (high - low) / 2.0;
        let middle = match (low..=high).contains(&0.0) {
            true => 0.0,
            false => low + radius,
        };
        let border = (self.curve)(FloatWithError::inheriting(middle, radius))?;
        Ok(CurveSample {
            doubt: doubt.max(border.at.error),
            ..border
        })
    }

    /// Returns the limit on one side of the `border`, and how many samples it
    /// replaces. The limit is read at `point`, and replaces `count` samples, if
    /// that is in the piece of the band's `neighbour`. Otherwise it is the
    /// neighbour itself.
    fn limit(
        &mut self,
        neighbour: CurveSample,
        point: Option<f64>,
        count: usize,
        border: f64,
    ) -> SearchResult<(CurveSample, usize)> {
        let moved = point.map(|point| self.probe(point)).transpose()?;
        let (mut limit, count) = match moved.filter(|it| it.shares_piece_with(&neighbour)) {
            Some(moved) => (moved, count),
            None => (neighbour, 1),
        };
        let remaining = border - limit.position();
        (limit.is_limit, limit.doubt) = (true, remaining.abs());
        // The sample must tie with whatever the true limit does, unless that is
        // a pole, so its error covers the change up to the border.
        let (change, value) = (limit.slope * remaining, limit.value.value);
        if change.is_finite()
            && (change * value < 0.0 || change.abs() < LARGEST_LIMIT_CHANGE * value.abs())
        {
            limit.value.error += 2.0 * change.abs();
        }
        Ok((limit, count))
    }
}

/// Returns the point a `step` beyond the first of some samples, if their first
/// piece goes on that far, and how many of them the step passes.
fn step_past<'a>(
    mut samples: impl Iterator<Item = &'a CurveSample>,
    step: f64,
) -> (Option<f64>, usize) {
    let Some(first) = samples.next() else {
        return (None, 0);
    };
    let point = first.position() + step;
    let mut piece = samples.take_while(|it| it.shares_piece_with(first));
    match piece.position(|it| (it.position() - point) * step.signum() > 0.0) {
        Some(passed) => (Some(point), 1 + passed),
        None => (None, 1),
    }
}
