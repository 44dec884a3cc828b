//! Runs a formula in extended-range arithmetic, in which nothing underflows.
//!
//! In floats, `(r - q) * exp(-13 * r)` is 0 for every r past 58, which looks
//! like indifference. Here each number has an exponent of its own, so that
//! payoff keeps its sign and its slope, and peaks at r = q + 1/13.
//!
//! The search still takes floats. It gets each tiny number *compressed* into
//! the floats just above underflow, which keeps its sign and its order.

use std::f64::consts::{LN_2, LOG2_E};
use std::ops::{Add, Div, Mul, Sub};

use super::dual::DualNumber;
use super::lanes::{self, DualLanes, StepObserver};
use super::step::{ElementaryFunction, FormulaStep, Slot};
use crate::theory::continuous::estimate::FloatWithError;

/// Numbers below two to this power are compressed. The power is far enough
/// above underflow that their errors are still ordinary floats.
const LEAST_EXPONENT: f64 = -900.0;
/// A float smaller than this may have been shaped by underflow. It is about two
/// to the power `LEAST_EXPONENT`.
pub const NEAR_UNDERFLOW: f64 = 1e-271;

/// The number `mantissa` times two to the power `exponent`, which is whole.
#[derive(Clone, Copy, Default)]
struct Extended {
    mantissa: FloatWithError,
    exponent: f64,
}

/// A value and its slope, in extended range.
#[derive(Clone, Copy, Default)]
pub struct ExtendedDual([Extended; 2]);

/// Multiplies a value and its error by two to the power `exponent`.
fn scaled(FloatWithError { value, error }: FloatWithError, exponent: f64) -> FloatWithError {
    let [value, error] = [value, error].map(|it| libm::scalbn(it, exponent as i32));
    FloatWithError { value, error }
}

impl From<FloatWithError> for Extended {
    fn from(estimate: FloatWithError) -> Self {
        Self::new(estimate, 0.0)
    }
}

impl Extended {
    fn new(mantissa: FloatWithError, exponent: f64) -> Self {
        let shift = f64::from(libm::frexp(mantissa.value).1);
        Self {
            mantissa: scaled(mantissa, -shift),
            exponent: exponent + shift,
        }
    }

    fn is_zero(self) -> bool {
        self.mantissa.value == 0.0
    }

    fn negated(self) -> Self {
        Self {
            mantissa: -self.mantissa,
            ..self
        }
    }

    /// Converts the number to a float, which may underflow or overflow.
    fn rounded(self) -> FloatWithError {
        scaled(self.mantissa, self.exponent)
    }

    /// Converts the number to a float that keeps its sign and its order. A
    /// number d binary places below 2^`LEAST_EXPONENT` becomes that bound over
    /// 1 + d.
    fn compressed(self) -> FloatWithError {
        let FloatWithError { value, error } = self.mantissa;
        let depth = LEAST_EXPONENT - self.exponent - libm::log2(value.abs());
        if self.is_zero() || depth <= 0.0 || depth.is_nan() {
            return self.rounded();
        }
        let size = libm::exp2(LEAST_EXPONENT) / (1.0 + depth);
        let share = LOG2_E * error / value.abs() / (1.0 + depth);
        FloatWithError::inheriting(size.copysign(value), share * size)
    }

    fn exp(self) -> Self {
        let power = self.rounded() * FloatWithError::rounded(LOG2_E);
        let exponent = power.value.floor();
        let mantissa = libm::exp2(power.value - exponent);
        Self::new(
            FloatWithError::inheriting(mantissa, mantissa * power.error),
            exponent,
        )
    }

    /// Returns the logarithm of the number's absolute value.
    fn ln(self) -> Self {
        let FloatWithError { value, error } = self.mantissa;
        let fraction = FloatWithError::inheriting(libm::log(value.abs()), error / value.abs());
        (fraction + FloatWithError::exact(self.exponent) * FloatWithError::rounded(LN_2)).into()
    }
}

impl Add for Extended {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let exponent = self.exponent.max(other.exponent);
        let [ours, theirs] = [self, other].map(|it| scaled(it.mantissa, it.exponent - exponent));
        Self::new(ours + theirs, exponent)
    }
}

impl Sub for Extended {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(other.negated())
    }
}

impl Mul for Extended {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match self.is_zero() || other.is_zero() {
            true => Self::default(),
            false => Self::new(
                self.mantissa * other.mantissa,
                self.exponent + other.exponent,
            ),
        }
    }
}

