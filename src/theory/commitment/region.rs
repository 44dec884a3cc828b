//! The linear program of one response, over its best-response region.

use smallvec::SmallVec;

use super::Bimatrix;
use crate::theory::game::Objective;
use crate::theory::lp::{Accuracy, Program, Weight, WholeWeight, mix_rows};
use crate::theory::number::Rational;
use crate::theory::numeric::{LANES, larger, windows};

/// A strategy with a larger support than this goes to `mix_rows`, and a smaller
/// one is mixed by the inlined loop in [`advantages`].
const LONGEST_INLINE_MIX: usize = 10;
/// [`column_maxima`] walks down the columns if the rows have no more entries
/// than this, and otherwise along the rows. The choice affects only speed.
const LONGEST_SHORT_ROW: usize = 16;

/// The linear program for the leader's best strategy among those to which
/// `response` is a best response.
///
/// With j the response, it maximises Σᵢ xᵢ·Aᵢⱼ, subject to Σᵢ
/// xᵢ·(Bᵢⱼ − Bᵢₖ) ≥ 0 for each action k. So the tight constraints are the best
/// responses. For a satisficer, B is 0 or 1.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    pub matrices: Bimatrix<'a>,
    pub response: usize,
}

/// Writes how much better `response` is than each action, against `x`.
#[inline(always)]
pub fn advantages(follower: &Objective, response: usize, x: &[Weight], out: &mut [f64]) {
    if x.len() > LONGEST_INLINE_MIX {
        return mix_rows(follower.values(), Some(response), x, out);
    }
    let Some((first, rest)) = x.split_first() else {
        return out.fill(0.0);
    };
    let row = follower.row(first.at);
    let own = row[response];
    out.iter_mut()
        .zip(row)
        .for_each(|(slack, other)| *slack = first.amount * (own - other));
    for weight in rest {
        let row = follower.row(weight.at);
        let own = row[response];
        out.iter_mut()
            .zip(row)
            .for_each(|(slack, other)| *slack += weight.amount * (own - other));
    }
}

impl Program for Region<'_> {
    #[inline]
    fn variables(&self) -> usize {
        self.matrices.leader.rows()
    }

    #[inline]
    fn constraints(&self) -> usize {
        self.matrices.follower.columns()
    }

    #[inline]
    fn accuracy(&self) -> Accuracy {
        Accuracy::of(self.matrices.leader, [self.matrices.follower])
    }

    #[inline]
    fn costs(&self, out: &mut [f64]) {
        (self.matrices.leader).map_rows(out, |row| row[self.response]);
    }

    #[inline(always)]
    fn row(&self, constraint: usize, out: &mut [f64]) {
        self.matrices
            .follower
            .column_difference(self.response, constraint, out);
    }

    fn exact_costs(&self) -> Vec<Rational> {
        (0..self.variables())
            .map(|row| self.matrices.leader.exact_at(row, self.response))
            .collect()
    }

    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational {
        self.matrices
            .follower
            .exact_advantage(variable, self.response, constraint)
    }

    /// Sums the response's own column only once for all the constraints,
    /// because making a float exact is slow.
    fn exact_slacks(&self, constraints: &[usize], x: &[WholeWeight]) -> Vec<Rational> {
        let follower = self.matrices.follower;
        let value = |column: usize| {
            follower.exact_sum((x.iter()).map(|x| (x.at * follower.columns() + column, &x.amount)))
        };
        let own = value(self.response);
        constraints
            .iter()
            .map(|&other| &own - value(other))
            .collect()
    }

    #[inline(always)]
    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        advantages(self.matrices.follower, self.response, x, out);
    }
}

/// Returns the greatest value in each column. In the leader's objective, that
/// is an upper bound on what the response can be worth.
#[inline(always)]
pub fn column_maxima(objective: &Objective) -> SmallVec<f64, 16> {
    let mut maxima = SmallVec::new();
    maxima.resize(objective.columns(), f64::NEG_INFINITY);
    let (slice, columns) = (maxima.as_mut_slice(), objective.columns());
    // A few short rows are quickest taken down the columns, with the maxima in
    // registers.
    if (LANES..=LONGEST_SHORT_ROW).contains(&columns) {
        for start in windows(columns) {
            let mut most = [f64::NEG_INFINITY; LANES];
            for row in 0..objective.rows() {
                let values = &objective.values()[row * columns + start..][..LANES];
                most = std::array::from_fn(|lane| larger(most[lane], values[lane]));
            }
            slice[start..start + LANES].copy_from_slice(&most);
        }
        return maxima;
    }
    for row in 0..objective.rows() {
        slice
            .iter_mut()
            .zip(objective.row(row))
            .for_each(|(most, &value)| *most = larger(*most, value));
    }
    maxima
}
