//! Whether an action is weakly dominated by a mix of others, as a linear
//! program.

use crate::theory::game::Objective;
use crate::theory::lp::{Accuracy, Program, Weight};
use crate::theory::number::{Rational, binary_value};

/// How far the program's reported value may be from its optimum. The bound is
/// loose because the costs are arbitrary and only feasibility matters.
const VALUE_TOLERANCE: f64 = 1e-6;
/// The multiplier of the Fibonacci hash that scatters the costs. It is about
/// [`COST_MODULUS`] divided by the golden ratio.
const COST_MULTIPLIER: usize = 40_503;
/// The number of distinct costs. It is a power of two, so each cost is an exact
/// float.
const COST_MODULUS: usize = 65_536;

/// A program that is feasible when a mix of `others` is at least as good as
/// `action` in every row.
pub struct Dominance<'a> {
    pub follower: &'a Objective,
    pub action: usize,
    pub others: &'a [usize],
}

impl Dominance<'_> {
    /// Returns an arbitrary cost from 0 to 1. Any costs would do, but unequal
    /// ones keep the simplex method from stalling.
    fn cost(variable: usize) -> f64 {
        (variable * COST_MULTIPLIER % COST_MODULUS) as f64 / COST_MODULUS as f64
    }
}

impl Program for Dominance<'_> {
    fn variables(&self) -> usize {
        self.others.len()
    }

    fn constraints(&self) -> usize {
        self.follower.rows()
    }

    fn accuracy(&self) -> Accuracy {
        Accuracy {
            tolerance: VALUE_TOLERANCE,
            ..Accuracy::of(self.follower, [self.follower])
        }
    }

    fn costs(&self, out: &mut [f64]) {
        out.iter_mut()
            .enumerate()
            .for_each(|(variable, cost)| *cost = Self::cost(variable));
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        let row = self.follower.row(constraint);
        out.iter_mut()
            .zip(self.others)
            .for_each(|(entry, &other)| *entry = row[other] - row[self.action]);
    }

    fn exact_costs(&self) -> Vec<Rational> {
        (0..self.variables())
            .map(|variable| binary_value(Self::cost(variable)))
            .collect()
    }

    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational {
        self.follower
            .exact_advantage(constraint, self.others[variable], self.action)
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        for (constraint, slack) in out.iter_mut().enumerate() {
            let row = self.follower.row(constraint);
            *slack = x
                .iter()
                .map(|weight| weight.amount * (row[self.others[weight.at]] - row[self.action]))
                .sum();
        }
    }
}
