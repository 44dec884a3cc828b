//! The linear program of a node in a search, which changes a few rows at a
//! time.

use std::ops::Range;

use super::cell::SimplexCell;
use crate::theory::lp::{Accuracy, Program, Weight};
use crate::theory::number::{Rational, binary_value};
use crate::theory::numeric::add_multiple;

/// A program over mixes of a cell's corners. Its floats only approximate the
/// true values, to within its accuracy, so it is fit only to be bounded and
/// must never be solved exactly.
#[derive(Clone)]
pub struct NodeProgram {
    pub costs: Vec<f64>,
    /// For each variable, its entry in every row.
    columns: Vec<Vec<f64>>,
    accuracy: Accuracy,
}

impl NodeProgram {
    pub fn new(costs: Vec<f64>, accuracy: Accuracy) -> Self {
        Self {
            columns: vec![Vec::new(); costs.len()],
            costs,
            accuracy,
        }
    }

    /// Adds rows which require that none of `rivals` is better for the type
    /// than `response`.
    pub fn induce(&mut self, cell: &SimplexCell, response: usize, rivals: Range<usize>) {
        for rival in rivals.filter(|&rival| rival != response) {
            let pairs = cell.payoffs(response).iter().zip(cell.payoffs(rival));
            for (column, (own, theirs)) in self.columns.iter_mut().zip(pairs) {
                column.push(own - theirs);
            }
        }
    }

    /// Removes every row after the first `count`.
    pub fn keep_rows(&mut self, count: usize) {
        self.columns
            .iter_mut()
            .for_each(|column| column.truncate(count));
    }
}

impl Program for NodeProgram {
    #[inline]
    fn variables(&self) -> usize {
        self.costs.len()
    }

    #[inline]
    fn constraints(&self) -> usize {
        self.columns.first().map_or(0, Vec::len)
    }

    #[inline]
    fn accuracy(&self) -> Accuracy {
        self.accuracy
    }

    #[inline]
    fn costs(&self, out: &mut [f64]) {
        out.copy_from_slice(&self.costs);
    }

    #[inline]
    fn row(&self, constraint: usize, out: &mut [f64]) {
        for (entry, column) in out.iter_mut().zip(&self.columns) {
            *entry = column[constraint];
        }
    }

    fn exact_costs(&self) -> Vec<Rational> {
        self.costs.iter().copied().map(binary_value).collect()
    }

    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational {
        binary_value(self.columns[variable][constraint])
    }

    #[inline]
    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        out.fill(0.0);
        for weight in x {
            add_multiple(out, weight.amount, &self.columns[weight.at]);
        }
    }
}
