//! What a solver returns for a single follower.

use smallvec::SmallVec;

use crate::theory::equilibrium::Joint;
use crate::theory::game::{FOLLOWER, Game, LEADER, Objective};
use crate::theory::lp::{Mix, PlayedCells, Precision};
use crate::theory::number::Number;
use crate::theory::numeric::greatest;

/// A strategy of the leader's, and what a single follower does about it.
#[derive(Debug, Clone)]
pub struct Commitment {
    pub strategy: Mix,
    /// The follower's action, or its likeliest action if it randomises.
    pub response: usize,
    /// The follower's distribution over its actions, if it randomises.
    pub mixed_response: Option<Box<Mix>>,
    /// The follower's best responses or, for a robust commitment, every action
    /// that it may pick. The list may be left empty only for a pure strategy,
    /// whose best responses can be read from its row.
    pub(super) best_responses: SmallVec<usize, 4>,
    /// Whether this strategy reaches the value. If not, the value is a supremum
    /// that nearby strategies approach.
    pub attained: bool,
    /// The optimality gap, if the search is one that may stop short of the
    /// optimum.
    pub gap: Option<Gap>,
}

/// A bound on what a better commitment could add to the leader's objective.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gap {
    pub bound: f64,
    /// Whether the bound is as small as the search promises to try for.
    pub is_closed: bool,
}

impl Gap {
    pub const fn closed(bound: f64) -> Self {
        Self {
            bound,
            is_closed: true,
        }
    }
}

impl Commitment {
    #[inline]
    pub(super) fn new(strategy: Mix, response: usize, best_responses: SmallVec<usize, 4>) -> Self {
        debug_assert!(!best_responses.is_empty() || strategy.weights.len() == 1);
        Self {
            strategy,
            response,
            mixed_response: None,
            best_responses,
            attained: true,
            gap: None,
        }
    }

    /// Returns the follower's best responses, reading them from `game` if the
    /// solver left them unlisted.
    pub fn best_responses(&self, game: &Game) -> Vec<usize> {
        match self.strategy.weights.first() {
            Some(only) if self.best_responses.is_empty() => {
                best_responses_in_row(&game.objective(FOLLOWER), only.at).collect()
            }
            _ => self.best_responses.to_vec(),
        }
    }

    /// Returns a player's expected payoff. It is worked out afresh from the
    /// game's own payoffs, even for a satisficer, because a program's value
    /// serves only to rank the responses.
    #[inline]
    pub fn utility(&self, game: &Game, player: usize, precision: Precision) -> Number {
        let payoffs = game.payoffs(player);
        self.expectation(game, precision, |cell| payoffs.number(cell))
    }

    /// Returns the probability that the player is satisfied, or `None` for a
    /// maximiser.
    pub fn satisfaction(&self, game: &Game, player: usize, precision: Precision) -> Option<Number> {
        game.is_satisficing(player)
            .then(|| self.expectation(game, precision, |cell| game.raw_objective(player, cell)))
    }

    /// Returns the mean of `value` over the cells that are played. Reported
    /// expectations go through [`Precision::expectation`], which bounds their
    /// error. Never sum payoffs in plain floats.
    #[inline]
    fn expectation(
        &self,
        game: &Game,
        precision: Precision,
        value: impl Fn(usize) -> Number,
    ) -> Number {
        if self.mixed_response.is_some() {
            return precision.expectation(&self.joint(game).0, value);
        }
        let columns = game.actions(FOLLOWER).len();
        precision.expectation(&self.strategy, |row| value(row * columns + self.response))
    }

    /// Returns the cells that are played. The follower must not randomise.
    #[inline]
    pub(super) fn played(&self, leader: &Objective) -> PlayedCells<'_> {
        debug_assert!(self.mixed_response.is_none());
        PlayedCells {
            mix: &self.strategy,
            first: self.response,
            stride: leader.columns(),
        }
    }

    pub fn joint(&self, game: &Game) -> Joint {
        Joint(self.cells(game.shape().stride(LEADER)))
    }

    /// Returns the probability of each cell, in a game with this many columns.
    pub(super) fn cells(&self, columns: usize) -> Mix {
        match &self.mixed_response {
            Some(response) => self.strategy.product(response, columns),
            None => self.strategy.moved(|row| row * columns + self.response),
        }
    }
}

/// Returns the best responses to one action of the leader's.
pub fn best_responses_in_row(follower: &Objective, row: usize) -> impl Iterator<Item = usize> + '_ {
    let values = follower.row(row);
    let best = greatest(values);
    (0..values.len()).filter(move |&column| values[column] == best)
}
