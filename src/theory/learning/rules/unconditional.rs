//! Unconditional regret matching: play each action in proportion to the regret
//! for not having always played it.

use crate::base::stream::Stream;
use crate::theory::equilibrium::Concept;
use crate::theory::error::SolveError;
use crate::theory::learning::Settled;
use crate::theory::learning::policy::{Decision, Learner, Observation, Policy, Rule, RuleRole};

pub static RULE: Rule = Rule {
    name: "unconditional",
    role: RuleRole::Anyone,
    concept: Concept::Hannan,
    minimises_regret: true,
    start,
};

struct Unconditional {
    tolerance: f64,
    settled: Settled,
    /// How often each action has been played.
    counts: Vec<f64>,
}

fn start(learner: &Learner) -> Result<Box<dyn Policy>, SolveError> {
    Ok(Box::new(Unconditional {
        tolerance: learner.settings.tolerance,
        settled: learner.settings.settled,
        counts: vec![0.0; learner.actions()],
    }))
}

impl Policy for Unconditional {
    fn decide(&mut self, observation: &Observation, stream: &mut Stream) -> Decision {
        let &Observation {
            action,
            rounds,
            regrets,
            positive_regret,
            ..
        } = observation;
        self.counts[action] += 1.0;
        if positive_regret > self.tolerance * rounds {
            return Decision::Play(stream.weighted(regrets, positive_regret));
        }
        Decision::Play(match self.settled {
            Settled::Uniform => stream.position(self.counts.len()),
            Settled::Stay => action,
            Settled::Empirical => stream.weighted(&self.counts, rounds),
        })
    }
}
