//! Finds a local maximum of one smooth piece, by feasible sequential quadratic
//! programming with a trust region (Wright and Tenny, 2004).
//!
//! Each step maximises the second-order model of the Lagrangian under the
//! linearised rows, within a box around the point. Restoration then returns the
//! step to the feasible set. The invariant is that the point is feasible, so
//! steps are judged by the objective alone, with no penalty to tune. A
//! quadratic objective under linear rows is solved by the first step that fits
//! in the box.

use super::program::{LOOSE_FEASIBILITY, STRICT_MARGIN, SmoothProgram};
use super::restoration::Linearisation;
use crate::theory::continuous::FloatWithError;
use crate::theory::numeric::dot;
use crate::theory::sparse::{Bounds, ProgramStatus};

const MOST_STEPS: usize = 250;
/// The first trust region reaches this share of each variable's scale.
const FIRST_RADIUS: f64 = 0.5;
/// The trust region grows or shrinks by this factor.
const RADIUS_FACTOR: f64 = 4.0;
/// A step that gains this share of what the model predicts widens the region.
const GOOD_SHARE: f64 = 0.6;
/// A step that gains less than this share narrows it.
const POOR_SHARE: f64 = 0.1;
/// The climb ends at a step that is shorter than this share of every scale.
const SHORTEST_STEP: f64 = 1e-12;
/// The subproblem's tolerance, as a share of the scales.
const STEP_TOLERANCE: f64 = 1e-13;
/// An objective whose error is above this share of it may be at a pole.
const POLE_ERROR: f64 = 1e-6;

/// The point at which a local search ended.
#[derive(Debug, Clone)]
pub struct LocalOptimum {
    pub point: Vec<f64>,
    pub value: FloatWithError,
    /// If this is false, the point is only the nearest to feasible that was
    /// found.
    pub is_feasible: bool,
    /// The rate at which the value would rise with the bound that holds each
    /// row.
    pub duals: Vec<f64>,
    /// What the search gained, by the derivatives. Unlike a difference of
    /// values, this stays accurate where the objective levels off.
    pub gain: f64,
    /// What the value would gain if the point were on the open borders of its
    /// piece, and not a little way inside them.
    pub shortfall: f64,
}

impl LocalOptimum {
    /// Takes the best top from a `trail`, with any before it that nearly tie.
    pub fn nearly_best(mut trail: Vec<Self>) -> Vec<Self> {
        if let Some(best) = trail.last().map(|it| it.value) {
            trail.retain(|it| {
                best.value - it.value.value <= STRICT_MARGIN * (best.error + it.value.error)
            });
        }
        trail
    }
}

impl SmoothProgram {
    /// Climbs from `start` within `bounds`, which cover the switches' rows too.
    /// It leaves the result's point evaluated.
    pub(super) fn climb(&mut self, start: &[f64], bounds: &[Bounds]) -> LocalOptimum {
        let inside = start
            .iter()
            .zip(bounds)
            .map(|(&it, bounds)| bounds.nearest(it));
        let (mut point, mut model) = (inside.collect(), Linearisation::default());
        let violation = self.restore(&mut point, bounds, &mut model);
        let mut top = LocalOptimum {
            point,
            value: self.tape.get(self.objective),
            is_feasible: violation <= LOOSE_FEASIBILITY,
            duals: vec![0.0; self.rows.len()],
            gain: 0.0,
            shortfall: 0.0,
        };
        if !top.is_feasible {
            return top;
        }
        let (allowed, first) = ((2.0 * violation).clamp(4.0, LOOSE_FEASIBILITY), top.value);
        let (mut radius, mut previous, mut lacks_duals) = (FIRST_RADIUS, Vec::new(), true);
        for _ in 0..MOST_STEPS {
            let predicted = self.solve_step(&mut top, bounds, radius, &mut model);
            let step = self.subproblem.values[..self.subproblem.program.variables()].to_vec();
            let length = step.iter().fold(0.0, |most: f64, it| most.max(it.abs()));
            if length < SHORTEST_STEP || predicted <= 0.0 {
                break;
            }
            let mut trial = model.advance(&top.point, &step, 1.0, bounds);
            let is_feasible = self.restore(&mut trial, bounds, &mut model) <= allowed;
            let value = self.tape.get(self.objective);
            let (gain, noise) = (value.value - top.value.value, value.error + top.value.error);
            // A gain too small to measure is taken on the derivatives' word, as
            // long as the steps shrink or keep their direction.
            let is_unmeasurable = predicted <= noise && gain >= -noise;
            let is_wandering = previous.len() == step.len()
                && dot(&step, &previous) <= 0.0
                && dot(&step, &step) > 0.5 * dot(&previous, &previous);
            if is_feasible && (gain > 0.0 || is_unmeasurable) {
                (top.point, top.value) = (trial, value);
                top.gain += if is_unmeasurable { predicted } else { gain };
                if is_unmeasurable && is_wandering {
                    break;
                } else if is_unmeasurable || gain > GOOD_SHARE * predicted {
                    radius = radius.max(RADIUS_FACTOR * length);
                } else if gain < POOR_SHARE * predicted {
                    radius = length / 2.0;
                }
                previous = step;
            } else {
                // The first model lacks the rows' curvature, so its failure
                // says little about the radius.
                radius = length / if lacks_duals { 1.5 } else { RADIUS_FACTOR };
                self.evaluate(&top.point, bounds);
            }
            lacks_duals = false;
        }
        let is_blurred = top.value.error > POLE_ERROR * top.value.value.abs();
        if is_blurred && top.value.exceeds(first) && self.tape.is_at_pole(self.stages[0]) {
            self.note_undefined();
        }
        top
    }

    /// Solves the trust-region subproblem at `top`, and updates its duals.
    /// Returns the gain that the model predicts.
    fn solve_step(
        &mut self,
        top: &mut LocalOptimum,
        bounds: &[Bounds],
        radius: f64,
        model: &mut Linearisation,
    ) -> f64 {
        self.linearise(&top.point, bounds, f64::INFINITY, model);
        let mut program = std::mem::take(&mut self.subproblem.program);
        for partial in &self.gradient {
            if let Some(column) = model.columns[partial.column] {
                program.linear[column] = self.slope(partial) * model.scales[partial.column];
            }
        }
        for mut it in self.curvatures(&top.duals) {
            if let (Some(row), Some(column)) = (model.columns[it.row], model.columns[it.column]) {
                it.value *= model.scales[it.row] * model.scales[it.column];
                (it.row, it.column) = (row, column);
                program.quadratic.push(it);
            }
        }
        let count = program.variables();
        for bounds in &mut program.bounds[..count] {
            *bounds = bounds.intersection(Bounds::new(-radius, radius));
        }
        self.subproblem.program = program;
        self.subproblem.tolerance = STEP_TOLERANCE;
        self.subproblem.reload();
        if self.subproblem.solve() == ProgramStatus::Optimal {
            top.duals.fill(0.0);
            let duals = &self.subproblem.reduced_costs[count..];
            for (&(row, scale), dual) in model.rows.iter().zip(duals) {
                top.duals[row] = dual / scale;
            }
        }
        self.subproblem.objective()
    }
}
