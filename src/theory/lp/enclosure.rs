//! Bounds the error of a vertex found in floats, by verifying the basis's
//! inverse (Rump's method).
//!
//! The vertex x solves M x = e, where M has a row of ones and a row for each
//! binding constraint, cut down to the support. The solver holds R, an
//! estimate of M's inverse that may have drifted any distance. Nothing is
//! assumed of it: if α = ‖I − RM‖∞ is below 1, then M is invertible, and a
//! point with the residual r is within z + α·max(z) / (1 − α) of x in each
//! coordinate, where z = |R||r|.

use super::basis::Inverted;
use super::vectors::{add_multiple, larger};
use super::{Program, Weight, WholeWeight, rounding};
use crate::theory::number::{IBig, Rational, float_quotient, whole_multiples};

/// With α above this, the bounds would be too wide to use.
const LARGEST_CONTRACTION: f64 = 0.25;
/// Covers the rounding in working out the bounds themselves, which are sums of
/// positive terms.
const INFLATION: f64 = 1.0 + 1e-6;

#[derive(Default)]
pub struct Enclosure {
    /// The constraint of each equation; `None` for the row of ones.
    bindings: Vec<Option<usize>>,
    /// M and R, row by row, in the order of the basis.
    matrix: Vec<f64>,
    inverse: Vec<f64>,
    /// α, and ‖R‖∞.
    contraction: f64,
    inverse_norm: f64,
    residuals: Vec<f64>,
    scratch: Vec<f64>,
    /// How far each weight of the last point bounded can be from the vertex.
    pub errors: Vec<f64>,
}

impl Enclosure {
    /// Takes in a basis. False if its inverse is too poor to prove
    /// anything.
    #[inline(always)]
    pub fn verify(&mut self, program: &(impl Program + ?Sized), inverted: &impl Inverted) -> bool {
        let size = inverted.basis().len();
        self.bindings.clear();
        self.bindings
            .extend(inverted.basis().iter().map(|basic| basic.binding));
        self.matrix.clear();
        self.inverse.clear();
        self.scratch.resize(program.variables(), 0.0);
        for (position, basic) in inverted.basis().iter().enumerate() {
            match basic.binding {
                Some(constraint) => {
                    program.row(constraint, &mut self.scratch);
                    self.matrix.extend(
                        inverted
                            .basis()
                            .iter()
                            .map(|other| self.scratch[other.variable]),
                    );
                }
                None => self.matrix.extend(std::iter::repeat_n(1.0, size)),
            }
            self.inverse
                .extend((0..size).map(|equation| inverted.inverse(position, equation)));
        }

        let entry_error = program.accuracy().slack_error(size);
        (self.contraction, self.inverse_norm) = (0.0, 0.0);
        let product = &mut self.scratch[..size];
        for position in 0..size {
            product.fill(0.0);
            let mut norm = 0.0;
            for (equation, &factor) in self.inverse[position * size..][..size].iter().enumerate() {
                add_multiple(product, factor, &self.matrix[equation * size..][..size]);
                norm += factor.abs();
            }
            product[position] -= 1.0;
            let defect = product.iter().map(|entry| entry.abs()).sum::<f64>()
                + size as f64 * norm * entry_error;
            if defect.is_nan() || defect > LARGEST_CONTRACTION {
                return false;
            }
            self.contraction = larger(self.contraction, defect);
            self.inverse_norm = larger(self.inverse_norm, norm);
        }
        true
    }

    /// A bound on ‖M⁻¹‖∞.
    pub fn inverse_norm(&self) -> f64 {
        INFLATION * self.inverse_norm / (1.0 - self.contraction)
    }

    /// One step of iterative refinement, which undoes the drift of many pivots.
    #[inline(always)]
    pub fn refine(&mut self, point: &mut [Weight]) {
        self.measure(point, |residual, _| residual);
        self.correct(point);
    }

