//! Dual numbers: a value with its slope, for forward-mode automatic
//! differentiation. Both carry their rounding errors.

use crate::theory::continuous::estimate::FloatWithError;

#[derive(Debug, Clone, Copy, Default)]
pub struct DualNumber {
    pub value: FloatWithError,
    pub slope: FloatWithError,
}

/// Multiplies a slope by a factor, taking zero times infinity to be zero. So
/// `sqrt(x * y)` is flat in `y` at `x = 0`.
#[inline]
fn chained(slope: FloatWithError, factor: FloatWithError) -> FloatWithError {
    match (slope.value == 0.0) | (factor.value == 0.0) {
        true => FloatWithError::ZERO,
        false => slope * factor,
    }
}

impl DualNumber {
    #[inline]
    pub fn constant(value: FloatWithError) -> Self {
        Self {
            value,
            slope: FloatWithError::ZERO,
        }
    }

    #[inline]
    pub fn variable(value: FloatWithError) -> Self {
        Self {
            value,
            slope: FloatWithError::exact(1.0),
        }
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slope: self.slope + other.slope,
        }
    }

    #[inline]
    pub fn minus(self, other: Self) -> Self {
        Self {
            value: self.value - other.value,
            slope: self.slope - other.slope,
        }
    }

    #[inline]
    pub fn times(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            slope: chained(self.slope, other.value) + chained(other.slope, self.value),
        }
    }

    #[inline]
    pub fn over(self, other: Self) -> Self {
        let value = self.value / other.value;
        let slope = (self.slope - chained(other.slope, value)) / other.value;
        match other.value.value.is_infinite() {
            true => Self::constant(FloatWithError::exact(value.value)),
            false => Self { value, slope },
        }
    }

    /// Applies a function by the chain rule, given its `value` and `derivative`
    /// at this number.
    #[inline]
    fn through(self, value: FloatWithError, derivative: FloatWithError) -> Self {
        Self {
            value,
            slope: chained(self.slope, derivative),
        }
    }

    #[inline]
    pub fn sqrt(self) -> Self {
        let FloatWithError { value, error } = self.value;
        // The root of -0 is -0, which would make the error negative.
        let root = value.sqrt().abs();
        let root = FloatWithError::inheriting(root, (0.5 * error / root).min(error.sqrt()));
        self.through(root, FloatWithError::exact(0.5) / root)
    }

    #[inline]
    pub fn exp(self) -> Self {
        let power = libm::exp(self.value.value);
        let power = FloatWithError::inheriting(power, (power * self.value.error).max(0.0));
        self.through(power, power)
    }

    #[inline]
    pub fn ln(self) -> Self {
        let reciprocal = FloatWithError::exact(1.0) / self.value;
        let error = self.value.error * reciprocal.value.abs();
        let logarithm = FloatWithError::cancelling(libm::log(self.value.value), error);
        self.through(logarithm, reciprocal)
    }

    /// Returns the sine and the cosine.
    pub fn sin_cos(self) -> [Self; 2] {
        let FloatWithError { value, error } = self.value;
        let (sine, cosine) = libm::sincos(value);
        let (sine, cosine) = (
            FloatWithError::cancelling(sine, error * cosine.abs()),
            FloatWithError::cancelling(cosine, error * sine.abs()),
        );
        [self.through(sine, cosine), self.through(cosine, -sine)]
    }

    pub fn power(self, exponent: Self) -> Self {
        let (base, order) = (self.value, exponent.value);
        let raised = libm::pow(base.value, order.value);
        if base.value == 0.0 {
            let derivative = order.value * libm::pow(0.0, order.value - 1.0);
            return self.through(
                FloatWithError::exact(raised),
                FloatWithError::rounded(derivative),
            );
        }
        let logarithm = match order.error == 0.0 && exponent.slope.value == 0.0 {
            true => 0.0,
            false => libm::log(base.value.abs()),
        };
        let base_error = base.error / base.value.abs();
        let relative = order.value.abs() * base_error + logarithm.abs() * order.error;
        let value = FloatWithError::inheriting(raised, raised.abs() * relative);
        let by_exponent = value * FloatWithError::inheriting(logarithm, base_error);
        Self {
            value,
            slope: chained(self.slope, order * value / base) + chained(exponent.slope, by_exponent),
        }
    }
}
