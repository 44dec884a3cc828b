//! One interface to a security game, whether its attacker is of known type or
//! is one of several types.

use crate::base::watch::Watch;
use crate::theory::commitment::SolveOptions;
use crate::theory::error::SolveError;
use crate::theory::game::{Actions, Game};
use crate::theory::lp::{Mix, Precision};
use crate::theory::number::Number;
use crate::theory::security::{self, SecurityCommitment, SecurityGame, SecurityTypes};

/// A security game with one known attacker, or with several types of attacker.
#[derive(Clone, PartialEq)]
pub enum Attackers {
    Known(SecurityGame),
    Types(SecurityTypes),
}

impl Attackers {
    pub fn targets(&self) -> &Actions {
        match self {
            Self::Known(game) => game.targets(),
            Self::Types(types) => types.targets(),
        }
    }

    pub fn resources(&self) -> usize {
        match self {
            Self::Known(game) => game.resources,
            Self::Types(types) => types.resources,
        }
    }

    /// Returns the game against each type of attacker. A known attacker is one
    /// type.
    pub fn games(&self) -> Vec<SecurityGame> {
        match self {
            Self::Known(game) => vec![game.clone()],
            Self::Types(types) => (0..types.outcomes().each().len())
                .map(|kind| types.game(kind))
                .collect(),
        }
    }

    #[inline]
    pub fn solve(
        &self,
        options: SolveOptions,
        watch: &Watch,
    ) -> Result<SecurityCommitment, SolveError> {
        match self {
            Self::Known(game) => security::solve(game, options, watch),
            Self::Types(types) => security::solve_types(types, options, watch),
        }
    }

    /// Returns the expectation of `value` over the outcomes, given that the
    /// type is one that `counts`, as [`SecurityTypes::mean`] does.
    /// `outcomes_of` gives the distribution of the outcomes for a type's
    /// number.
    #[inline]
    pub fn mean(
        &self,
        outcomes_of: impl Fn(usize) -> Mix,
        precision: Precision,
        counts: impl Fn(&Game) -> bool,
        value: impl Fn(&Game, usize) -> Number,
    ) -> Option<Number> {
        match self {
            Self::Known(game) => counts(game.outcomes()).then(|| {
                precision.expectation(&outcomes_of(0), |cell| value(game.outcomes(), cell))
            }),
            Self::Types(types) => types.mean(outcomes_of, precision, counts, value),
        }
    }

    /// Returns a player's expected payoff. It is in the games' own payoffs even
    /// if the player is a satisficer.
    #[inline]
    pub fn utility(
        &self,
        player: usize,
        outcomes_of: impl Fn(usize) -> Mix,
        precision: Precision,
    ) -> Option<Number> {
        let payoff = |game: &Game, cell| game.payoffs(player).number(cell);
        self.mean(outcomes_of, precision, |_| true, payoff)
    }
}
