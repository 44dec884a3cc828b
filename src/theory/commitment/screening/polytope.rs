//! The primal simplex on the follower's best-response polytope, in floats.
//!
//! Its points are the leader's strategies x, with a slack sₖ ≥ 0 for how far
//! each action k is from being a best response. All the responses' regions are
//! facets of it, so one tableau serves them all, and only the objective
//! changes. The tableau is whole, so steepest-edge pricing is exact.
//!
//! Each row gives a basic variable as a constant, in column 0, plus multiples
//! of the nonbasic ones. Nothing here is proved.

use std::hint::select_unpredictable;

use multiversion::multiversion;

use crate::theory::game::Objective;
use crate::theory::lp::Multiplier;
use crate::theory::numeric::{SMALLEST_PIVOT, add_multiple, argmax, argmax_of_pairs, scrambled};

/// A variable enters the basis only if its reduced cost exceeds this, since a
/// smaller one may be rounding error.
const SMALLEST_REDUCED_COST: f64 = 1e-12;
/// Each slack starts up to this much too large, so that no two tie in the ratio
/// test.
const PERTURBATION: f64 = 1e-10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PolytopeVariable {
    /// The probability of one of the leader's actions.
    Weight(usize),
    /// How far one of the follower's actions is from being a best response.
    Slack(usize),
}

/// A vertex of the polytope, as a dense tableau.
#[derive(Clone)]
pub struct PolytopeTableau {
    /// The basic variable of each row.
    basic: Vec<PolytopeVariable>,
    /// The nonbasic variables. Column n + 1 belongs to `nonbasic[n]`.
    nonbasic: Vec<PolytopeVariable>,
    /// The rows, one after another.
    entries: Vec<f64>,
    /// The objective's value, followed by the reduced costs.
    objective: Vec<f64>,
    /// The squared length of each column's edge.
    norms: Vec<f64>,
}

impl PolytopeTableau {
    /// Starts at the vertex where the leader plays its first action, with an
    /// objective of zero.
    pub fn new(follower: &Objective) -> Self {
        let (best, _) = argmax(follower.row(0).iter().copied());
        let advantage = |row, other| follower.at(row, best) - follower.at(row, other);
        let rows = 1..follower.rows();
        let mut basic = vec![PolytopeVariable::Weight(0)];
        let mut entries = vec![1.0];
        entries.extend(rows.clone().map(|_| -1.0).chain([0.0]));
        for other in (0..follower.columns()).filter(|&other| other != best) {
            basic.push(PolytopeVariable::Slack(other));
            let start = advantage(0, other);
            entries.push(start + PERTURBATION * scrambled(other));
            entries.extend(rows.clone().map(|row| advantage(row, other) - start));
            entries.push(1.0);
        }
        let width = follower.rows() + 1;
        let mut norms = vec![1.0; width];
        for row in entries.chunks(width) {
            (norms.iter_mut().zip(row)).for_each(|(norm, entry)| *norm += entry * entry);
        }
        Self {
            basic,
            nonbasic: rows
                .map(PolytopeVariable::Weight)
                .chain([PolytopeVariable::Slack(best)])
                .collect(),
            entries,
            objective: vec![0.0; width],
            norms,
        }
    }

    pub fn value(&self) -> f64 {
        self.objective[0]
    }

    pub fn is_basic(&self, variable: PolytopeVariable) -> bool {
        self.basic.contains(&variable)
    }

    pub fn set_objective(&mut self, cost: impl Fn(PolytopeVariable) -> f64) {
        let direct = self.nonbasic.iter().map(|&variable| cost(variable));
        self.objective = std::iter::once(0.0).chain(direct).collect();
        for (&variable, row) in self.basic.iter().zip(self.entries.chunks(self.norms.len())) {
            if cost(variable) != 0.0 {
                add_multiple(&mut self.objective, cost(variable), row);
            }
        }
    }

    /// Returns a multiplier for each nonbasic slack. Those slacks belong to
    /// actions that are best responses at this vertex.
    pub fn multipliers(&self) -> Vec<Multiplier> {
        let priced = self.nonbasic.iter().zip(&self.objective[1..]);
        let of_slack = |(variable, price): (&PolytopeVariable, &f64)| match *variable {
            PolytopeVariable::Slack(constraint) => Some(Multiplier {
                constraint,
                amount: -price,
            }),
            PolytopeVariable::Weight(_) => None,
        };
        priced.filter_map(of_slack).collect()
    }

