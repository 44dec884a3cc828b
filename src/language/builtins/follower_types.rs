//! The built-in that makes a game whose follower is one of several types.

use std::sync::Arc;

use crate::data::value::{Context, Fallible, Grid, List, Value};
use crate::language::interpreter::readers::{Borrowed, GRID, LIST, Owned};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::language::kinds;
use crate::theory::number::Number;

const GAMES: Parameter<Borrowed<Arc<List>>> = Parameter::required("games", LIST);
const PROBABILITIES: Parameter<Owned<Grid>> = Parameter::required("probabilities", GRID);

pub const BUILTIN: Builtin = Builtin {
    name: "types",
    parameters: &[&GAMES, &PROBABILITIES],
    help: "A game whose follower is that of `games[k]` with `probabilities[k]`. `solve` gives a \
           response for each type. Security games must share their targets and resources.",
    example: "let g = random(3, 3)\nsolve(types([g, g with follower satisfied at 0.7], [1/4, \
              3/4]))",
    gives: Type::Game,
    fields: Vec::new,
    body: types,
};

/// Combines the games in their own kind's form, if the kind has one, and
/// otherwise combines their strategic forms.
fn types(arguments: &Arguments, _: &mut Context) -> Fallible<Value> {
    let games = arguments.get(&GAMES)?;
    let models: Vec<_> =
        arguments.map(&GAMES, |games| games.iter().map(Value::as_model).collect())?;
    let probabilities = probabilities(arguments, games.len())?;
    if let Some(first) = models.first()
        && let Some(combined) = first.combine_types(games, &probabilities)?
    {
        return Ok(combined);
    }
    let matrices: Vec<_> = arguments.map(&GAMES, |games| {
        games.iter().map(Value::to_matrix_game).collect()
    })?;
    kinds::types::of_games(&matrices, probabilities)
}

/// Reads the prior, and returns a probability for each of `count` types, zeros
/// included.
fn probabilities(arguments: &Arguments, count: usize) -> Fallible<Vec<Number>> {
    let prior = arguments.map(&PROBABILITIES, |grid| grid.distribution(&[count]))?;
    let mut probabilities = vec![Number::ZERO; count];
    for (entry, weight) in prior.weights.iter().enumerate() {
        probabilities[weight.at] = prior.exact_amount(entry).into();
    }
    Ok(probabilities)
}
