use std::sync::Arc;

use super::{GAME, bounded};
use crate::data::value::{Call, Context, Fault, FaultKind, GAME_FIELDS, Grid, Outcome, Value, operators};
use crate::language::interpreter::{Arguments, Builtin, Parameter, game_from_grids};
use crate::theory::game::{self, Distribution, FollowerType, Game, Goal, Types};
use crate::theory::number::Number;

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "random",
        parameters: &[
            Parameter::required("rows"),
            Parameter::required("columns"),
            Parameter::choice("payoffs", &["uniform", "normal", "integer"], "The distribution."),
            Parameter::named("low", "The least uniform or integer payoff; 0 by default."),
            Parameter::named("high", "The greatest; by default 1 for uniform and 9 for integer payoffs."),
            Parameter::named("correlation", "From -1 to 1, between the two players' normal payoffs."),
        ],
        help: "A game with independent random payoffs, by default uniform on (0, 1).",
        example: "random(2, 3, payoffs: \"integer\", low: -5, high: 5)",
        fields: GAME_FIELDS,
        body: random,
    },
    Builtin {
        name: "bimatrix",
        parameters: &[Parameter::required("leader"), Parameter::required("follower")],
        help: "The game with these two payoff matrices, each a list of rows.",
        example: "bimatrix([[2, 4], [1, 3]], [[1, 0], [0, 1]])",
        fields: GAME_FIELDS,
        body: |arguments, _| {
            Ok(game_from_grids([&arguments.at(0, Grid::of)?, &arguments.at(1, Grid::of)?], arguments.span)?
                .into())
        },
    },
    Builtin {
        name: "zero_sum",
        parameters: &[Parameter::required("leader")],
        help: "The game in which the follower loses what the leader wins.",
        example: "zero_sum([[1, -1], [-1, 1]])",
        fields: GAME_FIELDS,
        body: |arguments, context| {
            let losses = arguments.at(0, |wins| {
                Grid::of(&operators::each(wins, &context.host.watch, &|win| Ok(win.negated()))?)
            })?;
            Ok(game_from_grids([&arguments.at(0, Grid::of)?, &losses], arguments.span)?.into())
        },
    },
    Builtin {
        name: "swap",
        parameters: &[GAME],
        help: "The same two-player game with the follower leading. Each player keeps its goal.",
        example: "solve(swap(random(3, 4)))",
        fields: GAME_FIELDS,
        body: |arguments, _| Ok(arguments.at(0, |game| Ok(game.as_game()?.swapped()?))?.into()),
    },
    Builtin {
        name: "satisfy",
        parameters: &[
            GAME,
            Parameter::required("threshold"),
            Parameter::named("player", "`\"follower\"` (the default), `\"leader\"` or a follower's name."),
        ],
        help: "The game in which a player seeks a payoff of at least the threshold; with `none`, it maximises.",
        example: "solve(satisfy(random(3, 3), 0.8)).satisfaction",
        fields: &[],
        body: |arguments, _| {
            let goal = arguments
                .option("threshold", Value::as_number)?
                .cloned()
                .map_or(Goal::Maximise, Goal::Threshold);
            let player = arguments.option("player", Value::as_text)?.map_or("follower", |name| name);
            arguments.at(0, |game| game.with_goal(player, goal))
        },
    },
    Builtin {
        name: "types",
        parameters: &[Parameter::required("games"), Parameter::required("probabilities")],
        help: "A game whose follower is that of `games[k]` with `probabilities[k]`. `solve` gives a response for each type.",
        example: "let g = random(3, 3)\nsolve(types([g, g with follower satisfied at 0.7], [1/4, 3/4]))",
        fields: &[],
        body: types,
    },
    Builtin {
        name: "shrink",
        parameters: &[GAME, Parameter::required("property")],
        help: "A smaller, rounder game for which `property(game)` is still true. A candidate on which it fails with an error is passed over.",
        example: "fn mixes(g) = max(solve(g).strategy) < 1\nlet found = experiment { trials 100; let g = random(4, 4); find mixes(g) }\nshrink(found.g, mixes)",
        fields: GAME_FIELDS,
        body: shrink,
    },
];

fn random(arguments: &Arguments, context: &mut Context) -> Outcome<Value> {
    let size = |slot| arguments.at(slot, |size| Ok(size.as_whole(1)? as usize));
    let distribution = if arguments.values.len() > 2 { distribution(arguments)? } else { Distribution::UNIT };
    Ok(Game::random(size(0)?, size(1)?, distribution, &mut context.stream)?.into())
}

fn distribution(arguments: &Arguments) -> Outcome<Distribution> {
    let correlation = bounded(arguments, "correlation", "a number from -1 to 1", |rho| rho.abs() <= 1.0)?;
    let end = |name| bounded(arguments, name, "a number within ±1e300", |end| end.abs() <= 1e300);
    let (low, high) = (end("low")?, end("high")?);
    let whole = |name| arguments.option(name, |end| end.as_whole(i64::MIN));
    let distribution = match (arguments.choice("payoffs")?, correlation) {
        (Some("normal"), _) | (None, Some(_)) if low.or(high).is_some() => {
            return Err(Fault::new("normal payoffs have no `low` or `high`"));
        }
        (Some("normal"), _) | (None, Some(_)) => {
            Distribution::Normal { correlation: correlation.unwrap_or(0.0) }
        }
        (_, Some(_)) => return Err(Fault::new("`correlation` goes with `payoffs: \"normal\"`")),
        (Some("integer"), _) => {
            Distribution::Integer { low: whole("low")?.unwrap_or(0), high: whole("high")?.unwrap_or(9) }
        }
        _ => Distribution::Uniform { low: low.unwrap_or(0.0), high: high.unwrap_or(1.0) },
    };
    let is_empty = match distribution {
        Distribution::Uniform { low, high } => low > high,
        Distribution::Integer { low, high } => low > high,
        Distribution::Normal { .. } => false,
    };
    if is_empty { Err(Fault::new("`low` is above `high`").hint("give both ends")) } else { Ok(distribution) }
}

fn types(arguments: &Arguments, _: &mut Context) -> Outcome<Value> {
    let games: Vec<Game> = arguments
        .at(0, |games| games.as_list()?.iter().map(|game| Ok(Game::clone(game.as_game()?))).collect())?;
    let mix = arguments.at(1, |probabilities| Grid::of(probabilities)?.distribution(&[games.len()]))?;
    let mut each: Vec<FollowerType> =
        games.into_iter().map(|game| FollowerType { game, probability: Number::ZERO }).collect();
    mix.weights
        .iter()
        .enumerate()
        .for_each(|(n, weight)| each[weight.at].probability = mix.exact_amount(n).into());
    Ok(Value::Types(Arc::new(Types::new(each)?)))
}

fn shrink(arguments: &Arguments, context: &mut Context) -> Outcome<Value> {
    let (game, property) = (arguments.at(0, Value::as_game)?, arguments.at(1, Value::as_function)?);
    let host = context.host.clone();
    let task = host.watch.task("candidates", None);
    let mut holds = |game: &Game| {
        task.advance(1)?;
        let verdict = property.call(Call::with(game.clone().into(), arguments.span), context)?;
        arguments.at(1, |_| verdict.as_bool())
    };
    if !holds(game)? {
        return Err(Fault::new("the property is false of this game to begin with"));
    }
    let small = game::shrink(Game::clone(game), |candidate| match holds(candidate) {
        Err(fault) if !matches!(fault.kind(), FaultKind::Stopped(_)) => Ok(false),
        verdict => verdict,
    });
    Ok(small?.into())
}
