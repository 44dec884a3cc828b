//! One player's memory and its rule for the next action. Regrets are kept as sums over the rounds.

use super::{Rule, Settings, Settled};
use crate::base::limits;
use crate::base::stream::{Stream, locate};
use crate::base::watch::Watch;
use crate::theory::commitment;
use crate::theory::equilibrium::{Concept, Precision, positive_sum};
use crate::theory::error::SolveError;
use crate::theory::game::{Game, LEADER};
use crate::theory::lp::{first_greatest, larger};
use crate::theory::number::nearest_float;

pub struct Learner {
    actions: usize,
    /// The objective, as a row for each profile of the other players. Only differences within a row count.
    gains: Vec<f64>,
    /// How far the rounding of `gains` can move the sum of positive regrets in a round, besides a tiny
    /// share of the payoff that is earned.
    pub noise: f64,
    /// How far each player's action moves the start of that row; zero for this player.
    strides: Vec<usize>,
    /// One row of unconditional regrets, or a row of conditional regrets for each action played.
    regrets: Vec<f64>,
    /// The distance between rows of regrets; zero if there is only one.
    regret_stride: usize,
    inertia: f64,
    habit: Habit,
}

enum Habit {
    Conditional,
    Unconditional {
        tolerance: f64,
        settled: Settled,
        played: Vec<f64>,
    },
    Reinforcement(Estimates),
    /// The answer to each of the leader's actions.
    BestResponse(Vec<usize>),
    Committed(Vec<f64>),
    Custom,
}

/// A ceiling on a player's sum of positive regrets, which rises by `growth` each round.
#[derive(Clone, Copy)]
pub struct Restlessness {
    pub regret: f64,
    pub growth: f64,
    pub inertia: f64,
}

/// What a player can know from its own actions and gains alone.
struct Estimates {
    /// The objective less its least value, laid out as [`Learner::gains`] is.
    earnings: Vec<f64>,
    /// Entry (j, k) sums gain × p(j)/p(k) over the rounds in which k was played.
    credits: Vec<f64>,
    /// The probabilities of the round being played.
    chances: Vec<f64>,
    exploration: f64,
    decay: f64,
}

impl Learner {
    pub fn new(game: &Game, seat: usize, settings: &Settings, watch: &Watch) -> Result<Self, SolveError> {
        let (shape, objective) = (game.shape(), game.objective(seat));
        let values = objective.gains();
        let (actions, stride, rule) = (shape.sizes()[seat], shape.stride(seat), settings.rule(seat));
        let row = |first: usize| (0..actions).map(move |action| first + action * stride);
        let earnings = || shape.cells_with(seat, 0).flat_map(row).map(|cell| values[cell]).collect();
        let regret_stride = if rule.concept() == Concept::Correlated { actions } else { 0 };
        limits::REGRETS.check(regret_stride * actions)?;
        let habit = match rule {
            Rule::Conditional => Habit::Conditional,
            Rule::Custom => Habit::Custom,
            Rule::Unconditional => Habit::Unconditional {
                tolerance: settings.tolerance,
                settled: settings.settled,
                played: vec![0.0; actions],
            },
            Rule::Reinforcement => Habit::Reinforcement(Estimates {
                earnings: earnings(),
                credits: vec![0.0; actions * actions],
                chances: match &settings.start {
                    Some(start) => {
                        start.marginal(&shape, seat, Precision::Float)?.iter().map(|p| p.to_f64()).collect()
                    }
                    None => vec![1.0 / actions as f64; actions],
                },
                exploration: settings.exploration,
                decay: settings.decay,
            }),
            Rule::Committed => Habit::Committed(commitment::safest_commitment(game, settings.margin, watch)?),
            Rule::BestResponse => Habit::BestResponse(commitment::pure_responses(game)?),
        };
        let strides = (0..shape.players()).map(|other| match other.cmp(&seat) {
            std::cmp::Ordering::Less => shape.stride(other),
            std::cmp::Ordering::Equal => 0,
            std::cmp::Ordering::Greater => shape.stride(other) * actions,
        });
        // Measured from a penalty, the other payoffs would be lost. From each row's best, they are not.
        let shortfalls = |first: usize| {
            let best = first + stride * first_greatest(row(first).map(|cell| objective.values()[cell])).0;
            let best = game.merit(seat, best).to_rational();
            row(first).map(move |cell| nearest_float(&(game.merit(seat, cell).to_rational() - &best)))
        };
        let (gains, noise) = if objective.is_well_scaled() {
            (earnings(), (objective.noise() + f64::EPSILON * objective.size()) * objective.unit())
        } else {
            let greatest = game.merits(seat, &objective).iter().copied().fold(0.0, larger);
            (shape.cells_with(seat, 0).flat_map(shortfalls).collect(), f64::EPSILON * greatest)
        };
        Ok(Self {
            gains,
            noise: if objective.is_satisfaction() { 0.0 } else { 4.0 * actions as f64 * noise },
            strides: strides.collect(),
            regrets: vec![0.0; actions * regret_stride.max(1)],
            inertia: settings.inertia.unwrap_or(actions as f64 * values.iter().copied().fold(0.0, larger)),
            actions,
            regret_stride,
            habit,
        })
    }

