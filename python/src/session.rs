//! Exposes a session of stk's, for `_session.py` to wrap.

use std::num::NonZeroUsize;
use std::time::Duration;

use pyo3::prelude::*;
use stk::unstable::{self, Fallible, SessionSettings, Value};

use crate::errors::raised;
use crate::listener::{PyListener, RunKind, Shown};
use crate::{from_stk, to_stk};

#[pyclass(name = "Session", frozen, module = "stackelberg._native")]
pub struct PySession(unstable::EmbeddedSession);

fn object(py: Python<'_>, value: Fallible<Value>) -> PyResult<Bound<'_, PyAny>> {
    from_stk::object(py, &value.map_err(|fault| raised(py, fault))?)
}

impl PySession {
    /// Runs a script, and returns the last value or plot that it did not
    /// display.
    fn execute(&self, py: Python, script: &str, run_kind: RunKind) -> PyResult<Option<Shown>> {
        let listener = PyListener::new(run_kind);
        let outcome = py.detach(|| self.0.run(script, listener.clone()));
        outcome.map_err(|failure| raised(py, failure))?;
        Ok(listener.replace_kept(None))
    }
}

#[pymethods]
impl PySession {
    #[new]
    fn new(
        seed: Option<u64>,
        jobs: Option<NonZeroUsize>,
        timeout: Option<Duration>,
        memory: Option<u64>,
    ) -> Self {
        Self(unstable::EmbeddedSession::new(&SessionSettings {
            seed,
            jobs: jobs.map(usize::from),
            timeout,
            memory,
        }))
    }

    fn run<'py>(&self, py: Python<'py>, script: &str) -> PyResult<Bound<'py, PyAny>> {
        match self.execute(py, script, RunKind::Script)? {
            Some(Shown::Value(value)) => object(py, self.0.export(&value)),
            Some(Shown::Plot(plot)) => from_stk::plot(py, plot),
            None => Ok(py.None().into_bound(py)),
        }
    }

    fn run_cell(&self, py: Python, script: &str) -> PyResult<()> {
        self.execute(py, script, RunKind::Cell).map(drop)
    }

    fn get<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
        object(py, self.0.get(name))
    }

    fn set(&self, name: &str, object: &Bound<PyAny>) -> PyResult<()> {
        let py = object.py();
        let value = to_stk::value(object, &format!("`{name}`"))?;
        self.0.set(name, value).map_err(|fault| raised(py, fault))
    }

    fn names(&self) -> Vec<String> {
        self.0.names()
    }
}
