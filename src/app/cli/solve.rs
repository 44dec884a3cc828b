//! Implements `stk solve FILE`. It does `solve(load(FILE))`, with the options
//! of `load` as flags, or it solves the security game of a table of targets.
//! `--threshold` sets the followers' goal, and `--equilibrium` is passed on to
//! `solve`.

use std::path::PathBuf;
use std::sync::Arc;

use super::arguments::Solve;
use super::run::undeclared;
use super::{CommandRun, Status};
use crate::app::session::Runner;
use crate::base::source::Span;
use crate::data::value::{Call, Callable, Context, Emission, Fallible, Fault, Value};
use crate::language::builtins;
use crate::language::kinds;
use crate::language::kinds::security::{target_warnings, targets, with_resources};
use crate::theory::game::Goal;
use crate::theory::number::Number;

impl CommandRun {
    pub(super) fn solve(&self, request: &Solve) -> Fallible<Status> {
        // No script runs here, so `--set` has no parameter to name.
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
        let source = GameSource {
            file: request.file.clone(),
            options: options(request),
            resources: request.resources,
        };
        let equilibrium = request.equilibrium.clone();
        let outcome = runner.run_closure(move |context| {
            let loaded = with_hints_in_flags(context, |context| source.read(context));
            let game = match threshold {
                Some(threshold) => loaded?
                    .as_model()?
                    .with_followers_goal(Goal::Threshold(threshold))?,
                None => loaded?,
            };
            // `--interactive` offers the game as `g`.
            context.bind(&"g".into(), game.clone());
            let arguments = Call {
                named: equilibrium
                    .map(|it| ("equilibrium".into(), it.as_str().into()))
                    .into_iter()
                    .collect(),
                ..Call::with(game, Span::NOWHERE)
            };
            let solution =
                with_hints_in_flags(context, |context| call_builtin("solve", arguments, context))?;
            context.emit(Emission::Value(solution, Span::NOWHERE))
        });
        match outcome {
            Err(fault) => Ok(self.report_fault(&fault, Some(runner.environment()))),
            Ok(()) if self.flags.interactive => {
                self.terminal.note("the game is `g`");
                self.run_repl(runner)
            }
            Ok(()) => Ok(Status::Success),
        }
    }
}

/// A game file, with the flags that say how to read it.
struct GameSource {
    file: PathBuf,
    options: Vec<(Arc<str>, Value)>,
    resources: Option<usize>,
}

impl GameSource {
    /// Calls the built-in `reader` on the file, with the options that were
    /// given.
    fn read_with(&self, reader: &str, context: &mut Context) -> Fallible<Value> {
        let named = self.options.iter().filter(|(_, value)| !value.is_none());
        let arguments = Call {
            named: named.cloned().collect(),
            ..Call::with(Value::from(&*self.file.to_string_lossy()), Span::NOWHERE)
        };
        call_builtin(reader, arguments, context)
    }

    /// Reads the game. `--resources` builds a security game from a table of
    /// targets, and overrides the resources of a saved security game.
    fn read(&self, context: &mut Context) -> Fallible<Value> {
        let Some(resources) = self.resources else {
            return self.read_with("load", context);
        };
        let about_file = |fault: Fault| fault.about(self.file.display());
        if kinds::is_saved_game(&self.file, context.environment.host()) {
            let game = self.read_with("load", context)?;
            return with_resources(&game, resources).ok_or_else(|| {
                about_file(Fault::new("this is not a security game"))
                    .hint("leave out `--resources`")
            });
        }
        let table = self.read_with("read_table", context)?;
        let game = targets::read(table.as_table()?, resources).map_err(about_file)?;
        for warning in target_warnings(table.as_table()?, &game) {
            context.emit(Emission::Warning(warning))?;
        }
        Ok(game.into())
    }
}

fn call_builtin(name: &str, arguments: Call, context: &mut Context) -> Fallible<Value> {
    builtins::named(name)
        .ok_or_else(|| Fault::new(format!("there is no function called `{name}`")))?
        .call(arguments, context)
}

/// Returns the flags as options of `load` and `read_table`. A flag that was not
/// given has the value `none`.
fn options(request: &Solve) -> Vec<(Arc<str>, Value)> {
    let texts = [
        ("sheet", &request.sheet),
        ("delimiter", &request.delimiter),
        ("decimal", &request.decimal),
        ("encoding", &request.encoding),
    ];
    let booleans = [("header", request.header), ("labels", request.labels)];
    let texts = texts
        .into_iter()
        .map(|(name, text)| (name.into(), text.as_deref().into()));
    texts
        .chain(
            booleans
                .into_iter()
                .map(|(name, boolean)| (name.into(), boolean.into())),
        )
        .collect()
}

/// Does `work`, and rewrites the hints of its warnings, notes and error by
/// [`hint_in_flags`].
fn with_hints_in_flags(
    context: &mut Context,
    work: impl FnOnce(&mut Context) -> Fallible<Value>,
) -> Fallible<Value> {
    context.held_output = Some(Vec::new());
    let outcome = work(context);
    for mut emission in context.held_output.take().unwrap_or_default() {
        if let Emission::Warning(remark) | Emission::Note(remark) = &mut emission {
            remark.hint = remark.hint.as_deref().map(hint_in_flags);
        }
        context.emit(emission)?;
    }
    outcome.map_err(
        |fault| match fault.diagnostic().hint.as_deref().map(hint_in_flags) {
            Some(hint) => fault.hint(hint),
            None => fault,
        },
    )
}

/// Rewrites a hint to speak of flags instead of options, so that `header: true`
/// becomes `--header true`.
fn hint_in_flags(hint: &str) -> String {
    let names = [
        "sheet",
        "header",
        "labels",
        "delimiter",
        "decimal",
        "encoding",
        "equilibrium",
    ];
    // The text that is replaced must match the hint of `FileProblem::Targets`,
    // or the command line would advise writing a script.
    let hint = hint.replace(
        "write `security(read_table(path), resources: 3)`",
        "add `--resources 3`",
    );
    names.iter().fold(hint, |hint, name| {
        hint.replace(&format!("`{name}: "), &format!("`--{name} "))
    })
}
