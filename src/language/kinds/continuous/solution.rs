//! A commitment in a game with an interval, as a script sees it.

use super::game::ContinuousGame;
use super::search::SearchOptions;
use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::data::value::{
    Block, Chart, ChartOptions, Fallible, Field, FieldTable, HasFields, Medium, Presentable,
    Presentation, Record, Solution, Summary, Support, Value, Visibility,
};
use crate::theory::commitment::Gap;
use crate::theory::continuous::{ContinuousOutcome, ReportedAction};
use crate::theory::game::{FOLLOWER, LEADER, Label};
use crate::theory::lp::Precision;
use crate::theory::number::Number;

pub struct ContinuousSolution {
    pub game: ContinuousGame,
    /// The options of the search are kept, because a plot searches again.
    pub options: SearchOptions,
    pub outcome: ContinuousOutcome,
}

impl ContinuousSolution {
    /// Finds the outcome of `commitment`, or without one that of the leader's
    /// best commitment.
    pub fn find(
        game: &ContinuousGame,
        commitment: Option<ReportedAction>,
        options: SearchOptions,
        watch: &Watch,
    ) -> Fallible<Self> {
        let outcome = game.search(options, watch, |problem| match commitment {
            Some(commitment) => problem.respond(commitment),
            None => problem.solve(),
        })?;
        Ok(Self {
            game: game.clone(),
            options,
            outcome,
        })
    }

    fn action(&self, player: usize) -> Label {
        self.game.players[player]
            .domain
            .label(self.outcome.actions[player])
    }

    fn satisfaction(&self, player: usize) -> Value {
        self.outcome.satisfied[player].map(f64::from).into()
    }

    /// Lists the follower's best responses. A whole stretch of an interval
    /// appears as the list of its two ends.
    fn best_responses(&self) -> Fallible<Value> {
        let label = |choice| self.game.players[FOLLOWER].domain.label(choice);
        Value::list(
            self.outcome
                .best_responses
                .iter()
                .map(|&[first, last]| match first == last {
                    true => label(first),
                    false => Label::List([first, last].map(label).into()),
                }),
        )
    }
}

impl FieldTable for ContinuousSolution {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("leader_utility", |this, _| {
            Ok(this.outcome.utilities[LEADER].into())
        }),
        Field::new("follower_utility", |this, _| {
            Ok(this.outcome.utilities[FOLLOWER].into())
        }),
        Field::new("satisfaction", |this, _| Ok(this.satisfaction(FOLLOWER))),
        Field::new("leader_satisfaction", |this, _| {
            Ok(this.satisfaction(LEADER))
        }),
        Field::new("leader_action", |this, _| Ok(this.action(LEADER).into())),
        Field::new("response", |this, _| Ok(this.action(FOLLOWER).into())),
        Field::new("best_responses", |this, _| this.best_responses()),
        Field::new("attained", |this, _| Ok(this.outcome.attained.into())),
        Field::new("response_position", |this, _| {
            Ok(match this.outcome.actions[FOLLOWER] {
                ReportedAction::Listed(position) => position.into(),
                ReportedAction::Point(_) => Value::None,
            })
        }),
        Field::<Self>::new("support", |this, _| {
            Support::from_iter([(this.action(LEADER), Number::Float(1.0))]).table()
        })
        .with_visibility(|_| Visibility::Unlisted),
        Field::new("actions", |this, _| {
            let field = |player| (this.game.action_name(player), this.action(player).into());
            Ok(Record::new([LEADER, FOLLOWER].map(field))?.into())
        }),
        Field::new("gap", |_, _| Ok(Value::None)),
    ];
}

impl Solution for ContinuousSolution {
    fn precision(&self) -> Precision {
        Precision::Float
    }

    fn gap(&self) -> Option<Gap> {
        None
    }

    fn holds_code(&self) -> bool {
        true
    }

    fn sample(&self, _: usize, _: &mut Stream, _: &Watch) -> Fallible<Option<Value>> {
        Ok(None)
    }

    fn hint_for_missing(&self, field: &str) -> Option<&'static str> {
        matches!(field, "strategy" | "joint")
            .then_some("with an interval the commitment is pure: see `leader_action`")
    }
}

impl Presentable for ContinuousSolution {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        if let Medium::Data = medium {
            return Ok(Block::Fields(self.listed_fields(watch)?).into());
        }
        let summary = Summary::of(self, medium).with_real_actions();
        let action = Value::from(self.action(LEADER)).words(summary.style());
        let summary = summary.with_row("leader_action", action);
        Ok(summary
            .without(&["leader_action", "actions"])
            .finish(watch)?
            .into())
    }

    fn chart(&self, options: ChartOptions, watch: &Watch) -> Fallible<Option<Chart>> {
        let curve =
            (self.game).reaction_curve(&self.outcome, self.options, options.x_range, watch)?;
        Ok(Some(Chart::Reaction(curve)))
    }
}
