//! Checks the best play's response by a fresh and wider search.
//!
//! The leader's search seeks out any slip in the follower's, since a missed
//! peak looks like a gain. If the wider search does better, the routine search
//! is given that response and more effort, and everything starts again.

use super::error::BilevelError;
use super::follower::ResponseSearch;
use super::outcome::BilevelOutcome;
use super::search::LeaderSearch;

/// Each round multiplies the effort of the follower's routine search by this.
const EFFORT_GROWTH: f64 = 3.0;
const MOST_ROUNDS: usize = 4;

impl LeaderSearch<'_> {
    /// Searches, unless a proof has `settled` the matter, and returns the
    /// checked outcome. There is none if no play beats the floor.
    pub fn finish(mut self, settled: bool) -> Result<Option<BilevelOutcome>, BilevelError> {
        let Some(first) = self.models.first() else {
            return Ok(None);
        };
        let (variables, mut effort) = (
            first.bounds.len() - first.leader_variables,
            self.problem.effort,
        );
        let mut missed = Vec::new();
        for round in 0.. {
            if !settled || round > 0 {
                self.explore()?;
            }
            let Some(best) = self.incumbent.take() else {
                break;
            };
            let mut wide = ResponseSearch::wide(variables, self.problem.effort, round);
            let proposal = (best.model, &best.point[..]);
            let mut responses =
                wide.responses(&mut self.models, proposal, self.choice, self.problem.watch)?;
            if self.is_response(best.model, &best.point, &responses) {
                return Ok(Some(self.outcome(&best, &responses)));
            }
            if round + 1 == MOST_ROUNDS {
                return Err(BilevelError::Unconfirmed(
                    self.play(best.model, &best.point),
                ));
            }
            effort *= EFFORT_GROWTH;
            self.follower = ResponseSearch::routine(variables, effort);
            responses.truncate(1);
            missed.extend(responses);
            missed.iter().for_each(|it| self.follower.keep(it));
            self.judged.clear();
        }
        Ok(None)
    }
}
