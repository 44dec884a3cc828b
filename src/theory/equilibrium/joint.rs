//! Distributions over a game's cells, and what each player gets from them.
//!
//! Every expectation that is reported goes through `lp::expectation`, by way of
//! [`Precision`]. Never sum payoffs in plain floats: large terms can cancel and
//! leave only their rounding.

use crate::theory::game::{Game, Shape};
use crate::theory::lp::{Mix, Precision};
use crate::theory::number::{Number, NumberError};

/// The most by which a cell's probability may differ from the product of its
/// marginals, as a share of that probability, if play is to count as
/// independent. It allows for the error in a float solver's probabilities.
const PRODUCT_RELATIVE_TOLERANCE: f64 = 1e-8;

/// A distribution over a game's cells.
#[derive(Debug, Clone)]
pub struct Joint(pub Mix);

impl Joint {
    /// Returns the player's expected payoff. This is in the game's own payoffs,
    /// even if the player is a satisficer.
    pub fn utility(&self, game: &Game, player: usize, precision: Precision) -> Number {
        precision.expectation(&self.0, |cell| game.payoffs(player).number(cell))
    }

    /// The probability that the player is satisfied; `None` for a maximiser.
    pub fn satisfaction(&self, game: &Game, player: usize, precision: Precision) -> Option<Number> {
        game.is_satisficing(player)
            .then(|| precision.expectation(&self.0, |cell| game.raw_objective(player, cell)))
    }

    /// Whether the players draw their actions independently, to the accuracy of
    /// a solver's probabilities.
    pub fn is_product(&self, shape: &Shape) -> bool {
        let mut marginals: Vec<Vec<f64>> = shape.sizes().iter().map(|&it| vec![0.0; it]).collect();
        for weight in &self.0.weights {
            for (player, marginal) in marginals.iter_mut().enumerate() {
                marginal[shape.action(weight.at, player)] += weight.amount;
            }
        }
        // Only the played cells need checking. If each has the product of its
        // marginals, those products sum to 1 and leave nothing for other cells.
        self.0.weights.iter().all(|weight| {
            let shares = marginals.iter().enumerate();
            let product: f64 = shares
                .map(|(player, it)| it[shape.action(weight.at, player)])
                .product();
            (weight.amount - product).abs() <= PRODUCT_RELATIVE_TOLERANCE * weight.amount
        })
    }

    /// Returns the probability of each of the player's actions.
    pub fn marginal(
        &self,
        shape: &Shape,
        player: usize,
        precision: Precision,
    ) -> Result<Vec<Number>, NumberError> {
        precision.spread(&self.0, shape.sizes()[player], |cell| {
            shape.action(cell, player)
        })
    }
}
