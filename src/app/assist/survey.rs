//! The analysis of `stk check`, made to go on past errors.
//!
//! It stops at the first one. So the statement there is blanked out, the names
//! that it would have defined are taken as given, and the analysis runs again.
//! Offsets never move.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::imports::{Buffers, Imports};
use super::layout::{self, Layout};
use crate::app::session;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::data::render::Severity;
use crate::data::value::{Globals, Value};
use crate::language::interpreter::{self, Analysis, LAST_VALUE, Outline, ResolverInput};
use crate::language::syntax::scanner::{Dialect, scan};

const MOST_PASSES: usize = 50;
/// Over all passes, so that a huge script is analysed only once.
const MOST_BYTES: usize = 1_000_000;

pub struct Problem {
    pub severity: Severity,
    /// In the script itself. For an error in an imported file, the `import`.
    pub place: Span,
    pub diagnostic: Diagnostic,
}

pub struct Survey {
    pub source: Arc<Source>,
    pub problems: Vec<Problem>,
    pub(super) dialect: Dialect,
    pub(super) layout: Layout,
    pub(super) outline: Outline,
    /// The text without its faulty statements.
    pub(super) blanked_text: String,
    /// What those would have defined.
    assumed: Globals,
    pub(super) imports: Imports,
    path: Option<PathBuf>,
    /// Whether a change to another file could change the result.
    pub has_imports: bool,
}

impl Survey {
    /// The lines of `text` end in `\n` alone.
    pub fn new(text: &str, path: Option<&Path>, buffers: Buffers) -> Self {
        let folder = path.and_then(Path::parent).unwrap_or(Path::new(""));
        let mut survey = Self {
            source: Arc::new(Source {
                id: 0,
                name: String::new(),
                folder: folder.to_owned(),
                text: text.to_owned(),
            }),
            problems: Vec::new(),
            dialect: path.map_or(Dialect::Stk, Dialect::of),
            layout: Layout::of(text),
            outline: Outline::default(),
            blanked_text: text.to_owned(),
            assumed: Globals::default(),
            imports: Imports::new(buffers),
            path: path.map(Path::to_owned),
            has_imports: text.contains("import"),
        };
        survey.find_problems();
        survey
    }

    /// Of another text in this one's place.
    pub(super) fn analyse(&self, text: String) -> Analysis {
        let source = Source {
            id: 0,
            name: String::new(),
            folder: self.source.folder.clone(),
            text,
        };
        let input = ResolverInput {
            language: &session::language(),
            globals: &self.assumed,
            overrides: &HashMap::new(),
            imported: &HashSet::new(),
            files: &self.imports,
        };
        interpreter::analyse(&source, self.dialect, self.path.as_deref(), input)
    }

    fn find_problems(&mut self) {
        // After some errors, later ones may be no more than their echo.
        let mut is_reliable = true;
        for _ in 0..(MOST_BYTES / (self.blanked_text.len() + 1)).clamp(1, MOST_PASSES) {
            let analysis = self.analyse(self.blanked_text.clone());
            self.outline = analysis.outline;
            for warning in analysis.warnings {
                if let Some(place) = warning.span.filter(|span| span.source == 0) {
                    self.report(Severity::Warning, place, warning);
                }
            }
            let Err(fault) = analysis.program else { return };
            let place = self.place_in_script(fault.diagnostic());
            if is_reliable {
                self.report(Severity::Error, place, fault.diagnostic().clone());
            }
            let statement = self.faulty_statement(place.start as usize);
            let text = &self.blanked_text[statement.clone()];
            if self.dialect == Dialect::Rhai || text.trim().is_empty() {
                return;
            }
            // Nobody knows what a file would have defined.
            let uses_files =
                scan(text, Dialect::Stk).any(|it| matches!(it.text, "import" | "save"));
            is_reliable &= self.outline.is_parsed && !uses_files;
            self.blank_out(statement);
        }
    }

    fn report(&mut self, severity: Severity, place: Span, diagnostic: Diagnostic) {
        if self
            .problems
            .iter()
            .all(|known| known.diagnostic != diagnostic)
        {
            self.problems.push(Problem {
                severity,
                place,
                diagnostic,
            });
        }
    }

    fn place_in_script(&self, diagnostic: &Diagnostic) -> Span {
        let notes = diagnostic.notes.iter().map(|note| note.span);
        let mut places = [diagnostic.span].into_iter().chain(notes).flatten();
        places
            .find(|span| span.source == 0)
            .unwrap_or(self.source.span(0..0))
    }

    /// A bracket that is left open shows as an error further down.
    fn faulty_statement(&self, error: usize) -> Range<usize> {
        let is_there = |&&at: &&usize| at <= error && self.blanked_text.as_bytes()[at] != b' ';
        let bracket = self.layout.unclosed.iter().find(is_there);
        self.layout.statement_at(bracket.copied().unwrap_or(error))
    }

    fn blank_out(&mut self, statement: Range<usize>) {
        let declared = layout::declarations(&self.source.text[statement.clone()], Dialect::Stk);
        let names = declared
            .iter()
            .filter(|it| it.is_global)
            .map(|it| it.name.text);
        for name in names.chain([LAST_VALUE]) {
            self.assumed.bind(&name.into(), Value::None);
        }
        let blanks = " ".repeat(statement.len());
        self.blanked_text.replace_range(statement, &blanks);
    }

    /// The file that holds `span`, unless that is the script's own, and its text.
    pub fn file_of(&self, span: Span) -> (Option<PathBuf>, Arc<Source>) {
        match self.imports.source(span.source) {
            Some((path, source)) => (Some(path), source),
            None => (None, self.source.clone()),
        }
    }
}
