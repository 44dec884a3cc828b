//! What every solver's result provides.

use std::sync::Arc;

use super::{
    ContinuousSolution, Fallible, Field, HasFields, SecuritySolution, StoredResult, Table, Value,
    Visibility,
};
use crate::theory::commitment::Gap;
use crate::theory::equilibrium::Joint;
use crate::theory::game::{Actions, Label};
use crate::theory::lp::{Mix, Precision};
use crate::theory::number::Number;

pub trait Solution: HasFields + Send + Sync {
    fn precision(&self) -> Precision;

    fn form(&self) -> Form<'_>;

    /// For the answer of a search that may stop short of the optimum.
    fn gap(&self) -> Option<Gap> {
        None
    }
}

impl<T: Solution> Field<T> {
    pub const fn gap() -> Self {
        Self::new("gap", |this, _| Ok(this.gap().map(|gap| gap.bound).into()))
            .with_visibility(|this| Visibility::listed_if(this.gap().is_some()))
    }
}

/// What the leader commits to.
pub enum Form<'a> {
    Strategy(&'a dyn Strategy),
    Coverage(&'a SecuritySolution),
    /// One action, in a game with an interval.
    Point(&'a ContinuousSolution),
    /// Only the fields are left.
    Stored(&'a StoredResult),
}

/// A solution that mixes the leader's actions.
pub trait Strategy {
    /// What its `strategy` is over.
    fn leader_actions(&self) -> &Actions;

    /// What is shown first, above the other fields.
    fn headline(&self) -> Headline;

    /// What a single follower plays, if it randomises.
    fn mixed_response(&self) -> Option<Headline> {
        None
    }

    /// The distribution over the cells of a game in strategic form, if that is
    /// the game solved.
    fn joint(&self) -> Option<Joint> {
        None
    }

    /// Whether it has several followers act on a shared signal.
    fn correlates_followers(&self) -> bool {
        false
    }
}

/// The things that are played, by name, with their probabilities.
pub struct Headline {
    /// The field that it stands for.
    pub field: &'static str,
    pub entries: Vec<(String, Number)>,
}

impl Headline {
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
            Self::name(actions, row)
        })
    }

    /// A bare number beside a probability would be hard to tell from it.
    pub fn name(actions: &Actions, position: usize) -> String {
        match actions.label(position) {
            label @ Label::Number(_) => format!("action {label}"),
            label => label.to_string(),
        }
    }
}

/// The leader's actions that have a positive probability.
pub struct Support(Vec<(Label, Number)>);

impl FromIterator<(Label, Number)> for Support {
    fn from_iter<T: IntoIterator<Item = (Label, Number)>>(played: T) -> Self {
        Self(played.into_iter().collect())
    }
}

impl Support {
    /// `strategy` has a probability for each action.
    pub fn of(actions: &Actions, strategy: Vec<Number>) -> Self {
        let played = strategy.into_iter().enumerate();
        let played = played.filter(|(_, probability)| *probability > Number::ZERO);
        played
            .map(|(at, probability)| (actions.label(at), probability))
            .collect()
    }

    /// The one action of a pure strategy, and otherwise `none`.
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

impl Value {
    #[inline]
    pub fn solution(solution: impl Solution + 'static) -> Self {
        Self::Solution(Arc::new(solution))
    }
}
