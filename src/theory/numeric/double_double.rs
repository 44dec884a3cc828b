//! Double-double arithmetic (Dekker's): about 32 digits, as the sum of two
//! floats.
//!
//! Floats cannot choose pivots in a game with a penalty of 1e9, or in one whose
//! ties were broken by rounding in its 16th digit. Double-doubles can, at about
//! ten times the cost, where big integers would take thousands of times.
//!
//! The `twofloat` crate is not used, because it divides to only a float's
//! accuracy.

use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use super::real::Real;
use super::roundoff::two_sum;
use crate::theory::number::{Rational, binary_value, nearest_float};

/// Veltkamp's factor, 2²⁷ + 1, which cuts a float into halves whose products
/// are exact.
const SPLITTER: f64 = 134_217_729.0;

/// The number `high + low`, where `low` is what rounding it to `high` loses.
#[derive(Debug, Clone, Copy, Default)]
pub struct DoubleDouble {
    high: f64,
    low: f64,
}

impl DoubleDouble {
    pub fn nearest(value: &Rational) -> Self {
        let high = nearest_float(value);
        let rounded = binary_value(high);
        let low = (value.as_relaxed() - rounded.as_relaxed()).to_f64().value();
        Self { high, low }
    }

    /// Returns `large + small` with its rounding in the low part. `small` must
    /// not be the larger in size.
    #[inline]
    fn normalised(large: f64, small: f64) -> Self {
        let high = large + small;
        Self {
            high,
            low: small - (high - large),
        }
    }
}

#[inline]
fn halves(value: f64) -> [f64; 2] {
    let stretched = SPLITTER * value;
    let upper = stretched - (stretched - value);
    [upper, value - upper]
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let [sum, lost] = two_sum(self.high, other.high);
        Self::normalised(sum, lost + (self.low + other.low))
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (product, [a, b], [c, d]) = (
            self.high * other.high,
            halves(self.high),
            halves(other.high),
        );
        let lost = (a * c - product) + a * d + b * c + b * d;
        Self::normalised(
            product,
            lost + (self.high * other.low + self.low * other.high),
        )
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            high: -self.high,
            low: -self.low,
        }
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl AddAssign for DoubleDouble {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Real for DoubleDouble {
    const TOLERANCE_SCALE: f64 = 1e-14;

    #[inline]
    fn of(high: f64) -> Self {
        Self { high, low: 0.0 }
    }

    #[inline]
    fn float(self) -> f64 {
        self.high
    }

    /// Improves the float reciprocal by one step of Newton's method, which
    /// doubles its digits.
    #[inline]
    fn reciprocal(self) -> Self {
        let guess = Self::of(1.0 / self.high);
        guess + guess * (Self::of(1.0) - self * guess)
    }
}
