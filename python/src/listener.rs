//! Hands a run's output to Python, and lets Python see to its signals.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use stk::unstable::{self, Cause, Context, Drawer, Event, Fallible, Listener, Pace, Plot, Value};

use crate::errors::raised;
use crate::from_stk;
use crate::lookup::imported;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RunKind {
    /// A function's call. What it shows is displayed, and its plot is its result.
    Call,
    /// `Session.run`, which displays nothing but gives the last thing shown.
    Script,
    /// A notebook's cell, which displays everything.
    Cell,
}

pub enum Shown {
    Value(Value),
    Plot(Plot),
}

pub struct PyListener {
    run_kind: RunKind,
    /// The last thing that was not displayed.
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
    fn attend(&self, events: Vec<Event>) -> Result<(), Cause> {
        let attend = |py: Python| {
            py.check_signals()?;
            events
                .into_iter()
                .try_for_each(|event| self.pass_on(py, event))
        };
        // Nobody is left to tell once the interpreter is closing.
        let outcome = Python::try_attach(attend).unwrap_or(Ok(()));
        outcome.map_err(|error| Arc::new(error) as Cause)
    }

    fn note_draws(&self, drawer: Drawer) -> Result<(), Cause> {
        /// The process whose single calls need no more checks.
        static SETTLED_IN: AtomicU32 = AtomicU32::new(0);
        let (is_session, process) = (drawer == Drawer::UnseededSession, std::process::id());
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
    pace: Pace,
    work: impl Fn(&mut Context) -> Fallible<T> + Send + 'static,
) -> PyResult<T> {
    perform_for(PyListener::new(RunKind::Call), py, pace, work)
}

fn perform_for<T: Send + 'static>(
    listener: Arc<PyListener>,
    py: Python,
    pace: Pace,
    work: impl Fn(&mut Context) -> Fallible<T> + Send + 'static,
) -> PyResult<T> {
    let outcome = py.detach(|| unstable::perform(pace, listener, work));
    outcome.map_err(|failure| raised(py, failure))
}

/// As [`perform`], for a call. One that gives nothing but draws gives its plot.
pub fn call<'py>(
    py: Python<'py>,
    pace: Pace,
    work: impl Fn(&mut Context) -> Fallible<Value> + Send + 'static,
) -> PyResult<Bound<'py, PyAny>> {
    let listener = PyListener::new(RunKind::Call);
    let result = perform_for(listener.clone(), py, pace, work)?;
    match (&result, listener.replace_kept(None)) {
        (Value::Nothing, Some(Shown::Plot(plot))) => from_stk::plot(py, plot),
        _ => from_stk::object(py, &result),
    }
}
