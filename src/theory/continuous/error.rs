//! Why a game with an interval has no answer.

use super::payoff::Action;
use crate::base::watch::Stopped;

/// One of a player's two formulas.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FormulaRole {
    Payoff,
    Condition,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum ContinuousError {
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// One of a player's formulas has no value at these actions.
    #[error("this has no value")]
    Undefined {
        player: usize,
        part: FormulaRole,
        actions: [Action; 2],
    },
    /// The player's payoff grows without bound near these actions.
    #[error("this payoff grows without settling, so there is no best action")]
    Unbounded { player: usize, actions: [Action; 2] },
    /// Each finer scan found a response that the one before had missed.
    #[error("the follower has a best response that is too narrow for the scan")]
    TooNarrow { actions: [Action; 2] },
    /// Rounding leaves too much doubt about the response at these actions.
    #[error("rounding hides the follower's best response, and the leader's payoff depends on it")]
    Unresolved { actions: [Action; 2] },
    /// Bisection between regimes used up its budget of probes.
    #[error("the payoffs have more jumps and kinks than the search can follow")]
    TooManyPieces,
}
