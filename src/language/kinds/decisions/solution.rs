//! A commitment in a game with several decisions or constraints, as a script
//! sees it.

use super::decision::DecisionRange;
use super::definition::Compilation;
use super::game::DecisionGame;
use super::search::DecisionOptions;
use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::base::words::listed;
use crate::data::value::{
    Block, Chart, ChartOptions, DisplayTable, Fallible, Field, FieldTable, HasFields, Medium,
    Presentable, Presentation, Record, Solution, Style, Summary, Support, Table, Value, Visibility,
};
use crate::theory::bilevel::{BilevelOutcome, BilevelPlay};
use crate::theory::commitment::Gap;
use crate::theory::game::{FOLLOWER, LEADER, ROLES};
use crate::theory::lp::Precision;
use crate::theory::number::Number;

/// The display names at most this many items of a constraint on lists.
const MOST_ITEMS_NAMED: usize = 8;
/// The display shows a list of up to this many decisions whole, which covers a
/// day's half hours.
const MOST_ITEMS_SHOWN: usize = 50;
/// A number in a list of decisions takes at most about this many characters.
const ITEM_CHARACTERS: usize = 16;

pub struct DecisionSolution {
    pub game: DecisionGame,
    /// The options are kept, because a plot solves again.
    pub options: DecisionOptions,
    pub outcome: BilevelOutcome,
}

/// An inequality or an end that holds with no slack.
struct Binding {
    player: usize,
    text: String,
    /// The position in the lists that the inequality compares, if it does.
    item: Option<usize>,
}

impl DecisionSolution {
    fn action_in(&self, play: &BilevelPlay, player: usize) -> Fallible<Value> {
        self.game.decisions[player].action(&self.game.values(play)?[player])
    }

    fn action(&self, player: usize) -> Fallible<Value> {
        self.action_in(&self.outcome.play, player)
    }

    fn actions(&self) -> Fallible<Value> {
        let names = self
            .game
            .decisions
            .iter()
            .flat_map(|it| &it.0)
            .map(|it| it.name.clone());
        let values = self.game.values(&self.outcome.play)?.into_iter().flatten();
        Ok(Record::new(names.zip(values))?.into())
    }

    fn satisfaction(&self, player: usize) -> Value {
        self.outcome.satisfied[player].map(f64::from).into()
    }

    /// Lists the constraints that bind, and then the constant ends that do.
    fn bindings(&self) -> Vec<Binding> {
        let (game, play, mut bindings) = (&self.game, &self.outcome.play, Vec::new());
        let Compilation::Cases(cases) = &game.compilation else {
            return bindings;
        };
        let (case, restrictions) = (
            &cases[play.choices[LEADER]][play.choices[FOLLOWER]],
            game.definition.restrictions(),
        );
        for it in self.outcome.binding.iter().map(|&it| &case.constraints[it]) {
            let text = game.restriction_text(restrictions[it.line]);
            bindings.push(Binding {
                player: it.player,
                text,
                item: it.item,
            });
        }
        let own = |player: usize| {
            game.decisions[player]
                .variables()
                .map(move |it| (player, it))
        };
        for (variable, (player, (decision, item))) in own(LEADER).chain(own(FOLLOWER)).enumerate() {
            let ends = case.constant_ends(variable);
            for (end, symbol) in [(ends.low, ">="), (ends.high, "<=")] {
                if play.point[variable] == end && !ends.is_fixed() {
                    let text = format!(
                        "{} {symbol} {}",
                        decision.name,
                        Value::from(end).describe(Style::CELL)
                    );
                    bindings.push(Binding {
                        player,
                        text,
                        item: decision.length.map(|_| item),
                    });
                }
            }
        }
        bindings.sort_by_key(|it| it.player);
        bindings
    }

    fn binding_table(&self) -> Fallible<Value> {
        let row = |it: Binding| {
            Ok(vec![
                ROLES[it.player].into(),
                it.text.as_str().into(),
                it.item.into(),
            ])
        };
        let table = Table::new(["player", "constraint", "item"])?;
        Ok(table
            .with_rows(self.bindings().into_iter().map(row))?
            .into())
    }

