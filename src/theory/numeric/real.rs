//! The arithmetic that floats and double-doubles share.

use std::ops::{Add, AddAssign, Mul, Neg, Sub};

/// A number type in which the revised simplex and the vector loops can work.
pub trait Real:
    Copy
    + Default
    + Add<Output = Self>
    + AddAssign
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    /// The factor that turns a tolerance for floats into one for this type.
    const TOLERANCE_SCALE: f64;

    fn of(float: f64) -> Self;
    /// Returns the number as a float, which is accurate enough for any
    /// comparison.
    fn float(self) -> f64;
    fn reciprocal(self) -> Self;

    #[inline]
    fn is_zero(self) -> bool {
        self.float() == 0.0
    }
}

impl Real for f64 {
    const TOLERANCE_SCALE: f64 = 1.0;

    #[inline]
    fn of(float: f64) -> Self {
        float
    }

    #[inline]
    fn float(self) -> f64 {
        self
    }

    #[inline]
    fn reciprocal(self) -> Self {
        1.0 / self
    }
}
