//! `stk solve FILE`: `solve(load(FILE))`, with `load`'s options as flags.

use super::arguments::Solve;
use super::run::undeclared;
use super::{Job, Status};
use crate::app::session::Runner;
use crate::base::source::Span;
use crate::data::value::{Call, Callable, Context, Emission, Fallible, Fault, Value};
use crate::language::builtins;
use crate::theory::game::{FOLLOWER, Game, Goal};
use crate::theory::number::Number;

impl Job {
    pub(super) fn solve(&self, request: &Solve) -> Fallible<Status> {
        if let Some((name, _)) = self.flags.set.first() {
            return Err(undeclared(name));
        }
        let threshold = request.threshold.as_deref().map(|text| {
            Number::parse(text.trim()).map_err(|error| {
                Fault::new(format!("`--threshold {text}`: {error}"))
                    .hint("write it as `0.75` or `3/4`")
            })
        });
        let threshold = threshold.transpose()?;
        self.catch_interrupts(self.flags.interactive);
        let mut runner = Runner::new(&self.setup);
        let (named, file) = (
            options(request),
            Value::from(&*request.file.to_string_lossy()),
        );
        let outcome = runner.directly(move |context| {
            let load = Call {
                named,
                ..Call::with(file, Span::NOWHERE)
            };
            context.held = Some(Vec::new());
            let loaded = call("load", load, context);
            for mut emission in context.held.take().unwrap_or_default() {
                if let Emission::Warning(warning) = &mut emission {
                    warning.hint = warning.hint.as_deref().map(in_flags);
                }
                context.emit(emission)?;
            }
            let loaded =
                loaded.map_err(
                    |fault| match fault.diagnostic().hint.as_deref().map(in_flags) {
                        Some(hint) => fault.hint(hint),
                        None => fault,
                    },
                );
            let mut game = Game::clone(&*loaded?.to_matrix_game()?);
            for (player, threshold) in
                (FOLLOWER..game.players().len()).zip(threshold.iter().cycle())
            {
                game = game.with_goal(player, Goal::Threshold(threshold.clone()));
            }
            context.bind(&"g".into(), game.clone().into());
            let solution = call("solve", Call::with(game.into(), Span::NOWHERE), context)?;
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

fn call(name: &str, call: Call, context: &mut Context) -> Fallible<Value> {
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
    let texts = texts
        .into_iter()
        .map(|(name, text)| (name.into(), text.as_deref().into()));
    texts
        .chain(
            truths
                .into_iter()
                .map(|(name, truth)| (name.into(), truth.into())),
        )
        .collect()
}

/// Hints speak of `header: true`, which here is `--header true`.
fn in_flags(hint: &str) -> String {
    let names = [
        "sheet",
        "header",
        "labels",
        "delimiter",
        "decimal",
        "encoding",
    ];
    names.iter().fold(hint.to_owned(), |hint, name| {
        hint.replace(&format!("`{name}: "), &format!("`--{name} "))
    })
}
