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
use super::equation::Equation;
use super::{Program, Weight, WholeWeight};
use crate::theory::number::{
    IBig, Rational, binary_value, float_quotient, nearest_float, whole_multiples,
};
use crate::theory::numeric::{add_multiple, dot_product_error, larger};

/// The largest α that is accepted. Above it, the bounds would be too wide to
/// use.
const LARGEST_CONTRACTION: f64 = 0.25;
/// Each bound is multiplied by this, to cover the rounding in working it out.
/// The bounds are sums of positive terms, so that rounding is relative.
const BOUND_INFLATION: f64 = 1.0 + 1e-6;
/// The rows of M are searched for zeros only if it has more rows than this. In
/// a smaller matrix the search does not pay.
const LARGEST_UNCOMPRESSED_BASIS: usize = 32;
/// The most steps of refinement with exact residuals, before the vertex is left
/// to a costlier method.
const MOST_EXACT_STEPS: usize = 3;

/// A basis's matrix and approximate inverse, and the error bounds that they
/// give. The other methods need [`Enclosure::verify`] to have succeeded.
#[derive(Default)]
pub struct Enclosure {
    /// The constraint of each equation, or `None` for the row of ones.
    bindings: Vec<Option<usize>>,
    /// The matrix M, row by row, in the order of the basis.
    matrix: Vec<f64>,
    /// The approximate inverse R, laid out like M.
    inverse: Vec<f64>,
    /// The bound α on ‖I − RM‖∞.
    contraction: f64,
    /// The norm ‖R‖∞.
    inverse_norm: f64,
    residuals: Vec<f64>,
    scratch: Vec<f64>,
    /// How far each weight can be from the true vertex's, for the point that
    /// was last bounded.
    pub errors: Vec<f64>,
}

/// Sums over the terms, entry × weight, of one row at a point.
#[derive(Clone, Copy, Default)]
struct Sums {
    /// The sum of the terms.
    residual: f64,
    /// The sum of the terms' sizes.
    size: f64,
    /// The total size of the weights whose entry is not zero. Only those
    /// entries can have been rounded.
    weight: f64,
}

impl Sums {
    #[inline]
    fn of(entries: impl Iterator<Item = f64>, point: &[Weight]) -> Self {
        let mut sums = Self::default();
        for (entry, weight) in entries.zip(point) {
            sums.residual += entry * weight.amount;
            sums.size += (entry * weight.amount).abs();
            sums.weight += f64::from(entry != 0.0) * weight.amount.abs();
        }
        sums
    }
}

