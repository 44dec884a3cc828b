//! Converts stk's values to Python's.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList};
use stk::unstable::{Fault, IBig, Number, Plot, Value};

use crate::errors::raised;
use crate::handle::{PyHandle, PyPlotHandle};
use crate::lookup::imported;

/// Converts a value to a Python object. Numbers, texts and lists are copied.
/// All else stays in stk, behind a handle.
pub fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Nothing | Value::None => Ok(py.None().into_bound(py)),
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Number(it) => number(py, it),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::List(list) => {
            py.check_signals()?;
            let items = list.iter().map(|item| object(py, item));
            let items = PyList::new(py, items.collect::<PyResult<Vec<_>>>()?)?;
            match list.headings {
                None => Ok(items.into_any()),
                Some(_) => imported!(py, "stackelberg._values", "HeadedList")?
                    .call1((items, PyHandle(value.clone()))),
            }
        }
        Value::Foreign(_) => Err(raised(
            py,
            Fault::new("this Rhai value has no form in Python")
                .hint("make it a number, a text, an array or a map"),
        )),
        _ => wrapped(py, value),
    }
}

/// Wraps a handle to `value` in the Python class that displays it as stk does.
pub fn wrapped<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    let class = match value {
        Value::Record(_) => imported!(py, "stackelberg._values", "Record"),
        Value::Table(_) => imported!(py, "stackelberg._values", "Table"),
        Value::Game(_) => imported!(py, "stackelberg._values", "Game"),
        _ if value.as_stored_result().is_some_and(|it| it.is_run) => {
            imported!(py, "stackelberg._values", "Run")
        }
        Value::Solution(_) => imported!(py, "stackelberg._values", "Solution"),
        Value::Run(_) => imported!(py, "stackelberg._values", "Run"),
        Value::Function(_) => imported!(py, "stackelberg._values", "Function"),
        _ => imported!(py, "stackelberg._values", "Value"),
    };
    class?.call1((PyHandle(value.clone()),))
}

/// Whether `object` is of one of the classes that [`wrapped`] makes.
pub fn is_wrapped(object: &Bound<PyAny>) -> PyResult<bool> {
    let class = imported!(object.py(), "stackelberg._values", "Value")?;
    object.get_type().is_subclass(class)
}

pub fn plot(py: Python<'_>, plot: Plot) -> PyResult<Bound<'_, PyAny>> {
    imported!(py, "stackelberg._plot", "Plot")?.call1((PyPlotHandle(plot),))
}

/// Converts a number. An exact payoff or probability is a `Fraction` even where
/// it is whole, unless it is too large for a machine word. A count is an `int`.
fn number<'py>(py: Python<'py>, number: &Number) -> PyResult<Bound<'py, PyAny>> {
    let fraction = || imported!(py, "fractions", "Fraction");
    match number {
        Number::Float(float) => float.into_bound_py_any(py),
        _ if let Some(count) = number.as_count() => count.into_bound_py_any(py),
        Number::Small(small) | Number::SmallReal(small) => {
            fraction()?.call1((small.numerator, small.denominator))
        }
        Number::Big(big) if big.denominator().is_one() => integer(py, big.numerator()),
        Number::Big(big) => fraction()?.call1((
            integer(py, big.numerator())?,
            integer(py, &big.denominator().clone().into())?,
        )),
    }
}

/// Converts a big integer by way of hexadecimal, since Python limits the length
/// of a decimal.
fn integer<'py>(py: Python<'py>, integer: &IBig) -> PyResult<Bound<'py, PyAny>> {
    py.get_type::<PyInt>().call1((format!("{integer:x}"), 16))
}
