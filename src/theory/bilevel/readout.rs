//! Reads everything that a case says about one point: the payoffs, the
//! conditions, the constraints and the variables' ends.

use super::case::{BilevelCase, CaseCondition};
use crate::theory::continuous::FloatWithError;
use crate::theory::smooth::{Graph, LOOSE_FEASIBILITY, Register, Tape, VARIABLE_ERROR};
use crate::theory::sparse::Bounds;

pub struct Readout {
    tape: Tape,
    ends: Vec<[Register; 2]>,
    /// The number of steps that the ends need. They come first on the tape.
    ends_length: usize,
    payoffs: [Register; 2],
    /// Each satisficer's truth value and its check.
    conditions: [Option<[Register; 2]>; 2],
    margins: Vec<Register>,
}

impl Readout {
    pub fn new(graph: &Graph, case: &BilevelCase, conditions: [Option<CaseCondition>; 2]) -> Self {
        let mut tape = Tape::new(case.ends.len());
        let ends = (case.ends.iter())
            .map(|ends| ends.map(|end| tape.record(graph, end)))
            .collect();
        let ends_length = tape.len();
        let mut record = |slot| tape.record(graph, slot);
        Self {
            ends,
            ends_length,
            payoffs: case.payoffs.map(&mut record),
            conditions: conditions.map(|it| it.map(|it| [it.truth, it.check].map(&mut record))),
            margins: (case.constraints.iter().map(|it| record(it.margin))).collect(),
            tape,
        }
    }

    /// Reads a point, in which each variable has the error that `error` gives
    /// for it.
    pub fn read_with(&mut self, point: &[f64], error: impl Fn(usize) -> f64) {
        for (variable, &value) in point.iter().enumerate() {
            self.tape.set(variable, value, error(variable));
        }
        self.tape.evaluate(0..self.tape.len());
    }

    /// Returns the error that a search leaves in a variable with these
    /// `bounds`.
    pub fn usual_error(value: f64, bounds: Bounds, unit: f64) -> f64 {
        match value == bounds.low || value == bounds.high {
            true => VARIABLE_ERROR * value.abs(),
            false => VARIABLE_ERROR * value.abs().max(unit),
        }
    }

    /// Returns each variable's range at a point. One whose ends cross there, or
    /// have no value, gets a single value.
    pub fn ranges(&mut self, point: &[f64]) -> Vec<Bounds> {
        for (variable, &value) in point.iter().enumerate() {
            self.tape.set_exact(variable, value);
        }
        self.tape.evaluate(0..self.ends_length);
        let range = |ends: &[Register; 2]| match ends.map(|end| self.tape.get(end).value) {
            [low, high] if low.is_finite() && high.is_finite() => Bounds::new(low, high.max(low)),
            [end, _] | [_, end] if end.is_finite() => Bounds::at(end),
            _ => Bounds::ZERO,
        };
        self.ends.iter().map(range).collect()
    }

    pub fn payoff(&self, player: usize) -> FloatWithError {
        self.tape.get(self.payoffs[player])
    }

    /// Returns whether a player is satisfied, or `None` for a maximiser.
    pub fn is_satisfied(&self, player: usize) -> Option<bool> {
        self.conditions[player].map(|[truth, _]| self.tape.get(truth).value == 1.0)
    }

    pub fn margin(&self, constraint: usize) -> FloatWithError {
        self.tape.get(self.margins[constraint])
    }

    /// Whether a constraint is broken by more than rounding. One that has no
    /// value is not.
    pub fn is_broken(&self, constraint: usize, bounds: Bounds) -> bool {
        let FloatWithError { value, error } = self.margin(constraint);
        bounds.violation(value) > LOOSE_FEASIBILITY * error
    }

    pub fn is_defined(&self) -> bool {
        let checks = self.conditions.iter().flatten().map(|it| &it[1]);
        let mut registers = self.payoffs.iter().chain(checks).chain(&self.margins);
        registers.all(|&it| self.tape.get(it).value.is_finite())
    }
}
