//! What every kind of game provides, so that no built-in, renderer or format
//! need know which kind it holds. The kinds are in `language/kinds`.
//!
//! No method here has a default. A kind that cannot do something says so in its
//! own words, and a kind that forgets something does not compile.

use std::any::Any;
use std::hash::Hasher;
use std::sync::Arc;

use super::{Context, Fallible, GameCall, HasFields, MatrixGame, Presentable, Savable, Value};
use crate::base::watch::Watch;
use crate::theory::commitment::{SolveOptions, ThresholdInterval};
use crate::theory::game::Goal;
use crate::theory::number::Number;

/// A game, in whatever form it was given.
pub trait Model: HasFields + Solvable + Presentable + Savable + Any + Send + Sync {
    /// Names the kind in messages, as in "a security game".
    fn kind(&self) -> &'static str;

    /// Describes the game on one line, as in "3 × 4 game".
    fn describe(&self) -> String;

    fn properties(&self) -> GameProperties;

    /// Returns the players' names, with the leader's first.
    fn player_names(&self) -> Vec<&str>;

    /// Returns roughly the memory that the game holds, in units of one number.
    fn weight(&self) -> usize;

    fn equals(&self, other: &dyn Model) -> bool;

    /// Hashes enough of the game to tell most unequal games apart. Equal games
    /// must hash alike.
    fn fingerprint(&self, hasher: &mut dyn Hasher);

    /// Returns the same game with the named player's goal replaced.
    fn with_goal(&self, name: &str, goal: Goal) -> Fallible<Value>;

    /// Returns the same game with every follower's goal replaced.
    fn with_followers_goal(&self, goal: Goal) -> Fallible<Value>;

    /// Returns the game in which the follower leads.
    fn swap(self: Arc<Self>) -> Fallible<Value>;

    /// Returns the game as one matrix, for the built-ins that work on nothing
    /// else, such as `nash` and `learn`.
    fn strategic_form(self: Arc<Self>) -> Fallible<Arc<MatrixGame>>;

    /// Returns what the built-in `expand` gives. Unlike the strategic form, that
    /// may be an approximation, or a matrix for each of several types.
    fn expand(self: Arc<Self>, call: &dyn GameCall, watch: &Watch) -> Fallible<Value>;

    /// Returns this kind's own form of a game whose follower is that of
    /// `games[k]` with `probabilities[k]`. This game is the first of `games`.
    /// With `None`, the built-in `types` combines their strategic forms.
    fn combine_types(&self, games: &[Value], probabilities: &[Number]) -> Fallible<Option<Value>>;
}

/// The questions that every kind of game answers.
///
/// A method must honour each of its `options` or refuse it, since an option
/// that is ignored gives the answer to another question. It emits any note on
/// its answer through the context.
pub trait Solvable {
    /// Returns the leader's best commitment, as a solution.
    fn solve(
        self: Arc<Self>,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value>;

    /// Returns the solution in which the leader commits to `strategy`, which is
    /// as the script gave it.
    fn respond(
        self: Arc<Self>,
        strategy: &Value,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value>;

    /// Returns the commitment that guarantees the leader most, as a solution.
    fn maximin(self: Arc<Self>, options: SolveOptions, watch: &Watch) -> Fallible<Value>;

    /// Returns the leader's value at every threshold of the follower's.
    fn threshold_curve(self: Arc<Self>, watch: &Watch) -> Fallible<Vec<ThresholdInterval>>;
}

/// The facts about a game that general code depends on.
#[derive(Debug, Clone, Copy)]
pub struct GameProperties {
    /// Whether some player's actions are an interval. Otherwise the option
    /// `points` is refused.
    pub has_interval: bool,
    /// Whether the follower is one of several types. Loading a script passes
    /// over such a game, since `save` cannot have written it.
    pub has_types: bool,
    /// Whether using the game may run a script's code, which can have effects
    /// and needs a deep stack.
    pub holds_code: bool,
    /// Whether the game's fields serve where a record is expected, as in a row
    /// of a table.
    pub is_record_like: bool,
}

impl dyn Model {
    /// Lets a kind recognise another game of its own kind. Code outside
    /// `language/kinds` must not use this, and tests/it/seams.rs checks that.
    pub fn downcast<T: Model>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}
