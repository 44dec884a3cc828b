//! An axis's scale and range.
//!
//! A *value* is a number in the user's data. Its *coordinate* is where the
//! scale puts it, which on a log axis is its logarithm. A *share* is a position
//! along the axis, from 0 at one end to 1 at the other.

use crate::data::value::{Fallible, Fault};

/// The largest size of a coordinate that is drawn. It leaves room to take the
/// difference of two and add margins without overflow. `Omitted::words` quotes
/// the value to users.
const LARGEST_COORDINATE: f64 = 1e300;
/// Data count as constant if their range is at most this share of the size of
/// the greatest. Ticks within so narrow a range would show only rounding error.
const FLAT_RANGE_SHARE: f64 = 1e-12;
/// The test for constant data takes their size to be at least this, so that a
/// range too near underflow to be cut into ticks counts as constant too.
const LEAST_DATA_SIZE: f64 = 1e-280;
/// Clipping keeps what lies this share of an axis's range beyond either end, so
/// that rounding loses no line that runs along the end.
const WINDOW_SLACK_SHARE: f64 = 1e-9;
/// [`divided`] rounds its points this many decimal places beyond the leading
/// digit of their spacing. More places would keep the rounding error.
const PLACES_BEYOND_SPACING: f64 = 12.0;
/// The most decimal places that [`divided`] rounds to. The smallest float,
/// about 5e-324, shows within them.
const MOST_DECIMAL_PLACES: f64 = 330.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
    /// The ends of the axis, as coordinates.
    pub low: f64,
    pub high: f64,
    /// Whether the data are whole numbers, so that ticks between them would
    /// mean nothing.
    pub is_whole: bool,
    /// Whether the axis runs backwards, as a matrix's rows run from the top.
    pub is_reversed: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Scale {
    Linear,
    /// Coordinates are logarithms to base 10.
    Log,
    /// Coordinates are positions in the list.
    Categories {
        names: Vec<String>,
        /// Whether the categories are numbers, which may go unlabelled where
        /// they crowd. Names are all shown if they can be.
        are_numbers: bool,
    },
}

/// A range that the user asked for. The data decide an end that is left open.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Limits {
    pub low: Option<f64>,
    pub high: Option<f64>,
}

impl Limits {
    pub fn is_given(self) -> bool {
        self != Self::default()
    }

    /// Returns both ends, with an infinity for one that is open.
    pub fn ends(self) -> [f64; 2] {
        [
            self.low.unwrap_or(f64::NEG_INFINITY),
            self.high.unwrap_or(f64::INFINITY),
        ]
    }

    pub fn holds(self, value: f64) -> bool {
        let [low, high] = self.ends();
        (low..=high).contains(&value)
    }

    /// Converts the limits to a scale's coordinates. `option` is the name that
    /// they were given by, for an error to quote.
    pub fn on(self, scale: &Scale, option: &str) -> Fallible<Self> {
        let place = |end: Option<f64>| {
            let off = || {
                Fault::new(format!(
                    "`{option}` reaches 0 or below, where a log axis has no place"
                ))
                .hint("start it above 0, or leave that end to the data with `none`")
            };
            end.map(|end| scale.place(end).ok_or_else(off)).transpose()
        };
        Ok(Self {
            low: place(self.low)?,
            high: place(self.high)?,
        })
    }
}

impl Scale {
    pub fn numeric(is_log: bool) -> Self {
        if is_log { Self::Log } else { Self::Linear }
    }

    /// A value's coordinate, if it has one.
    pub fn place(&self, value: f64) -> Option<f64> {
        let coordinate = if *self == Self::Log {
            libm::log10(value)
        } else {
            value
        };
        (coordinate.abs() <= LARGEST_COORDINATE).then_some(coordinate)
    }

    pub fn value_at(&self, coordinate: f64) -> f64 {
        if *self == Self::Log {
            libm::exp10(coordinate)
        } else {
            coordinate
        }
    }
}

impl Axis {
    /// Makes an axis that covers the finite `coordinates`, with a `margin` at
    /// each end as a share of their range, except where `limits` has an end.
    /// Categories always get a place each.
    pub fn covering(
        label: String,
        scale: Scale,
        coordinates: impl Iterator<Item = f64>,
        margin: f64,
        limits: Limits,
    ) -> Self {
        let (mut least, mut most, mut is_whole) = (f64::INFINITY, f64::NEG_INFINITY, true);
        let [floor, ceiling] = limits.ends();
        let coordinates = coordinates
            .filter(|it| it.is_finite())
            .chain(limits.low)
            .chain(limits.high);
        for coordinate in coordinates.map(|it| it.max(floor).min(ceiling)) {
            is_whole &= coordinate.fract() == 0.0;
            (least, most) = (least.min(coordinate), most.max(coordinate));
        }
        let is_flat = most - least <= FLAT_RANGE_SHARE * most.abs().max(LEAST_DATA_SIZE);
        let room = match is_flat {
            true => (most.abs() / 10.0).max(0.5),
            false => (most - least) * margin,
        };
        let (low, high) = match &scale {
            Scale::Categories { names, .. } => (-0.5 - margin, names.len() as f64 - 0.5 + margin),
            _ => (
                limits.low.unwrap_or(least - room),
                limits.high.unwrap_or(most + room),
            ),
        };
        Self {
            label,
            scale,
            low,
            high,
            is_whole,
            is_reversed: false,
        }
    }

    /// How far along the axis a coordinate is, from 0 to 1.
    pub fn share(&self, coordinate: f64) -> f64 {
        let share = ((coordinate - self.low) / (self.high - self.low)).clamp(0.0, 1.0);
        if self.is_reversed { 1.0 - share } else { share }
    }

    /// Returns the coordinate at a share of the axis, undoing [`Axis::share`].
    pub fn at(&self, share: f64) -> f64 {
        let share = if self.is_reversed { 1.0 - share } else { share };
        self.low + share * (self.high - self.low)
    }

    /// Returns the range to clip to: the axis's own, and enough more that
    /// rounding loses no line along an end.
    pub fn window(&self) -> [f64; 2] {
        let slack = WINDOW_SLACK_SHARE * (self.high - self.low);
        [self.low - slack, self.high + slack]
    }

    pub fn has_categories(&self) -> bool {
        matches!(self.scale, Scale::Categories { .. })
    }

    /// Whether the axis has categories that are not numbers.
    pub fn has_names(&self) -> bool {
        matches!(
            self.scale,
            Scale::Categories {
                are_numbers: false,
                ..
            }
        )
    }
}

/// Returns `parts + 1` evenly spaced points from `low` to `high`. They are
/// rounded, so that with ten parts from 0 to 1 the fourth point is what a user
/// means by 0.3.
pub fn divided(low: f64, high: f64, parts: usize) -> impl Iterator<Item = f64> {
    let places = PLACES_BEYOND_SPACING - libm::log10((high - low) / parts as f64).floor();
    (0..=parts).map(move |part| {
        let point = low + (high - low) * (part as f64 / parts as f64);
        match part {
            0 => low,
            _ if part == parts => high,
            _ => format!(
                "{point:.*}",
                places.clamp(0.0, MOST_DECIMAL_PLACES) as usize
            )
            .parse()
            .unwrap_or(point),
        }
    })
}
