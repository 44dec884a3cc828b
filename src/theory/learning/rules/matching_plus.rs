//! Regret matching+ (Tammelin): unconditional matching on summed regrets that
//! are clipped at 0 after every round, so that an action's bad past is soon
//! forgotten.

use super::wheel::Wheel;
use crate::base::stream::Stream;
use crate::theory::equilibrium::Concept;
use crate::theory::learning::policy::{Decision, Observation, Policy, Rule, RuleRole};
use crate::theory::numeric::larger;

pub static RULE: Rule = Rule {
    name: "matching_plus",
    role: RuleRole::Anyone,
    concept: Concept::Hannan,
    minimises_regret: true,
    start: |learner| {
        Ok(Box::new(MatchingPlus {
            values: learner.by_others(learner.game.objective(learner.player).values()),
            regrets: vec![0.0; learner.actions()],
            wheel: Wheel::new(learner.actions()),
        }))
    },
};

struct MatchingPlus {
    /// The objective's values, laid out by the others' actions. They are used
    /// in place of earnings because payoffs such as tenths cancel exactly in
    /// them.
    values: Vec<f64>,
    /// The clipped sum of regret for each action.
    regrets: Vec<f64>,
    wheel: Wheel,
}

impl Policy for MatchingPlus {
    fn decide(&mut self, observation: &Observation, stream: &mut Stream) -> Decision {
        let values = &self.values[observation.earnings_start..][..self.regrets.len()];
        let earned = values[observation.action];
        self.wheel
            .set(self.regrets.iter_mut().zip(values).map(|(regret, value)| {
                *regret = larger(0.0, *regret + (value - earned));
                *regret
            }));
        Decision::Play(if self.wheel.total > 0.0 {
            self.wheel.spin(stream)
        } else {
            stream.position(self.regrets.len())
        })
    }
}
