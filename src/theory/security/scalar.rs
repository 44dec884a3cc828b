//! The numbers that the compact solvers are written in.
//!
//! Each solver is written once, for any [`Scalar`]. It runs first on balls:
//! floats that carry a bound on their error. Where a ball is too wide to decide
//! a sign, or to keep the promised accuracy, the run ends in doubt, and
//! [`ScalarContext::settle`] repeats it on rationals.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_base::{BitTest, UnsignedAbs};

use crate::base::watch::{Stopped, Watch};
use crate::theory::error::SolveError;
use crate::theory::game::Objective;
use crate::theory::lp::fallbacks::{Fallback, count};
use crate::theory::lp::{LpError, Precision};
use crate::theory::number::{IBig, Rational, UBig, check_bits, nearest_float};

/// Each new denominator lengthens an exact sum. Past this many bits, one that
/// will be reported in floats is rounded, so that the time stays linear.
const LONGEST_EXACT_SUM_BITS: usize = 8192;
/// It keeps this many binary places, of which half must be significant.
const ROUNDED_SUM_PLACES: usize = 512;

#[derive(Debug)]
pub enum Setback {
    Doubt,
    Failed(SolveError),
}

impl From<Stopped> for Setback {
    fn from(stopped: Stopped) -> Self {
        Self::Failed(stopped.into())
    }
}

/// Rationals leave no doubt.
impl From<Setback> for SolveError {
    fn from(setback: Setback) -> Self {
        match setback {
            Setback::Failed(error) => error,
            Setback::Doubt => LpError::Inconsistent.into(),
        }
    }
}

pub type Attempt<T> = Result<T, Setback>;

#[derive(Clone, Copy)]
pub struct ScalarContext<'a> {
    pub precision: Precision,
    pub watch: &'a Watch,
}

impl ScalarContext<'_> {
    #[inline]
    pub fn settle<T>(
        self,
        on_balls: impl FnOnce() -> Attempt<T>,
        on_rationals: impl FnOnce() -> Attempt<T>,
    ) -> Result<T, SolveError> {
        let attempt = match self.precision {
            Precision::Exact => on_rationals(),
            Precision::Float => match on_balls() {
                Err(Setback::Doubt) => {
                    count(Fallback::Search);
                    on_rationals()
                }
                settled => settled,
            },
        };
        Ok(attempt?)
    }
}

pub trait Scalar:
    Clone
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    const IS_EXACT: bool;

    fn whole(count: usize) -> Self;

    /// A number that is within `error` of `float`.
    fn given(float: f64, error: f64, exact: impl FnOnce() -> Rational) -> Self;

    /// Its sign is right even where its digits are rounded.
    fn sum(terms: impl Iterator<Item = Self> + Clone, context: ScalarContext) -> Attempt<Self>;

    fn sign(&self) -> Attempt<Ordering>;

    /// Whether it is certainly zero.
    fn is_nothing(&self) -> bool;

    /// Whether it is certainly the greater.
    fn exceeds(&self, other: &Self) -> bool;

    /// Raises its error until it could be as great as a `rival` that did not
    /// exceed it.
    fn allow_for(&mut self, rival: &Self);

    fn float(&self) -> f64;

    /// The most by which it is off.
    fn error(&self) -> f64;

    fn exact(self) -> Option<Rational>;

    #[inline(always)]
    fn cell(objective: &Objective, cell: usize) -> Self {
        let value = objective.values()[cell];
        Self::given(value, objective.data_error_at(value), || {
            objective.exact(cell)
        })
    }

    /// One cell less another. It is certainly zero if they are equal.
    #[inline(always)]
    fn difference(objective: &Objective, plus: usize, minus: usize) -> Self {
        let (a, b) = (objective.values()[plus], objective.values()[minus]);
        // Twice the data's error covers the subtraction's too. On a grid there
        // is neither.
        let error = 2.0 * objective.data_error_at(a.abs() + b.abs());
        Self::given(a - b, if a == b { 0.0 } else { error }, || {
            objective.exact_difference(plus, minus)
        })
    }

    fn compare(&self, other: &Self) -> Attempt<Ordering> {
        (self.clone() - other.clone()).sign()
    }
}

/// Keeps the first item whose value no other certainly exceeds, with a value
/// whose error covers the greatest.
#[inline(always)]
pub fn keep_greater<T, S: Scalar>(best: &mut Option<(T, S)>, mut rival: (T, S)) {
    let Some(best) = best else {
        return *best = Some(rival);
    };
    if rival.1.exceeds(&best.1) {
        std::mem::swap(best, &mut rival);
    }
    best.1.allow_for(&rival.1);
}

/// What [`keep_greater`] keeps of some items.
pub fn greatest<T, S: Scalar>(items: impl Iterator<Item = (T, S)>) -> Attempt<(T, S)> {
    let mut best = None;
    items.for_each(|item| keep_greater(&mut best, item));
    best.ok_or(Setback::Doubt)
}

impl Scalar for Rational {
    const IS_EXACT: bool = true;

    fn whole(count: usize) -> Self {
        count.into()
    }

    fn given(_: f64, _: f64, exact: impl FnOnce() -> Rational) -> Self {
        exact()
    }

    fn sum(terms: impl Iterator<Item = Self> + Clone, context: ScalarContext) -> Attempt<Self> {
        let (mut total, mut may_round) = (Self::ZERO, context.precision == Precision::Float);
        for term in terms.clone() {
            context.watch.check()?;
            total += term;
            let bits = total.denominator().bit_len();
            if context.precision == Precision::Exact {
                check_bits(bits).map_err(|limit| Setback::Failed(limit.into()))?;
            } else if bits > LONGEST_EXACT_SUM_BITS
                && std::mem::take(&mut may_round)
                && let Some(rounded) = rounded_sum(terms.clone(), context.watch)?
            {
                return Ok(rounded);
            }
        }
        Ok(total)
    }

    fn sign(&self) -> Attempt<Ordering> {
        Ok(self.numerator().cmp(&IBig::ZERO))
    }

    fn is_nothing(&self) -> bool {
        self.is_zero()
    }

    fn exceeds(&self, other: &Self) -> bool {
        self > other
    }

    fn allow_for(&mut self, _: &Self) {}

    fn float(&self) -> f64 {
        nearest_float(self)
    }

    fn error(&self) -> f64 {
        0.0
    }

    fn exact(self) -> Option<Rational> {
        Some(self)
    }
}

/// `None` if the terms all but cancel.
fn rounded_sum(
    terms: impl Iterator<Item = Rational>,
    watch: &Watch,
) -> Result<Option<Rational>, Stopped> {
    let mut total = IBig::ZERO;
    for term in terms {
        watch.check()?;
        total += (term.numerator() << ROUNDED_SUM_PLACES) / term.denominator();
    }
    let is_significant = (&total).unsigned_abs().bit_len() > ROUNDED_SUM_PLACES / 2;
    Ok(is_significant.then(|| Rational::from_parts(total, UBig::ONE << ROUNDED_SUM_PLACES)))
}
