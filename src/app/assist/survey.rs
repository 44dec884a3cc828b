//! Makes a *survey* of a script, which is the analysis of `stk check` continued
//! past errors.
//!
//! `interpreter::analyse` changes no state and shows nothing, so it can be
//! called on what is being typed, but it stops at the first error. So the
//! statement there is replaced by blanks, the names that it would have defined
//! are assumed to exist, and the analysis runs again. Offsets never move.
//!
//! ```text
//! let a = slove(1)    # Pass 1 reports `slove`, and blanks this line.
//! a + b               # Pass 2 assumes `a`, and reports `b`.
//! ```
//!
//! In a survey's spans, source 0 is the script itself.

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

/// A script is analysed at most this many times.
const MOST_PASSES: usize = 50;
/// The passes together analyse at most this many bytes, except that there is
/// always one pass. So a huge script is analysed only once.
const MOST_BYTES: usize = 1_000_000;

/// An error or a warning that a survey found.
pub struct Finding {
    pub severity: Severity,
    /// The place is always in the script itself. For an error in an imported
    /// file, it is the `import`.
    pub place: Span,
    pub diagnostic: Diagnostic,
}

/// The problems and the definitions of one text, which may have errors.
pub struct Survey {
    pub source: Arc<Source>,
    pub problems: Vec<Finding>,
    pub(super) dialect: Dialect,
    pub(super) layout: Layout,
    pub(super) outline: Outline,
    /// This is the text with blanks in place of its faulty statements.
    pub(super) blanked_text: String,
    /// These are the names that the faulty statements would have defined.
    assumed: Globals,
    pub(super) imports: Imports,
    path: Option<PathBuf>,
    /// This is true if the text contains `import`, so that a change to another
    /// file could change the result.
    pub has_imports: bool,
}

impl Survey {
    /// Surveys `text`, whose lines must end in `\n` alone. Imports are read
    /// from `buffers` in preference to the disk.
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

    /// Analyses `text` as if it stood in this script's place, with the assumed
    /// names defined.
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
        // After some errors, later ones may be mere consequences, and so are
        // not reported.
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
            // The names that a file would have defined are unknown, so they
            // cannot be assumed.
            let uses_files =
                scan(text, Dialect::Stk).any(|it| matches!(it.text, "import" | "save"));
            is_reliable &= self.outline.is_parsed && !uses_files;
            self.blank_out(statement);
        }
    }

    /// Records a problem, unless it has been found already.
    fn report(&mut self, severity: Severity, place: Span, diagnostic: Diagnostic) {
        if self
            .problems
            .iter()
            .all(|known| known.diagnostic != diagnostic)
        {
            self.problems.push(Finding {
                severity,
                place,
                diagnostic,
            });
        }
    }

    /// Returns the first of a diagnostic's places that is in the script itself,
    /// or else the start of the script.
    fn place_in_script(&self, diagnostic: &Diagnostic) -> Span {
        let notes = diagnostic.notes.iter().map(|note| note.span);
        let mut places = [diagnostic.span].into_iter().chain(notes).flatten();
        places
            .find(|span| span.source == 0)
            .unwrap_or(self.source.span(0..0))
    }

    /// Returns the statement to blame for an error at the offset `error`. A
    /// bracket that is left open shows as an error further down, so the
    /// statement of the first such bracket is blamed, unless it has been
    /// blanked out.
    fn faulty_statement(&self, error: usize) -> Range<usize> {
        let is_there = |&&at: &&usize| at <= error && self.blanked_text.as_bytes()[at] != b' ';
        let bracket = self.layout.unclosed.iter().find(is_there);
        self.layout.statement_at(bracket.copied().unwrap_or(error))
    }

    /// Replaces a statement by blanks, and assumes the global names that it
    /// declares, and `_`.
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

    /// Returns the path and the source of the file that holds `span`. The path
    /// is `None` for the script itself.
    pub fn file_of(&self, span: Span) -> (Option<PathBuf>, Arc<Source>) {
        match self.imports.source(span.source) {
            Some((path, source)) => (Some(path), source),
            None => (None, self.source.clone()),
        }
    }
}
