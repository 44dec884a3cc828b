//! Commitment to a single action. Objectives' floats compare exactly, so nothing here can be too close.

use smallvec::SmallVec;

use super::{Bimatrix, Commitment};
use crate::game::Objective;
use crate::lp::{Mix, first_greatest, larger};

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

#[inline]
pub fn greatest(values: &[f64]) -> f64 {
    values.iter().fold(f64::NEG_INFINITY, |most, &value| larger(most, value))
}

pub fn best_responses(follower: &Objective, row: usize) -> impl Iterator<Item = usize> + '_ {
    let values = follower.row(row);
    let best = greatest(values);
    (0..values.len()).filter(move |&column| values[column] == best)
}

/// What the leader gets in each column of a row, or far less where the follower would not go.
/// Branch-free, since ties fall at random.
#[inline(always)]
fn offers(matrices: Bimatrix<'_>, row: usize) -> impl Iterator<Item = f64> {
    let (ours, theirs) = (matrices.leader.row(row), matrices.follower.row(row));
    let top = greatest(theirs);
    ours.iter().zip(theirs).map(move |(&a, &b)| a + f64::from(b != top) * -1e300)
}

/// The best response to one action that the leader likes most.
#[inline]
pub fn in_row(matrices: Bimatrix, row: usize) -> Cell {
    let (column, value) = first_greatest(offers(matrices, row));
    Cell { row, column, value }
}

#[inline]
pub fn optimistic(matrices: Bimatrix) -> Cell {
    let best_offers =
        (0..matrices.leader.rows()).map(|row| offers(matrices, row).fold(f64::NEG_INFINITY, larger));
    in_row(matrices, first_greatest(best_offers).0)
}

pub fn pessimistic(matrices: Bimatrix) -> Cell {
    let worst = |row| {
        let cells = best_responses(matrices.follower, row).map(|column| Cell {
            row,
            column,
            value: matrices.leader.at(row, column),
        });
        cells.min_by(|a, b| a.value.total_cmp(&b.value))
    };
    (0..matrices.leader.rows()).filter_map(worst).fold(Cell::NONE, Cell::or_better)
}
