//! Words the errors of a game with several decisions or constraints.

use super::decision::{DecisionRange, describe_values};
use super::definition::GameFormula;
use super::game::DecisionGame;
use crate::base::source::Span;
use crate::data::value::{Fault, FaultKind, Value};
use crate::theory::bilevel::{BilevelError, BilevelPlay, Obstacle};
use crate::theory::continuous::{ContinuousGoal, FormulaRole, good_digits};
use crate::theory::game::{FOLLOWER, LEADER};

/// A play at which a formula failed is tried again with each of these shares of
/// doubt in its numbers, since the interpreter may fail only at the round
/// number that the search was near.
const ROUNDINGS: [f64; 3] = [1e-7, 1e-12, 0.0];
/// A formula that cannot be compiled is tried this share of the way along each
/// interval, where few formulas fail by chance.
const TRIAL_SHARE: f64 = 0.37;

impl DecisionGame {
    /// Makes the error for a request, named by `what`, that only a finite game
    /// can meet.
    pub(super) fn needs_grid(what: &str) -> Fault {
        Fault::new(format!("{what} needs a finite game, and this one has an interval"))
            .hint("`expand(g, points: 11)` is the game on an even grid, if each constraint is on its own player's decisions")
    }

    /// Turns an error of the solver into a fault. `is_given` says whether the
    /// script gave the commitment.
    pub(super) fn explain(&self, error: BilevelError, is_given: bool) -> Fault {
        match &error {
            BilevelError::Stopped(stopped) => (*stopped).into(),
            BilevelError::Undefined(play) => self.undefined(play),
            BilevelError::Infeasible { obstacle, line } => {
                self.infeasible(*obstacle, *line, is_given)
            }
            BilevelError::Unconfirmed(play) => {
                let fault =
                    Fault::new(&error).hint("raise `points`, or narrow the follower's intervals");
                self.with_play(fault, "near", play)
            }
            BilevelError::PessimisticTies => Fault::new(error).hint(
                "leave out `ties`, or break the follower's ties with a small term in its payoff",
            ),
            BilevelError::NotLinear => Fault::new(error).hint("leave out `backend`"),
            BilevelError::OneEach(_) => {
                Fault::new(error).hint("raise `points`, or narrow the intervals")
            }
        }
    }

    fn infeasible(&self, obstacle: Obstacle, line: Option<usize>, is_given: bool) -> Fault {
        let (message, hint) = match (obstacle, is_given) {
            (Obstacle::Leader, true) => (
                "this commitment breaks one of the leader's constraints",
                "give one that meets it",
            ),
            (Obstacle::Follower, true) => (
                "the follower's constraints cannot be met under this commitment",
                "the follower needs at least one choice within its intervals and constraints",
            ),
            (Obstacle::Both | Obstacle::Responses, true) => (
                "the leader's constraints fail at every best response to this commitment",
                "a commitment counts only if the leader's constraints hold after the follower has responded",
            ),
            (Obstacle::Leader, false) => (
                "no commitment was found that meets the leader's constraints",
                "this one cannot be met together with the intervals and the constraints before it",
            ),
            (Obstacle::Follower, false) => (
                "no commitment was found under which the follower's constraints can be met",
                "this one cannot be met together with the intervals and the constraints before it",
            ),
            (Obstacle::Both, false) => (
                "the leader's constraints fail wherever the follower's were found to hold",
                "this one cannot be met together with the intervals and the constraints before it",
            ),
            (Obstacle::Responses, false) => (
                "the leader's constraints fail at every best response that was found",
                "the follower ignores the leader's constraints; if it must obey this one, write `follower subject to`",
            ),
        };
        let restriction = line.and_then(|line| self.definition.restrictions().get(line).copied());
        match restriction {
            Some(formula) => Fault::new(message)
                .hint(hint)
                .at(self.definition.place(formula)),
            None => Fault::new("the search found no commitment with a response")
                .hint("raise `points`, or narrow the intervals"),
        }
    }

