//! The built-ins that find the leader's commitment.

use strum::{VariantArray, VariantNames};

use super::continuous::{self, POINTS};
use super::follower::{LOGIT, ROBUST, TIES, contradiction, read_follower};
use super::{GAME, GAME_MODEL, solution_fields};
use crate::data::value::{Context, Fallible, Fault, MatrixGame, Table, Value};
use crate::language::interpreter::readers::{
    ANY, Borrowed, Defaulted, OneOf, Owned, Real, TRUTH, one_of,
};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::language::kinds::continuous::ContinuousGame;
use crate::language::kinds::matrix::advice::{self, Solved};
use crate::language::kinds::matrix::{CommitmentSolution, CommitmentView, JointSolution};
use crate::language::kinds::read_strategy;
use crate::language::kinds::security::SecurityModel;
use crate::language::kinds::types;
use crate::theory::commitment::{
    self, Commit, Commitment, Feasibility, Follower, FollowersPlay, Method, Options,
};
use crate::theory::game::{FOLLOWER, Game, LEADER, Types};
use crate::theory::lp::{Backend, Precision};

#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum BackendChoice {
    Auto,
    GoodLp,
    Dense,
    Exact,
}

pub const BACKEND: Parameter<OneOf<BackendChoice>> =
    Parameter::choice("backend", one_of(), "What solves the linear programs.");
pub const EXACT: Parameter<Defaulted<Owned<bool>>> = Parameter::named(
    "exact",
    TRUTH,
    "`true` gives exact rationals, as `backend: \"exact\"` does.",
)
.or(false);
const COMMIT: Parameter<OneOf<Commit>> =
    Parameter::choice("commit", one_of(), "Whether the leader may randomise.");
const METHOD: Parameter<OneOf<Method>> = Parameter::choice(
    "method",
    one_of(),
    "The formulation; `\"auto\"` is the fastest.",
);
const EQUILIBRIUM: Parameter<OneOf<FollowersPlay>> = Parameter::choice(
    "equilibrium",
    one_of(),
    "What several followers play among themselves; the leader gets the best such equilibrium.",
);
const STRATEGY: Parameter<Borrowed<Value>> = Parameter::required("strategy", ANY);
const EXACT_RESULT: Parameter<Defaulted<Owned<bool>>> =
    Parameter::named("exact", TRUTH, "`true` gives exact rationals.").or(false);
const PRECISION: Parameter<Defaulted<Real>> = Parameter::named(
    "precision",
    Real::new("a number from 1e-9 to 0.1", |real| {
        (1e-9..=0.1).contains(&real)
    }),
    "How close to a border it goes, from 1e-9 to 0.1; {default} by default.",
)
.or(1e-6);

