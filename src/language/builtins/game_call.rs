//! Presents a call of `solve`, `respond` or `expand` to the game that answers
//! it, as a [`GameCall`]. The parameters that a game can ask about are declared
//! here too, apart from the game itself.

use super::GAME_MODEL;
use crate::base::limits;
use crate::base::source::Span;
use crate::data::value::{Fallible, Fault, GameArgument, GameCall, Model, Value};
use crate::language::interpreter::readers::{ANY, Borrowed, Defaulted, OneOf, Owned, one_of};
use crate::language::interpreter::{Arguments, Parameter, Type};
use crate::language::kinds::continuous::SearchOptions;
use crate::theory::commitment::{Commit, FollowersPlay};

/// Reads a number of points, which is at least 2 because an interval needs its
/// two ends.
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

pub const COMMIT: Parameter<OneOf<Commit>> =
    Parameter::choice("commit", one_of(), "Whether the leader may randomise.");
pub const EQUILIBRIUM: Parameter<OneOf<FollowersPlay>> = Parameter::choice(
    "equilibrium",
    one_of(),
    "What several followers play among themselves; the leader gets the best such equilibrium.",
);
pub const STRATEGY: Parameter<Borrowed<Value>> = Parameter::required("strategy", ANY);

/// The arguments of one call, in the form in which a game can ask about them.
pub struct GameCallArguments<'a> {
    arguments: &'a Arguments<'a>,
    /// The built-in's own parameter `points`, since the built-ins' defaults
    /// differ.
    points: &'static Parameter<Defaulted<Owned<usize>>>,
}

impl<'a> GameCallArguments<'a> {
    /// Fails if `points` is given for a game that has no interval.
    #[inline]
    pub fn new(
        game: &dyn Model,
        arguments: &'a Arguments<'a>,
        points: &'static Parameter<Defaulted<Owned<usize>>>,
    ) -> Fallible<Self> {
        if arguments.is_given(points) && !game.properties().has_interval {
            let fault = Fault::new("this game has no interval").hint(
                "`q in [0, 100]` is two actions; for all between them, write `q between 0 and 100`",
            );
            return Err(arguments.blame(points, fault));
        }
        Ok(Self { arguments, points })
    }
}

impl GameCall for GameCallArguments<'_> {
    fn span(&self) -> Span {
        self.arguments.span
    }

    fn is_given(&self, argument: GameArgument) -> bool {
        self.arguments.has_value_for(match argument {
            GameArgument::Game => GAME_MODEL.name,
            GameArgument::Strategy => STRATEGY.name,
            GameArgument::Commit => COMMIT.name,
            GameArgument::Equilibrium => EQUILIBRIUM.name,
        })
    }

    fn points(&self) -> Fallible<usize> {
        self.arguments.get(self.points)
    }

    fn blame(&self, argument: GameArgument, fault: Fault) -> Fault {
        match argument {
            _ if !self.is_given(argument) => fault,
            GameArgument::Game => self.arguments.blame(&GAME_MODEL, fault),
            GameArgument::Strategy => self.arguments.blame(&STRATEGY, fault),
            GameArgument::Commit => self.arguments.blame(&COMMIT, fault),
            GameArgument::Equilibrium => self.arguments.blame(&EQUILIBRIUM, fault),
        }
    }

    fn trace(&self, fault: Fault) -> Fault {
        match fault.diagnostic().span {
            Some(_) if self.span() != Span::NOWHERE => {
                fault.with_call_note(self.arguments.name(), self.span())
            }
            _ => fault,
        }
    }
}
