//! Solves a game with an interval, and says what makes the answer doubtful.

use std::sync::Arc;

use super::game::{ContinuousGame, Domain};
use super::generous::generous_end_note;
use super::search::SearchOptions;
use super::solution::ContinuousSolution;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::watch::Watch;
use crate::data::value::{
    Context, Emission, Fallible, Fault, GameArgument, GameCall, Solvable, Value,
};
use crate::theory::commitment::{Commit, Follower, Method, SolveOptions, ThresholdInterval, Ties};
use crate::theory::continuous::ReportedAction;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::lp::Precision;
use crate::theory::number::Number;

impl Solvable for ContinuousGame {
    fn solve(
        self: Arc<Self>,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        let ties = supported_ties(options, Self::needs_grid)?;
        if options.commit == Commit::Mixed && call.is_given(GameArgument::Commit) {
            return Err(Self::needs_grid("a mixed commitment"));
        }
        if options.method != Method::Bounded || options.backend.is_some() {
            return Err(Self::needs_grid("a linear program"));
        }
        find_solution(&self, None, ties, call, context)
    }

    fn respond(
        self: Arc<Self>,
        strategy: &Value,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        let ties = supported_ties(options, Self::needs_grid)?;
        let named = match strategy {
            Value::Record(record) => record.get(self.action_name(LEADER)),
            _ => None,
        };
        let strategy = named.unwrap_or(strategy);
        let action = (self.players[LEADER].domain.read_leaders_action(strategy))
            .map_err(|fault| call.blame(GameArgument::Strategy, fault))?;
        find_solution(&self, Some(action), ties, call, context)
    }

    fn maximin(self: Arc<Self>, _: SolveOptions, _: &Watch) -> Fallible<Value> {
        Err(Self::needs_grid("this"))
    }

    fn threshold_curve(self: Arc<Self>, _: &Watch) -> Fallible<Vec<ThresholdInterval>> {
        Err(Self::needs_grid("this"))
    }
}

/// Returns the follower's rule for ties. Refuses any other kind of follower and
/// exact results, because the search handles only best responses, in floats.
/// `refuse` makes the error from the name of what was asked for.
pub fn supported_ties(options: SolveOptions, refuse: fn(&str) -> Fault) -> Fallible<Ties> {
    let refused = match (options.follower, options.precision()) {
        (Follower::BestResponse(ties), Precision::Float) => return Ok(*ties),
        (Follower::BestResponse(_), Precision::Exact) => "an exact result",
        (Follower::Logit { .. }, _) => "a logit follower",
        (Follower::Robust { .. }, _) => "a robust commitment",
    };
    Err(refuse(refused))
}

/// Returns the solution for `commitment`, or without one for the leader's best.
/// Emits a note if the answer is doubtful or a formula could not be compiled.
fn find_solution(
    game: &ContinuousGame,
    commitment: Option<ReportedAction>,
    ties: Ties,
    call: &dyn GameCall,
    context: &mut Context,
) -> Fallible<Value> {
    let points = call.points()?;
    let options = SearchOptions { ties, points };
    let solution = ContinuousSolution::find(game, commitment, options, &context.environment.watch)
        .map_err(|fault| call.trace(fault))?;
    if let Some(caveat) = caveat(&solution, call.span()) {
        context.emit(Emission::Note(caveat))?;
    }
    let mut players = usize::from(commitment.is_some())..=FOLLOWER;
    let generous = players.find_map(|player| {
        match (
            &game.players[player].domain,
            solution.outcome.actions[player],
        ) {
            (Domain::Interval(ends), ReportedAction::Point(point)) => {
                let ends = ends.each_ref().map(Number::to_f64);
                generous_end_note(game.action_name(player), point, ends, call.span())
            }
            _ => None,
        }
    });
    generous
        .map(|note| context.emit(Emission::Note(note)))
        .transpose()?;
    if let Some(span) = game.first_uncompiled_span() {
        let message =
            "this cannot be compiled, so the search has only the payoffs' values to go by";
        context.advise(Diagnostic::new(message, span).hint(
            "that is slower, and can miss a narrow peak or a tie at one point; arithmetic, `if` and stk's functions on numbers compile",
        ))?;
    }
    Ok(Value::solution(solution))
}

/// Returns a note on what makes the answer doubtful, if anything does. Unlike
/// advice, it is shown even in an experiment.
fn caveat(solution: &ContinuousSolution, span: Span) -> Option<Diagnostic> {
    let ContinuousSolution { game, outcome, .. } = solution;
    let commitment = |choice| {
        let action = Value::from(game.players[LEADER].domain.label(choice));
        format!("{} = {action}", game.action_name(LEADER))
    };
    if outcome.has_only_penalties {
        let message = format!(
            "at {} the follower's best payoff is {}, which looks like a penalty; if it is one, the \
             follower has no allowed action there",
            commitment(outcome.actions[LEADER]),
            Value::from(outcome.utilities[FOLLOWER])
        );
        return Some(Diagnostic::new(message, span).hint(
            "to rule out such commitments, give the leader the same penalty under the same condition",
        ));
    }
    let message = format!(
        "rounding hides the follower's best response to some commitments, such as {}, and the \
         leader may do better there",
        commitment(outcome.unresolved_rival?)
    );
    Some(Diagnostic::new(message, span).hint(
        "give the follower a payoff in the same order that does not level off: `x` for `1 - exp(-x)`",
    ))
}
