//! A solution that is a distribution over a game's cells.

use std::sync::Arc;

use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::data::value::{
    Block, Chart, ChartOptions, Fallible, Field, FieldTable, HasFields, JointFields, JointView,
    MatrixGame, Medium, NamedMix, Presentable, Presentation, Solution, Summary, Support, Value,
    Visibility,
};
use crate::language::kinds::strategy::strategy_chart;
use crate::theory::commitment::Gap;
use crate::theory::equilibrium::Joint;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::lp::Precision;
use crate::theory::number::Number;

/// A correlated or Hannan equilibrium, or a commitment against several
/// followers.
pub struct JointSolution {
    pub game: Arc<MatrixGame>,
    pub joint: Joint,
    pub precision: Precision,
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
    /// Returns whether several followers act on a shared signal, which is so if
    /// the distribution is not the product of its marginals.
    pub(super) fn correlates_followers(&self) -> bool {
        self.game.players().len() > 2 && !self.joint.is_product(&self.game.shape())
    }

    fn strategy(&self) -> Fallible<Vec<Number>> {
        Ok((self.joint).marginal(&self.game.shape(), LEADER, self.precision)?)
    }

    fn support(&self) -> Fallible<Support> {
        Ok(Support::of(self.game.actions(LEADER), self.strategy()?))
    }

    /// Returns a list of the followers' actions if they are certain, and
    /// otherwise `none`.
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
}

impl Solution for JointSolution {
    fn precision(&self) -> Precision {
        self.precision
    }

    fn gap(&self) -> Option<Gap> {
        None
    }

    fn holds_code(&self) -> bool {
        false
    }

    fn sample(&self, _: usize, _: &mut Stream, _: &Watch) -> Fallible<Option<Value>> {
        Ok(None)
    }

    fn hint_for_missing(&self, _: &str) -> Option<&'static str> {
        None
    }
}

impl Presentable for JointSolution {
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

    fn chart(&self, _: ChartOptions, _: &Watch) -> Fallible<Option<Chart>> {
        strategy_chart(self.game.actions(LEADER), self.strategy()?).map(Some)
    }
}
