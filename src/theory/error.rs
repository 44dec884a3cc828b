//! The one error type of all the solvers.

use crate::base::combinations::log_subsets;
use crate::base::limits::{self, TooLarge};
use crate::base::watch::Stopped;
use crate::base::words::{counted, with_separators};
use crate::theory::game::GameError;
use crate::theory::lp::LpError;
use crate::theory::number::NumberError;

/// A count below this is written in full. A larger one is given as a power of
/// ten, since its logarithm may not determine its last digits.
const COUNT_IN_FULL_BELOW: f64 = 1e11;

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
    /// A kind of response, which the text names, was asked of several
    /// followers.
    #[error("{0} are defined for a single follower")]
    NeedsSingleFollower(&'static str),
    /// A kind of response, which the text names, was asked of a follower with
    /// types.
    #[error("{0} are solved only for a follower of known type")]
    NeedsKnownType(&'static str),
    #[error(
        "the single LP is for best responses with ties for the leader, and takes no types; use \
         the default method"
    )]
    SingleLpUndefined,
    #[error("several followers need the single LP; use the default method")]
    MultiLpUndefined,
    #[error(
        "the single LP correlates the followers; for a pure equilibrium use the default method"
    )]
    SingleLpCorrelates,
    /// The followers have no pure equilibrium under the commitments that the
    /// text describes.
    #[error("the followers have no pure equilibrium under {0}")]
    NoPureEquilibrium(&'static str),
    /// A mixed commitment before correlated followers needs too large a
    /// program.
    #[error(transparent)]
    TooManyOutcomes(TooLarge),
    #[error(
        "with {} and {}, the expanded game would have {} rows, which is past the limit of {} \
         payoffs in a game",
        counted(*targets, "target"), counted(*resources, "resource"),
        legible(log_subsets(*targets, *resources)), with_separators(limits::PAYOFFS.most as u64)
    )]
    /// A security game has too many sets of covered targets to be expanded.
    TooManySets { targets: usize, resources: usize },
    #[error("the rule \"satisfaction\" is for a satisficer, but `{0}` maximises")]
    NeedsSatisficer(Box<str>),
}

/// Writes a count for a message, given its natural logarithm.
fn legible(log_count: f64) -> String {
    match libm::exp(log_count) {
        count if count < COUNT_IN_FULL_BELOW => with_separators(count.round() as u64),
        _ => format!("about 10^{:.0}", log_count / std::f64::consts::LN_10),
    }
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
