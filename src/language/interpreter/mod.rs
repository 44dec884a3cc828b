//! The interpreter, which resolves a script's names and then runs it.
//!
//! `resolve` turns a text into the tree that `node` defines, and `evaluate`
//! walks that tree. The built-ins and the Rhai bridge depend on this module, so
//! they are handed to it in a [`Language`].

mod assertion;
mod builtin;
mod continuous;
mod decisions;
mod evaluate;
pub mod experiment;
mod files;
mod function;
mod game;
mod language;
mod node;
mod resolve;
mod signature;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use builtin::{Accepts, Arguments, Builtin, Parameter, Presence, Reader, Type, readers};
pub use continuous::FunctionSearch;
pub use files::Files;
pub use game::game_from_grids;
pub use language::{Embedded, EmbeddedBlock, LAST_VALUE, Language, Override};
pub use node::ResolvedScript;
pub use resolve::{Analysis, Definition, KnownMembers, Meaning, Outline, ResolverInput, analyse};

use crate::base::source::{Source, Span};
use crate::base::stream::Stream;
use crate::data::value::{AtSpan, Context, Emission, Environment, Fallible, Value};
use crate::language::syntax::scanner::Dialect;
use node::{Instruction, ResolvedStatement};

/// The state that scripts run in. Copies are cheap, so the REPL undoes a failed
/// entry by going back to one.
#[derive(Clone)]
pub struct Interpreter {
    language: Language,
    pub context: Context,
    /// The values that `--set` gives to `param` statements, by name.
    pub overrides: HashMap<Arc<str>, Override>,
    /// The files that have been imported, so that none is imported twice.
    imported: HashSet<PathBuf>,
}

impl Interpreter {
    pub fn new(language: Language, environment: Arc<Environment>) -> Self {
        Self {
            language,
            context: Context::new(environment),
            overrides: HashMap::new(),
            imported: HashSet::new(),
        }
    }

    fn resolver_input(&self) -> ResolverInput<'_> {
        ResolverInput {
            language: &self.language,
            globals: &self.context.globals,
            overrides: &self.overrides,
            imported: &self.imported,
            files: &*self.context.environment,
        }
    }

    /// Analyses a script for this state, and shows its warnings. `path` is its
    /// file, if it has one.
    pub fn compile(
        &mut self,
        source: &Source,
        dialect: Dialect,
        path: Option<&Path>,
    ) -> Fallible<ResolvedScript> {
        let analysis = resolve::analyse(source, dialect, path, self.resolver_input());
        self.report(analysis)
    }

    /// Shows an analysis's warnings, and returns its program or its error.
    fn report(
        &mut self,
        Analysis {
            warnings, program, ..
        }: Analysis,
    ) -> Fallible<ResolvedScript> {
        for warning in warnings {
            self.context.emit(Emission::Warning(warning))?;
        }
        program
    }

    /// Runs a program. Returns the value of its last statement if that is an
    /// expression or a Rhai block, and otherwise `Value::Nothing`.
    pub fn run(&mut self, program: ResolvedScript) -> Fallible<Value> {
        for name in &program.new_globals {
            Arc::make_mut(&mut self.context.globals).declare(name);
        }
        self.imported.extend(program.imports);
        let mut last = Value::Nothing;
        for step in program.steps {
            let span = step.span;
            self.context.check().at(span)?;
            last = self.perform(step).at(span)?;
        }
        Ok(last)
    }

    /// Runs one statement, in a fresh frame of local variables.
    fn perform(
        &mut self,
        ResolvedStatement {
            instruction, slots, ..
        }: ResolvedStatement,
    ) -> Fallible<Value> {
        let (locals, context) = (&mut vec![Value::Nothing; slots], &mut self.context);
        match instruction {
            Instruction::Show(node, name) => {
                let value = node.evaluate(locals, context)?;
                if let Some(name) = name {
                    context.bind(&name, value.clone());
                }
                self.show(value.clone(), node.span)?;
                return Ok(value);
            }
            Instruction::Bind(name, node) => {
                let value = node.evaluate(locals, context)?;
                context.bind(&name, value);
            }
            Instruction::Seed(node) => {
                let seed = node.evaluate(locals, context)?;
                context.stream = Stream::new(context.seed_key(&seed).at(node.span)?);
                context.seeds += 1;
            }
            Instruction::Assert(assertion) => assertion.check(locals, context)?,
            Instruction::Rhai(block) => return block.run(context),
            Instruction::Import(path, span) => {
                let analysis = resolve::analyse_import(&path, span, self.resolver_input());
                let program = self.report(analysis)?;
                return self.run(program);
            }
        }
        Ok(Value::Nothing)
    }

    /// Shows a value and binds it to `_`. `Value::Nothing` is neither shown nor
    /// bound.
    pub fn show(&mut self, value: Value, span: Span) -> Fallible<()> {
        if !matches!(value, Value::Nothing) {
            self.context.bind(&LAST_VALUE.into(), value.clone());
        }
        self.context.emit(Emission::Value(value, span))
    }
}
