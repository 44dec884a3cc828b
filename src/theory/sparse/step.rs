//! Moves along the chosen direction as far as the objective rises and the
//! bounds allow, by the ratio test of Harris (1973), and changes the basis.

use super::active_set::{ActiveSet, Blocker};
use crate::theory::numeric::{argmax, dot, larger};

/// A change that is smaller than this share of the direction's largest may be
/// rounding error, so no bound stops it and nothing pivots on it.
const LEAST_CHANGE: f64 = 1e-12;
/// A curvature that is smaller than this share of its terms is taken for zero.
const LEAST_CURVATURE: f64 = 1e-14;
/// An entry may overshoot its bound by this share of its leeway, so that a
/// larger pivot can be chosen.
const OVERSHOOT: f64 = 0.5;

impl ActiveSet {
    /// Takes one step. Returns false if nothing stops it.
    pub(super) fn step(&mut self, is_feasible: bool) -> bool {
        let slope = dot(&self.reduced_costs, &self.direction);
        if slope <= 0.0 {
            // Rounding has spoilt the conjugate directions.
            self.conjugates.clear();
            return true;
        }
        let curvature = if is_feasible { self.curvature() } else { 0.0 };
        let to_top = if curvature < 0.0 {
            -slope / curvature
        } else {
            f64::INFINITY
        };
        let blocker = self.blocker().filter(|it| it.length <= to_top);
        let length = blocker.as_ref().map_or(to_top, |it| it.length);
        if !length.is_finite() {
            // Conjugation can cancel all but rounding, which proves nothing.
            let was_conjugated = self.conjugates.count > 0;
            self.conjugates.clear();
            return was_conjugated;
        }
        for (value, change) in self.values.iter_mut().zip(&self.direction) {
            *value += length * change;
        }
        self.degenerate_steps = match length * slope > self.tolerance * self.tolerance {
            true => 0,
            false => self.degenerate_steps + 1,
        };
        match blocker {
            None => (self.conjugates).push(&self.direction, &self.gradient, curvature),
            Some(Blocker { entry, bound, .. }) => {
                self.conjugates.clear();
                self.values[entry] = bound;
                if let Some(row) = self.basis.iter().position(|&it| it == entry) {
                    self.exchange(row);
                }
            }
        }
        true
    }

    /// Returns p·Hp for the direction p, and leaves Hp in `gradient`.
    fn curvature(&mut self) -> f64 {
        self.gradient.fill(0.0);
        let (mut curvature, mut size) = (0.0, 0.0);
        for it in &self.program.quadratic {
            let product = it.value * self.direction[it.column];
            self.gradient[it.row] += product;
            curvature += product * self.direction[it.row];
            size += (product * self.direction[it.row]).abs();
        }
        match f64::abs(curvature) > LEAST_CURVATURE * size {
            true => curvature,
            false => 0.0,
        }
    }

    /// Returns the bound that an entry is moving towards, if it will meet one.
    /// An infeasible entry stops as soon as it is feasible.
    #[inline]
    fn bound_ahead(&self, entry: usize) -> Option<f64> {
        let (bounds, is_rising) = (self.program.bounds[entry], self.direction[entry] > 0.0);
        let wanted = self.infeasibility(self.values[entry], bounds);
        let bound = match is_rising {
            _ if wanted * self.direction[entry] < 0.0 => return None,
            true if wanted == 0.0 => bounds.high,
            false if wanted != 0.0 => bounds.high,
            true | false => bounds.low,
        };
        bound.is_finite().then_some(bound)
    }

    /// Finds the entry that stops the step. Of those that reach their bounds at
    /// nearly the same length, it is the one that moves fastest.
    fn blocker(&mut self) -> Option<Blocker> {
        let largest = (self.direction.iter()).fold(0.0, |most, it| larger(most, it.abs()));
        let mut longest = f64::INFINITY;
        self.blockers.clear();
        for (entry, &change) in self.direction.iter().enumerate() {
            if change.abs() > LEAST_CHANGE * largest
                && let Some(bound) = self.bound_ahead(entry)
            {
                let length = larger(0.0, (bound - self.values[entry]) / change);
                if length <= longest {
                    let overshoot = if self.is_basic[entry] {
                        OVERSHOOT * self.leeway(bound)
                    } else {
                        0.0
                    };
                    longest = longest.min(length + overshoot / change.abs());
                    self.blockers.push(Blocker {
                        entry,
                        bound,
                        length,
                    });
                }
            }
        }
        let speed = |blocker: &Blocker| self.direction[blocker.entry].abs();
        let candidates = self
            .blockers
            .iter()
            .copied()
            .filter(|it| it.length <= longest);
        candidates.max_by(|a, b| speed(a).total_cmp(&speed(b)))
    }

    /// Takes the basic entry of `row` out of the basis, and brings in the
    /// moving entry that gives the largest pivot.
    fn exchange(&mut self, row: usize) {
        let is_moving = |&entry: &usize| !self.is_basic[entry] && self.direction[entry] != 0.0;
        let mut moving = (0..self.values.len()).filter(is_moving);
        let entering = match (moving.next(), moving.next()) {
            (None, _) => return,
            (Some(only), None) => {
                let change = self.direction[only];
                for (solved, &entry) in self.column.iter_mut().zip(&self.basis) {
                    *solved = -self.direction[entry] / change;
                }
                only
            }
            (Some(_), Some(_)) => {
                self.column.fill(0.0);
                self.column[row] = 1.0;
                self.inverse.solve_transposed(&mut self.column);
                let pivot =
                    |entry: usize| match !self.is_basic[entry] && self.direction[entry] != 0.0 {
                        true => (self.terms(entry).iter())
                            .map(|&(row, value)| self.column[row] * value)
                            .sum(),
                        false => 0.0,
                    };
                let (best, size) = argmax((0..self.values.len()).map(pivot).map(f64::abs));
                if size == 0.0 {
                    return;
                }
                self.solve_column(best);
                best
            }
        };
        self.inverse.pivot(row, &self.column);
        self.is_basic[self.basis[row]] = false;
        (self.basis[row], self.is_basic[entering]) = (entering, true);
        self.pivots_since_inversion += 1;
    }
}
