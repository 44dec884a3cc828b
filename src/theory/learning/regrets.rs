//! One player's regrets, summed round by round.
//!
//! The regrets are measured by the same code whatever the player's rule. A
//! policy may read them, but not change them.

use super::policy::{Learner, Observation};
use crate::base::limits::{self, TooLarge};
use crate::theory::equilibrium::{Concept, positive_sum};
use crate::theory::number::nearest_float;
use crate::theory::numeric::{argmax, larger};

/// The error that a round adds to one regret is bounded by this many times the
/// error in one payoff. A round adds the difference of two payoffs, so this
/// leaves a factor of two in hand.
const ERRORS_PER_REGRET: f64 = 4.0;

pub struct RunningRegrets {
    actions: usize,
    /// The player's [`Learner::earnings`], or its [`shortfalls`] if the
    /// objective is badly scaled, laid out as [`Learner::cells_by_others`].
    /// Only differences within a row count.
    payoffs: Vec<f64>,
    /// How far each player's action moves the start of the row of `payoffs`;
    /// zero for this player.
    strides: Vec<usize>,
    /// One row of unconditional regrets, or a row of conditional regrets for
    /// each action played.
    sums: Vec<f64>,
    /// The distance between rows of `sums`; zero if there is only one.
    sum_stride: usize,
    /// How far the rounding of `payoffs` can move the sum of positive regrets
    /// in a round, besides a tiny share of the payoff that is earned.
    pub error_per_round: f64,
}

impl RunningRegrets {
    pub fn new(learner: &Learner, concept: Concept) -> Result<Self, TooLarge> {
        let &Learner { game, player, .. } = learner;
        let (shape, objective, actions) = (game.shape(), game.objective(player), learner.actions());
        let sum_stride = if concept == Concept::Correlated {
            actions
        } else {
            0
        };
        limits::REGRETS.check(sum_stride * actions)?;
        let strides = (0..shape.players()).map(|other| match other.cmp(&player) {
            std::cmp::Ordering::Less => shape.stride(other),
            std::cmp::Ordering::Equal => 0,
            std::cmp::Ordering::Greater => shape.stride(other) * actions,
        });
        let (payoffs, error) = if objective.is_well_scaled() {
            let error = objective.data_error() + f64::EPSILON * objective.size();
            (learner.earnings(), error * objective.unit())
        } else {
            let greatest = game
                .raw_objectives(player, &objective)
                .iter()
                .copied()
                .fold(0.0, larger);
            (shortfalls(learner), f64::EPSILON * greatest)
        };
        Ok(Self {
            actions,
            payoffs,
            strides: strides.collect(),
            sums: vec![0.0; actions * sum_stride.max(1)],
            sum_stride,
            error_per_round: if objective.is_satisfaction() {
                0.0
            } else {
                ERRORS_PER_REGRET * actions as f64 * error
            },
        })
    }

    /// Returns where the row of `payoffs` for the others' actions starts.
    #[inline]
    fn earnings_start(&self, profile: &[usize]) -> usize {
        profile
            .iter()
            .zip(&self.strides)
            .map(|(action, stride)| action * stride)
            .sum()
    }

    /// Takes in round number `rounds`, in which this player took `action`.
    #[inline]
    pub fn observe(&mut self, action: usize, profile: &[usize], rounds: f64) -> Observation<'_> {
        let earnings_start = self.earnings_start(profile);
        let payoffs = &self.payoffs[earnings_start..][..self.actions];
        let regrets = &mut self.sums[action * self.sum_stride..][..self.actions];
        let (earned, mut positive_regret) = (payoffs[action], 0.0);
        for (regret, payoff) in regrets.iter_mut().zip(payoffs) {
            *regret += payoff - earned;
            positive_regret += larger(0.0, *regret);
        }
        Observation {
            action,
            earnings_start,
            rounds,
            regrets,
            positive_regret,
        }
    }

    /// Takes in `repeats` rounds of one profile at once.
    pub fn observe_repeats(&mut self, action: usize, profile: &[usize], repeats: f64) {
        let payoffs = &self.payoffs[self.earnings_start(profile)..][..self.actions];
        let regrets = &mut self.sums[action * self.sum_stride..][..self.actions];
        for (regret, payoff) in regrets.iter_mut().zip(payoffs) {
            *regret += repeats * (payoff - payoffs[action]);
        }
    }

    /// Returns the sum of the positive regrets that the player's policy is
    /// shown after it plays `action`.
    pub fn positive_after(&self, action: usize) -> f64 {
        positive_sum(&self.sums[action * self.sum_stride..][..self.actions])
    }

    /// The most by which one more round of `profile` can raise
    /// [`RunningRegrets::positive_after`].
    pub fn growth(&self, action: usize, profile: &[usize]) -> f64 {
        let payoffs = &self.payoffs[self.earnings_start(profile)..][..self.actions];
        payoffs
            .iter()
            .map(|payoff| larger(0.0, payoff - payoffs[action]))
            .sum()
    }

    /// The sum of all the positive regrets.
    pub fn positive_total(&self) -> f64 {
        positive_sum(&self.sums)
    }
}

/// Returns the raw objective in each cell less the best in its row, laid out as
/// [`Learner::cells_by_others`]. Earnings are measured from the least payoff,
/// so a huge penalty would round the ordinary ones away.
fn shortfalls(learner: &Learner) -> Vec<f64> {
    let objective = learner.game.objective(learner.player);
    let exact = |cell| {
        learner
            .game
            .raw_objective(learner.player, cell)
            .to_rational()
    };
    let mut shortfalls = Vec::new();
    for row in learner.cells_by_others() {
        let (best_action, _) = argmax(row.clone().map(|cell| objective.values()[cell]));
        let best = row.clone().nth(best_action).map(exact).unwrap_or_default();
        shortfalls.extend(row.map(|cell| nearest_float(&(exact(cell) - &best))));
    }
    shortfalls
}
