//! What a game with several decisions asks of the block that defined it.
//! Players are in the block's order, unless a method says otherwise.

use std::sync::Arc;

use super::decision::Decisions;
use crate::base::source::Span;
use crate::data::value::{Fallible, Value};
use crate::language::kinds::continuous::FormulaDefinition;
use crate::theory::bilevel::BilevelCase;
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::number::Number;

/// A player's goal. The formula of a condition is the definition's.
pub type DecisionGoal = ContinuousGoal<(), Number>;

/// Works out a formula from the values of each player's decisions. A condition
/// or a constraint gives 1 or 0.
pub type DecisionEvaluator<'a> = Box<dyn FnMut([&[Value]; 2]) -> Fallible<Number> + 'a>;

/// One of the expressions in a game's block.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GameFormula {
    /// A player's payoff or condition.
    Own {
        player: usize,
        part: FormulaRole,
    },
    Constraint {
        player: usize,
        position: usize,
    },
    /// An end of an interval. `side` is 0 for the lower end and 1 for the
    /// upper.
    End {
        player: usize,
        decision: usize,
        side: usize,
    },
}

impl GameFormula {
    pub fn player(self) -> usize {
        match self {
            Self::Own { player, .. }
            | Self::Constraint { player, .. }
            | Self::End { player, .. } => player,
        }
    }
}

#[derive(Clone, PartialEq)]
pub enum Compilation {
    /// The cases, indexed by the leader's choice and then by the follower's.
    Cases(Arc<[Vec<BilevelCase>]>),
    /// The expression at this place could not be compiled.
    Unsupported(Span),
}

pub trait DecisionDefinition: FormulaDefinition {
    /// Returns the constraints, and the ends that use a decision. A compiled
    /// constraint's `line` is a position in this list.
    fn restrictions(&self) -> Vec<GameFormula>;

    /// Whether a formula uses a decision that is not its own player's.
    fn uses_other_player(&self, formula: GameFormula) -> bool;

    fn place(&self, formula: GameFormula) -> Span;

    /// Returns a formula as the script wrote it.
    fn quote(&self, formula: GameFormula) -> String;

    /// Returns a function that works out a formula in the interpreter.
    fn decision_evaluator(&self, formula: GameFormula) -> DecisionEvaluator<'_>;

    /// Compiles the game. The `decisions` and the cases have the leader first,
    /// which is not the block's order if `is_swapped`.
    fn compile_cases(&self, decisions: &[Decisions; 2], is_swapped: bool) -> Fallible<Compilation>;

    /// Writes a script that defines the game under `name`.
    fn decision_script(
        &self,
        name: &str,
        decisions: [&Decisions; 2],
        goals: [&DecisionGoal; 2],
        is_swapped: bool,
    ) -> Fallible<String>;
}
