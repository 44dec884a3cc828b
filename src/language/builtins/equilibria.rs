//! The built-ins for equilibria and regrets.

use super::GAME;
use super::commitment::{BACKEND, EXACT, backend};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::data::value::{
    Context, Fallible, Fault, FieldTable, Grid, Record, StrategyColumn, Table, Value,
};
use crate::language::interpreter::readers::{
    ANY, Borrowed, BoundedFloat, Defaulted, NON_NEGATIVE, OneOf, Optional, Owned, TRUTH, one_of,
};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::language::kinds::matrix::JointSolution;
use crate::theory::equilibrium::{
    self, Concept, Criterion, Enumeration, Equilibrium, Joint, RegretMeter,
};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::lp::Precision;
use crate::theory::number::{Number, Rational};

const MAXIMISE: Parameter<OneOf<Criterion>> = Parameter::choice(
    "maximise",
    one_of(),
    "Whose objective picks the equilibrium; welfare is the sum of all.",
);
const FIRST: Parameter<Defaulted<Owned<bool>>> = Parameter::named(
    "first",
    TRUTH,
    "`true` finds only one, for a game too large to list them all.",
)
.or(false);
const JOINT: Parameter<Borrowed<Value>> = Parameter::required("joint", ANY);
const TOLERANCE: Parameter<Optional<BoundedFloat>> = Parameter::named(
    "tolerance",
    NON_NEGATIVE,
    "The regret that still counts as an equilibrium. By default none, beyond the rounding of \
     floats.",
);

/// When a player has more actions than this, `nash` displays those played,
/// since a list of every probability would be mostly zeros.
const MOST_LISTED_ACTIONS: usize = 6;
const NASH_COLUMNS: &[&str] = &[
    "leader_strategy",
    "follower_strategy",
    "leader_utility",
    "follower_utility",
];
/// The fields of the result of `regrets`, in the order in which it works out
/// their values.
const REGRET_FIELDS: &[&str] = &[
    "leader_conditional",
    "follower_conditional",
    "leader_unconditional",
    "follower_unconditional",
    "is_correlated",
    "is_hannan",
];

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "pure_nash",
        parameters: &[&GAME],
        help: "A table of the pure Nash equilibria: `leader_action`, `follower_action`, \
               `leader_utility` and `follower_utility`. Several followers get a pair of columns \
               each, by name.",
        example: "game dilemma { payoffs [(3, 3) (0, 5); (5, 0) (1, 1)] }\npure_nash(dilemma)",
        gives: Type::Table,
        fields: Vec::new,
        body: |arguments, _| {
            let game = &*arguments.get(&GAME)?;
            let players = 0..game.players().len();
            let columns = ["action", "utility"].map(|what| {
                players
                    .clone()
                    .map(move |player| format!("{}_{what}", game.name(player)))
            });
            let rows = equilibrium::pure_nash(game).into_iter().map(|cell| {
                let utilities = players
                    .clone()
                    .map(|player| game.payoffs(player).number(cell).into());
                Ok(game
                    .labels_at(cell)
                    .map(Value::from)
                    .chain(utilities)
                    .collect())
            });
            Ok(Table::new(columns.into_iter().flatten())?
                .with_rows(rows)?
                .into())
        },
    },
    Builtin {
        name: "nash",
        parameters: &[&GAME, &FIRST],
        help: "A table of every extreme Nash equilibrium of a two-player game, in exact numbers.",
        example: "nash(bimatrix([[2, 0], [0, 1]], [[1, 0], [0, 2]]))",
        gives: Type::Table,
        fields: || NASH_COLUMNS.to_vec(),
        body: nash,
    },
    Builtin {
        name: "correlated",
        parameters: &[&GAME, &MAXIMISE, &BACKEND, &EXACT],
        help: "The best correlated equilibrium: no player gains by replacing a recommended action.",
        example: "correlated(bimatrix([[6, 2], [7, 0]], [[6, 7], [2, 0]]), maximise: \"welfare\")",
        gives: Type::Solution,
        fields: equilibrium_fields,
        body: |arguments, context| best_equilibrium(Concept::Correlated, arguments, context),
    },
    Builtin {
        name: "hannan",
        parameters: &[&GAME, &MAXIMISE, &BACKEND, &EXACT],
        help: "The best Hannan (coarse correlated) equilibrium: no player gains by always playing \
               one action.",
        example: "hannan(random(3, 3)).leader_utility",
        gives: Type::Solution,
        fields: equilibrium_fields,
        body: |arguments, context| best_equilibrium(Concept::Hannan, arguments, context),
    },
    Builtin {
        name: "regrets",
        parameters: &[&GAME, &JOINT, &TOLERANCE],
        help: "The players' sums of positive regrets under a joint distribution. Several \
               followers' are added up.",
        example: "let g = random(3, 3)\nregrets(g, learn(g).joint, tolerance: 0.05)",
        gives: Type::Record,
        fields: || REGRET_FIELDS.to_vec(),
        body: regrets,
    },
];

