//! The built-in `expand`, which gives a game of any kind as payoff matrices.

use super::GAME_MODEL;
use super::game_call::{self, GameCallArguments, POINT_COUNT};
use crate::data::value::{Context, Fallible, FieldTable, MatrixGame, Value};
use crate::language::interpreter::readers::{Defaulted, Owned};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::theory::game::Types;

/// The option `points` of `expand`, whose default and help differ from those
/// that `solve` and `respond` have.
const POINTS: Parameter<Defaulted<Owned<usize>>> = Parameter::named(
    game_call::POINTS.name,
    POINT_COUNT,
    "How many actions an interval gives, ends included; {default} by default.",
)
.or(101);

pub const BUILTIN: Builtin = Builtin {
    name: "expand",
    parameters: &[&GAME_MODEL, &POINTS],
    help: "A game as an ordinary one. An interval becomes an even grid. In a security game, the \
           leader picks any set of at most `resources` targets.",
    example: "expand(random_security(3, 2)).leader_actions",
    gives: Type::Game,
    fields: || {
        let mut fields = MatrixGame::possible_fields();
        let mut of_types = Types::possible_fields();
        of_types.retain(|field| !fields.contains(field));
        fields.append(&mut of_types);
        fields
    },
    body: expand,
};

fn expand(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let game = arguments.get(&GAME_MODEL)?;
    let call = GameCallArguments::new(&**game, arguments, &POINTS)?;
    game.clone().expand(&call, &context.environment.watch)
}
