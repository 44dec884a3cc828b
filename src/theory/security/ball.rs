//! Ball arithmetic: a float, and a radius within which the true number lies.
//!
//! A sum's own rounding is found exactly, so whole numbers keep a radius of
//! zero, and their ties need no rationals. An overflow leaves a radius that is
//! not finite, which decides nothing.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::scalar::{Attempt, Scalar, ScalarContext, Setback};
use crate::theory::number::Rational;
use crate::theory::numeric::{UNIT_ROUNDOFF, larger, two_sum};

/// A ball's error is its radius times this, which covers the rounding of the
/// radii themselves.
const RADIUS_INFLATION: f64 = 1.001;

#[derive(Debug, Clone, Copy)]
pub struct Ball {
    centre: f64,
    radius: f64,
}

impl Ball {
    /// Makes the ball for a product or quotient. Its radius is the error
    /// `inherited` from the operands, plus the rounding and any underflow.
    #[inline]
    fn rounded(centre: f64, inherited: f64) -> Self {
        Self {
            centre,
            radius: inherited + UNIT_ROUNDOFF * centre.abs() + f64::MIN_POSITIVE,
        }
    }
}

impl Add for Ball {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let [centre, lost] = two_sum(self.centre, other.centre);
        Self {
            centre,
            radius: self.radius + other.radius + lost.abs(),
        }
    }
}

impl Neg for Ball {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            centre: 0.0 - self.centre,
            ..self
        }
    }
}

impl Sub for Ball {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Ball {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let inherited =
            self.centre.abs() * other.radius + self.radius * (other.centre.abs() + other.radius);
        Self::rounded(self.centre * other.centre, inherited)
    }
}

impl Div for Ball {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        // Every divisor in a satisficer's objective is 1.
        if other.radius == 0.0 && other.centre == 1.0 {
            return self;
        }
        let centre = self.centre / other.centre;
        let least_divisor = larger(other.centre.abs() - other.radius, 0.0);
        let inherited = (self.radius + centre.abs() * other.radius) / least_divisor;
        Self::rounded(centre, inherited)
    }
}

impl Scalar for Ball {
    const IS_EXACT: bool = false;

    #[inline]
    fn whole(count: usize) -> Self {
        Self {
            centre: count as f64,
            radius: 0.0,
        }
    }

    #[inline]
    fn given(centre: f64, radius: f64, _: impl FnOnce() -> Rational) -> Self {
        Self { centre, radius }
    }

    /// The sum is compensated, so that its error does not grow with the number
    /// of terms.
    #[inline]
    fn sum(terms: impl Iterator<Item = Self> + Clone, _: ScalarContext) -> Attempt<Self> {
        let (mut total, mut all_lost) = (Self::whole(0), 0.0_f64);
        for term in terms {
            let [centre, lost] = two_sum(total.centre, term.centre);
            all_lost += lost;
            total.centre = centre;
            total.radius += term.radius + UNIT_ROUNDOFF * all_lost.abs();
        }
        Ok(total + Self::given(all_lost, 0.0, Rational::default))
    }

    #[inline]
    fn sign(&self) -> Attempt<Ordering> {
        match self.error() {
            error if self.centre > error => Ok(Ordering::Greater),
            error if self.centre < -error => Ok(Ordering::Less),
            _ if self.is_nothing() => Ok(Ordering::Equal),
            _ => Err(Setback::Doubt),
        }
    }

    #[inline]
    fn is_nothing(&self) -> bool {
        self.centre == 0.0 && self.radius == 0.0
    }

    #[inline]
    fn exceeds(&self, other: &Self) -> bool {
        self.centre - other.centre > self.error() + other.error()
    }

    #[inline]
    fn allow_for(&mut self, rival: &Self) {
        let reach = (rival.centre - self.centre) + rival.radius;
        if reach > self.radius || reach.is_nan() {
            self.radius = reach;
        }
    }

    #[inline]
    fn float(&self) -> f64 {
        self.centre
    }

    #[inline]
    fn error(&self) -> f64 {
        RADIUS_INFLATION * self.radius
    }

    #[inline]
    fn exact(self) -> Option<Rational> {
        None
    }
}