fn nash(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let game = arguments.get(&GAME)?;
    let found = match arguments.get(&FIRST)? {
        true => vec![equilibrium::first_nash(&game, &context.environment.watch)?],
        false => all_equilibria(&game, arguments.span, context)?,
    };
    let strategy = |shares: &[Rational]| Value::reals(shares.iter().cloned().map(Number::from));
    let rows = found.iter().map(|found| {
        let [leader, follower] =
            [LEADER, FOLLOWER].map(|player| found.utility(&game, player).into());
        Ok(vec![
            strategy(&found.leader)?,
            strategy(&found.follower)?,
            leader,
            follower,
        ])
    });
    let is_large = game
        .shape()
        .sizes()
        .iter()
        .any(|&it| it > MOST_LISTED_ACTIONS);
    // A player's number is also the position of the column of its strategies.
    let strategy_columns = [LEADER, FOLLOWER]
        .into_iter()
        .filter(|_| is_large)
        .map(|column| StrategyColumn {
            column,
            actions: game.actions(column).clone(),
        });
    Ok(Table::new(NASH_COLUMNS.iter().copied())?
        .with_strategies(strategy_columns)
        .with_rows(rows)?
        .into())
}

/// Lists every extreme Nash equilibrium. Outside an experiment, a note first
/// warns of a game for which that is likely to fail.
fn all_equilibria(game: &Game, span: Span, context: &mut Context) -> Fallible<Vec<Equilibrium>> {
    const HINT: &str = "`nash(g, first: true)` finds one equilibrium, far sooner";
    let with_hint = |error: SolveError| match error {
        SolveError::TooLarge(_) => Fault::from(error).hint(HINT),
        _ => error.into(),
    };
    let enumeration = Enumeration::new(game, &context.environment.watch).map_err(with_hint)?;
    if context.takes_advice() && enumeration.is_hopeless(&context.environment.watch)? {
        let message = "listing all the equilibria of a game this large is likely to fail";
        context.advise(Diagnostic::new(message, span).hint(HINT))?;
    }
    enumeration
        .run(&context.environment.watch)
        .map_err(with_hint)
}

/// Returns the fields of an equilibrium for the help. `joint` comes first,
/// because it is the equilibrium itself.
fn equilibrium_fields() -> Vec<&'static str> {
    let mut names = JointSolution::possible_fields();
    names.sort_by_key(|&name| name != "joint");
    names
}

fn best_equilibrium(
    concept: Concept,
    arguments: &Arguments,
    context: &mut Context,
) -> Fallible<Value> {
    let (game, backend) = (arguments.get(&GAME)?, backend(arguments)?);
    let criterion = arguments.get(&MAXIMISE)?;
    let watch = &context.environment.watch;
    let joint = equilibrium::best_equilibrium(&game, concept, criterion, backend, watch)?;
    let precision = Precision::of(backend);
    Ok(Value::solution(JointSolution {
        game,
        joint,
        precision,
    }))
}

/// Reads a joint distribution from nested lists of probabilities, or from the
/// field `joint` of a solution or a run. `sizes` has each player's number of
/// actions.
pub fn read_joint(value: &Value, sizes: &[usize], context: &Context) -> Fallible<Joint> {
    let lists = if let Value::Solution(_) | Value::Run(_) = value {
        &value.field("joint", &context.environment.watch)?
    } else {
        value
    };
    Ok(Joint(Grid::of(lists)?.distribution(sizes)?))
}

fn regrets(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let game = arguments.get(&GAME)?;
    let joint = arguments.map(&JOINT, |joint| {
        read_joint(joint, game.shape().sizes(), context)
    })?;
    let tolerance = arguments.get(&TOLERANCE)?;
    let (mut totals, mut verdicts) = (Vec::new(), Vec::new());
    for concept in [Concept::Correlated, Concept::Hannan] {
        let (mut leader, mut followers, mut is_obeyed) = (0.0, 0.0, true);
        for player in 0..game.players().len() {
            let meter = RegretMeter::new(&game, player);
            let regret = meter.measure(&joint.0, concept, &context.environment.watch)?;
            *(if player == LEADER {
                &mut leader
            } else {
                &mut followers
            }) += regret.total;
            is_obeyed &= meter.obeys(regret, &joint.0, tolerance);
        }
        totals.extend([leader, followers].map(Value::from));
        verdicts.push(Value::from(is_obeyed));
    }
    let values = totals.into_iter().chain(verdicts);
    Ok(Record::new(REGRET_FIELDS.iter().copied().zip(values))?.into())
}
