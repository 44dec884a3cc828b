//! The built-in `learn`, which runs repeated play, and the readers of its
//! rules.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::GAME;
use super::equilibria::read_joint;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::stream::Stream;
use crate::base::words::counted;
use crate::data::value::{
    Call, Callable, Context, Fallible, Fault, FieldTable, Grid, Record, RunValue, Value,
};
use crate::language::interpreter::readers::{
    ANY, Borrowed, BoundedFloat, COUNT, Defaulted, NON_NEGATIVE, OneOf, Optional, Owned,
    PROBABILITY, one_of,
};
use crate::language::interpreter::{Accepts, Arguments, Builtin, Parameter, Reader, Type};
use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::learning::{
    self, CUSTOM, CustomRuleInput, FIXED, RULES, Rule, RunHost, RunSettings, Settled, WITH_RATE,
};

/// The option `decay` must be below this. The help and the error of [`DECAY`]
/// spell it out.
const DECAY_LIMIT: f64 = 0.25;

const LEADER_RULE: Parameter<RuleFor> = Parameter::choice(
    "leader",
    RuleFor(LEADER),
    "The leader's rule, a function, or a list of probabilities that never changes.",
);
const FOLLOWER_RULE: Parameter<RuleFor> = Parameter::choice(
    "follower",
    RuleFor(FOLLOWER),
    "One such rule for all the followers, or a list of probabilities for each.",
);
const ROUNDS: Parameter<Defaulted<Owned<usize>>> =
    Parameter::named("rounds", COUNT, "{default} by default.").or(10_000);
const TOLERANCE: Parameter<Defaulted<BoundedFloat>> = Parameter::named(
    "tolerance",
    NON_NEGATIVE,
    "The regret at which unconditional matching has settled; {default} by default.",
)
.or(1e-5);
const SETTLED: Parameter<OneOf<Settled>> =
    Parameter::choice("settled", one_of(), "What it then plays.");
const INERTIA: Parameter<Optional<BoundedFloat>> = Parameter::named(
    "inertia",
    BoundedFloat::new("a positive number", |real| real > 0.0),
    "Divides regrets into probabilities; by default own actions times the objective's range.",
);
const EXPLORATION: Parameter<Defaulted<BoundedFloat>> = Parameter::named(
    "exploration",
    PROBABILITY,
    "Reinforcement's rate of trembling; {default} by default.",
)
.or(0.1);
const DECAY: Parameter<Defaulted<BoundedFloat>> = Parameter::named(
    "decay",
    BoundedFloat::new("a number from 0 to below 1/4", |real| {
        (0.0..DECAY_LIMIT).contains(&real)
    }),
    "The power of the round by which trembling falls, below 1/4; {default} by default.",
)
.or(0.2);
const MARGIN: Parameter<Defaulted<BoundedFloat>> = Parameter::named(
    "margin",
    PROBABILITY,
    "How far the committed leader moves into its response's region; {default} by default.",
)
.or(0.1);
const RATE: Parameter<Optional<BoundedFloat>> = Parameter::named(
    "rate",
    NON_NEGATIVE,
    "The learning rate of `\"hedge\"` and `\"exp3\"`; by default the best for their regret bounds.",
);
const START: Parameter<Optional<Borrowed<Value>>> = Parameter::named(
    "start",
    ANY,
    "A joint distribution to draw the first actions from.",
);

pub const ALL: &[Builtin] = &[Builtin {
    name: "learn",
    parameters: &[
        &GAME,
        &LEADER_RULE,
        &FOLLOWER_RULE,
        &ROUNDS,
        &TOLERANCE,
        &SETTLED,
        &INERTIA,
        &EXPLORATION,
        &DECAY,
        &MARGIN,
        &START,
        &RATE,
    ],
    help: "One run of repeated play. A function as a rule is given a record of `round`, `action`, \
           `other_action` and `regrets`, and returns a probability for each action.",
    example: "learn(random(3, 3), leader: \"committed\", rounds: 5000)",
    gives: Type::Run,
    fields: RunValue::possible_fields,
    body: learn,
}];

/// Gives a run its random stream, and calls the rules that a script gave as
/// functions.
struct ScriptRules<'a> {
    /// The leader's function and the followers' function, where there is one.
    rules: [Option<&'a Arc<dyn Callable>>; 2],
    context: &'a mut Context,
    span: Span,
}

impl RunHost for ScriptRules<'_> {
    type Error = Fault;

    #[inline]
    fn stream(&mut self) -> &mut Stream {
        &mut self.context.stream
    }

    #[cold]
    fn probabilities(
        &mut self,
        CustomRuleInput {
            player,
            round,
            actions,
            regrets,
        }: CustomRuleInput,
    ) -> Fallible<Vec<f64>> {
        let count = regrets.len();
        let Some(rule) = self.rules[usize::from(player != LEADER)] else {
            return Ok(vec![1.0; count]);
        };
        let others = actions
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != player)
            .map(|(_, &action)| action);
        let state = Record::new([
            ("round", (round as usize).into()),
            ("action", actions[player].into()),
            (
                "other_action",
                if actions.len() == 2 {
                    actions[1 - player].into()
                } else {
                    Value::list(others)?
                },
            ),
            ("regrets", Value::reals(regrets)?),
        ])?;
        let answer = rule.call(Call::with(state.into(), self.span), self.context);
        let mix = answer.and_then(|answer| {
            Grid::of(&answer)?
                .distribution(&[count])
                .map_err(|fault| fault.about("the rule's result"))
        });
        Ok(mix
            .map_err(|fault| fault.note(format!("after round {round}"), None))?
            .to_dense(count))
    }
}

