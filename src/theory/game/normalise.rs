//! Shifts and scales payoffs to floats of order one that keep their exact
//! order.
//!
//! Payoffs on a coarse grid become exact multiples of a power of two, so that
//! they have no error. Any others are divided by about their range, after an
//! *offset* that dwarfs the range has been taken away. Different numbers that
//! then round to one float are nudged apart.

use std::sync::Arc;

use super::spread::extremes;
use crate::theory::number::{ExactSum, IBig, Number, Rational, binary_value, gcd, nearest_float};

/// Payoffs on a grid of at most this many steps are held as exact multiples of
/// a power of two.
const GRID_STEPS: i128 = 1 << 24;
/// For a game with this many cells, making every float exact would take longer
/// than solving it. So a modest offset is taken away in floats.
const MANY_CELLS: usize = 1024;
/// An offset is modest if no payoff's size is more than this many times the
/// range. The values' error grows in proportion to that ratio.
const MODEST_OFFSET: f64 = 256.0;
/// Payoffs have an offset if the largest in size is more than this many times
/// their range. Left in, it would cost the values that factor in accuracy.
const LEAST_OFFSET: f64 = 16.0;
/// Payoffs whose range is no more than this are scaled in exact arithmetic,
/// which keeps them well clear of underflow.
const LEAST_FLOAT_RANGE: f64 = 1e-100;
/// This many shifted payoffs are tested for a grid before all are shifted.
const GRID_TRIAL_CELLS: usize = 16;

pub struct Normalised {
    pub values: Vec<f64>,
    pub origin: ObjectiveOrigin,
    /// A bound on the distance of any value from the exact one that it stands
    /// for.
    pub data_error: f64,
}

/// How an objective's floats lead back to exact values.
#[derive(Debug, Clone)]
pub enum ObjectiveOrigin {
    /// Each float is exactly 0 or 1.
    Satisfaction,
    /// Each float stands for its shortest decimal.
    Draws,
    /// Each float is exact: a whole number of `step`s. A value of 1 is worth
    /// `span / denominator` in the player's own units.
    Grid {
        step: f64,
        span: f64,
        denominator: i64,
    },
    /// Each float is near an exact value that is worked out from the payoffs.
    Scaled(Arc<ScaledPayoffs>),
}

/// The payoffs behind a scaled objective. A cell's exact value is (number −
/// shift) / unit.
#[derive(Debug)]
pub struct ScaledPayoffs {
    numbers: Arc<[Number]>,
    shift: Rational,
    pub unit: Rational,
    pub float_unit: f64,
    /// The most that a float is off, besides its own rounding. That comes from
    /// [`separate`], or from the rounding of an offset.
    pub nudge: f64,
}

impl ScaledPayoffs {
    pub fn exact(&self, cell: usize) -> Rational {
        (self.numbers[cell].to_rational() - &self.shift) / &self.unit
    }

    pub fn exact_sum<'a>(&self, terms: impl Iterator<Item = (usize, &'a IBig)>) -> Rational {
        let (mut sum, mut count) = (ExactSum::default(), IBig::ZERO);
        for (cell, times) in terms {
            sum.add_number(&self.numbers[cell], times);
            count += times;
        }
        (sum.total() - &self.shift * count) / &self.unit
    }
}

/// Normalises payoffs. `floats` are the `numbers`, rounded.
pub fn normalise(numbers: Arc<[Number]>, floats: &[f64]) -> Normalised {
    on_grid(&numbers).unwrap_or_else(|| scaled(numbers, floats))
}

/// Normalises numbers that are whole steps apart, such as 10, 10.5 and 12. It
/// counts the steps from the least (0, 1, 4), and divides by a power of two (0,
/// 0.25, 1), which floats do without error. Returns `None` if there is no such
/// grid of at most [`GRID_STEPS`].
fn on_grid(numbers: &[Number]) -> Option<Normalised> {
    let parts = |number: &Number| match number.as_small() {
        Some(small) => Some((small.numerator, small.denominator)),
        None => number
            .to_i64()
            .filter(|whole| whole.unsigned_abs() < 1 << 53)
            .map(|whole| (whole, 1)),
    };
    let mut common = 1_i64;
    for number in numbers {
        let denominator = parts(number)?.1;
        if denominator != 1 && common % denominator != 0 {
            common =
                common.checked_mul(denominator / gcd(common as u64, denominator as u64) as i64)?;
        }
    }
    // Divisions are most of the cost, and whole payoffs need none.
    let whole = || {
        numbers
            .iter()
            .filter_map(parts)
            .map(|(top, bottom)| match common {
                1 => i128::from(top),
                _ => i128::from(top) * i128::from(common / bottom),
            })
    };
    let (least, most) = whole()
        .map(|it| (it, it))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    if most - least > GRID_STEPS {
        return None;
    }
    let mut divisor = 0;
    for value in whole() {
        divisor = gcd(divisor, (value - least) as u64);
        if divisor == 1 {
            break;
        }
    }
    let divisor = divisor.max(1);
    let steps = ((most - least) as u64 / divisor).next_power_of_two() as f64;
    // Each quotient is a count of steps over a power of two, so it is exact.
    let span = steps * divisor as f64;
    let mut values = Vec::with_capacity(numbers.len());
    whole().for_each(|value| values.push(f64::from((value - least) as u32) / span));
    let origin = ObjectiveOrigin::Grid {
        step: 1.0 / steps,
        span,
        denominator: common,
    };
    Some(Normalised {
        values,
        origin,
        data_error: 0.0,
    })
}

