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

/// Each new denominator lengthens an exact sum. Once its denominator has more
/// bits than this, a sum that will be reported in floats is rounded, so that
/// the time stays linear.
const LONGEST_EXACT_SUM_BITS: usize = 8192;
/// A rounded sum keeps this many binary places. It is used only if more than
/// half of them are significant.
const ROUNDED_SUM_PLACES: usize = 512;

/// Why an attempt gave no answer.
#[derive(Debug)]
pub enum Setback {
    /// The error bounds were too wide to decide a sign or to keep the promised
    /// accuracy. Rationals will settle the matter.
    Doubt,
    /// The solve was stopped or passed a limit, so no other attempt is made.
    Failed(SolveError),
}

impl From<Stopped> for Setback {
    fn from(stopped: Stopped) -> Self {
        Self::Failed(stopped.into())
    }
}

/// Rationals leave no doubt, so a doubt that reaches the caller is reported as
/// an inconsistency.
impl From<Setback> for SolveError {
    fn from(setback: Setback) -> Self {
        match setback {
            Setback::Failed(error) => error,
            Setback::Doubt => LpError::Inconsistent.into(),
        }
    }
}

pub type Attempt<T> = Result<T, Setback>;

/// The precision that a solve must deliver, and the watch that can stop it.
#[derive(Clone, Copy)]
pub struct ScalarContext<'a> {
    pub precision: Precision,
    pub watch: &'a Watch,
}

impl ScalarContext<'_> {
    /// Runs `on_balls`, and then `on_rationals` if that ends in doubt. At exact
    /// precision only `on_rationals` runs.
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

/// A number that knows its own error: a float with a bound, or a rational.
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

    /// Makes a number that is within `error` of `float`. Only an exact scalar
    /// calls `exact` for its true value.
    fn given(float: f64, error: f64, exact: impl FnOnce() -> Rational) -> Self;

    /// Adds up the terms. The sum's sign is right even where its digits are
    /// rounded.
    fn sum(terms: impl Iterator<Item = Self> + Clone, context: ScalarContext) -> Attempt<Self>;

    /// Compares the number with zero, or ends in doubt if its error hides the
    /// answer.
    fn sign(&self) -> Attempt<Ordering>;

    /// Whether the number is certainly zero.
    fn is_nothing(&self) -> bool;

    /// Whether the number is certainly greater than `other`.
    fn exceeds(&self, other: &Self) -> bool;

    /// Raises the number's error until it could be as great as `rival`, which
    /// must not certainly exceed it.
    fn allow_for(&mut self, rival: &Self);

    fn float(&self) -> f64;

    /// Returns the most by which the number can differ from the true value.
    fn error(&self) -> f64;

    fn exact(self) -> Option<Rational>;

    #[inline]
    fn cell(objective: &Objective, cell: usize) -> Self {
        let value = objective.values()[cell];
        Self::given(value, objective.data_error_at(value), || {
            objective.exact(cell)
        })
    }

    /// Returns cell `plus` less cell `minus`. The difference is certainly zero
    /// if the cells are equal.
    #[inline]
    fn difference(objective: &Objective, plus: usize, minus: usize) -> Self {
        let (a, b) = (objective.values()[plus], objective.values()[minus]);
        // Twice the data's error also covers the subtraction's rounding. An
        // objective on a grid has neither kind of error.
        let error = 2.0 * objective.data_error_at(a.abs() + b.abs());
        Self::given(a - b, if a == b { 0.0 } else { error }, || {
            objective.exact_difference(plus, minus)
        })
    }

    fn compare(&self, other: &Self) -> Attempt<Ordering> {
        (self.clone() - other.clone()).sign()
    }
}

/// Replaces `best` by `rival` only if the rival's value certainly exceeds it.
/// The error of the value that is kept is widened to cover the other, so it
/// always covers the greatest value seen.
#[inline]
pub fn keep_greater<T, S: Scalar>(best: &mut Option<(T, S)>, mut rival: (T, S)) {
    let Some(best) = best else {
        return *best = Some(rival);
    };
    if rival.1.exceeds(&best.1) {
        std::mem::swap(best, &mut rival);
    }
    best.1.allow_for(&rival.1);
}

/// Returns the item that [`keep_greater`] keeps out of all these. With no
/// items, the attempt ends in doubt.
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

/// Adds up the terms, each cut to `ROUNDED_SUM_PLACES` binary places. Returns
/// `None` if they all but cancel, since the sign could then be wrong.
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
