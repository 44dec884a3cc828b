//! What a solver returns: a coverage, and what the attacker does about it.

use smallvec::SmallVec;

use super::coverage::Coverage;
use crate::theory::commitment::Gap;
use crate::theory::lp::{Mix, Precision, Weight};

/// The defender's commitment, with the attacker's response to it.
#[derive(Debug, Clone)]
pub struct SecurityCommitment {
    pub coverage: Coverage,
    /// The attack of each type of attacker.
    pub attacks: SmallVec<Attack, 1>,
    /// Whether this coverage reaches the value. If not, coverages near it come
    /// arbitrarily close.
    pub attained: bool,
    /// The distance to the optimum, from a search that may stop short of it.
    pub gap: Option<Gap>,
}

#[derive(Debug, Clone)]
pub struct Attack {
    /// The target that is attacked, or the likeliest one if the attacker
    /// randomises.
    pub target: usize,
    /// The *attack set*: the targets that are best for the attacker, in order.
    pub best: Vec<usize>,
    /// The probability of attacking each target, if the attacker randomises.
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

impl SecurityCommitment {
    #[inline]
    pub fn new(coverage: Coverage, attack: Attack) -> Self {
        Self::of_types(coverage, SmallVec::inline([attack]))
    }

    #[inline]
    pub fn of_types(coverage: Coverage, attacks: SmallVec<Attack, 1>) -> Self {
        Self {
            coverage,
            attacks,
            attained: true,
            gap: None,
        }
    }

    /// Returns the probability of each cell in the outcomes of type `kind`.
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
