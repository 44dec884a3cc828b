//! Measures the noise in a function that tells nothing but its values.
//!
//! At points close enough together, a difference of high order is all noise
//! (Moré and Wild, "Estimating computational noise", 2011). Rounding in floats
//! shows at the least steps. The result of an inner search, which has only its
//! good digits, is a staircase, and shows only at steps that span its stairs.

use super::estimate::FloatWithError;

/// Every value is taken to err by at least this share of itself.
const LEAST_RELATIVE_ERROR: f64 = 4.0 * f64::EPSILON;
/// Every value is taken to err by at least this much, because a smaller value
/// may have lost digits to underflow.
const LEAST_ABSOLUTE_ERROR: f64 = 1e-300;
/// Measurements start this share of the way into a cell. It is not a round
/// number, because arithmetic on round numbers may show no rounding.
const GOLDEN_SECTION: f64 = 0.381_966;
/// A value within this many times its error of zero is nothing but noise.
const PURE_NOISE_ERRORS: f64 = 4.0;
/// Measured noise is multiplied by this, since a few points understate it.
const NOISE_SAFETY_FACTOR: f64 = 2.0;
/// The step at which rounding is measured is at most this share of the
/// position. At a longer step, the function's curvature would pass for noise.
const ROUNDING_STEP_OF_POSITION: f64 = 1e-11;
/// The step at which rounding is measured is also at most this share of the
/// cell, for a cell that is narrow beside its distance from zero.
const ROUNDING_STEP_OF_CELL: f64 = 1e-7;
/// The step at which stairs are measured is this share of the cell, times
/// [`GOLDEN_SECTION`]. A shorter step could stay on one stair, and at a longer
/// one a smooth function's fifth difference would pass for noise.
const STAIR_STEP_OF_CELL: f64 = 1e-3;
/// A stair no higher than this many times [`LEAST_RELATIVE_ERROR`] of the value
/// is only rounding.
const LEAST_STAIR_ERRORS: f64 = 4.0;

/// A summary of the noise measured in one function.
///
/// Noise found among huge values, as under a penalty or an exponential, must
/// not blur small ones. So it counts in proportion to the value.
#[derive(Clone, Copy, Default)]
pub struct Noise {
    /// The greatest error measured in a value that is clear of zero.
    greatest: f64,
    /// The greatest such error as a share of its value.
    greatest_share: f64,
    /// The greatest error measured in a value that is nothing but noise.
    around_zero: f64,
}

impl Noise {
    /// Takes in one measurement: a value, with the noise found around it.
    pub fn include(&mut self, FloatWithError { value, error }: FloatWithError) {
        if value.abs() <= PURE_NOISE_ERRORS * error {
            self.around_zero = self.around_zero.max(error);
        } else {
            self.greatest = self.greatest.max(error);
            self.greatest_share = self.greatest_share.max(error / value.abs());
        }
    }

    /// Returns the error to assume in `value`.
    pub fn at(&self, value: f64) -> f64 {
        let measured = (self.greatest_share * value.abs()).min(self.greatest);
        (measured.max(self.around_zero))
            .max(LEAST_RELATIVE_ERROR * value.abs() + LEAST_ABSOLUTE_ERROR)
    }
}

/// Returns a value of `function` inside a cell, with the rounding noise that
/// shows there as its error.
pub fn rounding<E>(
    [low, high]: [f64; 2],
    function: impl FnMut(f64) -> Result<f64, E>,
) -> Result<FloatWithError, E> {
    let start = low + GOLDEN_SECTION * (high - low);
    let step = (ROUNDING_STEP_OF_POSITION * start.abs()).min(ROUNDING_STEP_OF_CELL * (high - low));
    let [value, difference] = differences::<5, E>(start, step, 2, function)?;
    let error = NOISE_SAFETY_FACTOR * difference;
    Ok(FloatWithError { value, error })
}

/// Returns a value of `function` inside a cell, with an error that covers the
/// height of its stairs there.
pub fn stairs<E>(
    [low, high]: [f64; 2],
    mut function: impl FnMut(f64) -> Result<f64, E>,
) -> Result<FloatWithError, E> {
    let mut measure = |share: f64| {
        let (start, step) = (
            low + share * (high - low),
            STAIR_STEP_OF_CELL * GOLDEN_SECTION * (high - low),
        );
        // One stair makes a fifth difference of about six times its height.
        let [value, difference] = differences::<8, E>(start, step, 5, &mut function)?;
        let error = difference / 6.0;
        Ok(FloatWithError { value, error })
    };
    let first = measure(GOLDEN_SECTION)?;
    if first.error <= LEAST_STAIR_ERRORS * LEAST_RELATIVE_ERROR * first.value.abs() {
        return Ok(FloatWithError::exact(first.value));
    }
    // A jump or a kink is in one place, and noise is in both.
    let second = measure(1.0 - GOLDEN_SECTION)?;
    let error = NOISE_SAFETY_FACTOR * first.error.min(second.error);
    Ok(FloatWithError { error, ..first })
}

/// Reads `function` at `N` evenly spaced points. Returns the first value, and
/// the greatest size of the finite differences of this `order`.
fn differences<const N: usize, E>(
    start: f64,
    step: f64,
    order: usize,
    mut function: impl FnMut(f64) -> Result<f64, E>,
) -> Result<[f64; 2], E> {
    let mut values = [0.0; N];
    for (value, steps) in values.iter_mut().zip(0_u8..) {
        *value = function(start + f64::from(steps) * step)?;
    }
    let first = values[0];
    for length in (N - order..N).rev() {
        for at in 0..length {
            values[at] = values[at + 1] - values[at];
        }
    }
    let sizes = values[..N - order].iter().map(|it| it.abs());
    Ok([first, sizes.fold(0.0, f64::max)])
}
