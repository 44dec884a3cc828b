//! The state that the work on every cell of one search shares.

use super::effort::EffortMeter;
use super::global_bound::GlobalBound;
use super::polytope::CellPolytope;
use super::value_function::ValueFunction;

/// The absolute error that a linear program may leave in a log-weight or a
/// value.
const PROGRAM_RESOLUTION: f64 = 1e-6;
/// The share of the tolerance that is left for a bound's own rounding.
const BOUND_ROUNDING_SHARE: f64 = 1.0 / 16.0;

pub struct CellSearchState<'a> {
    pub value_function: &'a ValueFunction<'a>,
    pub effort: &'a EffortMeter<'a>,
    /// For each type, the bound that holds over the whole simplex.
    pub global_bounds: Vec<GlobalBound<'a>>,
    /// The polytope of the cell that is being bounded.
    pub polytope: CellPolytope,
    /// The value below which a strategy does not matter.
    pub target: f64,
    /// The gap above the incumbent's value that the search aims for.
    pub tolerance: f64,
}

impl<'a> CellSearchState<'a> {
    pub fn new(value_function: &'a ValueFunction<'a>, effort: &'a EffortMeter<'a>) -> Self {
        Self {
            value_function,
            effort,
            global_bounds: value_function.kinds.iter().map(GlobalBound::new).collect(),
            polytope: CellPolytope::new(
                value_function.rows,
                PROGRAM_RESOLUTION / value_function.steepness(),
            ),
            target: f64::NEG_INFINITY,
            tolerance: 0.0,
        }
    }

    /// Sets the target to nearly `tolerance` above the incumbent's `value`.
    pub fn aim_above(&mut self, value: f64, tolerance: f64) {
        (self.target, self.tolerance) =
            (value + (1.0 - BOUND_ROUNDING_SHARE) * tolerance, tolerance);
    }

    /// Whether a cell with this bound needs no more work.
    pub fn rules_out(&self, upper_bound: f64) -> bool {
        upper_bound <= self.target + BOUND_ROUNDING_SHARE * self.tolerance
    }
}