    /// Returns a line for each constraint that binds, with the items at which
    /// it does.
    fn binding_lines(&self) -> Vec<String> {
        let mut groups: Vec<(String, Vec<usize>)> = Vec::new();
        for Binding { player, text, item } in self.bindings() {
            let text = format!("{}: {text}", ROLES[player]);
            match groups.iter_mut().find(|it| it.0 == text) {
                Some(group) => group.1.extend(item),
                None => groups.push((text, item.into_iter().collect())),
            }
        }
        let line = |(text, items): (String, Vec<usize>)| {
            let named = items.iter().take(MOST_ITEMS_NAMED).map(usize::to_string);
            let others = (items.len() > MOST_ITEMS_NAMED)
                .then(|| format!("{} more", items.len() - MOST_ITEMS_NAMED));
            let names = listed(named.chain(others), "and");
            match items.len() {
                0 => text,
                1 => format!("{text}, at item {names}"),
                _ => format!("{text}, at items {names}"),
            }
        };
        groups.into_iter().map(line).collect()
    }

    fn gap_words(&self, style: Style) -> String {
        match self.outcome.gap {
            None => "none: the best that a search found, and not proved optimal".into(),
            Some(Gap { bound, is_closed }) => {
                let verdict = if is_closed {
                    "proved optimal"
                } else {
                    "the proof stopped short"
                };
                format!("{}: {verdict}", Value::from(bound).words(style))
            }
        }
    }
}

impl FieldTable for DecisionSolution {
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
        Field::new("leader_action", |this, _| this.action(LEADER)),
        Field::new("response", |this, _| this.action(FOLLOWER)),
        Field::new("best_responses", |this, _| {
            Value::try_list(
                (this.outcome.best_responses.iter()).map(|it| this.action_in(it, FOLLOWER)),
            )
        }),
        Field::new("attained", |this, _| Ok(this.outcome.attained.into())),
        Field::new("response_position", |this, _| {
            let own = &this.game.decisions[FOLLOWER].0[..];
            let is_list = matches!(own, [only] if only.length.is_none() && matches!(only.range, DecisionRange::Listed(_)));
            Ok(is_list
                .then_some(this.outcome.play.choices[FOLLOWER])
                .into())
        }),
        Field::<Self>::new("support", |this, _| {
            Support::from_iter([(this.action(LEADER)?.as_label()?, Number::Float(1.0))]).table()
        })
        .with_visibility(|_| Visibility::Unlisted),
        Field::new("actions", |this, _| this.actions()),
        Field::new("gap", |this, _| {
            Ok(this.outcome.gap.map(|it| it.bound).into())
        }),
        Field::new("binding", |this, _| this.binding_table()),
    ];
}

impl Solution for DecisionSolution {
    fn precision(&self) -> Precision {
        Precision::Float
    }

    fn gap(&self) -> Option<Gap> {
        self.outcome.gap
    }

    fn holds_code(&self) -> bool {
        true
    }

    fn sample(&self, _: usize, _: &mut Stream, _: &Watch) -> Fallible<Option<Value>> {
        Ok(None)
    }

    fn hint_for_missing(&self, field: &str) -> Option<&'static str> {
        matches!(field, "strategy" | "joint")
            .then_some("with an interval the commitment is pure: see `actions`")
    }
}

impl Presentable for DecisionSolution {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        if let Medium::Data = medium {
            return Ok(Block::Fields(self.listed_fields(watch)?).into());
        }
        let mut summary = Summary::of(self, medium).with_real_actions();
        let (mut style, values) = (summary.style(), self.game.values(&self.outcome.play)?);
        style.most_items = style.most_items.max(MOST_ITEMS_SHOWN);
        style.most_characters = style
            .most_characters
            .max(MOST_ITEMS_SHOWN * ITEM_CHARACTERS);
        for ((field, decisions), values) in ["leader_action", "response"]
            .iter()
            .zip(&self.game.decisions)
            .zip(values)
        {
            let lines = decisions
                .0
                .iter()
                .zip(values)
                .map(|(it, value)| format!("{} = {}", it.name, value.words(style)));
            summary = summary.with_row(field, lines.collect::<Vec<_>>().join("\n"));
        }
        let summary = summary.without(&[
            "leader_action",
            "response",
            "best_responses",
            "actions",
            "gap",
            "binding",
        ]);
        let (mut rows, binding) = (summary.into_rows(watch)?, self.binding_lines());
        rows.extend((!binding.is_empty()).then(|| ["binding".into(), binding.join("\n")]));
        rows.push(["gap".into(), self.gap_words(style)]);
        Ok(Block::Summary(DisplayTable::pairs(rows)).into())
    }

    fn chart(&self, options: ChartOptions, watch: &Watch) -> Fallible<Option<Chart>> {
        self.game.require_one_decision_each()?;
        Ok(Some(Chart::Reaction(
            self.reaction_curve(options.x_range, watch)?,
        )))
    }
}
