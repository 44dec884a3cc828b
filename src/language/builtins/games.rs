//! The built-ins that make and change games.

use std::sync::Arc;

use strum::{VariantArray, VariantNames};

use super::{GAME, GAME_MODEL, expansion, follower_types};
use crate::data::value::{
    Call, Callable, Context, Fallible, Fault, FaultKind, FieldTable, Grid, MatrixGame, Value,
    operators,
};
use crate::language::interpreter::readers::{
    Borrowed, BoundedFloat, COUNT, Defaulted, FUNCTION, INTEGER, NUMBER, OneOf, Optional, Owned,
    TEXT, one_of,
};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type, game_from_grids};
use crate::theory::game::{self, Distribution, Game, Goal};
use crate::theory::number::Number;

/// The `low` and `high` of `random` may be at most this in size, so that their
/// difference is a finite float. The error of [`PAYOFF_BOUND`] spells it out.
const LARGEST_PAYOFF_BOUND: f64 = 1e300;

/// The families of distributions that the option `payoffs` of `random` names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
enum PayoffFamily {
    Uniform,
    Normal,
    Integer,
}

const PAYOFF_BOUND: BoundedFloat = BoundedFloat::new("a number within ±1e300", |real| {
    real.abs() <= LARGEST_PAYOFF_BOUND
});
/// Reads a payoff matrix as a plain value and not as a grid, because `zero_sum`
/// negates the value first.
const MATRIX: Borrowed<Value> = Borrowed::new(Type::List, |value| Ok(value));

const ROWS: Parameter<Owned<usize>> = Parameter::required("rows", COUNT);
const COLUMNS: Parameter<Owned<usize>> = Parameter::required("columns", COUNT);
const PAYOFFS: Parameter<OneOf<PayoffFamily>> =
    Parameter::choice("payoffs", one_of(), "The distribution.");
const LOW: Parameter<Defaulted<BoundedFloat>> = Parameter::named(
    "low",
    PAYOFF_BOUND,
    "The least uniform or integer payoff; {default} by default.",
)
.or(0.0);
const HIGH: Parameter<Defaulted<BoundedFloat>> = Parameter::named(
    "high",
    PAYOFF_BOUND,
    "The greatest; by default {default} for uniform and 9 for integer payoffs.",
)
.or(1.0);
/// This and [`HIGH_INTEGER`] read the options `low` and `high` again for
/// integer payoffs, which need whole numbers and have their own defaults.
const LOW_INTEGER: Parameter<Defaulted<Owned<i64>>> = Parameter::named(LOW.name, INTEGER, "").or(0);
const HIGH_INTEGER: Parameter<Defaulted<Owned<i64>>> =
    Parameter::named(HIGH.name, INTEGER, "").or(9);
const CORRELATION: Parameter<Optional<BoundedFloat>> = Parameter::named(
    "correlation",
    BoundedFloat::new("a number from -1 to 1", |real| real.abs() <= 1.0),
    "From -1 to 1, between the two players' normal payoffs.",
);
const LEADER_PAYOFFS: Parameter<Borrowed<Value>> = Parameter::required("leader", MATRIX);
const FOLLOWER_PAYOFFS: Parameter<Borrowed<Value>> = Parameter::required("follower", MATRIX);
const THRESHOLD: Parameter<Optional<Borrowed<Number>>> = Parameter::nullable("threshold", NUMBER);
const PLAYER: Parameter<Defaulted<Borrowed<str>>> = Parameter::named(
    "player",
    TEXT,
    "`{default}` (the default), `\"leader\"` or a follower's name.",
)
.or("follower");
const PROPERTY: Parameter<Borrowed<Arc<dyn Callable>>> = Parameter::required("property", FUNCTION);

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "random",
        parameters: &[&ROWS, &COLUMNS, &PAYOFFS, &LOW, &HIGH, &CORRELATION],
        help: "A game with independent random payoffs, by default uniform on (0, 1).",
        example: "random(2, 3, payoffs: \"integer\", low: -5, high: 5)",
        gives: Type::Game,
        fields: MatrixGame::possible_fields,
        body: random,
    },
    Builtin {
        name: "bimatrix",
        parameters: &[&LEADER_PAYOFFS, &FOLLOWER_PAYOFFS],
        help: "The game with these two payoff matrices, each a list of rows.",
        example: "bimatrix([[2, 4], [1, 3]], [[1, 0], [0, 1]])",
        gives: Type::Game,
        fields: MatrixGame::possible_fields,
        body: |arguments, _| {
            let leader = arguments.map(&LEADER_PAYOFFS, Grid::of)?;
            let follower = arguments.map(&FOLLOWER_PAYOFFS, Grid::of)?;
            Ok(game_from_grids([&leader, &follower], arguments.span)?.into())
        },
    },
    Builtin {
        name: "zero_sum",
        parameters: &[&LEADER_PAYOFFS],
        help: "The game in which the follower loses what the leader wins.",
        example: "zero_sum([[1, -1], [-1, 1]])",
        gives: Type::Game,
        fields: MatrixGame::possible_fields,
        body: |arguments, context| {
            let wins = arguments.map(&LEADER_PAYOFFS, Grid::of)?;
            let losses = arguments.map(&LEADER_PAYOFFS, |wins| {
                Grid::of(&operators::each(
                    wins,
                    &context.environment.watch,
                    &|win| Ok(win.negated()),
                )?)
            })?;
            Ok(game_from_grids([&wins, &losses], arguments.span)?.into())
        },
    },
    Builtin {
        name: "swap",
        parameters: &[&GAME_MODEL],
        help: "The same two-player game with the follower leading. Each player keeps its goal.",
        example: "solve(swap(random(3, 4)))",
        gives: Type::Game,
        fields: MatrixGame::possible_fields,
        body: |arguments, _| arguments.map(&GAME_MODEL, |game| game.clone().swap()),
    },
    Builtin {
        name: "satisfy",
        parameters: &[&GAME_MODEL, &THRESHOLD, &PLAYER],
        help: "The game in which a player seeks a payoff of at least the threshold; with `none`, \
               it maximises.",
        example: "solve(satisfy(random(3, 3), 0.8)).satisfaction",
        gives: Type::Game,
        fields: Vec::new,
        body: |arguments, _| {
            let goal = arguments
                .get(&THRESHOLD)?
                .cloned()
                .map_or(Goal::Maximise, Goal::Threshold);
            let player = arguments.get(&PLAYER)?;
            arguments.map(&GAME_MODEL, |game| game.with_goal(player, goal))
        },
    },
    follower_types::BUILTIN,
    expansion::BUILTIN,
    Builtin {
        name: "shrink",
        parameters: &[&GAME, &PROPERTY],
        help: "A smaller, rounder game for which `property(game)` is still true. A candidate on \
               which it fails with an error is passed over.",
        example: "fn mixes(g) = max(solve(g).strategy) < 1\nlet found = experiment { trials 100; \
                  let g = random(4, 4); find mixes(g) }\nshrink(found.g, mixes)",
        gives: Type::Game,
        fields: MatrixGame::possible_fields,
        body: shrink,
    },
];

