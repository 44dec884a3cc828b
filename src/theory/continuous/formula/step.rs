//! A formula as straight-line code. Each step names earlier ones.
//!
//! Both sides of an `if` are worked out and one is selected, so a step may be
//! NaN without harm. Only a [`Check`] that is reached makes the formula fail.

use std::hash::{Hash, Hasher};

use crate::theory::game::{FOLLOWER, LEADER};

/// A step's position, and so the register that holds its result.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot(pub(super) u32);

impl Slot {
    #[inline]
    pub fn at(position: usize) -> Self {
        Self(position as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ElementaryFunction {
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Floor,
}

/// The sign that a margin must have for a comparison to hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sign {
    Positive,
    NotNegative,
    Zero,
}

/// One instruction of a formula, whose operands are the results of earlier
/// ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum FormulaStep {
    /// A constant, held as a float's bits so that steps can be hashed.
    Constant(u64),
    /// The variable with this index. In a game with one decision for each
    /// player, that is the player's index.
    Action(usize),
    Add(Slot, Slot),
    Subtract(Slot, Slot),
    Multiply(Slot, Slot),
    Divide(Slot, Slot),
    Power(Slot, Slot),
    Apply(ElementaryFunction, Slot),
    /// A comparison, which gives 1 if the margin has this sign and 0 otherwise.
    Compare(Slot, Sign),
    /// A choice by the first operand: the second if that is 1, or else the
    /// third.
    Select(Slot, Slot, Slot),
}

impl FormulaStep {
    pub fn operands(self) -> impl Iterator<Item = Slot> {
        match self {
            Self::Constant(_) | Self::Action(_) => [None; 3],
            Self::Apply(_, only) | Self::Compare(only, _) => [Some(only), None, None],
            Self::Add(a, b)
            | Self::Subtract(a, b)
            | Self::Multiply(a, b)
            | Self::Divide(a, b)
            | Self::Power(a, b) => [Some(a), Some(b), None],
            Self::Select(a, b, c) => [a, b, c].map(Some),
        }
        .into_iter()
        .flatten()
    }

    /// Returns the same step with each of its operands replaced.
    pub fn with_operands(self, mut replace: impl FnMut(Slot) -> Slot) -> Self {
        match self {
            Self::Constant(_) | Self::Action(_) => self,
            Self::Add(a, b) => Self::Add(replace(a), replace(b)),
            Self::Subtract(a, b) => Self::Subtract(replace(a), replace(b)),
            Self::Multiply(a, b) => Self::Multiply(replace(a), replace(b)),
            Self::Divide(a, b) => Self::Divide(replace(a), replace(b)),
            Self::Power(a, b) => Self::Power(replace(a), replace(b)),
            Self::Apply(function, a) => Self::Apply(function, replace(a)),
            Self::Compare(margin, sign) => Self::Compare(replace(margin), sign),
            Self::Select(a, b, c) => Self::Select(replace(a), replace(b), replace(c)),
        }
    }

    fn exponent(self) -> Option<Slot> {
        match self {
            Self::Apply(ElementaryFunction::Exp, exponent) | Self::Power(_, exponent) => {
                Some(exponent)
            }
            _ => None,
        }
    }

    /// Returns the operand whose zeros or turns the search watches. It must
    /// match what `lanes::run` reports, except that exponents are listed apart.
    fn watched(self) -> Option<Slot> {
        match self {
            Self::Multiply(base, other) if base == other => Some(base),
            Self::Apply(
                ElementaryFunction::Sin | ElementaryFunction::Cos | ElementaryFunction::Exp,
                _,
            ) => None,
            Self::Divide(_, operand)
            | Self::Power(operand, _)
            | Self::Apply(_, operand)
            | Self::Compare(operand, _) => Some(operand),
            _ => None,
        }
    }

    /// Returns the step's degree as a polynomial in the player's action, given
    /// the `degrees` of earlier steps. A step that depends on the action and is
    /// not a polynomial has `u8::MAX`.
    fn degree(self, player: usize, degrees: &[u8]) -> u8 {
        let degree = |slot: Slot| degrees[slot.index()];
        match self {
            Self::Action(owner) => (owner == player).into(),
            Self::Add(a, b) | Self::Subtract(a, b) => degree(a).max(degree(b)),
            Self::Multiply(a, b) => degree(a).saturating_add(degree(b)),
            Self::Divide(a, b) if degree(b) == 0 => degree(a),
            _ if self.operands().all(|operand| degree(operand) == 0) => 0,
            _ => u8::MAX,
        }
    }
}

/// A requirement that `result` be finite wherever `reached` is 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Check {
    pub reached: Slot,
    pub result: Slot,
}

