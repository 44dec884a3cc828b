//! A payoff that tells nothing but its values.
//!
//! Its rounding error has to be measured. Without that, `y - abs(y + 1)` would
//! look like hundreds of peaks and not one plateau.

use super::estimate::Estimate;
use super::payoff::{Action, Borders, Payoff, Reading, Regime};
use crate::theory::game::LEADER;

/// What a value's own size accounts for, as a share of it.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// At how many places in a scan the noise is measured.
const PLACES: usize = 12;

pub struct BlackBox<F> {
    /// Gives `None` where the payoff is undefined.
    value: F,
    /// The commitment that was last scanned, and the noise found there.
    noise: Option<(Action, Noise)>,
}

/// Noise found among huge values, as under a penalty or an exponential, must
/// not blur small ones. So it counts in proportion to the value.
#[derive(Clone, Copy, Default)]
struct Noise {
    greatest: f64,
    greatest_share: f64,
    /// The greatest among values that are nothing else.
    around_zero: f64,
}

impl Noise {
    fn include(&mut self, Estimate { value, error }: Estimate) {
        if value.abs() <= 4.0 * error {
            self.around_zero = self.around_zero.max(error);
        } else {
            self.greatest = self.greatest.max(error);
            self.greatest_share = self.greatest_share.max(error / value.abs());
        }
    }

    fn at(&self, value: f64) -> f64 {
        let measured = (self.greatest_share * value.abs()).min(self.greatest);
        measured.max(self.around_zero).max(ROUNDING * value.abs())
    }
}

impl<F: FnMut(&[Action; 2]) -> Option<f64>> BlackBox<F> {
    pub fn new(value: F) -> Self {
        Self { value, noise: None }
    }

    /// A value between two points of a scan, with its error. At points close
    /// enough together, a second difference is all rounding.
    fn noise_between(&mut self, commitment: Action, [low, high]: [f64; 2]) -> Option<Estimate> {
        let start = low + 0.381_966 * (high - low);
        let step = (1e-11 * start.abs()).min(1e-7 * (high - low));
        let mut values = [0.0; 5];
        for (value, steps) in values.iter_mut().zip(0_u8..) {
            let point = Estimate::rounded(start + f64::from(steps) * step);
            *value = (self.value)(&[commitment, Action::Point(point)])?;
        }
        let bends = values
            .windows(3)
            .map(|it| (it[0] - 2.0 * it[1] + it[2]).abs());
        Some(Estimate {
            value: values[0],
            error: 2.0 * bends.fold(0.0, f64::max),
        })
    }
}

impl<F: FnMut(&[Action; 2]) -> Option<f64>> Payoff for BlackBox<F> {
    fn read(&mut self, actions: &[Action; 2], _: usize) -> Option<Reading> {
        let value = (self.value)(actions).filter(|value| value.is_finite())?;
        let noise = self
            .noise
            .filter(|(commitment, _)| *commitment == actions[LEADER]);
        let error = noise
            .map_or_else(Noise::default, |(_, noise)| noise)
            .at(value);
        Some(Reading {
            value: Estimate { value, error },
            slope: 0.0,
            regime: Regime::default(),
            borders: Borders::UNKNOWN,
        })
    }

    /// Any point could matter.
    fn mark(
        &mut self,
        commitment: Action,
        points: &[f64],
        _: Option<Estimate>,
        marks: &mut Vec<usize>,
    ) {
        let cells = points
            .windows(2)
            .step_by(points.len().div_ceil(PLACES).max(1));
        let mut noise = Noise::default();
        cells
            .filter_map(|cell| self.noise_between(commitment, [cell[0], cell[1]]))
            .for_each(|measured| noise.include(measured));
        self.noise = Some((commitment, noise));
        marks.extend(0..points.len());
    }
}
