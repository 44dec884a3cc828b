//! One type's side of the Lagrangian relaxation: what each of its choices
//! earns at some prices.

use super::lines::Prospect;
use super::node::{CoverageNode, Kink, TargetChoice};
use crate::theory::numeric::larger;

/// For one type and one target. Neither is ever negative.
#[derive(Debug, Clone, Copy, Default)]
pub struct MultiplierPair {
    pub lower: f64,
    pub upper: f64,
}

/// What one type's coverage costs beyond the least, as its level falls past one
/// kink.
#[derive(Clone, Copy)]
struct CostPiece {
    level: f64,
    cost: f64,
    slope: f64,
}

#[derive(Default)]
pub struct TypeSubproblem {
    pub kinks: Vec<Kink>,
    pieces: Vec<CostPiece>,
}

/// What one choice earns as its target's coverage varies. That is concave.
pub struct ChoiceLagrangian<'a> {
    pieces: &'a [CostPiece],
    prospect: &'a Prospect,
    /// The payments for the target itself, with no coverage and for each unit.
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
        // A flat target has no kink through which to pay its fee.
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
