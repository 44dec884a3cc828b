//! Puts a formula together. A step that is asked for twice is made once.

use std::collections::{HashMap, HashSet};

use super::step::{Check, ElementaryFunction, Formula, FormulaStep, Sign, Slot};

/// A formula under construction. Conditions are slots that hold 1 or 0.
pub struct FormulaBuilder {
    steps: Vec<FormulaStep>,
    slots: HashMap<FormulaStep, Slot>,
    checks: Vec<Check>,
    /// The condition that is 1 where the branch being built is taken.
    reached: Slot,
}

/// The branch that [`FormulaBuilder::leave`] goes back to.
#[must_use]
pub struct EnclosingBranch(Slot);

impl FormulaBuilder {
    const ONE: Slot = Slot(0);

    pub fn new() -> Self {
        let mut builder = Self {
            steps: Vec::new(),
            slots: HashMap::new(),
            checks: Vec::new(),
            reached: Self::ONE,
        };
        builder.constant(1.0);
        builder
    }

    /// Returns the number of steps so far.
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    pub fn finish(mut self, result: Slot) -> Formula {
        let mut seen = HashSet::new();
        self.checks.retain(|&check| seen.insert(check));
        Formula::new(self.steps, result, self.checks)
    }

    /// Returns the steps so far, for a formula with several results.
    pub fn steps(&self) -> &[FormulaStep] {
        &self.steps
    }

    /// Turns the checks so far into steps, and forgets them. Returns a slot
    /// that is 0 where they all pass and NaN elsewhere, or `None` if none can
    /// fail.
    pub fn take_checks(&mut self) -> Option<Slot> {
        let (mut seen, mut total) = (HashSet::new(), None);
        for check in std::mem::take(&mut self.checks) {
            if !self.can_fail(check.result) || !seen.insert(check) {
                continue;
            }
            let mut flag = self.subtract(check.result, check.result);
            if check.reached != Self::ONE {
                let zero = self.constant(0.0);
                flag = self.select(check.reached, flag, zero);
            }
            total = Some(total.map_or(flag, |total| self.add(total, flag)));
        }
        total
    }

    /// Whether a checked step can fail on finite operands, short of overflow.
    fn can_fail(&self, slot: Slot) -> bool {
        let constant = |slot: Slot| match self.steps[slot.index()] {
            FormulaStep::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        };
        match self.steps[slot.index()] {
            FormulaStep::Subtract(..) => false,
            FormulaStep::Divide(_, divisor) => constant(divisor).is_none_or(|it| it == 0.0),
            FormulaStep::Power(_, exponent) => {
                constant(exponent).is_none_or(|it| it < 0.0 || it.fract() != 0.0)
            }
            FormulaStep::Apply(function, _) => {
                matches!(function, ElementaryFunction::Sqrt | ElementaryFunction::Ln)
            }
            _ => true,
        }
    }

    fn step(&mut self, step: FormulaStep) -> Slot {
        *self.slots.entry(step).or_insert_with(|| {
            self.steps.push(step);
            Slot(self.steps.len() as u32 - 1)
        })
    }

    /// Adds a step that may give no real number, with a check that it does
    /// wherever the current branch is taken.
    fn checked(&mut self, step: FormulaStep) -> Slot {
        let (reached, result) = (self.reached, self.step(step));
        self.checks.push(Check { reached, result });
        result
    }

    /// Starts a branch. What is built until [`Self::leave`] can fail only where
    /// `condition` holds.
    pub fn enter(&mut self, condition: Slot) -> EnclosingBranch {
        let outer = self.reached;
        self.reached = self.both(outer, condition);
        EnclosingBranch(outer)
    }

    pub fn leave(&mut self, EnclosingBranch(outer): EnclosingBranch) {
        self.reached = outer;
    }

    /// Makes the formula undefined wherever the current branch is taken.
    pub fn fail(&mut self) -> Slot {
        self.checked(FormulaStep::Constant(f64::NAN.to_bits()))
    }

    pub fn constant(&mut self, value: f64) -> Slot {
        self.step(FormulaStep::Constant(value.to_bits()))
    }

