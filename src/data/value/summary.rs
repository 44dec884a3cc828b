//! The table of names and values that shows a solution.

use super::display_table::{action_name, first_lines};
use super::{Block, DisplayTable, Fallible, Medium, Numbers, Solution, Style, Value};
use crate::base::watch::Watch;
use crate::theory::game::Actions;
use crate::theory::lp::{Mix, Precision};
use crate::theory::number::Number;

/// A screen shows at most this many of the actions that a strategy plays.
const MOST_LINES: usize = 20;
/// A value of an exact solution is cut short at this many characters. That is
/// more than in other cells, since each number is written in two ways.
const MOST_EXACT_CHARACTERS: usize = 2000;

/// A solution's table as it is built. The solution adds the rows that describe
/// its commitment, and [`Summary::finish`] adds a row for each other field.
pub struct Summary<'a> {
    solution: &'a dyn Solution,
    medium: Medium,
    rows: Vec<[String; 2]>,
    /// The fields that [`Summary::finish`] adds no row for.
    omitted: Vec<&'static str>,
    has_real_actions: bool,
}

impl<'a> Summary<'a> {
    pub fn of(solution: &'a dyn Solution, medium: Medium) -> Self {
        Self {
            solution,
            medium,
            rows: Vec::new(),
            // These fields only repeat the commitment and the response.
            omitted: vec!["joint", "response_position", "support"],
            has_real_actions: false,
        }
    }

    /// Returns the style of the values. On a screen or in a notebook, an exact
    /// solution shows each number both as a fraction and as a decimal.
    pub fn style(&self) -> Style {
        match (self.medium, self.solution.precision()) {
            (Medium::Screen | Medium::Notebook, Precision::Exact) => Style {
                numbers: Numbers::BothWays,
                most_characters: MOST_EXACT_CHARACTERS,
                ..Style::CELL
            },
            (medium, _) => medium.style(),
        }
    }

    pub fn with_row(mut self, name: &str, text: String) -> Self {
        self.rows.push([name.into(), text]);
        self
    }

    /// Adds a row with a line for each action that is played, in place of the
    /// row for that field.
    pub fn with_mix(self, NamedMix { field, entries }: NamedMix) -> Self {
        let line = |(name, probability): (String, Number)| {
            let probability = Value::from(probability.real());
            format!("{name}: {}", probability.describe(self.style()))
        };
        let most = match self.medium {
            Medium::Screen => MOST_LINES,
            Medium::Notebook | Medium::Document(_) | Medium::Data => usize::MAX,
        };
        let text = first_lines(entries.into_iter().map(line), most);
        self.with_row(field, text).without(&[field])
    }

    /// Leaves out fields that other rows or blocks already show.
    pub fn without(mut self, fields: &[&'static str]) -> Self {
        self.omitted.extend(fields);
        self
    }

    /// Marks the actions as points of intervals. They are then rounded like any
    /// other number, whereas a number that names a listed action is not.
    pub fn with_real_actions(self) -> Self {
        Self {
            has_real_actions: true,
            ..self
        }
    }

    /// Returns the table of [`Summary::into_rows`].
    pub fn finish(self, watch: &Watch) -> Fallible<Block<'static>> {
        Ok(Block::Summary(DisplayTable::pairs(self.into_rows(watch)?)))
    }

    /// Adds the remaining fields, with the response first. A field is skipped
    /// if it says only what a reader would assume.
    pub fn into_rows(mut self, watch: &Watch) -> Fallible<Vec<[String; 2]>> {
        let field = |name| Fallible::Ok(Value::from(self.solution.field(name, watch).transpose()?));
        let mut names = self.solution.field_names();
        names.retain(|name| !self.omitted.contains(name));
        names.sort_by_key(|&name| !matches!(name, "response" | "best_responses"));
        // A sole best response usually repeats the response, and is skipped.
        // But it may be a stretch of an interval, of which the response is only
        // one point.
        let is_stretch = |best: &Value| {
            self.has_real_actions && field("response").is_ok_and(|it| it.kind() != best.kind())
        };
        for name in names {
            let text = match (name, field(name)?) {
                (_, Value::None | Value::Bool(true)) => continue,
                ("best_responses", Value::List(list))
                    if list.len() == 1 && !is_stretch(&list[0]) =>
                {
                    continue;
                }
                ("attained", _) if self.has_real_actions => {
                    "false: the utilities are approached near these actions".into()
                }
                ("attained", _) => "false: the value is approached near this strategy".into(),
                ("response" | "best_responses", actions) => self.action_words(&actions),
                (_, value) => value.real().words(self.style()),
            };
            self.rows.push([name.into(), text]);
        }
        Ok(self.rows)
    }

    /// Writes one of the follower's actions, or a list of them.
    fn action_words(&self, actions: &Value) -> String {
        let style = self.style();
        match style.numbers {
            Numbers::BothWays => actions.words(Style::CELL),
            _ if self.has_real_actions => actions.words(style),
            Numbers::Page { .. } if let Value::List(actions) = actions => {
                let names = actions.iter().map(|it| it.words(style.for_names()));
                names.collect::<Vec<_>>().join(", ")
            }
            _ => actions.words(style.for_names()),
        }
    }
}

/// The actions or outcomes that are played, by name, with their probabilities.
pub struct NamedMix {
    /// The solution's field that holds the same distribution.
    pub field: &'static str,
    pub entries: Vec<(String, Number)>,
}

impl NamedMix {
    pub fn of(
        field: &'static str,
        mix: &Mix,
        precision: Precision,
        name: impl Fn(usize) -> String,
    ) -> Self {
        let entries = mix
            .weights
            .iter()
            .enumerate()
            .map(|(entry, weight)| (name(weight.at), precision.amount(mix, entry)));
        Self {
            field,
            entries: entries.collect(),
        }
    }

    pub fn of_strategy(strategy: &Mix, actions: &Actions, precision: Precision) -> Self {
        Self::of("strategy", strategy, precision, |row| {
            action_name(actions, row)
        })
    }
}
