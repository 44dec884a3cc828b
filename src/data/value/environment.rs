//! What a session offers to all the code that runs in it.

use std::any::Any;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::{Fallible, Value};
use crate::base::diagnostic::Diagnostic;
use crate::base::host::Host;
use crate::base::source::{Source, Sources, Span};
use crate::base::watch::Watch;

/// Something that a script puts out.
#[derive(Clone)]
pub enum Emission {
    /// With the code that showed it.
    Value(Value, Span),
    /// From `print`.
    Line(String, Span),
    /// A plot that goes to no file.
    Picture(Arc<dyn Picture>),
    Warning(Diagnostic),
    /// Advice about a result that is right as it stands.
    Note(Diagnostic),
    Saved(PathBuf),
}

pub trait Picture: Any + Send + Sync {
    /// For a terminal of this width.
    fn text(&self, width: usize, has_colour: bool) -> String;
}

pub trait Console: Send + Sync {
    fn emit(&self, emission: Emission, environment: &Environment) -> Fallible<()>;

    /// Called often during a run, on the thread that waits for it.
    fn tend(&self, _watch: &Watch) {}
}

/// Where `save` and `plot` write.
#[derive(Debug, Clone, Default)]
pub struct Destination {
    pub folder: PathBuf,
    /// Refuse every path that leads out of the folder.
    pub is_confined: bool,
}

pub struct Environment {
    pub console: Arc<dyn Console>,
    pub watch: Arc<Watch>,
    pub destination: Destination,
    /// `--seed`.
    pub replication: u64,
    pub sources: Arc<Sources>,
    /// The places that have had a note.
    pub noted: Mutex<Vec<Option<Span>>>,
}

impl Environment {
    /// It writes to the current folder, and is the first replication.
    pub fn new(console: Arc<dyn Console>, watch: Arc<Watch>) -> Self {
        Self {
            console,
            watch,
            destination: Destination::default(),
            replication: 0,
            sources: Arc::default(),
            noted: Mutex::default(),
        }
    }

    pub fn host(&self) -> &'static dyn Host {
        self.watch.host
    }

    pub fn add_source(&self, name: String, folder: PathBuf, text: String) -> Arc<Source> {
        self.sources.add(name, folder, text)
    }

    pub fn source(&self, span: Span) -> Option<Arc<Source>> {
        Source::of(span)
    }

    /// `file:line:column`.
    pub fn location(&self, span: Span) -> String {
        self.source(span).map_or_else(String::new, |source| {
            let (line, column) = source.position(span.start as usize);
            format!("{}:{line}:{column}", source.name)
        })
    }

    /// A path that the code at `span` reads.
    pub fn path_from(&self, span: Span, path: &str) -> PathBuf {
        self.source(span)
            .map_or_else(|| path.into(), |source| source.folder.join(path))
    }
}
