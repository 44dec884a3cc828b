use super::{GAME, bounded};
use crate::data::value::{Context, Fault, Grid, Outcome, Play, SOLUTION_FIELDS, Solution, Table, Value};
use crate::language::interpreter::{Arguments, Builtin, Parameter};
use crate::theory::commitment::{
    self, Commit, Commitment, Method, Optimistic, Options, Pessimistic, Prospect, ResponseModel, Ties,
};
use crate::theory::equilibrium::Precision;
use crate::theory::game::{FOLLOWER, Game, Goal, LEADER};
use crate::theory::lp::Backend;

pub const BACKEND: Parameter =
    Parameter::choice("backend", &["auto", "good_lp", "dense", "exact"], "What solves the linear programs.");
pub const EXACT: Parameter =
    Parameter::named("exact", "`true` gives exact rationals, as `backend: \"exact\"` does.");
const TIES: Parameter = Parameter::choice(
    "ties",
    &["optimistic", "pessimistic"],
    "Whether the follower breaks ties for or against the leader.",
);

const RESPONSE_COLUMNS: &[&str] = &["action", "feasible", "pruned", "leader_utility", "strategy"];
const CURVE_COLUMNS: &[&str] = &["above", "up_to", "leader_utility", "satisfaction", "gain"];

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "solve",
        parameters: &[
            GAME,
            Parameter::choice("commit", &["mixed", "pure"], "Whether the leader may randomise."),
            Parameter::choice(
                "method",
                &["auto", "multi_lp", "single_lp"],
                "The formulation; `\"auto\"` is the fastest.",
            ),
            BACKEND,
            EXACT,
            TIES,
        ],
        help: "The leader's optimal commitment, and the follower's response to it.",
        example: "game entry { payoffs [(2, 1) (4, 0); (1, 0) (3, 1)] }\nsolve(entry, exact: true)",
        fields: SOLUTION_FIELDS,
        body: solve,
    },
    Builtin {
        name: "responses",
        parameters: &[GAME, BACKEND, EXACT],
        help: "For each of the follower's actions, the best commitment that induces it. `pruned` marks those that Theorem 1 rules out.",
        example: "responses(random(3, 4) with follower satisfied at 0.6)",
        fields: RESPONSE_COLUMNS,
        body: responses,
    },
    Builtin {
        name: "respond",
        parameters: &[
            GAME,
            Parameter::required("strategy"),
            TIES,
            Parameter::named("exact", "`true` gives exact rationals."),
        ],
        help: "What `solve` reports, for a commitment that you give as a list of probabilities.",
        example: "respond(random(2, 3), [1/3, 2/3])",
        fields: SOLUTION_FIELDS,
        body: |arguments, _| {
            let game = arguments.at(0, Value::as_game)?;
            let strategy = arguments
                .at(1, |strategy| Grid::of(strategy)?.distribution(&[game.actions(LEADER).len()]))?;
            let commitment = commitment::respond(game, strategy, ties(arguments)?)?;
            let precision = if arguments.option("exact", Value::as_bool)? == Some(true) {
                Precision::Exact
            } else {
                Precision::Float
            };
            Ok(Solution { play: Play::Single { game: game.clone(), commitment, queries: None }, precision }
                .into())
        },
    },
    Builtin {
        name: "threshold_curve",
        parameters: &[GAME],
        help: "The leader's value on each interval (`above`, `up_to`] of the follower's thresholds, and its `gain` over a maximising follower.",
        example: "threshold_curve(bimatrix([[0, 3], [0, 0]], [[2, 0], [1, 3]]))",
        fields: CURVE_COLUMNS,
        body: threshold_curve,
    },
    Builtin {
        name: "discover",
        parameters: &[
            GAME,
            Parameter::named(
                "precision",
                "How close to a border it goes, from 1e-9 to 0.1; 1e-6 by default.",
            ),
        ],
        help: "Learns the commitment by asking for best responses, without seeing the follower's payoffs. `queries` counts the questions.",
        example: "discover(random(3, 3), precision: 1e-4)",
        fields: SOLUTION_FIELDS,
        body: |arguments, context| {
            let game = arguments.at(0, Value::as_game)?;
            let precision =
                bounded(arguments, "precision", "a number from 1e-9 to 0.1", |p| (1e-9..=0.1).contains(&p))?;
            let found = commitment::discover(game, precision.unwrap_or(1e-6), &context.host.watch)?;
            let play = Play::Single {
                game: game.clone(),
                commitment: found.commitment,
                queries: Some(found.queries),
            };
            Ok(Solution { play, precision: Precision::Float }.into())
        },
    },
];

