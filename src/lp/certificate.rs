//! Checks a float answer against the program's own data, allowing for every rounding.

use smallvec::SmallVec;

use super::tableau::Tableau;
use super::vectors::{add_multiple, larger};
use super::{Mix, Optimum, Program, Weight, Worth};

/// Bounds the rounding of one product and sum of coefficients of order one.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The tableau only estimates the inverse of the basis.
const SAFETY: f64 = 4.0;
/// A vertex located less well than this is not trusted at all.
const LARGEST_DOUBT: f64 = 1e-9;

#[derive(Debug, Clone, Copy)]
pub struct Multiplier {
    pub constraint: usize,
    pub amount: f64,
}

#[derive(Default)]
pub struct Checker {
    costs: Vec<f64>,
    sums: Vec<f64>,
    row: Vec<f64>,
}

impl Checker {
    #[inline(always)]
    pub fn load(&mut self, program: &impl Program) {
        for buffer in [&mut self.costs, &mut self.sums, &mut self.row] {
            buffer.resize(program.variables(), 0.0);
        }
        program.costs(&mut self.costs);
    }

    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// Weak duality: for any y ≥ 0, no feasible point is worth more than maxᵢ (c + yG)ᵢ.
    #[inline(always)]
    pub fn ceiling(&mut self, program: &impl Program, multipliers: &[Multiplier]) -> f64 {
        self.sums.copy_from_slice(&self.costs);
        self.greatest_sum(program, multipliers) + program.accuracy().cost_noise + ROUNDING
    }

    /// Farkas: if yG is negative everywhere, no probability vector satisfies all the rows.
    #[inline(always)]
    pub fn proves_infeasible(&mut self, program: &impl Program, multipliers: &[Multiplier]) -> bool {
        self.sums.fill(0.0);
        self.greatest_sum(program, multipliers) < 0.0
    }

    #[inline(always)]
    fn greatest_sum(&mut self, program: &impl Program, multipliers: &[Multiplier]) -> f64 {
        let mut total = 0.0;
        for multiplier in multipliers.iter().filter(|multiplier| multiplier.amount > 0.0) {
            program.row(multiplier.constraint, &mut self.row);
            add_multiple(&mut self.sums, multiplier.amount, &self.row);
            total += multiplier.amount;
        }
        self.sums.iter().fold(f64::NEG_INFINITY, |most, &sum| larger(most, sum))
            + total * sum_noise(program, multipliers.len())
    }

    /// The tableau's vertex, if it is certainly feasible.
    #[inline(always)]
    pub fn vertex(
        &mut self,
        program: &impl Program,
        tableau: &Tableau,
        point: &mut Vec<Weight>,
        slacks: &mut [f64],
    ) -> Option<Optimum> {
        if !whole_vertex(program, tableau, point, slacks) {
            tableau.point(point);
            if !self.clear_vertex(program, tableau, point, slacks) {
                return None;
            }
        }
        let total: f64 = point.iter().map(|weight| weight.amount).sum();
        let positive = point.iter().filter(|weight| weight.amount > 0.0);
        let mut weights: SmallVec<[Weight; 4]> =
            positive.map(|weight| Weight { at: weight.at, amount: weight.amount / total }).collect();
        weights.sort_unstable_by_key(|weight| weight.at);
        let mix = Mix { weights, exact: None };
        Some(Optimum {
            value: Worth::roughly(mix.expectation(|variable| self.costs[variable])),
            tight: (0..slacks.len()).filter(|&constraint| slacks[constraint] == 0.0).collect(),
            is_unique: tableau.is_strict(1e-8),
            mix,
        })
    }

    /// Whether every basic variable and loose constraint is positive by more than the vertex's error.
    /// Leaves exactly zero in the slack of each tight constraint.
    #[inline(always)]
    fn clear_vertex(
        &mut self,
        program: &impl Program,
        tableau: &Tableau,
        point: &mut [Weight],
        slacks: &mut [f64],
    ) -> bool {
        program.slacks(point, slacks);
        if point.len() > 4 {
            // One step of iterative refinement undoes the drift of many pivots.
            for (position, weight) in point.iter_mut().enumerate() {
                let row = tableau.row(position);
                weight.amount -=
                    tableau.binding().map(|(constraint, slot)| row[slot] * slacks[constraint]).sum::<f64>();
            }
            program.slacks(point, slacks);
        }
        let noise = sum_noise(program, point.len());
        let doubt = |row: &[f64]| {
            let effects = tableau.binding().map(|(k, slot)| row[slot].abs() * (slacks[k].abs() + noise));
            SAFETY * effects.sum::<f64>()
        };
        let mut total_doubt = 0.0;
        for (position, weight) in point.iter().enumerate() {
            let doubt = doubt(tableau.row(position));
            if !(weight.amount > doubt && doubt < LARGEST_DOUBT) {
                return false;
            }
            total_doubt += doubt;
        }
        if doubt(&tableau.reduced_costs) > program.accuracy().tolerance {
            return false;
        }
        let margin = SAFETY * (noise + total_doubt);
        for (constraint, _) in tableau.binding() {
            slacks[constraint] = f64::INFINITY;
        }
        for (constraint, slack) in slacks.iter_mut().enumerate() {
            if *slack == f64::INFINITY {
                *slack = 0.0;
            } else if *slack <= margin {
                // A row that is zero all over the support is tight whatever the weights.
                program.row(constraint, &mut self.row);
                if point.iter().any(|weight| self.row[weight.at] != 0.0) {
                    return false;
                }
                *slack = 0.0;
            }
        }
        true
    }
}

/// The error in a weighted sum of `terms` coefficients whose weights total one.
#[inline(always)]
fn sum_noise(program: &impl Program, terms: usize) -> f64 {
    program.accuracy().row_noise + ROUNDING * (1 + terms / 4) as f64
}

/// With rows on a grid, the determinant times the vertex is whole (Cramer's rule). Rounding it gives
/// weights whose slacks floats compute without error, so exact ties stay on the fast path.
#[inline(always)]
fn whole_vertex(program: &impl Program, tableau: &Tableau, point: &mut [Weight], slacks: &mut [f64]) -> bool {
    let Some(step) = program.accuracy().step else { return false };
    let scale = tableau.binding().fold(tableau.determinant.abs(), |scale, _| scale / step);
    if !(0.5..1e11).contains(&scale) || scale / step > 1e14 {
        return false;
    }
    for weight in point.iter_mut() {
        let whole = (weight.amount * scale + 0.5).floor();
        if whole < 0.0 || (whole - weight.amount * scale).abs() > 0.01 {
            return false;
        }
        weight.amount = whole;
    }
    program.slacks(point, slacks);
    point.iter().any(|weight| weight.amount > 0.0) && slacks.iter().all(|&slack| slack >= 0.0)
}
