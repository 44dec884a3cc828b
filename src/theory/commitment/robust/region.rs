//! The strategies to which one action is a best response, with some others kept
//! out of the follower's reach and some within it.

use super::margin::Margin;
use crate::theory::commitment::Bimatrix;
use crate::theory::lp::{Accuracy, Program, Weight, mix_rows};
use crate::theory::number::{Rational, binary_value, nearest_float};
use crate::theory::numeric::larger;

/// How often the step of the payoffs' grid may be halved, so that the margin
/// lies on the grid too. Rows on a grid let ties be proved in integers.
const MOST_HALVINGS: usize = 4;

/// The *clearance* of each action in each row: how far `best` leads that
/// action, less the margin. An action is out of reach where its expected
/// clearance is at least zero.
pub struct Clearances<'a> {
    matrices: Bimatrix<'a>,
    margin: &'a Margin,
    /// The action that is taken to be a best response.
    pub best: usize,
    /// The clearances, row by row. Each float has the sign of the exact value.
    values: Vec<f64>,
    accuracy: Accuracy,
}

impl<'a> Clearances<'a> {
    pub fn new(matrices: Bimatrix<'a>, margin: &'a Margin, best: usize) -> Self {
        let follower = matrices.follower;
        let plain = Accuracy::of(matrices.leader, [follower]);
        // The coarsest step that fits the margin is taken, since the integers
        // in a proof grow as the step shrinks.
        let steps = std::iter::successors(plain.step, |step| Some(step / 2.0));
        let step = (steps.take(1 + MOST_HALVINGS))
            .find(|step| (margin.float / step).fract() == 0.0)
            .filter(|_| binary_value(margin.float) == margin.exact);
        let row_size = larger(plain.row_size, follower.size() + margin.float);
        let accuracy = Accuracy {
            row_data_error: match step {
                Some(_) => 0.0,
                None => plain.row_data_error + 2.0 * f64::EPSILON * row_size,
            },
            row_size,
            step,
            ..plain
        };
        let mut clearances = Self {
            matrices,
            margin,
            best,
            values: Vec::new(),
            accuracy,
        };
        let cells = (0..follower.rows())
            .flat_map(|row| (0..follower.columns()).map(move |column| (row, column)));
        clearances.values = cells
            .map(|(row, column)| clearances.float(row, column))
            .collect();
        clearances
    }

    /// Works out one clearance as a float, exactly if its sign is in doubt.
    fn float(&self, row: usize, column: usize) -> f64 {
        let follower = self.matrices.follower;
        let clearance = follower.at(row, self.best) - follower.at(row, column) - self.margin.float;
        if clearance.abs() >= self.accuracy.row_data_error {
            return clearance;
        }
        let exact = self.exact(row, column);
        match nearest_float(&exact) {
            0.0 if exact > Rational::ZERO => f64::MIN_POSITIVE,
            0.0 if exact < Rational::ZERO => -f64::MIN_POSITIVE,
            float => float,
        }
    }

    fn exact(&self, row: usize, column: usize) -> Rational {
        self.matrices
            .follower
            .exact_advantage(row, self.best, column)
            - &self.margin.exact
    }

    #[inline]
    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.values[row * self.matrices.follower.columns() + column]
    }

    /// Returns whether no strategy puts the action out of reach.
    pub fn is_always_near(&self, column: usize) -> bool {
        (0..self.matrices.follower.rows()).all(|row| self.at(row, column) < 0.0)
    }
}

/// What the search has decided about one of the follower's actions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// The action is undecided, and need only be no better than the best.
    Open,
    /// The action must be at least the margin behind the best.
    Out,
    /// The action must be no better than the best, and the leader counts on no
    /// more than it gives.
    Within,
}

/// The constraints of a node, one for each of the follower's actions. The
/// program's costs are unused, because `MaxMin` supplies the objective.
pub struct RobustRegion<'a> {
    pub clearances: &'a Clearances<'a>,
    pub reaches: &'a [Reach],
}

impl Program for RobustRegion<'_> {
    fn variables(&self) -> usize {
        self.clearances.matrices.follower.rows()
    }

    fn constraints(&self) -> usize {
        self.reaches.len()
    }

    fn accuracy(&self) -> Accuracy {
        self.clearances.accuracy
    }

    fn costs(&self, out: &mut [f64]) {
        out.fill(0.0);
    }

    fn row(&self, action: usize, out: &mut [f64]) {
        let Clearances { matrices, best, .. } = *self.clearances;
        if self.reaches[action] != Reach::Out {
            return matrices.follower.column_difference(best, action, out);
        }
        for (row, entry) in out.iter_mut().enumerate() {
            *entry = self.clearances.at(row, action);
        }
    }

    fn exact_costs(&self) -> Vec<Rational> {
        vec![Rational::ZERO; self.variables()]
    }

    fn exact_entry(&self, action: usize, row: usize) -> Rational {
        let Clearances { matrices, best, .. } = *self.clearances;
        match self.reaches[action] {
            Reach::Out => self.clearances.exact(row, action),
            Reach::Open | Reach::Within => matrices.follower.exact_advantage(row, best, action),
        }
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        let Clearances { matrices, best, .. } = *self.clearances;
        mix_rows(matrices.follower.values(), Some(best), x, out);
        for (action, slack) in out.iter_mut().enumerate() {
            if self.reaches[action] == Reach::Out {
                let terms = x
                    .iter()
                    .map(|x| x.amount * self.clearances.at(x.at, action));
                *slack = terms.sum();
            }
        }
    }
}
