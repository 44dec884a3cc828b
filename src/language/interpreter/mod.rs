//! Resolves a script's names, then runs it. It is handed the built-ins and the Rhai bridge.

mod assertion;
mod builtin;
mod evaluate;
pub mod experiment;
mod function;
mod game;
mod node;
mod resolve;
mod signature;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

pub use builtin::{Accepts, Arguments, Builtin, Parameter, Presence, Reader, Type, readers};
pub use game::game_from_grids;

use crate::base::source::{Source, Span};
use crate::base::stream::Stream;
use crate::data::value::{Context, Emission, Host, Outcome, Place, Value};
use crate::language::syntax::scanner::Dialect;
use node::{Action, Step};
use resolve::Resolver;

/// The name that holds the last value shown.
pub const LAST_VALUE: &str = "_";

/// The language embedded in `rhai` blocks.
pub trait Embedded: Send + Sync {
    fn compile(&self, source: &Source, span: Span, context: &mut Context) -> Outcome<Box<dyn Block>>;
}

pub trait Block: Send + Sync {
    /// The names it binds.
    fn names(&self) -> Vec<Arc<str>>;

    /// Gives the value of its last expression.
    fn run(&self, context: &mut Context) -> Outcome<Value>;
}

#[derive(Clone)]
pub struct Language {
    pub builtins: &'static [&'static Builtin],
    pub embedded: Option<Arc<dyn Embedded>>,
}

/// A value from `--set`.
#[derive(Clone)]
pub struct Setting {
    pub value: Value,
    /// As typed, for a parameter whose default is a text.
    pub text: Value,
}

/// A script that has passed every check made without running it.
pub struct Program {
    steps: Vec<Step>,
    /// The names it declares with `param`.
    pub parameters: Vec<Arc<str>>,
}

/// A script's state. Copies are cheap, which is how the REPL undoes a failed entry.
#[derive(Clone)]
pub struct Interpreter {
    language: Language,
    pub context: Context,
    /// `--set`.
    pub overrides: HashMap<Arc<str>, Setting>,
    imported: HashSet<PathBuf>,
}

impl Interpreter {
    pub fn new(language: Language, host: Arc<Host>) -> Self {
        Self { language, context: Context::new(host), overrides: HashMap::new(), imported: HashSet::new() }
    }

    pub fn compile(&mut self, source: &Source, dialect: Dialect, path: Option<PathBuf>) -> Outcome<Program> {
        let mut resolver = Resolver::new(self, path);
        resolver.source(source, dialect)?;
        Ok(resolver.finish())
    }

    /// Gives the value of the last statement, if that is an expression or Rhai.
    pub fn run(&mut self, program: Program) -> Outcome<Value> {
        let mut last = Value::Nothing;
        for step in program.steps {
            let span = step.span;
            self.context.check().at(span)?;
            last = self.perform(step).at(span)?;
        }
        Ok(last)
    }

    fn perform(&mut self, Step { action, slots, .. }: Step) -> Outcome<Value> {
        let (locals, context) = (&mut vec![Value::Nothing; slots], &mut self.context);
        match action {
            Action::Show(node, name) => {
                let value = node.evaluate(locals, context)?;
                if let Some(name) = name {
                    context.bind(&name, value.clone());
                }
                self.show(value.clone())?;
                return Ok(value);
            }
            Action::Bind(name, node) => {
                let value = node.evaluate(locals, context)?;
                context.bind(&name, value);
            }
            Action::Seed(node) => {
                let seed = node.evaluate(locals, context)?;
                context.stream = Stream::new(context.seed_key(&seed).at(node.span)?);
            }
            Action::Assert(assertion) => assertion.check(locals, context)?,
            Action::Rhai(block) => return block.run(context),
            Action::Import(path) => {
                let mut resolver = Resolver::new(self, None);
                resolver.import(&path)?;
                let program = resolver.finish();
                return self.run(program);
            }
        }
        Ok(Value::Nothing)
    }

    pub fn show(&mut self, value: Value) -> Outcome<()> {
        if !matches!(value, Value::Nothing) {
            self.context.bind(&LAST_VALUE.into(), value.clone());
        }
        self.context.emit(Emission::Value(value))
    }
}
