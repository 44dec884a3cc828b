//! A security game whose attacker is one of several types.

use crate::theory::game::{Actions, FOLLOWER, FollowerType, Game, GameError, Goal, Types};
use crate::theory::lp::{Mix, Precision};
use crate::theory::number::Number;
use crate::theory::security::expansion::Expansion;
use crate::theory::security::game::{SecurityError, SecurityGame};

/// Several types of attacker, which share their targets and the defender's
/// resources.
#[derive(Debug, Clone, PartialEq)]
pub struct SecurityTypes {
    /// The types, each with its two-row game of outcomes.
    outcomes: Types,
    pub resources: usize,
}

impl SecurityTypes {
    /// Joins the games as types, with one probability for each. The games must
    /// have the same resources and targets, though numbered targets match any
    /// names.
    pub fn new(games: &[&SecurityGame], probabilities: Vec<Number>) -> Result<Self, SecurityError> {
        let is_named = |game: &SecurityGame| matches!(game.targets(), Actions::Named(_));
        let first = games.iter().position(|game| is_named(game)).unwrap_or(0);
        let model = games.get(first).ok_or(GameError::TooFewPlayers)?;
        for (second, game) in games.iter().enumerate() {
            let is_renamed = is_named(game) && game.targets() != model.targets();
            if is_renamed || game.targets().len() != model.targets().len() {
                return Err(SecurityError::DifferentTargets { first, second });
            }
            if game.resources != model.resources {
                return Err(SecurityError::DifferentResources(
                    model.resources,
                    game.resources,
                ));
            }
        }
        let each = games
            .iter()
            .zip(probabilities)
            .map(|(game, probability)| FollowerType {
                game: game.outcomes.clone(),
                probability,
            });
        Ok(Self {
            outcomes: Types::new(each.collect())?,
            resources: model.resources,
        })
    }

    pub fn outcomes(&self) -> &Types {
        &self.outcomes
    }

    /// Returns the targets, with their names if any type names them.
    pub fn targets(&self) -> &Actions {
        let mut each = self
            .outcomes
            .each()
            .iter()
            .map(|kind| kind.game.actions(FOLLOWER));
        let named = each.find(|targets| matches!(targets, Actions::Named(_)));
        named.unwrap_or(self.outcomes.first().actions(FOLLOWER))
    }

    pub fn game(&self, kind: usize) -> SecurityGame {
        SecurityGame {
            outcomes: self.outcomes.each()[kind].game.clone(),
            resources: self.resources,
        }
    }

    /// Returns the game of the only type, or `None` if there are several.
    pub fn only(&self) -> Option<SecurityGame> {
        (self.outcomes.each().len() == 1).then(|| self.game(0))
    }

    /// Gives the player this threshold in every type's game. With `None`, the
    /// player maximises.
    pub fn with_threshold(
        &self,
        player: usize,
        threshold: Option<Number>,
    ) -> Result<Self, GameError> {
        let goal = threshold.map_or(Goal::Maximise, Goal::Threshold);
        let outcomes = self
            .outcomes
            .map(|game| Ok(game.clone().with_goal(player, goal.clone())));
        outcomes.map(|outcomes| Self { outcomes, ..*self })
    }

    pub fn opposed(&self) -> Result<Self, GameError> {
        Ok(Self {
            outcomes: self.outcomes.map(Game::opposed)?,
            ..*self
        })
    }

    pub(in crate::theory::security) fn expanded(
        &self,
        expansion: &Expansion,
    ) -> Result<Types, GameError> {
        self.outcomes
            .map(|outcomes| Ok(expansion.game(outcomes, self.targets())))
    }

    /// Returns the expectation of `value` over the cells of the outcomes, given
    /// that the type is one that `counts`. Returns `None` if no such type has a
    /// positive probability.
    pub fn mean(
        &self,
        outcomes_of: impl Fn(usize) -> Mix,
        precision: Precision,
        counts: impl Fn(&Game) -> bool,
        value: impl Fn(&Game, usize) -> Number,
    ) -> Option<Number> {
        let (mut amounts, mut values) = (Vec::new(), Vec::new());
        for (kind, FollowerType { game, probability }) in self.outcomes.each().iter().enumerate() {
            if counts(game) && *probability > Number::ZERO {
                let outcomes = outcomes_of(kind);
                for (entry, weight) in outcomes.weights.iter().enumerate() {
                    amounts.push(outcomes.exact_amount(entry) * probability.to_rational());
                    values.push(value(game, weight.at));
                }
            }
        }
        let mut mix = (!amounts.is_empty()).then(|| Mix::of_exact(&amounts))?;
        let value = |entry: usize| values[entry].clone();
        let mean = Precision::Exact.expectation(&mix, value);
        mix.exact = None;
        // The exact mean is rounded only once. The float expectation is used
        // only to tell when the terms cancel to nothing.
        Some(match precision {
            Precision::Exact => mean,
            Precision::Float if precision.expectation(&mix, value) == Number::ZERO => {
                Number::Float(0.0)
            }
            Precision::Float => Number::Float(mean.to_f64()),
        })
    }
}
