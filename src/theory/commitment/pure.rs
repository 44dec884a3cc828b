//! Commitment to a single action. Objectives' floats compare exactly, so nothing here can be too close.

use smallvec::SmallVec;

use super::solution::best_responses_in_row;
use super::{Bimatrix, Commitment};
use crate::theory::lp::{Mix, argmax, greatest, greatest_of_pairs, larger};

#[derive(Debug, Clone, Copy)]
pub struct Cell {
    pub row: usize,
    pub column: usize,
    /// The leader's objective.
    pub value: f64,
}

impl Cell {
    const NONE: Self = Self { row: 0, column: 0, value: f64::NEG_INFINITY };

    #[inline]
    pub fn commitment(self) -> Commitment {
        Commitment::new(Mix::pure(self.row), self.column, SmallVec::new())
    }

    #[inline]
    pub fn or_better(self, other: Self) -> Self {
        if other.value > self.value { other } else { self }
    }
}

/// What the leader gets in a cell, or far less if the follower could do better than its own value there.
/// Branch-free, since ties fall at random.
#[inline(always)]
fn offer(ours: f64, theirs: f64, their_best: f64) -> f64 {
    ours + if theirs == their_best { 0.0 } else { -1e300 }
}

/// The best response to one action that the leader likes most.
#[inline(always)]
pub fn in_row(matrices: Bimatrix, row: usize) -> Cell {
    let (ours, theirs) = (matrices.leader.row(row), matrices.follower.row(row));
    let top = greatest(theirs);
    let (column, value) = argmax(ours.iter().zip(theirs).map(|(&a, &b)| offer(a, b, top)));
    Cell { row, column, value }
}

#[inline(always)]
pub fn optimistic(matrices: Bimatrix) -> Cell {
    let (mut best_row, mut best_offer) = (0, f64::NEG_INFINITY);
    for row in 0..matrices.leader.rows() {
        let (ours, theirs) = (matrices.leader.row(row), matrices.follower.row(row));
        let top = greatest(theirs);
        let value = greatest_of_pairs(ours, theirs, |a, b| offer(a, b, top));
        best_row = std::hint::select_unpredictable(value > best_offer, row, best_row);
        best_offer = larger(best_offer, value);
    }
    in_row(matrices, best_row)
}

pub fn pessimistic(matrices: Bimatrix) -> Cell {
    let worst = |row| {
        let cells = best_responses_in_row(matrices.follower, row).map(|column| Cell {
            row,
            column,
            value: matrices.leader.at(row, column),
        });
        cells.min_by(|a, b| a.value.total_cmp(&b.value))
    };
    (0..matrices.leader.rows()).filter_map(worst).fold(Cell::NONE, Cell::or_better)
}
