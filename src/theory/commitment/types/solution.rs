//! A commitment against a follower of unknown type, and what it earns.

use crate::theory::commitment::Commitment;
use crate::theory::game::{FOLLOWER, Game, Types};
use crate::theory::lp::Precision;
use crate::theory::number::{Number, Rational};

/// A commitment for each type. They share one strategy, and each has its type's
/// response to it.
#[derive(Debug, Clone)]
pub struct TypedCommitment(pub Vec<Commitment>);

impl TypedCommitment {
    /// Returns a player's expected payoff over all the types.
    pub fn utility(&self, types: &Types, player: usize, precision: Precision) -> Option<Number> {
        self.mean(
            types,
            precision,
            |_| true,
            |game, cell| game.payoffs(player).number(cell),
        )
    }

    /// Returns the probability that the player is satisfied, given a type in
    /// which it is satisficing. Returns `None` if such types have no
    /// probability.
    pub fn satisfaction(
        &self,
        types: &Types,
        player: usize,
        precision: Precision,
    ) -> Option<Number> {
        self.mean(
            types,
            precision,
            |game| game.is_satisficing(player),
            |game, cell| game.raw_objective(player, cell),
        )
    }

    /// Returns the expectation of `value`, given a type that `counts`. The
    /// types are averaged first, and exactly, so that there is only one
    /// rounding. Never sum payoffs in plain floats.
    fn mean(
        &self,
        types: &Types,
        precision: Precision,
        counts: impl Fn(&Game) -> bool,
        value: impl Fn(&Game, usize) -> Number,
    ) -> Option<Number> {
        let counted = || {
            types
                .each()
                .iter()
                .zip(&self.0)
                .filter(|(kind, _)| counts(&kind.game))
        };
        let total = counted().fold(Rational::ZERO, |sum, (kind, _)| {
            sum + kind.probability.to_rational()
        });
        let in_row = |row: usize| {
            let parts = counted().map(|(kind, answer)| {
                let first = row * kind.game.actions(FOLLOWER).len();
                let against = |action| value(&kind.game, first + action).to_rational();
                let mean = match &answer.mixed_response {
                    Some(response) => response.exact_expectation(against),
                    None => against(answer.response),
                };
                kind.probability.to_rational() * mean
            });
            Number::from(parts.fold(Rational::ZERO, |sum, part| sum + part) / &total)
        };
        Some(precision.expectation(
            &self.0.first().filter(|_| !total.is_zero())?.strategy,
            in_row,
        ))
    }
}
