//! Arithmetic on [`Number`]. Exact operands give an exact result, and any float
//! operand gives a float. A power is exact only if its exponent is whole.

use dashu_base::{BitTest, UnsignedAbs};

use super::{IBig, Number, NumberError, Rational, check_bits};

/// A float below this size, just under 2⁵³, is rounded to an integer directly.
/// A larger one may differ from its shortest decimal by whole units, so that
/// decimal is rounded instead.
const EXACT_INTEGER_LIMIT: f64 = 9e15;

type NumberResult = Result<Number, NumberError>;

#[derive(Debug, Clone, Copy)]
pub enum Rounding {
    Down,
    Up,
    /// Halves go away from zero.
    Nearest,
}

impl Number {
    /// Applies an operation in the form that suits the operands. `small` maps
    /// a/b and c/d to a numerator and a positive denominator.
    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i128, i128, i128, i128) -> (i128, i128),
        big: impl Fn(Rational, Rational) -> Rational,
        float: impl Fn(f64, f64) -> f64,
    ) -> NumberResult {
        match (self, other) {
            (Self::Float(_), _) | (_, Self::Float(_)) => {
                Self::float(float(self.to_f64(), other.to_f64()))
            }
            (
                Self::Small(ours) | Self::SmallReal(ours),
                Self::Small(theirs) | Self::SmallReal(theirs),
            ) => {
                let ([a, b], [c, d]) = (ours.widened(), theirs.widened());
                let (numerator, denominator) = small(a, b, c, d);
                Ok(Self::ratio(numerator, denominator)
                    .real_if(self.is_marked_real() || other.is_marked_real()))
            }
            _ => Self::limited(big(self.to_rational(), other.to_rational())),
        }
    }

    pub fn plus(&self, other: &Self) -> NumberResult {
        self.combine(
            other,
            |a, b, c, d| (a * d + c * b, b * d),
            |x, y| x + y,
            |x, y| x + y,
        )
    }

    pub fn minus(&self, other: &Self) -> NumberResult {
        self.combine(
            other,
            |a, b, c, d| (a * d - c * b, b * d),
            |x, y| x - y,
            |x, y| x - y,
        )
    }

    pub fn times(&self, other: &Self) -> NumberResult {
        self.combine(
            other,
            |a, b, c, d| (a * c, b * d),
            |x, y| x * y,
            |x, y| x * y,
        )
    }

    pub fn over(&self, other: &Self) -> NumberResult {
        other.check_divisor()?;
        self.combine(
            other,
            |a, b, c, d| (a * d * c.signum(), b * c.abs()),
            |x, y| x / y,
            |x, y| x / y,
        )
    }

    /// Returns the remainder of floored division, which has the divisor's sign.
    pub fn modulo(&self, other: &Self) -> NumberResult {
        other.check_divisor()?;
        self.combine(
            other,
            |a, b, c, d| {
                let rest = (a * d).rem_euclid(c * b);
                (
                    if c < 0 && rest != 0 {
                        rest + c * b
                    } else {
                        rest
                    },
                    b * d,
                )
            },
            |x, y| &x - Rational::from((&x / &y).floor()) * y,
            |x, y| {
                if x % y != 0.0 && (x < 0.0) != (y < 0.0) {
                    x % y + y
                } else {
                    x % y
                }
            },
        )
    }

    fn check_divisor(&self) -> Result<(), NumberError> {
        if *self == Self::ZERO {
            Err(NumberError::DivisionByZero)
        } else {
            Ok(())
        }
    }

    pub fn power(&self, exponent: &Self) -> NumberResult {
        if *exponent < Self::ZERO {
            self.check_divisor()?;
        }
        if !self.is_exact() || !exponent.is_exact() || !exponent.to_rational().is_int() {
            return Self::float(libm::pow(self.to_f64(), exponent.to_f64()));
        }
        let whole = exponent.to_rational().into_parts().0;
        let (numerator, denominator) = self.to_rational().into_parts();
        let bits = (&numerator)
            .unsigned_abs()
            .bit_len()
            .max(denominator.bit_len());
        let magnitude = (&whole).unsigned_abs();
        let count = match usize::try_from(&magnitude) {
            Ok(0) => 0,
            // Powers of 0, 1 and -1 depend on the parity alone.
            _ if bits <= 1 => 2 - usize::from(magnitude.bit(0)),
            count => count.unwrap_or(usize::MAX),
        };
        check_bits((bits - 1).saturating_mul(count))?;
        let raised = Rational::from_parts(numerator.pow(count), denominator.pow(count));
        Ok(Self::limited(if whole < IBig::ZERO {
            Rational::ONE / raised
        } else {
            raised
        })?
        .real_if(self.is_marked_real()))
    }

    pub fn negated(&self) -> Self {
        match *self {
            Self::Small(small) | Self::SmallReal(small) if small.numerator != i64::MIN => {
                Self::reduced(-small.numerator, small.denominator).real_if(self.is_marked_real())
            }
            Self::Float(value) => Self::Float(0.0 - value),
            _ => (-self.to_rational()).into(),
        }
    }

    pub fn abs(&self) -> Self {
        if *self < Self::ZERO {
            self.negated()
        } else {
            self.clone()
        }
    }

    /// Rounds to a whole number, which is exact even if `self` is a float.
    pub fn to_whole(&self, rounding: Rounding) -> Self {
        match (self, rounding) {
            (Self::Float(value), _) if value.abs() < EXACT_INTEGER_LIMIT => {
                Self::integer(match rounding {
                    Rounding::Down => value.floor(),
                    Rounding::Up => value.ceil(),
                    Rounding::Nearest => value.round(),
                } as i64)
            }
            (_, Rounding::Down) => Rational::from(self.to_rational().floor()).into(),
            (_, Rounding::Up) => Rational::from(self.to_rational().ceil()).into(),
            (_, Rounding::Nearest) => Rational::from(self.to_rational().round()).into(),
        }
    }

    /// The nearest exact number with this many decimal places.
    pub fn to_places(&self, places: i64) -> NumberResult {
        let scale = Self::integer(10).power(&Self::integer(places))?;
        self.to_exact()
            .times(&scale)?
            .to_whole(Rounding::Nearest)
            .over(&scale)
    }
}
