//! What every solver's result provides.

use std::sync::Arc;

use super::{
    Fallible, Field, HasFields, Medium, Presentation, StoredResult, Table, Value, Visibility,
};
use crate::base::watch::Watch;
use crate::language::kinds::continuous::ContinuousSolution;
use crate::language::kinds::security::SecuritySolution;
use crate::theory::commitment::Gap;
use crate::theory::equilibrium::Joint;
use crate::theory::game::{Actions, Label};
use crate::theory::lp::Precision;
use crate::theory::number::Number;

pub trait Solution: HasFields + Send + Sync {
    fn precision(&self) -> Precision;

    fn form(&self) -> Form<'_>;

    /// The tables that show it.
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>>;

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
