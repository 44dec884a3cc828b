//! How nearly two players' objectives are constant-sum: A + λB the same in
//! every cell, for some λ > 0.
//!
//! Payoffs such as `7 - a / 3`, worked out in floats, miss that by their
//! rounding. So the miss is measured, and solvers allow for it.

use super::Objective;
use super::spread::{extremes, extremes_of};
use crate::theory::number::Rational;

/// Objectives of order one that miss by more are not constant-sum.
const ROUNDING: f64 = 1e-10;

#[derive(Debug, Clone, Copy)]
pub struct Opposition {
    /// λ.
    pub rate: f64,
    /// No two cells' exact A + λB differ by more.
    pub width: f64,
}

impl Opposition {
    /// For rows of the two objectives that go together. `None` if either player
    /// is indifferent.
    pub fn of_rows<'a>(
        leader: &Objective,
        follower: &'a Objective,
        leader_row: impl Fn(usize) -> &'a [f64],
    ) -> Option<Self> {
        let rows = || (0..follower.rows()).map(|row| (leader_row(row), follower.row(row)));
        let range = |(least, most): (f64, f64)| most - least;
        let ours = extremes_of(rows().flat_map(|(ours, _)| ours.iter().copied()));
        let rate = range(ours) / range(extremes(follower.values()));
        let pairs = rows().flat_map(|(ours, theirs)| ours.iter().zip(theirs));
        let width = range(extremes_of(pairs.map(|(a, b)| a + rate * b)));
        let error = |of: &Objective| of.data_error() + 2.0 * f64::EPSILON * of.size();
        rate.is_normal().then(|| Self {
            rate,
            width: width + 2.0 * (error(leader) + rate * error(follower)),
        })
    }

    pub fn of(leader: &Objective, follower: &Objective) -> Option<Self> {
        Self::of_rows(leader, follower, |row| leader.row(row))
    }

    /// If the game is constant-sum, exactly or to within `slack` of the
    /// leader's objective. Most games are turned away after a few cells.
    pub fn constant_sum(leader: &Objective, follower: &Objective, slack: f64) -> Option<Self> {
        let (ours, theirs) = (leader.values(), follower.values());
        let agree = |(a, b): (&f64, &f64)| (a - ours[0]) * (b - theirs[0]) > ROUNDING;
        if ours.iter().zip(theirs).any(agree) {
            return None;
        }
        let found = Self::of(leader, follower).filter(|found| found.width <= ROUNDING)?;
        if found.width <= slack {
            return Some(found);
        }
        let exact = Self {
            width: 0.0,
            ..found
        };
        is_exactly_constant_sum(leader, follower, 0..ours.len()).then_some(exact)
    }
}

/// Whether the points (A, B) of these cells lie on one straight line.
pub fn is_exactly_constant_sum(
    leader: &Objective,
    follower: &Objective,
    cells: impl Iterator<Item = usize> + Clone,
) -> bool {
    let Some(first) = cells.clone().next() else {
        return true;
    };
    let differs =
        |objective: &Objective, cell: usize| objective.values()[cell] != objective.values()[first];
    let Some(second) = cells.clone().find(|&cell| differs(follower, cell)) else {
        return cells.clone().all(|cell| !differs(leader, cell));
    };
    let rate: Rational =
        leader.exact_difference(second, first) / follower.exact_difference(first, second);
    let total = |cell| leader.exact(cell) + &rate * follower.exact(cell);
    let constant = total(first);
    cells.into_iter().all(|cell| total(cell) == constant)
}
