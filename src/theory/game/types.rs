//! A Bayesian game in which only the follower has types.

use std::hash::Hasher;

use super::{Actions, Game, GameError, LEADER};
use crate::base::limits;
use crate::theory::number::Number;

/// A follower who is one of several types, unknown to the leader.
#[derive(Debug, Clone, PartialEq)]
pub struct Types(Vec<FollowerType>);

/// One type of follower: the two-player game against it, and its probability.
#[derive(Debug, Clone, PartialEq)]
pub struct FollowerType {
    pub game: Game,
    pub probability: Number,
}

impl Types {
    pub fn new(types: Vec<FollowerType>) -> Result<Self, GameError> {
        let first = &types.first().ok_or(GameError::TooFewPlayers)?.game;
        // Numbered actions match any names.
        let named = types
            .iter()
            .map(|kind| kind.game.actions(LEADER))
            .find(|actions| matches!(actions, Actions::Named(_)));
        let mut payoffs = 0;
        for FollowerType { game, .. } in &types {
            game.require_two_players()?;
            payoffs += 2 * game.shape().cells();
            let actions = game.actions(LEADER);
            if actions.len() != first.actions(LEADER).len()
                || matches!(actions, Actions::Named(_)) && Some(actions) != named
            {
                return Err(GameError::DifferentLeaders);
            }
            if game.is_satisficing(LEADER) != first.is_satisficing(LEADER) {
                return Err(GameError::MixedLeaderGoals);
            }
        }
        limits::PAYOFFS.check(payoffs)?;
        Ok(Self(types))
    }

    /// Returns the types with `change` applied to every game, and the same
    /// probabilities.
    pub fn map<E: From<GameError>>(
        &self,
        change: impl Fn(&Game) -> Result<Game, E>,
    ) -> Result<Self, E> {
        let changed = |kind: &FollowerType| {
            Ok(FollowerType {
                game: change(&kind.game)?,
                probability: kind.probability.clone(),
            })
        };
        Ok(Self::new(
            self.0.iter().map(changed).collect::<Result<_, E>>()?,
        )?)
    }

    /// Feeds the types to `hasher`. Equal lists of types feed it alike, as
    /// equal games do.
    pub fn fingerprint(&self, hasher: &mut dyn Hasher) {
        for kind in &self.0 {
            kind.game.fingerprint(hasher);
            hasher.write_u64(kind.probability.rough_rank());
        }
    }

    pub fn each(&self) -> &[FollowerType] {
        &self.0
    }

    /// Returns the first type's game, which gives the leader's actions their
    /// names.
    pub fn first(&self) -> &Game {
        &self.0[0].game
    }
}