    /// Fills [`Enclosure::errors`] for `point`.
    #[inline(always)]
    pub fn bound(&mut self, program: &(impl Program + ?Sized), point: &[Weight]) {
        let total: f64 = point.iter().map(|weight| weight.amount.abs()).sum();
        let (data_error, share) = (
            program.accuracy().row_data_error * total,
            rounding(point.len()),
        );
        self.measure(point, |residual, size| {
            residual.abs() + data_error + share * size
        });
        self.propagate(1.0);
    }

    /// Refines `point` with residuals in exact arithmetic, and bounds what is
    /// left: hardly more than each weight's own rounding, however small the
    /// weight.
    #[cold]
    pub fn refine_exactly(&mut self, program: &(impl Program + ?Sized), point: &mut [Weight]) {
        let exact = |weight: &Weight| Rational::try_from(weight.amount).unwrap_or_default();
        let amounts: Vec<Rational> = point.iter().map(exact).chain([Rational::ONE]).collect();
        let mut whole = whole_multiples(&amounts);
        let one = whole.pop().unwrap_or(IBig::ONE);
        let excess = whole.iter().sum::<IBig>() - &one;
        let x: Vec<WholeWeight> = (point.iter().zip(whole))
            .map(|(weight, amount)| WholeWeight {
                at: weight.at,
                amount,
            })
            .collect();
        let constraints: Vec<usize> = self.bindings.iter().flatten().copied().collect();
        let mut residuals = program.exact_slacks(&constraints, &x);
        if let Some(ones) = self.bindings.iter().position(Option::is_none) {
            residuals.insert(ones, excess.into());
        }
        let rounded = |r: &Rational| float_quotient(r.numerator(), &(&one * r.denominator()));
        self.residuals = residuals.iter().map(rounded).collect();
        self.correct(point);
        self.residuals
            .iter_mut()
            .for_each(|residual| *residual = residual.abs() + f64::MIN_POSITIVE);
        // The correction took away R·r, all but its rounding.
        self.propagate(rounding(point.len()));
        for (error, weight) in self.errors.iter_mut().zip(point) {
            *error += f64::EPSILON * weight.amount.abs();
        }
    }

    /// Keeps `finish(residual, sum of the terms' sizes)` for each equation.
    #[inline(always)]
    fn measure(&mut self, point: &[Weight], finish: impl Fn(f64, f64) -> f64) {
        self.residuals.clear();
        for (equation, binding) in self.bindings.iter().enumerate() {
            let (mut sum, mut size) = (0.0, 0.0);
            for (entry, weight) in self.matrix[equation * point.len()..].iter().zip(point) {
                sum += entry * weight.amount;
                size += (entry * weight.amount).abs();
            }
            self.residuals
                .push(finish(sum - f64::from(binding.is_none()), size));
        }
    }

    #[inline(always)]
    fn correct(&self, point: &mut [Weight]) {
        for (weight, row) in point
            .iter_mut()
            .zip(self.inverse.chunks(self.bindings.len()))
        {
            weight.amount -= row
                .iter()
                .zip(&self.residuals)
                .map(|(entry, r)| entry * r)
                .sum::<f64>();
        }
    }

    /// Turns bounds on the residuals into `share`·z + α·max(z) / (1 − α).
    #[inline(always)]
    fn propagate(&mut self, share: f64) {
        let size = self.bindings.len();
        self.errors.clear();
        self.errors.extend((0..size).map(|position| {
            let row = &self.inverse[position * size..];
            row.iter()
                .zip(&self.residuals)
                .map(|(entry, residual)| entry.abs() * residual)
                .sum::<f64>()
        }));
        let greatest = self.errors.iter().copied().fold(0.0, larger);
        let remainder = greatest * self.contraction / (1.0 - LARGEST_CONTRACTION);
        self.errors
            .iter_mut()
            .for_each(|error| *error = INFLATION * (share * *error + remainder));
    }
}
