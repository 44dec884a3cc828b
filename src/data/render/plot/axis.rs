//! An axis's range and ticks.

use crate::base::words::shortened;
use crate::theory::number::rounded;

const MOST_CATEGORY_TICKS: usize = 30;

#[derive(Debug, Clone)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
    pub low: f64,
    pub high: f64,
    pub ticks: Vec<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Scale {
    Linear,
    /// Coordinates are logarithms to base 10.
    Log,
    /// Coordinates are positions in this list.
    Categories(Vec<String>),
}

impl Scale {
    /// A value's coordinate, if it has one.
    pub fn place(&self, value: f64) -> Option<f64> {
        Some(if *self == Self::Log {
            value.log10()
        } else {
            value
        })
        .filter(|coordinate| coordinate.abs() < 1e300)
    }
}

impl Axis {
    /// Covers `coordinates`, with a `margin` at each end as a share of their
    /// range.
    pub fn covering(
        label: String,
        scale: Scale,
        coordinates: impl Iterator<Item = f64>,
        margin: f64,
    ) -> Self {
        if let Scale::Categories(names) = &scale {
            let ticks = (0..names.len())
                .step_by(names.len().div_ceil(MOST_CATEGORY_TICKS).max(1))
                .map(|n| n as f64)
                .collect();
            return Self {
                label,
                low: -0.6,
                high: names.len() as f64 - 0.4,
                ticks,
                scale,
            };
        }
        let mut is_whole = true;
        let (least, most) = coordinates.fold(
            (f64::INFINITY, f64::NEG_INFINITY),
            |(least, most), coordinate| {
                is_whole &= coordinate.fract() == 0.0;
                (least.min(coordinate), most.max(coordinate))
            },
        );
        let is_flat = most - least <= 1e-12 * most.abs().max(1e-280);
        let room = if is_flat {
            (most.abs() / 10.0).max(0.5)
        } else {
            (most - least) * margin
        };
        let (low, high) = (least - room, most + room);
        let rough = (high - low) / 7.0;
        let decade = 10_f64.powf(rough.log10().floor());
        let mut step = decade
            * [1.0, 2.0, 5.0, 10.0]
                .into_iter()
                .find(|multiple| multiple * decade >= rough)
                .unwrap_or(10.0);
        if scale == Scale::Log || is_whole && high - low > 2.0 {
            step = step.max(1.0);
        }
        let first = (low / step - 1e-9).ceil();
        let mut ticks: Vec<f64> = (0..20)
            .map(|n| (first + f64::from(n)) * step)
            .take_while(|&tick| tick <= high + step * 1e-9)
            .collect();
        if scale == Scale::Log && ticks.len() < 3 {
            let multiples: &[f64] = if high - low < 1.0 {
                &[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0]
            } else {
                &[1.0, 2.0, 5.0]
            };
            let fine = (0..4).flat_map(|n| {
                multiples
                    .iter()
                    .map(move |multiple| low.floor() + f64::from(n) + multiple.log10())
            });
            ticks = fine.filter(|tick| (low..=high).contains(tick)).collect();
        }
        if ticks.is_empty() {
            ticks = vec![least, most];
        }
        Self {
            label,
            scale,
            low,
            high,
            ticks,
        }
    }

    /// How far along the axis a coordinate is, from 0 to 1.
    pub fn share(&self, coordinate: f64) -> f64 {
        ((coordinate - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    pub fn tick_text(&self, coordinate: f64) -> String {
        match &self.scale {
            Scale::Categories(names) => names
                .get(coordinate.round() as usize)
                .map_or(String::new(), |name| shortened(name, 24)),
            Scale::Log
                if coordinate.fract() == 0.0 && self.low.abs().max(self.high.abs()) >= 3.0 =>
            {
                let raised = |digit: char| {
                    digit
                        .to_digit(10)
                        .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
                        .unwrap_or('⁻')
                };
                format!(
                    "10{}",
                    (coordinate as i64)
                        .to_string()
                        .chars()
                        .map(raised)
                        .collect::<String>()
                )
            }
            Scale::Log => rounded(10_f64.powf(coordinate), 4),
            Scale::Linear => {
                let step = self
                    .ticks
                    .get(1)
                    .map_or(1.0, |second| second - self.ticks[0]);
                // Every tick gets as many places as the step between them has.
                match (-step.log10() - 0.01).ceil() {
                    places @ 1.0..=6.0 => format!("{:.*}", places as usize, coordinate + 0.0),
                    _ => rounded(coordinate, 13),
                }
            }
        }
    }
}
