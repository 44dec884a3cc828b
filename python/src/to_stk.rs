//! Converts Python's values to stk's. Python's own types and the common arrays
//! are read here, for speed. `_simplify.py` turns all others into those, and
//! `_frames.py` gives every library's data frame one form.

use std::sync::Arc;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyIterator, PyList, PyString, PyTuple};
use stk::unstable::{
    Fault, Headings, IBig, LIST_ITEMS, NESTING, Number, Rational, Record, Table, Value, check_bits,
};

use crate::array::PyArray;
use crate::callback::Callback;
use crate::errors::raised;
use crate::frames::Frames;
use crate::handle::PyHandle;
use crate::lookup::imported;
use crate::{from_stk, labels};

/// A long list is checked for Ctrl-C once in this many items, so that the
/// checks cost little and the wait is still short.
const ITEMS_PER_SIGNAL_CHECK: usize = 4096;

pub enum ConversionError {
    /// Python raised an exception during the conversion.
    Raised(PyErr),
    /// The object has no form in stk. The text holds the subscripts that lead
    /// to the part at fault, such as `[2]['cost']`.
    Unfit(Fault, String),
}

type Converted<T = Value> = Result<T, ConversionError>;

impl ConversionError {
    /// Returns the exception to raise. `subject` says what was being converted.
    pub fn into_error(self, py: Python, subject: &str) -> PyErr {
        const LONGEST_PATH: usize = 60;
        match self {
            Self::Raised(error) => error,
            Self::Unfit(fault, path) if path.is_empty() || path.len() > LONGEST_PATH => {
                raised(py, fault.about(subject))
            }
            Self::Unfit(fault, path) => raised(py, fault.about(format!("{subject}, at {path}"))),
        }
    }

    /// Puts `subscript` before the path to the part at fault.
    fn inside(self, subscript: impl std::fmt::Debug) -> Self {
        match self {
            Self::Unfit(fault, path) => Self::Unfit(fault, format!("[{subscript:?}]{path}")),
            raised => raised,
        }
    }
}

impl From<PyErr> for ConversionError {
    fn from(error: PyErr) -> Self {
        Self::Raised(error)
    }
}

impl From<Fault> for ConversionError {
    fn from(fault: Fault) -> Self {
        Self::Unfit(fault, String::new())
    }
}

/// Converts an object whose use is not known. `subject` names it in an error.
pub fn value(object: &Bound<PyAny>, subject: &str) -> PyResult<Value> {
    labels::check_alone(object)?;
    convert(object, Frames::AreTables).map_err(|error| error.into_error(object.py(), subject))
}

pub fn convert(object: &Bound<PyAny>, frames: Frames) -> Converted {
    nested(object, frames, 0)
}

fn nested(object: &Bound<PyAny>, frames: Frames, depth: usize) -> Converted {
    let py = object.py();
    if let Ok(float) = object.cast::<PyFloat>() {
        return finite(float.value());
    }
    // The depth is limited, since a list may hold itself.
    NESTING.check(depth).map_err(Fault::from)?;
    if let Ok(truth) = object.cast::<PyBool>() {
        Ok(truth.is_true().into())
    } else if let Ok(whole) = object.cast::<PyInt>() {
        let small = whole.extract().map(Number::integer);
        Ok(small
            .or_else(|_| integer(whole).map(|it| Rational::from(it).into()))?
            .into())
    } else if let Ok(text) = object.cast::<PyString>() {
        Ok(text.to_str()?.into())
    } else if object.is_none() {
        Ok(Value::None)
    } else if object.is_exact_instance_of::<PyList>() || object.is_exact_instance_of::<PyTuple>() {
        list(object.try_iter()?, depth)
    } else if let Some(array) = PyArray::of(object)? {
        Ok(array.into_value()?)
    } else if from_stk::is_wrapped(object)? {
        nested(&object.getattr(intern!(py, "_handle"))?, frames, depth)
    } else if let Ok(handle) = object.cast::<PyHandle>() {
        Ok(handle.get().0.clone())
    } else if let Ok(fields) = object.cast_exact::<PyDict>() {
        record(fields, depth)
    } else {
        unusual(object, frames, depth)
    }
}

/// Converts an object of a type that [`nested`] does not read, with the help of
/// `_simplify.py`.
fn unusual(object: &Bound<PyAny>, frames: Frames, depth: usize) -> Converted {
    let py = object.py();
    let simplify = imported!(py, "stackelberg._simplify", "simplified")?;
    let simpler = simplify.call1((object, frames == Frames::AreMatrices))?;
    if !simpler.is(object) {
        nested(&simpler, frames, depth + 1)
    } else if let Ok(items) = object.cast::<PyIterator>() {
        list(items.clone(), depth)
    } else if object.is_callable() {
        let callback = Callback::new(object, |result| value(result, "its result"))?;
        Ok(Value::Function(Arc::new(callback)))
    } else {
        let fault = Fault::new(format!(
            "stk has no value like Python's `{}`",
            object.get_type().name()?
        ));
        Err(fault.hint("it takes numbers, texts, lists, dicts, arrays, data frames and functions; for a set, give `sorted(…)`").into())
    }
}

