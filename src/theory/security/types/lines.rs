//! The objectives as straight lines in a target's coverage, moved outward by
//! more than every rounding. So whatever is worked out from them in plain
//! floats errs on the safe side.

use super::objectives::SecurityObjectives;
use crate::theory::game::Objective;
use crate::theory::numeric::larger;
use crate::theory::security::coverage::is_flat;

/// Each end of a line is moved outward by this share of its size, on top of the
/// data's error, to cover the rounding of whatever is worked out from the line.
const LINE_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// The budget is raised by this share for each target, to cover the rounding of
/// a sum of chances.
const BUDGET_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A line that never rises.
#[derive(Debug, Clone, Copy)]
pub struct OfferLine {
    pub uncovered: f64,
    /// What full coverage takes from it.
    pub fall: f64,
}

impl OfferLine {
    #[inline]
    pub fn at(self, chance: f64) -> f64 {
        self.uncovered - self.fall * chance
    }

    /// The chance at which it is `level`, which may be far outside 0 to 1. If
    /// it is that everywhere, `tie`.
    #[inline]
    pub fn chance_of(self, level: f64, tie: f64) -> f64 {
        match (self.uncovered - level) / self.fall {
            chance if chance.is_nan() => tie,
            chance => chance,
        }
    }
}

/// One type at one target.
#[derive(Debug, Clone, Copy)]
pub struct Prospect {
    /// The attacker gets at least the one, and at most the other.
    pub least: OfferLine,
    pub most: OfferLine,
    /// The defender's weighted objective is at most these, and their mixes.
    pub covered: f64,
    pub uncovered: f64,
}

impl Prospect {
    #[inline]
    pub fn worth(&self, chance: f64) -> f64 {
        chance * self.covered + (1.0 - chance) * self.uncovered
    }
}

pub struct Lines {
    /// By type, and then by target.
    pub prospects: Vec<Vec<Prospect>>,
    /// A little more than the resources.
    pub budget: f64,
    /// Of the defender's objective, without any penalties.
    pub spread: f64,
}

fn margin(objective: &Objective, value: f64) -> f64 {
    2.0 * objective.data_error_at(value) + LINE_ROUNDING * value.abs()
}

impl Lines {
    pub fn new(objectives: &SecurityObjectives) -> Self {
        let count = objectives.targets();
        let prospect = |kind: usize, target: usize| {
            let attacker = &*objectives.attackers[kind];
            let [low, high] = [target, count + target].map(|cell| attacker.values()[cell]);
            let (lift, tilt) = (
                margin(attacker, high),
                margin(attacker, high) + margin(attacker, low),
            );
            let [covered, uncovered] = [target, count + target].map(|cell| {
                let value = objectives.defender.values()[objectives.stacked(kind, cell)];
                value + margin(objectives.defender, value)
            });
            Prospect {
                least: OfferLine {
                    uncovered: high - lift,
                    fall: if is_flat(attacker, target) {
                        0.0
                    } else {
                        high - low + tilt
                    },
                },
                most: OfferLine {
                    uncovered: high + lift,
                    fall: larger(high - low - tilt, 0.0),
                },
                covered,
                uncovered,
            }
        };
        let kinds = 0..objectives.attackers.len();
        Self {
            prospects: (kinds
                .map(|kind| (0..count).map(|target| prospect(kind, target)).collect()))
            .collect(),
            spread: objectives.defender.ordinary_range() / objectives.defender.unit(),
            budget: objectives.resources as f64 * (1.0 + BUDGET_ROUNDING * count as f64)
                + f64::EPSILON,
        }
    }

    pub fn targets(&self) -> usize {
        self.prospects[0].len()
    }
}
