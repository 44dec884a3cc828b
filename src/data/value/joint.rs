//! A distribution over a game's cells, as a script sees it.

use std::sync::Arc;

use super::{
    Block, Fallible, Field, FieldTable, Form, Grid, HasFields, MatrixGame, Medium, NamedMix,
    Presentation, Solution, Strategy, Summary, Support, Value, Visibility,
};
use crate::base::watch::Watch;
use crate::theory::equilibrium::Joint;
use crate::theory::game::{Actions, FOLLOWER, LEADER};
use crate::theory::lp::Precision;
use crate::theory::number::Number;

/// An equilibrium, or a commitment before several followers.
pub struct JointSolution {
    pub game: Arc<MatrixGame>,
    pub joint: Joint,
    pub precision: Precision,
}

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

    pub fn marginal(self, player: usize) -> Fallible<Value> {
        Value::reals(
            self.joint
                .marginal(&self.game.shape(), player, self.precision)?,
        )
    }
}

/// The fields that every result with a joint distribution has, for its table.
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

impl JointFields for JointSolution {
    fn view(&self) -> JointView<'_> {
        JointView {
            game: &self.game,
            joint: &self.joint,
            precision: self.precision,
        }
    }
}

impl FieldTable for JointSolution {
    const FIELDS: &'static [Field<Self>] = &[
        Self::LEADER_UTILITY,
        Self::FOLLOWER_UTILITY,
        Self::FOLLOWER_UTILITIES,
        Self::SATISFACTION,
        Self::LEADER_SATISFACTION,
        Field::new("strategy", |this, _| this.view().marginal(LEADER)),
        Self::JOINT,
        Field::new("leader_action", |this, _| Ok(this.support()?.only_action())),
        Field::new("support", |this, _| this.support()?.table()),
        Field::<Self>::new("response", |this, _| this.response())
            .with_visibility(|this| Visibility::listed_if(this.game.players().len() > 2)),
    ];
}

impl JointSolution {
    /// The followers' actions if they are certain, and otherwise `none`.
    fn response(&self) -> Fallible<Value> {
        let columns = self.game.shape().stride(LEADER);
        let mut profiles = self.joint.0.weights.iter().map(|it| it.at % columns);
        match profiles
            .next()
            .filter(|&first| profiles.all(|it| it == first))
        {
            Some(profile) => Value::list(self.game.labels_at(profile).skip(FOLLOWER)),
            None => Ok(Value::None),
        }
    }

    fn support(&self) -> Fallible<Support> {
        let strategy = self
            .joint
            .marginal(&self.game.shape(), LEADER, self.precision)?;
        Ok(Support::of(self.game.actions(LEADER), strategy))
    }
}

impl Solution for JointSolution {
    fn precision(&self) -> Precision {
        self.precision
    }

    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        if let Medium::Data = medium {
            return Ok(Block::Fields(self.listed_fields(watch)?).into());
        }
        let cell_name = |cell| self.game.cell_name(cell);
        let outcomes = NamedMix::of("joint", &self.joint.0, self.precision, cell_name);
        let mut summary = Summary::of(self, medium).with_mix(outcomes);
        if self.correlates_followers() {
            let remark = "correlated: they act on a shared signal";
            summary = summary.with_row("followers", remark.into());
        }
        Ok(summary
            .without(&["strategy", "leader_action"])
            .finish(watch)?
            .into())
    }

    fn form(&self) -> Form<'_> {
        Form::Strategy(self)
    }
}

impl Strategy for JointSolution {
    fn leader_actions(&self) -> &Actions {
        self.game.actions(LEADER)
    }

    fn joint(&self) -> Option<Joint> {
        Some(self.joint.clone())
    }

    fn correlates_followers(&self) -> bool {
        self.game.players().len() > 2 && !self.joint.is_product(&self.game.shape())
    }
}
