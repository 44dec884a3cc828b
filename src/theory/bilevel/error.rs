//! Why a game with several decisions or with constraints has no answer.

use super::case::BilevelPlay;
use crate::base::watch::Stopped;
use crate::theory::continuous::ContinuousError;

/// What rules out every commitment. A later variant is nearer to feasible.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    /// The leader's constraints on its own decisions cannot all hold.
    Leader,
    /// The follower's constraints cannot hold under any allowed commitment.
    Follower,
    /// The leader's constraints fail wherever the follower's hold.
    Both,
    /// The leader's constraints fail at the follower's best responses.
    Responses,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum BilevelError {
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// A formula has no value at an allowed play, or has a pole there.
    #[error("this has no value")]
    Undefined(BilevelPlay),
    /// No commitment counts. `line` is the first that cannot be added to those
    /// before it.
    #[error("the constraints cannot be met")]
    Infeasible {
        obstacle: Obstacle,
        line: Option<usize>,
    },
    /// Each wider search found a better response than the one before.
    #[error("the follower's payoff has more peaks than the search can be sure of")]
    Unconfirmed(BilevelPlay),
    #[error("pessimistic ties need one decision for each player")]
    PessimisticTies,
    #[error("only a linear game can be handed to another backend")]
    NotLinear,
    /// The search for one decision each failed.
    #[error(transparent)]
    OneEach(ContinuousError),
}
