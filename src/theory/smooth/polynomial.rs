//! Recognises the formulas that are linear or quadratic, and reads off their
//! coefficients.

use super::graph::Graph;
use super::tape::Tape;
use crate::theory::continuous::formula::{FormulaStep, Slot};
use crate::theory::sparse::{Bounds, Coefficient};

/// A matrix scaled to a unit diagonal counts as semidefinite if it is within
/// this of being so.
const SEMIDEFINITE_TOLERANCE: f64 = 1e-12;

/// A fixed variable may be a rounded result, so it is trusted only to this
/// share.
const FIXED_ERROR: f64 = 1e-12;

/// A constant plus multiples of variables.
#[derive(Debug, Clone, Default)]
pub struct Affine {
    pub constant: f64,
    pub terms: Vec<(usize, f64)>,
}

/// A graph's formulas as polynomials in the variables that are not fixed.
pub struct Polynomials<'a> {
    graph: &'a mut Graph,
    bounds: &'a [Bounds],
    degrees: Vec<u8>,
    tape: Tape,
}

impl Graph {
    /// Returns each step's degree as a polynomial in the variables that are
    /// `is_free`. A step that is no polynomial in them has `u8::MAX`.
    pub fn degrees(&self, is_free: &dyn Fn(usize) -> bool) -> Vec<u8> {
        let mut degrees = Vec::new();
        self.extend_degrees(&mut degrees, is_free);
        degrees
    }

    fn extend_degrees(&self, degrees: &mut Vec<u8>, is_free: &dyn Fn(usize) -> bool) {
        for &step in &self.steps()[degrees.len()..] {
            let degree = |slot: Slot| degrees[slot.index()];
            let next = match step {
                FormulaStep::Action(variable) => is_free(variable).into(),
                _ if step.operands().all(|operand| degree(operand) == 0) => 0,
                FormulaStep::Add(a, b) | FormulaStep::Subtract(a, b) => degree(a).max(degree(b)),
                FormulaStep::Multiply(a, b) => degree(a).saturating_add(degree(b)),
                FormulaStep::Divide(a, b) if degree(b) == 0 => degree(a),
                FormulaStep::Power(a, b) if self.as_constant(b) == Some(1.0) => degree(a),
                FormulaStep::Select(test, a, b) if degree(test) == 0 => degree(a).max(degree(b)),
                _ => u8::MAX,
            };
            degrees.push(next);
        }
    }
}

impl<'a> Polynomials<'a> {
    /// A variable whose `bounds` are equal is taken for a constant.
    pub fn new(graph: &'a mut Graph, bounds: &'a [Bounds]) -> Self {
        let mut tape = Tape::new(bounds.len());
        for (variable, bounds) in bounds.iter().enumerate().filter(|(_, it)| it.is_fixed()) {
            tape.set(variable, bounds.low, FIXED_ERROR * bounds.low.abs());
        }
        Self {
            graph,
            bounds,
            degrees: Vec::new(),
            tape,
        }
    }

    pub fn degree(&mut self, slot: Slot) -> u8 {
        let is_free = |variable: usize| self.bounds.get(variable).is_none_or(|it| !it.is_fixed());
        self.graph.extend_degrees(&mut self.degrees, &is_free);
        self.degrees[slot.index()]
    }

    /// Returns a formula's derivatives in the variables that are not fixed.
    pub fn gradient(&mut self, slot: Slot) -> Vec<(usize, Slot)> {
        let mut gradient = self.graph.gradient(slot);
        gradient.retain(|&(variable, _)| !self.bounds[variable].is_fixed());
        gradient
    }

    /// Returns a formula's value where every free variable is zero, if that is
    /// finite. A value that is only rounding error is made zero.
    pub fn at_origin(&mut self, slot: Slot) -> Option<f64> {
        let start = self.tape.len();
        let register = self.tape.record(self.graph, slot);
        self.tape.evaluate(start..self.tape.len());
        let value = self.tape.significant(register);
        value.is_finite().then_some(value)
    }

    /// Returns a formula's coefficients, if its degree is at most 1.
    pub fn affine(&mut self, slot: Slot) -> Option<Affine> {
        if self.degree(slot) > 1 {
            return None;
        }
        let mut terms = Vec::new();
        for (variable, slope) in self.gradient(slot) {
            terms.push((variable, self.at_origin(slope)?));
        }
        terms.retain(|&(_, value)| value != 0.0);
        let constant = self.at_origin(slot)?;
        Some(Affine { constant, terms })
    }
}

/// Whether the quadratic form with this symmetric Hessian is concave. It is
/// found by Cholesky elimination on the negated matrix, with the largest pivot
/// first. Coefficients at the same place are added.
pub fn is_concave(hessian: &[Coefficient]) -> bool {
    let mut variables: Vec<usize> = hessian.iter().map(|it| it.row).collect();
    variables.sort_unstable();
    variables.dedup();
    let (size, place) = (variables.len(), |variable| {
        variables.partition_point(|&it| it < variable)
    });
    let mut matrix = vec![vec![0.0; size]; size];
    for it in hessian {
        matrix[place(it.row)][place(it.column)] -= it.value;
    }
    let roots: Vec<f64> = (0..size).map(|it| f64::sqrt(matrix[it][it])).collect();
    for (row, root) in matrix.iter_mut().zip(&roots) {
        for (value, other) in row.iter_mut().zip(&roots).filter(|(it, _)| **it != 0.0) {
            *value /= root * other;
            // This is a negative diagonal, or a term beside a zero diagonal.
            if !value.is_finite() {
                return false;
            }
        }
    }
    let mut left: Vec<usize> = (0..size).collect();
    loop {
        left.sort_by(|&a, &b| matrix[a][a].total_cmp(&matrix[b][b]));
        let Some(pivot) = left.pop_if(|it| matrix[*it][*it] > SEMIDEFINITE_TOLERANCE) else {
            let mut rest = left.iter().flat_map(|&a| left.iter().map(move |&b| (a, b)));
            return rest.all(|(a, b)| matrix[a][b].abs() <= SEMIDEFINITE_TOLERANCE);
        };
        let source = std::mem::take(&mut matrix[pivot]);
        for &row in left.iter().filter(|&&row| source[row] != 0.0) {
            let factor = source[row] / source[pivot];
            (left.iter()).for_each(|&column| matrix[row][column] -= factor * source[column]);
        }
    }
}