    /// Pivots along the steepest edge that gains, but never raises `held` from
    /// zero. Returns false if there is no such edge.
    pub fn improve(&mut self, held: Option<PolytopeVariable>) -> bool {
        if let Some(position) = self.nonbasic.iter().position(|&each| Some(each) == held) {
            self.objective[position + 1] = 0.0;
        }
        let slope = |gain: f64, norm: f64| {
            select_unpredictable(gain > SMALLEST_REDUCED_COST, gain * gain / norm, 0.0)
        };
        let (position, steepest) = argmax_of_pairs(&self.objective[1..], &self.norms[1..], slope);
        steepest > 0.0 && self.enter(position + 1)
    }

    /// At an optimum, raises the penalty on a basic variable until a pivot that
    /// lowers the variable breaks even, and makes that pivot. Returns false if
    /// no pivot can lower it.
    pub fn penalise(&mut self, variable: PolytopeVariable) -> bool {
        let Some(row) = self.basic.iter().position(|&each| each == variable) else {
            return false;
        };
        let row = &self.entries[row * self.norms.len()..][..self.norms.len()];
        let negated_penalty = |gain: f64, rate: f64| {
            select_unpredictable(rate < -SMALLEST_PIVOT, -gain / rate, f64::NEG_INFINITY)
        };
        let (position, least) = argmax_of_pairs(&self.objective[1..], &row[1..], negated_penalty);
        if least.is_finite() {
            add_multiple(&mut self.objective, least, row);
        }
        least.is_finite() && self.enter(position + 1)
    }

    /// Brings a column's variable into the basis, by the ratio test. Returns
    /// false if no row limits it.
    fn enter(&mut self, column: usize) -> bool {
        let negated_steps = self.entries.chunks(self.norms.len()).map(|row| {
            let step = row[0].max(0.0) / row[column];
            select_unpredictable(row[column] < -SMALLEST_PIVOT, step, f64::NEG_INFINITY)
        });
        let (row, step) = argmax(negated_steps);
        if step.is_finite() {
            pivot(self, row, column);
        }
        step.is_finite()
    }
}

/// Exchanges a row's basic variable for a column's nonbasic one, and works out
/// the edges' norms afresh in the same pass.
#[multiversion(targets("x86_64+avx+avx2"))]
fn pivot(polytope: &mut PolytopeTableau, row: usize, column: usize) {
    let PolytopeTableau {
        basic,
        nonbasic,
        entries,
        objective,
        norms,
    } = polytope;
    let width = norms.len();
    std::mem::swap(&mut basic[row], &mut nonbasic[column - 1]);
    // `entering` gives the entering variable in terms of the leaving one and
    // the other nonbasic ones. The pivot row is reset so that it can then be
    // updated like any other.
    let own = &mut entries[row * width..][..width];
    let scale = -1.0 / own[column];
    let mut entering: Vec<f64> = own.iter().map(|entry| entry * scale).collect();
    entering[column] = -scale;
    own.fill(0.0);
    own[column] = 1.0;
    let factor = std::mem::take(&mut objective[column]);
    add_multiple(objective, factor, &entering);

    norms.fill(1.0);
    let (norms, entering) = (&mut norms[..width], &entering[..width]);
    let mut pairs = entries.chunks_exact_mut(2 * width);
    for pair in &mut pairs {
        let (first, second) = pair.split_at_mut(width);
        let second = &mut second[..width];
        let factors = [first[column], second[column]];
        (first[column], second[column]) = (0.0, 0.0);
        for at in 0..width {
            first[at] += factors[0] * entering[at];
            second[at] += factors[1] * entering[at];
            norms[at] += first[at] * first[at] + second[at] * second[at];
        }
    }
    let last = pairs.into_remainder();
    if let Some(factor) = last.get_mut(column).map(std::mem::take) {
        add_multiple(last, factor, entering);
        (norms.iter_mut().zip(last)).for_each(|(norm, entry)| *norm += *entry * *entry);
    }
}