impl Enclosure {
    /// Takes in a basis and bounds α. Returns false if the inverse is too poor
    /// to prove anything.
    #[inline(always)]
    pub fn verify(&mut self, program: &(impl Program + ?Sized), inverted: &impl Inverted) -> bool {
        let size = inverted.basis().len();
        self.errors.clear();
        self.bindings.clear();
        self.matrix.resize(size * size, 0.0);
        self.inverse.resize(size * size, 0.0);
        self.scratch.resize(program.variables(), 0.0);
        for (position, basic) in inverted.basis().iter().enumerate() {
            self.bindings.push(basic.binding);
            match basic.binding {
                Some(constraint) => program.row(constraint, &mut self.scratch),
                None => self.scratch.fill(1.0),
            }
            for (at, other) in inverted.basis().iter().enumerate() {
                self.matrix[position * size + at] = self.scratch[other.variable];
                self.inverse[position * size + at] = inverted.inverse(position, at);
            }
        }

        let entry_error = program.accuracy().slack_error(size);
        (self.contraction, self.inverse_norm) = (0.0, 0.0);
        let product = &mut self.scratch[..size];
        let compressed: Vec<Equation<f64>> = match size > LARGEST_UNCOMPRESSED_BASIS {
            true => self.matrix.chunks(size).map(Equation::of).collect(),
            false => Vec::new(),
        };
        for position in 0..size {
            product.fill(0.0);
            let mut norm = 0.0;
            for (equation, &factor) in self.inverse[position * size..][..size].iter().enumerate() {
                match compressed.get(equation) {
                    Some(row) => row.add_to(product, factor),
                    None => add_multiple(product, factor, &self.matrix[equation * size..][..size]),
                }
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
        BOUND_INFLATION * self.inverse_norm / (1.0 - self.contraction)
    }

    /// Takes one step of iterative refinement, which undoes the drift of many
    /// pivots.
    #[inline]
    pub fn refine(&mut self, point: &mut [Weight]) {
        self.measure(point, |sums| sums.residual);
        self.correct(point);
    }

    /// Fills [`Enclosure::errors`] for `point`.
    #[inline]
    pub fn bound(&mut self, program: &(impl Program + ?Sized), point: &[Weight]) {
        let (data_error, share) = (
            program.accuracy().row_data_error,
            dot_product_error(point.len()),
        );
        self.measure(point, |sums| {
            sums.residual.abs() + data_error * sums.weight + share * sums.size + f64::MIN_POSITIVE
        });
        self.propagate(1.0);
    }

    /// Refines `point` with residuals in exact arithmetic, until each weight is
    /// within `share` of itself, however small it is. Returns whether that
    /// succeeded.
    #[cold]
    pub fn refine_exactly(
        &mut self,
        program: &dyn Program,
        point: &mut [Weight],
        share: f64,
    ) -> bool {
        let exact = |weight: &Weight| binary_value(weight.amount);
        let mut amounts: Vec<Rational> = point.iter().map(exact).collect();
        for _ in 0..MOST_EXACT_STEPS {
            self.measure_exactly(program, point, &amounts);
            // Correcting a point of zeros leaves the correction alone in it.
            point.iter_mut().for_each(|weight| weight.amount = 0.0);
            self.correct(point);
            for (amount, weight) in amounts.iter_mut().zip(point.iter_mut()) {
                *amount += exact(weight);
                weight.amount = nearest_float(amount);
            }
            (self.residuals.iter_mut())
                .for_each(|residual| *residual = residual.abs() + f64::MIN_POSITIVE);
            // The correction took away R·r, all but its rounding.
            self.propagate(dot_product_error(point.len()));
            for (error, weight) in self.errors.iter_mut().zip(point.iter()) {
                *error += f64::EPSILON * weight.amount.abs();
            }
            if self.is_within(share, point) {
                return true;
            }
        }
        false
    }

    /// Whether every weight is positive, and known to this share of itself.
    #[inline]
    pub fn is_within(&self, share: f64, point: &[Weight]) -> bool {
        (point.iter().zip(&self.errors)).all(|(weight, &error)| error < share * weight.amount)
    }

    /// Works out the residuals exactly, and stores them as floats. `amounts`
    /// holds the exact weight of each of `point`'s variables.
    fn measure_exactly(&mut self, program: &dyn Program, point: &[Weight], amounts: &[Rational]) {
        let mut whole = whole_multiples(&[amounts, &[Rational::ONE]].concat());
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
    }

    /// Stores, as each equation's residual, what `finish` makes of its sums at
    /// `point`.
    #[inline]
    fn measure(&mut self, point: &[Weight], finish: impl Fn(Sums) -> f64) {
        self.residuals.clear();
        for (equation, binding) in self.bindings.iter().enumerate() {
            let mut sums = Sums::of(self.matrix[equation * point.len()..].iter().copied(), point);
            sums.residual -= f64::from(binding.is_none());
            self.residuals.push(finish(sums));
        }
    }

    /// Whether a row is certainly positive at the vertex, judged by the errors
    /// of its own terms alone. Returns `None` if the row is zero all over the
    /// support.
    pub fn is_positive(
        &self,
        program: &dyn Program,
        row: &[f64],
        point: &[Weight],
    ) -> Option<bool> {
        let entries = || point.iter().map(|weight| row[weight.at]);
        entries().find(|&entry| entry != 0.0)?;
        let (sums, data_error) = (
            Sums::of(entries(), point),
            program.accuracy().row_data_error,
        );
        let drift: f64 = (entries().zip(&self.errors))
            .map(|(entry, error)| entry.abs() * error)
            .sum();
        let error = data_error * sums.weight + dot_product_error(point.len()) * sums.size + drift;
        Some(sums.residual > 2.0 * error + f64::MIN_POSITIVE)
    }

    /// Subtracts R times the residuals from `point`.
    #[inline]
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

    /// Turns bounds on the residuals into bounds on the weights' errors,
    /// `share`·z + α·max(z) / (1 − α).
    #[inline]
    fn propagate(&mut self, share: f64) {
        let size = self.bindings.len();
        self.errors.clear();
        for position in 0..size {
            let terms = self.inverse[position * size..].iter().zip(&self.residuals);
            self.errors
                .push(terms.fold(0.0, |sum, (entry, residual)| sum + entry.abs() * residual));
        }
        let greatest = self.errors.iter().copied().fold(0.0, larger);
        let remainder = greatest * self.contraction / (1.0 - LARGEST_CONTRACTION);
        self.errors
            .iter_mut()
            .for_each(|error| *error = BOUND_INFLATION * (share * *error + remainder));
    }
}
