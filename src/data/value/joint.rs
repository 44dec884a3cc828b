//! The fields that scripts read from a *joint* distribution, which gives a
//! probability to each cell of a game.

use super::{Fallible, Field, Grid, MatrixGame, Value, Visibility};
use crate::theory::equilibrium::Joint;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::lp::Precision;
use crate::theory::number::Number;

/// A distribution with the game that gives it its payoffs.
#[derive(Clone, Copy)]
pub struct JointView<'a> {
    pub game: &'a MatrixGame,
    pub joint: &'a Joint,
    pub precision: Precision,
}

impl JointView<'_> {
    fn utility(self, player: usize) -> Number {
        self.joint.utility(self.game, player, self.precision)
    }

    fn satisfaction(self, player: usize) -> Value {
        self.joint
            .satisfaction(self.game, player, self.precision)
            .into()
    }

    fn followers(self) -> std::ops::Range<usize> {
        FOLLOWER..self.game.players().len()
    }

    /// Returns the probability of each of one player's actions, as a list.
    pub fn marginal(self, player: usize) -> Fallible<Value> {
        Value::reals(
            self.joint
                .marginal(&self.game.shape(), player, self.precision)?,
        )
    }
}

/// The fields that every result with a joint distribution has. The result lists
/// them in its [`FieldTable`](super::FieldTable).
pub trait JointFields: Sized {
    fn view(&self) -> JointView<'_>;

    const LEADER_UTILITY: Field<Self> = Field::new("leader_utility", |this, _| {
        Ok(this.view().utility(LEADER).into())
    });

    const FOLLOWER_UTILITY: Field<Self> = Field::<Self>::new("follower_utility", |this, _| {
        Ok(this.view().utility(FOLLOWER).into())
    })
    .with_visibility(|this| match this.view().followers().len() {
        1 => Visibility::Listed,
        _ => Visibility::Absent,
    });

    const FOLLOWER_UTILITIES: Field<Self> = Field::<Self>::new("follower_utilities", |this, _| {
        let view = this.view();
        Value::reals(view.followers().map(|player| view.utility(player)))
    })
    .with_visibility(|this| match this.view().followers().len() {
        1 => Visibility::Unlisted,
        _ => Visibility::Listed,
    });

    const SATISFACTION: Field<Self> = Field::new("satisfaction", |this, _| {
        let view = this.view();
        if !view
            .followers()
            .any(|player| view.game.is_satisficing(player))
        {
            return Ok(Value::None);
        }
        view.game
            .for_followers(|player| Ok(view.satisfaction(player)))
    });

    const LEADER_SATISFACTION: Field<Self> = Field::new("leader_satisfaction", |this, _| {
        Ok(this.view().satisfaction(LEADER))
    });

    const JOINT: Field<Self> = Field::new("joint", |this, _| {
        let view = this.view();
        Grid::nest_joint(view.joint, &view.game.shape(), view.precision)
    });
}
