//! Repeated play, in which each player follows a learning rule.

mod convergence;
mod play;
mod policy;
mod regrets;
mod rules;
mod streak;
#[cfg(test)]
mod tests;
mod trace;

pub use play::learn;
pub use policy::Rule;
pub use rules::{CUSTOM, FIXED, RULES, WITH_RATE};

use std::collections::BTreeMap;

use strum::{VariantArray, VariantNames};

use crate::base::stream::Stream;
use crate::theory::equilibrium::Joint;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, LEADER};

/// What unconditional matching plays while it has no regret.
#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Settled {
    Uniform,
    Stay,
    Empirical,
}

#[derive(Debug, Clone)]
pub struct Settings {
    pub leader: &'static Rule,
    /// For every follower.
    pub follower: &'static Rule,
    pub rounds: u64,
    /// For unconditional matching: the mean regret at which it has settled.
    pub tolerance: f64,
    pub settled: Settled,
    /// By default, the number of own actions times the objective's range.
    pub inertia: Option<f64>,
    /// For reinforcement: it trembles in round t with probability `exploration`
    /// / t^`decay`.
    pub exploration: f64,
    pub decay: f64,
    /// For a committed leader: how far it moves into its response's region.
    pub margin: f64,
    /// For Hedge and Exp3. By default, the best for their regret bounds.
    pub rate: Option<f64>,
    /// Of each player whose rule is [`FIXED`].
    pub strategies: BTreeMap<usize, Vec<f64>>,
    /// The distribution of the first profile. By default it is uniform, apart
    /// from the fixed strategies.
    pub start: Option<Joint>,
}

impl Settings {
    pub fn rule(&self, player: usize) -> &'static Rule {
        if player == LEADER {
            self.leader
        } else {
            self.follower
        }
    }
}

/// What a custom rule is told after a round.
pub struct CustomRuleInput<'a> {
    pub player: usize,
    pub round: u64,
    /// Every player's last action.
    pub actions: &'a [usize],
    /// The average regret for not having always played each action.
    pub regrets: Vec<f64>,
}

/// Supplies the run's randomness and the choices of custom rules, which draw
/// from the same stream.
pub trait RunHost {
    type Error: From<SolveError>;

    fn stream(&mut self) -> &mut Stream;

    /// A probability for each of the player's actions.
    fn probabilities(&mut self, input: CustomRuleInput) -> Result<Vec<f64>, Self::Error>;
}

#[derive(Debug, Clone)]
pub struct Run {
    pub settings: Settings,
    /// How often each cell was played.
    pub joint: Joint,
    /// The rounds at which regret was noted, evenly spaced on a log scale,
    /// ending with the last.
    pub checkpoints: Vec<u64>,
    /// For each player, its sum of positive regrets at each checkpoint.
    pub regrets: Vec<Vec<f64>>,
}

impl Run {
    pub fn final_regret(&self, player: usize) -> f64 {
        self.regrets[player].last().copied().unwrap_or(0.0)
    }

    /// The followers' regrets at a checkpoint, added up.
    pub fn follower_regret(&self, checkpoint: usize) -> f64 {
        self.regrets[FOLLOWER..]
            .iter()
            .map(|trace| trace[checkpoint])
            .sum()
    }

    pub fn final_follower_regret(&self) -> f64 {
        self.follower_regret(self.checkpoints.len() - 1)
    }

    /// The most played cell.
    pub fn mode(&self) -> usize {
        self.joint
            .0
            .weights
            .iter()
            .rev()
            .max_by(|a, b| a.amount.total_cmp(&b.amount))
            .map_or(0, |weight| weight.at)
    }
}
