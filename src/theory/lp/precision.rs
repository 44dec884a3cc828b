//! Turns a mix into the numbers that are reported.

use super::{Backend, Lottery, Mix};
use crate::theory::number::{Number, NumberError};

/// Whether results are reported as floats or as exact numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Float,
    Exact,
}

impl Precision {
    /// Returns the precision that goes with the backend that the user asked
    /// for. Results are exact only if that was the exact backend.
    #[inline]
    pub fn of(backend: Option<Backend>) -> Self {
        match backend {
            Some(Backend::Exact) => Self::Exact,
            Some(Backend::Dense | Backend::GoodLp) | None => Self::Float,
        }
    }

    /// The expectation of `value` under `mix`.
    #[inline]
    pub fn expectation(self, mix: &Mix, value: impl Fn(usize) -> Number) -> Number {
        match self {
            Self::Float => Number::Float(Lottery { mix, payoff: value }.mean()),
            Self::Exact => Number::from(mix.exact_expectation(|at| value(at).to_rational())).real(),
        }
    }

    /// The probability of a mix's `entry`th positive entry.
    pub fn amount(self, mix: &Mix, entry: usize) -> Number {
        match self {
            Self::Float => Number::Float(mix.weights[entry].amount),
            Self::Exact => mix.exact_amount(entry).into(),
        }
    }

    /// Returns the total weight in each of `length` places, where `place` maps
    /// a position of the mix to its place.
    pub fn spread(
        self,
        mix: &Mix,
        length: usize,
        place: impl Fn(usize) -> usize,
    ) -> Result<Vec<Number>, NumberError> {
        let zero = if self == Self::Exact {
            Number::ZERO
        } else {
            Number::Float(0.0)
        };
        let mut totals = vec![zero; length];
        for (n, weight) in mix.weights.iter().enumerate() {
            let amount = self.amount(mix, n);
            let total = &mut totals[place(weight.at)];
            *total = total.plus(&amount)?;
        }
        Ok(totals)
    }
}
