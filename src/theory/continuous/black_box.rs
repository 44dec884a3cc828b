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
    noise: Option<(Action, f64)>,
}

impl<F: FnMut(&[Action; 2]) -> Option<f64>> BlackBox<F> {
    pub fn new(value: F) -> Self {
        Self { value, noise: None }
    }

    /// The error that cancellation leaves between two points of a scan. So
    /// close together, a second difference is all rounding.
    fn noise_between(&mut self, commitment: Action, [low, high]: [f64; 2]) -> Option<f64> {
        let start = low + 0.381_966 * (high - low);
        let step = (1e-9 * start.abs()).min(1e-7 * (high - low));
        let mut values = [0.0; 5];
        for (value, steps) in values.iter_mut().zip(0_u8..) {
            let point = Estimate::rounded(start + f64::from(steps) * step);
            *value = (self.value)(&[commitment, Action::Point(point)])?;
        }
        let bends = values
            .windows(3)
            .map(|it| (it[0] - 2.0 * it[1] + it[2]).abs());
        // Noise that only goes with a huge penalty must not blur the rest.
        Some(bends.fold(0.0, f64::max)).filter(|&noise| noise > ROUNDING * values[0].abs())
    }
}

impl<F: FnMut(&[Action; 2]) -> Option<f64>> Payoff for BlackBox<F> {
    fn read(&mut self, actions: &[Action; 2], _: usize) -> Option<Reading> {
        let value = (self.value)(actions).filter(|value| value.is_finite())?;
        let noise = self
            .noise
            .filter(|(commitment, _)| *commitment == actions[LEADER]);
        let error = (ROUNDING * value.abs()).max(noise.map_or(0.0, |(_, noise)| noise));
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
        let noises = cells.filter_map(|cell| self.noise_between(commitment, [cell[0], cell[1]]));
        self.noise = Some((commitment, 2.0 * noises.fold(0.0, f64::max)));
        marks.extend(0..points.len());
    }
}
