//! Words the errors of a game with an interval: what it cannot do, and why its
//! search or one of its formulas failed.

use super::game::{ContinuousGame, Domain};
use crate::base::watch::Watch;
use crate::data::value::{Fault, FaultKind, Value};
use crate::theory::continuous::{
    Action, ContinuousError, FormulaRole, ReportedAction, good_digits,
};
use crate::theory::game::{FOLLOWER, LEADER};

/// An action in a message is rounded at this share of its size, so that the
/// message shows the round number that the search was near.
const ACTION_ROUNDING: f64 = 1e-12;
/// A formula that failed is tried at this many points of each interval, to
/// learn whether it has a value anywhere.
const PROBE_POINTS: usize = 7;

impl ContinuousGame {
    /// Makes the error for a request, named by `what`, that only a finite game
    /// can meet.
    pub(super) fn needs_grid(what: &str) -> Fault {
        Fault::new(format!(
            "{what} needs a finite game, and this one has an interval"
        ))
        .hint("`expand(g, points: 101)` is the game on an even grid")
    }

    /// Turns an error of the search into a fault, with a hint and the actions
    /// at which it arose.
    pub(super) fn explain(&self, error: ContinuousError) -> Fault {
        match error {
            ContinuousError::Stopped(stopped) => stopped.into(),
            ContinuousError::TooManyPieces => Fault::new(error).hint(
                "raise `points`, or give actions that come in steps as a list: `p in 0 to 9 step 0.01`",
            ),
            ContinuousError::Unbounded { player, actions } => {
                let fault = Fault::new(error)
                    .hint("narrow the interval, so that it leaves this point out")
                    .at(self.definition.span(self.position_in_definition(player), FormulaRole::Payoff));
                self.with_actions(fault, "near", &self.action_values(actions, ACTION_ROUNDING))
            }
            ContinuousError::TooNarrow { actions } => {
                let fault = Fault::new(error).hint(match self.is_compiled() {
                    true => "raise `points`, or narrow the follower's interval",
                    false => "raise `points`, or write the payoffs so that they can be compiled: in stk, from arithmetic, `if` and functions on numbers",
                });
                self.with_actions(fault, "near", &self.action_values(actions, ACTION_ROUNDING))
            }
            ContinuousError::Unresolved { actions } => {
                let fault = Fault::new(error).hint(match self.is_compiled() {
                    true => "narrow the follower's interval, or take huge constants and terms that cancel out of its payoff: write `1 / (1 + exp(-x))` for `exp(x) / (1 + exp(x))`",
                    false => "write the payoffs so that they can be compiled, or give the follower a payoff in the same order that does not level off: `x` for `1 - exp(-x)`",
                });
                self.with_actions(fault, "near", &self.action_values(actions, ACTION_ROUNDING))
            }
            // Only the interpreter can say what went wrong, and where in the
            // formula, so it evaluates the formula again. It tries the rounded
            // actions first, because it may fail only at the round number that
            // the search was near.
            ContinuousError::Undefined { player, part, actions } => {
                let mut evaluate = self.evaluator(player, part);
                let mut tries = [ACTION_ROUNDING, 0.0].map(|relative_error| self.action_values(actions, relative_error)).into_iter();
                let failed = tries.find_map(|actions| Some((evaluate(actions.clone()).err()?, actions)));
                let (fault, actions) = failed.unwrap_or_else(|| {
                    let fault = Fault::new("the result is infinite, or not a real number");
                    (fault, self.action_values(actions, ACTION_ROUNDING))
                });
                self.formula_fault(fault, player, part, &actions)
            }
        }
    }

    /// Returns the two actions as values. A point of an interval loses the
    /// digits that `relative_error` times its size would put in doubt. A point
    /// near zero is given the size of the interval's width, up to 1.
    fn action_values(&self, actions: [Action; 2], relative_error: f64) -> [Value; 2] {
        [LEADER, FOLLOWER].map(|player| {
            let domain = &self.players[player].domain;
            let choice = match (actions[player], domain) {
                (Action::Point(point), Domain::Interval([low, high])) => {
                    let width = high.to_f64() - low.to_f64();
                    let size = point.value.abs().max(width.min(1.0));
                    ReportedAction::Point(good_digits(point.value, relative_error * size))
                }
                (action, _) => action.into(),
            };
            domain.label(choice).into()
        })
    }

    /// Completes a fault from one of a player's formulas with the formula's
    /// place and the actions that led to it. A stop of the run is returned
    /// unchanged.
    pub(super) fn formula_fault(
        &self,
        fault: Fault,
        player: usize,
        part: FormulaRole,
        actions: &[Value; 2],
    ) -> Fault {
        if matches!(fault.kind(), FaultKind::Stopped(_)) {
            return fault;
        }
        let fault = match fault.diagnostic().hint.is_none() && self.is_ever_defined(player, part) {
            true => fault.hint(
                "a formula needs a value at every pair of actions, ends included; narrow the \
                 interval, as in `between 0.001 and 1`, or treat this case with `if`",
            ),
            false => fault,
        };
        let fault = fault.at(self
            .definition
            .span(self.position_in_definition(player), part));
        self.with_actions(fault, "with", actions)
    }

    /// Returns whether the formula has a value anywhere on a coarse grid. If it
    /// fails everywhere, the interval is not to blame, so no hint should say to
    /// narrow it.
    fn is_ever_defined(&self, player: usize, part: FormulaRole) -> bool {
        let [rows, columns] = self
            .players
            .each_ref()
            .map(|side| side.domain.grid(PROBE_POINTS, &Watch::default()).ok());
        let mut evaluate = self.evaluator(player, part);
        rows.zip(columns).is_some_and(|(rows, columns)| {
            let mut is_defined = |row: usize, column: usize| {
                evaluate([rows.label(row).into(), columns.label(column).into()]).is_ok()
            };
            (0..rows.len()).any(|row| (0..columns.len()).any(|column| is_defined(row, column)))
        })
    }

    fn with_actions(&self, fault: Fault, preposition: &str, actions: &[Value; 2]) -> Fault {
        let [leader, follower] = [LEADER, FOLLOWER]
            .map(|player| format!("{} = {}", self.action_name(player), actions[player]));
        fault.note(
            format!("{preposition} the actions {leader} and {follower}"),
            None,
        )
    }
}
