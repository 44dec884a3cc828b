//! What a player ranks outcomes by, as an order-preserving affine normalisation
//! of its utility.
//!
//! The *raw objective* is the player's payoffs or, for a satisficer, 1 where it
//! is satisfied and 0 elsewhere. An [`Objective`] is that shifted and scaled to
//! order one, which changes no preference over lotteries. Linear programs are
//! built from objectives, so a threshold reaches them only as a pattern of 0s
//! and 1s.
//!
//! Invariant: two floats compare exactly as the exact values that they stand
//! for do, and each is within [`Objective::data_error`] of its exact value. So
//! pure commitments and pure equilibria need no tolerance, and the LP code can
//! bound its errors.
//!
//! For example, the exact payoffs 10, 10.5 and 13 become 0, ⅛ and ¾, with a
//! [unit](Objective::unit) of 4 and no error. Floats are usually only divided
//! by a power of two. For a player who is satisfied at 10.5, the same payoffs
//! become 0, 1 and 1.

use std::sync::{Arc, OnceLock};

use super::normalise::{Normalised, ObjectiveOrigin, normalise};
use super::spread::{Gaps, extremes, spread};
use crate::theory::number::{ExactSum, IBig, Number, Rational, binary_value};

/// A float solver may stop this far from a program's optimum, as a share of the
/// objective's spread.
const LP_TOLERANCE: f64 = 1e-10;
/// Past this many cells, walking down a column misses the cache and a
/// transposed copy pays.
const STRIDED_CELLS: usize = 2048;
/// Transposing reads this many rows at a time, so that they stay in the cache.
const TRANSPOSE_BLOCK_ROWS: usize = 16;
/// An objective is well scaled if its tolerance is at least this many times the
/// error of one value, which leaves room for errors to add up.
const WELL_SCALED_MARGIN: f64 = 1000.0;
/// An objective is resolved if the error of one value is at most this share of
/// the spread, so that ordinary values keep about five digits.
const RESOLVED_ERROR: f64 = 1e-5;

/// One player's normalised objective, as a matrix with a row for each of the
/// leader's actions.
#[derive(Debug, Clone)]
pub struct Objective {
    values: Arc<[f64]>,
    rows: usize,
    columns: usize,
    origin: ObjectiveOrigin,
    data_error: f64,
    size: f64,
    tolerance: f64,
    transposed: OnceLock<Box<[f64]>>,
}

impl Objective {
    #[inline]
    fn new(
        values: Arc<[f64]>,
        rows: usize,
        origin: ObjectiveOrigin,
        data_error: f64,
        size: f64,
        tolerance: f64,
    ) -> Self {
        let columns = (values.len() as u32 / rows as u32) as usize;
        Self {
            values,
            rows,
            columns,
            origin,
            data_error,
            size,
            tolerance,
            transposed: OnceLock::new(),
        }
    }

    /// Makes a satisficer's objective, whose values must all be 0 or 1.
    #[inline]
    pub fn binary(values: Arc<[f64]>, rows: usize) -> Self {
        Self::new(
            values,
            rows,
            ObjectiveOrigin::Satisfaction,
            0.0,
            1.0,
            LP_TOLERANCE,
        )
    }

    /// Takes random draws as they are. Every value must be from `least`, which
    /// is 0 or `-most`, to `most`.
    #[inline]
    pub(super) fn of_draws(values: Arc<[f64]>, rows: usize, least: f64, most: f64) -> Self {
        Self::new(
            values,
            rows,
            ObjectiveOrigin::Draws,
            most * f64::EPSILON,
            most - least,
            LP_TOLERANCE,
        )
    }

    /// Normalises payoffs. `floats` are the `numbers`, rounded.
    pub(super) fn of_numbers(numbers: Arc<[Number]>, floats: &[f64], rows: usize) -> Self {
        let Normalised {
            values,
            origin,
            data_error,
        } = normalise(numbers, floats);
        let (least, most) = extremes(&values);
        let step = if let ObjectiveOrigin::Grid { step, .. } = origin {
            step
        } else {
            0.0
        };
        let tolerance = LP_TOLERANCE * spread(&values, least..most, step);
        let size = (most - least).max(most).max(-least).max(1.0);
        Self::new(values.into(), rows, origin, data_error, size, tolerance)
    }

