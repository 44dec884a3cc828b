//! What a solver returns: a coverage, and what the attacker does about it.

use smallvec::{SmallVec, smallvec};

use super::coverage::Coverage;
use crate::theory::commitment::Gap;
use crate::theory::lp::{Mix, Precision, Weight};

#[derive(Debug, Clone)]
pub struct Plan {
    pub coverage: Coverage,
    /// One for each type of attacker.
    pub attacks: SmallVec<[Attack; 1]>,
    /// False when the value is approached near this coverage, but not reached.
    pub attained: bool,
    /// Set by a search that may stop short of the optimum.
    pub gap: Option<Gap>,
}

#[derive(Debug, Clone)]
pub struct Attack {
    /// The likeliest, if the attacker randomises.
    pub target: usize,
    /// The *attack set*: the targets that are best for the attacker, in order.
    pub best: Vec<usize>,
    /// For each target, if the attacker randomises.
    pub probabilities: Option<Vec<f64>>,
}

impl Attack {
    #[inline]
    pub fn on(target: usize, best: Vec<usize>) -> Self {
        Self {
            target,
            best,
            probabilities: None,
        }
    }
}

impl Plan {
    #[inline]
    pub fn new(coverage: Coverage, attack: Attack) -> Self {
        Self::of_types(coverage, smallvec![attack])
    }

    #[inline]
    pub fn of_types(coverage: Coverage, attacks: SmallVec<[Attack; 1]>) -> Self {
        Self {
            coverage,
            attacks,
            attained: true,
            gap: None,
        }
    }

    /// The probability of each cell of one type's outcomes.
    #[inline]
    pub fn outcomes(&self, kind: usize, precision: Precision) -> Mix {
        let attack = &self.attacks[kind];
        let Some(probabilities) = &attack.probabilities else {
            return self.coverage.outcomes(attack.target, precision);
        };
        let attacked = || self.coverage.shares.iter().zip(probabilities);
        let amounts = (attacked().map(|(share, chance)| share.covered * chance))
            .chain(attacked().map(|(share, chance)| share.uncovered * chance));
        Mix {
            weights: (amounts.enumerate())
                .filter(|&(_, amount)| amount > 0.0)
                .map(|(at, amount)| Weight { at, amount })
                .collect(),
            exact: None,
        }
    }
}
