//! What Python can do with a handle: read its fields, display it, call it and
//! pickle it.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use stk::unstable::{
    self, Call, Context, Fallible, ImageFormat, Span, StartMode, Subscript, Value,
};

use crate::frames::Frames;
use crate::from_stk;
use crate::handle::{PyHandle, PyPlotHandle};
use crate::listener::{self, perform};
use crate::to_stk::{self, ConversionError};

impl PyHandle {
    /// Applies the function `inspect` to the handle's value, without the GIL.
    fn inspect<T: Send + 'static>(
        &self,
        py: Python,
        inspect: impl Fn(&Value, &Context) -> Fallible<T> + Send + 'static,
    ) -> PyResult<T> {
        let value = self.0.clone();
        // Picking from a table runs no code, and is quick however long it is.
        let pace = match value {
            Value::Table(_) => StartMode::MayBeQuick,
            _ => StartMode::of_values([&value]),
        };
        perform(py, pace, move |context| inspect(&value, context))
    }
}

#[pymethods]
impl PyHandle {
    fn names(&self) -> Vec<String> {
        self.0
            .field_names()
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    /// The number of the table's rows, or 0 if the value is not a table.
    fn rows(&self) -> usize {
        self.0.as_table().map_or(0, |table| table.rows().len())
    }

    fn field<'py>(&self, py: Python<'py>, name: String) -> PyResult<Bound<'py, PyAny>> {
        let field = self.inspect(py, move |value, context| {
            value.field(&name, &context.environment.watch)
        })?;
        from_stk::object(py, &field)
    }

    fn index<'py>(
        &self,
        py: Python<'py>,
        subscripts: Vec<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let subscripts = subscripts
            .iter()
            .map(|it| to_stk::value(it, "the index").map(Subscript::Value));
        let subscripts: Vec<_> = subscripts.collect::<PyResult<_>>()?;
        let picked = self.inspect(py, move |value, context| {
            value.index(&subscripts, &context.environment.watch)
        })?;
        from_stk::object(py, &picked)
    }

    fn text(&self, py: Python) -> PyResult<String> {
        self.inspect(py, unstable::text)
    }

    fn html(&self, py: Python) -> PyResult<Option<String>> {
        self.inspect(py, unstable::html)
    }

    fn json(&self, py: Python) -> PyResult<String> {
        self.inspect(py, unstable::json)
    }

    /// Returns the value as plain values, which is what a pickle holds.
    fn snapshot<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        from_stk::object(py, &self.inspect(py, unstable::snapshot)?)
    }

    fn equals(&self, other: &Bound<PyAny>) -> PyResult<bool> {
        let py = other.py();
        let other = match to_stk::convert(other, Frames::AreTables) {
            Ok(other) => other,
            Err(ConversionError::Unfit(..)) => return Ok(false),
            Err(ConversionError::Raised(error)) => return Err(error),
        };
        self.inspect(py, move |value, context| {
            value.equals(&other, &context.environment.watch)
        })
    }

    fn call<'py>(
        &self,
        positional: &Bound<'py, PyTuple>,
        named: &Bound<'py, PyDict>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, function) = (positional.py(), self.0.clone());
        let positional = positional
            .iter()
            .map(|it| to_stk::value(&it, "an argument"));
        let positional: Vec<Value> = positional.collect::<PyResult<_>>()?;
        let named = named.iter().map(|(name, value)| {
            Ok((
                Arc::from(name.extract::<&str>()?),
                to_stk::value(&value, "an option")?,
            ))
        });
        let named: Vec<_> = named.collect::<PyResult<_>>()?;
        listener::call(py, StartMode::Supervised, move |context| {
            let call = Call {
                positional: positional.as_slice().into(),
                named: named.clone(),
                span: Span::NOWHERE,
            };
            function.as_function()?.call(call, context)
        })
    }
}

/// Rebuilds a value from the snapshot that a pickle holds.
#[pyfunction]
pub fn restore<'py>(snapshot: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = snapshot.py();
    let snapshot = to_stk::convert(snapshot, Frames::AreTables)
        .map_err(|it| it.into_error(py, "the pickle"))?;
    // A game with an interval is restored by running its script.
    let is_script = snapshot
        .as_list()
        .is_ok_and(|parts| matches!(parts[..], [_, Value::Text(_)]));
    let pace = if is_script {
        StartMode::Supervised
    } else {
        StartMode::of_values([&snapshot])
    };
    listener::call(py, pace, move |context| {
        unstable::restore(&snapshot, context)
    })
}

impl PyPlotHandle {
    fn image(&self, py: Python, format: ImageFormat) -> PyResult<Vec<u8>> {
        let plot = self.0.clone();
        perform(py, StartMode::Supervised, move |context| {
            plot.image(format, context)
        })
    }
}

#[pymethods]
impl PyPlotHandle {
    fn text(&self, py: Python) -> String {
        py.detach(|| self.0.text())
    }

    fn svg(&self, py: Python) -> PyResult<Vec<u8>> {
        self.image(py, ImageFormat::Svg)
    }

    fn png(&self, py: Python) -> PyResult<Vec<u8>> {
        self.image(py, ImageFormat::Png)
    }
}
