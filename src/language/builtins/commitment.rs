//! The built-ins that find the leader's commitment.

use strum::{VariantArray, VariantNames};

use super::continuous::{self, POINTS};
use super::strategy::read_strategy;
use super::{GAME, GAME_MODEL, solution_fields};
use crate::data::value::{
    CommitmentSolution, CommitmentView, Context, ContinuousGame, Fallible, Fault, SecurityModel,
    Table, Value,
};
use crate::language::interpreter::readers::{
    ANY, Borrowed, Defaulted, NON_NEGATIVE, OneOf, Optional, Owned, Real, TRUTH, one_of,
};
use crate::language::interpreter::{Arguments, Builtin, Parameter};
use crate::theory::commitment::{
    self, Commit, Commitment, Feasibility, Method, Optimistic, Options, Pessimistic, ResponseModel,
    Ties,
};
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::lp::{Backend, Precision};
use crate::theory::security::Attacker;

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
const TIES: Parameter<OneOf<Ties>> = Parameter::choice(
    "ties",
    one_of(),
    "Whether the follower breaks ties for or against the leader.",
);
const LOGIT: Parameter<Optional<Real>> = Parameter::named(
    "logit",
    NON_NEGATIVE,
    "In a security game, the rationality λ of an attacker who picks a target in proportion to \
     exp(λ × its utility).",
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
        ],
        help: "The leader's optimal commitment, and the follower's response to it.",
        example: "game entry { payoffs [(2, 1) (4, 0); (1, 0) (3, 1)] }\nsolve(entry, exact: true)",
        fields: solution_fields,
        body: solve,
    },
    Builtin {
        name: "responses",
        parameters: &[&GAME, &BACKEND, &EXACT],
        help: "For each of the follower's actions, the best commitment that induces it. `pruned` \
               marks those that Theorem 1 rules out.",
        example: "responses(random(3, 4) with follower satisfied at 0.6)",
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
        ],
        help: "What `solve` reports, for a commitment that you give as a list of probabilities \
               or as one action. In a security game, give a coverage or a list of targets.",
        example: "respond(random(2, 3), [1/3, 2/3])",
        fields: solution_fields,
        body: respond,
    },
    Builtin {
        name: "maximin",
        parameters: &[&GAME_MODEL, &COMMIT, &BACKEND, &EXACT],
        help: "The commitment that guarantees the leader most, whatever the follower does. \
               `response` is the action that is worst for the leader.",
        example: "maximin(bimatrix([[3, 0], [1, 2]], [[1, 0], [1, 0]]), exact: true)",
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
        fields: || CURVE_COLUMNS.to_vec(),
        body: threshold_curve,
    },
    Builtin {
        name: "discover",
        parameters: &[&GAME, &PRECISION],
        help: "Learns the commitment by asking for best responses, without seeing the follower's \
               payoffs. `queries` counts the questions.",
        example: "discover(random(3, 3), precision: 1e-4)",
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

/// The one place where options become a model of the follower.
fn response_model(arguments: &Arguments) -> Fallible<Box<dyn ResponseModel>> {
    Ok(match arguments.get(&TIES)? {
        Ties::Optimistic => Box::new(Optimistic),
        Ties::Pessimistic => Box::new(Pessimistic),
    })
}

/// Reads [`LOGIT`], and refuses the options that contradict it.
#[inline]
fn logit<'a>(arguments: &Arguments<'a>) -> Fallible<Option<(&'a SecurityModel, f64)>> {
    let Some(rationality) = arguments.get(&LOGIT)? else {
        return Ok(None);
    };
    if arguments.is_given(&TIES) {
        return Err(contradicts_logit(
            "`ties`",
            "is never indifferent: it picks equal targets equally often",
        ));
    }
    if arguments.get(&EXACT)? {
        return Err(contradicts_logit(
            "`exact`",
            "has probabilities that are not rational",
        ));
    }
    let game = arguments.map(&GAME_MODEL, |model| {
        (model.downcast()).ok_or_else(|| match model.downcast::<ContinuousGame>() {
            Some(_) => ContinuousGame::needs_grid("a logit follower"),
            None => Fault::new("`logit` is for security games, and this is not one"),
        })
    })?;
    Ok(Some((game, rationality)))
}

fn contradicts_logit(option: &str, reason: &str) -> Fault {
    Fault::new(format!(
        "`logit` does not go with {option}, since a logit attacker {reason}"
    ))
    .hint("leave out one of the two options")
}

fn respond(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let precision = match arguments.get(&EXACT_RESULT)? {
        true => Precision::Exact,
        false => Precision::Float,
    };
    let logit = logit(arguments)?;
    if let Some(game) = arguments.get(&GAME_MODEL)?.downcast::<ContinuousGame>() {
        if precision == Precision::Exact {
            return Err(ContinuousGame::needs_grid("an exact result"));
        }
        let action = arguments.map(&STRATEGY, |action| game.sides[LEADER].domain.choice(action))?;
        return continuous::play(
            game,
            Some(action),
            arguments.get(&TIES)?,
            arguments,
            context,
        );
    }
    continuous::refuse_points(arguments)?;
    if let Some(game) = arguments.get(&GAME_MODEL)?.downcast::<SecurityModel>() {
        let coverage = arguments.map(&STRATEGY, |coverage| game.read_coverage(coverage))?;
        let attacker = match logit {
            Some((_, rationality)) => Attacker::Logit { rationality },
            None => Attacker::BestResponse(arguments.get(&TIES)?),
        };
        return game.respond(coverage, attacker, precision, &context.host.watch);
    }
    let game = arguments.get(&GAME)?;
    let strategy = arguments.map(&STRATEGY, |strategy| {
        read_strategy(strategy, game.actions(LEADER), arguments.span, context)
    })?;
    Ok(Value::solution(CommitmentSolution {
        commitment: commitment::respond(&game, strategy, &*response_model(arguments)?)?,
        game,
        precision,
        queries: None,
    }))
}

fn solve(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (commit, method) = (arguments.get(&COMMIT)?, arguments.get(&METHOD)?);
    let (backend, response_model) = (backend(arguments)?, response_model(arguments)?);
    let (model, logit) = (arguments.get(&GAME_MODEL)?, logit(arguments)?);
    if let Some(game) = model.downcast::<ContinuousGame>() {
        let refused = match (commit, method, backend) {
            (_, _, Some(Backend::Exact)) => "an exact result",
            (Commit::Mixed, ..) if arguments.is_given(&COMMIT) => "a mixed commitment",
            (_, Method::Bounded, None) => {
                return continuous::play(game, None, arguments.get(&TIES)?, arguments, context);
            }
            _ => "a linear program",
        };
        return Err(ContinuousGame::needs_grid(refused));
    }
    continuous::refuse_points(arguments)?;
    if let Some((game, rationality)) = logit {
        return match (commit, method, backend) {
            (Commit::Mixed, Method::Bounded, None) => {
                game.solve_logit(rationality, &context.host.watch)
            }
            (Commit::Pure, ..) => Err(Fault::new(
                "the best coverage against a logit attacker is found among mixed ones only",
            )
            .hint("`respond(g, targets, logit: …)` gives the value of any set of targets")),
            _ => Err(contradicts_logit(
                "`method` or `backend`",
                "is not solved by linear programs",
            )),
        };
    }
    let options = Options {
        commit,
        method,
        backend,
        response_model: &*response_model,
    };
    let solution = model.clone().solve(options, &context.host.watch)?;
    if context.takes_notes()
        && let Some(game) = model.downcast()
    {
        continuous::note_grid_tie(game, &solution, arguments.span, context)?;
    }
    Ok(solution)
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
