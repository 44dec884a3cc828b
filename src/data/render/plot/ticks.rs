//! Chooses round places along an axis for its ticks, and writes their labels.

use std::ops::Range;

use super::axis::{Axis, Scale};
use crate::theory::number::{rounded, typeset};

/// The rounding error that is forgiven, as a share of the step between ticks.
/// Without it, rounding could pass over a round step that just suffices, or
/// drop the tick at an end of the axis.
const STEP_SLACK_SHARE: f64 = 1e-9;
/// The most multiples of a step that are listed. It ends the list even where
/// the step is too small to change a float.
const MOST_MULTIPLES: i32 = 40;
/// A step's logarithm is moved by this before it is rounded up to a count of
/// decimal places, so that rounding error gives 0.1 no second place.
const LOGARITHM_SLACK: f64 = 0.01;
/// A label is in scientific notation if it needs more decimal places than
/// `MOST_PLAIN_PLACES`, or if its axis reaches `PLAIN_SIZE_LIMIT`.
const MOST_PLAIN_PLACES: f64 = 4.0;
const PLAIN_SIZE_LIMIT: f64 = 1e6;
/// The least size that [`brief`] writes without an exponent.
const LEAST_PLAIN_SIZE: f64 = 1e-4;
/// A linear axis is narrow if its larger end is more than this many steps from
/// zero. Its labels then need many digits in either notation, so they stay
/// plain as long as that end's size is within [`NARROW_PLAIN_SIZES`].
const NARROW_AXIS_STEPS: f64 = 500.0;
const NARROW_PLAIN_SIZES: Range<f64> = 1e-3..1e15;
/// The significant digits of a label whose places no step decides. More digits
/// would show the rounding error in the tick's position.
const LABEL_DIGITS: usize = 13;
/// A log axis that spans fewer decades than this gets the ticks of a linear
/// one, since 1, 2 and 5 times the powers of ten would be too few.
const FEWEST_DECADES_FOR_LOG_TICKS: f64 = 0.8;
/// A log axis that spans more decades than this has no minor ticks, which would
/// crowd.
const MOST_DECADES_FOR_MINOR_TICKS: f64 = 7.0;

#[derive(Debug, Clone)]
pub struct Tick {
    /// The tick's coordinate on its axis.
    pub at: f64,
    pub text: String,
}

/// The least of 1, 2 and 5 times a power of ten that is at least `rough`.
pub fn round_step(rough: f64) -> f64 {
    let decade = libm::exp10(libm::log10(rough).floor());
    let steps = [1.0, 2.0, 5.0].map(|multiple| multiple * decade);
    steps
        .into_iter()
        .find(|&step| step >= rough * (1.0 - STEP_SLACK_SHARE))
        .unwrap_or(10.0 * decade)
}

impl Axis {
    /// Returns ticks that cut the axis into at most about `parts` parts. If no
    /// round place lies on the axis, its ends are the ticks.
    pub fn ticks(&self, parts: usize) -> Vec<Tick> {
        let tick = |at, text: String| Tick {
            at,
            text: typeset(&text),
        };
        let rough = (self.high - self.low) / parts.max(1) as f64;
        let ticks: Vec<Tick> = match &self.scale {
            Scale::Categories { names, .. } => {
                let kept = names
                    .iter()
                    .enumerate()
                    .step_by(names.len().div_ceil(parts.max(1)).max(1));
                kept.map(|(at, name)| Tick {
                    at: at as f64,
                    text: name.clone(),
                })
                .collect()
            }
            Scale::Linear => {
                // Whole data get whole ticks, except on a short range such as 0
                // to 1, which is more often a share than a count.
                let is_count = self.high - self.low > 2.0 || self.low.abs() > 100.0;
                let least = if self.is_whole && is_count { 1.0 } else { 0.0 };
                let step = round_step(rough).max(least);
                let largest = self.low.abs().max(self.high.abs());
                let ticks = multiples(step, self.low, self.high);
                ticks
                    .map(|at| tick(at, linear_text(at, step, largest)))
                    .collect()
            }
            Scale::Log => {
                let places = self.log_places(parts);
                let is_wide = self.low.abs().max(self.high.abs()) >= 3.0
                    && places.iter().all(|at| at.fract() == 0.0);
                let text = |at: f64| match is_wide {
                    true => format!("1e{}", at + 0.0),
                    false => brief(self.scale.value_at(at)),
                };
                places.into_iter().map(|at| tick(at, text(at))).collect()
            }
        };
        match ticks.is_empty() {
            true if parts < 4 => self.ticks(parts + 1),
            true => [self.low, self.high]
                .map(|at| tick(at, brief(self.scale.value_at(at))))
                .into(),
            false => ticks,
        }
    }

