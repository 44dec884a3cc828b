//! A cell is a set of the leader's strategies: those whose leads and values lie
//! in given `ranges`. Only strategies that beat the incumbent matter, and so
//! each plane above the value is also a cut. Cuts narrow the ranges, and
//! narrower ranges give lower planes.
//!
//! Invariant: no strategy in the cell that reaches the search's target is worth
//! more than the cell's upper bound.
//!
//! A type has no ranges while its weights could be too far apart for any one
//! reference. The cell is then split by that type's best response, and
//! otherwise at one response's lead. So the splits go in no more directions
//! than either player has actions.

use super::envelope::McCormickEnvelope;
use super::global_bound::lower_at;
use super::narrowing::{Narrowed, narrow};
use super::ranges::{IntervalSide, Lead, Ranges};
use super::state::CellSearchState;
use super::value_function::{ValueFunction, mixed};
use crate::theory::lp::{LpError, Weight};
use crate::theory::numeric::{add_multiple, greatest};

/// The most rounds of narrowing and cutting when a cell is bounded.
const MOST_ROUNDS: usize = 4;
/// The most cuts that one round adds.
const MOST_CUTS: usize = 8;
/// A round or a cut is worth repeating if it leaves no more than this share of
/// what the bound has over the target.
const MOST_EXCESS_LEFT: f64 = 0.5;
/// Each type's highest value is raised by this share of its size, to cover the
/// rounding of the sum over the types.
const TYPE_SUM_ROUNDING: f64 = 1e-14;

#[derive(Clone)]
pub struct StrategyCell {
    /// Each type's ranges, if one reference serves it throughout the cell.
    ranges: Vec<Option<Ranges>>,
    /// Planes above the value, by their heights in each row.
    cuts: Vec<Vec<f64>>,
    /// The strategy at which the cuts allow the greatest value.
    pub point: Vec<Weight>,
    pub upper_bound: f64,
}

/// How a part differs from the cell that it was split from.
#[derive(Debug, Clone, Copy)]
pub struct CellRestriction {
    kind: usize,
    response: usize,
    /// A new end for the range of the response's lead. With `None`, the part is
    /// instead where the response is the type's best.
    end: Option<(IntervalSide, f64)>,
}

impl StrategyCell {
    /// Returns the cell of all strategies, with one cut: the plane that is
    /// lowest at `point`.
    pub fn whole(point: &[Weight], state: &CellSearchState) -> Self {
        let ranges = vec![None; state.global_bounds.len()];
        let heights = lowest_plane(point, &envelopes(&ranges, state).0, state);
        Self {
            ranges,
            upper_bound: greatest(&heights),
            cuts: vec![heights],
            point: point.to_vec(),
        }
    }

    pub fn restrict(&mut self, restriction: CellRestriction, value_function: &ValueFunction) {
        let CellRestriction {
            kind,
            response,
            end,
        } = restriction;
        match (&mut self.ranges[kind], end) {
            (Some(ranges), Some((side, at))) => ranges.restrict(response, side, at),
            (ranges, _) => *ranges = Some(Ranges::of_best(&value_function.kinds[kind], response)),
        }
    }

    /// Lowers the upper bound, for as long as that goes quickly.
    pub fn bound(&mut self, state: &mut CellSearchState) -> Result<(), LpError> {
        for _ in 0..MOST_ROUNDS {
            let before = self.upper_bound - state.target;
            let mut rows_of_cuts = self.load(state)..;
            self.narrow(state)?;
            if state.rules_out(self.upper_bound) {
                break;
            }
            self.add_cuts(state)?;
            self.cuts.retain(|_| {
                rows_of_cuts
                    .next()
                    .is_some_and(|row| state.polytope.is_used(row))
            });
            let after = self.upper_bound - state.target;
            if state.rules_out(self.upper_bound) || after > MOST_EXCESS_LEFT * before {
                break;
            }
        }
        Ok(())
    }

    /// Loads this cell's faces and cuts into the state's polytope. Returns the
    /// index of the first cut among the polytope's rows.
    fn load(&self, state: &mut CellSearchState) -> usize {
        let ValueFunction { rows, .. } = state.value_function;
        state
            .effort
            .spend(state.value_function.responses() * (100 + 10 * rows));
        state.polytope.clear();
        for ranges in self.ranges.iter().flatten() {
            let responses = ranges
                .intervals
                .iter()
                .zip(&*ranges.leads)
                .zip(&ranges.is_face);
            for (([leads, _], Lead { lower, upper }), is_face) in responses {
                if is_face[IntervalSide::Low as usize] {
                    state
                        .polytope
                        .require(upper.iter().map(|lead| lead - leads.low));
                }
                if is_face[IntervalSide::High as usize] {
                    state
                        .polytope
                        .require(lower.iter().map(|lead| leads.high - lead));
                }
            }
        }
        let first_cut = state.polytope.len();
        for cut in &self.cuts {
            state
                .polytope
                .cut(cut.iter().map(|height| height - state.target));
        }
        first_cut
    }

