//! Regret matching+ (Tammelin): unconditional matching on summed regrets that
//! are clipped at 0 after every round, so that an action's bad past is soon
//! forgotten.

use crate::base::stream::Stream;
use crate::theory::equilibrium::Concept;
use crate::theory::learning::policy::{Decision, Observation, Policy, Role, Rule};
use crate::theory::lp::larger;

pub static RULE: Rule = Rule {
    name: "matching_plus",
    role: Role::Anyone,
    concept: Concept::Hannan,
    minimises_regret: true,
    start: |learner| {
        Ok(Box::new(MatchingPlus {
            values: learner.by_others(learner.game.objective(learner.player).values()),
            regrets: vec![0.0; learner.actions()],
        }))
    },
};

struct MatchingPlus {
    /// The objective's own, in which payoffs such as tenths cancel exactly.
    values: Vec<f64>,
    regrets: Vec<f64>,
}

impl Policy for MatchingPlus {
    fn decide(&mut self, observation: &Observation, stream: &mut Stream) -> Decision {
        let values = &self.values[observation.earnings_start..][..self.regrets.len()];
        let (earned, mut sum) = (values[observation.action], 0.0);
        for (regret, value) in self.regrets.iter_mut().zip(values) {
            *regret = larger(0.0, *regret + (value - earned));
            sum += *regret;
        }
        Decision::Play(if sum > 0.0 {
            stream.weighted(&self.regrets, sum)
        } else {
            stream.position(self.regrets.len())
        })
    }
}