    #[inline]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Returns the number of the leader's actions.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Returns the number of the follower's actions, or of the profiles of
    /// several followers.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.columns..][..self.columns]
    }

    #[inline]
    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.values[row * self.columns + column]
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = f64> + '_ {
        self.values[column..].iter().step_by(self.columns).copied()
    }

    /// Writes `value` of each row to `out`. Walking the rows like this needs no
    /// division, and one bounds check for each.
    #[inline]
    pub fn map_rows(&self, out: &mut [f64], value: impl Fn(&[f64]) -> f64) {
        let mut rest = self.values();
        for entry in out {
            let (row, below) = rest.split_at(self.columns);
            (*entry, rest) = (value(row), below);
        }
    }

    /// Writes column `plus` less column `minus` to `out`.
    #[inline(always)]
    pub fn column_difference(&self, plus: usize, minus: usize, out: &mut [f64]) {
        if self.values.len() <= STRIDED_CELLS {
            self.map_rows(out, |row| row[plus] - row[minus]);
        } else {
            let transposed = self.transposed();
            let [plus, minus] =
                [plus, minus].map(|column| &transposed[column * self.rows..][..self.rows]);
            for ((entry, a), b) in out.iter_mut().zip(plus).zip(minus) {
                *entry = a - b;
            }
        }
    }

    /// Returns the values column by column, from a copy made on first use.
    pub fn transposed(&self) -> &[f64] {
        self.transposed.get_or_init(|| self.transpose())
    }

    fn transpose(&self) -> Box<[f64]> {
        let mut transposed = vec![0.0; self.values.len()];
        for start in (0..self.rows).step_by(TRANSPOSE_BLOCK_ROWS) {
            for column in 0..self.columns {
                for row in start..self.rows.min(start + TRANSPOSE_BLOCK_ROWS) {
                    transposed[column * self.rows + row] = self.at(row, column);
                }
            }
        }
        transposed.into()
    }

    /// Returns the exact normalised value that a cell's float stands for.
    pub fn exact(&self, cell: usize) -> Rational {
        let value = self.values[cell];
        match &self.origin {
            ObjectiveOrigin::Satisfaction | ObjectiveOrigin::Grid { .. } => binary_value(value),
            ObjectiveOrigin::Draws => Number::Float(value).to_rational(),
            ObjectiveOrigin::Scaled(scaled) => scaled.exact(cell),
        }
    }

    /// Returns the exact sum of some cells, each taken a whole number of times.
    pub fn exact_sum<'a>(&self, terms: impl Iterator<Item = (usize, &'a IBig)>) -> Rational {
        if let ObjectiveOrigin::Scaled(scaled) = &self.origin {
            return scaled.exact_sum(terms);
        }
        let mut sum = ExactSum::default();
        for (cell, times) in terms {
            match self.origin {
                ObjectiveOrigin::Draws => sum.add_number(&Number::Float(self.values[cell]), times),
                _ => sum.add(&self.exact(cell), times),
            }
        }
        sum.total()
    }

    pub fn exact_at(&self, row: usize, column: usize) -> Rational {
        self.exact(row * self.columns + column)
    }

    pub fn exact_difference(&self, plus: usize, minus: usize) -> Rational {
        if self.values[plus] == self.values[minus] {
            Rational::ZERO
        } else {
            self.exact(plus) - self.exact(minus)
        }
    }

    /// Returns exactly how much better column `plus` is than column `minus` in
    /// one row.
    pub fn exact_advantage(&self, row: usize, plus: usize, minus: usize) -> Rational {
        self.exact_difference(row * self.columns + plus, row * self.columns + minus)
    }

    pub fn exact_column_difference(&self, plus: usize, minus: usize) -> Vec<Rational> {
        (0..self.rows)
            .map(|row| self.exact_advantage(row, plus, minus))
            .collect()
    }

    /// Returns a bound on the distance of any float from the exact value that
    /// it stands for.
    pub fn data_error(&self) -> f64 {
        self.data_error
    }

    /// Returns a bound like [`Objective::data_error`] for just the floats of
    /// about the size of `value`. Small floats keep their relative accuracy
    /// even beside a huge penalty.
    #[inline]
    pub fn data_error_at(&self, value: f64) -> f64 {
        match &self.origin {
            ObjectiveOrigin::Satisfaction | ObjectiveOrigin::Grid { .. } => 0.0,
            ObjectiveOrigin::Draws => f64::EPSILON * value.abs(),
            ObjectiveOrigin::Scaled(scaled) => {
                f64::EPSILON * value.abs() + scaled.nudge + f64::MIN_POSITIVE
            }
        }
    }

    /// Returns what a difference of 1 between values is in the player's own
    /// units.
    #[inline]
    pub fn unit(&self) -> f64 {
        match &self.origin {
            ObjectiveOrigin::Satisfaction | ObjectiveOrigin::Draws => 1.0,
            ObjectiveOrigin::Grid {
                span, denominator, ..
            } => span / *denominator as f64,
            ObjectiveOrigin::Scaled(scaled) => scaled.float_unit,
        }
    }

    pub fn exact_unit(&self) -> Rational {
        match &self.origin {
            ObjectiveOrigin::Satisfaction | ObjectiveOrigin::Draws => Rational::ONE,
            ObjectiveOrigin::Grid {
                span, denominator, ..
            } => binary_value(*span) / IBig::from(*denominator),
            ObjectiveOrigin::Scaled(scaled) => scaled.unit.clone(),
        }
    }

    /// Returns the range of the values in the player's own units, without any
    /// penalties that lie far from the other values.
    pub fn ordinary_range(&self) -> f64 {
        Gaps::of(&self.values).ordinary_range() * self.unit()
    }

    /// Whether arithmetic at the values' full size can tell the ordinary values
    /// apart, with digits to spare. A huge penalty makes this false.
    pub fn is_well_scaled(&self) -> bool {
        WELL_SCALED_MARGIN * (self.data_error + f64::EPSILON * self.size) <= self.tolerance
    }

    /// Whether arithmetic at the values' full size can tell the ordinary values
    /// apart to a few digits. This asks less than [`Self::is_well_scaled`].
    pub fn is_resolved(&self) -> bool {
        self.data_error + f64::EPSILON * self.size <= RESOLVED_ERROR * self.tolerance / LP_TOLERANCE
    }

    pub fn is_constant(&self) -> bool {
        self.values.iter().all(|&value| value == self.values[0])
    }

    /// Whether the values are spread over at least `distance`, not counting
    /// outliers such as a huge penalty (see `spread`).
    #[inline]
    pub fn spans_at_least(&self, distance: f64) -> bool {
        LP_TOLERANCE * distance <= self.tolerance
            && self
                .values
                .iter()
                .any(|value| (value - self.values[0]).abs() >= distance)
    }

    /// Returns a bound on the size of any value and of any difference of two.
    /// It is at least 1.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// Returns how close two expected values must be for either to count as the
    /// optimum.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Returns the power of two that every value is an exact multiple of, if
    /// the values lie on a coarse grid.
    pub fn step(&self) -> Option<f64> {
        match self.origin {
            ObjectiveOrigin::Satisfaction => Some(1.0),
            ObjectiveOrigin::Grid { step, .. } => Some(step),
            ObjectiveOrigin::Draws | ObjectiveOrigin::Scaled(_) => None,
        }
    }

    pub fn is_satisfaction(&self) -> bool {
        matches!(self.origin, ObjectiveOrigin::Satisfaction)
    }

    /// Returns the values in the player's own units, less the least of them.
    pub fn earnings(&self) -> Vec<f64> {
        let (least, unit) = (extremes(&self.values).0, self.unit());
        self.values
            .iter()
            .map(|value| (value - least) * unit)
            .collect()
    }

    /// Returns how far each value is below the greatest, as a share of the
    /// range. Unlike distances from the least, these stay apart beside a huge
    /// penalty.
    pub fn losses(&self) -> Vec<f64> {
        let (least, most) = extremes(&self.values);
        let range = if most > least { most - least } else { 1.0 };
        let losses = self.values.iter().map(|value| (most - value) / range);
        losses.collect()
    }

    /// Turns one cell of a 0/1 objective off, as a rising threshold does.
    pub fn dissatisfy(&mut self, row: usize, column: usize) {
        Arc::make_mut(&mut self.values)[row * self.columns + column] = 0.0;
        if let Some(transposed) = self.transposed.get_mut() {
            transposed[column * self.rows + row] = 0.0;
        }
    }
}
