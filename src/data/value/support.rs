//! The *support* of a leader's strategy: the actions that it plays.

use super::{Fallible, Table, Value};
use crate::theory::game::{Actions, Label};
use crate::theory::number::Number;

/// The leader's actions that have a positive probability, each with that
/// probability.
pub struct Support(Vec<(Label, Number)>);

impl FromIterator<(Label, Number)> for Support {
    fn from_iter<T: IntoIterator<Item = (Label, Number)>>(played: T) -> Self {
        Self(played.into_iter().collect())
    }
}

impl Support {
    /// Returns the support of `strategy`, which has a probability for each
    /// action.
    pub fn of(actions: &Actions, strategy: Vec<Number>) -> Self {
        let played = strategy.into_iter().enumerate();
        let played = played.filter(|(_, probability)| *probability > Number::ZERO);
        played
            .map(|(at, probability)| (actions.label(at), probability))
            .collect()
    }

    /// Returns the one action of a pure strategy, and otherwise `none`.
    pub fn only_action(mut self) -> Value {
        let only = self.0.pop().filter(|_| self.0.is_empty());
        only.map(|(action, _)| action).into()
    }

    pub fn table(self) -> Fallible<Value> {
        let rows = self.0.into_iter();
        let rows =
            rows.map(|(action, probability)| Ok(vec![action.into(), probability.real().into()]));
        Ok(Table::new(["action", "probability"])?
            .with_rows(rows)?
            .into())
    }
}
