//! What a player ranks outcomes by, prepared for solving in floats.
//!
//! An objective is the player's payoffs or 0/1 satisfaction, shifted and scaled to order one, which
//! changes no preference. Two things hold for its floats: they compare exactly as the exact values
//! do, and each is within [`Objective::noise`] of its exact value.

use std::sync::{Arc, OnceLock};

use super::spread::{Gaps, extremes};
use crate::theory::number::{Number, Rational, gcd, nearest_float};

/// A float solver may stop this far from a program's optimum, as a share of the objective's spread.
const ACCURACY: f64 = 1e-10;
/// Payoffs on a grid of at most this many steps are held as exact multiples of a power of two.
const GRID_STEPS: i128 = 1 << 24;
/// Past this many cells, walking down a column misses the cache and a transposed copy pays.
const STRIDED_CELLS: usize = 2048;

#[derive(Debug, Clone)]
pub struct Objective {
    values: Arc<[f64]>,
    rows: usize,
    columns: usize,
    origin: Origin,
    noise: f64,
    size: f64,
    tolerance: f64,
    transposed: OnceLock<Box<[f64]>>,
}

#[derive(Debug, Clone)]
enum Origin {
    /// 0 or 1.
    Satisfaction,
    /// Each float stands for its shortest decimal.
    Draws,
    /// Each float is exact: a whole number of `step`s. A value of 1 is `unit` of payoff.
    Grid {
        step: f64,
        unit: f64,
    },
    Scaled(Arc<Scaled>),
}

/// The exact value is (number − shift) / unit.
#[derive(Debug)]
struct Scaled {
    numbers: Arc<[Number]>,
    shift: Rational,
    unit: Rational,
    float_unit: f64,
    /// The most that [`separate`] moved a float.
    nudge: f64,
}

impl Objective {
    #[inline]
    fn new(values: Arc<[f64]>, rows: usize, origin: Origin, noise: f64, size: f64, tolerance: f64) -> Self {
        let columns = (values.len() as u32 / rows as u32) as usize;
        Self { values, rows, columns, origin, noise, size, tolerance, transposed: OnceLock::new() }
    }

    #[inline]
    pub fn binary(values: Arc<[f64]>, rows: usize) -> Self {
        Self::new(values, rows, Origin::Satisfaction, 0.0, 1.0, ACCURACY)
    }

    /// Every value is from `least`, which is 0 or `-most`, to `most`.
    #[inline]
    pub(super) fn of_draws(values: Arc<[f64]>, rows: usize, least: f64, most: f64) -> Self {
        Self::new(values, rows, Origin::Draws, most * f64::EPSILON, most - least, ACCURACY)
    }

