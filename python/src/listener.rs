//! Runs work for Python: passes on its output, and lets Python see to its
//! signals.
//!
//! A supervised thread costs as much as dozens of small solves. So work whose
//! pace is `MayBeQuick` is first tried on the caller's thread, and is started
//! again under supervision if it takes over 2 ms. The waiting thread then
//! passes on the output and looks for Ctrl-C, so no signal handler is needed.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use stk::unstable::{
    self, Cause, Context, Event, Fallible, Listener, Plot, StartMode, StreamOwner, Value,
};

use crate::errors::raised;
use crate::from_stk;
use crate::lookup::imported;

/// How a run was started, which decides what becomes of its values and plots.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RunKind {
    /// A call of a function displays the values that it shows, and keeps its
    /// plot as its result.
    Call,
    /// `Session.run` displays no value or plot, but gives the last one shown.
    Script,
    /// A notebook's cell displays everything.
    Cell,
}

pub enum Shown {
    Value(Value),
    Plot(Plot),
}

/// Hands the events of one run to `_output.py`.
pub struct PyListener {
    run_kind: RunKind,
    /// The last value or plot that was shown but not displayed.
    kept: Mutex<Option<Shown>>,
}

impl PyListener {
    pub fn new(run_kind: RunKind) -> Arc<Self> {
        Arc::new(Self {
            run_kind,
            kept: Mutex::default(),
        })
    }

    pub fn replace_kept(&self, shown: Option<Shown>) -> Option<Shown> {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut kept, shown)
    }

    fn pass_on(&self, py: Python, event: Event) -> PyResult<()> {
        let show = |shown| {
            imported!(py, "stackelberg._output", "show")?
                .call1((shown,))
                .map(drop)
        };
        let say = |line: String| {
            imported!(py, "stackelberg._output", "say")?
                .call1((line,))
                .map(drop)
        };
        match (event, self.run_kind) {
            (Event::Value(value), RunKind::Script) => {
                drop(self.replace_kept(Some(Shown::Value(value))))
            }
            (Event::Value(value), _) => show(from_stk::wrapped(py, &value)?)?,
            (Event::Plot(plot), RunKind::Cell) => show(from_stk::plot(py, plot)?)?,
            (Event::Plot(plot), _) => drop(self.replace_kept(Some(Shown::Plot(plot)))),
            (Event::Line(line), _) => say(line)?,
            (Event::Saved(path), RunKind::Cell) => say(format!("wrote {}", path.display()))?,
            (Event::Saved(_), _) => {}
            (Event::Warning(text), _) => {
                drop(imported!(py, "stackelberg._output", "warn")?.call1((text,))?)
            }
            (Event::Note(text), _) => {
                drop(imported!(py, "stackelberg._output", "note")?.call1((text,))?)
            }
        }
        Ok(())
    }
}

impl Listener for PyListener {
    fn receive(&self, events: Vec<Event>) -> Result<(), Cause> {
        let attend = |py: Python| {
            py.check_signals()?;
            events
                .into_iter()
                .try_for_each(|event| self.pass_on(py, event))
        };
        // Once the interpreter is closing, the events are dropped.
        let outcome = Python::try_attach(attend).unwrap_or(Ok(()));
        outcome.map_err(|error| Arc::new(error) as Cause)
    }

    /// Has `_workers.py` warn if this process is a worker that draws the same
    /// random numbers as every other.
    fn note_draws(&self, drawer: StreamOwner) -> Result<(), Cause> {
        /// The process whose single calls need no more checks.
        static SETTLED_IN: AtomicU32 = AtomicU32::new(0);
        let (is_session, process) = (drawer == StreamOwner::UnseededSession, std::process::id());
        if !is_session && SETTLED_IN.load(Relaxed) == process {
            return Ok(());
        }
        let check = |py: Python| {
            let check = imported!(py, "stackelberg._workers", "check_draws")?;
            check.call1((is_session,))?.is_truthy()
        };
        let is_settled = Python::try_attach(check).unwrap_or(Ok(true));
        if is_settled.map_err(|error| Arc::new(error) as Cause)? && !is_session {
            SETTLED_IN.store(process, Relaxed);
        }
        Ok(())
    }
}

/// Does `work` without the GIL.
pub fn perform<T: Send + 'static>(
    py: Python,
    pace: StartMode,
    work: impl Fn(&mut Context) -> Fallible<T> + Send + 'static,
) -> PyResult<T> {
    perform_for(PyListener::new(RunKind::Call), py, pace, work)
}

fn perform_for<T: Send + 'static>(
    listener: Arc<PyListener>,
    py: Python,
    pace: StartMode,
    work: impl Fn(&mut Context) -> Fallible<T> + Send + 'static,
) -> PyResult<T> {
    let outcome = py.detach(|| unstable::perform(pace, listener, work));
    outcome.map_err(|failure| raised(py, failure))
}

/// Does a function's `work` without the GIL, and converts its result. A call
/// that gives nothing but draws a plot gives that plot.
pub fn call<'py>(
    py: Python<'py>,
    pace: StartMode,
    work: impl Fn(&mut Context) -> Fallible<Value> + Send + 'static,
) -> PyResult<Bound<'py, PyAny>> {
    let listener = PyListener::new(RunKind::Call);
    let result = perform_for(listener.clone(), py, pace, work)?;
    match (&result, listener.replace_kept(None)) {
        (Value::Nothing, Some(Shown::Plot(plot))) => from_stk::plot(py, plot),
        _ => from_stk::object(py, &result),
    }
}
