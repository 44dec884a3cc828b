//! A run of repeated play as a script sees it.

use std::sync::Arc;

use super::solution::joint_field;
use super::{GameValue, Outcome, Table, Value};
use crate::base::watch::Watch;
use crate::theory::equilibrium::Precision;
use crate::theory::game::LEADER;
use crate::theory::learning::{self, Run};

pub const RUN_FIELDS: &[&str] = &[
    "rounds",
    "leader_utility",
    "follower_utility",
    "follower_utilities",
    "satisfaction",
    "leader_satisfaction",
    "leader_regret",
    "follower_regret",
    "leader_strategy",
    "follower_strategy",
    "joint",
    "mode",
    "outcome",
    "trace",
];

pub struct RunValue {
    pub game: Arc<GameValue>,
    pub run: Run,
}

impl RunValue {
    pub(super) fn field_names(&self) -> Vec<&'static str> {
        let absent = if self.game.players().len() == 2 { "follower_utilities" } else { "follower_utility" };
        RUN_FIELDS.iter().copied().filter(|&name| name != absent).collect()
    }

    pub(super) fn field(&self, name: &str, watch: &Watch) -> Outcome<Option<Value>> {
        let Self { game, run } = self;
        let strategy = |seat| Value::reals(run.joint.marginal(&game.shape(), seat, Precision::Float)?);
        Ok(Some(match name {
            "rounds" => (run.settings.rounds as usize).into(),
            "leader_regret" => run.final_regret(LEADER).into(),
            "follower_regret" => run.final_follower_regret().into(),
            "leader_strategy" => strategy(LEADER)?,
            "follower_strategy" => game.for_followers(strategy)?,
            "mode" => Value::list(game.labels_at(run.mode()))?,
            "outcome" => match run.outcome(game, watch)? {
                learning::Outcome::PureNash => "pure_nash",
                learning::Outcome::NearStackelberg => "near_stackelberg",
                learning::Outcome::Mixed => "mixed",
                learning::Outcome::Unconverged => "unconverged",
            }
            .into(),
            "trace" => self.trace()?.into(),
            _ => return joint_field(game, &run.joint, Precision::Float, name),
        }))
    }

    pub fn trace(&self) -> Outcome<Table> {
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
