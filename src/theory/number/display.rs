//! Numbers as text: for the screen, for data files, and without loss.

use std::fmt;

use dashu_base::UnsignedAbs;

use super::{IBig, Number, UBig};

/// An exact decimal with more places than this is easier to read as a fraction,
/// if that is shorter.
const SHORT_PLACES: usize = 6;
/// The decimal that is shown beside a fraction is rounded if it has more places
/// than this.
const MOST_PLACES_BESIDE_FRACTION: usize = 15;
/// The significant digits that are shown when the caller does not choose.
const DEFAULT_DIGITS: usize = 6;
/// This many significant digits identify any float.
const MOST_FLOAT_DIGITS: usize = 17;
/// A nonzero float below this size is written with an exponent.
const POSITIONAL_FROM: f64 = 1e-5;
/// A float of this size or more is written with an exponent.
const POSITIONAL_BELOW: f64 = 1e16;
/// Rounding for display keeps the whole part of a float below this size. A
/// larger float is cut to significant digits like a small one.
const WHOLE_PART_KEPT_BELOW: f64 = 1e15;

impl Number {
    /// Writes the number as a fraction in lowest terms, such as `7/2` or `3`.
    pub fn fraction(&self) -> String {
        match self.to_rational().into_parts() {
            (numerator, denominator) if denominator.is_one() => numerator.to_string(),
            (numerator, denominator) => format!("{numerator}/{denominator}"),
        }
    }

    /// Text that reads back as the same number: a short decimal, or else a
    /// fraction.
    pub fn lossless(&self) -> String {
        match self {
            Self::Small(small) | Self::SmallReal(small) if small.denominator == 1 => {
                small.numerator.to_string()
            }
            Self::Float(value) => shortest(*value),
            _ => match self.decimal() {
                Some((decimal, places)) if places <= SHORT_PLACES => decimal,
                decimal => {
                    let fraction = self.fraction();
                    decimal
                        .map(|(text, _)| text)
                        .filter(|text| text.len() <= fraction.len() + 2)
                        .unwrap_or(fraction)
                }
            },
        }
    }

    /// A plain number for JSON and CSV: every digit of an integer, the nearest
    /// float of anything else.
    pub fn plain(&self) -> String {
        match self {
            Self::Small(small) | Self::SmallReal(small) if small.denominator == 1 => {
                small.numerator.to_string()
            }
            Self::Big(value) if value.is_int() || self.to_f64().is_infinite() => {
                value.round().to_string()
            }
            _ => shortest(self.to_f64()),
        }
    }

    /// Writes the number for the screen. A float is cut to `digits` significant
    /// digits, and an exact number is never cut.
    pub fn brief(&self, digits: usize) -> String {
        match self {
            Self::Float(value) => rounded(*value, digits),
            exact => exact.lossless(),
        }
    }

    /// Writes the number with exactly this many decimal places. Halves go away
    /// from zero.
    pub fn fixed(&self, places: usize) -> String {
        let scale = UBig::from(10_u8).pow(places);
        with_point(&(self.to_exact().to_rational() * scale).round(), places)
    }

    /// Writes an exact number that is not whole as a fraction and a decimal,
    /// such as `1/4 (0.25)`. Any other number is written once, without loss.
    pub fn both_ways(&self) -> String {
        if !self.is_exact() || self.to_rational().is_int() {
            return self.lossless();
        }
        let short = self
            .decimal()
            .filter(|(_, places)| *places <= MOST_PLACES_BESIDE_FRACTION);
        format!(
            "{} ({})",
            self.fraction(),
            short.map_or_else(|| rounded(self.to_f64(), DEFAULT_DIGITS), |(text, _)| text)
        )
    }

    /// The whole decimal expansion and its number of places, if it ends.
    fn decimal(&self) -> Option<(String, usize)> {
        let (numerator, denominator) = self.to_rational().into_parts();
        let twos = denominator.trailing_zeros().unwrap_or(0);
        let mut rest = &denominator >> twos;
        let fives = rest.remove(&UBig::from(5_u8)).unwrap_or(0);
        if !rest.is_one() {
            return None;
        }
        let places = twos.max(fives);
        let units = numerator * UBig::from(10_u8).pow(places) / denominator;
        Some((with_point(&units, places), places))
    }
}

/// Writes `units` × 10^−`places` as a decimal.
fn with_point(units: &IBig, places: usize) -> String {
    let digits = units.unsigned_abs().to_string();
    let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + digits.as_str();
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    if *units < IBig::ZERO {
        text.insert(0, '-');
    }
    text
}

/// Rewrites a number as print has it, so that `-1.5e-7` becomes `−1.5×10⁻⁷`.
pub fn typeset(number: &str) -> String {
    let raised = |sign: char| {
        let digit = sign
            .to_digit(10)
            .and_then(|it| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(it as usize));
        digit.unwrap_or('⁻')
    };
    let Some((digits, exponent)) = number.split_once('e') else {
        return number.replace('-', "−");
    };
    let factor = match digits {
        "1" => String::new(),
        "-1" => "−".into(),
        _ => digits.replace('-', "−") + "×",
    };
    format!(
        "{factor}10{}",
        exponent.chars().map(raised).collect::<String>()
    )
}

/// Writes a float with the fewest digits that read back as the same float.
fn shortest(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        POSITIONAL_FROM..POSITIONAL_BELOW => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// Writes a float to `digits` significant digits, except that a large number
/// keeps its whole part and two places.
pub fn rounded(value: f64, digits: usize) -> String {
    let whole_digits = if value.abs() < WHOLE_PART_KEPT_BELOW {
        value.abs().max(1.0).log10() as usize + 1
    } else {
        0
    };
    let digits = digits.max(whole_digits + 2).min(MOST_FLOAT_DIGITS);
    shortest(format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.brief(DEFAULT_DIGITS))
    }
}