    pub(super) fn of_numbers(numbers: Arc<[Number]>, floats: &[f64], rows: usize) -> Self {
        let (values, origin, noise) = on_grid(&numbers).unwrap_or_else(|| scaled(numbers, floats));
        let tolerance = ACCURACY * Gaps::of(&values).spread();
        let (least, most) = extremes(&values);
        let size = (most - least).max(most).max(-least).max(1.0);
        Self::new(values.into(), rows, origin, noise, size, tolerance)
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The leader's actions.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The follower's actions, or the profiles of several followers.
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

    /// Writes column `plus` less column `minus`.
    #[inline(always)]
    pub fn column_difference(&self, plus: usize, minus: usize, out: &mut [f64]) {
        if self.values.len() <= STRIDED_CELLS {
            for (entry, row) in out.iter_mut().zip(0..self.rows) {
                *entry = self.at(row, plus) - self.at(row, minus);
            }
        } else {
            let transposed = self.transposed.get_or_init(|| self.transpose());
            let [plus, minus] = [plus, minus].map(|column| &transposed[column * self.rows..][..self.rows]);
            for ((entry, a), b) in out.iter_mut().zip(plus).zip(minus) {
                *entry = a - b;
            }
        }
    }

    fn transpose(&self) -> Box<[f64]> {
        const BAND: usize = 16;
        let mut transposed = vec![0.0; self.values.len()];
        for start in (0..self.rows).step_by(BAND) {
            for column in 0..self.columns {
                for row in start..self.rows.min(start + BAND) {
                    transposed[column * self.rows + row] = self.at(row, column);
                }
            }
        }
        transposed.into()
    }

    pub fn exact(&self, cell: usize) -> Rational {
        let value = self.values[cell];
        match &self.origin {
            Origin::Satisfaction | Origin::Grid { .. } => Rational::try_from(value).unwrap_or_default(),
            Origin::Draws => Number::Float(value).to_rational(),
            Origin::Scaled(scaled) => scaled.exact(cell),
        }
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

    /// How much better column `plus` is than column `minus` in one row.
    pub fn exact_advantage(&self, row: usize, plus: usize, minus: usize) -> Rational {
        self.exact_difference(row * self.columns + plus, row * self.columns + minus)
    }

    pub fn exact_column_difference(&self, plus: usize, minus: usize) -> Vec<Rational> {
        (0..self.rows).map(|row| self.exact_advantage(row, plus, minus)).collect()
    }

    pub fn noise(&self) -> f64 {
        self.noise
    }

    /// As [`Objective::noise`], for the floats of about this size. They keep their relative accuracy
    /// even beside a huge penalty.
    #[inline]
    pub fn noise_at(&self, value: f64) -> f64 {
        match &self.origin {
            Origin::Satisfaction | Origin::Grid { .. } => 0.0,
            Origin::Draws => f64::EPSILON * value.abs(),
            Origin::Scaled(scaled) => f64::EPSILON * value.abs() + scaled.nudge + f64::MIN_POSITIVE,
        }
    }

    /// What a difference of 1 between values is in the player's own units.
    #[inline]
    pub fn unit(&self) -> f64 {
        match &self.origin {
            Origin::Satisfaction | Origin::Draws => 1.0,
            Origin::Grid { unit, .. } => *unit,
            Origin::Scaled(scaled) => scaled.float_unit,
        }
    }

    /// In the player's own units, without any penalties that lie far from the other values.
    pub fn ordinary_range(&self) -> f64 {
        Gaps::of(&self.values).ordinary_range() * self.unit()
    }

    /// Whether floats of the values' full size can tell the ordinary ones apart, with digits to spare.
    pub fn is_well_scaled(&self) -> bool {
        1000.0 * (self.noise + f64::EPSILON * self.size) <= self.tolerance
    }

    pub fn is_constant(&self) -> bool {
        self.values.iter().all(|&value| value == self.values[0])
    }

    /// Whether the values are spread over at least `distance`, penalties apart.
    #[inline]
    pub fn dwarfs(&self, distance: f64) -> bool {
        ACCURACY * distance <= self.tolerance
            && self.values.iter().any(|value| (value - self.values[0]).abs() >= distance)
    }

    /// At least 1, and no less than any value or any difference of two.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// How close two expected values must be for either to count as the optimum.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The power of two that every value is an exact multiple of, if they lie on a coarse grid.
    pub fn step(&self) -> Option<f64> {
        match self.origin {
            Origin::Satisfaction => Some(1.0),
            Origin::Grid { step, .. } => Some(step),
            Origin::Draws | Origin::Scaled(_) => None,
        }
    }

    pub fn is_satisfaction(&self) -> bool {
        matches!(self.origin, Origin::Satisfaction)
    }

    /// The values in the player's own units, less the least of them.
    pub fn gains(&self) -> Vec<f64> {
        let (least, unit) = (extremes(&self.values).0, self.unit());
        self.values.iter().map(|value| (value - least) * unit).collect()
    }

    /// Turns one cell of a 0/1 objective off, as a rising threshold does.
    pub fn dissatisfy(&mut self, row: usize, column: usize) {
        Arc::make_mut(&mut self.values)[row * self.columns + column] = 0.0;
        if let Some(transposed) = self.transposed.get_mut() {
            transposed[column * self.rows + row] = 0.0;
        }
    }
}

impl Scaled {
    fn exact(&self, cell: usize) -> Rational {
        (self.numbers[cell].to_rational() - &self.shift) / &self.unit
    }
}

fn on_grid(numbers: &[Number]) -> Option<(Vec<f64>, Origin, f64)> {
    let parts = |number: &Number| match number.as_small() {
        Some(small) => Some((small.numerator, small.denominator)),
        None => number.to_i64().filter(|whole| whole.unsigned_abs() < 1 << 53).map(|whole| (whole, 1)),
    };
    let mut common = 1_i64;
    for number in numbers {
        let denominator = parts(number)?.1;
        if common % denominator != 0 {
            common = common.checked_mul(denominator / gcd(common as u64, denominator as u64) as i64)?;
        }
    }
    let whole = || {
        numbers.iter().filter_map(parts).map(|(top, bottom)| i128::from(top) * i128::from(common / bottom))
    };
    let (least, most) = (whole().min()?, whole().max()?);
    if most - least > GRID_STEPS {
        return None;
    }
    let divisor = whole().fold(0, |d, value| if d == 1 { 1 } else { gcd(d, (value - least) as u64) }).max(1);
    let steps = ((most - least) as u64 / divisor).next_power_of_two() as f64;
    let values = whole().map(|value| ((value - least) as u64 / divisor) as f64 / steps).collect();
    Some((values, Origin::Grid { step: 1.0 / steps, unit: steps * divisor as f64 / common as f64 }, 0.0))
}

fn scaled(numbers: Arc<[Number]>, floats: &[f64]) -> (Vec<f64>, Origin, f64) {
    let (least, most) = extremes(floats);
    let (range, magnitude) = (most - least, most.abs().max(least.abs()));
    let mut scaled =
        Scaled { numbers, shift: Rational::ZERO, unit: Rational::ONE, float_unit: 1.0, nudge: 0.0 };
    let (mut values, noise): (Vec<f64>, f64);
    if range > 1e-100 && magnitude <= 16.0 * range {
        let unit = libm::scalbn(1.0, libm::ilogb(range) + 1);
        scaled.unit = Rational::try_from(unit).unwrap_or(Rational::ONE);
        values = floats.iter().map(|value| value / unit).collect();
        noise = magnitude / unit * f64::EPSILON;
    } else {
        // An offset has swallowed the floats' digits, so subtract it exactly.
        let order = |a: &&Number, b: &&Number| a.total_cmp(b);
        let [low, high] = [scaled.numbers.iter().min_by(order), scaled.numbers.iter().max_by(order)]
            .map(|number| number.map(Number::to_rational).unwrap_or_default());
        let shifted: Vec<Number> =
            scaled.numbers.iter().map(|number| (number.to_rational() - &low).into()).collect();
        if let Some(grid) = on_grid(&shifted) {
            return grid;
        }
        if high > low {
            scaled.unit = high - &low;
        }
        scaled.shift = low;
        values = shifted.iter().map(|number| nearest_float(&(number.to_rational() / &scaled.unit))).collect();
        noise = f64::EPSILON;
    }
    scaled.float_unit = nearest_float(&scaled.unit);
    scaled.nudge = separate(&mut values, &scaled.numbers);
    let noise = noise + scaled.nudge;
    (values, Origin::Scaled(Arc::new(scaled)), noise)
}

/// Nudges apart different numbers that rounded to one float. Returns the largest nudge.
fn separate(values: &mut [f64], numbers: &[Number]) -> f64 {
    let mut order: Vec<(f64, usize)> = values.iter().map(|value| value + 0.0).zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then_with(|| numbers[a.1].total_cmp(&numbers[b.1])));
    let mut largest = 0.0_f64;
    for pair in order.windows(2) {
        let ((rounded_below, below), (rounded, cell)) = (pair[0], pair[1]);
        if rounded <= values[below] {
            let is_same = rounded == rounded_below && numbers[below].total_cmp(&numbers[cell]).is_eq();
            values[cell] = if is_same { values[below] } else { values[below].next_up() };
            largest = largest.max(values[cell] - rounded);
        }
    }
    largest
}