/// Normalises numbers that are on no small grid, by dividing by about their
/// range, after taking away an offset that dwarfs it.
fn scaled(numbers: Arc<[Number]>, floats: &[f64]) -> Normalised {
    let (least, most) = extremes(floats);
    let (range, magnitude) = (most - least, most.abs().max(least.abs()));
    let mut scaled = ScaledPayoffs {
        numbers,
        shift: Rational::ZERO,
        unit: Rational::ONE,
        float_unit: 1.0,
        nudge: 0.0,
    };
    let are_floats = !scaled.numbers.iter().any(Number::is_exact);
    let has_offset = magnitude > LEAST_OFFSET * range;
    let is_modest = are_floats && floats.len() >= MANY_CELLS && magnitude <= MODEST_OFFSET * range;
    let (mut values, mut data_error): (Vec<f64>, f64);
    let mut may_collide = true;
    if range > LEAST_FLOAT_RANGE && (!has_offset || is_modest) {
        let unit = libm::scalbn(1.0, libm::ilogb(range) + 1);
        // Floats within a factor of two of each other subtract exactly.
        let shift = if has_offset { least } else { 0.0 };
        scaled.unit = Rational::try_from(unit).unwrap_or(Rational::ONE);
        scaled.shift = binary_value(shift);
        values = floats.iter().map(|value| (value - shift) / unit).collect();
        data_error = magnitude / unit * f64::EPSILON;
        if has_offset {
            scaled.nudge = std::mem::replace(&mut data_error, f64::EPSILON);
        }
        let underflows = |(value, float): (&f64, &f64)| !value.is_normal() && *float != shift;
        may_collide = !are_floats || values.iter().zip(floats).any(underflows);
    } else {
        // An offset has swallowed the floats' digits, so subtract it exactly.
        let order = |a: &&Number, b: &&Number| a.total_cmp(b);
        let [low, high] = [
            scaled.numbers.iter().min_by(order),
            scaled.numbers.iter().max_by(order),
        ]
        .map(|number| number.map(Number::to_rational).unwrap_or_default());
        let shifted = |numbers: &[Number]| -> Vec<Number> {
            let differences = numbers.iter().map(|number| number.to_rational() - &low);
            differences.map(Number::from).collect()
        };
        // A few numbers are usually enough to show that there is no grid.
        let few = &scaled.numbers[..floats.len().min(GRID_TRIAL_CELLS)];
        if let Some(grid) = on_grid(&shifted(few)).and_then(|_| on_grid(&shifted(&scaled.numbers)))
        {
            return grid;
        }
        if high > low {
            scaled.unit = high - &low;
        }
        let (shift, unit) = (low.clone().relax(), scaled.unit.clone().relax());
        scaled.shift = low;
        let value = |number: &Number| (number.to_rational().relax() - &shift) / &unit;
        values = (scaled.numbers.iter())
            .map(|number| value(number).to_f64().value())
            .collect();
        data_error = f64::EPSILON;
    }
    scaled.float_unit = nearest_float(&scaled.unit);
    if may_collide {
        scaled.nudge += separate(&mut values, &scaled.numbers);
    }
    let data_error = data_error + scaled.nudge;
    Normalised {
        values,
        origin: ObjectiveOrigin::Scaled(Arc::new(scaled)),
        data_error,
    }
}

/// Nudges apart different numbers that rounded to one float. Returns the
/// largest nudge.
fn separate(values: &mut [f64], numbers: &[Number]) -> f64 {
    let mut order: Vec<(f64, usize)> = values.iter().map(|value| value + 0.0).zip(0..).collect();
    order.sort_unstable_by(|a, b| {
        a.0.total_cmp(&b.0)
            .then_with(|| numbers[a.1].total_cmp(&numbers[b.1]))
    });
    let mut largest = 0.0_f64;
    for pair in order.windows(2) {
        let ((rounded_below, below), (rounded, cell)) = (pair[0], pair[1]);
        if rounded <= values[below] {
            let is_same =
                rounded == rounded_below && numbers[below].total_cmp(&numbers[cell]).is_eq();
            values[cell] = if is_same {
                values[below]
            } else {
                values[below].next_up()
            };
            largest = largest.max(values[cell] - rounded);
        }
    }
    largest
}
