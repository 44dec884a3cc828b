//! A rule that a script gives as a function.

use crate::base::stream::Stream;
use crate::theory::equilibrium::Concept;
use crate::theory::learning::policy::{Decision, Observation, Policy, Rule, RuleRole};

pub static RULE: Rule = Rule {
    name: "custom",
    role: RuleRole::Anyone,
    concept: Concept::Hannan,
    minimises_regret: true,
    start: |_| Ok(Box::new(Custom)),
};

struct Custom;

impl Policy for Custom {
    fn decide(&mut self, _: &Observation, _: &mut Stream) -> Decision {
        Decision::AskScript
    }
}