    /// Returns every formula, in the order in which they matter: a payoff need
    /// have no value where a constraint has none.
    fn formulas(&self) -> Vec<GameFormula> {
        let mut formulas = self.definition.restrictions();
        for player in [FOLLOWER, LEADER] {
            formulas.push(self.own_formula(player, FormulaRole::Payoff));
            if self.goals[player] == ContinuousGoal::Condition(()) {
                formulas.push(self.own_formula(player, FormulaRole::Condition));
            }
        }
        formulas
    }

    /// Returns the first error that the interpreter meets in any formula at a
    /// play.
    fn first_fault(&self, play: &BilevelPlay) -> Option<Fault> {
        let [leader, follower] = self.values(play).ok()?;
        let mut formulas = self.formulas().into_iter();
        formulas.find_map(|it| self.evaluator(it)([&leader, &follower]).err())
    }

    /// Makes the error for a play at which a compiled formula had no value.
    /// Only the interpreter can say what went wrong, and where.
    fn undefined(&self, play: &BilevelPlay) -> Fault {
        let plays = ROUNDINGS.map(|share| BilevelPlay {
            point: (play
                .point
                .iter()
                .map(|&it| good_digits(it, share * it.abs().max(1.0))))
            .collect(),
            ..play.clone()
        });
        let Some((fault, play)) = plays
            .iter()
            .find_map(|it| Some((self.first_fault(it)?, it)))
        else {
            let fault = Fault::new(
                "a formula is infinite, or grows without settling, so there is no best action",
            )
            .hint("narrow an interval or add a constraint, so that this point is left out");
            return self.with_play(fault, "near", &plays[0]);
        };
        let fault = match (fault.kind(), &fault.diagnostic().hint) {
            (FaultKind::Stopped(_), _) => return fault,
            (_, Some(_)) => fault,
            (_, None) => fault.hint(
                "a formula needs a value wherever the constraints hold, ends included; narrow the \
                 interval, as in `between 0.001 and 1`, or add a constraint",
            ),
        };
        self.with_play(fault, "with", play)
    }

    /// Makes the error for a game whose expression at `span` could not be
    /// compiled. That may be because it is wrong, which the interpreter can
    /// tell.
    pub(super) fn not_compiled(&self, span: Span) -> Fault {
        let variables = self.decisions.iter().flat_map(|it| it.variables());
        let point = variables.map(|(decision, item)| match &decision.range {
            DecisionRange::Interval([Some(low), Some(high)]) => {
                let [low, high] = [low, high].map(|it| it[item].to_f64());
                low + TRIAL_SHARE * (high - low)
            }
            DecisionRange::Interval([Some(end), None] | [None, Some(end)]) => end[item].to_f64(),
            DecisionRange::Interval([None, None]) | DecisionRange::Listed(_) => TRIAL_SHARE,
        });
        let play = BilevelPlay {
            choices: [0; 2],
            point: point.collect(),
        };
        match self.first_fault(&play) {
            Some(fault) => self.with_play(fault, "with", &play),
            None => Fault::new("this cannot be compiled, and the search over several decisions or constraints needs its derivatives")
                .hint("arithmetic, `if`, comprehensions, your own `fn`s and stk's functions on numbers compile, up to 100,000 operations in all; or solve `expand(g, points: 11)`")
                .at(span),
        }
    }

    fn with_play(&self, fault: Fault, preposition: &str, play: &BilevelPlay) -> Fault {
        match self.values(play) {
            Ok([leader, follower]) => self.with_values(fault, preposition, [&leader, &follower]),
            Err(_) => fault,
        }
    }

    /// Adds a note of the players' decisions to a fault.
    pub(super) fn with_values(
        &self,
        fault: Fault,
        preposition: &str,
        values: [&[Value]; 2],
    ) -> Fault {
        let [leader, follower] =
            [LEADER, FOLLOWER].map(|it| describe_values(&self.decisions[it].0, values[it]));
        fault.note(
            format!("{preposition} the actions {leader} and {follower}"),
            None,
        )
    }
}
