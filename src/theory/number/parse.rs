//! Reads numbers from text, exactly.

use super::{IBig, Number, NumberError, Rational, UBig};
use crate::base::limits;

/// Ten to this power fits in an `i64`.
const I64_DIGITS: usize = 18;
/// Ten to this power, and so any integer of this many digits, fits in an
/// `i128`.
const I128_DIGITS: usize = 37;

/// Whether a character is the hyphen, or a sign that PDFs and word processors
/// put in its place.
pub fn is_minus(character: char) -> bool {
    matches!(character, '-' | '\u{2212}' | '\u{2013}')
}

impl Number {
    /// Reads a signed decimal (`-1_000.5e-3`), or a fraction of two decimals.
    pub fn parse(text: &str) -> Result<Self, NumberError> {
        // Nearly all numbers are decimals, so a slash is sought only when
        // reading a decimal fails.
        decimal(text).or_else(|error| match text.split_once('/') {
            Some((top, bottom)) => decimal(top.trim_end())?.over(&decimal(bottom.trim_start())?),
            None => Err(error),
        })
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(is_minus) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn decimal(text: &str) -> Result<Number, NumberError> {
    let (negative, text) = split_sign(text);
    let (mut digits, mut leading, mut end) = (0_usize, 0_u128, text.len());
    let mut digits_before_point = None;
    for (at, byte) in text.bytes().enumerate() {
        if byte.is_ascii_digit() {
            digits += 1;
            leading = leading.wrapping_mul(10).wrapping_add((byte - b'0').into());
            continue;
        }
        match byte {
            b'.' if digits_before_point.is_none() => digits_before_point = Some(digits),
            b'_' if digits > 0 => {}
            b'e' | b'E' => {
                end = at;
                break;
            }
            _ => return Err(NumberError::Malformed),
        }
    }
    if digits == 0 {
        return Err(NumberError::Malformed);
    }
    let places = digits - digits_before_point.unwrap_or(digits);
    let exponent = text.get(end + 1..).map_or(Ok(0), exponent)? - places as i64;
    let shift = exponent.unsigned_abs() as usize;
    let size = if exponent >= 0 {
        digits + shift
    } else {
        digits.max(shift)
    };
    limits::EXACT_DIGITS.check(size)?;
    let magnitude = if exponent < 0
        && shift <= I64_DIGITS
        && digits <= I128_DIGITS
        && let Ok(whole) = i64::try_from(leading)
    {
        over_power_of_ten(whole, shift as u32)
    } else if size <= I128_DIGITS {
        let power = 10_i128.pow(shift as u32);
        if exponent >= 0 {
            Number::ratio(leading as i128 * power, 1)
        } else {
            Number::ratio(leading as i128, power)
        }
    } else {
        let figures: String = text[..end].chars().filter(char::is_ascii_digit).collect();
        let whole: IBig = figures.parse().map_err(|_| NumberError::Malformed)?;
        let power = UBig::from(10_u8).pow(shift);
        if exponent >= 0 {
            Rational::from(whole * power)
        } else {
            Rational::from_parts(whole, power)
        }
        .into()
    };
    Ok(if negative {
        magnitude.negated()
    } else {
        magnitude
    })
}

/// Returns `whole` / 10^`places` in lowest terms. Only twos and fives can
/// cancel, and they are much quicker to find than a greatest common divisor.
fn over_power_of_ten(whole: i64, places: u32) -> Number {
    let twos = whole.trailing_zeros().min(places);
    let (mut numerator, mut fives) = (whole >> twos, places);
    while fives > 0 && numerator % 5 == 0 {
        (numerator, fives) = (numerator / 5, fives - 1);
    }
    Number::reduced(numerator, 5_i64.pow(fives) << (places - twos))
}

fn exponent(text: &str) -> Result<i64, NumberError> {
    let (negative, digits) = split_sign(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(NumberError::Malformed);
    }
    let size = i64::from(digits.parse::<i32>().unwrap_or(i32::MAX));
    Ok(if negative { -size } else { size })
}