impl Div for Extended {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::new(
            self.mantissa / other.mantissa,
            self.exponent - other.exponent,
        )
    }
}

/// Works out the value and slope of a step that can leave the range of floats,
/// or must pass on a number that has. Returns `None` where the result in floats
/// stands. `ordinary` is that result, from compressed operands, which settles
/// whether the step is defined and what sign a power has.
fn result(
    step: FormulaStep,
    ordinary: DualNumber,
    registers: &[ExtendedDual],
) -> Option<[Extended; 2]> {
    let get = |slot: Slot| registers[slot.index()].0;
    let power = |[base, base_slope]: [Extended; 2], [order, order_slope]: [Extended; 2]| {
        let size = (order * base.ln()).exp();
        let is_negative = ordinary.value.value.is_sign_negative();
        let value = if is_negative { size.negated() } else { size };
        let slope = value * (order * base_slope / base + order_slope * base.ln());
        (!base.is_zero()).then_some([value, slope])
    };
    Some(match step {
        _ if ordinary.value.value.is_nan() && !is_arithmetic(step) => return None,
        FormulaStep::Add(a, b) => [0, 1].map(|part| get(a)[part] + get(b)[part]),
        FormulaStep::Subtract(a, b) => [0, 1].map(|part| get(a)[part] - get(b)[part]),
        FormulaStep::Multiply(a, b) => {
            let ([a, a_slope], [b, b_slope]) = (get(a), get(b));
            [a * b, a_slope * b + b_slope * a]
        }
        FormulaStep::Divide(a, b) => {
            let ([a, a_slope], [b, b_slope]) = (get(a), get(b));
            [a / b, (a_slope - b_slope * (a / b)) / b]
        }
        FormulaStep::Power(base, order) => power(get(base), get(order))?,
        FormulaStep::Apply(ElementaryFunction::Sqrt, base) => power(
            get(base),
            [FloatWithError::exact(0.5).into(), Extended::default()],
        )?,
        FormulaStep::Apply(ElementaryFunction::Exp, argument) => {
            let [value, slope] = get(argument);
            [value.exp(), value.exp() * slope]
        }
        FormulaStep::Apply(ElementaryFunction::Ln, argument) => {
            let [value, slope] = get(argument);
            [value.ln(), slope / value]
        }
        FormulaStep::Select(condition, a, b) => {
            get(if get(condition)[0].is_zero() { b } else { a })
        }
        _ => return None,
    })
}

/// Whether a step is one of the four operations. Such a step can be NaN in
/// floats because its operands overflowed, though it has a value.
fn is_arithmetic(step: FormulaStep) -> bool {
    matches!(
        step,
        FormulaStep::Add(..)
            | FormulaStep::Subtract(..)
            | FormulaStep::Multiply(..)
            | FormulaStep::Divide(..)
    )
}

/// Runs `steps` at one point in extended range. Each goes through
/// [`lanes::run`] first, which sees to the comparisons. `extended` must be as
/// long as `registers`, which receive its numbers compressed.
pub fn run(
    steps: &[(Slot, FormulaStep)],
    registers: &mut [DualLanes<1>],
    extended: &mut [ExtendedDual],
    action: &DualLanes<1>,
    observer: &mut impl StepObserver<1>,
) {
    for &(slot, step) in steps {
        lanes::run(&[(slot, step)], registers, action, observer);
        let ordinary = registers[slot.index()].get(0);
        let parts = result(step, ordinary, extended)
            .unwrap_or_else(|| [ordinary.value, ordinary.slope].map(Extended::from));
        extended[slot.index()] = ExtendedDual(parts);
        let [value, slope] = parts.map(Extended::compressed);
        registers[slot.index()].fill(|_| DualNumber { value, slope });
    }
}

/// Whether a step that has been run in floats came near the end of their range.
pub fn is_out_of_range(slot: Slot, step: FormulaStep, registers: &[DualLanes<1>]) -> bool {
    let size = |slot: Slot| registers[slot.index()].values()[0].abs();
    let can_vanish = match step {
        FormulaStep::Apply(ElementaryFunction::Exp, _) => false,
        FormulaStep::Power(a, _) | FormulaStep::Divide(a, _) => size(a) == 0.0,
        FormulaStep::Multiply(a, b) => size(a) == 0.0 || size(b) == 0.0,
        _ => return false,
    };
    !can_vanish && (size(slot) < NEAR_UNDERFLOW || size(slot).is_infinite())
}
