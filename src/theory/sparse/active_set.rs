//! The primal simplex method with bounded variables, extended to quadratic
//! objectives by superbasic variables (Murtagh and Saunders, 1978).
//!
//! Each row i has an entry of its own, r, tied to the variables by the equation
//! r − Ax = 0. The invariant is that these equations hold, and that every entry
//! outside the basis is within its bounds. Such an entry is *superbasic* if it
//! is strictly inside them. While a basic entry is outside its bounds, the
//! objective is the sum of those violations instead, which is phase one.
//!
//! To maximise 2x − x²/2 with 0 ≤ x ≤ 5 and the row x ≤ 1, start at x = 0 with
//! r basic. The reduced cost of x is 2, so x rises. The parabola would stop it
//! at 2, but r reaches its bound at 1. So x enters the basis and r leaves, with
//! the reduced cost 1, which is the row's dual.
//!
//! A concave objective is maximised globally. Any other is maximised locally,
//! which is what a trust-region method needs. The tolerances assume data of
//! order one, which [`super::Scaling`] provides.

use super::conjugate::ConjugateDirections;
use super::inverse::ProductForm;
use super::program::{Bounds, SparseProgram};
use crate::theory::numeric::argmax;

/// The inverse is rebuilt after this many pivots, since it grows with each.
const PIVOTS_PER_INVERSION: usize = 40;
/// A solve gives up after this many steps for each entry, and a few more.
const STEPS_PER_ENTRY: usize = 60;
/// A column depends on the others if its best pivot is below this.
const SINGULAR_PIVOT: f64 = 3e-14;
/// A column stays in the basis of a new program only with a pivot above this.
const KEPT_PIVOT: f64 = 1e-2;
/// A value is trusted to this share of the largest value in the program.
const VALUE_NOISE: f64 = 4e-15;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProgramStatus {
    Optimal,
    /// No point is within the bounds. The values have the least total
    /// violation.
    Infeasible,
    Unbounded,
    /// The method ran out of steps, so nothing is known of the program.
    Stalled,
}

/// A point with its basis, from which a related program can be solved.
#[derive(Debug, Clone)]
pub struct WarmStart {
    values: Vec<f64>,
    basis: Vec<usize>,
}

/// An entry that a step of this `length` would take to this `bound`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Blocker {
    pub entry: usize,
    pub bound: f64,
    pub length: f64,
}

/// A program with the state of its solution. The bounds and the objective of
/// `program` may be changed between solves. After any other change, call
/// [`ActiveSet::load`].
#[derive(Debug, Clone, Default)]
pub struct ActiveSet {
    pub program: SparseProgram,
    /// How far a basic entry of order one may lie outside its bounds.
    pub tolerance: f64,
    /// The value of each entry.
    pub values: Vec<f64>,
    /// The rate at which the objective would rise with each entry. For a row
    /// that is its dual. It is left at 0 for a variable that is fixed.
    pub reduced_costs: Vec<f64>,
    /// The columns of (−A, I), end to end, as pairs of a row and a number.
    terms: Vec<(usize, f64)>,
    column_starts: Vec<usize>,
    /// The entry that is basic in each row.
    pub(super) basis: Vec<usize>,
    pub(super) is_basic: Vec<bool>,
    pub(super) inverse: ProductForm,
    pub(super) pivots_since_inversion: usize,
    /// The number of steps in a row that have had no length.
    pub(super) degenerate_steps: usize,
    /// The rounding error that any value may have.
    pub(super) noise: f64,
    pub(super) gradient: Vec<f64>,
    /// The size below which each reduced cost may be rounding error.
    pub(super) cost_noise: Vec<f64>,
    pub(super) direction: Vec<f64>,
    pub(super) conjugates: ConjugateDirections,
    pub(super) blockers: Vec<Blocker>,
    /// A work space with an item for each row.
    pub(super) column: Vec<f64>,
}

impl ActiveSet {
    pub fn new(program: SparseProgram, tolerance: f64) -> Self {
        let mut solver = Self {
            program,
            tolerance,
            ..Self::default()
        };
        solver.load();
        solver
    }

    /// Reads `program` afresh, and starts from the point nearest to zero.
    pub fn load(&mut self) {
        let (variables, rows) = (self.program.variables(), self.program.rows());
        let entries = variables + rows;
        let starts = &mut self.column_starts;
        starts.clear();
        starts.resize(entries + 2, 0);
        (self.program.matrix.iter()).for_each(|it| starts[it.column + 2] += 1);
        starts[variables + 2..].fill(1);
        for column in 2..entries + 2 {
            starts[column] += starts[column - 1];
        }
        // This is a counting sort. Filling a column moves its start to its end,
        // which is why the starts were counted one place further on.
        self.terms.clear();
        self.terms.resize(starts[entries + 1], (0, 0.0));
        let matrix = self.program.matrix.iter();
        let negated = matrix.map(|it| (it.column, it.row, -it.value));
        for (column, row, value) in negated.chain((0..rows).map(|row| (variables + row, row, 1.0)))
        {
            self.terms[starts[column + 1]] = (row, value);
            starts[column + 1] += 1;
        }
        for vector in [
            &mut self.values,
            &mut self.reduced_costs,
            &mut self.gradient,
            &mut self.cost_noise,
            &mut self.direction,
        ] {
            vector.clear();
            vector.resize(entries, 0.0);
        }
        self.column.resize(rows, 0.0);
        self.is_basic.clear();
        self.is_basic.resize(variables, false);
        self.is_basic.resize(entries, true);
        self.basis.clear();
        self.basis.extend(variables..entries);
        self.inverse.clear();
        self.pivots_since_inversion = 0;
    }

