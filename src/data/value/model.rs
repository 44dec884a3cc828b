//! What every kind of game provides, so that nothing else needs to know which
//! kind it has.

use std::any::Any;
use std::sync::Arc;

use super::{Fallible, HasFields, MatrixGame, Value};
use crate::base::watch::Watch;
use crate::theory::commitment::Options;
use crate::theory::game::Goal;

/// A game, in whatever form it was given.
pub trait Model: HasFields + Any + Send + Sync {
    /// For messages: "a game".
    fn kind(&self) -> &'static str;

    /// On one line: "3 × 4 game".
    fn describe(&self) -> String;

    fn equals(&self, other: &dyn Model) -> bool;

    /// The same game with the named player's goal replaced.
    fn with_goal(&self, name: &str, goal: Goal) -> Fallible<Value>;

    /// The game in strategic form, for the built-ins that work on nothing else.
    fn expand(self: Arc<Self>) -> Fallible<Arc<MatrixGame>>;

    /// The leader's best commitment, as a solution.
    fn solve(self: Arc<Self>, options: Options, watch: &Watch) -> Fallible<Value> {
        self.expand()?.solve(options, watch)
    }

    /// What `save` writes.
    fn saved_form(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        self.expand()
    }

    /// As [`Value::weight`].
    fn weight(&self) -> usize {
        1
    }
}

impl dyn Model {
    pub fn downcast<T: Model>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}
