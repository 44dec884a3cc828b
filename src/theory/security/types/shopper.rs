//! One type's side of the Lagrangian relaxation: what each of its choices
//! earns at some prices.

use super::lines::Prospect;
use super::node::{CoverageNode, Kink, TargetChoice};
use crate::theory::numeric::larger;

/// For one type and one target. Neither is ever negative.
#[derive(Debug, Clone, Copy, Default)]
pub struct Price {
    pub fee: f64,
    pub rebate: f64,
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
pub struct Shopper {
    pub kinks: Vec<Kink>,
    pieces: Vec<CostPiece>,
}

/// What one choice earns as its target's coverage varies. That is concave.
pub struct Earnings<'a> {
    pieces: &'a [CostPiece],
    prospect: &'a Prospect,
    /// The payments for the target itself, with no coverage and for each unit.
    base: f64,
    per_chance: f64,
}

impl Earnings<'_> {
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
        let cheap = self
            .pieces
            .partition_point(|piece| piece.slope * offer.fall < gain);
        match self.pieces.get(cheap) {
            _ if gain <= 0.0 => choice.range.least,
            Some(piece) => {
                larger(offer.chance_of(piece.level, 1.0), choice.range.least).min(choice.range.most)
            }
            None => choice.range.most,
        }
    }
}

impl Shopper {
    pub fn set_prices(&mut self, prices: &[Price]) {
        self.pieces.clear();
        let mut last = CostPiece {
            level: 0.0,
            cost: 0.0,
            slope: 0.0,
        };
        for kink in self
            .kinks
            .iter()
            .filter(|kink| prices[kink.target].fee > 0.0)
        {
            last = CostPiece {
                level: kink.level,
                cost: last.cost + last.slope * (last.level - kink.level),
                slope: last.slope + prices[kink.target].fee * kink.rate,
            };
            self.pieces.push(last);
        }
    }

    pub fn earnings<'a>(
        &'a self,
        target: usize,
        node: &CoverageNode,
        prospects: &'a [Prospect],
        prices: &[Price],
    ) -> Earnings<'a> {
        let (prospect, price, range) = (&prospects[target], prices[target], node.ranges[target]);
        // A flat target has no kink through which to pay its fee.
        let fee = if prospect.least.fall == 0.0 {
            price.fee
        } else {
            0.0
        };
        Earnings {
            pieces: &self.pieces,
            prospect,
            base: fee * range.least - price.rebate * range.most,
            per_chance: price.rebate - fee,
        }
    }
}
