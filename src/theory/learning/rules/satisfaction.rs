//! Satisfaction learning (Ross and Chaib-draa, 2006): repeat an action that was
//! satisfying, and otherwise pick any.

use crate::base::stream::Stream;
use crate::theory::equilibrium::Concept;
use crate::theory::error::SolveError;
use crate::theory::learning::policy::{Decision, Learner, Observation, Policy, Rule, RuleRole};

pub static RULE: Rule = Rule {
    name: "satisfaction",
    role: RuleRole::Anyone,
    concept: Concept::Hannan,
    minimises_regret: true,
    start,
};

struct Satisfaction {
    /// A mark for each cell, laid out as [`Learner::cells_by_others`]: 1 where
    /// the player is satisfied, and 0 elsewhere.
    marks: Vec<f64>,
    actions: usize,
}

fn start(learner: &Learner) -> Result<Box<dyn Policy>, SolveError> {
    let &Learner { game, player, .. } = learner;
    if !game.is_satisficing(player) {
        return Err(SolveError::NeedsSatisficer(game.name(player).into()));
    }
    Ok(Box::new(Satisfaction {
        marks: learner.by_others(game.objective(player).values()),
        actions: learner.actions(),
    }))
}

impl Policy for Satisfaction {
    fn decide(&mut self, observation: &Observation, stream: &mut Stream) -> Decision {
        let is_satisfied = self.marks[observation.earnings_start + observation.action] > 0.0;
        Decision::Play(if is_satisfied {
            observation.action
        } else {
            stream.position(self.actions)
        })
    }
}
