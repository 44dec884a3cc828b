//! One type's subproblem in the Lagrangian relaxation (see `bound`): the value
//! of each of its choices at given multipliers.
//!
//! Attacking a target at some chance fixes the type's level, and so the
//! coverage that every target needs. The *cost* of a level is the sum of those
//! needs beyond the least coverage, each times its `lower` multiplier. It is
//! convex and piecewise linear in the level, with a breakpoint at each kink.

use super::lines::Prospect;
use super::node::{CoverageNode, Kink, TargetChoice};
use crate::theory::numeric::larger;

/// The two Lagrange multipliers of one type at one target. Neither is ever
/// negative.
#[derive(Debug, Clone, Copy, Default)]
pub struct MultiplierPair {
    /// The multiplier of "the coverage is at least what the type needs".
    pub lower: f64,
    /// The multiplier of "the coverage is at most what the type allows".
    pub upper: f64,
}

/// One linear piece of the cost: its value at the kink at `level`, and the rate
/// at which it grows as the level falls below that.
#[derive(Clone, Copy)]
struct CostPiece {
    level: f64,
    cost: f64,
    slope: f64,
}

/// One type's kinks and the pieces of its cost, both from the highest level
/// down.
#[derive(Default)]
pub struct TypeSubproblem {
    pub kinks: Vec<Kink>,
    pieces: Vec<CostPiece>,
}

/// A type's part of the Lagrangian for one choice, as a function of the chosen
/// target's chance. The function is concave.
pub struct ChoiceLagrangian<'a> {
    pieces: &'a [CostPiece],
    prospect: &'a Prospect,
    /// The multipliers' terms for the chosen target itself: their value with no
    /// coverage, and their slope in its chance.
    base: f64,
    per_chance: f64,
}

impl ChoiceLagrangian<'_> {
    pub fn at(&self, chance: f64) -> f64 {
        let level = self.prospect.most.at(chance);
        let passed = self.pieces.partition_point(|piece| piece.level > level);
        let cost = (self.pieces[..passed].last()).map_or(0.0, |piece| {
            piece.cost + piece.slope * (piece.level - level)
        });
        self.prospect.worth(chance) + self.base + self.per_chance * chance - cost
    }

    /// Returns the chance in the choice's range at which the function is
    /// greatest.
    pub fn best_chance(&self, choice: &TargetChoice) -> f64 {
        let (offer, gain) = (
            self.prospect.most,
            self.prospect.covered - self.prospect.uncovered + self.per_chance,
        );
        let gainful = self
            .pieces
            .partition_point(|piece| piece.slope * offer.fall < gain);
        match self.pieces.get(gainful) {
            _ if gain <= 0.0 => choice.range.least,
            Some(piece) => {
                larger(offer.chance_of(piece.level, 1.0), choice.range.least).min(choice.range.most)
            }
            None => choice.range.most,
        }
    }
}

impl TypeSubproblem {
    /// Rebuilds the cost from the kinks and from this type's multipliers, which
    /// are indexed by target.
    pub fn set_multipliers(&mut self, multipliers: &[MultiplierPair]) {
        self.pieces.clear();
        let mut last = CostPiece {
            level: 0.0,
            cost: 0.0,
            slope: 0.0,
        };
        for kink in self
            .kinks
            .iter()
            .filter(|kink| multipliers[kink.target].lower > 0.0)
        {
            last = CostPiece {
                level: kink.level,
                cost: last.cost + last.slope * (last.level - kink.level),
                slope: last.slope + multipliers[kink.target].lower * kink.rate,
            };
            self.pieces.push(last);
        }
    }

    pub fn lagrangian<'a>(
        &'a self,
        target: usize,
        node: &CoverageNode,
        prospects: &'a [Prospect],
        multipliers: &[MultiplierPair],
    ) -> ChoiceLagrangian<'a> {
        let (prospect, pair, range) =
            (&prospects[target], multipliers[target], node.ranges[target]);
        // A flat target has no kink, so the cost leaves out its `lower`
        // multiplier, which is counted here instead.
        let lower = if prospect.least.fall == 0.0 {
            pair.lower
        } else {
            0.0
        };
        ChoiceLagrangian {
            pieces: &self.pieces,
            prospect,
            base: lower * range.least - pair.upper * range.most,
            per_chance: pair.upper - lower,
        }
    }
}
