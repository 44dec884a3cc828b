//! The single-level programs that the leader's search climbs.
//!
//! Both maximise the leader's payoff over all the variables, under both
//! players' constraints and the latest cuts. `optimality` compiles them.

use super::cut::CommitmentCut;
use crate::theory::game::FOLLOWER;
use crate::theory::smooth::{LOOSE_FEASIBILITY, LocalOptimum, SmoothProgram};
use crate::theory::sparse::Bounds;

/// A program with cuts keeps this many of the latest. An older one is dropped,
/// since it was exact only at a commitment that has been left behind.
pub const KEPT_CUTS: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProgramForm {
    /// The leader picks the follower's variables too. This is the *high-point
    /// relaxation*.
    HighPoint,
    /// The follower's variables meet its optimality conditions.
    Stationary,
}

/// The variables are the case's, then the multipliers, and then the cuts'
/// parameters. The rows are the constraints, the players' margins, the cuts and
/// the optimality conditions.
pub struct LeaderProgram {
    pub program: SmoothProgram,
    /// The bounds with no cut, and with the margins free.
    pub(super) bounds: Vec<Bounds>,
    /// The entries of each player's margins.
    pub(super) margins: [std::ops::Range<usize>; 2],
    /// The variables that are multipliers.
    pub(super) multipliers: std::ops::Range<usize>,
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
            let parameters = &mut bounds[self.multipliers.end + place * cut.parameters.len()..];
            (parameters.iter_mut().zip(&cut.parameters))
                .for_each(|(it, &value)| *it = Bounds::at(value));
            bounds[self.margins[FOLLOWER].end + place].low = cut.value;
        }
        bounds
    }

    /// Returns those of the `cuts` that `top` is clear of, given the `bounds`
    /// that were made from them.
    pub fn slack_cuts(
        &mut self,
        cuts: &[CommitmentCut],
        top: &LocalOptimum,
        bounds: &[Bounds],
    ) -> Vec<CommitmentCut> {
        self.program.evaluate(&top.point, bounds);
        let is_slack = |&(place, cut): &(usize, &CommitmentCut)| {
            let row = self.program.entry(self.margins[FOLLOWER].end + place);
            row.value - cut.value > LOOSE_FEASIBILITY * row.error
        };
        let latest = cuts.iter().rev().take(KEPT_CUTS).enumerate();
        let mut slack: Vec<_> = latest.filter(is_slack).map(|it| it.1.clone()).collect();
        slack.reverse();
        slack
    }

    /// Returns the largest error in one of a player's margins at a point.
    pub fn margin_error(&mut self, player: usize, point: &[f64]) -> f64 {
        self.program
            .evaluate(&point[..self.multipliers.end], &self.bounds);
        let errors = self.margins[player]
            .clone()
            .map(|it| self.program.entry(it).error);
        errors.fold(0.0, f64::max)
    }

    /// Extends a point of the case to one of this program, given the `duals` of
    /// the follower's own program there.
    pub fn start_at(&self, point: &[f64], duals: &[f64]) -> Vec<f64> {
        let mut start = point.to_vec();
        start.extend(duals.iter().map(|dual| -dual));
        start.resize(self.multipliers.end, 0.0);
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
        let duals = top.point[self.multipliers.clone()].iter().map(|it| -it);
        (&top.point[..self.multipliers.start], duals.collect())
    }
}
