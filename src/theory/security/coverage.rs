//! How likely each target is to be covered.

use smallvec::SmallVec;

use super::game::{COVERED, UNCOVERED};
use super::scalar::Scalar;
use crate::theory::game::Objective;
use crate::theory::lp::{Mix, Precision, Weight};
use crate::theory::number::{Number, Rational, nearest_float};

/// Above this chance, the complement is worked out from the float's shortest
/// decimal, because subtracting the float from 1 would lose digits.
const NEARLY_SURE: f64 = 0.99;

/// The chances that one target is covered, and that it is not. Both are kept,
/// since either may be tiny and multiply a huge payoff.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Share<S = f64> {
    pub covered: S,
    pub uncovered: S,
}

impl<S: Scalar> Share<S> {
    #[inline]
    pub fn sure(is_covered: bool) -> Self {
        Self {
            covered: S::whole(is_covered.into()),
            uncovered: S::whole((!is_covered).into()),
        }
    }

    pub fn of(covered: S) -> Self {
        Self {
            uncovered: S::whole(1) - covered.clone(),
            covered,
        }
    }

    /// Returns what an attack on the target is worth in `objective`.
    #[inline]
    pub fn value(&self, objective: &Objective, target: usize) -> S {
        let (covered, uncovered) = (target, objective.columns() + target);
        if self.covered.is_nothing() || is_flat(objective, target) {
            S::cell(objective, uncovered)
        } else if self.uncovered.is_nothing() {
            S::cell(objective, covered)
        } else {
            self.covered.clone() * S::cell(objective, covered)
                + self.uncovered.clone() * S::cell(objective, uncovered)
        }
    }

    #[inline]
    pub fn floats(&self) -> Share {
        Share {
            covered: self.covered.float(),
            uncovered: self.uncovered.float(),
        }
    }
}

impl Share {
    pub const NEVER: Self = Self {
        covered: 0.0,
        uncovered: 1.0,
    };
    pub const ALWAYS: Self = Self {
        covered: 1.0,
        uncovered: 0.0,
    };

    /// Returns the share as a mix over the two rows of the outcomes.
    #[inline]
    pub fn mix(self) -> Mix {
        let mut weights = SmallVec::new();
        for (at, amount) in [(COVERED, self.covered), (UNCOVERED, self.uncovered)] {
            if amount > 0.0 {
                weights.push(Weight { at, amount });
            }
        }
        Mix {
            weights,
            exact: None,
        }
    }

    pub fn is_sure(self) -> bool {
        self.covered == 0.0 || self.uncovered == 0.0
    }
}

/// Whether coverage makes no difference to the player at this target.
#[inline]
pub fn is_flat(objective: &Objective, target: usize) -> bool {
    objective.at(COVERED, target) == objective.at(UNCOVERED, target)
}

/// The defender's strategy in compact form: a share for each target.
#[derive(Debug, Clone)]
pub struct Coverage {
    pub shares: Vec<Share>,
    /// Each target's exact chance of being covered, if those are known.
    pub exact: Option<Vec<Rational>>,
}

impl Coverage {
    /// Makes a coverage from exact chances, each of which must be from 0 to 1.
    pub fn of_exact(chances: Vec<Rational>) -> Self {
        Self {
            shares: (chances.iter())
                .map(|chance| Share::of(chance.clone()).floats())
                .collect(),
            exact: Some(chances),
        }
    }

    /// Makes a coverage from float chances. Each must be from 0 to 1, and
    /// stands for its shortest decimal.
    pub fn of_floats(chances: impl Iterator<Item = f64>) -> Self {
        let share = |covered: f64| Share {
            covered,
            uncovered: if covered > NEARLY_SURE && covered < 1.0 {
                nearest_float(&(Rational::ONE - Number::Float(covered).to_rational()))
            } else {
                1.0 - covered
            },
        };
        Self {
            shares: chances.map(share).collect(),
            exact: None,
        }
    }

    /// Makes the coverage that always has a guard at each of `covered`, and
    /// none elsewhere.
    pub fn pure(targets: usize, covered: impl IntoIterator<Item = usize>) -> Self {
        let mut chances = vec![0.0; targets];
        covered.into_iter().for_each(|target| chances[target] = 1.0);
        Self::of_floats(chances.into_iter())
    }

    #[inline]
    pub fn set(&mut self, target: usize, share: Share<impl Scalar>) {
        let floats = share.floats();
        // Rounding may have taken the chance just past 1.
        let covered = if floats.covered < 1.0 {
            floats.covered
        } else {
            1.0
        };
        self.shares[target] = Share { covered, ..floats };
        if let Some(exact) = &mut self.exact {
            exact[target] = share.covered.exact().unwrap_or_default();
        }
    }

    pub fn exact_chance(&self, target: usize) -> Rational {
        match &self.exact {
            Some(exact) => exact[target].clone(),
            None => Number::Float(self.shares[target].covered).to_rational(),
        }
    }

    /// Returns the target's chance in the form that is reported to the user.
    pub fn chance(&self, target: usize, precision: Precision) -> Number {
        match precision {
            Precision::Float => Number::Float(self.shares[target].covered),
            Precision::Exact => Number::from(self.exact_chance(target)).real(),
        }
    }

    pub fn share<S: Scalar>(&self, target: usize) -> Share<S> {
        let floats = self.shares[target];
        if floats.is_sure() && self.exact.is_none() {
            return Share::sure(floats.covered > 0.0);
        }
        let exact = || self.exact_chance(target);
        Share {
            covered: S::given(
                floats.covered,
                f64::EPSILON * floats.covered + f64::MIN_POSITIVE,
                exact,
            ),
            uncovered: S::given(floats.uncovered, f64::EPSILON, || Rational::ONE - exact()),
        }
    }

    /// Returns the probability of each cell of the outcomes, if `target` is
    /// attacked.
    #[inline]
    pub fn outcomes(&self, target: usize, precision: Precision) -> Mix {
        let mut mix = if self.exact.is_some() || precision == Precision::Exact {
            let Share { covered, uncovered } = Share::of(self.exact_chance(target));
            Mix::of_exact(&[covered, uncovered])
        } else {
            self.shares[target].mix()
        };
        for weight in &mut mix.weights {
            weight.at = weight.at * self.shares.len() + target;
        }
        mix
    }
}
