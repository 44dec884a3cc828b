//! Finds the turning points of a curve's switching functions.
//!
//! A *switching function* is a quantity whose zeros or turning points can start
//! something new, such as the gap between the two sides of a comparison. If it
//! crosses zero and back between two samples, their regimes agree, but it turns
//! between them. Along the follower's reaction these functions have no known
//! slopes, so a turn is found from values alone: one that rises and then falls
//! over some samples is narrowed down by bisection.
//!
//! For `max(0, (w - 372) * r - 5)` with the response r = (382 - w) / 2, the gap
//! is -1617 at w = 320 and -5 at the border w = 382. A probe just short of the
//! border has a greater gap than both, and the climb from there enters the
//! window around 377.

use std::collections::HashSet;
use std::ops::Range;

use super::sample::CurveSample;
use super::sampled_curve::{CurveFn, SampledCurve, SearchResult};
use crate::theory::continuous::estimate::FloatWithError;

/// The most passes made in search of turns. A turn can reveal a new piece, with
/// turns of its own for the next pass.
const TURN_PASSES: usize = 6;
/// Each probe near the end of a piece is this many times nearer than the last.
const APPROACH_FACTOR: f64 = 32.0;
/// No probe is nearer to the end of a piece than this share of the scale there.
const NEAREST_APPROACH: f64 = 1e-9;

/// A function that adds the value of each switching function at a sample.
/// Within one piece of the curve, it must give the same functions in the same
/// order.
pub trait Switches: FnMut(&CurveSample, &mut Vec<FloatWithError>) -> SearchResult<()> {}

impl<S: FnMut(&CurveSample, &mut Vec<FloatWithError>) -> SearchResult<()>> Switches for S {}

/// Three samples in order, of which one switching function is most extreme at
/// the middle one.
struct TurnBracket {
    /// The index of the switching function.
    function: usize,
    is_maximum: bool,
    samples: [CurveSample; 3],
    values: [FloatWithError; 3],
}

impl TurnBracket {
    /// Whether `value` is more extreme than `other`, beyond their errors.
    fn prefers(&self, value: FloatWithError, other: FloatWithError) -> bool {
        match self.is_maximum {
            true => value.exceeds(other),
            false => other.exceeds(value),
        }
    }
}

impl<C: CurveFn> SampledCurve<'_, C> {
    /// Adds a sample at each turn, and finds the borders that those reveal.
    pub fn find_turns(&mut self, mut switches: impl Switches) -> SearchResult<()> {
        let mut settled = HashSet::new();
        for _ in 0..TURN_PASSES {
            let (count, mut found) = (self.samples.len(), Vec::new());
            for piece in self.pieces() {
                let samples = self.with_approaches(piece)?;
                for bracket in brackets(&samples, &mut switches)? {
                    let function = bracket.function;
                    let key = |sample: &CurveSample| (function, sample.position().to_bits());
                    if !settled.contains(&key(&bracket.samples[1])) {
                        let turn = self.narrow_turn(bracket, &mut switches)?;
                        settled.insert(key(&turn));
                        found.push(turn);
                    }
                }
            }
            self.insert(found);
            if self.samples.len() == count {
                break;
            }
            self.split()?;
        }
        Ok(())
    }

    /// Returns a piece's samples, with probes that close in on its two ends.
    /// Without those, a turn in the first or last cell would have no bracket.
    fn with_approaches(&mut self, piece: Range<usize>) -> SearchResult<Vec<CurveSample>> {
        let mut samples = self.samples[piece.clone()].to_vec();
        for (end, is_first) in [(piece.start, true), (piece.end - 1, false)] {
            let end = self.samples[end];
            let nearest = NEAREST_APPROACH * self.scan.scale(end.position());
            let mut steps = (self.samples[piece.clone()].iter())
                .map(|sample| sample.position() - end.position())
                .filter(|step| step.abs() > APPROACH_FACTOR * nearest);
            let inward = if is_first {
                steps.next()
            } else {
                steps.next_back()
            };
            let mut step = inward.unwrap_or(0.0) / APPROACH_FACTOR;
            while step.abs() > nearest {
                let probe = self.probe(end.position() + step)?;
                samples.extend(probe.shares_piece_with(&end).then_some(probe));
                step /= APPROACH_FACTOR;
            }
        }
        samples.sort_by(|a, b| a.position().total_cmp(&b.position()));
        Ok(samples)
    }

    /// Bisects a bracket. Returns the sample at the turn, or the first one on
    /// the way that is in another piece.
    fn narrow_turn(
        &mut self,
        mut bracket: TurnBracket,
        switches: &mut impl Switches,
    ) -> SearchResult<CurveSample> {
        let mut values = Vec::new();
        loop {
            let (middle, best) = (bracket.samples[1], bracket.values[1]);
            let width =
                |side: &usize| (bracket.samples[*side].position() - middle.position()).abs();
            let side = if width(&0) > width(&2) { 0 } else { 2 };
            let is_level =
                [0, 2].map(|side| bracket.prefers(best, bracket.values[side])) == [false; 2];
            if is_level {
                return Ok(middle);
            }
            let Some(probe) = self.probe_between(&middle, &bracket.samples[side])? else {
                return Ok(middle);
            };
            values.clear();
            switches(&probe, &mut values)?;
            let (Some(&value), true) = (
                values.get(bracket.function),
                probe.shares_piece_with(&middle),
            ) else {
                return Ok(probe);
            };
            if bracket.prefers(
                FloatWithError::exact(value.value),
                FloatWithError::exact(best.value),
            ) {
                (bracket.samples[2 - side], bracket.values[2 - side]) = (middle, best);
                (bracket.samples[1], bracket.values[1]) = (probe, value);
            } else {
                (bracket.samples[side], bracket.values[side]) = (probe, value);
            }
        }
    }
}

/// Returns a bracket for every turn that the `samples` of one piece show.
fn brackets(
    samples: &[CurveSample],
    switches: &mut impl Switches,
) -> SearchResult<Vec<TurnBracket>> {
    let (mut table, mut brackets) = (Vec::new(), Vec::new());
    if samples.len() < 3 {
        return Ok(brackets);
    }
    for sample in samples {
        switches(sample, &mut table)?;
    }
    let functions = table.len() / samples.len();
    for function in 0..functions {
        let value = |at: usize| table[at * functions + function];
        for is_maximum in [true, false] {
            let signed = |at: usize| if is_maximum { value(at) } else { -value(at) };
            brackets.extend(
                sequence_maxima(samples.len(), signed)
                    .into_iter()
                    .map(|places| TurnBracket {
                        function,
                        is_maximum,
                        samples: places.map(|at| samples[at]),
                        values: places.map(value),
                    }),
            );
        }
    }
    Ok(brackets)
}

/// Returns the index of each local maximum of a sequence, between the indices
/// of the nearest items that it exceeds by more than rounding.
fn sequence_maxima(length: usize, value: impl Fn(usize) -> FloatWithError) -> Vec<[usize; 3]> {
    let mut maxima = Vec::new();
    for top in 1..length - 1 {
        let height = value(top);
        if !(height.value > value(top - 1).value && height.value >= value(top + 1).value) {
            continue;
        }
        let is_distinct = |&at: &usize| height.exceeds(value(at)) || value(at).value > height.value;
        let flanks = [
            (0..top).rfind(is_distinct),
            (top + 1..length).find(is_distinct),
        ];
        if let [Some(before), Some(after)] = flanks
            && height.exceeds(value(before))
            && height.exceeds(value(after))
        {
            maxima.push([before, top, after]);
        }
    }
    maxima
}
