//! The single-level programs that the leader's search climbs.
//!
//! Both maximise the leader's payoff over all the variables, under both players'
//! constraints and the latest cuts. `optimality` compiles them.

use super::cut::CommitmentCut;
use crate::theory::game::FOLLOWER;
use crate::theory::smooth::{LocalOptimum, SmoothProgram};
use crate::theory::sparse::Bounds;

/// A program keeps this many of the latest cuts. An older one is dropped, since
/// it was exact only at a commitment that has been left behind.
pub const KEPT_CUTS: usize = 5;
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProgramForm {
    /// The leader picks the follower's variables too. This is the *high-point
    /// relaxation*.
    HighPoint,
    /// The follower's variables meet its optimality conditions.
    Stationary,
}

/// The variables are the case's, then the cuts' slopes as parameters, and then
/// the multipliers. The rows are the constraints, the players' margins, the cuts
/// and the optimality conditions.
pub struct LeaderProgram {
    pub program: SmoothProgram,
    /// The bounds with no cut, and with the margins free.
    pub(super) bounds: Vec<Bounds>,
    /// The entries of each player's margins.
    pub(super) margins: [std::ops::Range<usize>; 2],
    pub(super) first_slope: usize,
    pub(super) first_multiplier: usize,
}

impl LeaderProgram {
    /// Returns the bounds under the latest `cuts`. Each player who has a floor
    /// must keep its margins above that.
    pub fn bounds(&self, cuts: &[CommitmentCut], floors: [Option<f64>; 2]) -> Vec<Bounds> {
        let mut bounds = self.bounds.clone();
        for (entries, floor) in self.margins.iter().zip(floors) {
            let floor = floor.unwrap_or(f64::NEG_INFINITY);
            bounds[entries.clone()].fill(Bounds::new(floor, f64::INFINITY));
        }
        for (place, cut) in cuts.iter().rev().take(KEPT_CUTS).enumerate() {
            let parameters = &mut bounds[self.first_slope + place * cut.slopes.len()..];
            (parameters.iter_mut().zip(&cut.slopes))
                .for_each(|(it, &slope)| *it = Bounds::at(slope));
            bounds[self.margins[FOLLOWER].end + place].low = cut.least;
        }
        bounds
    }

    /// Returns the largest error in one of a player's margins at a point.
    pub fn margin_error(&mut self, player: usize, point: &[f64]) -> f64 {
        self.program.evaluate(point, &self.bounds);
        let errors = self.margins[player]
            .clone()
            .map(|it| self.program.entry(it).error);
        errors.fold(0.0, f64::max)
    }

    /// Extends a point of the case to one of this program, given the `duals` of
    /// the follower's own program there.
    pub fn start_at(&self, point: &[f64], duals: &[f64]) -> Vec<f64> {
        let mut start = point.to_vec();
        start.resize(self.first_multiplier, 0.0);
        start.extend(duals.iter().map(|dual| -dual));
        start.resize(self.program.variables(), 0.0);
        start
    }

    /// Whether the follower's optimality conditions have values at a start.
    pub fn admits(&mut self, start: &[f64]) -> bool {
        self.program.evaluate(start, &self.bounds);
        let is_finite = |entry: usize| self.program.entry(entry).value.is_finite();
        (self.program.complementarities.iter()).all(|it| is_finite(it.multiplier))
    }

    /// Splits a point of this program into the case's point, and the duals that
    /// it gives the follower's own program.
    pub fn split<'a>(&self, top: &'a LocalOptimum) -> (&'a [f64], Vec<f64>) {
        let duals = top.point[self.first_multiplier..].iter().map(|it| -it);
        (&top.point[..self.first_slope], duals.collect())
    }
}
