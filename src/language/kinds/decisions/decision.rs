//! One player's decisions, and the three forms that a way of making them takes.
//!
//! For `plant in [0, 1], price[2] between 0 and 9`, the solver has the *choice*
//! 1 and the *point* (4, 5). The game's formulas see the *values* 1 and
//! `[4, 5]`. A script sees the *action* `[1, 4, 5]`. Choices count the
//! combinations of the listed decisions in dictionary order.

use std::sync::Arc;

use crate::data::value::{Fallible, Style, Value};
use crate::theory::game::Actions;
use crate::theory::number::Number;

/// A name in an `actions` line.
#[derive(Clone, PartialEq)]
pub struct NamedDecision {
    pub name: Arc<str>,
    /// The number of items, if the name stands for a list of decisions.
    pub length: Option<usize>,
    pub range: DecisionRange,
}

#[derive(Clone, PartialEq)]
pub enum DecisionRange {
    Listed(Actions),
    /// The lower and the upper end for each item. An end that uses another
    /// decision is `None`.
    Interval([Option<Vec<Number>>; 2]),
}

/// A player's decisions, in the order written.
#[derive(Clone, PartialEq)]
pub struct Decisions(pub Vec<NamedDecision>);

impl NamedDecision {
    pub fn items(&self) -> usize {
        self.length.unwrap_or(1)
    }

    /// Returns the name as its line gives it, such as `price[24]`.
    pub fn heading(&self) -> String {
        match self.length {
            Some(length) => format!("{}[{length}]", self.name),
            None => self.name.to_string(),
        }
    }

    /// Returns the name of one item, such as `price[3]`.
    pub fn item_name(&self, item: usize) -> String {
        match self.length {
            Some(_) => format!("{}[{item}]", self.name),
            None => self.name.to_string(),
        }
    }

    /// Returns the decision's value, given that of each of its items.
    pub fn value_of(&self, items: impl IntoIterator<Item = Value>) -> Fallible<Value> {
        match self.length {
            Some(_) => Value::list(items),
            None => Ok(items.into_iter().next().unwrap_or_default()),
        }
    }
}

impl Decisions {
    /// Returns each single decision, as its name's entry and its item there.
    pub fn items(&self) -> impl Iterator<Item = (&NamedDecision, usize)> + Clone {
        (self.0.iter()).flat_map(|it| (0..it.items()).map(move |item| (it, item)))
    }

    /// Returns the single decisions that have intervals, in the order of a
    /// point.
    pub fn variables(&self) -> impl Iterator<Item = (&NamedDecision, usize)> + Clone {
        (self.items()).filter(|(it, _)| matches!(it.range, DecisionRange::Interval(_)))
    }

    /// Returns the number of choices, or `usize::MAX` if there are more.
    pub fn choices(&self) -> usize {
        self.items()
            .fold(1, |count: usize, (it, _)| match &it.range {
                DecisionRange::Listed(actions) => count.saturating_mul(actions.len()),
                DecisionRange::Interval(_) => count,
            })
    }

    /// Returns the value of each listed decision under a choice, and `None` for
    /// the others.
    pub fn listed_values(&self, mut choice: usize) -> Fallible<Vec<Option<Value>>> {
        let mut values = Vec::new();
        for decision in self.0.iter().rev() {
            let DecisionRange::Listed(actions) = &decision.range else {
                values.push(None);
                continue;
            };
            let mut items = Vec::new();
            for _ in 0..decision.items() {
                items.push(actions.label(choice % actions.len()).into());
                choice /= actions.len();
            }
            values.push(Some(decision.value_of(items.into_iter().rev())?));
        }
        values.reverse();
        Ok(values)
    }

    /// Returns the value of each decision, given a choice and this player's
    /// part of a point.
    pub fn values(&self, choice: usize, point: &[f64]) -> Fallible<Vec<Value>> {
        let mut numbers = point.iter().map(|&it| Value::from(it));
        let value = |(decision, listed): (&NamedDecision, Option<Value>)| match listed {
            Some(value) => Ok(value),
            None => decision.value_of(numbers.by_ref().take(decision.items())),
        };
        self.0
            .iter()
            .zip(self.listed_values(choice)?)
            .map(value)
            .collect()
    }

    /// Returns the action that has these values. It is one flat list, unless
    /// there is only one decision.
    pub fn action(&self, values: &[Value]) -> Fallible<Value> {
        if let [only] = values {
            return Ok(only.clone());
        }
        let mut items = Vec::new();
        for (decision, value) in self.0.iter().zip(values) {
            match decision.length {
                Some(_) => items.extend(value.as_list()?.iter().cloned()),
                None => items.push(value.clone()),
            }
        }
        Value::list(items)
    }

    /// Describes the listed decisions under a choice, if there are any.
    pub fn describe_choice(&self, choice: usize) -> Option<String> {
        let listed = self.0.iter().zip(self.listed_values(choice).ok()?);
        let (decisions, values): (Vec<_>, Vec<_>) = listed
            .filter_map(|(it, value)| Some((it.clone(), value?)))
            .unzip();
        (!values.is_empty()).then(|| describe_values(&decisions, &values))
    }
}

/// Describes some decisions' values for a message, as in `w = 3, p = [1, 2]`.
pub fn describe_values(decisions: &[NamedDecision], values: &[Value]) -> String {
    let pair = |(it, value): (&NamedDecision, &Value)| {
        format!("{} = {}", it.name, value.describe(Style::CELL))
    };
    decisions
        .iter()
        .zip(values)
        .map(pair)
        .collect::<Vec<_>>()
        .join(", ")
}
