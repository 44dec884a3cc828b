//! What a game may ask about the call of the built-in that reached it.

use super::{Fallible, Fault};
use crate::base::source::Span;

/// An argument of `solve`, `respond` or `expand`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GameArgument {
    Game,
    Strategy,
    Commit,
    Equilibrium,
}

/// A call of `solve`, `respond` or `expand`.
pub trait GameCall {
    /// Returns the place of the call, which a note on the answer points at.
    fn span(&self) -> Span;

    /// Whether the script gave this argument, rather than leaving it to its
    /// default.
    fn is_given(&self, argument: GameArgument) -> bool;

    /// Returns the number of points at which to look at each interval.
    fn points(&self) -> Fallible<usize>;

    /// Makes a fault name this argument and point at it.
    fn blame(&self, argument: GameArgument, fault: Fault) -> Fault;

    /// Makes a fault that points into a game's formula also say which call
    /// reached the formula.
    fn trace(&self, fault: Fault) -> Fault;
}
