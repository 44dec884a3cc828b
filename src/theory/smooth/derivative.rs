//! Symbolic differentiation in reverse mode.
//!
//! A derivative is one more slot of the graph, so it can be differentiated in
//! turn. The *adjoint* of a step is the output's derivative in that step. For
//! the output x·y + x, the sum passes its adjoint 1 to the product and to x.
//! The product passes y to x and x to y, which leaves the gradient (1 + y, x).
//!
//! A switch has no derivative, so a gradient holds within one regime. A branch
//! that is not taken has the adjoint 0, and a tape takes 0 times anything to be
//! 0, so a NaN in that branch does no harm.

use std::collections::BTreeMap;

use super::graph::Graph;
use crate::theory::continuous::formula::{ElementaryFunction, FormulaStep, Slot};

impl Graph {
    /// Returns the derivatives of `output` that are not plainly zero, each with
    /// its variable, in the variables' order.
    pub fn gradient(&mut self, output: Slot) -> Vec<(usize, Slot)> {
        let mut adjoints = BTreeMap::from([(output.index(), self.constant(1.0))]);
        let mut gradient = Vec::new();
        while let Some((position, adjoint)) = adjoints.pop_last() {
            let slot = Slot::at(position);
            if self.as_constant(adjoint) == Some(0.0) {
                continue;
            }
            if let FormulaStep::Action(variable) = self.step(slot) {
                gradient.push((variable, adjoint));
            }
            for (operand, partial) in self.partials(slot).into_iter().flatten() {
                let mut total = self.multiply(adjoint, partial);
                if let Some(&earlier) = adjoints.get(&operand.index()) {
                    total = self.add(earlier, total);
                }
                adjoints.insert(operand.index(), total);
            }
        }
        gradient.sort_unstable_by_key(|&(variable, _)| variable);
        gradient
    }

    /// Returns each operand of a step that is not a constant, with the step's
    /// derivative in that operand.
    fn partials(&mut self, slot: Slot) -> [Option<(Slot, Slot)>; 2] {
        let by = |graph: &mut Self, operand: Slot, partial: &dyn Fn(&mut Self) -> Slot| {
            let is_variable = graph.as_constant(operand).is_none();
            is_variable.then(|| (operand, partial(graph)))
        };
        let number = |value: f64| move |graph: &mut Self| graph.constant(value);
        match self.step(slot) {
            FormulaStep::Constant(_) | FormulaStep::Action(_) | FormulaStep::Compare(..) => {
                [None, None]
            }
            FormulaStep::Subtract(a, b) if a == b => [None, None],
            FormulaStep::Add(a, b) => [by(self, a, &number(1.0)), by(self, b, &number(1.0))],
            FormulaStep::Subtract(a, b) => [by(self, a, &number(1.0)), by(self, b, &number(-1.0))],
            FormulaStep::Multiply(a, b) => [by(self, a, &|_| b), by(self, b, &|_| a)],
            FormulaStep::Divide(a, b) => [
                by(self, a, &|graph| graph.reciprocal(b)),
                by(self, b, &|graph| {
                    let reciprocal = graph.reciprocal(b);
                    let quotient = graph.multiply(slot, reciprocal);
                    graph.negate(quotient)
                }),
            ],
            FormulaStep::Power(base, exponent) => [
                by(self, base, &|graph| {
                    let one = graph.constant(1.0);
                    let lowered = graph.subtract(exponent, one);
                    let power = graph.power(base, lowered);
                    graph.multiply(exponent, power)
                }),
                by(self, exponent, &|graph| {
                    let logarithm = graph.apply(ElementaryFunction::Ln, base);
                    graph.multiply(slot, logarithm)
                }),
            ],
            FormulaStep::Apply(function, a) => {
                [by(self, a, &|graph| graph.slope(function, a, slot)), None]
            }
            FormulaStep::Select(condition, then, otherwise) => [
                by(self, then, &|_| condition),
                by(self, otherwise, &|graph| {
                    let one = graph.constant(1.0);
                    graph.subtract(one, condition)
                }),
            ],
        }
    }

    /// Returns the derivative of `function` at `argument`, where it has
    /// `value`.
    fn slope(&mut self, function: ElementaryFunction, argument: Slot, value: Slot) -> Slot {
        match function {
            ElementaryFunction::Sqrt => {
                let doubled = self.add(value, value);
                self.reciprocal(doubled)
            }
            ElementaryFunction::Exp => value,
            ElementaryFunction::Ln => self.reciprocal(argument),
            ElementaryFunction::Sin => self.apply(ElementaryFunction::Cos, argument),
            ElementaryFunction::Cos => {
                let sine = self.apply(ElementaryFunction::Sin, argument);
                self.negate(sine)
            }
            ElementaryFunction::Floor => self.constant(0.0),
        }
    }
}
