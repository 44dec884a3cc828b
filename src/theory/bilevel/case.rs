//! The formulas of a game, once every decision from a list has been made.

use std::hash::{Hash, Hasher};

use crate::theory::continuous::formula::{FormulaStep, Slot};
use crate::theory::sparse::Bounds;

/// One case of a game. Arrays hold the leader first. A formula gives NaN
/// wherever it has no value.
#[derive(Debug, Clone, PartialEq)]
pub struct BilevelCase {
    pub steps: Vec<FormulaStep>,
    /// The lower and the upper end of each variable. An end that is not a
    /// constant must be among the `constraints` too.
    pub ends: Vec<[Slot; 2]>,
    pub payoffs: [Slot; 2],
    pub conditions: [Option<CaseCondition>; 2],
    pub constraints: Vec<CaseConstraint>,
}

/// The condition under which a player is satisfied.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CaseCondition {
    /// This is 1 where the condition holds, and otherwise 0.
    pub truth: Slot,
    /// This is 0 where the condition has a value, and otherwise NaN.
    pub check: Slot,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CaseConstraint {
    pub player: usize,
    /// The number that must be at least zero, or zero in an equality.
    pub margin: Slot,
    pub is_equality: bool,
    /// The caller's number for the line that this constraint comes from.
    pub line: usize,
    /// The constraint's position, if its line compares lists.
    pub item: Option<usize>,
}

impl CaseConstraint {
    pub(super) fn bounds(&self) -> Bounds {
        match self.is_equality {
            true => Bounds::ZERO,
            false => Bounds::NOT_NEGATIVE,
        }
    }
}

impl BilevelCase {
    /// Returns a variable's ends, as far as they are constants. Any other end
    /// is infinite.
    pub fn constant_ends(&self, variable: usize) -> Bounds {
        let constant = |slot: Slot| match self.steps[slot.index()] {
            FormulaStep::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        };
        let [low, high] = self.ends[variable].map(constant);
        Bounds::new(
            low.unwrap_or(f64::NEG_INFINITY),
            high.unwrap_or(f64::INFINITY),
        )
    }

    /// Whether two cases have the same formulas. Their lines may be numbered
    /// differently.
    pub fn has_formulas_of(&self, other: &Self) -> bool {
        let meaning = |it: &CaseConstraint| (it.player, it.margin, it.is_equality);
        (&self.steps, &self.ends, self.payoffs) == (&other.steps, &other.ends, other.payoffs)
            && self.conditions == other.conditions
            && (self.constraints.iter().map(meaning)).eq(other.constraints.iter().map(meaning))
    }

    /// Feeds the case to `hasher`. Cases with the same formulas feed it alike.
    pub fn fingerprint(&self, mut hasher: &mut dyn Hasher) {
        self.steps.hash(&mut hasher);
    }

    /// Whether a constraint fails whatever the variables are, so that the case
    /// need not be looked at.
    pub fn is_excluded(&self) -> bool {
        self.excluded_by().is_some()
    }

    pub(super) fn excluded_by(&self) -> Option<&CaseConstraint> {
        let fails = |it: &&CaseConstraint| match self.steps[it.margin.index()] {
            FormulaStep::Constant(bits) => it.bounds().violation(f64::from_bits(bits)) > 0.0,
            _ => false,
        };
        self.constraints.iter().find(fails)
    }
}

/// A choice for each player, with a value for every variable.
#[derive(Debug, Clone, PartialEq)]
pub struct BilevelPlay {
    pub choices: [usize; 2],
    pub point: Vec<f64>,
}