    fn narrow(&mut self, state: &mut CellSearchState) -> Result<(), LpError> {
        let mut points = Vec::new();
        for (kind, slot) in state.value_function.kinds.iter().zip(&mut self.ranges) {
            let ranges = slot.get_or_insert_with(|| Ranges::new(kind, kind.favourite(&self.point)));
            match narrow(kind, ranges, &mut points, state)? {
                Narrowed::Done => {}
                Narrowed::TooWide => *slot = None,
                Narrowed::Empty => {
                    self.upper_bound = f64::NEG_INFINITY;
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds cuts by Kelley's method: each step adds the plane that is lowest at
    /// the point, and moves the point to where the cuts allow most.
    fn add_cuts(&mut self, state: &mut CellSearchState) -> Result<(), LpError> {
        let (envelopes, highest) = envelopes(&self.ranges, state);
        self.upper_bound = self.upper_bound.min(highest);
        for count in 0..MOST_CUTS {
            if state.rules_out(self.upper_bound) || state.effort.is_spent() {
                break;
            }
            let heights = lowest_plane(&self.point, &envelopes, state);
            let left = mixed(&heights, &self.point) - state.target;
            if count > 0 && left > MOST_EXCESS_LEFT * (self.upper_bound - state.target) {
                break;
            }
            state
                .polytope
                .cut(heights.iter().map(|height| height - state.target));
            self.cuts.push(heights);
            let level = state.polytope.greatest_level(state.effort)?;
            self.upper_bound = self.upper_bound.min((state.target + level).next_up());
            if !state.polytope.point.is_empty() {
                self.point.clone_from(&state.polytope.point);
            }
        }
        Ok(())
    }

    /// Returns the parts of the split that removes most of the planes' excess
    /// at the point. There are none if floats can split the cell no further.
    pub fn split(&self, state: &CellSearchState) -> Vec<CellRestriction> {
        let (mut most, mut parts) = (f64::NEG_INFINITY, Vec::new());
        let (envelopes, _) = envelopes(&self.ranges, state);
        for (kind, envelope) in envelopes.iter().enumerate() {
            let part = |response, end| CellRestriction {
                kind,
                response,
                end,
            };
            if let Some(envelope) = envelope {
                if let Some(split) = envelope
                    .split_at(&self.point)
                    .filter(|split| split.excess > most)
                {
                    let half = |side| part(split.response, Some((side, split.lead)));
                    (most, parts) = (
                        split.excess,
                        vec![half(IntervalSide::High), half(IntervalSide::Low)],
                    );
                }
                continue;
            }
            let reaction = state.value_function.kinds[kind].reaction(&self.point, f64::INFINITY);
            let excess = mixed(
                &state.global_bounds[kind].plane_at(&self.point),
                &self.point,
            ) - reaction.mean;
            if excess > most {
                let responses = 0..reaction.values.len();
                (most, parts) = (excess, responses.map(|best| part(best, None)).collect());
            }
        }
        parts
    }
}

/// Returns an envelope for each type that has ranges, and an upper bound on the
/// sum of all the types' values.
fn envelopes<'a>(
    ranges: &'a [Option<Ranges>],
    state: &CellSearchState<'a>,
) -> (Vec<Option<McCormickEnvelope<'a>>>, f64) {
    let kinds = state.value_function.kinds.iter().zip(ranges);
    let mut envelopes = Vec::from_iter(
        kinds.map(|(kind, ranges)| Some(McCormickEnvelope::new(kind, ranges.as_ref()?))),
    );
    let highs = (envelopes.iter().zip(&state.global_bounds)).map(|(envelope, global_bound)| {
        envelope
            .as_ref()
            .map_or(global_bound.highest, |it| it.mean.high)
    });
    let highest: f64 = highs
        .map(|high| high + TYPE_SUM_ROUNDING * high.abs())
        .sum();
    // A type's value matters only where the others could make up the target.
    for McCormickEnvelope { mean, .. } in envelopes.iter_mut().flatten() {
        mean.low = mean
            .low
            .max((mean.high - (highest - state.target)).next_down());
    }
    (envelopes, highest)
}

/// Returns the sum of each type's plane that is lowest at `x`, by its height in
/// each row.
fn lowest_plane(
    x: &[Weight],
    envelopes: &[Option<McCormickEnvelope>],
    state: &CellSearchState,
) -> Vec<f64> {
    let rows = state.value_function.rows;
    state
        .effort
        .spend(state.value_function.responses() * (100 + 5 * rows));
    let mut heights = vec![0.0; rows];
    for (envelope, global_bound) in envelopes.iter().zip(&state.global_bounds) {
        let global = global_bound.plane_at(x);
        let local = envelope.as_ref().map(|envelope| envelope.plane_at(x));
        add_multiple(&mut heights, 1.0, &lower_at(x, global, local));
    }
    heights
}

#[cfg(test)]
impl StrategyCell {
    /// Whether `x`, a strategy of this cell, is in the part that `restriction`
    /// makes. Its lead is rounded towards the new face, so a doubtful case
    /// counts as outside.
    pub fn keeps(
        &self,
        x: &[Weight],
        restriction: CellRestriction,
        value_function: &ValueFunction,
    ) -> bool {
        let CellRestriction {
            kind,
            response,
            end,
        } = restriction;
        match (&self.ranges[kind], end) {
            (Some(ranges), Some((side, at))) => {
                let own = &value_function.kinds[kind];
                let leads = ranges.column(own, response, super::ranges::Quantity::Lead, side);
                side.sign() * (at - mixed(leads, x)) >= 0.0
            }
            _ => value_function.kinds[kind].favourite(x) == response,
        }
    }
}
