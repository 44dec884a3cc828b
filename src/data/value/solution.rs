//! What every solver's result provides.

use std::any::Any;
use std::sync::Arc;

use super::{Fallible, Field, FieldTable, HasFields, Presentable, Value, Visibility};
use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::theory::commitment::Gap;
use crate::theory::lp::Precision;

/// Every field that a solution of any kind can have. The check for misspelt
/// names, completion and help all read this list, and docs/solutions.md
/// explains each entry.
pub const SOLUTION_FIELDS: &[&str] = &[
    "leader_utility",
    "follower_utility",
    "follower_utilities",
    "satisfaction",
    "leader_satisfaction",
    "strategy",
    "response",
    "best_responses",
    "joint",
    "attained",
    "leader_action",
    "response_position",
    "support",
    "follower_strategy",
    "gap",
    "queries",
    "coverage",
    "targets",
    "actions",
    "binding",
];

/// A solver's result. No method has a default, so a kind that forgets one does
/// not compile.
pub trait Solution: HasFields + Presentable + Any + Send + Sync {
    fn precision(&self) -> Precision;

    /// Bounds how far the answer is from the optimum, if it comes from a search
    /// that may stop short.
    fn gap(&self) -> Option<Gap>;

    /// Whether using the solution may run a script's code, which can have
    /// effects and needs a deep stack.
    fn holds_code(&self) -> bool;

    /// Draws `count` of the leader's actions, for the built-in `sample`. With
    /// `None`, the built-in draws from the field `support`.
    fn sample(&self, count: usize, stream: &mut Stream, watch: &Watch) -> Fallible<Option<Value>>;

    /// Says where to look instead, for a field that only other kinds have.
    fn hint_for_missing(&self, field: &str) -> Option<&'static str>;
}

impl<T: Solution> Field<T> {
    /// Makes the field `gap`, which only a solution that has a gap lists.
    pub const fn gap() -> Self {
        Self::new("gap", |this, _| Ok(this.gap().map(|gap| gap.bound).into()))
            .with_visibility(|this| Visibility::listed_if(this.gap().is_some()))
    }
}

impl Value {
    /// Wraps a solution. The build fails here if it has a field that
    /// [`SOLUTION_FIELDS`] lacks, since scripts would be told that the field is
    /// misspelt.
    #[inline]
    pub fn solution<S: Solution + FieldTable>(solution: S) -> Self {
        const {
            assert!(
                Field::are_all_among(S::FIELDS, SOLUTION_FIELDS),
                "add this solution's new fields to SOLUTION_FIELDS"
            );
        }
        Self::Solution(Arc::new(solution))
    }
}
