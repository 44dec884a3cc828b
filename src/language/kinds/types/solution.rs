//! A commitment against a follower of unknown type, as a script sees it.

use std::sync::Arc;

use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::data::value::{
    Block, Chart, ChartOptions, Fallible, Field, FieldTable, HasFields, Medium, Presentable,
    Presentation, Solution, Summary, Value,
};
use crate::language::kinds::matrix::CommitmentView;
use crate::theory::commitment::{Gap, TypedCommitment};
use crate::theory::game::{FOLLOWER, LEADER, Types};
use crate::theory::lp::Precision;

pub struct TypedSolution {
    pub(super) types: Arc<Types>,
    /// The leader's one strategy, paired with each type's response to it.
    pub(super) commitments: TypedCommitment,
    pub(super) precision: Precision,
}

impl TypedSolution {
    /// Returns the commitment as one type sees it. The strategy is the same for
    /// all types, so the fields about the leader's strategy read it from the
    /// first.
    fn view(&self, kind: usize) -> CommitmentView<'_> {
        CommitmentView {
            game: &self.types.each()[kind].game,
            commitment: &self.commitments.0[kind],
            precision: self.precision,
        }
    }

    fn views(&self) -> impl Iterator<Item = CommitmentView<'_>> {
        (0..self.commitments.0.len()).map(|kind| self.view(kind))
    }

    fn utility(&self, player: usize) -> Value {
        self.commitments
            .utility(&self.types, player, self.precision)
            .into()
    }

    fn satisfaction(&self, player: usize) -> Value {
        self.commitments
            .satisfaction(&self.types, player, self.precision)
            .into()
    }
}

impl FieldTable for TypedSolution {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("leader_utility", |this, _| Ok(this.utility(LEADER))),
        Field::new("follower_utility", |this, _| Ok(this.utility(FOLLOWER))),
        Field::new("follower_utilities", |this, _| {
            Value::reals(this.views().map(|view| view.utility(FOLLOWER)))
        }),
        Field::new("satisfaction", |this, _| Ok(this.satisfaction(FOLLOWER))),
        Field::new("leader_satisfaction", |this, _| {
            Ok(this.satisfaction(LEADER))
        }),
        Field::new("strategy", |this, _| this.view(0).strategy()),
        Field::new("response", |this, _| {
            Value::try_list(this.views().map(CommitmentView::response))
        }),
        Field::new("best_responses", |this, _| {
            Value::try_list(this.views().map(CommitmentView::best_responses))
        }),
        Field::new("joint", |this, _| {
            Value::try_list(this.views().map(CommitmentView::joint))
        }),
        Field::new("attained", |this, _| {
            Ok(this.view(0).commitment.attained.into())
        }),
        Field::new("leader_action", |this, _| {
            Ok(this.view(0).support()?.only_action())
        }),
        Field::new("response_position", |this, _| {
            Value::list(this.views().map(|view| view.commitment.response))
        }),
        Field::new("support", |this, _| this.view(0).support()?.table()),
        Field::<Self>::new("follower_strategy", |this, _| {
            Value::try_list(this.views().map(CommitmentView::follower_strategy))
        })
        .with_visibility(|this| this.view(0).listed_if_randomised()),
        Field::gap(),
    ];
}

impl Solution for TypedSolution {
    fn precision(&self) -> Precision {
        self.precision
    }

    fn gap(&self) -> Option<Gap> {
        self.view(0).commitment.gap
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

impl Presentable for TypedSolution {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        if let Medium::Data = medium {
            return Ok(Block::Fields(self.listed_fields(watch)?).into());
        }
        let summary = Summary::of(self, medium).with_mix(self.view(0).named_strategy());
        Ok(summary.without(&["leader_action"]).finish(watch)?.into())
    }

    fn chart(&self, _: ChartOptions, _: &Watch) -> Fallible<Option<Chart>> {
        self.view(0).chart().map(Some)
    }
}
