//! Handles: the Python objects that hold a value or a plot that stays in stk.
//!
//! The conversions make and open handles, and a handle's methods convert their
//! arguments and results. So the types are here, below the conversions, and the
//! methods are in `handle_methods.rs`, above them.

use pyo3::prelude::*;
use stk::unstable::{Plot, Value};

#[pyclass(name = "Handle", frozen, module = "stackelberg._native")]
pub struct PyHandle(pub Value);

#[pyclass(name = "PlotHandle", frozen, module = "stackelberg._native")]
pub struct PyPlotHandle(pub Plot);
