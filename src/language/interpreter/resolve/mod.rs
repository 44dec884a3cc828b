//! Analysis: turns a script's text into a program, so that a misspelt name is
//! reported before anything runs.
//!
//! It is a pure function. It changes no state and shows nothing, and sees files
//! only through [`Files`].

mod compound;
mod experiment;
mod expression;
mod function;
mod game;
mod import;
mod names;
mod outline;
mod statement;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::Files;
use super::{Language, ResolvedScript, Setting};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::data::value::{Fallible, Globals};
use crate::language::syntax;
use crate::language::syntax::scanner::Dialect;
use names::{DefinedLater, Frame, Local};
pub use outline::{Definition, Meaning, Outline, Traits};

/// The fields that a value is known to have; empty if it is not known.
type Fields = Vec<&'static str>;

/// Everything outside a script that its meaning depends on.
#[derive(Clone, Copy)]
pub struct ResolverInput<'a> {
    pub language: &'a Language,
    /// What earlier scripts defined.
    pub globals: &'a Globals,
    /// `--set`.
    pub overrides: &'a HashMap<Arc<str>, Setting>,
    /// What earlier scripts imported.
    pub imported: &'a HashSet<PathBuf>,
    pub files: &'a dyn Files,
}

pub struct Analysis {
    /// Those up to the first error.
    pub warnings: Vec<Diagnostic>,
    pub program: Fallible<ResolvedScript>,
    pub outline: Outline,
}

/// `path` is the script's file, if it has one.
pub fn analyse(
    source: &Source,
    dialect: Dialect,
    path: Option<&Path>,
    input: ResolverInput,
) -> Analysis {
    let mut resolver = Resolver::new(input);
    resolver
        .importing
        .extend(path.and_then(|path| input.files.identity(path).ok()));
    let checked = resolver.source(source, dialect);
    resolver.finish(checked)
}

/// For an `import` that had to wait until its file was saved.
pub fn analyse_import(path: &Path, span: Span, input: ResolverInput) -> Analysis {
    let mut resolver = Resolver::new(input);
    let checked = resolver.import(path, span);
    resolver.finish(checked)
}

struct Resolver<'a> {
    input: ResolverInput<'a>,
    program: ResolvedScript,
    warnings: Vec<Diagnostic>,
    outline: Outline,
    /// The slots of `program.new_globals`.
    new_slots: HashMap<Arc<str>, usize>,
    /// Global names defined by this point.
    defined: HashMap<Arc<str>, Fields>,
    /// Global names that this file defines somewhere, which a function's body
    /// may use early.
    defined_later: HashMap<Arc<str>, DefinedLater>,
    locals: Vec<Local>,
    /// The statement's own frame.
    statement_frame: Frame,
    /// Those of the functions and lambdas around this point, outermost first.
    frames: Vec<Frame>,
    /// Every use of a global name so far in this statement.
    used_globals: Vec<Arc<str>>,
    /// Pairs may be written here.
    in_shared_payoffs: bool,
    /// The files being imported, outermost first.
    importing: Vec<PathBuf>,
    /// The paths given to `save` so far; empty text for one that is computed.
    saved_paths: Vec<Arc<str>>,
}

impl<'a> Resolver<'a> {
    fn new(input: ResolverInput<'a>) -> Self {
        let bound = input.globals.bound();
        Self {
            input,
            program: ResolvedScript::default(),
            warnings: Vec::new(),
            outline: Outline::default(),
            new_slots: HashMap::new(),
            defined: bound
                .into_iter()
                .map(|(name, _)| (name.clone(), Fields::default()))
                .collect(),
            defined_later: HashMap::new(),
            locals: Vec::new(),
            statement_frame: Frame::default(),
            frames: Vec::new(),
            used_globals: Vec::new(),
            in_shared_payoffs: false,
            importing: Vec::new(),
            saved_paths: Vec::new(),
        }
    }

    fn source(&mut self, source: &Source, dialect: Dialect) -> Fallible<()> {
        if dialect == Dialect::Rhai {
            let block = self.compile_rhai(source, source.whole())?;
            self.push_rhai(block, source.whole());
            return Ok(());
        }
        let script = syntax::parse(source)?;
        self.outline.is_parsed = true;
        self.warnings.extend(script.warnings);
        self.statements(script.statements, source)
    }

    fn finish(mut self, checked: Fallible<()>) -> Analysis {
        // An error leaves the scopes around it open.
        let locals = self.locals.iter();
        self.outline.locals = locals
            .map(|local| self.outline.definitions[local.definition].clone())
            .collect();
        Analysis {
            outline: self.outline,
            warnings: self.warnings,
            program: checked.map(|()| self.program),
        }
    }
}
