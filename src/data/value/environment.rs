//! What a session offers to all the code that runs in it: a console for output,
//! a watch, a folder to write to, and the scripts' sources.

use std::any::Any;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::{Fallible, Value};
use crate::base::diagnostic::Diagnostic;
use crate::base::host::Host;
use crate::base::source::{Source, Sources, Span};
use crate::base::watch::Watch;

/// One piece of a script's output.
#[derive(Clone)]
pub enum Emission {
    /// A value to show, with the place of the code that showed it.
    Value(Value, Span),
    /// A line from `print`, with the place of the call.
    Line(String, Span),
    /// A plot that goes to no file.
    Picture(Arc<dyn Picture>),
    Warning(Diagnostic),
    /// Advice about a result that is right as it stands.
    Note(Diagnostic),
    /// The path of a file that has been written.
    Saved(PathBuf),
}

/// A plot, as a console sees it.
pub trait Picture: Any + Send + Sync {
    /// Draws the plot in characters, for a terminal of this width.
    fn text(&self, width: usize, has_colour: bool) -> String;
}

/// The receiver of a session's output.
pub trait Console: Send + Sync {
    fn emit(&self, emission: Emission, environment: &Environment) -> Fallible<()>;

    /// Lets the console do periodic work, such as passing on output. It is
    /// called often during a run, on the thread that waits for the run.
    fn poll(&self, _watch: &Watch) {}
}

/// Where `save` and `plot` write.
#[derive(Debug, Clone, Default)]
pub struct Destination {
    pub folder: PathBuf,
    /// Whether to refuse every path that leads out of the folder.
    pub is_confined: bool,
}

/// The parts of a session that all its [`Context`](super::Context)s share.
pub struct Environment {
    pub console: Arc<dyn Console>,
    pub watch: Arc<Watch>,
    pub destination: Destination,
    /// The value of `--seed`, which is mixed into every seed.
    pub replication: u64,
    pub sources: Arc<Sources>,
    /// The places that have had a note, and so get no other.
    pub noted: Mutex<Vec<Option<Span>>>,
}

impl Environment {
    /// Makes an environment that writes to the current folder and has
    /// replication 0.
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

    /// Returns the start of a span as `file:line:column`, or an empty text if
    /// the span has no source.
    pub fn location(&self, span: Span) -> String {
        self.source(span).map_or_else(String::new, |source| {
            let (line, column) = source.position(span.start as usize);
            format!("{}:{line}:{column}", source.name)
        })
    }

    /// Resolves a path that the code at `span` reads, relative to the folder of
    /// that code's script.
    pub fn path_from(&self, span: Span, path: &str) -> PathBuf {
        self.source(span)
            .map_or_else(|| path.into(), |source| source.folder.join(path))
    }
}
