//! Chooses the direction in which the active-set method moves next.
//!
//! A linear objective moves one entry at a time, as in the simplex method. A
//! quadratic one moves all the superbasic entries along their reduced costs,
//! made conjugate to the directions since the last bound was met. With s
//! superbasic entries, s such steps reach the top, so no reduced Hessian is
//! ever formed (Beale, 1959).

use super::active_set::ActiveSet;
use crate::theory::numeric::scrambled;

/// A reduced cost counts only if it is at least this share of the terms that
/// make it up.
const COST_TOLERANCE: f64 = 1e-12;
/// It must also be at least this share of the largest gradient or dual.
const COST_NOISE: f64 = 1e-14;
/// A variable that is not fixed is in doubt by this share of the tolerance.
const VALUE_DOUBT: f64 = 1e-3;
/// In phase one, a reduced cost counts only above this. A smaller one would
/// lead to a pivot on rounding error.
const LEAST_PHASE_ONE_COST: f64 = 1e-10;
/// After this many steps of no length the entering entry is picked at random,
/// which ends any cycle.
const MOST_DEGENERATE_STEPS: usize = 30;

impl ActiveSet {
    /// Works out the gradient of the present phase's objective, and returns
    /// whether the point is feasible.
    pub(super) fn load_gradient(&mut self) -> bool {
        self.gradient.fill(0.0);
        let mut is_feasible = true;
        for &entry in &self.basis {
            let sign = self.infeasibility(self.values[entry], self.program.bounds[entry]);
            self.gradient[entry] = sign;
            is_feasible &= sign == 0.0;
        }
        if !is_feasible {
            self.conjugates.clear();
            self.cost_noise.fill(LEAST_PHASE_ONE_COST / COST_TOLERANCE);
            return false;
        }
        self.cost_noise.fill(0.0);
        for (variable, &cost) in self.program.linear.iter().enumerate() {
            (self.gradient[variable], self.cost_noise[variable]) = (cost, cost.abs());
        }
        // A value that should be zero is still in doubt, or a top at the origin
        // would be chased through ever smaller numbers.
        let doubt = VALUE_DOUBT * self.tolerance / COST_TOLERANCE;
        for it in &self.program.quadratic {
            let term = it.value * self.values[it.column];
            self.gradient[it.row] += term;
            let is_free = !self.program.bounds[it.column].is_fixed();
            self.cost_noise[it.row] += term.abs() + f64::from(is_free) * doubt * it.value.abs();
        }
        true
    }

    /// Works out every reduced cost, with the noise that it may have.
    pub(super) fn price(&mut self) {
        let mut largest: f64 = 0.0;
        for (dual, &entry) in self.column.iter_mut().zip(&self.basis) {
            *dual = self.gradient[entry];
            largest = largest.max(self.cost_noise[entry]);
        }
        self.inverse.solve_transposed(&mut self.column);
        let variables = self.program.variables();
        let floor = COST_NOISE * (self.column.iter()).fold(largest, |most, it| most.max(it.abs()));
        for entry in 0..self.values.len() {
            let (mut cost, mut size) = (self.gradient[entry], self.cost_noise[entry]);
            if self.is_basic[entry] || entry < variables && self.program.bounds[entry].is_fixed() {
                cost = 0.0;
            } else {
                for &(row, value) in self.terms(entry) {
                    let term = self.column[row] * value;
                    (cost, size) = (cost - term, size + term.abs());
                }
            }
            self.cost_noise[entry] = COST_TOLERANCE * size + floor;
            self.reduced_costs[entry] = cost;
        }
    }

    /// Sets `direction` to one in which the objective rises. Returns false if
    /// there is none.
    pub(super) fn choose_direction(&mut self, is_feasible: bool) -> bool {
        let is_curved = is_feasible && !self.program.quadratic.is_empty();
        let (mut entering, mut best, mut superbasics) = (None, 0.0, 0);
        let mut moves_superbasics = false;
        self.direction.fill(0.0);
        for entry in (0..self.values.len()).filter(|&entry| !self.is_basic[entry]) {
            let (bounds, value) = (self.program.bounds[entry], self.values[entry]);
            let cost = self.reduced_costs[entry];
            let counts = cost.abs() > self.cost_noise[entry];
            if is_curved && bounds.low < value && value < bounds.high {
                self.direction[entry] = if counts { cost } else { 0.0 };
                moves_superbasics |= counts;
                superbasics += 1;
            } else if counts && value != if cost > 0.0 { bounds.high } else { bounds.low } {
                let merit = match self.degenerate_steps {
                    0..MOST_DEGENERATE_STEPS => cost.abs(),
                    steps => 1.0 + scrambled(entry * steps + steps),
                };
                if merit > best {
                    (entering, best) = (Some(entry), merit);
                }
            }
        }
        match entering {
            _ if moves_superbasics => {
                // Only rounding can leave a slope after as many conjugate steps
                // as there are superbasic entries, so they begin again.
                if self.conjugates.count >= superbasics {
                    self.conjugates.clear();
                }
            }
            Some(entry) => self.direction[entry] = self.reduced_costs[entry].signum(),
            None => return false,
        }
        self.follow_with_basis();
        if is_curved {
            self.conjugates.conjugate(&mut self.direction);
        }
        true
    }

    /// Completes `direction` with the changes in the basic entries that keep
    /// the equations true.
    fn follow_with_basis(&mut self) {
        self.column.fill(0.0);
        for entry in 0..self.values.len() {
            if self.direction[entry] != 0.0 {
                self.add_column(entry, self.direction[entry]);
            }
        }
        self.inverse.solve(&mut self.column);
        for (&entry, change) in self.basis.iter().zip(&self.column) {
            self.direction[entry] = -change;
        }
    }
}
