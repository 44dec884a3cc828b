//! `stk solve FILE`: `solve(load(FILE))`, with `load`'s options as flags.

use super::arguments::Solve;
use super::run::undeclared;
use super::{Job, Status};
use crate::builtins;
use crate::game::{FOLLOWER, Game, Goal};
use crate::number::Number;
use crate::session::Runner;
use crate::value::{Call, Callable, Context, Emission, Fault, Outcome, Value};

impl Job {
    pub(super) fn solve(&self, request: &Solve) -> Outcome<Status> {
        if let Some((name, _)) = self.flags.set.first() {
            return Err(undeclared(name));
        }
        let threshold = request.threshold.as_deref().map(|text| {
            Number::parse(text.trim()).map_err(|error| {
                Fault::new(format!("`--threshold {text}`: {error}")).hint("write it as `0.75` or `3/4`")
            })
        });
        let threshold = threshold.transpose()?;
        self.catch_interrupts(self.flags.interactive);
        let mut runner = Runner::new(&self.setup);
        let (named, file) = (options(request), Value::from(&*request.file.to_string_lossy()));
        let outcome = runner.directly(move |context, span| {
            let load = Call { named, ..Call::with(file, span) };
            let mut game = Game::clone(call("load", load, context).map_err(in_flags)?.as_game()?);
            for (seat, threshold) in (FOLLOWER..game.players().len()).zip(threshold.iter().cycle()) {
                game = game.with_goal(seat, Goal::Threshold(threshold.clone()));
            }
            context.bind(&"g".into(), game.clone().into());
            let solution = call("solve", Call::with(game.into(), span), context)?;
            context.emit(Emission::Value(solution))
        });
        match outcome {
            Err(fault) => Ok(self.fail(&fault, Some(runner.host()))),
            Ok(()) if self.flags.interactive => {
                self.terminal.note("the game is `g`");
                self.interact(runner)
            }
            Ok(()) => Ok(Status::Success),
        }
    }
}

fn call(name: &str, call: Call, context: &mut Context) -> Outcome<Value> {
    builtins::named(name)
        .ok_or_else(|| Fault::new(format!("there is no function called `{name}`")))?
        .call(call, context)
}

fn options(request: &Solve) -> Vec<(std::sync::Arc<str>, Value)> {
    let texts = [
        ("sheet", &request.sheet),
        ("delimiter", &request.delimiter),
        ("decimal", &request.decimal),
        ("encoding", &request.encoding),
    ];
    let truths = [("header", request.header), ("labels", request.labels)];
    let texts = texts.into_iter().map(|(name, text)| (name.into(), text.as_deref().into()));
    texts.chain(truths.into_iter().map(|(name, truth)| (name.into(), truth.into()))).collect()
}

/// Hints speak of `header: true`, which here is `--header true`.
fn in_flags(fault: Fault) -> Fault {
    let names = ["sheet", "header", "labels", "delimiter", "decimal", "encoding"];
    let reworded = |hint: String| {
        names.iter().fold(hint, |hint, name| hint.replace(&format!("`{name}: "), &format!("`--{name} ")))
    };
    fault.diagnostic().hint.clone().map_or(fault.clone(), |hint| fault.hint(reworded(hint)))
}
