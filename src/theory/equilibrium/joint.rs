//! Distributions over a game's cells.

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
    /// Always in the game's own payoffs, whatever the player seeks.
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
        // If the played cells have their products, those leave none for others.
        self.0.weights.iter().all(|weight| {
            let shares = marginals.iter().enumerate();
            let product: f64 = shares
                .map(|(player, it)| it[shape.action(weight.at, player)])
                .product();
            (weight.amount - product).abs() <= PRODUCT_RELATIVE_TOLERANCE * weight.amount
        })
    }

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
