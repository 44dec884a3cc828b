//! The tableau of the dual simplex method, in dictionary form, with constraints
//! added lazily.
//!
//! A constraint gets a row only while it is the one violated, and is then
//! either binding or forgotten. So there is a row for each variable in the
//! support and no other, and a pivot costs (support × variables) however many
//! constraints there are.
//!
//! Every row has one *slot* for each variable. While variable i is nonbasic,
//! slot i holds its coefficient. While it is basic the slot is free, and holds
//! the coefficient of a binding constraint's slack, or the row's constant.
//!
//! Invariant: the dictionary is dual feasible. No reduced cost is positive, so
//! its value is an upper bound on the optimum, and every pivot lowers that or
//! leaves it.
//!
//! For example, maximise 4x₀ + 3x₁ over x₀ + x₁ = 1, with the slack s = x₁ − x₀
//! ≥ 0:
//!
//! ```text
//! start          slot 0  slot 1      s = −1 + 2x₁ is violated,
//!                (1)     (x₁)        so x₁ enters and s leaves
//! x₀             1       −1
//! objective      4       −1
//!
//! after          (1)     (s)         optimal: x = (½, ½),
//! x₀             ½       −½          worth 3½, and s has the
//! x₁             ½        ½          multiplier ½
//! objective      3½      −½
//! ```

use super::Weight;
use super::basis::{Basic, Inverted, Leaving};
use crate::theory::numeric::{SMALLEST_PIVOT, add_multiple, add_rows, argmax, argmax_of_pairs};

/// From this many rows on, substitution adds them four at a time. That changes
/// only its speed.
const FEWEST_ROWS_TO_BLOCK: usize = 12;
/// The ratio test takes this from each reduced cost, so that among costs of
/// zero the largest pivot wins. It is too small to change a cost of order one.
const RATIO_TIE_BREAK: f64 = 1e-18;
/// The fractional parts of this number's multiples are evenly spread, which
/// gives each slot a perturbation of its own.
const INVERSE_GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

#[derive(Default)]
pub struct Tableau {
    width: usize,
    /// The basis. Each equation's slack, or the constant, sits in the slot of
    /// the variable that the equation is paired with.
    basis: Vec<Basic>,
    rows: Vec<f64>,
    /// The objective's row. No entry is positive outside the constant's slot,
    /// so the dictionary stays dual feasible.
    pub reduced_costs: Vec<f64>,
    /// The row of whatever is leaving the basis.
    pub pivot_row: Vec<f64>,
    coefficients: Vec<f64>,
    constant_slot: usize,
    /// The product of the pivots, which is the basis's determinant up to sign.
    determinant: f64,
}

impl Tableau {
    /// Starts with all weight on the variable of greatest cost.
    #[inline(always)]
    pub fn start(&mut self, costs: &[f64]) {
        let (best, greatest) = argmax(costs.iter().copied());
        self.width = costs.len();
        self.constant_slot = best;
        self.determinant = 1.0;
        self.basis.clear();
        self.basis.push(Basic {
            variable: best,
            binding: None,
        });
        self.rows.clear();
        self.rows.resize(self.width, -1.0);
        self.rows[best] = 1.0;
        self.reduced_costs.clear();
        self.reduced_costs
            .extend(costs.iter().map(|cost| cost - greatest));
        self.reduced_costs[best] = greatest;
        self.pivot_row.resize(self.width, 0.0);
    }

    #[inline]
    pub fn value(&self) -> f64 {
        self.reduced_costs[self.constant_slot]
    }

    #[inline]
    pub fn row(&self, position: usize) -> &[f64] {
        &self.rows[position * self.width..][..self.width]
    }

    /// Each binding constraint with the slot of its slack.
    #[inline]
    pub fn binding(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.basis
            .iter()
            .filter_map(|basic| Some((basic.binding?, basic.variable)))
    }

    /// Rewrites a constraint's coefficients, in `pivot_row`, in terms of the
    /// slots.
    #[inline(always)]
    pub fn substitute(&mut self) {
        let row = &mut self.pivot_row[..self.width];
        self.coefficients.clear();
        self.coefficients.extend(
            self.basis
                .iter()
                .map(|basic| std::mem::take(&mut row[basic.variable])),
        );
        if self.basis.len() >= FEWEST_ROWS_TO_BLOCK {
            return add_rows(row, &self.coefficients, &self.rows);
        }
        for (position, &coefficient) in self.coefficients.iter().enumerate() {
            add_multiple(
                row,
                coefficient,
                &self.rows[position * self.width..][..self.width],
            );
        }
    }

    /// Copies the row of the basic variable at `position` into `pivot_row`.
    #[inline]
    pub fn load_basic(&mut self, position: usize) {
        self.pivot_row
            .copy_from_slice(&self.rows[position * self.width..][..self.width]);
    }

