//! Round places along an axis, and their labels.

use super::axis::{Axis, Scale};
use crate::theory::number::{rounded, typeset};

#[derive(Debug, Clone)]
pub struct Tick {
    pub at: f64,
    pub text: String,
}

/// The least of 1, 2 and 5 times a power of ten that is at least `rough`.
pub fn round_step(rough: f64) -> f64 {
    let decade = libm::exp10(libm::log10(rough).floor());
    let steps = [1.0, 2.0, 5.0].map(|multiple| multiple * decade);
    steps
        .into_iter()
        .find(|&step| step >= rough * (1.0 - 1e-9))
        .unwrap_or(10.0 * decade)
}

impl Axis {
    /// They cut the axis into at most about `parts` parts.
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
                // 0 to 1 is more often a share than a count.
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

    /// Powers of ten, or else round numbers between them.
    fn log_places(&self, parts: usize) -> Vec<f64> {
        let span = self.high - self.low;
        let step = round_step(span / parts.max(1) as f64).max(1.0);
        let decades: Vec<f64> = multiples(step, self.low, self.high).collect();
        if decades.len() >= 3.min(parts) || span > 3.0 {
            return decades;
        }
        if span < 0.8 {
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
            Scale::Log if self.high - self.low <= 7.0 => {
                self.within_decades(&[1, 2, 3, 4, 5, 6, 7, 8, 9])
            }
            _ => Vec::new(),
        }
    }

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

fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    let first = (low / step - 1e-9).ceil();
    let all = (0..40).map(move |n| (first + f64::from(n)) * step + 0.0);
    all.take_while(move |&at| at <= high + step * 1e-9)
}

/// Every tick gets as many places as the step between them has.
fn linear_text(at: f64, step: f64, largest: f64) -> String {
    let places = (-libm::log10(step) - 0.01).ceil();
    let is_narrow = step < largest / 500.0;
    match largest {
        _ if at == 0.0 && !(1.0..=4.0).contains(&places) => "0".into(),
        _ if places <= 4.0 && largest < 1e6 || is_narrow && (1e-3..1e15).contains(&largest) => {
            format!("{at:.*}", places.max(0.0) as usize)
        }
        _ => scientific(at),
    }
}

fn scientific(value: f64) -> String {
    format!("{:e}", rounded(value, 13).parse().unwrap_or(value))
}

fn brief(value: f64) -> String {
    match value.abs() {
        1e-4..1e6 => rounded(value, 13),
        _ => scientific(value),
    }
}
