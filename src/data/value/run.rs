//! A run of repeated play as a script sees it.

use std::sync::Arc;

use super::joint::{JointFields, JointView};
use super::{Fallible, Field, FieldTable, MatrixGame, Table, Value};
use crate::theory::game::LEADER;
use crate::theory::learning::Run;
use crate::theory::lp::Precision;

/// A finished run, with the game that was played.
pub struct RunValue {
    pub game: Arc<MatrixGame>,
    pub run: Run,
}

impl JointFields for RunValue {
    fn view(&self) -> JointView<'_> {
        JointView {
            game: &self.game,
            joint: &self.run.joint,
            precision: Precision::Float,
        }
    }
}

impl FieldTable for RunValue {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("rounds", |this, _| {
            Ok((this.run.settings.rounds as usize).into())
        }),
        Self::LEADER_UTILITY,
        Self::FOLLOWER_UTILITY,
        Self::FOLLOWER_UTILITIES,
        Self::SATISFACTION,
        Self::LEADER_SATISFACTION,
        Field::new("leader_regret", |this, _| {
            Ok(this.run.final_regret(LEADER).into())
        }),
        Field::new("follower_regret", |this, _| {
            Ok(this.run.final_follower_regret().into())
        }),
        Field::new("leader_strategy", |this, _| this.view().marginal(LEADER)),
        Field::new("follower_strategy", |this, _| {
            this.game
                .for_followers(|player| this.view().marginal(player))
        }),
        Self::JOINT,
        Field::new("mode", |this, _| {
            Value::list(this.game.labels_at(this.run.mode()))
        }),
        Field::new("outcome", |this, watch| {
            let name: &str = this.run.outcome(&this.game, watch)?.into();
            Ok(name.into())
        }),
        Field::new("trace", |this, _| Ok(this.trace()?.into())),
    ];
}

impl RunValue {
    /// Returns a table of the leader's and the follower's regret at each
    /// checkpoint.
    pub fn trace(&self) -> Fallible<Table> {
        let rows = self.run.checkpoints.iter().enumerate().map(|(n, &round)| {
            Ok(vec![
                (round as usize).into(),
                self.run.regrets[LEADER][n].into(),
                self.run.follower_regret(n).into(),
            ])
        });
        Table::new(["round", "leader_regret", "follower_regret"])?.with_rows(rows)
    }
}
