//! Analysis, which turns a script's text into a resolved program and warnings.
//! So a misspelt name is reported before anything runs.
//!
//! Analysis changes no state and shows nothing, and it sees files only through
//! [`Files`]. It must stay so, because an editor calls it on what is being
//! typed. It stops at the first error.

mod compound;
mod experiment;
mod expression;
mod function;
mod game;
mod game_scope;
mod import;
mod names;
mod outline;
mod statement;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::Files;
use super::{Language, Override, ResolvedScript};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::data::value::{Fallible, Globals};
use crate::language::syntax;
use crate::language::syntax::scanner::Dialect;
use names::{DefinedLater, Frame, Local};
pub use outline::{Definition, KnownMembers, Meaning, Outline};

/// The fields that a value is known to have. The list is empty if they are not
/// known.
type Fields = Vec<&'static str>;

/// Everything outside a script that its meaning depends on.
#[derive(Clone, Copy)]
pub struct ResolverInput<'a> {
    pub language: &'a Language,
    /// The global variables that earlier scripts defined.
    pub globals: &'a Globals,
    /// The values that `--set` gives to `param` statements, by name.
    pub overrides: &'a HashMap<Arc<str>, Override>,
    /// The files that earlier scripts imported.
    pub imported: &'a HashSet<PathBuf>,
    pub files: &'a dyn Files,
}

/// The result of analysing a script. The warnings and the outline are there
/// even if the script has an error.
pub struct Analysis {
    /// The warnings that came before the first error.
    pub warnings: Vec<Diagnostic>,
    pub program: Fallible<ResolvedScript>,
    pub outline: Outline,
}

/// Analyses a script. `path` is the script's file, if it has one, so that an
/// import which leads back to it is seen to be a cycle.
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

/// Analyses the file of an `import` that had to wait until the script had saved
/// that file.
pub fn analyse_import(path: &Path, span: Span, input: ResolverInput) -> Analysis {
    let mut resolver = Resolver::new(input);
    let checked = resolver.import(path, span);
    resolver.finish(checked)
}

/// The state of one analysis, as it goes through the script in order.
struct Resolver<'a> {
    input: ResolverInput<'a>,
    program: ResolvedScript,
    warnings: Vec<Diagnostic>,
    outline: Outline,
    /// The slot of each name in `program.new_globals`.
    new_slots: HashMap<Arc<str>, usize>,
    /// The global names that are defined by this point, with their known
    /// fields.
    defined: HashMap<Arc<str>, Fields>,
    /// The global names that this file defines anywhere. A function's body may
    /// use one above its definition.
    defined_later: HashMap<Arc<str>, DefinedLater>,
    /// The local variables in scope, outermost first.
    locals: Vec<Local>,
    /// The frame of the current statement.
    statement_frame: Frame,
    /// The frames of the functions and lambdas around this point, outermost
    /// first.
    frames: Vec<Frame>,
    /// Every use of a global name so far in this statement.
    used_globals: Vec<Arc<str>>,
    /// Whether this point is in a bare `payoffs` line, the only place where
    /// pairs such as `(1, 2)` may be written.
    in_shared_payoffs: bool,
    /// The files being imported, outermost first.
    importing: Vec<PathBuf>,
    /// The paths given to `save` so far. An empty text stands for a path that
    /// is computed.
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

    /// Resolves a whole file, and appends its steps to the program.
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
        // An error leaves the scopes around it open, so the locals that remain
        // are those in scope at the error.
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
