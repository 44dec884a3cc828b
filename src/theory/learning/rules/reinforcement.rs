//! Hart and Mas-Colell's reinforcement procedure: conditional regret matching
//! on regrets that the player estimates from its own actions and earnings
//! alone.

use crate::base::stream::Stream;
use crate::theory::equilibrium::Concept;
use crate::theory::error::SolveError;
use crate::theory::learning::policy::{Decision, Learner, Observation, Policy, Rule, RuleRole};

pub static RULE: Rule = Rule {
    name: "reinforcement",
    role: RuleRole::Anyone,
    concept: Concept::Correlated,
    minimises_regret: true,
    start,
};

struct Reinforcement {
    earnings: Vec<f64>,
    /// Entry (j, k) sums earnings × p(j)/p(k) over the rounds in which k was
    /// played. It estimates what k would have earned in the rounds in which j
    /// was played.
    estimates: Vec<f64>,
    /// The probability p of each action in the round being played.
    probabilities: Vec<f64>,
    inertia: f64,
    exploration: f64,
    decay: f64,
}

fn start(learner: &Learner) -> Result<Box<dyn Policy>, SolveError> {
    let (settings, actions) = (learner.settings, learner.actions());
    Ok(Box::new(Reinforcement {
        earnings: learner.earnings(),
        estimates: vec![0.0; actions * actions],
        probabilities: learner.first_probabilities()?,
        inertia: learner.inertia(),
        exploration: settings.exploration,
        decay: settings.decay,
    }))
}

impl Policy for Reinforcement {
    fn decide(&mut self, observation: &Observation, stream: &mut Stream) -> Decision {
        let played = observation.action;
        self.update_estimates(played, self.earnings[observation.earnings_start + played]);
        self.update_probabilities(played, observation.rounds);
        Decision::Play(stream.weighted(&self.probabilities, 1.0))
    }
}

impl Reinforcement {
    fn update_estimates(&mut self, played: usize, earned: f64) {
        let actions = self.probabilities.len();
        let rate = earned / self.probabilities[played];
        for (action, probability) in self.probabilities.iter().enumerate() {
            self.estimates[action * actions + played] += rate * probability;
        }
    }

    fn update_probabilities(&mut self, played: usize, rounds: f64) {
        let actions = self.probabilities.len();
        let tremble = self.exploration / libm::pow(rounds, self.decay);
        let (most, uniform_part) = (1.0 / (actions - 1) as f64, tremble / actions as f64);
        let estimates = &self.estimates[played * actions..][..actions];
        let mut switching = 0.0;
        for (action, probability) in self.probabilities.iter_mut().enumerate() {
            if action == played {
                continue;
            }
            let regret = (estimates[action] - estimates[played]) / rounds;
            let matched = if regret > 0.0 && self.inertia > 0.0 {
                (regret / self.inertia).min(most)
            } else {
                0.0
            };
            *probability = (1.0 - tremble) * matched + uniform_part;
            switching += *probability;
        }
        self.probabilities[played] = 1.0 - switching;
    }
}