    /// The ratio test: the slot that repairs the pivot row at the least cost,
    /// if any can.
    #[inline(always)]
    pub fn entering(&self) -> Option<usize> {
        // The constant's entry is negative in a violated row, so it never
        // qualifies.
        let (slot, ratio) = argmax_of_pairs(&self.pivot_row, &self.reduced_costs, |entry, cost| {
            // `RATIO_TIE_BREAK` favours a larger pivot among ties.
            std::hint::select_unpredictable(
                entry > SMALLEST_PIVOT,
                (cost - RATIO_TIE_BREAK) / entry,
                f64::NEG_INFINITY,
            )
        });
        ratio.is_finite().then_some(slot)
    }

    /// Exchanges `leaving`, whose row must be in `pivot_row`, for the variable
    /// or slack in `slot`.
    #[inline(always)]
    pub fn pivot(&mut self, leaving: Leaving, slot: usize) {
        let width = self.width;
        let pivot = self.pivot_row[slot];
        self.determinant *= pivot;
        // The pivot row becomes the entering variable, in terms of the rest and
        // what leaves.
        let scale = -1.0 / pivot;
        self.pivot_row.iter_mut().for_each(|entry| *entry *= scale);
        self.pivot_row[slot] = -scale;
        for position in 0..self.basis.len() {
            eliminate(
                &mut self.rows[position * width..][..width],
                slot,
                &self.pivot_row,
            );
        }
        eliminate(&mut self.reduced_costs, slot, &self.pivot_row);

        // If the slot belongs to a basic variable, what enters is the slack
        // that is kept there.
        let owner = self.basis.iter().position(|basic| basic.variable == slot);
        match (leaving, owner) {
            // One binding constraint takes the place of another.
            (Leaving::Constraint(constraint), Some(owner)) => {
                self.basis[owner].binding = Some(constraint)
            }
            // The support grows, and a constraint becomes binding.
            (Leaving::Constraint(constraint), None) => {
                self.basis.push(Basic {
                    variable: slot,
                    binding: Some(constraint),
                });
                self.rows.extend_from_slice(&self.pivot_row);
            }
            // The support shrinks, and a constraint stops binding.
            (Leaving::Basic(position), Some(owner)) => {
                let left = self.basis[position];
                self.basis[owner].binding = left.binding;
                self.basis.swap_remove(position);
                let last = self.basis.len() * width;
                self.rows.copy_within(last.., position * width);
                self.rows.truncate(last);
                self.swap_slots(left.variable, slot);
            }
            // One variable takes the place of another in the support.
            (Leaving::Basic(position), None) => {
                let left = std::mem::replace(&mut self.basis[position].variable, slot);
                self.rows[position * width..][..width].copy_from_slice(&self.pivot_row);
                self.swap_slots(left, slot);
            }
        }
    }

    /// Moves the column of a variable that has left the basis from `slot` back
    /// to its `own`.
    #[inline]
    fn swap_slots(&mut self, own: usize, slot: usize) {
        for position in 0..self.basis.len() {
            self.rows
                .swap(position * self.width + own, position * self.width + slot);
        }
        self.reduced_costs.swap(own, slot);
        if self.constant_slot == own {
            self.constant_slot = slot;
        }
    }

    /// Breaks ties among the reduced costs, to escape a stall or a cycle.
    pub fn perturb(&mut self, size: f64) {
        for (slot, cost) in self
            .reduced_costs
            .iter_mut()
            .enumerate()
            .filter(|(slot, _)| *slot != self.constant_slot)
        {
            *cost = cost.min(0.0) - size * (1.0 + (slot as f64 * INVERSE_GOLDEN_RATIO).fract());
        }
    }
}

impl Inverted for Tableau {
    #[inline]
    fn basis(&self) -> &[Basic] {
        &self.basis
    }

    #[inline]
    fn inverse(&self, position: usize, equation: usize) -> f64 {
        self.row(position)[self.basis[equation].variable]
    }

    #[inline]
    fn determinant(&self) -> f64 {
        self.determinant
    }

    #[inline]
    fn point(&self, out: &mut Vec<Weight>) {
        out.clear();
        for (position, basic) in self.basis.iter().enumerate() {
            out.push(Weight {
                at: basic.variable,
                amount: self.rows[position * self.width + self.constant_slot],
            });
        }
    }
}

/// Substitutes the row `entering` for the quantity in `slot` of `row`.
#[inline]
fn eliminate(row: &mut [f64], slot: usize, entering: &[f64]) {
    let factor = row[slot];
    add_multiple(row, factor, entering);
    row[slot] = factor * entering[slot];
}
