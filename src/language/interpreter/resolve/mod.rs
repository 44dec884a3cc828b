//! Turns the syntax tree into a program, so that a misspelt name is reported before anything runs.

mod experiment;
mod expression;
mod game;
mod import;
mod names;
mod statement;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::node::Step;
use super::{Interpreter, Program};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::data::value::{Emission, Outcome};
use crate::language::syntax;
use crate::language::syntax::scanner::Dialect;
use names::{Later, Local};

/// The fields that a value is known to have; empty if it is not known.
type Fields = Vec<&'static str>;

pub struct Resolver<'a> {
    interpreter: &'a mut Interpreter,
    steps: Vec<Step>,
    parameters: Vec<Arc<str>>,
    /// Global names defined by this point.
    defined: HashMap<Arc<str>, Fields>,
    /// Global names that this file defines somewhere, which a function's body may use early.
    later: HashMap<Arc<str>, Later>,
    locals: Vec<Local>,
    slots: usize,
    in_function: bool,
    /// Pairs may be written here.
    in_shared_payoffs: bool,
    /// The files being imported, outermost first.
    importing: Vec<PathBuf>,
    /// The paths given to `save` so far; empty text for one that is computed.
    saved: Vec<Arc<str>>,
}

impl<'a> Resolver<'a> {
    pub fn new(interpreter: &'a mut Interpreter, path: Option<PathBuf>) -> Self {
        let bound = interpreter.context.globals.bound();
        Self {
            defined: bound.into_iter().map(|(name, _)| (name.clone(), Fields::default())).collect(),
            interpreter,
            steps: Vec::new(),
            parameters: Vec::new(),
            later: HashMap::new(),
            locals: Vec::new(),
            slots: 0,
            in_function: false,
            in_shared_payoffs: false,
            importing: path.and_then(|path| path.canonicalize().ok()).into_iter().collect(),
            saved: Vec::new(),
        }
    }

    pub fn source(&mut self, source: &Source, dialect: Dialect) -> Outcome<()> {
        if dialect == Dialect::Rhai {
            let block = self.compile_rhai(source.whole())?;
            self.push_rhai(block, source.whole());
            return Ok(());
        }
        let script = syntax::parse(source)?;
        script.warnings.into_iter().try_for_each(|warning| self.warn(warning))?;
        self.statements(script.statements)
    }

    pub fn finish(self) -> Program {
        Program { steps: self.steps, parameters: self.parameters }
    }

    fn warn(&mut self, warning: Diagnostic) -> Outcome<()> {
        self.interpreter.context.emit(Emission::Warning(warning))
    }
}
