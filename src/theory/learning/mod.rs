//! Repeated play, in which each player follows a learning rule.
//!
//! `play` runs the rounds. Each player has a `Policy` (see `policy`), which one
//! of the `rules` makes, and running `regrets`, which `trace` reports at
//! checkpoints. `convergence` names where a finished run ended up.
//!
//! A seed must keep its runs from one release to the next, and on every
//! processor. So keep the order of the draws, take functions such as `exp` and
//! `pow` from `libm`, and never fuse a multiplication with an addition. The
//! snapshot `a_seed_keeps_its_draws` is never updated.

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

/// The rules of a run, and their options.
#[derive(Debug, Clone)]
pub struct RunSettings {
    pub leader: &'static Rule,
    /// The rule that every follower uses.
    pub follower: &'static Rule,
    pub rounds: u64,
    /// The mean regret at or below which unconditional matching counts as
    /// having none, and plays as `settled` says.
    pub tolerance: f64,
    pub settled: Settled,
    /// Hart and Mas-Colell's μ, by which regrets are divided to give the
    /// probabilities of switching. By default it is the number of the player's
    /// actions times its objective's range.
    pub inertia: Option<f64>,
    /// Under reinforcement, a player picks an action uniformly in round t with
    /// probability `exploration` / t^`decay`.
    pub exploration: f64,
    pub decay: f64,
    /// The share of the way that a committed leader moves from its commitment
    /// to where the follower's response is most strictly best.
    pub margin: f64,
    /// The learning rate of Hedge and Exp3. By default it is the best for their
    /// regret bounds.
    pub rate: Option<f64>,
    /// The strategy of each player whose rule is [`FIXED`], by player.
    pub strategies: BTreeMap<usize, Vec<f64>>,
    /// The distribution of the first profile. By default it is uniform, apart
    /// from the fixed strategies.
    pub start: Option<Joint>,
}

impl RunSettings {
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

    /// Asks a custom rule for the probability of each of the player's actions.
    fn probabilities(&mut self, input: CustomRuleInput) -> Result<Vec<f64>, Self::Error>;
}

/// The record of a finished run.
#[derive(Debug, Clone)]
pub struct Run {
    pub settings: RunSettings,
    /// The share of the rounds in which each cell was played.
    pub joint: Joint,
    /// The rounds at which regret was noted, evenly spaced on a log scale,
    /// ending with the last.
    pub checkpoints: Vec<u64>,
    /// For each player, its sum of positive regrets at each checkpoint, divided
    /// by the rounds played until then.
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

    /// Returns the most played cell, or the first of several.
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