    #[inline(always)]
    fn row_start(&self, profile: &[usize]) -> usize {
        profile.iter().zip(&self.strides).map(|(action, stride)| action * stride).sum()
    }

    /// For conditional matching: how its regret could grow while `profile` is repeated.
    pub fn restlessness(&self, own: usize, profile: &[usize]) -> Restlessness {
        let gains = &self.gains[self.row_start(profile)..][..self.actions];
        Restlessness {
            regret: positive_sum(&self.regrets[own * self.regret_stride..][..self.actions]),
            growth: gains.iter().map(|gain| larger(0.0, gain - gains[own])).sum(),
            inertia: self.inertia,
        }
    }

    /// For conditional matching: takes in `rounds` repeats of `profile` at once.
    pub fn observe_repeats(&mut self, own: usize, profile: &[usize], rounds: f64) {
        let gains = &self.gains[self.row_start(profile)..][..self.actions];
        let regrets = &mut self.regrets[own * self.regret_stride..][..self.actions];
        regrets.iter_mut().zip(gains).for_each(|(regret, gain)| *regret += rounds * (gain - gains[own]));
    }

    /// Takes in a round in which this player took `own`. Returns the sum of positive regrets in its row.
    #[inline(always)]
    pub fn observe(&mut self, own: usize, profile: &[usize]) -> f64 {
        let start = self.row_start(profile);
        let gains = &self.gains[start..][..self.actions];
        let (earned, mut positive) = (gains[own], 0.0);
        for (regret, gain) in self.regrets[own * self.regret_stride..][..self.actions].iter_mut().zip(gains) {
            *regret += gain - earned;
            positive += larger(0.0, *regret);
        }
        match &mut self.habit {
            Habit::Unconditional { played, .. } => played[own] += 1.0,
            Habit::Reinforcement(estimates) => estimates.credit(own, estimates.earnings[start + own]),
            _ => {}
        }
        positive
    }

    /// The next action, after `rounds` rounds. `None` where someone else decides it.
    #[inline(always)]
    pub fn choose(&mut self, last: usize, positive: f64, rounds: f64, stream: &mut Stream) -> Option<usize> {
        let regrets = &self.regrets[last * self.regret_stride..][..self.actions];
        Some(match &mut self.habit {
            Habit::Conditional => {
                // With too little inertia the switches would add up to more than one; they are then scaled down.
                let mark = stream.uniform() * larger(self.inertia * rounds, positive);
                if mark < positive { locate(regrets, mark) } else { last }
            }
            Habit::Unconditional { tolerance, .. } if positive > *tolerance * rounds => {
                stream.weighted(regrets, positive)
            }
            Habit::Unconditional { settled: Settled::Uniform, .. } => stream.position(self.actions),
            Habit::Unconditional { settled: Settled::Stay, .. } => last,
            Habit::Unconditional { played, .. } => stream.weighted(played, rounds),
            Habit::Reinforcement(estimates) => {
                stream.weighted(estimates.update(last, rounds, self.inertia), 1.0)
            }
            Habit::Committed(strategy) => stream.weighted(strategy, 1.0),
            Habit::BestResponse(_) | Habit::Custom => return None,
        })
    }

    /// The action of a best responder, who sees the leader's move first.
    #[inline(always)]
    pub fn answer(&self, profile: &[usize]) -> Option<usize> {
        if let Habit::BestResponse(answers) = &self.habit { Some(answers[profile[LEADER]]) } else { None }
    }

    pub fn average_regrets(&self, rounds: f64) -> Vec<f64> {
        self.regrets.iter().map(|regret| regret / rounds).collect()
    }

    pub fn positive_regret(&self, rounds: f64) -> f64 {
        positive_sum(&self.regrets) / rounds
    }
}

impl Estimates {
    fn credit(&mut self, played: usize, earned: f64) {
        let (actions, rate) = (self.chances.len(), earned / self.chances[played]);
        for (action, chance) in self.chances.iter().enumerate() {
            self.credits[action * actions + played] += rate * chance;
        }
    }

    fn update(&mut self, last: usize, rounds: f64, inertia: f64) -> &[f64] {
        let actions = self.chances.len();
        let tremble = self.exploration / libm::pow(rounds, self.decay);
        let credits = &self.credits[last * actions..][..actions];
        let mut switching = 0.0;
        for (action, chance) in self.chances.iter_mut().enumerate().filter(|(action, _)| *action != last) {
            let regret = (credits[action] - credits[last]) / rounds;
            let pull = if regret > 0.0 && inertia > 0.0 {
                (regret / inertia).min(1.0 / (actions - 1) as f64)
            } else {
                0.0
            };
            *chance = (1.0 - tremble) * pull + tremble / actions as f64;
            switching += *chance;
        }
        self.chances[last] = 1.0 - switching;
        &self.chances
    }
}