    /// Reads `program` afresh, as [`Self::load`] does. If its size is
    /// unchanged, it keeps as much of the basis as is still well conditioned.
    pub fn reload(&mut self) {
        let is_same_size = self.values.len() == self.program.bounds.len()
            && self.basis.len() == self.program.rows();
        let basis = self.basis.clone();
        self.load();
        if is_same_size && self.basis != basis {
            self.basis = basis;
            self.invert(KEPT_PIVOT);
        }
    }

    pub fn warm_start(&self) -> WarmStart {
        WarmStart {
            values: self.values.clone(),
            basis: self.basis.clone(),
        }
    }

    /// Goes back to a point of the same rows. The bounds may have changed
    /// since.
    pub fn restore(&mut self, start: &WarmStart) {
        self.values.copy_from_slice(&start.values);
        if self.basis != start.basis {
            self.basis.copy_from_slice(&start.basis);
            self.invert(SINGULAR_PIVOT);
        }
    }

    pub fn objective(&self) -> f64 {
        self.program.objective(&self.values)
    }

    /// Maximises the objective, starting from the present values and basis.
    pub fn solve(&mut self) -> ProgramStatus {
        if (self.program.bounds.iter()).any(|it| it.low > it.high) {
            return ProgramStatus::Infeasible;
        }
        self.degenerate_steps = 0;
        self.settle_values();
        for _ in 0..STEPS_PER_ENTRY * (self.values.len() + 5) {
            if self.pivots_since_inversion >= PIVOTS_PER_INVERSION {
                self.invert(SINGULAR_PIVOT);
                self.settle_values();
            }
            let is_feasible = self.load_gradient();
            self.price();
            if self.choose_direction(is_feasible) {
                if !self.step(is_feasible) {
                    return ProgramStatus::Unbounded;
                }
            } else if self.settle_values() <= self.tolerance + self.noise {
                return match is_feasible {
                    true => ProgramStatus::Optimal,
                    false => ProgramStatus::Infeasible,
                };
            }
        }
        ProgramStatus::Stalled
    }

    #[inline]
    pub(super) fn terms(&self, entry: usize) -> &[(usize, f64)] {
        &self.terms[self.column_starts[entry]..self.column_starts[entry + 1]]
    }

    /// Returns how far an entry may pass one of its bounds.
    #[inline]
    pub(super) fn leeway(&self, bound: f64) -> f64 {
        self.tolerance * (1.0 + bound.abs()) + self.noise
    }

    /// Returns 1 if a value is too low for its bounds, −1 if it is too high,
    /// and otherwise 0.
    #[inline]
    pub(super) fn infeasibility(&self, value: f64, bounds: Bounds) -> f64 {
        let is_low = value < bounds.low && bounds.low - value > self.leeway(bounds.low);
        let is_high = value > bounds.high && value - bounds.high > self.leeway(bounds.high);
        f64::from(is_low) - f64::from(is_high)
    }

    /// Adds `factor` times an entry's column to the work space.
    #[inline]
    pub(super) fn add_column(&mut self, entry: usize, factor: f64) {
        for &(row, value) in &self.terms[self.column_starts[entry]..self.column_starts[entry + 1]] {
            self.column[row] += factor * value;
        }
    }

    /// Leaves in the work space an entry's column times the inverse.
    pub(super) fn solve_column(&mut self, entry: usize) {
        self.column.fill(0.0);
        self.add_column(entry, 1.0);
        self.inverse.solve(&mut self.column);
    }

    /// Restores the invariant against rounding and changed bounds. Returns the
    /// largest correction to a basic entry, relative to its size.
    fn settle_values(&mut self) -> f64 {
        self.conjugates.clear();
        self.column.fill(0.0);
        let mut largest: f64 = 0.0;
        for entry in 0..self.values.len() {
            if !self.is_basic[entry] {
                self.values[entry] = self.program.bounds[entry].nearest(self.values[entry]);
            }
            if self.values[entry] != 0.0 {
                self.add_column(entry, self.values[entry]);
                largest = largest.max(self.values[entry].abs());
            }
        }
        self.noise = VALUE_NOISE * largest;
        self.inverse.solve(&mut self.column);
        let mut correction: f64 = 0.0;
        for (&entry, residual) in self.basis.iter().zip(&self.column) {
            self.values[entry] -= residual;
            correction = correction.max(residual.abs() / (1.0 + self.values[entry].abs()));
        }
        correction
    }

    /// Rebuilds the inverse by Gaussian elimination, with the shortest columns
    /// first to keep it sparse. A column that has come to depend on the others
    /// leaves the basis, and a row's own entry takes its place.
    fn invert(&mut self, least_pivot: f64) {
        let variables = self.program.variables();
        let mut waiting = self.basis.clone();
        self.is_basic.fill(false);
        for &entry in &waiting {
            self.is_basic[entry] = entry >= variables;
        }
        waiting.retain(|&entry| entry < variables);
        waiting.sort_unstable_by_key(|&entry| (self.terms(entry).len(), entry));
        let mut open_rows: Vec<usize> = (0..self.basis.len()).collect();
        open_rows.retain(|row| !self.is_basic[variables + row]);
        self.basis.clear();
        self.basis.extend(variables..self.values.len());
        self.inverse.clear();
        for entry in waiting {
            self.solve_column(entry);
            let (best, size) = argmax(open_rows.iter().map(|&row| self.column[row].abs()));
            if size > least_pivot {
                let row = open_rows.swap_remove(best);
                self.inverse.pivot(row, &self.column);
                (self.basis[row], self.is_basic[entry]) = (entry, true);
            }
        }
        for row in open_rows {
            self.is_basic[variables + row] = true;
        }
        self.pivots_since_inversion = 0;
    }
}
