//! Exact and float numbers behind one type.
//!
//! An exact number is a fraction of two machine words where that is enough, and
//! a big rational otherwise. A float that must become exact stands for its
//! shortest decimal, so 0.1 becomes 1/10. [`binary_value`] gives its binary
//! value instead.

mod arithmetic;
mod display;
mod parse;
mod statistics;
mod sum;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_base::BitTest;
pub use dashu_int::{IBig, UBig};
pub use dashu_ratio::RBig as Rational;

pub use arithmetic::Rounding;
pub use display::{rounded, typeset};
pub use parse::is_minus;
pub use statistics::{Sorted, standard_deviation};
pub use sum::ExactSum;

use crate::base::limits::{self, TooLarge};

/// A whole float below this size, just under 2⁶³, fits in an `i64`.
const I64_FLOAT_LIMIT: f64 = 9e18;
/// The bits in one unit of [`Number::weight`]: the three words of a small
/// number.
const BITS_PER_WEIGHT: usize = 192;
/// The [`Number::weight`] of a big number before its digits are counted.
const BIG_BASE_WEIGHT: usize = 3;

/// An exact rational or a float, which is always finite. `Big` holds only what
/// a [`Fraction`] cannot.
///
/// Every variant's data is in whole words, which makes a number, and any value
/// that holds one, measurably quicker to move.
#[derive(Debug, Clone)]
pub enum Number {
    Small(Fraction),
    /// A `Small` that is marked as *real*: an amount, such as a payoff or a
    /// probability, and not a count. The mark changes no value, and arithmetic
    /// keeps it. Rhai is given a float for a marked number, so that it halves a
    /// payoff of 3 to 1.5 and not to 1. Display does not treat one as a count
    /// either.
    SmallReal(Fraction),
    Big(Arc<Rational>),
    Float(f64),
}

/// A fraction in lowest terms, with a positive denominator.
#[derive(Debug, Clone, Copy)]
pub struct Fraction {
    pub numerator: i64,
    pub denominator: i64,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum NumberError {
    #[error("division by zero")]
    DivisionByZero,
    #[error("the result is not a real number (NaN)")]
    NotReal,
    #[error("the number is too large for a float (infinite)")]
    Infinite,
    #[error("this is not a number")]
    Malformed,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

impl Number {
    pub const ZERO: Self = Self::integer(0);
    pub const ONE: Self = Self::integer(1);

    pub const fn integer(value: i64) -> Self {
        Self::reduced(value, 1)
    }

    const fn reduced(numerator: i64, denominator: i64) -> Self {
        Self::Small(Fraction {
            numerator,
            denominator,
        })
    }

    /// The same number, marked as a real quantity if `mark` is true.
    #[inline]
    pub fn real_if(self, mark: bool) -> Self {
        match self {
            Self::Small(fraction) if mark => Self::SmallReal(fraction),
            other => other,
        }
    }

    #[inline]
    pub fn real(self) -> Self {
        self.real_if(true)
    }

    /// Whether the number is marked as an amount that is not a count (see
    /// [`Number::SmallReal`]). A float never has the mark.
    pub fn is_marked_real(&self) -> bool {
        matches!(self, Self::SmallReal(_))
    }

    /// The value of an exact whole number that is not marked as real.
    #[inline]
    pub fn as_count(&self) -> Option<i64> {
        match *self {
            Self::Small(Fraction {
                numerator,
                denominator: 1,
            }) => Some(numerator),
            _ => None,
        }
    }

    #[inline]
    pub fn as_small(&self) -> Option<Fraction> {
        match *self {
            Self::Small(fraction) | Self::SmallReal(fraction) => Some(fraction),
            Self::Big(_) | Self::Float(_) => None,
        }
    }

    #[inline]
    pub fn float(value: f64) -> Result<Self, NumberError> {
        match value {
            _ if value.is_finite() => Ok(Self::Float(value)),
            _ if value.is_nan() => Err(NumberError::NotReal),
            _ => Err(NumberError::Infinite),
        }
    }

    /// Wraps a result of a user's arithmetic, unless it has too many digits.
    /// Such results could otherwise grow without end.
    fn limited(value: Rational) -> Result<Self, NumberError> {
        check_bits(
            value
                .numerator()
                .bit_len()
                .max(value.denominator().bit_len()),
        )?;
        Ok(value.into())
    }

    /// Returns the quotient in lowest terms. `denominator` must be positive.
    fn ratio(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(1)) => Self::integer(numerator),
            (Ok(numerator), Ok(denominator)) => {
                let divisor = gcd(numerator.unsigned_abs(), denominator.unsigned_abs()) as i64;
                Self::reduced(numerator / divisor, denominator / divisor)
            }
            _ => Rational::from_parts(numerator.into(), denominator.unsigned_abs().into()).into(),
        }
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self, Self::Float(_))
    }

    /// Returns the nearest float, which is infinite for an exact number beyond
    /// the range of floats.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match *self {
            Self::Float(value) => value,
            Self::Small(fraction) | Self::SmallReal(fraction) => fraction.to_f64(),
            Self::Big(ref value) => nearest_float(value),
        }
    }

    /// Returns the number as a rational. A float becomes its shortest
    /// round-trip decimal.
    pub fn to_rational(&self) -> Rational {
        match self {
            Self::Small(fraction) | Self::SmallReal(fraction) => fraction.to_rational(),
            Self::Big(value) => Rational::clone(value),
            Self::Float(_) => self.to_exact().to_rational(),
        }
    }

    pub fn to_exact(&self) -> Self {
        match self {
            // A float here is finite, so its decimal always parses.
            Self::Float(value) => Self::parse(&format!("{value:e}")).unwrap_or(Self::ZERO),
            exact => exact.clone(),
        }
    }

    /// Returns the value of a whole number, float or exact, if it fits in an
    /// `i64`.
    pub fn to_i64(&self) -> Option<i64> {
        match *self {
            Self::Float(value) => {
                (value.fract() == 0.0 && value.abs() < I64_FLOAT_LIMIT).then_some(value as i64)
            }
            _ => self
                .as_small()
                .filter(|small| small.denominator == 1)
                .map(|small| small.numerator),
        }
    }

    /// Compares two numbers. If only one is exact, it is rounded to a float
    /// first.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (
                Self::Small(ours) | Self::SmallReal(ours),
                Self::Small(theirs) | Self::SmallReal(theirs),
            ) => {
                let ([a, b], [c, d]) = (ours.widened(), theirs.widened());
                (a * d).cmp(&(c * b))
            }
            (Self::Float(_), _) | (_, Self::Float(_)) => self
                .to_f64()
                .partial_cmp(&other.to_f64())
                .unwrap_or(Ordering::Equal),
            _ => self.to_rational().cmp(&other.to_rational()),
        }
    }

    /// Compares by a total order, which is safe to sort by. [`Number::compare`]
    /// is not, since two unequal exact numbers can both equal one float.
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        match self.compare(other) {
            Ordering::Equal if self.is_exact() != other.is_exact() => {
                self.to_exact().compare(&other.to_exact())
            }
            order => order,
        }
    }

    /// Roughly the memory held, in units of one small number.
    pub fn weight(&self) -> usize {
        match self {
            Self::Big(value) => {
                let bits = value.numerator().bit_len() + value.denominator().bit_len();
                BIG_BASE_WEIGHT + bits / BITS_PER_WEIGHT
            }
            _ => 1,
        }
    }
}

