//! A follower who sees the leader's action in each round, and plays a best
//! response to it.

use crate::base::stream::Stream;
use crate::theory::commitment::pure_responses;
use crate::theory::equilibrium::Concept;
use crate::theory::learning::policy::{Decision, Observation, Policy, Rule, RuleRole};

pub static RULE: Rule = Rule {
    name: "best_response",
    role: RuleRole::Follower,
    // This follower has no regret of either kind, and the unconditional kind is
    // the cheaper to measure.
    concept: Concept::Hannan,
    minimises_regret: true,
    start: |learner| {
        Ok(Box::new(BestResponse {
            replies: pure_responses(learner.game)?,
        }))
    },
};

struct BestResponse {
    /// The best response to each of the leader's actions.
    replies: Vec<usize>,
}

impl Policy for BestResponse {
    /// Returns a placeholder, which [`Policy::reply`] replaces in the next
    /// round.
    fn decide(&mut self, observation: &Observation, _: &mut Stream) -> Decision {
        Decision::Play(observation.action)
    }

    fn reply(&self, leader_action: usize) -> Option<usize> {
        Some(self.replies[leader_action])
    }
}
