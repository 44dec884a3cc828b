//! Distributions over a game's cells.

use crate::theory::game::{Game, Shape};
use crate::theory::lp::{Mix, Precision};
use crate::theory::number::{Number, NumberError};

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
