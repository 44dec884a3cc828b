//! What a session offers to all the code that runs in it.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{Fallible, Value};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::base::stack;
use crate::base::text::with_plain_line_ends;
use crate::base::watch::Watch;

/// Something that a script puts out.
#[derive(Clone)]
pub enum Emission {
    Value(Value),
    /// From `print`.
    Line(String),
    /// A plot for the terminal, to be drawn at a width and with or without
    /// colour.
    Picture(Arc<dyn Fn(usize, bool) -> String + Send + Sync>),
    Warning(Diagnostic),
    Saved(PathBuf),
}

pub trait Console: Send + Sync {
    fn emit(&self, emission: Emission, host: &Host) -> Fallible<()>;
}

/// Where `save` and `plot` write.
#[derive(Debug, Clone, Default)]
pub struct Destination {
    pub folder: PathBuf,
    /// Refuse every path that leads out of the folder.
    pub is_confined: bool,
}

/// The threads for experiments, started when one first needs them.
pub struct Workers {
    jobs: usize,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    /// By default, one for each core.
    pub fn new(jobs: Option<usize>) -> Self {
        let jobs =
            jobs.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        Self {
            jobs,
            pool: OnceLock::new(),
        }
    }

    /// `None` for one job, or if the system has no threads to give; results are
    /// the same either way.
    pub fn pool(&self) -> Option<&ThreadPool> {
        let start = || {
            ThreadPoolBuilder::new()
                .num_threads(self.jobs)
                .stack_size(stack::BYTES)
                .start_handler(|_| stack::mark_base())
        };
        self.pool
            .get_or_init(|| (self.jobs > 1).then(|| start().build().ok()).flatten())
            .as_ref()
    }
}

pub struct Host {
    pub console: Arc<dyn Console>,
    pub watch: Arc<Watch>,
    pub workers: Arc<Workers>,
    pub destination: Destination,
    /// `--seed`.
    pub replication: u64,
    pub sources: RwLock<Vec<Arc<Source>>>,
}

impl Host {
    pub fn add_source(&self, name: String, folder: PathBuf, text: String) -> Arc<Source> {
        let text = with_plain_line_ends(text);
        let mut sources = self.sources.write().unwrap_or_else(PoisonError::into_inner);
        let source = Arc::new(Source {
            id: sources.len() as u32,
            name,
            folder,
            text,
        });
        sources.push(source.clone());
        source
    }

    pub fn source(&self, span: Span) -> Option<Arc<Source>> {
        self.sources
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(span.source as usize)
            .cloned()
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
