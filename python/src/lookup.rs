//! Finds the Python classes and functions that the binding calls.

/// Gives the attribute `$name` of the Python module `$module`. Each use of the
/// macro looks it up only once.
macro_rules! imported {
    ($py:expr, $module:literal, $name:literal) => {{
        static FOUND: pyo3::sync::PyOnceLock<Py<PyAny>> = pyo3::sync::PyOnceLock::new();
        FOUND.import($py, $module, $name)
    }};
}
pub(crate) use imported;
