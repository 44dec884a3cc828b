//! A set of strategies, {x : Gx ≥ 0}, and proved bounds on linear functions
//! over it. The bounds come from pivots in floats, or from exact pivots if
//! floats go so badly that their bound is of no use.
//!
//! Some rows of G are *cuts*. The *level* at a point is the least of the cuts'
//! values there.

use super::effort::EffortMeter;
use super::program::{PolytopeObjective, PolytopeProgram};
use crate::theory::lp::{LpError, Weight, relax};
use crate::theory::numeric::larger;

/// The largest support for which a program is solved again exactly. With a
/// larger one, exact pivots would use up the search's whole budget.
const LARGEST_EXACT_SUPPORT: usize = 12;
/// Each entry of a row is raised by this share of its size, to cover the
/// rounding in forming and scaling it.
const ENTRY_ROUNDING: f64 = 4.0 * f64::EPSILON;

pub struct CellPolytope {
    variables: usize,
    /// A sum of a row's terms must be right to within this, besides its
    /// rounding.
    resolution: f64,
    /// The rows of G, one after another. Each ends with the factor of the
    /// level, which is negative in a cut and otherwise 0.
    rows: Vec<f64>,
    /// For each row, whether it has helped to prove a bound.
    is_used: Vec<bool>,
    /// Scratch space, which is kept to save allocating it for each bound.
    sums: Vec<f64>,
    /// Where the last bound is reached, as far as floats can tell.
    pub point: Vec<Weight>,
}

impl CellPolytope {
    pub fn new(variables: usize, resolution: f64) -> Self {
        Self {
            variables,
            resolution,
            rows: Vec::new(),
            is_used: Vec::new(),
            sums: Vec::new(),
            point: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        self.rows.clear();
        self.is_used.clear();
    }

    pub fn len(&self) -> usize {
        self.is_used.len()
    }

    pub fn is_used(&self, row: usize) -> bool {
        self.is_used[row]
    }

    /// Requires `entries · x ≥ 0`.
    pub fn require(&mut self, entries: impl Iterator<Item = f64> + Clone) {
        if entries.clone().any(|entry| entry < 0.0) {
            self.push(entries, 0.0);
        }
    }

    /// Requires `entries · x ≥ 0`, as a cut: a row that
    /// [`CellPolytope::greatest_level`] also maximises.
    pub fn cut(&mut self, entries: impl Iterator<Item = f64> + Clone) {
        self.push(entries, -1.0);
    }

    fn push(&mut self, entries: impl Iterator<Item = f64> + Clone, level: f64) {
        let scale = 1.0
            / entries
                .clone()
                .fold(1.0, |most, entry| larger(most, entry.abs()));
        // The entries are rounded up, so that no point is lost.
        let scaled = entries.chain([level]).map(|entry| entry * scale);
        self.rows
            .extend(scaled.map(|entry| entry + ENTRY_ROUNDING * entry.abs()));
        self.is_used.push(false);
    }

    /// Returns an upper bound on `sign × costs · x` over the polytope, or minus
    /// infinity if the polytope is proved empty.
    pub fn greatest(
        &mut self,
        costs: &[f64],
        sign: f64,
        effort: &EffortMeter,
    ) -> Result<f64, LpError> {
        self.bound(PolytopeObjective::Costs(costs, sign), effort)
    }

    /// Returns an upper bound on the level over the polytope, which must have
    /// at least one cut.
    pub fn greatest_level(&mut self, effort: &EffortMeter) -> Result<f64, LpError> {
        self.bound(PolytopeObjective::Level, effort)
    }

    fn bound(
        &mut self,
        objective: PolytopeObjective,
        effort: &EffortMeter,
    ) -> Result<f64, LpError> {
        let program = PolytopeProgram {
            variables: self.variables,
            rows: &self.rows,
            objective,
            effort,
        };
        effort.spend(300 + 6 * self.variables);
        let (mut bound, is_optimal) = relax(&program, f64::NEG_INFINITY, effort.watch, |found| {
            found.point.clone_into(&mut self.point);
            let positive = || found.multipliers.iter().filter(|each| each.amount > 0.0);
            positive().for_each(|each| self.is_used[each.constraint] = true);
            let bound = program.proved_by(positive(), found.is_optimal, &mut self.sums);
            (bound, found.is_optimal)
        })?;
        let support = self.point.len();
        self.point.retain(|x| x.amount > 0.0);
        let is_good = bound == f64::NEG_INFINITY
            || is_optimal && program.confirms(&self.point, bound, self.resolution);
        if !is_good && support <= LARGEST_EXACT_SUPPORT {
            effort.spend(30_000 + 30 * (self.is_used.len() + self.variables) * support.pow(3));
            bound = bound.min(program.solve_exactly(&mut self.point)?);
            self.is_used.fill(true);
        }
        self.point.retain(|x| x.at < self.variables);
        let total: f64 = self.point.iter().map(|x| x.amount).sum();
        self.point.iter_mut().for_each(|x| x.amount /= total);
        Ok(bound)
    }
}