fn finite(float: f64) -> Converted {
    match float {
        _ if float.is_finite() => Ok(float.into()),
        _ if float.is_nan() => Err(Fault::new("this is NaN")
            .hint("fill it in, as `.fillna(…)` does; where a value may be missing, as in a table, write `None`")
            .into()),
        _ => Err(Fault::new("this is infinite")
            .hint("write a large number such as 1e9")
            .into()),
    }
}

/// Reads a big integer by way of hexadecimal, since Python limits the length of
/// a decimal.
fn integer(whole: &Bound<PyInt>) -> Converted<IBig> {
    check_bits(whole.call_method0("bit_length")?.extract()?).map_err(Fault::from)?;
    let digits: String = whole.call_method1("__format__", ("x",))?.extract()?;
    Ok(IBig::from_str_radix(&digits, 16).map_err(Fault::new)?)
}

fn list(items: Bound<PyIterator>, depth: usize) -> Converted {
    let (py, mut values, mut weight) = (items.py(), Vec::new(), 0);
    for (position, item) in items.enumerate() {
        if position % ITEMS_PER_SIGNAL_CHECK == 0 {
            py.check_signals()?;
        }
        let value =
            nested(&item?, Frames::AreTables, depth + 1).map_err(|it| it.inside(position))?;
        // The size is checked at every item, since an iterator may never end.
        weight += value.weight();
        LIST_ITEMS.check(weight).map_err(Fault::from)?;
        values.push(value);
    }
    Ok(Value::list(values)?)
}

fn record(fields: &Bound<PyDict>, depth: usize) -> Converted {
    let field = |(name, value): (Bound<PyAny>, Bound<PyAny>)| {
        let Ok(name) = name.extract::<&str>() else {
            let fault = Fault::new(format!(
                "a dict's keys must be texts, but one is {}",
                name.repr()?
            ));
            return Err(ConversionError::from(fault));
        };
        let value = nested(&value, Frames::AreTables, depth + 1).map_err(|it| it.inside(name))?;
        Ok((Arc::from(name), value))
    };
    // The dict is copied, since converting a value may run code that changes
    // it.
    let fields: Vec<_> = fields.copy()?.iter().map(field).collect::<Converted<_>>()?;
    Ok(Record::new(fields)?.into())
}

/// Makes an exact fraction. The denominator must not be 0.
#[pyfunction]
pub fn ratio(numerator: &Bound<PyInt>, denominator: &Bound<PyInt>) -> PyResult<PyHandle> {
    let ratio = || {
        Converted::Ok(Rational::from_parts_signed(
            integer(numerator)?,
            integer(denominator)?,
        ))
    };
    let ratio = ratio().map_err(|error| error.into_error(numerator.py(), "the fraction"))?;
    Ok(PyHandle(Number::from(ratio).real().into()))
}

/// Makes a table from a data frame's columns and their names.
#[pyfunction]
pub fn table(py: Python, names: Vec<String>, columns: Vec<Bound<PyAny>>) -> PyResult<PyHandle> {
    let table = || {
        let column = |(name, cells): (&String, &Bound<PyAny>)| {
            let cells = convert(cells, Frames::AreTables).map_err(|it| it.inside(name))?;
            Ok(cells.as_list()?.clone())
        };
        let columns: Vec<_> = names
            .iter()
            .zip(&columns)
            .map(column)
            .collect::<Converted<_>>()?;
        let height = columns.first().map_or(0, |cells| cells.len());
        let row = |row| {
            Ok(columns
                .iter()
                .filter_map(|cells| cells.get(row).cloned())
                .collect())
        };
        Converted::Ok(
            Table::new(names.iter().map(String::as_str))?.with_rows((0..height).map(row))?,
        )
    };
    let table = table().map_err(|error| error.into_error(py, "the data frame"))?;
    Ok(PyHandle(table.into()))
}

/// Makes a matrix from a data frame's rows. The names, where there are any,
/// become those of a game's actions.
#[pyfunction]
pub fn matrix(
    cells: &Bound<PyAny>,
    row_names: &Bound<PyAny>,
    column_names: &Bound<PyAny>,
) -> PyResult<PyHandle> {
    let actions = |names: &Bound<PyAny>| match convert(names, Frames::AreTables)? {
        Value::None => Converted::Ok(None),
        names => Ok(Some(names.as_actions()?)),
    };
    let matrix = || {
        let headings = Headings {
            rows: actions(row_names)?,
            columns: actions(column_names)?,
        };
        let rows = convert(cells, Frames::AreTables)?;
        Converted::Ok(Value::list_with_headings(
            Some(Arc::new(headings)),
            rows.as_list()?.iter().cloned().map(Ok),
        )?)
    };
    matrix()
        .map(PyHandle)
        .map_err(|error| error.into_error(cells.py(), "the data frame"))
}