const RESPONSE_COLUMNS: &[&str] = &["action", "feasible", "pruned", "leader_utility", "strategy"];
const CURVE_COLUMNS: &[&str] = &["above", "up_to", "leader_utility", "satisfaction", "gain"];

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "solve",
        parameters: &[
            &GAME_MODEL,
            &COMMIT,
            &METHOD,
            &BACKEND,
            &EXACT,
            &TIES,
            &LOGIT,
            &POINTS,
            &ROBUST,
            &EQUILIBRIUM,
        ],
        help: "The leader's optimal commitment, and the follower's response to it.",
        example: "game entry { payoffs [(2, 1) (4, 0); (1, 0) (3, 1)] }\nsolve(entry, exact: true)",
        gives: Type::Solution,
        fields: solution_fields,
        body: solve,
    },
    Builtin {
        name: "responses",
        parameters: &[&GAME, &BACKEND, &EXACT],
        help: "For each of the follower's actions, the best commitment that induces it. `pruned` \
               marks those that Theorem 1 rules out.",
        example: "responses(random(3, 4) with follower satisfied at 0.6)",
        gives: Type::Table,
        fields: || RESPONSE_COLUMNS.to_vec(),
        body: responses,
    },
    Builtin {
        name: "respond",
        parameters: &[
            &GAME_MODEL,
            &STRATEGY,
            &TIES,
            &EXACT_RESULT,
            &LOGIT,
            &POINTS,
            &ROBUST,
            &EQUILIBRIUM,
        ],
        help: "What `solve` reports, for a commitment that you give as a list of probabilities \
               or as one action. In a security game, give a coverage or a list of targets.",
        example: "respond(random(2, 3), [1/3, 2/3])",
        gives: Type::Solution,
        fields: solution_fields,
        body: respond,
    },
    Builtin {
        name: "maximin",
        parameters: &[&GAME_MODEL, &COMMIT, &BACKEND, &EXACT],
        help: "The commitment that guarantees the leader most, whatever the follower does. \
               `response` is the action that is worst for the leader.",
        example: "maximin(bimatrix([[3, 0], [1, 2]], [[1, 0], [1, 0]]), exact: true)",
        gives: Type::Solution,
        fields: solution_fields,
        body: |arguments, context| {
            let options = Options {
                commit: arguments.get(&COMMIT)?,
                backend: backend(arguments)?,
                ..Options::default()
            };
            let game = arguments.get(&GAME_MODEL)?.clone();
            game.maximin(options, &context.host.watch)
        },
    },
    Builtin {
        name: "threshold_curve",
        parameters: &[&GAME_MODEL],
        help: "The leader's value on each interval (`above`, `up_to`] of the follower's \
               thresholds, and its `gain` over a maximising follower.",
        example: "threshold_curve(bimatrix([[0, 3], [0, 0]], [[2, 0], [1, 3]]))",
        gives: Type::Table,
        fields: || CURVE_COLUMNS.to_vec(),
        body: threshold_curve,
    },
    Builtin {
        name: "discover",
        parameters: &[&GAME, &PRECISION],
        help: "Learns the commitment by asking for best responses, without seeing the follower's \
               payoffs. `queries` counts the questions.",
        example: "discover(random(3, 3), precision: 1e-4)",
        gives: Type::Solution,
        fields: solution_fields,
        body: |arguments, context| {
            let game = arguments.get(&GAME)?;
            let precision = arguments.get(&PRECISION)?;
            let found = commitment::discover(&game, precision, &context.host.watch)?;
            Ok(Value::solution(CommitmentSolution {
                game,
                commitment: found.commitment,
                precision: Precision::Float,
                queries: Some(found.queries),
            }))
        },
    },
];

/// Reads [`BACKEND`] and [`EXACT`].
pub fn backend(arguments: &Arguments) -> Fallible<Option<Backend>> {
    let in_floats = |name: &str| {
        Fault::new(format!(
            "the backend \"{name}\" works in floats, so it cannot be exact"
        ))
        .hint("leave out one of the two options")
    };
    match (arguments.get(&BACKEND)?, arguments.get(&EXACT)?) {
        (BackendChoice::Auto, false) => Ok(None),
        (BackendChoice::GoodLp, false) => Ok(Some(Backend::GoodLp)),
        (BackendChoice::Dense, false) => Ok(Some(Backend::Dense)),
        (BackendChoice::Exact, _) | (BackendChoice::Auto, true) => Ok(Some(Backend::Exact)),
        (BackendChoice::GoodLp, true) => Err(in_floats("good_lp")),
        (BackendChoice::Dense, true) => Err(in_floats("dense")),
    }
}

fn respond(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let precision = match arguments.get(&EXACT_RESULT)? {
        true => Precision::Exact,
        false => Precision::Float,
    };
    let follower = &read_follower(arguments, precision == Precision::Exact)?;
    let model = arguments.get(&GAME_MODEL)?;
    if let Some(game) = model.downcast::<ContinuousGame>() {
        let ties = continuous::ties(follower, precision)?;
        let action = arguments.map(&STRATEGY, |action| game.sides[LEADER].domain.choice(action))?;
        return continuous::play(game, Some(action), ties, arguments, context);
    }
    continuous::refuse_points(arguments)?;
    if let Some(game) = model.downcast::<SecurityModel>() {
        let coverage = arguments.map(&STRATEGY, |coverage| game.read_coverage(coverage))?;
        return game.respond(coverage, follower, precision, &context.host.watch);
    }
    let mut strategy_in = |game: &Game| {
        arguments.map(&STRATEGY, |strategy| {
            read_strategy(strategy, game.actions(LEADER), arguments.span, context)
        })
    };
    if let Some(types) = model.downcast::<Types>() {
        return types::respond(types, &strategy_in(types.first())?, follower, precision);
    }
    let game = arguments.get(&GAME)?;
    let strategy = strategy_in(&game)?;
    if game.players().len() > 2 {
        let options = Options {
            backend: (precision == Precision::Exact).then_some(Backend::Exact),
            follower,
            followers_play: arguments.get(&EQUILIBRIUM)?,
            ..Options::default()
        };
        let joint = commitment::respond_several(&game, &strategy, options, &context.host.watch)?;
        let solution = Value::solution(JointSolution {
            game,
            joint,
            precision,
        });
        note_correlation(&solution, arguments, context)?;
        return Ok(solution);
    }
    Ok(Value::solution(CommitmentSolution {
        commitment: commitment::respond(&game, strategy, follower)?,
        game,
        precision,
        queries: None,
    }))
}

