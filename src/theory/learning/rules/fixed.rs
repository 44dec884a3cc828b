//! A player who does not learn, but draws every action from one strategy.

use crate::base::stream::Stream;
use crate::theory::equilibrium::Concept;
use crate::theory::learning::policy::{Decision, Observation, Policy, Rule, RuleRole};

pub static RULE: Rule = Rule {
    name: "fixed",
    role: RuleRole::Anyone,
    concept: Concept::Hannan,
    minimises_regret: false,
    start: |learner| {
        let strategy = learner.settings.strategies.get(&learner.player);
        Ok(Box::new(Fixed {
            strategy: strategy.cloned().unwrap_or_default(),
        }))
    },
};

pub struct Fixed {
    pub strategy: Vec<f64>,
}

impl Policy for Fixed {
    fn decide(&mut self, _: &Observation, stream: &mut Stream) -> Decision {
        Decision::Play(stream.weighted(&self.strategy, 1.0))
    }
}
