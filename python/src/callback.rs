//! Wraps a Python function so that stk can call it, from any of its threads.

use std::sync::Arc;

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use stk::unstable::{self, Call, Callable, Context, Fallible, Fault, Globals, Stopped, Value};

use crate::from_stk;
use crate::lookup::imported;
use crate::running::Running;

/// Converts what a callback returns to stk's value.
///
/// Converting a Python function makes a callback, and the callback's result
/// must be converted in its turn. `to_stk` hands its conversion in through this
/// type, which is the only way back up to it.
pub type ResultConverter = fn(&Bound<PyAny>) -> PyResult<Value>;

/// A callback shares its Python function, since a call may be handed to
/// another thread.
#[derive(Clone)]
pub struct Callback(Arc<PyCallbackTarget>);

struct PyCallbackTarget {
    function: Py<PyAny>,
    /// The function's name, which a lambda lacks.
    name: Option<String>,
    parameters: Vec<String>,
    convert_result: ResultConverter,
}

/// A call's arguments, owned so that they can go to another thread.
struct PyArguments {
    positional: Vec<Value>,
    named: Vec<(Arc<str>, Value)>,
}

impl Callback {
    pub fn new(function: &Bound<PyAny>, convert_result: ResultConverter) -> PyResult<Self> {
        // Importing this module sets the hook that stops callbacks at exit.
        function.py().import("stackelberg._exit")?;
        let describe = imported!(
            function.py(),
            "stackelberg._simplify",
            "name_and_parameters"
        )?;
        let (name, parameters) = describe.call1((function,))?.extract()?;
        Ok(Self(Arc::new(PyCallbackTarget {
            function: function.clone().unbind(),
            name,
            parameters,
            convert_result,
        })))
    }

    /// Calls the Python function. A script's function among the arguments is
    /// sealed: it is bound to its session's `globals`, so that Python can call
    /// it outside the session.
    fn invoke(&self, py: Python, call: &PyArguments, globals: &Arc<Globals>) -> PyResult<Value> {
        let _running = Running::start(py)?;
        let object = |value| {
            let value = unstable::seal(value, globals);
            from_stk::object(
                py,
                &value.map_err(|fault| crate::errors::raised(py, fault))?,
            )
        };
        let positional = call.positional.iter().map(object);
        let positional = PyTuple::new(py, positional.collect::<PyResult<Vec<_>>>()?)?;
        let named = PyDict::new(py);
        for (name, value) in &call.named {
            named.set_item(&**name, object(value)?)?;
        }
        let result = self.0.function.bind(py).call(positional, Some(&named))?;
        (self.0.convert_result)(&result)
    }

    /// Turns what the function raised into a fault. Anything that is not an
    /// `Exception`, such as `SystemExit`, becomes an interruption, because it
    /// must not be passed over as a function's errors sometimes are.
    fn fault(&self, py: Python, error: PyErr) -> Fault {
        let fault = match error.is_instance_of::<PyException>(py) {
            true => Fault::new(format!("`{}` raised {error}", self.signature())),
            false => Stopped::Interrupted.into(),
        };
        fault.caused_by(Arc::new(error))
    }
}

impl Callable for Callback {
    fn signature(&self) -> String {
        format!(
            "{}({})",
            self.name().unwrap_or("lambda"),
            self.0.parameters.join(", ")
        )
    }

    fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    fn parameter_names(&self) -> Vec<&str> {
        self.0.parameters.iter().map(String::as_str).collect()
    }

    fn call(&self, call: Call, context: &mut Context) -> Fallible<Value> {
        let (this, positional) = (self.clone(), call.positional.to_vec());
        let arguments = PyArguments {
            positional,
            named: call.named,
        };
        context.nested(|context| {
            unstable::call_back(context, move |globals| {
                let invoke = |py: Python| {
                    this.invoke(py, &arguments, globals)
                        .map_err(|it| this.fault(py, it))
                };
                Python::try_attach(invoke).unwrap_or_else(|| Err(Stopped::Interrupted.into()))
            })
        })
    }
}
