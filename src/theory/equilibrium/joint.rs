//! Distributions over a game's cells, and expectations under them.

use crate::theory::game::{Game, Shape};
use crate::theory::lp::{Lottery, Mix};
use crate::theory::number::{Number, NumberError};

/// Whether results are reported as floats or as exact numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Float,
    Exact,
}

/// A distribution over a game's cells.
#[derive(Debug, Clone)]
pub struct Joint(pub Mix);

impl Precision {
    /// The expectation of `value` under `mix`.
    #[inline]
    pub fn expect(self, mix: &Mix, value: impl Fn(usize) -> Number) -> Number {
        match self {
            Self::Float => Number::Float(Lottery { mix, payoff: value }.mean()),
            Self::Exact => Number::from(mix.exact_expectation(|at| value(at).to_rational())).real(),
        }
    }

    /// The probability of a mix's `entry`th positive entry.
    pub fn amount(self, mix: &Mix, entry: usize) -> Number {
        match self {
            Self::Float => Number::Float(mix.weights[entry].amount),
            Self::Exact => mix.exact_amount(entry).into(),
        }
    }

    /// The total weight in each of `length` places.
    pub fn spread(
        self,
        mix: &Mix,
        length: usize,
        place: impl Fn(usize) -> usize,
    ) -> Result<Vec<Number>, NumberError> {
        let zero = if self == Self::Exact {
            Number::ZERO
        } else {
            Number::Float(0.0)
        };
        let mut totals = vec![zero; length];
        for (n, weight) in mix.weights.iter().enumerate() {
            let amount = self.amount(mix, n);
            let total = &mut totals[place(weight.at)];
            *total = total.plus(&amount)?;
        }
        Ok(totals)
    }
}

impl Joint {
    /// Always in the game's own payoffs, whatever the player seeks.
    pub fn utility(&self, game: &Game, player: usize, precision: Precision) -> Number {
        precision.expect(&self.0, |cell| game.payoffs(player).number(cell))
    }

    /// The probability that the player is satisfied; `None` for a maximiser.
    pub fn satisfaction(&self, game: &Game, player: usize, precision: Precision) -> Option<Number> {
        game.is_satisficing(player)
            .then(|| precision.expect(&self.0, |cell| game.raw_objective(player, cell)))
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
