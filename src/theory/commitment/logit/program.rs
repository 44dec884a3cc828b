//! The linear program that bounds a linear function, or the level of the cuts,
//! over a polytope.
//!
//! Invariant: a bound is worked out from the rows themselves, by weak duality,
//! with each variable's own rounding allowed for. So it holds however badly the
//! pivots went, and a huge entry adds error only to its own variable.

use super::effort::EffortMeter;
use crate::theory::lp::{Accuracy, Backend, LpError, Multiplier, Program, Solver, Weight};
use crate::theory::number::{Rational, binary_value, nearest_float};
use crate::theory::numeric::{dot_product_error, larger};

/// A float optimum is not trusted if it misses the bound, or a constraint, by
/// more than this share of the size of its terms.
const CONFIRMATION_RELATIVE_ERROR: f64 = 1e-6;
/// Pivots in floats ignore violations smaller than this, so a finer resolution
/// needs every row to be checked again.
const FLOAT_RESOLUTION: f64 = 1e-11;
/// How far from the optimum the LP solver may stop, with rows scaled to at most
/// 1. It affects how tight a bound is, but not whether it holds.
const OPTIMUM_TOLERANCE: f64 = 1e-10;

/// What a program maximises.
#[derive(Clone, Copy)]
pub enum PolytopeObjective<'a> {
    /// A linear function: the costs of the variables, and a sign that
    /// multiplies them.
    Costs(&'a [f64], f64),
    /// The least of the cuts.
    Level,
}

/// A polytope's rows with an objective, as an `lp::Program`. When the objective
/// is the level t, it is one more variable, and (x, t) is scaled to sum to one.
pub struct PolytopeProgram<'a> {
    pub variables: usize,
    /// The rows, one after another. Each has an entry for every variable, and
    /// then one for the level.
    pub rows: &'a [f64],
    pub objective: PolytopeObjective<'a>,
    pub effort: &'a EffortMeter<'a>,
}

impl PolytopeProgram<'_> {
    #[inline]
    fn whole_row(&self, constraint: usize) -> &[f64] {
        let width = self.variables + 1;
        &self.rows[constraint * width..][..width]
    }

    #[inline]
    fn cost(&self, variable: usize) -> f64 {
        match self.objective {
            PolytopeObjective::Costs(costs, sign) => sign * costs[variable],
            PolytopeObjective::Level => f64::from(variable == self.variables),
        }
    }

    /// Returns the bound that the multipliers prove, or minus infinity if they
    /// show that there is no point. `sums` is scratch space.
    pub fn proved_by<'m>(
        &self,
        multipliers: impl Iterator<Item = &'m Multiplier>,
        is_optimal: bool,
        sums: &mut Vec<f64>,
    ) -> f64 {
        let variables = self.variables;
        let slack = 2.0 * dot_product_error(variables.min(self.constraints()) + 4);
        sums.clear();
        sums.resize(variables + 1, 0.0);
        for Multiplier { constraint, amount } in multipliers {
            for (sum, entry) in sums.iter_mut().zip(self.whole_row(*constraint)) {
                *sum += amount * (entry + slack * entry.abs());
            }
        }
        if !sums.iter().all(|sum| sum.is_finite()) {
            return f64::INFINITY;
        }
        let greatest = |add: &dyn Fn(usize) -> f64| {
            (0..variables).fold(f64::NEG_INFINITY, |most, at| {
                larger(most, sums[at] + add(at))
            })
        };
        if !is_optimal && greatest(&|_| 0.0) < 0.0 {
            return f64::NEG_INFINITY;
        }
        match self.objective {
            PolytopeObjective::Costs(..) => {
                greatest(&|at| self.cost(at) + slack * self.cost(at).abs())
            }
            PolytopeObjective::Level if sums[variables] < 0.0 => {
                greatest(&|_| 0.0) / -sums[variables]
            }
            PolytopeObjective::Level => f64::INFINITY,
        }
    }

    /// Whether the point is nearly feasible, and nearly reaches the bound.
    pub fn confirms(&self, point: &[Weight], bound: f64, resolution: f64) -> bool {
        let is_nearly_positive = |entry: &dyn Fn(usize) -> f64| {
            let terms = point.iter().map(|x| x.amount * entry(x.at));
            terms
                .map(|term| term + CONFIRMATION_RELATIVE_ERROR * term.abs())
                .sum::<f64>()
                >= -resolution.min(FLOAT_RESOLUTION)
        };
        let level = self.variables;
        let reaches = match self.objective {
            PolytopeObjective::Costs(..) => is_nearly_positive(&|at| self.cost(at) - bound),
            PolytopeObjective::Level => {
                is_nearly_positive(&|at| if at == level { 1.0 } else { -bound })
            }
        };
        let holds = |constraint| is_nearly_positive(&|at| self.whole_row(constraint)[at]);
        let is_feasible = || resolution >= FLOAT_RESOLUTION || (0..self.constraints()).all(holds);
        reaches && bound.is_finite() && is_feasible()
    }

    /// Returns the exact optimum, rounded up, and writes where it is reached to
    /// `point`. Returns minus infinity if there is no point.
    #[cold]
    pub fn solve_exactly(&self, point: &mut Vec<Weight>) -> Result<f64, LpError> {
        let Some(found) = Solver::new(Backend::Exact, self.effort.watch).maximise(self)? else {
            return Ok(f64::NEG_INFINITY);
        };
        *point = found.mix.weights.to_vec();
        let value = found.value.exact.map(|exact| *exact).unwrap_or_default();
        Ok(match self.objective {
            PolytopeObjective::Costs(..) => nearest_float(&value).next_up(),
            PolytopeObjective::Level if value == Rational::ONE => f64::INFINITY,
            PolytopeObjective::Level => {
                nearest_float(&(&value / (Rational::ONE - &value))).next_up()
            }
        })
    }
}

impl Program for PolytopeProgram<'_> {
    #[inline]
    fn variables(&self) -> usize {
        self.variables + usize::from(matches!(self.objective, PolytopeObjective::Level))
    }

    #[inline]
    fn constraints(&self) -> usize {
        self.rows.len() / (self.variables + 1)
    }

    #[inline]
    fn accuracy(&self) -> Accuracy {
        let costs = (0..self.variables()).map(|variable| self.cost(variable).abs());
        Accuracy {
            cost_data_error: 0.0,
            row_data_error: 0.0,
            cost_size: costs.fold(1.0, larger),
            row_size: 1.0,
            tolerance: OPTIMUM_TOLERANCE,
            step: None,
            is_well_scaled: true,
        }
    }

    #[inline]
    fn costs(&self, out: &mut [f64]) {
        (out.iter_mut().enumerate()).for_each(|(variable, cost)| *cost = self.cost(variable));
    }

    #[inline]
    fn row(&self, constraint: usize, out: &mut [f64]) {
        out.copy_from_slice(&self.whole_row(constraint)[..out.len()]);
    }

    fn exact_costs(&self) -> Vec<Rational> {
        (0..self.variables())
            .map(|variable| binary_value(self.cost(variable)))
            .collect()
    }

    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational {
        binary_value(self.whole_row(constraint)[variable])
    }

    #[inline]
    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        // Every pivot asks for the slacks once, so its work is counted here.
        self.effort
            .spend(40 + (out.len() + self.variables) * (x.len() + 3));
        let rows = self.rows.chunks_exact(self.variables + 1);
        for (slack, row) in out.iter_mut().zip(rows) {
            *slack = x.iter().map(|x| x.amount * row[x.at]).sum();
        }
    }
}
