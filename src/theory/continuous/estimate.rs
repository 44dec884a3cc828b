//! Floats with a running bound on their rounding error (Wilkinson's running
//! error analysis, to first order).
//!
//! A sum that is smaller than its own error is exactly 0. So `0.1 * 3 - 0.3` is
//! 0, and every point at which two sides are truly equal, rational or not, has
//! a few floats around it at which they compare as equal.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The error charged to each operation, as a share of its result. It is twice
/// the unit roundoff.
const OPERATION_ERROR: f64 = f64::EPSILON;
/// A value that is in any doubt is rounded as if the doubt were at least this
/// share of it, so that a float's last digits are never shown.
const LEAST_REPORTED_DOUBT: f64 = 1e-14;
/// A number is round if its good digits end in this many zeros, which seldom
/// happens by chance.
const ROUND_NUMBER_ZEROS: i32 = 4;

/// A float, with a bound on its absolute rounding error.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct FloatWithError {
    pub value: f64,
    pub error: f64,
}

impl FloatWithError {
    pub const ZERO: Self = Self::exact(0.0);

    pub const fn exact(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    /// Treats `value` as the nearest float to some real number.
    #[inline]
    pub fn rounded(value: f64) -> Self {
        Self::inheriting(value, 0.0)
    }

    /// Converts a number from a script. A whole number is taken to be exact if
    /// it is below 2⁵² in size.
    pub fn constant(value: f64) -> Self {
        match value.fract() == 0.0 && value.abs() < 1.0 / OPERATION_ERROR {
            true => Self::exact(value),
            false => Self::rounded(value),
        }
    }

    /// The rounded result of an operation, whose operands account for `error`.
    #[inline]
    pub fn inheriting(value: f64, error: f64) -> Self {
        Self {
            value,
            error: error + OPERATION_ERROR * value.abs(),
        }
    }

    /// The rounded result of an operation that can cancel, whose operands
    /// account for `error`. A result smaller than that error becomes exactly 0.
    #[inline]
    pub fn cancelling(value: f64, error: f64) -> Self {
        match value.abs() < error {
            true => Self::ZERO,
            false => Self::inheriting(value, error),
        }
    }

    /// Whether `self` is greater than `other` by more than their two errors.
    #[inline]
    pub fn exceeds(self, other: Self) -> bool {
        self.value - other.value > self.error + other.error
    }
}

impl Neg for FloatWithError {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            value: -self.value,
            ..self
        }
    }
}

impl Add for FloatWithError {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::cancelling(self.value + other.value, self.error + other.error)
    }
}

impl Sub for FloatWithError {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::cancelling(self.value - other.value, self.error + other.error)
    }
}

impl Mul for FloatWithError {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let error = self.value.abs() * other.error + other.value.abs() * self.error;
        Self::inheriting(self.value * other.value, error)
    }
}

impl Div for FloatWithError {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let quotient = self.value / other.value;
        let error = (self.error + quotient.abs() * other.error) / other.value.abs();
        Self::inheriting(quotient, error)
    }
}

/// Returns the power of ten of the last digit that `doubt` leaves good.
pub fn last_good_place(doubt: f64) -> i32 {
    libm::log10(2.0 * doubt).ceil() as i32
}

/// Rounds `value` to the nearest multiple of ten to the power `place`. It goes
/// through decimal text, so that the result prints as that multiple.
pub fn to_place(value: f64, place: i32) -> f64 {
    let count = (value / libm::exp10(place.into())).round();
    let rounded = format!("{count}e{place}").parse::<f64>();
    rounded.ok().filter(|it| it.is_finite()).unwrap_or(value) + 0.0
}

/// Returns `value` without the digits that `doubt` could put out by more than
/// one.
pub fn good_digits(value: f64, doubt: f64) -> f64 {
    match doubt > 0.0 && doubt.is_finite() {
        true => to_place(
            value,
            last_good_place(doubt.max(LEAST_REPORTED_DOUBT * value.abs())),
        ),
        false => value + 0.0,
    }
}

/// Whether the good digits of `value` end in so many zeros that it must be the
/// very number meant.
pub fn is_round(value: f64, doubt: f64) -> bool {
    to_place(value, last_good_place(doubt) + ROUND_NUMBER_ZEROS) == value
}
