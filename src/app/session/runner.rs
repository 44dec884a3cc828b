//! Defines the [`Runner`], which holds one interpreter's state. It gives each
//! run a deep stack, a budget of time and memory, and the values of `--set`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::supervisor::{self, Budget, Unfinished};
use crate::base::host;
use crate::base::source::{Source, Span};
use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::data::formats;
use crate::data::value::{
    Console, Context, Destination, Environment, Fallible, Fault, Globals, Value,
};
use crate::language::builtins;
use crate::language::interpreter::{Interpreter, Language, Override, ResolvedScript};
use crate::language::scripting::Bridge;
use crate::language::syntax::scanner::Dialect;

/// The settings that all the scripts of one command or session share.
#[derive(Clone)]
pub struct Setup {
    pub console: Arc<dyn Console>,
    pub watch: Arc<Watch>,
    pub destination: Destination,
    /// This is the value of `--seed`, which is mixed into every seed.
    pub replication: u64,
    /// These are the name and the value of each `--set`, as they were typed.
    pub overrides: Vec<(String, String)>,
    pub budget: Budget,
}

impl Setup {
    pub fn new(console: Arc<dyn Console>) -> Self {
        Self {
            console,
            watch: Arc::new(Watch::new(host::standard(), None, None)),
            destination: Destination::default(),
            replication: 0,
            overrides: Vec::new(),
            budget: Budget::default(),
        }
    }

    fn environment(&self) -> Arc<Environment> {
        Arc::new(Environment {
            destination: self.destination.clone(),
            replication: self.replication,
            ..Environment::new(self.console.clone(), self.watch.clone())
        })
    }
}

/// Returns the whole language: all the built-ins, and the bridge to Rhai.
pub fn language() -> Language {
    Language {
        builtins: builtins::all(),
        embedded: Some(Arc::new(Bridge)),
    }
}

/// A script to be run, as a file or as a text.
#[derive(Debug, Clone)]
pub enum Input {
    File(PathBuf),
    Text {
        name: String,
        text: String,
        dialect: Dialect,
    },
}

impl Input {
    pub fn text(name: &str, text: &str) -> Self {
        Self::Text {
            name: name.into(),
            text: text.into(),
            dialect: Dialect::Stk,
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Text { name, .. } => name.clone(),
        }
    }
}

/// An interpreter whose work is supervised. A clone is a snapshot of its state.
#[derive(Clone)]
pub struct Runner {
    interpreter: Interpreter,
    budget: Budget,
    /// This is the last script that was read.
    latest: Option<Arc<Source>>,
}

impl Runner {
    pub fn new(setup: &Setup) -> Self {
        let mut runner = Self {
            interpreter: Interpreter::new(language(), setup.environment()),
            budget: setup.budget,
            latest: None,
        };
        runner.interpreter.overrides = setup
            .overrides
            .iter()
            .map(|(name, text)| (name.as_str().into(), runner.read_setting(text)))
            .collect();
        runner
    }

    /// Evaluates the text of a `--set` as an expression. If that fails, or
    /// gives a function or nothing, the setting's value is the text itself.
    fn read_setting(&self, text: &str) -> Override {
        let mut scratch = self.clone();
        scratch.interpreter.context.held_output = Some(Vec::new());
        let value = scratch
            .prepare(&Input::text("--set", text))
            .and_then(|program| scratch.execute(program));
        let value = value
            .ok()
            .filter(|value| !matches!(value, Value::Nothing | Value::Function(_)));
        Override {
            value: value.unwrap_or_else(|| text.into()),
            text: text.into(),
        }
    }

    pub fn environment(&self) -> &Environment {
        &self.interpreter.context.environment
    }

    pub fn context(&self) -> &Context {
        &self.interpreter.context
    }

    pub fn globals(&self) -> &Arc<Globals> {
        &self.interpreter.context.globals
    }

    pub fn bind(&mut self, name: &str, value: Value) {
        self.interpreter.context.bind(&name.into(), value);
    }

    pub fn set_stream(&mut self, stream: Stream) {
        self.interpreter.context.stream = stream;
    }

    pub fn latest_source(&self) -> Option<&Arc<Source>> {
        self.latest.as_ref()
    }

    /// Reads a script, and checks its syntax, names and options.
    pub fn prepare(&mut self, input: &Input) -> Fallible<ResolvedScript> {
        let input = input.clone();
        // Reading is supervised too, since a file may be a pipe that nobody
        // writes to.
        let (source, program) = self.supervised(move |interpreter| {
            let environment = &interpreter.context.environment;
            let (source, dialect, path) = match input {
                Input::File(path) => (
                    formats::read_source(&path, environment)?,
                    Dialect::of(&path),
                    Some(path),
                ),
                Input::Text {
                    name,
                    text,
                    dialect,
                } => (
                    environment.add_source(name, Path::new("").into(), text),
                    dialect,
                    None,
                ),
            };
            Ok((
                source.clone(),
                interpreter.compile(&source, dialect, path.as_deref()),
            ))
        })?;
        self.latest = Some(source);
        program
    }

    /// Runs a prepared script. After an error, the effects of its earlier
    /// statements may remain.
    pub fn execute(&mut self, program: ResolvedScript) -> Fallible<Value> {
        self.supervised(|interpreter| interpreter.run(program))
    }

    /// Runs a script, and restores the earlier state if it fails. Rhai that is
    /// given as a text shows its last value, as a bare expression would.
    /// Returns whether such a value was shown.
    pub fn run_or_roll_back(&mut self, input: &Input) -> Fallible<bool> {
        let before = self.clone();
        let outcome = self
            .prepare(input)
            .and_then(|program| self.execute(program))
            .and_then(|last| match input {
                Input::Text {
                    dialect: Dialect::Rhai,
                    ..
                } if !matches!(last, Value::Nothing) => self
                    .supervised(|interpreter| interpreter.show(last, Span::NOWHERE))
                    .map(|()| true),
                _ => Ok(false),
            });
        outcome.inspect_err(|_| *self = before)
    }

    /// Runs Rust code under the same supervision as a script.
    pub fn run_closure<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&mut Context) -> Fallible<T> + Send + 'static,
    ) -> Fallible<T> {
        self.supervised(|interpreter| work(&mut interpreter.context))
    }

    /// Does `work` within the budget, and turns a panic into an error.
    fn supervised<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&mut Interpreter) -> Fallible<T> + Send + 'static,
    ) -> Fallible<T> {
        // The work gets a copy, so that a panic in a dependency, or a run that
        // is abandoned, takes no state with it.
        let mut interpreter = self.interpreter.clone();
        interpreter.context.generation = self.environment().watch.generation();
        match supervisor::run(self.budget, self.environment(), move || {
            (work(&mut interpreter), interpreter)
        }) {
            Ok((outcome, interpreter)) => {
                self.interpreter = interpreter;
                outcome
            }
            Err(Unfinished::Abandoned(stopped)) => Err(stopped.into()),
            Err(Unfinished::Panicked) => Err(Fault::new(
                "stk failed on this input; that is a fault in stk, not in the script",
            )),
            Err(Unfinished::NoThread(error)) => {
                Err(Fault::new(format!("cannot start a thread: {error}")))
            }
        }
    }
}
