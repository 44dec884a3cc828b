//! A leader who does not learn, but draws every action from a commitment. That
//! is the pessimistic one, because a learning follower breaks no ties in the
//! leader's favour.

use super::fixed::Fixed;
use crate::theory::commitment::safest_commitment;
use crate::theory::equilibrium::Concept;
use crate::theory::error::SolveError;
use crate::theory::learning::policy::{Learner, Policy, Rule, RuleRole};

pub static RULE: Rule = Rule {
    name: "committed",
    role: RuleRole::Leader,
    concept: Concept::Correlated,
    minimises_regret: false,
    start,
};

fn start(learner: &Learner) -> Result<Box<dyn Policy>, SolveError> {
    let strategy = safest_commitment(learner.game, learner.settings.margin, learner.watch)?;
    Ok(Box::new(Fixed { strategy }))
}
