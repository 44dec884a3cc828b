//! The arithmetic that floats and double-doubles share.

use std::ops::{Add, AddAssign, Mul, Neg, Sub};

pub trait Real:
    Copy
    + Default
    + Add<Output = Self>
    + AddAssign
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    /// What a tolerance that suits a float is multiplied by.
    const TOLERANCE_SCALE: f64;

    fn of(float: f64) -> Self;
    /// Good enough for any comparison.
    fn float(self) -> f64;
    fn reciprocal(self) -> Self;

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.float() == 0.0
    }
}

impl Real for f64 {
    const TOLERANCE_SCALE: f64 = 1.0;

    #[inline(always)]
    fn of(float: f64) -> Self {
        float
    }

    #[inline(always)]
    fn float(self) -> f64 {
        self
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        1.0 / self
    }
}
