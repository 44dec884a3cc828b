//! Narrows a type's ranges to what a polytope allows, by a linear program for
//! each end. The method is known as optimisation-based bound tightening.

use super::ranges::{IntervalSide, Quantity, Ranges};
use super::state::CellSearchState;
use super::value_function::{LogitType, mixed};
use crate::theory::lp::{LpError, Weight};

/// One reference serves a whole cell if no log-weight can be more than this
/// above the reference's own.
const WIDEST_LEAD: f64 = 2.0;
/// An end of a range needs no program if a known point is within this share of
/// the range from it. A face that a program moves by more than this share is
/// dropped, since the other rows imply it.
const LEAST_USEFUL_NARROWING: f64 = 0.1;
/// How many of the latest points are checked for being near an end.
const REMEMBERED_POINTS: usize = 32;
/// A response's ranges are not narrowed if its effect on the value is at most
/// the tolerance over this. A greater divisor costs more programs, and a
/// smaller one leaves looser bounds.
const NEGLIGIBLE_EFFECT_DIVISOR: f64 = 64.0;

pub enum Narrowed {
    Done,
    /// Some response can outweigh the reference too far, so the ranges are of
    /// no use. This happens only to new ranges.
    TooWide,
    /// No strategy is left in the cell.
    Empty,
}

/// Narrows `ranges` to the state's polytope. `points` are known to be in that
/// polytope, and each program's optimum is added to them.
pub fn narrow(
    kind: &LogitType,
    ranges: &mut Ranges,
    points: &mut Vec<Vec<Weight>>,
    state: &mut CellSearchState,
) -> Result<Narrowed, LpError> {
    let quantities = [Quantity::Lead, Quantity::Value].into_iter();
    for (quantity, side) in
        quantities.flat_map(|each| [(each, IntervalSide::High), (each, IntervalSide::Low)])
    {
        for response in 0..kind.responses.len() {
            let mut interval = ranges.intervals[response][quantity as usize];
            let (column, end) = (
                ranges.column(kind, response, quantity, side),
                interval.end(side),
            );
            // However wide a range is, the top of it counts in full detail.
            let detail = match (quantity, side) {
                (Quantity::Lead, IntervalSide::High) => {
                    interval.width().min(1.0 / kind.rationality)
                }
                (Quantity::Value, IntervalSide::High) => interval.width().min(1.0),
                (_, IntervalSide::Low) => interval.width(),
            };
            let latest = &points[points.len().saturating_sub(REMEMBERED_POINTS)..];
            state.effort.spend(30 + 4 * latest.len());
            let is_reached = |x: &Vec<Weight>| {
                side.sign() * (end - mixed(column, x)) <= LEAST_USEFUL_NARROWING * detail
            };
            let is_needless = detail == 0.0
                || latest.iter().any(is_reached)
                || is_negligible(kind, ranges, response, state.tolerance);
            if !is_needless && !state.effort.is_spent() {
                let bound = state.polytope.greatest(column, side.sign(), state.effort)?;
                interval.set_end(side, side.sign() * bound.min(side.sign() * end));
                let gain = side.sign() * end - bound;
                if quantity == Quantity::Lead && gain > LEAST_USEFUL_NARROWING * detail {
                    ranges.is_face[response][side as usize] = false;
                }
                points.push(state.polytope.point.clone());
                ranges.intervals[response][quantity as usize] = interval;
            }
            if interval.width() < 0.0 {
                return Ok(Narrowed::Empty);
            }
            if quantity == Quantity::Lead && kind.rationality * interval.high > WIDEST_LEAD {
                return Ok(Narrowed::TooWide);
            }
        }
    }
    Ok(Narrowed::Done)
}

/// Whether the response is too unlikely in the cell to move the value.
fn is_negligible(kind: &LogitType, ranges: &Ranges, response: usize, tolerance: f64) -> bool {
    let [leads, values] = ranges.intervals[response];
    let actions = kind.matrices.follower.columns() as f64;
    actions * libm::exp(kind.rationality * leads.high) * (1.0 + values.width())
        <= tolerance / NEGLIGIBLE_EFFECT_DIVISOR
}
