//! What a learning rule must provide, and what it is told.

use super::RunSettings;
use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::theory::equilibrium::Concept;
use crate::theory::error::SolveError;
use crate::theory::game::{Game, LEADER};
use crate::theory::lp::Precision;
use crate::theory::number::Number;
use crate::theory::numeric::larger;

/// A way of learning. Each is defined in its own file under `rules`.
#[derive(Debug)]
pub struct Rule {
    /// The rule's name, as scripts write it.
    pub name: &'static str,
    pub role: RuleRole,
    /// The equilibrium whose regret is measured for a player with this rule.
    /// That is the regret which is reported, and which its policy is shown.
    pub concept: Concept,
    /// Whether a run has converged only once this player's regret is small.
    pub minimises_regret: bool,
    /// Makes one player's policy at the start of a run.
    pub start: fn(&Learner) -> Result<Box<dyn Policy>, SolveError>,
}

/// Who may follow a rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RuleRole {
    Anyone,
    Leader,
    Follower,
}

impl RuleRole {
    pub fn admits(self, player: usize) -> bool {
        match self {
            Self::Anyone => true,
            Self::Leader => player == LEADER,
            Self::Follower => player != LEADER,
        }
    }
}

/// One player's state under a rule, for one run.
pub trait Policy {
    /// Takes in the round just played, and picks the next action.
    fn decide(&mut self, observation: &Observation, stream: &mut Stream) -> Decision;

    /// Returns the action of a follower who sees the leader's action before it
    /// moves in the same round. Any other policy returns `None`.
    fn reply(&self, _leader_action: usize) -> Option<usize> {
        None
    }

    /// Returns the inertia μ, which lets the run skip over streaks of repeats.
    /// Only a policy of one form may return it: one with no state, that takes
    /// one uniform draw u in round t, and repeats its action unless u·μ·t is
    /// below its positive regret.
    fn inertia(&self) -> Option<f64> {
        None
    }
}

/// A policy's choice for the next round.
pub enum Decision {
    Play(usize),
    /// The script's own function decides.
    AskScript,
}

/// A round, as one player saw it.
pub struct Observation<'a> {
    /// The player's own action.
    pub action: usize,
    /// Where the row for the others' actions starts, in a table from
    /// [`Learner::earnings`].
    pub earnings_start: usize,
    /// How many rounds have been played, this one included.
    pub rounds: f64,
    /// The measured regret for each action, summed over the rounds. If the
    /// rule's concept is [`Concept::Correlated`], the sum is only over the
    /// rounds in which `action` was played.
    pub regrets: &'a [f64],
    /// The sum of the positive entries of `regrets`.
    pub positive_regret: f64,
}

/// One player at the start of a run.
pub struct Learner<'a> {
    pub game: &'a Game,
    pub player: usize,
    pub settings: &'a RunSettings,
    pub watch: &'a Watch,
}

impl Learner<'_> {
    pub fn actions(&self) -> usize {
        self.game.actions(self.player).len()
    }

    /// For each profile of the other players, the cells that this player's
    /// actions lead to.
    pub fn cells_by_others(&self) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> {
        let shape = self.game.shape();
        let (actions, stride) = (self.actions(), shape.stride(self.player));
        shape
            .cells_with(self.player, 0)
            .map(move |first| (0..actions).map(move |action| first + action * stride))
    }

    /// Rearranges `values`, which has one for each cell, into the order of
    /// [`Learner::cells_by_others`].
    pub fn by_others(&self, values: &[f64]) -> Vec<f64> {
        let cells = self.cells_by_others().flatten();
        cells.map(|cell| values[cell]).collect()
    }

    /// Returns the player's raw objective less its least value, laid out as
    /// [`Learner::cells_by_others`].
    pub fn earnings(&self) -> Vec<f64> {
        self.by_others(&self.game.objective(self.player).earnings())
    }

    /// Returns the probability of each of the player's actions in round 1.
    pub fn first_probabilities(&self) -> Result<Vec<f64>, SolveError> {
        let Some(start) = &self.settings.start else {
            return Ok(vec![1.0 / self.actions() as f64; self.actions()]);
        };
        let marginal = start.marginal(&self.game.shape(), self.player, Precision::Float)?;
        Ok(marginal.iter().map(Number::to_f64).collect())
    }

    /// Hart and Mas-Colell's μ, which turns regrets into probabilities.
    pub fn inertia(&self) -> f64 {
        self.settings.inertia.unwrap_or_else(|| {
            let earnings = self.game.objective(self.player).earnings();
            self.actions() as f64 * earnings.into_iter().fold(0.0, larger)
        })
    }
}
