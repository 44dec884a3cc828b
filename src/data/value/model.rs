//! What every kind of game provides, so that built-ins and formats need not
//! know which kind they have.
//!
//! The strategic form is in `game.rs`. Security games and games with intervals,
//! which have formats and displays of their own, are in `security` and
//! `continuous`. Any other kind is one file in `language/builtins`, as
//! `follower_types.rs` is.

use std::any::Any;
use std::hash::Hasher;
use std::sync::Arc;

use super::{Fallible, HasFields, MatrixGame, Medium, Presentation, Value};
use crate::base::watch::Watch;
use crate::theory::commitment::{Interval, Options};
use crate::theory::game::Goal;

/// A game, in whatever form it was given.
pub trait Model: HasFields + Any + Send + Sync {
    /// For messages: "a game".
    fn kind(&self) -> &'static str;

    /// On one line: "3 × 4 game".
    fn describe(&self) -> String;

    fn equals(&self, other: &dyn Model) -> bool;

    /// Feeds the hasher what tells most unequal games apart. Equal games must
    /// feed it alike.
    fn fingerprint(&self, hasher: &mut dyn Hasher);

    /// The same game with the named player's goal replaced.
    fn with_goal(&self, name: &str, goal: Goal) -> Fallible<Value>;

    /// The game in strategic form, for the built-ins that work on nothing else.
    fn expand(self: Arc<Self>) -> Fallible<Arc<MatrixGame>>;

    /// The game in which the follower leads.
    fn swap(self: Arc<Self>) -> Fallible<Value> {
        self.expand()?.swap()
    }

    /// The leader's best commitment, as a solution.
    ///
    /// A solver of the kind's own must honour the options' response model, or
    /// refuse it with `require_optimistic`. A solution type of its own must be
    /// listed in `builtins::solution_fields`, or its new fields are taken for
    /// misspellings.
    fn solve(self: Arc<Self>, options: Options, watch: &Watch) -> Fallible<Value> {
        self.expand()?.solve(options, watch)
    }

    /// The commitment that guarantees the leader most, as a solution.
    fn maximin(self: Arc<Self>, options: Options, watch: &Watch) -> Fallible<Value> {
        self.expand()?.maximin(options, watch)
    }

    /// The leader's value at every threshold of the follower's.
    fn threshold_curve(self: Arc<Self>, watch: &Watch) -> Fallible<Vec<Interval>> {
        self.expand()?.threshold_curve(watch)
    }

    /// What `save` writes, if no format holds this kind as it is.
    fn saved_form(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        self.expand()
    }

    /// The tables that show it.
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>>;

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
