//! How the follower reacts to a commitment.
//!
//! Every solver matches [`Follower`] without a wildcard. A new variant
//! therefore does not compile until each kind of game either solves for it or
//! refuses it.

use strum::{VariantArray, VariantNames};

use crate::theory::error::SolveError;
use crate::theory::number::Rational;

/// Whether an indifferent follower does what is best for the leader, or what is
/// worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Ties {
    Optimistic,
    Pessimistic,
}

/// The follower's behaviour.
///
/// Parameters are in the follower's own units. The solvers' matrices are
/// normalised, so a solver must convert a parameter with
/// [`crate::theory::game::Objective::unit`].
#[derive(Debug, Clone, PartialEq)]
pub enum Follower {
    /// The follower plays a best response.
    BestResponse(Ties),
    /// The follower picks each action with a probability proportional to
    /// exp(`rationality` × its objective). The rationality is at least 0.
    Logit { rationality: f64 },
    /// The follower picks the action that is worst for the leader, among those
    /// that are less than `margin` short of its best. The margin is positive.
    Robust { margin: Rational },
}

impl Follower {
    pub const OPTIMISTIC: Self = Self::BestResponse(Ties::Optimistic);
    pub const PESSIMISTIC: Self = Self::BestResponse(Ties::Pessimistic);

    /// Returns what messages call this behaviour, in the plural.
    pub fn name(&self) -> &'static str {
        match self {
            Self::BestResponse(Ties::Optimistic) => "optimistic ties",
            Self::BestResponse(Ties::Pessimistic) => "pessimistic ties",
            Self::Logit { .. } => "logit responses",
            Self::Robust { .. } => "robust commitments",
        }
    }

    /// Fails unless the follower plays a best response and breaks ties for the
    /// leader, as the linear programs for several followers and for types
    /// assume. `refusal` makes the error from the behaviour's name.
    pub fn require_optimistic(
        &self,
        refusal: fn(&'static str) -> SolveError,
    ) -> Result<(), SolveError> {
        match self {
            Self::BestResponse(Ties::Optimistic) => Ok(()),
            Self::BestResponse(Ties::Pessimistic) | Self::Logit { .. } | Self::Robust { .. } => {
                Err(refusal(self.name()))
            }
        }
    }
}