fn random(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    // A call that gives only the rows and columns has no options to read.
    let distribution = if arguments.values.len() > 2 {
        distribution(arguments)?
    } else {
        Distribution::UNIT
    };
    let (rows, columns) = (arguments.get(&ROWS)?, arguments.get(&COLUMNS)?);
    Ok(Game::random(rows, columns, distribution, &mut context.stream)?.into())
}

/// Returns the distribution of payoffs that the options of `random` ask for. A
/// `correlation` without `payoffs` implies normal payoffs.
fn distribution(arguments: &Arguments) -> Fallible<Distribution> {
    let correlation = arguments.get(&CORRELATION)?;
    let (low, high) = (arguments.get(&LOW)?, arguments.get(&HIGH)?);
    let family = if correlation.is_some() && !arguments.is_given(&PAYOFFS) {
        PayoffFamily::Normal
    } else {
        arguments.get(&PAYOFFS)?
    };
    let distribution = match family {
        PayoffFamily::Normal if arguments.is_given(&LOW) || arguments.is_given(&HIGH) => {
            return Err(Fault::new("normal payoffs have no `low` or `high`"));
        }
        PayoffFamily::Normal => Distribution::Normal {
            correlation: correlation.unwrap_or(0.0),
        },
        PayoffFamily::Uniform | PayoffFamily::Integer if correlation.is_some() => {
            return Err(Fault::new("`correlation` goes with `payoffs: \"normal\"`"));
        }
        PayoffFamily::Uniform => Distribution::Uniform { low, high },
        PayoffFamily::Integer => Distribution::Integer {
            low: arguments.get(&LOW_INTEGER)?,
            high: arguments.get(&HIGH_INTEGER)?,
        },
    };
    let is_empty = match distribution {
        Distribution::Uniform { low, high } => low > high,
        Distribution::Integer { low, high } => low > high,
        Distribution::Normal { .. } => false,
    };
    if is_empty {
        Err(Fault::new("`low` is above `high`").hint("give both ends"))
    } else {
        Ok(distribution)
    }
}

fn shrink(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (game, property) = (arguments.get(&GAME)?, arguments.get(&PROPERTY)?);
    let environment = context.environment.clone();
    let task = environment.watch.task("candidates", None);
    let mut holds = |game: &Game| {
        task.advance(1)?;
        let verdict = property.call(Call::with(game.clone().into(), arguments.span), context)?;
        arguments.map(&PROPERTY, |_| verdict.as_bool())
    };
    if !holds(&game)? {
        return Err(Fault::new(
            "the property is false of this game to begin with",
        ));
    }
    // A candidate on which the property fails with an error is passed over, but
    // a stop of the whole run is passed on.
    let small = game::shrink(Game::clone(&game), |candidate| match holds(candidate) {
        Err(fault) if !matches!(fault.kind(), FaultKind::Stopped(_)) => Ok(false),
        verdict => verdict,
    });
    Ok(small?.into())
}
