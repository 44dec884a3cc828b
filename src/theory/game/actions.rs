//! The names of a player's actions.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use super::GameError;
use crate::base::text::quoted;
use crate::theory::number::Number;

/// The name of one action.
#[derive(Debug, Clone, PartialEq)]
pub enum Label {
    Number(Number),
    Text(Arc<str>),
    Truth(bool),
    List(Arc<[Label]>),
}

impl Label {
    /// Reads a label from a file that holds labels as text only. A text is a
    /// number if that number would be written so: `2` is one, and `02` is not.
    pub fn from_file(text: &str) -> Self {
        match Number::parse(text) {
            Ok(number) if number.lossless() == text => Self::Number(number),
            _ => Self::Text(text.into()),
        }
    }

    /// Whether the label is a number or a text, which every format holds as it
    /// is.
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Text(_))
    }

    /// Returns the label as a script writes it, with a text in quotes.
    pub fn literal(&self) -> String {
        match self {
            Self::Number(number) => number.lossless(),
            Self::Text(text) => quoted(text),
            Self::Truth(truth) => truth.to_string(),
            Self::List(items) => {
                let items: Vec<String> = items.iter().map(Self::literal).collect();
                format!("[{}]", items.join(", "))
            }
        }
    }

    fn total_cmp(&self, other: &Self) -> Ordering {
        let rank = |label: &Self| match label {
            Self::Number(_) => 0,
            Self::Text(_) => 1,
            Self::List(_) => 2,
            Self::Truth(truth) => 3 + u8::from(*truth),
        };
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.total_cmp(b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::List(a), Self::List(b)) => (a.iter().zip(b.iter()))
                .map(|(a, b)| a.total_cmp(b))
                .find(|order| order.is_ne())
                .unwrap_or(a.len().cmp(&b.len())),
            _ => rank(self).cmp(&rank(other)),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => formatter.write_str(&number.to_exact().lossless()),
            Self::Text(text) => formatter.write_str(text),
            Self::Truth(_) | Self::List(_) => formatter.write_str(&self.literal()),
        }
    }
}

/// One player's actions, all different.
#[derive(Debug, Clone, PartialEq)]
pub enum Actions {
    /// This many actions, labelled 1, 2, 3 and so on.
    Numbered(usize),
    Named(Arc<[Label]>),
}

impl Actions {
    pub fn named(labels: Vec<Label>) -> Result<Self, GameError> {
        match Self::first_repeat(&labels) {
            Some([first, _]) => Err(GameError::RepeatedAction(labels[first].to_string())),
            None => Ok(Self::of_distinct(labels)),
        }
    }

    /// Returns two positions of the least label that repeats, if any does.
    pub fn first_repeat(labels: &[Label]) -> Option<[usize; 2]> {
        let mut order: Vec<usize> = (0..labels.len()).collect();
        order.sort_by(|&a, &b| labels[a].total_cmp(&labels[b]));
        let mut pairs = order.windows(2).map(|pair| [pair[0], pair[1]]);
        pairs.find(|&[a, b]| labels[a] == labels[b])
    }

    /// Makes distinct actions from the names in a file. An empty name becomes
    /// the action's number, and a repeated one gets that number added.
    pub fn from_file(names: &[String]) -> Self {
        let mut seen = HashSet::new();
        let labels = names.iter().zip(1_usize..).map(|(name, number)| {
            let mut name = if name.is_empty() {
                number.to_string()
            } else {
                name.clone()
            };
            while !seen.insert(name.clone()) {
                name = format!("{name} ({number})");
            }
            Label::from_file(&name)
        });
        Self::of_distinct(labels.collect())
    }

    /// Makes actions from labels in which [`Actions::first_repeat`] finds
    /// nothing.
    pub fn of_distinct(labels: Vec<Label>) -> Self {
        let numbered = labels
            .iter()
            .zip(1_usize..)
            .all(|(label, n)| *label == Label::Number(n.into()));
        if numbered {
            Self::Numbered(labels.len())
        } else {
            Self::Named(labels.into())
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Numbered(count) => *count,
            Self::Named(labels) => labels.len(),
        }
    }

    pub fn label(&self, position: usize) -> Label {
        match self {
            Self::Numbered(_) => Label::Number((position + 1).into()),
            Self::Named(labels) => labels[position].clone(),
        }
    }

    pub fn labels(&self) -> impl Iterator<Item = Label> + '_ {
        (0..self.len()).map(|position| self.label(position))
    }

    pub fn position(&self, wanted: &Label) -> Option<usize> {
        self.labels().position(|label| label == *wanted)
    }

    pub fn are_plain(&self) -> bool {
        match self {
            Self::Numbered(_) => true,
            Self::Named(labels) => labels.iter().all(Label::is_plain),
        }
    }

    pub fn is_permutation_of(&self, other: &Self) -> bool {
        let names = |actions: &Self| {
            actions
                .labels()
                .map(|label| label.to_string())
                .collect::<HashSet<_>>()
        };
        names(self) == names(other)
    }

    /// Returns the actions at these positions, or `None` if a position is
    /// repeated or out of range.
    pub fn take(&self, positions: &[usize]) -> Option<Self> {
        let label = |&at: &usize| (at < self.len()).then(|| self.label(at));
        Self::named(positions.iter().map(label).collect::<Option<_>>()?).ok()
    }

    /// Returns the actions without the one at `position`. Numbered actions are
    /// numbered afresh.
    pub fn without(&self, position: usize) -> Self {
        match self {
            Self::Numbered(count) => Self::Numbered(count - 1),
            Self::Named(labels) => {
                Self::of_distinct([&labels[..position], &labels[position + 1..]].concat())
            }
        }
    }
}
