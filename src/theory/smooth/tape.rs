//! Runs the steps of a graph that some outputs need, with a running bound on
//! each one's error (Wilkinson's running error analysis, to first order).

use std::ops::Range;

use super::graph::Graph;
use crate::theory::continuous::FloatWithError;
use crate::theory::continuous::formula::{ElementaryFunction, FormulaStep, Sign, Slot};

/// A variable that a search has moved is known to this share of its scale.
pub const VARIABLE_ERROR: f64 = 1e-13;
/// The two sides of a comparison are equal if they differ by less than this
/// many times their error.
const TIE: f64 = 30.0;
/// A divisor is at a pole if it is within this many times its error of zero.
const POLE: f64 = 1e4;
/// This stands for a slot that the tape does not have.
const ABSENT: u32 = u32::MAX;

/// The place of a step's result on a tape.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Register(Slot);

#[derive(Debug, Clone)]
pub struct Tape {
    /// The steps, whose operands are registers.
    steps: Vec<FormulaStep>,
    /// The register of each of the graph's slots, or [`ABSENT`].
    registers: Vec<u32>,
    results: Vec<FloatWithError>,
    /// The outcome that each switch is held to, or NaN if it is free.
    held: Vec<f64>,
    variables: Vec<FloatWithError>,
}

/// Multiplies, taking zero times anything to be zero.
#[inline]
fn product(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

impl Tape {
    pub fn new(variables: usize) -> Self {
        Self {
            steps: Vec::new(),
            registers: Vec::new(),
            results: Vec::new(),
            held: Vec::new(),
            variables: vec![FloatWithError::ZERO; variables],
        }
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// Appends the steps that `output` needs and the tape lacks.
    pub fn record(&mut self, graph: &Graph, output: Slot) -> Register {
        self.registers.resize(graph.steps().len(), ABSENT);
        let mut waiting = vec![output];
        while let Some(&slot) = waiting.last() {
            let (step, registers) = (graph.step(slot), &self.registers);
            if registers[slot.index()] != ABSENT {
                waiting.pop();
            } else if let Some(operand) = step.operands().find(|it| registers[it.index()] == ABSENT)
            {
                waiting.push(operand);
            } else {
                let step = step.with_operands(|it| Slot::at(registers[it.index()] as usize));
                self.registers[slot.index()] = self.steps.len() as u32;
                self.steps.push(step);
            }
        }
        self.results.resize(self.len(), FloatWithError::ZERO);
        self.held.resize(self.len(), f64::NAN);
        Register(Slot::at(self.registers[output.index()] as usize))
    }

    #[inline]
    pub fn set(&mut self, variable: usize, value: f64, error: f64) {
        self.variables[variable] = FloatWithError { value, error };
    }

    #[inline]
    pub fn set_exact(&mut self, variable: usize, value: f64) {
        self.set(variable, value, 0.0);
    }

    #[inline]
    pub fn variable(&self, variable: usize) -> FloatWithError {
        self.variables[variable]
    }

    /// Holds a switch to an outcome, whatever its operand. `None` frees it.
    pub fn hold(&mut self, switch: Register, outcome: Option<f64>) {
        self.held[switch.0.index()] = outcome.unwrap_or(f64::NAN);
    }

    #[inline]
    pub fn get(&self, register: Register) -> FloatWithError {
        self.results[register.0.index()]
    }

    /// Returns a result, or zero if it is no larger than its error.
    #[inline]
    pub fn significant(&self, register: Register) -> f64 {
        match self.get(register) {
            it if it.value.abs() <= it.error && it.error.is_finite() => 0.0,
            it => it.value,
        }
    }

    /// Runs some of the steps. Those before them must have been run already.
    pub fn evaluate(&mut self, steps: Range<usize>) {
        for position in steps {
            self.results[position] = self.result(position);
        }
    }

    #[inline]
    fn result(&self, position: usize) -> FloatWithError {
        let at = |slot: Slot| self.results[slot.index()];
        let rounded = FloatWithError::inheriting;
        match self.steps[position] {
            FormulaStep::Constant(bits) => FloatWithError::rounded(f64::from_bits(bits)),
            FormulaStep::Action(variable) => self.variables[variable],
            FormulaStep::Add(a, b) => rounded(at(a).value + at(b).value, at(a).error + at(b).error),
            FormulaStep::Subtract(a, b) => {
                let error = if a == b {
                    0.0
                } else {
                    at(a).error + at(b).error
                };
                rounded(at(a).value - at(b).value, error)
            }
            FormulaStep::Multiply(a, b) => {
                let (a, b) = (at(a), at(b));
                let error = product(a.value.abs(), b.error) + product(b.value.abs(), a.error);
                rounded(product(a.value, b.value), error)
            }
            FormulaStep::Divide(a, b) if at(b).value.is_infinite() => {
                FloatWithError::exact(at(a).value / at(b).value)
            }
            FormulaStep::Divide(a, b) => at(a) / at(b),
            FormulaStep::Power(base, exponent) => power(at(base), at(exponent)),
            FormulaStep::Select(test, a, b) => at(if at(test).value == 1.0 { a } else { b }),
            FormulaStep::Compare(..) | FormulaStep::Apply(ElementaryFunction::Floor, _)
                if !self.held[position].is_nan() =>
            {
                FloatWithError::exact(self.held[position])
            }
            FormulaStep::Apply(function, argument) => apply(function, at(argument)),
            FormulaStep::Compare(margin, sign) => {
                let FloatWithError { value, error } = at(margin);
                let is_tie = value == 0.0 || value.abs() <= TIE * error && error.is_finite();
                FloatWithError::exact(f64::from(match sign {
                    Sign::Positive => value > 0.0 && !is_tie,
                    Sign::NotNegative => value > 0.0 || is_tie,
                    Sign::Zero => is_tie,
                }))
            }
        }
    }

    /// Whether one of the first `count` steps divides by nearly nothing, or
    /// takes its logarithm.
    pub fn is_at_pole(&self, count: usize) -> bool {
        let at = |slot: Slot| self.results[slot.index()];
        self.steps[..count].iter().any(|step| {
            let operand = match *step {
                FormulaStep::Divide(_, operand)
                | FormulaStep::Apply(ElementaryFunction::Ln, operand) => operand,
                FormulaStep::Power(base, exponent) if at(exponent).value < 0.0 => base,
                _ => return false,
            };
            at(operand).value.abs() < POLE * at(operand).error
        })
    }
}

/// Returns an operand that must not be negative. One that is negative only by
/// its error, as on the border of a constraint, becomes zero.
fn not_negative(operand: FloatWithError) -> f64 {
    match operand.value {
        value if value < 0.0 && -value <= TIE * operand.error => 0.0,
        value => value + 0.0,
    }
}

fn power(base: FloatWithError, exponent: FloatWithError) -> FloatWithError {
    let order = exponent.value;
    let value = match order.fract() == 0.0 {
        true => base.value,
        false => not_negative(base),
    };
    let raised = libm::pow(value, order);
    let error = match value.abs() > base.error {
        true => (raised * order / value).abs() * base.error,
        false => libm::pow(base.error, order.abs()),
    };
    FloatWithError::inheriting(raised, error + product(raised.abs(), exponent.error))
}

fn apply(function: ElementaryFunction, argument: FloatWithError) -> FloatWithError {
    let FloatWithError { value, error } = argument;
    let (result, error) = match function {
        ElementaryFunction::Sqrt => {
            let root = not_negative(argument).sqrt();
            (root, (0.5 * error / root).min(error.sqrt()))
        }
        ElementaryFunction::Exp => {
            let power = libm::exp(value);
            (power, product(power, error))
        }
        ElementaryFunction::Ln => (libm::log(value), error / value.abs()),
        ElementaryFunction::Sin => (libm::sin(value), error),
        ElementaryFunction::Cos => (libm::cos(value), error),
        ElementaryFunction::Floor => return FloatWithError::exact((value + TIE * error).floor()),
    };
    FloatWithError::inheriting(result, error)
}
