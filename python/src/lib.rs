//! The native module `stackelberg._native`. The classes that users meet are
//! written in Python, and wrap the ones here.
//!
//! The binding reaches the crate through `stk::unstable`, which is hidden and
//! may change in any release.
//!
//! Each file imports only files that come before it in this order:
//!
//! 1. `lookup`, `errors`, `frames`, `running` and `handle` are the basic types
//!    and tools.
//! 2. `array`, `from_stk`, `labels`, `callback` and `to_stk` convert values.
//! 3. `listener` runs work and passes its output to Python.
//! 4. `handle_methods`, `registry` and `session` are what Python calls.
//!
//! Conversion is recursive, since `to_stk` makes callbacks whose results need
//! `to_stk`. That recursion goes through `callback::ResultConverter`.

mod array;
mod callback;
mod errors;
mod frames;
mod from_stk;
mod handle;
mod handle_methods;
mod labels;
mod listener;
mod lookup;
mod registry;
mod running;
mod session;
mod to_stk;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;
    use stk::unstable;

    #[pymodule_export]
    use crate::handle::{PyHandle, PyPlotHandle};
    #[pymodule_export]
    use crate::handle_methods::restore;
    #[pymodule_export]
    use crate::registry::{PyBuiltin, PyParameter, builtins};
    #[pymodule_export]
    use crate::running::threads_in_callbacks;
    #[pymodule_export]
    use crate::session::PySession;
    #[pymodule_export]
    use crate::to_stk::{matrix, ratio, table};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn seed(seed: &Bound<PyAny>) -> PyResult<()> {
        let value = crate::to_stk::value(seed, "the seed")?;
        unstable::seed(&value).map_err(|fault| crate::errors::raised(seed.py(), fault))
    }

    #[pyfunction]
    fn is_total_name(name: &str) -> bool {
        unstable::is_total_name(name)
    }

    #[pyfunction]
    fn is_margin_name(name: &str) -> bool {
        unstable::is_margin_name(name)
    }

    /// Whether a sheet would take `name` for the heading of its rows' labels.
    #[pyfunction]
    fn is_labels_name(name: &str) -> bool {
        unstable::is_corner_name(name) || unstable::is_scale_name(name)
    }

    #[pyfunction]
    fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| unstable::run_command(arguments))
    }
}
