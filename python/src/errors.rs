//! Turns stk's failures into Python's exceptions.

use pyo3::prelude::*;
use stk::unstable::{FaultKind, RenderedFault, Stopped};

use crate::lookup::imported;

/// Returns the exception to raise for a failure. If a Python exception caused
/// the failure, it becomes the new one's `__cause__`.
pub fn raised(py: Python, failure: impl Into<RenderedFault>) -> PyErr {
    let RenderedFault {
        kind,
        report,
        cause,
    } = failure.into();
    let cause = cause.and_then(|cause| Some(cause.downcast_ref::<PyErr>()?.clone_ref(py)));
    let class = match kind {
        // An exception that interrupted the run is raised as it is. It may be
        // Ctrl-C, or a warning that the program has made an error.
        FaultKind::Stopped(Stopped::Interrupted) if let Some(cause) = cause => return cause,
        FaultKind::Stopped(Stopped::TimedOut) => imported!(py, "stackelberg._errors", "TimedOut"),
        FaultKind::FailedAssertion => imported!(py, "stackelberg._errors", "AssertionFailed"),
        FaultKind::Error | FaultKind::Stopped(_) => imported!(py, "stackelberg._errors", "Error"),
    };
    let error = class.and_then(|class| class.call1((report,)));
    let error = error.map_or_else(|error| error, PyErr::from_value);
    if cause.is_some() {
        error.set_cause(py, cause);
    }
    error
}
