//! `solve` and `respond` for a game with an interval.

use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Span;
use crate::data::value::{Context, Emission, Fallible, Fault, Value};
use crate::language::interpreter::readers::{Defaulted, Owned};
use crate::language::interpreter::{Arguments, Parameter, Type};
use crate::language::kinds::continuous::{ContinuousGame, ContinuousSolution, SearchOptions};
use crate::theory::commitment::{Follower, Ties};
use crate::theory::continuous::Choice;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::lp::Precision;

/// An interval needs its two ends.
pub const POINT_COUNT: Owned<usize> = Owned::new(Type::Integer, |value| {
    let count = value.as_whole(2)? as usize;
    limits::SCAN_POINTS.check(count)?;
    Ok(count)
});
pub const POINTS: Parameter<Defaulted<Owned<usize>>> = Parameter::named(
    "points",
    POINT_COUNT,
    "How finely an interval is scanned; {default} by default.",
)
.or(SearchOptions::DEFAULT.points);

/// The follower's tie rule, if a game with an interval can do what is asked.
pub fn ties(follower: &Follower, precision: Precision) -> Fallible<Ties> {
    let refused = match (follower, precision) {
        (Follower::BestResponse(ties), Precision::Float) => return Ok(*ties),
        (Follower::BestResponse(_), Precision::Exact) => "an exact result",
        (Follower::Logit { .. }, _) => "a logit follower",
        (Follower::Robust { .. }, _) => "a robust commitment",
    };
    Err(ContinuousGame::needs_grid(refused))
}

/// The outcome of this commitment, or else of the best.
pub fn play(
    game: &ContinuousGame,
    commitment: Option<Choice>,
    ties: Ties,
    arguments: &Arguments,
    context: &mut Context,
) -> Fallible<Value> {
    let points = arguments.get(&POINTS)?;
    let options = SearchOptions { ties, points };
    let solution = ContinuousSolution::find(game, commitment, options, &context.host.watch)
        .map_err(|fault| called(fault, arguments))?;
    if let Some(caveat) = caveat(&solution, arguments.span) {
        context.emit(Emission::Note(caveat))?;
    }
    if let Some(span) = game.interpreted() {
        let message =
            "this cannot be compiled, so the search has only the payoffs' values to go by";
        context.advise(Diagnostic::new(message, span).hint(
            "that is slower, and can miss a narrow peak or a tie at one point; arithmetic, `if` and stk's functions on numbers compile",
        ))?;
    }
    Ok(Value::solution(solution))
}

/// What makes an answer doubtful, which is said even in an experiment.
fn caveat(solution: &ContinuousSolution, span: Span) -> Option<Diagnostic> {
    let ContinuousSolution { game, outcome, .. } = solution;
    let commitment = |choice| {
        let action = Value::from(game.sides[LEADER].domain.label(choice));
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

/// A fault that points into a game's formula says which call reached it.
pub fn called(fault: Fault, arguments: &Arguments) -> Fault {
    match fault.diagnostic().span {
        Some(_) if arguments.span != Span::NOWHERE => {
            fault.called(arguments.name(), arguments.span)
        }
        _ => fault,
    }
}

/// For a finite game.
#[inline]
pub fn refuse_points(arguments: &Arguments) -> Fallible<()> {
    match arguments.is_given(&POINTS) {
        false => Ok(()),
        true => Err(arguments.blame(
            &POINTS,
            Fault::new("this game has no interval").hint(
                "`q in [0, 100]` is two actions; for all between them, write `q between 0 and 100`",
            ),
        )),
    }
}
