//! Measures how nearly two players' objectives are constant-sum.
//!
//! Write A for the leader's objective and B for the follower's. They are
//! constant-sum if A + λB is the same in every cell, for some λ > 0. Payoffs
//! such as `7 - a / 3`, worked out in floats, miss that by their rounding. So
//! the miss is measured, and solvers allow for it.

use super::Objective;
use super::spread::{extremes, extremes_of};
use crate::theory::number::Rational;

/// Objectives of order one are not constant-sum if A + λB varies by more than
/// this, which is more than rounding explains.
const CONSTANT_SUM_TOLERANCE: f64 = 1e-10;

/// How near two objectives, A and B, come to having a constant A + λB.
#[derive(Debug, Clone, Copy)]
pub struct Opposition {
    /// The rate λ, which is the range of A over the range of B.
    pub rate: f64,
    /// A bound on the difference between any two cells' exact A + λB.
    pub width: f64,
    /// The range of A.
    pub range: f64,
}

/// The leader's objective A and the follower's B. Cells are numbered as the
/// follower's are.
#[derive(Clone, Copy)]
pub struct ObjectivePair<'a> {
    pub leader: &'a Objective,
    /// The column at which A begins in `leader`, which may hold several types
    /// side by side.
    pub first_column: usize,
    pub follower: &'a Objective,
}

impl<'a> ObjectivePair<'a> {
    pub fn new(leader: &'a Objective, follower: &'a Objective) -> Self {
        Self {
            leader,
            first_column: 0,
            follower,
        }
    }

    /// Returns the values (A, B) of each cell, in order.
    fn pairs(self) -> impl Iterator<Item = (f64, f64)> + 'a {
        (0..self.follower.rows()).flat_map(move |row| {
            let ours = self.leader.row(row)[self.first_column..].iter().copied();
            ours.zip(self.follower.row(row).iter().copied())
        })
    }

    fn leaders_cell(self, cell: usize) -> usize {
        let columns = self.follower.columns();
        cell / columns * self.leader.columns() + self.first_column + cell % columns
    }

    pub fn is_leader_indifferent(self) -> bool {
        let first = self.leader.at(0, self.first_column);
        self.pairs().all(|(ours, _)| ours == first)
    }

    /// Measures how far the objectives are from constant-sum. Returns `None` if
    /// either player is indifferent.
    pub fn opposition(self) -> Option<Opposition> {
        let range = |(least, most): (f64, f64)| most - least;
        let ours = range(extremes_of(self.pairs().map(|(ours, _)| ours)));
        let rate = ours / range(extremes(self.follower.values()));
        let width = range(extremes_of(self.pairs().map(|(a, b)| a + rate * b)));
        let error = |of: &Objective| of.data_error() + 2.0 * f64::EPSILON * of.size();
        rate.is_normal().then(|| Opposition {
            rate,
            range: ours,
            width: width + 2.0 * (error(self.leader) + rate * error(self.follower)),
        })
    }

    /// Returns the opposition if the game is constant-sum, exactly or to within
    /// `slack` of the leader's objective. Most games are turned away after a
    /// few cells.
    pub fn constant_sum(self, slack: f64) -> Option<Opposition> {
        let first = self.pairs().next()?;
        if self
            .pairs()
            .any(|(a, b)| (a - first.0) * (b - first.1) > CONSTANT_SUM_TOLERANCE)
        {
            return None;
        }
        let found = self
            .opposition()
            .filter(|found| found.width <= CONSTANT_SUM_TOLERANCE)?;
        if found.width <= slack {
            return Some(found);
        }
        let exact = Opposition {
            width: 0.0,
            ..found
        };
        self.are_collinear(0..self.follower.values().len())
            .then_some(exact)
    }

    /// Whether the exact points (A, B) of these cells lie on one straight line,
    /// along which A falls as B rises.
    pub fn are_collinear(self, mut cells: impl Iterator<Item = usize> + Clone) -> bool {
        let Some(first) = cells.next() else {
            return true;
        };
        let loss = |cell| {
            (self.leader).exact_difference(self.leaders_cell(first), self.leaders_cell(cell))
        };
        let gain = |cell| self.follower.exact_difference(cell, first);
        let Some(second) = cells.clone().find(|&cell| !gain(cell).is_zero()) else {
            return cells.all(|cell| loss(cell).is_zero());
        };
        let rate = loss(second) / gain(second);
        rate > Rational::ZERO && cells.all(|cell| loss(cell) == &rate * gain(cell))
    }
}
