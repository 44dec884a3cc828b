//! An expression graph, to which steps can be added. Arithmetic on constants is
//! done at once, so that derivatives stay small.

use std::collections::HashMap;

use crate::theory::continuous::formula::{ElementaryFunction, FormulaStep, Sign, Slot};

#[derive(Debug, Clone)]
pub struct Graph {
    steps: Vec<FormulaStep>,
    slots: HashMap<FormulaStep, Slot>,
}

impl Graph {
    /// Takes over the steps of a compiled formula, whose slots stay valid.
    pub fn new(steps: &[FormulaStep]) -> Self {
        let slots = steps.iter().copied().zip((0..).map(Slot::at));
        Self {
            steps: steps.to_vec(),
            slots: slots.collect(),
        }
    }

    pub fn steps(&self) -> &[FormulaStep] {
        &self.steps
    }

    #[inline]
    pub fn step(&self, slot: Slot) -> FormulaStep {
        self.steps[slot.index()]
    }

    /// Returns the slot of a step, and adds the step if it is new.
    pub fn insert(&mut self, step: FormulaStep) -> Slot {
        *self.slots.entry(step).or_insert_with(|| {
            self.steps.push(step);
            Slot::at(self.steps.len() - 1)
        })
    }

    /// Returns the value of a slot that is a plain constant.
    pub fn as_constant(&self, slot: Slot) -> Option<f64> {
        match self.step(slot) {
            FormulaStep::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn constant(&mut self, value: f64) -> Slot {
        self.insert(FormulaStep::Constant((value + 0.0).to_bits()))
    }

    pub fn variable(&mut self, index: usize) -> Slot {
        self.insert(FormulaStep::Action(index))
    }

    pub fn add(&mut self, left: Slot, right: Slot) -> Slot {
        match (self.as_constant(left), self.as_constant(right)) {
            (Some(a), Some(b)) => self.constant(a + b),
            (Some(0.0), _) => right,
            (_, Some(0.0)) => left,
            _ => self.insert(FormulaStep::Add(left, right)),
        }
    }

    pub fn subtract(&mut self, left: Slot, right: Slot) -> Slot {
        match (self.as_constant(left), self.as_constant(right)) {
            (Some(a), Some(b)) => self.constant(a - b),
            (_, Some(0.0)) => left,
            _ => self.insert(FormulaStep::Subtract(left, right)),
        }
    }

    pub fn negate(&mut self, value: Slot) -> Slot {
        let zero = self.constant(0.0);
        self.subtract(zero, value)
    }

    pub fn multiply(&mut self, left: Slot, right: Slot) -> Slot {
        match (self.as_constant(left), self.as_constant(right)) {
            (Some(0.0), _) | (_, Some(1.0)) => left,
            (_, Some(0.0)) | (Some(1.0), _) => right,
            (Some(a), Some(b)) => self.constant(a * b),
            _ => self.insert(FormulaStep::Multiply(left, right)),
        }
    }

    pub fn reciprocal(&mut self, value: Slot) -> Slot {
        match self.as_constant(value) {
            Some(value) => self.constant(1.0 / value),
            None => {
                let one = self.constant(1.0);
                self.insert(FormulaStep::Divide(one, value))
            }
        }
    }

    pub fn power(&mut self, base: Slot, exponent: Slot) -> Slot {
        match self.as_constant(exponent) {
            Some(0.0) => self.constant(1.0),
            Some(1.0) => base,
            Some(2.0) => self.multiply(base, base),
            _ => self.insert(FormulaStep::Power(base, exponent)),
        }
    }

    pub fn apply(&mut self, function: ElementaryFunction, argument: Slot) -> Slot {
        self.insert(FormulaStep::Apply(function, argument))
    }

    /// Builds the condition that `left` is at least `right`.
    pub fn at_least(&mut self, left: Slot, right: Slot) -> Slot {
        let margin = self.subtract(left, right);
        self.insert(FormulaStep::Compare(margin, Sign::NotNegative))
    }

    pub fn select(&mut self, condition: Slot, then: Slot, otherwise: Slot) -> Slot {
        self.insert(FormulaStep::Select(condition, then, otherwise))
    }

    pub fn min(&mut self, left: Slot, right: Slot) -> Slot {
        let is_right = self.at_least(left, right);
        self.select(is_right, right, left)
    }

    pub fn max(&mut self, left: Slot, right: Slot) -> Slot {
        let is_left = self.at_least(left, right);
        self.select(is_left, left, right)
    }

    /// Marks the steps that `outputs` need, themselves included.
    pub fn needed_by(&self, outputs: &[Slot]) -> Vec<bool> {
        let mut is_needed = vec![false; self.steps.len()];
        (outputs.iter()).for_each(|slot| is_needed[slot.index()] = true);
        for (position, step) in self.steps.iter().enumerate().rev() {
            if is_needed[position] {
                (step.operands()).for_each(|slot| is_needed[slot.index()] = true);
            }
        }
        is_needed
    }

    /// Returns the operands of the comparisons at which `outputs` may jump.
    /// Those of `min`, `max` and `abs` only make kinks.
    pub fn jumps(&self, outputs: &[Slot]) -> Vec<Slot> {
        let (is_needed, mut operands) = (self.needed_by(outputs), Vec::new());
        for (step, _) in self.steps.iter().zip(is_needed).filter(|it| it.1) {
            if let FormulaStep::Select(test, a, b) = *step
                && let FormulaStep::Compare(margin, _) = self.step(test)
                && ![FormulaStep::Subtract(a, b), FormulaStep::Subtract(b, a)]
                    .contains(&self.step(margin))
                && margin != a
                && !operands.contains(&margin)
            {
                operands.push(margin);
            }
        }
        operands
    }

    /// Returns the switches that `outputs` need, each with the operand that
    /// decides it.
    pub fn switches(&self, outputs: &[Slot]) -> Vec<[Slot; 2]> {
        let is_needed = self.needed_by(outputs);
        let needed = (0..self.steps.len()).filter(|&position| is_needed[position]);
        let switch = |slot| match self.step(slot) {
            FormulaStep::Compare(operand, _)
            | FormulaStep::Apply(ElementaryFunction::Floor, operand) => Some([slot, operand]),
            _ => None,
        };
        needed.map(Slot::at).filter_map(switch).collect()
    }
}