/// Reads the rule of the player with this number: the name of a rule that the
/// player may follow, a function, or a list of probabilities. The default is
/// the first rule in [`RULES`] that the player may follow.
#[derive(Clone, Copy)]
struct RuleFor(usize);

struct ChosenRule<'a> {
    rule: &'static Rule,
    /// The argument as the script gave it, which holds any function or list of
    /// probabilities.
    given: &'a Value,
}

impl RuleFor {
    fn rules(self) -> impl Iterator<Item = &'static Rule> {
        RULES
            .iter()
            .copied()
            .filter(move |rule| rule.role.admits(self.0))
    }
}

impl Accepts for RuleFor {
    fn accepted_type(&self) -> Type {
        Type::Rule
    }

    fn choices(&self) -> Vec<&'static str> {
        self.rules().map(|rule| rule.name).collect()
    }
}

impl Reader for RuleFor {
    type Output<'a> = ChosenRule<'a>;

    fn read<'a>(&self, value: &'a Value) -> Fallible<ChosenRule<'a>> {
        let rule = match value {
            Value::Function(_) => Some(&CUSTOM),
            Value::List(_) => Some(&FIXED),
            Value::Text(name) => self.rules().find(|rule| rule.name == &**name),
            _ => self.rules().next().filter(|_| value.is_none()),
        };
        let rule = rule.ok_or_else(|| {
            let fault = value.mismatch("a rule's name, a function or a list of probabilities");
            match value {
                Value::Solution(_) => fault.hint("to play it in every round, give its `.strategy`"),
                _ => fault,
            }
        })?;
        Ok(ChosenRule { rule, given: value })
    }
}

/// Returns the strategy of each player whose rule is a list of probabilities,
/// by the player's number. Several followers may share one list or have one
/// each.
fn fixed_strategies(game: &Game, arguments: &Arguments) -> Fallible<BTreeMap<usize, Vec<f64>>> {
    let mut strategies = BTreeMap::new();
    let followers = FOLLOWER..game.players().len();
    for (parameter, players) in [
        (&LEADER_RULE, LEADER..FOLLOWER),
        (&FOLLOWER_RULE, followers),
    ] {
        arguments.map(parameter, |chosen| {
            let Value::List(list) = chosen.given else {
                return Ok(());
            };
            let is_one_each = players.len() > 1 && matches!(list.first(), Some(Value::List(_)));
            if is_one_each && list.len() != players.len() {
                return Err(Fault::new(format!(
                    "there are {} followers, but this has {}",
                    players.len(),
                    counted(list.len(), "list")
                )));
            }
            for (n, player) in players.enumerate() {
                let given = if is_one_each { &list[n] } else { chosen.given };
                let count = game.actions(player).len();
                let mix = Grid::of(given).and_then(|grid| grid.distribution(&[count]));
                let mix = mix.map_err(|fault| {
                    let name = game.name(player);
                    fault.hint(format!(
                        "give `{name}` a probability for each of its {}",
                        counted(count, "action")
                    ))
                })?;
                strategies.insert(player, mix.to_dense(count));
            }
            Ok(())
        })?;
    }
    Ok(strategies)
}

fn learn(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let game = arguments.get(&GAME)?;
    let (leader, follower) = (arguments.get(&LEADER_RULE)?, arguments.get(&FOLLOWER_RULE)?);
    let read_start = |start: Option<&Value>| {
        start
            .map(|start| read_joint(start, game.shape().sizes(), context))
            .transpose()
    };
    let settings = RunSettings {
        leader: leader.rule,
        follower: follower.rule,
        rounds: arguments.get(&ROUNDS)? as u64,
        tolerance: arguments.get(&TOLERANCE)?,
        settled: arguments.get(&SETTLED)?,
        inertia: arguments.get(&INERTIA)?,
        exploration: arguments.get(&EXPLORATION)?,
        decay: arguments.get(&DECAY)?,
        margin: arguments.get(&MARGIN)?,
        rate: arguments.get(&RATE)?,
        strategies: fixed_strategies(&game, arguments)?,
        start: arguments.map(&START, read_start)?,
    };
    let has_rate = |chosen: &ChosenRule| WITH_RATE.iter().any(|&it| std::ptr::eq(it, chosen.rule));
    if settings.rate.is_some() && !has_rate(&leader) && !has_rate(&follower) {
        let message = "`rate` does nothing here, since no player follows \"hedge\" or \"exp3\"";
        context.advise(Diagnostic::new(message, arguments.span))?;
    }
    let environment = context.environment.clone();
    let run = learning::learn(
        &game,
        settings,
        &mut ScriptRules {
            rules: [leader, follower].map(|chosen| match chosen.given {
                Value::Function(function) => Some(function),
                _ => None,
            }),
            context,
            span: arguments.span,
        },
        &environment.watch,
    )?;
    Ok(Value::Run(Arc::new(RunValue { game, run })))
}
