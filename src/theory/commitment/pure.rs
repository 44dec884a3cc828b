//! Commitment to a single action. Objectives' floats compare exactly, so no
//! tolerance is needed.

use smallvec::SmallVec;

use super::solution::best_responses_in_row;
use super::{Bimatrix, Commitment};
use crate::theory::lp::Mix;
use crate::theory::numeric::{argmax, greatest, greatest_of_pairs, larger};

/// The amount added to the leader's value in a cell that is not a best
/// response. Objectives are of order one, so such a cell is never the greatest
/// in its row.
const NOT_BEST_PENALTY: f64 = -1e300;

/// One action of the leader's, and the follower's response to it.
#[derive(Debug, Clone, Copy)]
pub struct PureOutcome {
    pub row: usize,
    pub column: usize,
    /// The leader's objective in this cell.
    pub value: f64,
}

impl PureOutcome {
    /// A placeholder that every real outcome beats.
    const NONE: Self = Self {
        row: 0,
        column: 0,
        value: f64::NEG_INFINITY,
    };

    #[inline]
    pub fn commitment(self) -> Commitment {
        Commitment::new(Mix::pure(self.row), self.column, SmallVec::new())
    }

    /// Returns the outcome that is better for the leader, or `self` on a tie.
    #[inline]
    pub fn or_better(self, other: Self) -> Self {
        if other.value > self.value {
            other
        } else {
            self
        }
    }
}

/// Returns the leader's value in a cell that is a best response, and a huge
/// negative number in any other. The code has no branch, because ties fall at
/// random and a branch would be mispredicted.
#[inline]
fn value_if_best(ours: f64, theirs: f64, their_best: f64) -> f64 {
    ours + if theirs == their_best {
        0.0
    } else {
        NOT_BEST_PENALTY
    }
}

/// Returns the best response to `row` that is best for the leader.
#[inline(always)]
pub fn in_row(matrices: Bimatrix, row: usize) -> PureOutcome {
    let (ours, theirs) = (matrices.leader.row(row), matrices.follower.row(row));
    let top = greatest(theirs);
    let (column, value) = argmax(
        ours.iter()
            .zip(theirs)
            .map(|(&a, &b)| value_if_best(a, b, top)),
    );
    PureOutcome { row, column, value }
}

/// Returns the best pure commitment when ties are broken for the leader.
#[inline(always)]
pub fn optimistic(matrices: Bimatrix) -> PureOutcome {
    // This loop is `argmax` written out, because small games take 2% longer
    // through a closure.
    let (mut best_row, mut best_value) = (0, f64::NEG_INFINITY);
    for row in 0..matrices.leader.rows() {
        let (ours, theirs) = (matrices.leader.row(row), matrices.follower.row(row));
        let top = greatest(theirs);
        let value = greatest_of_pairs(ours, theirs, |a, b| value_if_best(a, b, top));
        best_row = std::hint::select_unpredictable(value > best_value, row, best_row);
        best_value = larger(best_value, value);
    }
    in_row(matrices, best_row)
}

/// Returns the best pure commitment when ties are broken against the leader.
pub fn pessimistic(matrices: Bimatrix) -> PureOutcome {
    let worst = |row| {
        let cells = best_responses_in_row(matrices.follower, row).map(|column| PureOutcome {
            row,
            column,
            value: matrices.leader.at(row, column),
        });
        cells.min_by(|a, b| a.value.total_cmp(&b.value))
    };
    (0..matrices.leader.rows())
        .filter_map(worst)
        .fold(PureOutcome::NONE, PureOutcome::or_better)
}
