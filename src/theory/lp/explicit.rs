//! A program that stores its rows.

use dashu_base::Abs;

use super::{Accuracy, Program};
use crate::theory::number::{Rational, nearest_float};

/// How far a float answer's value may be from the optimum. The bound is
/// absolute, since the costs are of order one.
const OPTIMALITY_TOLERANCE: f64 = 1e-10;

/// A program written out in exact numbers, for callers that build one a
/// constraint at a time.
#[derive(Debug, Clone, Default)]
pub struct Explicit {
    costs: Vec<Rational>,
    cost_size: f64,
    rows: Vec<Vec<Rational>>,
    float_rows: Vec<Vec<f64>>,
}

impl Explicit {
    /// Returns a program with no constraints yet. `costs` must be of order one.
    pub fn new(costs: Vec<Rational>) -> Self {
        let mut program = Self::default();
        program.set_costs(costs);
        program
    }

    pub fn set_costs(&mut self, costs: Vec<Rational>) {
        self.cost_size = costs
            .iter()
            .map(|cost| nearest_float(cost).abs())
            .fold(1.0, f64::max);
        self.costs = costs;
    }

    /// Adds the constraint `row · x ≥ 0`, scaled so that its largest entry has
    /// size one.
    pub fn require(&mut self, row: Vec<Rational>) {
        let largest = row
            .iter()
            .map(|entry| entry.clone().abs())
            .max()
            .filter(|largest| !largest.is_zero());
        let largest = largest.unwrap_or(Rational::ONE);
        let row: Vec<Rational> = row.into_iter().map(|entry| entry / &largest).collect();
        // An entry that underflows is kept nonzero, as `Program` requires.
        let floats = row.iter().map(|entry| match nearest_float(entry) {
            0.0 if !entry.is_zero() => f64::MIN_POSITIVE,
            float => float,
        });
        self.float_rows.push(floats.collect());
        self.rows.push(row);
    }
}

impl Program for Explicit {
    fn variables(&self) -> usize {
        self.costs.len()
    }

    fn constraints(&self) -> usize {
        self.rows.len()
    }

    fn accuracy(&self) -> Accuracy {
        Accuracy {
            cost_data_error: self.cost_size * f64::EPSILON,
            row_data_error: f64::EPSILON,
            cost_size: self.cost_size,
            row_size: 1.0,
            tolerance: OPTIMALITY_TOLERANCE,
            step: None,
            is_well_scaled: true,
        }
    }

    fn costs(&self, out: &mut [f64]) {
        out.iter_mut()
            .zip(&self.costs)
            .for_each(|(float, cost)| *float = nearest_float(cost));
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        out.copy_from_slice(&self.float_rows[constraint]);
    }

    fn exact_costs(&self) -> Vec<Rational> {
        self.costs.clone()
    }

    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational {
        self.rows[constraint][variable].clone()
    }
}
