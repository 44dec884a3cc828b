//! A payoff that tells nothing but its values.
//!
//! Its rounding error has to be measured. Without that, `y - abs(y + 1)` would
//! look like hundreds of peaks and not one plateau.

use super::estimate::FloatWithError;
use super::noise::{self, Noise};
use super::payoff::{Action, Borders, Payoff, PayoffReading, Regime};
use crate::theory::game::LEADER;

/// The noise is measured in at most this many cells of a scan.
const NOISE_PLACES: usize = 12;
/// Stairs (see [`noise`]) take longer to measure than rounding, and are sought
/// in one of this many measured cells.
const STAIR_SPACING: usize = 3;

/// A [`Payoff`] made from a plain function of the two actions.
pub struct BlackBox<F> {
    /// The payoff function, which returns `None` where it is undefined.
    value: F,
    /// The commitment that was last scanned, and the noise found there.
    noise: Option<(Action, Noise)>,
}

impl<F: FnMut(&[Action; 2]) -> Option<f64>> BlackBox<F> {
    pub fn new(value: F) -> Self {
        Self { value, noise: None }
    }
}

impl<F: FnMut(&[Action; 2]) -> Option<f64>> Payoff for BlackBox<F> {
    fn read(&mut self, actions: &[Action; 2], _: usize) -> Option<PayoffReading> {
        let value = (self.value)(actions).filter(|value| value.is_finite())?;
        let noise = self
            .noise
            .filter(|(commitment, _)| *commitment == actions[LEADER]);
        let error = noise
            .map_or_else(Noise::default, |(_, noise)| noise)
            .at(value);
        Some(PayoffReading {
            value: FloatWithError { value, error },
            slope: 0.0,
            regime: Regime::default(),
            borders: Borders::UNKNOWN,
        })
    }

    /// Marks every point, since any could matter, and measures the noise at
    /// this commitment.
    fn mark(
        &mut self,
        commitment: Action,
        points: &[f64],
        _: Option<FloatWithError>,
        marks: &mut Vec<usize>,
    ) {
        let cells = points
            .windows(2)
            .step_by(points.len().div_ceil(NOISE_PLACES).max(1));
        let mut noise = Noise::default();
        let mut value = |point| {
            (self.value)(&[commitment, Action::Point(FloatWithError::rounded(point))]).ok_or(())
        };
        for (place, cell) in cells.enumerate() {
            let cell = [cell[0], cell[1]];
            let stairs = (place % STAIR_SPACING == 1).then(|| noise::stairs(cell, &mut value));
            let measured = stairs
                .into_iter()
                .chain([noise::rounding(cell, &mut value)]);
            measured.flatten().for_each(|it| noise.include(it));
        }
        self.noise = Some((commitment, noise));
        marks.extend(0..points.len());
    }
}
