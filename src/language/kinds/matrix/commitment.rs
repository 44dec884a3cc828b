//! A commitment against a single follower, as a script sees it.

use std::sync::Arc;

use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::data::value::{
    Block, Chart, ChartOptions, Fallible, Field, FieldTable, Grid, HasFields, MatrixGame, Medium,
    NamedMix, Presentable, Presentation, Solution, Summary, Support, Value, Visibility,
};
use crate::language::kinds::strategy::strategy_chart;
use crate::theory::commitment::{Commitment, Gap};
use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::lp::Precision;
use crate::theory::number::Number;

pub struct CommitmentSolution {
    pub game: Arc<MatrixGame>,
    pub commitment: Commitment,
    pub precision: Precision,
    /// The number of best responses that `discover` asked for, if it found this
    /// commitment.
    pub queries: Option<usize>,
}

/// A commitment with the game that gives it its names and payoffs.
#[derive(Clone, Copy)]
pub struct CommitmentView<'a> {
    pub game: &'a Game,
    pub commitment: &'a Commitment,
    pub precision: Precision,
}

impl CommitmentView<'_> {
    #[inline]
    pub fn utility(self, player: usize) -> Number {
        self.commitment.utility(self.game, player, self.precision)
    }

    #[inline]
    fn satisfaction(self, player: usize) -> Option<Number> {
        self.commitment
            .satisfaction(self.game, player, self.precision)
    }

    fn probabilities(self) -> Fallible<Vec<Number>> {
        let (strategy, rows) = (&self.commitment.strategy, self.game.actions(LEADER).len());
        Ok(self.precision.spread(strategy, rows, |row| row)?)
    }

    pub fn strategy(self) -> Fallible<Value> {
        Value::reals(self.probabilities()?)
    }

    pub fn support(self) -> Fallible<Support> {
        Ok(Support::of(
            self.game.actions(LEADER),
            self.probabilities()?,
        ))
    }

    pub fn response(self) -> Fallible<Value> {
        Ok(self
            .game
            .actions(FOLLOWER)
            .label(self.commitment.response)
            .into())
    }

    pub fn best_responses(self) -> Fallible<Value> {
        let responses = self.commitment.best_responses(self.game).into_iter();
        Value::list(responses.map(|action| self.game.actions(FOLLOWER).label(action)))
    }

    /// Returns the probability of each of the follower's actions, or `none` if
    /// the follower does not randomise.
    pub fn follower_strategy(self) -> Fallible<Value> {
        match &self.commitment.mixed_response {
            Some(mix) => Value::reals(mix.to_dense(self.game.actions(FOLLOWER).len())),
            None => Ok(Value::None),
        }
    }

    /// Returns the visibility of a field that is listed only if the follower
    /// randomises.
    pub fn listed_if_randomised(self) -> Visibility {
        Visibility::listed_if(self.commitment.mixed_response.is_some())
    }

    pub fn joint(self) -> Fallible<Value> {
        Grid::nest_joint(
            &self.commitment.joint(self.game),
            &self.game.shape(),
            self.precision,
        )
    }

    pub fn chart(self) -> Fallible<Chart> {
        strategy_chart(self.game.actions(LEADER), self.probabilities()?)
    }

    /// Returns the leader's strategy with the names of its actions, for
    /// display.
    pub fn named_strategy(self) -> NamedMix {
        NamedMix::of_strategy(
            &self.commitment.strategy,
            self.game.actions(LEADER),
            self.precision,
        )
    }
}

impl CommitmentSolution {
    /// Wraps a commitment that took no queries to find.
    #[inline]
    pub(super) fn value(
        game: Arc<MatrixGame>,
        commitment: Commitment,
        precision: Precision,
    ) -> Value {
        Value::solution(Self {
            game,
            commitment,
            precision,
            queries: None,
        })
    }

    #[inline]
    fn view(&self) -> CommitmentView<'_> {
        CommitmentView {
            game: &self.game,
            commitment: &self.commitment,
            precision: self.precision,
        }
    }
}

impl FieldTable for CommitmentSolution {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("leader_utility", |this, _| {
            Ok(this.view().utility(LEADER).into())
        }),
        Field::new("follower_utility", |this, _| {
            Ok(this.view().utility(FOLLOWER).into())
        }),
        Field::new("satisfaction", |this, _| {
            Ok(this.view().satisfaction(FOLLOWER).into())
        }),
        Field::new("leader_satisfaction", |this, _| {
            Ok(this.view().satisfaction(LEADER).into())
        }),
        Field::new("strategy", |this, _| this.view().strategy()),
        Field::new("response", |this, _| this.view().response()),
        Field::new("best_responses", |this, _| this.view().best_responses()),
        Field::new("joint", |this, _| this.view().joint()),
        Field::new("attained", |this, _| Ok(this.commitment.attained.into())),
        Field::<Self>::new("queries", |this, _| Ok(this.queries.into()))
            .with_visibility(|this| Visibility::listed_if(this.queries.is_some())),
        Field::new("leader_action", |this, _| {
            Ok(this.view().support()?.only_action())
        }),
        Field::new("response_position", |this, _| {
            Ok(this.commitment.response.into())
        }),
        Field::new("support", |this, _| this.view().support()?.table()),
        Field::<Self>::new("follower_strategy", |this, _| {
            this.view().follower_strategy()
        })
        .with_visibility(|this| this.view().listed_if_randomised()),
        Field::gap(),
    ];
}

impl Solution for CommitmentSolution {
    fn precision(&self) -> Precision {
        self.precision
    }

    fn gap(&self) -> Option<Gap> {
        self.commitment.gap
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

impl Presentable for CommitmentSolution {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        if let Medium::Data = medium {
            return Ok(Block::Fields(self.listed_fields(watch)?).into());
        }
        let mut summary = Summary::of(self, medium).with_mix(self.view().named_strategy());
        if let Some(mix) = &self.commitment.mixed_response {
            summary = summary.with_mix(NamedMix {
                field: "follower_strategy",
                ..NamedMix::of_strategy(mix, self.game.actions(FOLLOWER), self.precision)
            });
        }
        Ok(summary.without(&["leader_action"]).finish(watch)?.into())
    }

    fn chart(&self, _: ChartOptions, _: &Watch) -> Fallible<Option<Chart>> {
        self.view().chart().map(Some)
    }
}
