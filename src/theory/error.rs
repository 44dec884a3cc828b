//! The one error type of all the solvers.

use crate::base::limits::TooLarge;
use crate::base::watch::Stopped;
use crate::theory::game::GameError;
use crate::theory::lp::LpError;
use crate::theory::number::NumberError;

/// Why a game could not be solved, by any of the solvers.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SolveError {
    #[error(transparent)]
    Stopped(#[from] Stopped),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    Game(#[from] GameError),
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error(transparent)]
    Lp(LpError),
    #[error("{0} are defined for a single follower of known type")]
    NeedsSingleFollower(&'static str),
    #[error(
        "the single LP always breaks ties for the leader, and takes no types; use the default \
         method"
    )]
    SingleLpUndefined,
    #[error("several followers need the single LP; use the default method")]
    MultiLpUndefined,
}

impl From<LpError> for SolveError {
    fn from(error: LpError) -> Self {
        match error {
            LpError::Stopped(stopped) => stopped.into(),
            LpError::TooLarge(limit) => limit.into(),
            LpError::Inconsistent => Self::Lp(error),
        }
    }
}
