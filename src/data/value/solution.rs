//! A solver's result. Its fields are worked out when they are asked for, since experiments want few.

use std::sync::Arc;

use super::{GameValue, Grid, Outcome, Value};
use crate::theory::commitment::{Commitment, TypedCommitment};
use crate::theory::equilibrium::{Joint, Precision};
use crate::theory::game::{FOLLOWER, Game, LEADER, Types};

/// Every field that some solution has.
pub const SOLUTION_FIELDS: &[&str] = &[
    "leader_utility",
    "follower_utility",
    "follower_utilities",
    "satisfaction",
    "leader_satisfaction",
    "strategy",
    "response",
    "best_responses",
    "joint",
    "attained",
    "queries",
];

pub struct Solution {
    pub play: Play,
    pub precision: Precision,
}

pub enum Play {
    Single {
        game: Arc<GameValue>,
        commitment: Commitment,
        queries: Option<usize>,
    },
    /// An equilibrium, or a commitment before several followers.
    Joint {
        game: Arc<GameValue>,
        joint: Joint,
    },
    Typed {
        types: Arc<Types>,
        answers: TypedCommitment,
    },
}

impl Solution {
    pub(super) fn field_names(&self) -> Vec<&'static str> {
        let absent: &[&str] = match &self.play {
            Play::Single { queries: None, .. } => &["follower_utilities", "queries"],
            Play::Single { .. } => &["follower_utilities"],
            Play::Typed { .. } => &["queries"],
            Play::Joint { game, .. } => {
                let utility =
                    if game.players().len() == 2 { "follower_utilities" } else { "follower_utility" };
                &[utility, "response", "best_responses", "attained", "queries"]
            }
        };
        SOLUTION_FIELDS.iter().copied().filter(|name| !absent.contains(name)).collect()
    }

    #[inline]
    pub(super) fn field(&self, name: &str) -> Outcome<Option<Value>> {
        match &self.play {
            Play::Single { queries: Some(queries), .. } if name == "queries" => Ok(Some((*queries).into())),
            Play::Single { game, commitment, .. } => single_field(game, commitment, self.precision, name),
            Play::Joint { game, joint } if name == "strategy" => {
                Value::reals(joint.marginal(&game.shape(), LEADER, self.precision)?).map(Some)
            }
            Play::Joint { game, joint } => joint_field(game, joint, self.precision, name),
            Play::Typed { types, answers } => typed_field(types, answers, self.precision, name),
        }
    }
}

#[inline]
fn single_field(
    game: &Game,
    commitment: &Commitment,
    precision: Precision,
    name: &str,
) -> Outcome<Option<Value>> {
    let label = |action| game.actions(FOLLOWER).label(action);
    Ok(Some(match name {
        "leader_utility" => commitment.utility(game, LEADER, precision).into(),
        "satisfaction" => commitment.satisfaction(game, FOLLOWER, precision).into(),
        "follower_utility" => commitment.utility(game, FOLLOWER, precision).into(),
        "leader_satisfaction" => commitment.satisfaction(game, LEADER, precision).into(),
        "strategy" => {
            Value::reals(precision.spread(&commitment.strategy, game.actions(LEADER).len(), |row| row)?)?
        }
        "response" => label(commitment.response).into(),
        "best_responses" => Value::list(commitment.best_responses(game).into_iter().map(label))?,
        "joint" => Grid::nest_joint(&commitment.joint(game), &game.shape(), precision)?,
        "attained" => commitment.attained.into(),
        _ => return Ok(None),
    }))
}

/// The fields that any distribution over cells has.
pub(super) fn joint_field(
    game: &GameValue,
    joint: &Joint,
    precision: Precision,
    name: &str,
) -> Outcome<Option<Value>> {
    let followers = FOLLOWER..game.players().len();
    Ok(Some(match name {
        "leader_utility" => joint.utility(game, LEADER, precision).into(),
        "follower_utility" if followers.len() == 1 => joint.utility(game, FOLLOWER, precision).into(),
        "follower_utilities" => Value::reals(followers.map(|seat| joint.utility(game, seat, precision)))?,
        "satisfaction" if !followers.clone().any(|seat| game.is_satisficing(seat)) => Value::None,
        "satisfaction" => game.for_followers(|seat| Ok(joint.satisfaction(game, seat, precision).into()))?,
        "leader_satisfaction" => joint.satisfaction(game, LEADER, precision).into(),
        "joint" => Grid::nest_joint(joint, &game.shape(), precision)?,
        _ => return Ok(None),
    }))
}

fn typed_field(
    types: &Types,
    answers: &TypedCommitment,
    precision: Precision,
    name: &str,
) -> Outcome<Option<Value>> {
    let by_type = |name| -> Outcome<Vec<Value>> {
        let pairs = types.each().iter().zip(&answers.0);
        pairs.map(|(kind, answer)| Ok(single_field(&kind.game, answer, precision, name)?.into())).collect()
    };
    Ok(Some(match name {
        "leader_utility" => answers.utility(types, LEADER, precision).into(),
        "follower_utility" => answers.utility(types, FOLLOWER, precision).into(),
        "leader_satisfaction" => answers.satisfaction(types, LEADER, precision).into(),
        "satisfaction" => answers.satisfaction(types, FOLLOWER, precision).into(),
        "follower_utilities" => Value::reals(by_type("follower_utility")?)?,
        "response" | "best_responses" | "joint" => Value::list(by_type(name)?)?,
        _ => {
            return answers
                .0
                .first()
                .map_or(Ok(None), |answer| single_field(types.first(), answer, precision, name));
        }
    }))
}