    /// Returns the coordinates of a log axis's ticks: powers of ten if there
    /// are enough, or else round numbers between them.
    fn log_places(&self, parts: usize) -> Vec<f64> {
        let span = self.high - self.low;
        let step = round_step(span / parts.max(1) as f64).max(1.0);
        let decades: Vec<f64> = multiples(step, self.low, self.high).collect();
        if decades.len() >= 3.min(parts) || span > 3.0 {
            return decades;
        }
        if span < FEWEST_DECADES_FOR_LOG_TICKS {
            let [low, high] = [self.low, self.high].map(|end| self.scale.value_at(end));
            let step = round_step((high - low) / parts.max(1) as f64);
            return multiples(step, low, high).map(libm::log10).collect();
        }
        let fine = self.within_decades(&[1, 2, 5]);
        if fine.len() <= parts + 1 {
            fine
        } else {
            self.within_decades(&[1, 3])
        }
    }

    /// The unlabelled marks that show an axis to be logarithmic.
    pub fn minor_ticks(&self) -> Vec<f64> {
        match self.scale {
            Scale::Log if self.high - self.low <= MOST_DECADES_FOR_MINOR_TICKS => {
                self.within_decades(&[1, 2, 3, 4, 5, 6, 7, 8, 9])
            }
            _ => Vec::new(),
        }
    }

    /// Returns the coordinates of these `multiples` of each power of ten, where
    /// they lie on the axis.
    fn within_decades(&self, multiples: &[u8]) -> Vec<f64> {
        let ([low, high], mut places) = (self.window(), Vec::new());
        for decade in low.floor() as i32..=high.floor() as i32 {
            let place = |&multiple: &u8| f64::from(decade) + libm::log10(multiple.into());
            places.extend(
                multiples
                    .iter()
                    .map(place)
                    .filter(|at| (low..=high).contains(at)),
            );
        }
        places
    }
}

/// Returns the multiples of `step` from `low` to `high`. Adding 0.0 turns −0
/// into 0.
fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    let first = (low / step - STEP_SLACK_SHARE).ceil();
    let all = (0..MOST_MULTIPLES).map(move |n| (first + f64::from(n)) * step + 0.0);
    all.take_while(move |&at| at <= high + step * STEP_SLACK_SHARE)
}

/// Writes the label of a linear axis's tick. In plain notation, every tick gets
/// as many places as the `step` has. `largest` is the size of the axis's larger
/// end.
fn linear_text(at: f64, step: f64, largest: f64) -> String {
    let places = (-libm::log10(step) - LOGARITHM_SLACK).ceil();
    let is_narrow = step < largest / NARROW_AXIS_STEPS;
    match largest {
        _ if at == 0.0 && !(1.0..=MOST_PLAIN_PLACES).contains(&places) => "0".into(),
        _ if places <= MOST_PLAIN_PLACES && largest < PLAIN_SIZE_LIMIT
            || is_narrow && NARROW_PLAIN_SIZES.contains(&largest) =>
        {
            format!("{at:.*}", places.max(0.0) as usize)
        }
        _ => scientific(at),
    }
}

fn scientific(value: f64) -> String {
    format!(
        "{:e}",
        rounded(value, LABEL_DIGITS).parse().unwrap_or(value)
    )
}

/// Writes a value with only the digits that it needs.
fn brief(value: f64) -> String {
    match value.abs() {
        LEAST_PLAIN_SIZE..PLAIN_SIZE_LIMIT => rounded(value, LABEL_DIGITS),
        _ => scientific(value),
    }
}
