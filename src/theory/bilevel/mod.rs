//! Games with several decisions or with constraints, which are optimistic
//! bilevel programs.
//!
//! The follower's responses to a commitment are its global maximisers within
//! its own constraints. The leader gets the best pair of a commitment and a
//! response at which its constraints hold too. There are two methods:
//!
//! - `proof` branches on the complementarity conditions of a concave follower,
//!   where `relaxation` finds every node to be a linear or concave quadratic
//!   program. It proves its optimum.
//! - `search` takes every other game. From many starts, it climbs the leader's
//!   payoff under the follower's optimality conditions, which `optimality`
//!   states. It proves nothing.
//!
//! Neither method's word is taken for the response. `follower` solves the
//! follower's own problem at every candidate, and `confirmation` has it search
//! more widely at the last one.
//!
//! These terms are used throughout:
//!
//! - A *variable* is a decision with an interval. A *point* has a value for
//!   each, with the leader's first.
//! - A *choice* is one way for a player to make all its decisions that come
//!   from lists. A player with no such decision has one choice.
//! - A *case* is the game under one choice for each player.
//! - A *commitment* is, within a case, the values of the leader's variables.
//! - A *cut* is a constraint that rules out the plays at which the follower has
//!   been seen to do better elsewhere.

mod case;
mod confirmation;
mod cut;
mod error;
mod follower;
mod infeasibility;
mod leader_program;
mod local_branching;
mod model;
mod one_each;
mod optimality;
mod outcome;
mod problem;
mod proof;
mod readout;
mod relaxation;
mod rivals;
mod search;
mod walk;

pub use case::{BilevelCase, BilevelPlay, CaseCondition, CaseConstraint};
pub use error::{BilevelError, Obstacle};
pub use outcome::BilevelOutcome;
pub use problem::BilevelProblem;

use crate::theory::commitment::{Gap, Ties};
use crate::theory::game::LEADER;
use proof::ProofVerdict;
use search::LeaderSearch;

impl BilevelProblem<'_> {
    pub fn solve(&self) -> Result<BilevelOutcome, BilevelError> {
        if self.ties == Ties::Pessimistic {
            return self.solve_on_lines();
        }
        // A leader with a condition takes its best payoff among the plays that
        // meet it, and among all plays only if none does.
        if self.seeks_condition[LEADER]
            && let Some(outcome) = self.best_outcome(true)?
        {
            return Ok(outcome);
        }
        match self.best_outcome(false)? {
            Some(outcome) => Ok(outcome),
            None => Err(self.explain_infeasibility()?),
        }
    }

    /// Returns the best outcome over all the leader's choices, if any is
    /// feasible.
    fn best_outcome(&self, must_satisfy: bool) -> Result<Option<BilevelOutcome>, BilevelError> {
        let mut best: Option<BilevelOutcome> = None;
        let (mut bound, mut is_closed) = (Some(f64::NEG_INFINITY), true);
        for choice in self.leader_choices() {
            let floor = (best.as_ref()).map_or(f64::NEG_INFINITY, |it| it.utilities[LEADER]);
            let mut search = LeaderSearch::new(self, choice, must_satisfy, floor)?;
            let found = match search.prove()? {
                ProofVerdict::Bounded(proof) => {
                    bound = bound.map(|bound| bound.max(proof.bound));
                    is_closed &= proof.is_complete;
                    search.finish(proof.is_complete)?
                }
                ProofVerdict::NotApplicable if self.uses_good_lp => {
                    return Err(BilevelError::NotLinear);
                }
                ProofVerdict::NotApplicable => {
                    bound = None;
                    search.finish(false)?
                }
            };
            best = found.or(best);
        }
        Ok(best.map(|outcome| BilevelOutcome {
            gap: bound.map(|bound| outcome.gap_below(bound, is_closed)),
            ..outcome
        }))
    }
}

impl BilevelOutcome {
    fn gap_below(&self, bound: f64, is_closed: bool) -> Gap {
        let gap = bound - self.utilities[LEADER];
        match gap <= self.leader_doubt {
            true => Gap::closed(0.0),
            false => Gap {
                bound: gap,
                is_closed: is_closed && gap <= proof::CLOSED_GAP * bound.abs(),
            },
        }
    }
}
