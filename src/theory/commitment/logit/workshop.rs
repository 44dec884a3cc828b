//! What the work on any cell needs.

use super::ceiling::Ceiling;
use super::effort::EffortMeter;
use super::landscape::Landscape;
use super::polytope::CellPolytope;

/// The error that a program may leave in a log-weight or a value.
const RESOLUTION: f64 = 1e-6;
/// The share of the tolerance that is left for a bound's own rounding.
const SLACK: f64 = 1.0 / 16.0;

pub struct Workshop<'a> {
    pub landscape: &'a Landscape<'a>,
    pub effort: &'a EffortMeter<'a>,
    /// For each type.
    pub ceilings: Vec<Ceiling<'a>>,
    pub polytope: CellPolytope,
    /// A strategy that is worth less does not matter.
    pub target: f64,
    pub tolerance: f64,
}

impl<'a> Workshop<'a> {
    pub fn new(landscape: &'a Landscape<'a>, effort: &'a EffortMeter<'a>) -> Self {
        Self {
            landscape,
            effort,
            ceilings: landscape.kinds.iter().map(Ceiling::new).collect(),
            polytope: CellPolytope::new(landscape.rows, RESOLUTION / landscape.steepness()),
            target: f64::NEG_INFINITY,
            tolerance: 0.0,
        }
    }

    pub fn aim_above(&mut self, value: f64, tolerance: f64) {
        (self.target, self.tolerance) = (value + (1.0 - SLACK) * tolerance, tolerance);
    }

    /// Whether a cell with this bound needs no more work.
    pub fn rules_out(&self, upper_bound: f64) -> bool {
        upper_bound <= self.target + SLACK * self.tolerance
    }
}
