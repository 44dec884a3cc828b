//! A leader who does not learn, but draws every action from a commitment. That
//! is the pessimistic one, because a learning follower breaks no ties in the
//! leader's favour.

use crate::base::stream::Stream;
use crate::theory::commitment::safest_commitment;
use crate::theory::equilibrium::Concept;
use crate::theory::error::SolveError;
use crate::theory::learning::policy::{Decision, Learner, Observation, Policy, Role, Rule};

pub static RULE: Rule = Rule {
    name: "committed",
    role: Role::Leader,
    concept: Concept::Correlated,
    minimises_regret: false,
    start,
};

struct Committed {
    strategy: Vec<f64>,
}

fn start(learner: &Learner) -> Result<Box<dyn Policy>, SolveError> {
    let strategy = safest_commitment(learner.game, learner.settings.margin, learner.watch)?;
    Ok(Box::new(Committed { strategy }))
}

impl Policy for Committed {
    fn decide(&mut self, _: &Observation, stream: &mut Stream) -> Decision {
        Decision::Play(stream.weighted(&self.strategy, 1.0))
    }
}
