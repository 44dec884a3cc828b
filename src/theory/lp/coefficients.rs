//! A program's data in either precision in which the revised simplex can pivot.

use super::{Program, Weight};

/// A program's costs and rows in the number type `T`. Each method means what
/// its namesake in [`Program`] does.
pub trait Coefficients<T> {
    fn variables(&self) -> usize;
    fn constraints(&self) -> usize;
    fn costs(&self, out: &mut [T]);
    fn row(&self, constraint: usize, out: &mut [T]);
    fn slacks(&self, x: &[Weight<T>], out: &mut [T]);
}

/// A program's own float coefficients.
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
