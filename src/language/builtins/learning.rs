use std::sync::Arc;

use super::equilibria::read_joint;
use super::{GAME, bounded};
use crate::base::source::Span;
use crate::base::stream::Stream;
use crate::data::value::{
    Call, Callable, Context, Fault, Grid, Outcome, RUN_FIELDS, Record, RunValue, Value,
};
use crate::language::interpreter::{Arguments, Builtin, Parameter};
use crate::theory::game::LEADER;
use crate::theory::learning::{self, Adviser, Rule, Settings, Settled, Situation};

pub const ALL: &[Builtin] = &[Builtin {
    name: "learn",
    parameters: &[
        GAME,
        Parameter::choice(
            "leader",
            &["conditional", "unconditional", "reinforcement", "committed"],
            "The leader's rule, or a function.",
        ),
        Parameter::choice(
            "follower",
            &["conditional", "unconditional", "reinforcement", "best_response"],
            "Every follower's rule, or a function.",
        ),
        Parameter::named("rounds", "10,000 by default."),
        Parameter::named(
            "tolerance",
            "The regret at which unconditional matching has settled; 1e-5 by default.",
        ),
        Parameter::choice("settled", &["uniform", "stay", "empirical"], "What it then plays."),
        Parameter::named(
            "inertia",
            "Divides regrets into probabilities; by default own actions times the objective's range.",
        ),
        Parameter::named("exploration", "Reinforcement's rate of trembling; 0.1 by default."),
        Parameter::named(
            "decay",
            "The power of the round by which trembling falls, below 1/4; 0.2 by default.",
        ),
        Parameter::named(
            "margin",
            "How far the committed leader moves into its response's region; 0.1 by default.",
        ),
        Parameter::named("start", "A joint distribution to draw the first actions from."),
    ],
    help: "One run of repeated play. A function as a rule is given a record of `round`, `action`, `other_action` and `regrets`, and returns a probability for each action.",
    example: "learn(random(3, 3), leader: \"committed\", rounds: 5000)",
    fields: RUN_FIELDS,
    body: learn,
}];

/// The script's own rules, for the leader and for the followers.
struct Custom<'a> {
    rules: [Option<&'a Arc<dyn Callable>>; 2],
    context: &'a mut Context,
    span: Span,
}

impl Adviser for Custom<'_> {
    type Error = Fault;

    #[inline(always)]
    fn stream(&mut self) -> &mut Stream {
        &mut self.context.stream
    }

    #[cold]
    fn advise(&mut self, Situation { seat, round, actions, regrets }: Situation) -> Outcome<Vec<f64>> {
        let count = regrets.len();
        let Some(rule) = self.rules[usize::from(seat != LEADER)] else { return Ok(vec![1.0; count]) };
        let others =
            actions.iter().enumerate().filter(|(other, _)| *other != seat).map(|(_, &action)| action);
        let state = Record::new([
            ("round", (round as usize).into()),
            ("action", actions[seat].into()),
            (
                "other_action",
                if actions.len() == 2 { actions[1 - seat].into() } else { Value::list(others)? },
            ),
            ("regrets", Value::reals(regrets)?),
        ])?;
        let answer = rule.call(Call::with(state.into(), self.span), self.context);
        let mix = answer.and_then(|answer| {
            Grid::of(&answer)?.distribution(&[count]).map_err(|fault| fault.about("the rule's result"))
        });
        Ok(mix.map_err(|fault| fault.note(format!("after round {round}"), None))?.to_dense(count))
    }
}

fn rule<'a>(
    arguments: &Arguments<'a>,
    player: &str,
) -> Outcome<(&'static Rule, Option<&'a Arc<dyn Callable>>)> {
    if let Some(Value::Function(function)) = arguments.option(player, Ok)? {
        return Ok((&learning::CUSTOM, Some(function)));
    }
    let name = arguments.choice(player)?;
    let seat = usize::from(player != "leader");
    let rule = learning::RULES
        .iter()
        .copied()
        .find(|rule| Some(rule.name) == name && rule.role.admits(seat))
        .unwrap_or(learning::RULES[0]);
    Ok((rule, None))
}

fn learn(arguments: &Arguments, context: &mut Context) -> Outcome<Value> {
    let game = arguments.at(0, Value::as_game)?.clone();
    let ((leader, own), (follower, theirs)) = (rule(arguments, "leader")?, rule(arguments, "follower")?);
    let usual = Settings::default();
    let share = |name| bounded(arguments, name, "a number from 0 to 1", |share| (0.0..=1.0).contains(&share));
    let settings = Settings {
        leader,
        follower,
        rounds: arguments
            .option("rounds", |rounds| rounds.as_whole(1))?
            .map_or(usual.rounds, |rounds| rounds as u64),
        tolerance: bounded(arguments, "tolerance", "a number from 0 up", |tolerance| tolerance >= 0.0)?
            .unwrap_or(usual.tolerance),
        settled: match arguments.choice("settled")? {
            Some("stay") => Settled::Stay,
            Some("empirical") => Settled::Empirical,
            _ => Settled::Uniform,
        },
        inertia: bounded(arguments, "inertia", "a positive number", |inertia| inertia > 0.0)?,
        exploration: share("exploration")?.unwrap_or(usual.exploration),
        decay: bounded(arguments, "decay", "a number from 0 to below 1/4", |decay| {
            (0.0..0.25).contains(&decay)
        })?
        .unwrap_or(usual.decay),
        margin: share("margin")?.unwrap_or(usual.margin),
        start: arguments.option("start", |start| read_joint(start, game.shape().sizes(), context))?,
    };
    let host = context.host.clone();
    let run = learning::learn(
        &game,
        settings,
        &mut Custom { rules: [own, theirs], context, span: arguments.span },
        &host.watch,
    )?;
    Ok(Value::Run(Arc::new(RunValue { game, run })))
}
