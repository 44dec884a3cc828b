//! Turns conditions into *margins*: numbers that are at least zero where a
//! condition holds, and that say how far it is from holding elsewhere.

use super::graph::Graph;
use crate::theory::continuous::formula::{FormulaStep, Sign, Slot};

/// The condition that a margin has a sign.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SignCondition {
    pub margin: Slot,
    pub sign: Sign,
}

/// Splits a condition at each `and`, and leaves out the parts that are plainly
/// true.
fn conjuncts(steps: &[FormulaStep], condition: Slot) -> Vec<Slot> {
    let is = |slot: Slot, truth: f64| steps[slot.index()] == FormulaStep::Constant(truth.to_bits());
    let (mut waiting, mut parts) = (vec![condition], Vec::new());
    while let Some(slot) = waiting.pop() {
        match steps[slot.index()] {
            FormulaStep::Select(first, second, otherwise)
                if otherwise == first || is(otherwise, 0.0) =>
            {
                waiting.extend([second, first]);
            }
            _ if is(slot, 1.0) => {}
            _ => parts.push(slot),
        }
    }
    parts
}

/// Returns the comparisons that a condition joins with `and`, or `None` if it
/// has any other form.
pub fn comparisons(steps: &[FormulaStep], condition: Slot) -> Option<Vec<SignCondition>> {
    let comparison = |slot: Slot| match steps[slot.index()] {
        FormulaStep::Compare(margin, sign) => Some(SignCondition { margin, sign }),
        FormulaStep::Constant(_) => Some(SignCondition {
            margin: slot,
            sign: Sign::Positive,
        }),
        _ => None,
    };
    (conjuncts(steps, condition).into_iter().map(comparison)).collect()
}

impl Graph {
    /// Returns a margin for each part of a condition. The condition holds where
    /// all are positive, and fails where one is negative.
    pub fn margins(&mut self, condition: Slot) -> Vec<Slot> {
        let is_needed = self.needed_by(&[condition]);
        let mut is_condition = vec![false; is_needed.len()];
        is_condition[condition.index()] = true;
        for position in (0..=condition.index()).rev() {
            if let FormulaStep::Select(a, b, c) = self.step(Slot::at(position))
                && is_condition[position]
            {
                [a, b, c]
                    .iter()
                    .for_each(|it| is_condition[it.index()] = true);
            }
        }
        let mut margins = vec![condition; is_needed.len()];
        for position in (0..is_needed.len()).filter(|&position| is_condition[position]) {
            margins[position] = self.margin(Slot::at(position), &margins);
        }
        let parts = conjuncts(self.steps(), condition);
        parts.iter().map(|part| margins[part.index()]).collect()
    }

    /// Returns one condition's margin, given those of the `earlier` conditions.
    fn margin(&mut self, condition: Slot, earlier: &[Slot]) -> Slot {
        match self.step(condition) {
            FormulaStep::Compare(margin, Sign::Zero) => {
                let negated = self.negate(margin);
                self.min(margin, negated)
            }
            FormulaStep::Compare(margin, Sign::Positive | Sign::NotNegative) => margin,
            // A choice between conditions is "(test and then) or (not test and
            // otherwise)".
            FormulaStep::Select(test, then, otherwise) => {
                let holds = earlier[test.index()];
                let fails = self.negate(holds);
                let branches =
                    [(holds, then), (fails, otherwise)].map(|(taken, branch)| {
                        match self.as_constant(branch) {
                            _ if branch == test => (taken == holds).then_some(holds),
                            Some(truth) => (truth != 0.0).then_some(taken),
                            None => Some(self.min(taken, earlier[branch.index()])),
                        }
                    });
                let either = branches.into_iter().flatten().reduce(|a, b| self.max(a, b));
                either.unwrap_or_else(|| self.constant(-1.0))
            }
            // Any other condition is a number that is 1 or 0.
            _ => {
                let half = self.constant(0.5);
                self.subtract(condition, half)
            }
        }
    }
}