fn solve(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (commit, method) = (arguments.get(&COMMIT)?, arguments.get(&METHOD)?);
    let backend = backend(arguments)?;
    let options = Options {
        commit,
        method,
        backend,
        follower: &read_follower(arguments, backend == Some(Backend::Exact))?,
        followers_play: arguments.get(&EQUILIBRIUM)?,
    };
    let asks_for_programs = method != Method::Bounded || backend.is_some();
    if asks_for_programs && arguments.is_given(&LOGIT) {
        return Err(contradiction(
            "`logit` does not go with `method` or `backend`",
            "a logit follower has a search of its own",
        ));
    }
    let model = arguments.get(&GAME_MODEL)?;
    if let Some(game) = model.downcast::<ContinuousGame>() {
        let ties = continuous::ties(options.follower, options.precision())?;
        return match commit {
            Commit::Mixed if arguments.is_given(&COMMIT) => {
                Err(ContinuousGame::needs_grid("a mixed commitment"))
            }
            _ if asks_for_programs => Err(ContinuousGame::needs_grid("a linear program")),
            _ => continuous::play(game, None, ties, arguments, context),
        };
    }
    continuous::refuse_points(arguments)?;
    let solution = model.clone().solve(options, &context.host.watch)?;
    note_correlation(&solution, arguments, context)?;
    match options.follower {
        Follower::Logit { .. } => advice::note_open_gap(&solution, arguments.span, context)?,
        Follower::BestResponse(_)
            if context.takes_advice() && model.downcast::<MatrixGame>().is_some() =>
        {
            let solved = Solved {
                game: model.clone().expand()?,
                options,
                is_commit_given: arguments.is_given(&COMMIT),
                solution: &solution,
                span: arguments.span,
            };
            solved.note_grid(context)?;
        }
        Follower::BestResponse(_) | Follower::Robust { .. } => {}
    }
    Ok(solution)
}

/// Someone who names the equilibrium needs no note about it.
fn note_correlation(
    solution: &Value,
    arguments: &Arguments,
    context: &mut Context,
) -> Fallible<()> {
    match arguments.is_given(&EQUILIBRIUM) {
        true => Ok(()),
        false => advice::note_correlation(solution, arguments.span, context),
    }
}

fn responses(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (game, backend) = (arguments.get(&GAME)?, backend(arguments)?);
    let best = |commitment: &Commitment| {
        let view = CommitmentView {
            game: &game,
            commitment,
            precision: Precision::of(backend),
        };
        Ok::<_, Fault>([view.utility(LEADER).into(), view.strategy()?])
    };
    let feasibilities = commitment::responses(&game, backend, &context.host.watch)?;
    let rows = feasibilities
        .iter()
        .zip(game.actions(FOLLOWER).labels())
        .map(|(feasibility, action)| {
            let [utility, strategy] = if let Feasibility::Feasible(found) = feasibility {
                best(found)?
            } else {
                [Value::None, Value::None]
            };
            let [feasible, pruned] = [
                matches!(feasibility, Feasibility::Feasible(_)),
                matches!(feasibility, Feasibility::Pruned),
            ];
            Ok(vec![
                action.into(),
                feasible.into(),
                pruned.into(),
                utility,
                strategy,
            ])
        });
    Ok(Table::new(RESPONSE_COLUMNS.iter().copied())?
        .with_rows(rows)?
        .into())
}

fn threshold_curve(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let game = arguments.get(&GAME_MODEL)?.clone();
    let rows = (game.threshold_curve(&context.host.watch)?)
        .into_iter()
        .map(|step| {
            Ok(vec![
                step.above.into(),
                step.up_to.into(),
                step.leader_utility.into(),
                step.satisfaction.into(),
                step.gain.into(),
            ])
        });
    Ok(Table::new(CURVE_COLUMNS.iter().copied())?
        .with_rows(rows)?
        .into())
}
