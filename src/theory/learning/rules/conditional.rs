//! Hart and Mas-Colell's regret matching: after action j, switch to k in
//! proportion to the regret for not having played k whenever j was played.

use crate::base::stream::{Stream, locate};
use crate::theory::equilibrium::Concept;
use crate::theory::learning::policy::{Decision, Observation, Policy, Rule, RuleRole};
use crate::theory::numeric::larger;

pub static RULE: Rule = Rule {
    name: "conditional",
    role: RuleRole::Anyone,
    concept: Concept::Correlated,
    minimises_regret: true,
    start: |learner| {
        Ok(Box::new(Conditional {
            inertia: learner.inertia(),
        }))
    },
};

struct Conditional {
    inertia: f64,
}

impl Policy for Conditional {
    fn decide(&mut self, observation: &Observation, stream: &mut Stream) -> Decision {
        let &Observation {
            action,
            rounds,
            regrets,
            positive_regret,
            ..
        } = observation;
        // With too little inertia the probabilities of switching would add up
        // to more than 1, so they are then scaled down.
        let draw = stream.uniform() * larger(self.inertia * rounds, positive_regret);
        Decision::Play(if draw < positive_regret {
            locate(regrets, draw)
        } else {
            action
        })
    }

    fn inertia(&self) -> Option<f64> {
        Some(self.inertia)
    }
}
