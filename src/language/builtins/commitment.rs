//! The built-ins that find the leader's commitment.

use std::ops::RangeInclusive;

use strum::{VariantArray, VariantNames};

use super::follower::{LOGIT, ROBUST, TIES, contradiction, read_follower};
use super::game_call::{COMMIT, EQUILIBRIUM, GameCallArguments, POINTS, STRATEGY};
use super::{GAME, GAME_MODEL};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::data::value::{Context, Emission, Fallible, Fault, SOLUTION_FIELDS, Table, Value};
use crate::language::interpreter::readers::{BoundedFloat, Defaulted, OneOf, Owned, TRUTH, one_of};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::language::kinds::matrix::{CommitmentSolution, CommitmentView};
use crate::theory::commitment::{self, Commitment, Feasibility, Follower, Method, SolveOptions};
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::lp::{Backend, Precision};
use crate::theory::number::rounded;

/// The values that `discover` accepts for `precision`. The help and the error
/// of [`PRECISION`] spell them out.
const PRECISION_RANGE: RangeInclusive<f64> = 1e-9..=0.1;
/// The note on an open gap asks for this many significant digits of its bound.
const GAP_DIGITS: usize = 2;

/// The values of the option `backend`. `Auto` leaves the choice to the solver.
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
const METHOD: Parameter<OneOf<Method>> = Parameter::choice(
    "method",
    one_of(),
    "The formulation; `\"auto\"` is the fastest.",
);
/// The option `exact` of `respond`, which has no `backend` for its help to
/// mention.
const EXACT_RESULT: Parameter<Defaulted<Owned<bool>>> =
    Parameter::named("exact", TRUTH, "`true` gives exact rationals.").or(false);
const PRECISION: Parameter<Defaulted<BoundedFloat>> = Parameter::named(
    "precision",
    BoundedFloat::new("a number from 1e-9 to 0.1", |real| {
        PRECISION_RANGE.contains(&real)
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
        fields: || SOLUTION_FIELDS.to_vec(),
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
        fields: || SOLUTION_FIELDS.to_vec(),
        body: respond,
    },
    Builtin {
        name: "maximin",
        parameters: &[&GAME_MODEL, &COMMIT, &BACKEND, &EXACT],
        help: "The commitment that guarantees the leader most, whatever the follower does. \
               `response` is the action that is worst for the leader.",
        example: "maximin(bimatrix([[3, 0], [1, 2]], [[1, 0], [1, 0]]), exact: true)",
        gives: Type::Solution,
        fields: || SOLUTION_FIELDS.to_vec(),
        body: |arguments, context| {
            let options = SolveOptions {
                commit: arguments.get(&COMMIT)?,
                backend: backend(arguments)?,
                ..SolveOptions::default()
            };
            let game = arguments.get(&GAME_MODEL)?.clone();
            game.maximin(options, &context.environment.watch)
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
        fields: || SOLUTION_FIELDS.to_vec(),
        body: |arguments, context| {
            let game = arguments.get(&GAME)?;
            let precision = arguments.get(&PRECISION)?;
            let found = commitment::discover(&game, precision, &context.environment.watch)?;
            Ok(Value::solution(CommitmentSolution {
                game,
                commitment: found.commitment,
                precision: Precision::Float,
                queries: Some(found.queries),
            }))
        },
    },
];

/// Returns the backend that the options [`BACKEND`] and [`EXACT`] ask for
/// together, or `None` if the solver may choose.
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
    let is_exact = arguments.get(&EXACT_RESULT)?;
    let mut options = SolveOptions {
        backend: is_exact.then_some(Backend::Exact),
        follower: &read_follower(arguments, is_exact)?,
        ..SolveOptions::default()
    };
    let game = arguments.get(&GAME_MODEL)?;
    let call = GameCallArguments::new(&**game, arguments, &POINTS)?;
    // A single follower plays no equilibrium, so the option is not even read.
    if arguments.is_given(&EQUILIBRIUM) && game.player_names().len() > 2 {
        options.followers_play = arguments.get(&EQUILIBRIUM)?;
    }
    (game.clone()).respond(arguments.get(&STRATEGY)?, options, &call, context)
}

fn solve(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (commit, method) = (arguments.get(&COMMIT)?, arguments.get(&METHOD)?);
    let backend = backend(arguments)?;
    let options = SolveOptions {
        commit,
        method,
        backend,
        follower: &read_follower(arguments, backend == Some(Backend::Exact))?,
        followers_play: arguments.get(&EQUILIBRIUM)?,
    };
    // `Method::Bounded` is the default, which scripts call "auto".
    let asks_for_programs = method != Method::Bounded || backend.is_some();
    match options.follower {
        Follower::Logit { .. } if asks_for_programs => {
            return Err(contradiction(
                "`logit` does not go with `method` or `backend`",
                "a logit follower has a search of its own",
            ));
        }
        Follower::BestResponse(_) | Follower::Logit { .. } | Follower::Robust { .. } => {}
    }
    let game = arguments.get(&GAME_MODEL)?;
    let call = GameCallArguments::new(&**game, arguments, &POINTS)?;
    let solution = game.clone().solve(options, &call, context)?;
    note_open_gap(&solution, arguments.span, context)?;
    Ok(solution)
}

/// Emits a note if the search stopped before it proved its answer optimal. The
/// note appears in an experiment too, whose table may not show the gap.
fn note_open_gap(solution: &Value, span: Span, context: &mut Context) -> Fallible<()> {
    let Value::Solution(solution) = solution else {
        return Ok(());
    };
    let Some(gap) = solution.gap().filter(|gap| !gap.is_closed) else {
        return Ok(());
    };
    let message = format!(
        "this commitment is the best found, but is not proved optimal: another could add up to \
         about {} to the leader's objective",
        rounded(gap.bound, GAP_DIGITS)
    );
    let hint = "`gap` has the bound; it closes sooner with fewer actions or types";
    context.emit(Emission::Note(Diagnostic::new(message, span).hint(hint)))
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
    let feasibilities = commitment::responses(&game, backend, &context.environment.watch)?;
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
    let rows = (game.threshold_curve(&context.environment.watch)?)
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
