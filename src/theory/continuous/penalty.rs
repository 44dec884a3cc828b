//! Recognises a follower whose best payoff is itself a penalty.
//!
//! A constraint is written `if allowed then … else -1e9`. Where no action is
//! allowed, all of them tie, and an optimistic leader picks the one it likes.
//! The answer is right for the game as written, and not for the one meant.
//!
//! A penalty is told from a large cost by a jump: as the commitment moves by
//! one step of the scan, the follower's best payoff falls from an ordinary size
//! to a far greater loss.

use super::error::ContinuousError;
use super::estimate::FloatWithError;
use super::follower::BestResponses;
use super::payoff::Action;
use super::problem::{ActionSpace, ContinuousProblem};
use super::search::SearchResult;
use crate::theory::game::{FOLLOWER, LEADER};

/// The payoff on the high side of a jump is of an ordinary size if the next one
/// away from the jump is at most this many times as large.
const ORDINARY_SIZE_RATIO: f64 = 10.0;

/// The conditions under which a loss is called a penalty.
struct PenaltyCriteria {
    /// The least loss that can be a penalty, in the follower's own units.
    least_loss: f64,
    /// The least ratio of the payoff's sizes on the two sides of a jump.
    least_jump_ratio: f64,
}

/// The criteria where every action loses the same, which is itself a sign of a
/// penalty.
const FLAT_PAYOFF_CRITERIA: PenaltyCriteria = PenaltyCriteria {
    least_loss: 999.0,
    least_jump_ratio: 10.0,
};
/// The stricter criteria where the follower's actions differ in payoff.
const VARYING_PAYOFF_CRITERIA: PenaltyCriteria = PenaltyCriteria {
    least_loss: 1e4,
    least_jump_ratio: 100.0,
};
/// An equal loss of at least this much from every action is a penalty even
/// without a jump, which the scan may miss.
const CERTAIN_PENALTY_LOSS: f64 = 999_999.0;

impl ContinuousProblem<'_> {
    /// Whether the payoff of the `best` responses looks like a penalty.
    pub(super) fn has_only_penalties(&mut self, best: &BestResponses) -> SearchResult<bool> {
        let loss = -best.sets[0].top.value.value;
        let is_flat = match &self.choices[FOLLOWER] {
            ActionSpace::List(count) => *count > 1 && best.sets.len() == *count,
            ActionSpace::Interval(scan) => {
                let set = &best.sets[0];
                set.is_plateau() && set.last.position() - set.first.position() >= scan.width()
            }
        };
        let criteria = if is_flat {
            FLAT_PAYOFF_CRITERIA
        } else {
            VARYING_PAYOFF_CRITERIA
        };
        if loss < criteria.least_loss || self.players[FOLLOWER].is_satisficing() {
            return Ok(false);
        }
        if is_flat && loss >= CERTAIN_PENALTY_LOSS {
            return Ok(true);
        }
        let payoffs = self.best_payoffs()?;
        let size = |at: usize| payoffs[at].abs().max(1.0);
        let is_jump = |high: usize, low: usize| {
            let least = criteria.least_jump_ratio * size(high);
            // A steep smooth payoff that passes zero is small at one point
            // only, so the next point away from the jump must be small too.
            let beyond = (high + high).wrapping_sub(low);
            let is_ordinary = is_flat
                || matches!(self.choices[LEADER], ActionSpace::List(_))
                || beyond < payoffs.len() && size(beyond) <= ORDINARY_SIZE_RATIO * size(high);
            -payoffs[low] >= least && loss >= least && is_ordinary
        };
        Ok((1..payoffs.len()).any(|at| is_jump(at - 1, at) || is_jump(at, at - 1)))
    }

    /// Returns the follower's best payoff at each commitment of the scan that
    /// has one.
    fn best_payoffs(&mut self) -> SearchResult<Vec<f64>> {
        let commitments: Vec<Action> = match &self.choices[LEADER] {
            ActionSpace::List(count) => (0..*count).map(Action::Listed).collect(),
            ActionSpace::Interval(scan) => {
                let points = scan.points.iter().copied();
                points
                    .map(FloatWithError::rounded)
                    .map(Action::Point)
                    .collect()
            }
        };
        let mut payoffs = Vec::new();
        for commitment in commitments {
            self.watch.check()?;
            match self.best_responses(commitment) {
                Ok(best) => payoffs.push(best.sets[0].top.value.value),
                Err(error @ ContinuousError::Stopped(_)) => return Err(error),
                // `respond` needs the formulas only at its own commitment.
                Err(_) => {}
            }
        }
        Ok(payoffs)
    }
}