    pub fn action(&mut self, player: usize) -> Slot {
        self.step(FormulaStep::Action(player))
    }

    pub fn add(&mut self, left: Slot, right: Slot) -> Slot {
        self.step(FormulaStep::Add(left, right))
    }

    pub fn subtract(&mut self, left: Slot, right: Slot) -> Slot {
        self.step(FormulaStep::Subtract(left, right))
    }

    pub fn multiply(&mut self, left: Slot, right: Slot) -> Slot {
        self.step(FormulaStep::Multiply(left, right))
    }

    pub fn divide(&mut self, left: Slot, right: Slot) -> Slot {
        self.checked(FormulaStep::Divide(left, right))
    }

    pub fn negate(&mut self, value: Slot) -> Slot {
        let zero = self.constant(0.0);
        self.subtract(zero, value)
    }

    /// Builds the remainder of a floored division, which has the divisor's
    /// sign.
    pub fn remainder(&mut self, left: Slot, right: Slot) -> Slot {
        let quotient = self.divide(left, right);
        let times = self.apply(ElementaryFunction::Floor, quotient);
        let multiple = self.multiply(times, right);
        self.subtract(left, multiple)
    }

    pub fn power(&mut self, base: Slot, exponent: Slot) -> Slot {
        match self.steps[exponent.index()] {
            FormulaStep::Constant(bits) if f64::from_bits(bits) == 2.0 => self.multiply(base, base),
            _ => self.checked(FormulaStep::Power(base, exponent)),
        }
    }

    pub fn apply(&mut self, function: ElementaryFunction, argument: Slot) -> Slot {
        match function {
            // An exponential may overflow harmlessly, as in `1 / (1 + exp(x))`.
            ElementaryFunction::Exp => self.step(FormulaStep::Apply(function, argument)),
            _ => self.checked(FormulaStep::Apply(function, argument)),
        }
    }

    pub fn ceil(&mut self, value: Slot) -> Slot {
        let negated = self.negate(value);
        let floor = self.apply(ElementaryFunction::Floor, negated);
        self.negate(floor)
    }

    /// Builds the nearest whole number, with halves going away from zero.
    pub fn round(&mut self, value: Slot) -> Slot {
        let (size, half) = (self.abs(value), self.constant(0.5));
        let raised = self.add(size, half);
        let whole = self.apply(ElementaryFunction::Floor, raised);
        self.with_sign_of(value, whole)
    }

    pub fn abs(&mut self, value: Slot) -> Slot {
        self.with_sign_of(value, value)
    }

    /// Builds `value`, negated where `signed` is negative.
    fn with_sign_of(&mut self, signed: Slot, value: Slot) -> Slot {
        let is_kept = self.step(FormulaStep::Compare(signed, Sign::NotNegative));
        let negated = self.negate(value);
        self.select(is_kept, value, negated)
    }

    pub fn max(&mut self, left: Slot, right: Slot) -> Slot {
        let is_left = self.compare(left, right, Sign::NotNegative);
        self.select(is_left, left, right)
    }

    pub fn min(&mut self, left: Slot, right: Slot) -> Slot {
        let is_right = self.compare(left, right, Sign::NotNegative);
        self.select(is_right, right, left)
    }

    /// Builds the condition that `left - right` has this `sign`.
    pub fn compare(&mut self, left: Slot, right: Slot, sign: Sign) -> Slot {
        let margin = self.checked(FormulaStep::Subtract(left, right));
        self.step(FormulaStep::Compare(margin, sign))
    }

    pub fn select(&mut self, condition: Slot, then: Slot, otherwise: Slot) -> Slot {
        self.step(FormulaStep::Select(condition, then, otherwise))
    }

    pub fn not(&mut self, condition: Slot) -> Slot {
        let zero = self.constant(0.0);
        self.select(condition, zero, Self::ONE)
    }

    pub fn both(&mut self, first: Slot, second: Slot) -> Slot {
        match first {
            Self::ONE => second,
            _ => self.select(first, second, first),
        }
    }

    pub fn either(&mut self, first: Slot, second: Slot) -> Slot {
        self.select(first, first, second)
    }
}
