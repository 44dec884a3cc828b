//! The built-in that gives any game's strategic form.

use std::sync::Arc;

use super::GAME_MODEL;
use super::continuous::{self, POINT_COUNT};
use crate::data::value::{Context, Fallible, FieldTable, MatrixGame, Value};
use crate::language::interpreter::readers::{Defaulted, Owned};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::language::kinds::continuous::ContinuousGame;
use crate::language::kinds::security::{Attackers, SecurityModel};
use crate::theory::game::Types;
use crate::theory::security;

const POINTS: Parameter<Defaulted<Owned<usize>>> = Parameter::named(
    continuous::POINTS.name,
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
    if let Some(game) = arguments.get(&GAME_MODEL)?.downcast::<ContinuousGame>() {
        let grid = game.on_grid(arguments.get(&POINTS)?, &context.host.watch);
        return Ok(Value::Game(Arc::new(
            grid.map_err(|it| continuous::called(it, arguments))?,
        )));
    }
    continuous::refuse_points(arguments)?;
    arguments.map(&GAME_MODEL, |model| {
        Ok(
            match model.downcast::<SecurityModel>().map(|it| &it.attackers) {
                Some(Attackers::Types(types)) => {
                    Value::Game(Arc::new(security::expand_types(types)?))
                }
                Some(Attackers::Known(_)) => Value::Game(model.clone().expand()?),
                None => Value::Game(model.clone()),
            },
        )
    })
}