/// Reads [`BACKEND`] and [`EXACT`].
pub fn backend(arguments: &Arguments) -> Outcome<Option<Backend>> {
    match (arguments.choice("backend")?, arguments.option("exact", Value::as_bool)?) {
        (Some(name @ ("good_lp" | "dense")), Some(true)) => {
            Err(Fault::new(format!("the backend \"{name}\" works in floats, so it cannot be exact"))
                .hint("leave out one of the two options"))
        }
        (Some("exact"), _) | (_, Some(true)) => Ok(Some(Backend::Exact)),
        (Some("good_lp"), _) => Ok(Some(Backend::GoodLp)),
        (Some("dense"), _) => Ok(Some(Backend::Dense)),
        _ => Ok(None),
    }
}

fn ties(arguments: &Arguments) -> Outcome<&'static dyn ResponseModel> {
    let ties =
        if arguments.choice("ties")? == Some("pessimistic") { Ties::Pessimistic } else { Ties::Optimistic };
    Ok(match ties {
        Ties::Optimistic => &Optimistic,
        Ties::Pessimistic => &Pessimistic,
    })
}

fn options(arguments: &Arguments) -> Outcome<Options<'static>> {
    let commit = if arguments.choice("commit")? == Some("pure") { Commit::Pure } else { Commit::Mixed };
    let method = match arguments.choice("method")? {
        Some("multi_lp") => Method::MultiLp,
        Some("single_lp") => Method::SingleLp,
        _ => Method::Bounded,
    };
    Ok(Options { commit, method, backend: backend(arguments)?, model: ties(arguments)? })
}

fn solve(arguments: &Arguments, context: &mut Context) -> Outcome<Value> {
    let options = if arguments.values.len() > 1 { options(arguments)? } else { Options::default() };
    let watch = &context.host.watch;
    let play = if let [Value::Types(types), ..] = arguments.values {
        Play::Typed { types: types.clone(), answers: commitment::solve_types(types, options, watch)? }
    } else {
        let game = arguments.at(0, Value::as_game)?.clone();
        match game.players().len() {
            2 => Play::Single { commitment: commitment::solve(&game, options, watch)?, game, queries: None },
            _ => Play::Joint { joint: commitment::solve_several(&game, options, watch)?, game },
        }
    };
    Ok(Solution { play, precision: options.precision() }.into())
}

fn responses(arguments: &Arguments, context: &mut Context) -> Outcome<Value> {
    let (game, options) =
        (arguments.at(0, Value::as_game)?, Options { backend: backend(arguments)?, ..Options::default() });
    let best = |found: &Commitment| {
        let strategy = options.precision().spread(&found.strategy, game.actions(LEADER).len(), |row| row)?;
        Ok::<_, Fault>([found.utility(game, LEADER, options.precision()).into(), Value::reals(strategy)?])
    };
    let prospects = commitment::responses(game, options, &context.host.watch)?;
    let rows = prospects.iter().zip(game.actions(FOLLOWER).labels()).map(|(prospect, action)| {
        let [utility, strategy] =
            if let Prospect::Feasible(found) = prospect { best(found)? } else { [Value::None, Value::None] };
        let [feasible, pruned] =
            [matches!(prospect, Prospect::Feasible(_)), matches!(prospect, Prospect::Pruned)];
        Ok(vec![action.into(), feasible.into(), pruned.into(), utility, strategy])
    });
    Ok(Table::new(RESPONSE_COLUMNS.iter().copied())?.with_rows(rows)?.into())
}

fn threshold_curve(arguments: &Arguments, context: &mut Context) -> Outcome<Value> {
    let (game, watch) = (
        Game::clone(arguments.at(0, Value::as_game)?).with_goal(FOLLOWER, Goal::Maximise),
        &context.host.watch,
    );
    let rows = commitment::threshold_curve(&game, watch)?.into_iter().map(|step| {
        Ok(vec![
            step.above.into(),
            step.up_to.into(),
            step.leader_utility.into(),
            step.satisfaction.into(),
            step.gain.into(),
        ])
    });
    Ok(Table::new(CURVE_COLUMNS.iter().copied())?.with_rows(rows)?.into())
}