/// A compiled payoff or condition.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Formula {
    pub(super) steps: Vec<FormulaStep>,
    pub(super) result: Slot,
    pub(super) checks: Vec<Check>,
    /// The steps to run in a search along each player's action.
    pub(super) schedules: [Schedule; 2],
    /// The terms whose turns the leader's search follows along the reaction.
    pub(super) switches: Vec<Slot>,
    /// The exponents that either action moves. A bell peaks where one turns,
    /// and a sigmoid rises where one is zero.
    pub(super) exponents: Vec<Slot>,
    /// Whether the formula has an `exp` or a power. Without either, it is taken
    /// never to underflow.
    pub(super) has_powers: bool,
}

/// The steps that the result and the checks need, in order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Schedule {
    /// The steps that do not depend on the action being searched.
    pub fixed: Vec<(Slot, FormulaStep)>,
    /// The steps that depend on that action.
    pub moving: Vec<(Slot, FormulaStep)>,
    /// Whether every moving step is a polynomial of degree at most 2 in the
    /// action.
    pub is_quadratic: bool,
}

impl Formula {
    pub(super) fn new(steps: Vec<FormulaStep>, result: Slot, checks: Vec<Check>) -> Self {
        let mut is_needed = vec![false; steps.len()];
        let checked = checks.iter().flat_map(|it| [it.reached, it.result]);
        for slot in checked.chain([result]) {
            is_needed[slot.index()] = true;
        }
        for (position, step) in steps.iter().enumerate().rev() {
            for operand in step.operands() {
                is_needed[operand.index()] |= is_needed[position];
            }
        }
        let schedule = |player| {
            let (mut schedule, mut degrees) = (Schedule::default(), Vec::new());
            for (position, &step) in steps.iter().enumerate() {
                degrees.push(step.degree(player, &degrees));
                match (is_needed[position], degrees[position]) {
                    (false, _) => {}
                    (true, 0) => schedule.fixed.push((Slot(position as u32), step)),
                    (true, _) => schedule.moving.push((Slot(position as u32), step)),
                }
            }
            schedule.is_quadratic =
                (schedule.moving.iter()).all(|(slot, _)| degrees[slot.index()] <= 2);
            (schedule, degrees)
        };
        let [(leader, by_leader), (follower, by_follower)] = [LEADER, FOLLOWER].map(schedule);
        // The switching functions are of two kinds. The first are the watched
        // operands that the response moves. The second are the coefficients of
        // the follower's action, through which alone the commitment reaches the
        // follower's choice. A coefficient that is linear in the commitment
        // never turns, and is left out.
        let mut switches = Vec::new();
        for (_, step) in &follower.moving {
            let is_moving = |slot: &Slot| by_follower[slot.index()] > 0;
            let is_curved = |slot: &Slot| !is_moving(slot) && by_leader[slot.index()] > 1;
            switches.extend(step.watched().filter(is_moving));
            switches.extend(step.operands().filter(is_curved));
        }
        switches.sort_unstable_by_key(|slot| slot.index());
        switches.dedup();
        let moves = |slot: &Slot| by_leader[slot.index()] > 0 || by_follower[slot.index()] > 0;
        let needed = follower.fixed.iter().chain(&follower.moving);
        let exponents = needed
            .filter_map(|(_, step)| step.exponent())
            .filter(moves)
            .collect();
        Self {
            schedules: [leader, follower],
            switches,
            exponents,
            has_powers: (steps.iter()).any(|step| {
                matches!(
                    step,
                    FormulaStep::Power(..) | FormulaStep::Apply(ElementaryFunction::Exp, _)
                )
            }),
            steps,
            result,
            checks,
        }
    }

    /// Makes a formula of steps that need no checks, because they give NaN
    /// wherever they have no value.
    pub fn unchecked(steps: Vec<FormulaStep>, result: Slot) -> Self {
        Self::new(steps, result, Vec::new())
    }

    /// Feeds the formula to `hasher`. Equal formulas feed it alike.
    pub fn fingerprint(&self, mut hasher: &mut dyn Hasher) {
        self.steps.hash(&mut hasher);
    }

    /// Returns the same formula for the game in which the players change
    /// places.
    pub fn swapped(&self) -> Self {
        let swap = |&step| match step {
            FormulaStep::Action(player) => FormulaStep::Action(1 - player),
            other => other,
        };
        let steps = self.steps.iter().map(swap).collect();
        Self::new(steps, self.result, self.checks.clone())
    }
}
