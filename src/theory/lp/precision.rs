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
    /// Results are exact only if the exact backend was asked for.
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

    /// The total weight in each of `length` places.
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
