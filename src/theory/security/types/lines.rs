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

/// A bound on what a target offers, as a line in its chance. The line never
/// rises.
#[derive(Debug, Clone, Copy)]
pub struct OfferLine {
    pub uncovered: f64,
    /// How much lower the line is with full coverage than with none.
    pub fall: f64,
}

impl OfferLine {
    #[inline]
    pub fn at(self, chance: f64) -> f64 {
        self.uncovered - self.fall * chance
    }

    /// Returns the chance at which the line equals `level`, which may be far
    /// outside 0 to 1. Returns `tie` if the line equals `level` everywhere.
    #[inline]
    pub fn chance_of(self, level: f64, tie: f64) -> f64 {
        match (self.uncovered - level) / self.fall {
            chance if chance.is_nan() => tie,
            chance => chance,
        }
    }
}

/// Bounds on what both players get if one type attacks one target.
#[derive(Debug, Clone, Copy)]
pub struct Prospect {
    /// A lower bound on the attacker's objective.
    pub least: OfferLine,
    /// An upper bound on the attacker's objective.
    pub most: OfferLine,
    /// Upper bounds on the defender's weighted objective, when the target is
    /// covered and when it is not.
    pub covered: f64,
    pub uncovered: f64,
}

impl Prospect {
    /// Returns an upper bound on the defender's weighted objective at this
    /// chance.
    #[inline]
    pub fn worth(&self, chance: f64) -> f64 {
        chance * self.covered + (1.0 - chance) * self.uncovered
    }
}

pub struct Lines {
    /// The prospects, indexed by type and then by target.
    pub prospects: Vec<Vec<Prospect>>,
    /// The number of resources, raised a little to cover rounding.
    pub budget: f64,
    /// The range of the defender's normalised objective, without any penalties.
    pub spread: f64,
}

/// Returns how far a line's end at `value` is moved outward.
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