impl Fraction {
    /// The numerator and the denominator, with room to multiply them.
    #[inline]
    fn widened(self) -> [i128; 2] {
        [self.numerator.into(), self.denominator.into()]
    }

    #[inline]
    fn to_f64(self) -> f64 {
        const EXACT_IN_FLOAT: u64 = 1 << 53;
        let Self {
            numerator,
            denominator,
        } = self;
        if numerator.unsigned_abs().max(denominator.unsigned_abs()) <= EXACT_IN_FLOAT {
            numerator as f64 / denominator as f64
        } else {
            long_quotient(numerator, denominator)
        }
    }

    fn to_rational(self) -> Rational {
        match self.denominator {
            1 => self.numerator.into(),
            denominator => {
                Rational::from_parts(self.numerator.into(), denominator.unsigned_abs().into())
            }
        }
    }
}

/// Returns the nearest float to a fraction whose parts floats cannot hold. The
/// quotient is taken to at least 64 bits, with a last bit for any remainder, so
/// it rounds only once.
fn long_quotient(numerator: i64, denominator: i64) -> f64 {
    let (top, bottom) = (
        u128::from(numerator.unsigned_abs()),
        u128::from(denominator.unsigned_abs()),
    );
    let shift = top.leading_zeros().min(127);
    let quotient = (top << shift) / bottom;
    let sticky = u128::from(quotient * bottom != top << shift);
    libm::scalbn((quotient | sticky) as f64, -(shift as i32)) * numerator.signum() as f64
}

/// A finite float's own binary value, where [`Number::to_rational`] would give
/// its shortest decimal.
pub fn binary_value(float: f64) -> Rational {
    Rational::try_from(float).unwrap_or_default()
}

pub fn nearest_float(value: &Rational) -> f64 {
    value.to_f64().value()
}

/// The nearest float to a fraction that need not be in lowest terms, except
/// that it is 0 only if the fraction is. `denominator` must be positive.
pub fn float_quotient(numerator: &IBig, denominator: &IBig) -> f64 {
    let fraction = dashu_ratio::Relaxed::from_parts_signed(numerator.clone(), denominator.clone());
    match fraction.to_f64().value() {
        0.0 if *numerator < IBig::ZERO => -f64::MIN_POSITIVE,
        0.0 if *numerator > IBig::ZERO => f64::MIN_POSITIVE,
        quotient => quotient,
    }
}

/// Returns the greatest common divisor, by Stein's binary algorithm.
pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << twos
}

/// The integers in the same proportion as `values`, with no common factor.
pub fn whole_multiples(values: &[Rational]) -> Vec<IBig> {
    use dashu_base::{Gcd, UnsignedAbs};
    let mut common = UBig::ONE;
    for denominator in values
        .iter()
        .map(Rational::denominator)
        .filter(|d| !d.is_one())
    {
        common *= denominator / (&common).gcd(denominator);
    }
    let whole: Vec<IBig> = values
        .iter()
        .map(|v| v.numerator() * (&common / v.denominator()))
        .collect();
    let mut factor = UBig::ZERO;
    for value in whole.iter().filter(|value| !value.is_zero()) {
        factor = factor.gcd(value.unsigned_abs());
        if factor.is_one() {
            return whole;
        }
    }
    if factor.is_zero() {
        whole
    } else {
        whole.into_iter().map(|value| value / &factor).collect()
    }
}

/// Fails if an integer of this many bits is past the limit on exact digits.
pub fn check_bits(bits: usize) -> Result<(), TooLarge> {
    limits::EXACT_DIGITS.check((bits as f64 * std::f64::consts::LOG10_2) as usize)
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        match (
            i64::try_from(value.numerator()),
            i64::try_from(value.denominator()),
        ) {
            (Ok(numerator), Ok(denominator)) => Self::reduced(numerator, denominator),
            _ => Self::Big(Arc::new(value)),
        }
    }
}

impl From<usize> for Number {
    fn from(value: usize) -> Self {
        Self::ratio(value as i128, 1)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.compare(other).is_eq()
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.compare(other))
    }
}
