//! The two precisions in which the revised simplex can pivot, and a program's
//! data in either.

use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use super::{Program, Weight};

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
    const FINENESS: f64;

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
    const FINENESS: f64 = 1.0;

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

/// As the methods of [`Program`].
pub trait Coefficients<T> {
    fn variables(&self) -> usize;
    fn constraints(&self) -> usize;
    fn costs(&self, out: &mut [T]);
    fn row(&self, constraint: usize, out: &mut [T]);
    fn slacks(&self, x: &[Weight<T>], out: &mut [T]);
}

pub struct Floats<'a>(pub &'a dyn Program);

impl Coefficients<f64> for Floats<'_> {
    fn variables(&self) -> usize {
        self.0.variables()
    }

    fn constraints(&self) -> usize {
        self.0.constraints()
    }

    fn costs(&self, out: &mut [f64]) {
        self.0.costs(out);
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        self.0.row(constraint, out);
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        self.0.slacks(x, out);
    }
}
