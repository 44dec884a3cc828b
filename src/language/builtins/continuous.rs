//! `solve` and `respond` for a game with an interval.

use crate::base::limits;
use crate::base::source::Span;
use crate::data::value::{
    Context, ContinuousGame, ContinuousSolution, Fallible, Fault, SearchOptions, Value,
};
use crate::language::interpreter::readers::{Defaulted, Owned};
use crate::language::interpreter::{Arguments, Parameter, Type};
use crate::theory::commitment::Ties;
use crate::theory::continuous::Choice;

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

/// The outcome of this commitment, or else of the best.
pub fn play(
    game: &ContinuousGame,
    commitment: Option<Choice>,
    ties: Ties,
    arguments: &Arguments,
    context: &Context,
) -> Fallible<Value> {
    let points = arguments.get(&POINTS)?;
    let options = SearchOptions { ties, points };
    let solution = ContinuousSolution::find(game, commitment, options, &context.host.watch);
    solution
        .map(Value::solution)
        .map_err(|fault| called(fault, arguments))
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
