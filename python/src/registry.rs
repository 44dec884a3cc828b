//! Shows Python the built-in functions: what the registry says of each, and how
//! to call it.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use stk::unstable::{self, Fallible, Number, Presence, Span, StartMode, Type, Value};

use crate::errors::raised;
use crate::frames::Frames;
use crate::to_stk::{self, ConversionError};
use crate::{array, from_stk, labels, listener};

#[pyfunction]
pub fn builtins() -> Vec<PyBuiltin> {
    unstable::builtins()
        .iter()
        .copied()
        .map(PyBuiltin)
        .collect()
}

#[pyclass(name = "Builtin", frozen, module = "stackelberg._native")]
pub struct PyBuiltin(&'static unstable::Builtin);

#[pyclass(name = "Parameter", frozen, get_all, module = "stackelberg._native")]
pub struct PyParameter {
    name: &'static str,
    presence: &'static str,
    accepts: &'static str,
    takes_none: bool,
    choices: Vec<&'static str>,
    help: String,
}

#[pymethods]
impl PyBuiltin {
    #[getter]
    fn name(&self) -> &'static str {
        self.0.name
    }

    #[getter]
    fn help(&self) -> &'static str {
        self.0.help
    }

    #[getter]
    fn example(&self) -> &'static str {
        self.0.example
    }

    #[getter]
    fn gives(&self) -> &'static str {
        self.0.gives.into()
    }

    #[getter]
    fn fields(&self) -> Vec<&'static str> {
        (self.0.fields)()
    }

    #[getter]
    fn parameters(&self) -> Vec<PyParameter> {
        let describe = |it: &&unstable::Parameter| PyParameter {
            name: it.name,
            presence: it.presence.into(),
            accepts: it.reader.accepted_type().into(),
            takes_none: it.reader.takes_none(),
            choices: it.reader.choices(),
            help: it.help(),
        };
        self.0.parameters.iter().map(describe).collect()
    }

    fn call<'py>(
        &self,
        positional: &Bound<'py, PyTuple>,
        named: &Bound<'py, PyDict>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, builtin) = (positional.py(), self.0);
        let named: Vec<_> = named.iter().collect();
        let mut arguments: Vec<_> = positional
            .iter()
            .map(|it| (None, Span::NOWHERE, it))
            .collect();
        for (name, value) in &named {
            // `from` is a keyword in Python, which spells it `from_`.
            let name: &str = name.extract()?;
            arguments.push((
                Some(name.strip_suffix('_').unwrap_or(name)),
                Span::NOWHERE,
                value.clone(),
            ));
        }
        let arranged = builtin
            .match_arguments(arguments.into_iter())
            .map_err(|fault| raised(py, fault))?;
        let of_arrays = match (builtin.name, &arranged[..]) {
            ("bimatrix", [Some(leader), Some(follower)]) => array::bimatrix(leader, follower)?,
            ("zero_sum", [Some(leader)]) => array::zero_sum(leader)?,
            _ => None,
        };
        if let Some(game) = of_arrays {
            return from_stk::object(py, &game);
        }
        let given = arranged.iter().enumerate();
        let given = given.filter_map(|(slot, it)| Some((it.as_ref()?, self.frames(slot))));
        labels::check_call(given, builtin.gives)?;
        let values = arranged
            .iter()
            .enumerate()
            .map(|(slot, object)| match object {
                Some(object) => self.argument(slot, object),
                None => Ok(Value::None),
            });
        let values: Vec<Value> = values.collect::<PyResult<_>>()?;
        listener::call(py, StartMode::of_call(builtin, &values), move |context| {
            builtin.invoke(&values, &[], Span::NOWHERE, context)
        })
    }
}

impl PyBuiltin {
    /// The parameter that takes the argument in `slot`, unless it is variadic.
    fn parameter(&self, slot: usize) -> Option<&unstable::Parameter> {
        let parameter = self.0.parameters.get(slot).copied();
        parameter.filter(|it| it.presence != Presence::Variadic)
    }

    /// What a data frame stands for as the argument in `slot`.
    fn frames(&self, slot: usize) -> Frames {
        match self.parameter(slot) {
            Some(it) if it.reader.accepted_type() == Type::List || it.name == "joint" => {
                Frames::AreMatrices
            }
            _ => Frames::AreTables,
        }
    }

    /// Converts the argument in `slot`, and names it in any error.
    fn argument(&self, slot: usize, object: &Bound<PyAny>) -> PyResult<Value> {
        let converted = to_stk::convert(object, self.frames(slot));
        let is_payoffs = self.0.gives == Type::Game && self.frames(slot) == Frames::AreMatrices;
        let converted = match converted {
            Ok(matrix) if is_payoffs => {
                with_truths_as_numbers(&matrix).map_err(ConversionError::from)
            }
            other => other,
        };
        converted.map_err(|error| {
            let which = self
                .parameter(slot)
                .map_or(format!("argument {}", slot + 1), |it| {
                    format!("`{}`", it.name)
                });
            error.into_error(object.py(), &format!("{which} of `{}`", self.0.name))
        })
    }
}

/// Booleans among payoffs become 0 and 1, since Python counts them so and a
/// mask such as `A > 0` is a natural matrix of payoffs.
fn with_truths_as_numbers(value: &Value) -> Fallible<Value> {
    let is_plain = |item: &Value| !matches!(item, Value::Bool(_) | Value::List(_));
    match value {
        Value::Bool(truth) => Ok(Number::integer((*truth).into()).into()),
        Value::List(list) if !list.iter().all(is_plain) => Value::list_with_headings(
            list.headings.clone(),
            list.iter().map(with_truths_as_numbers),
        ),
        _ => Ok(value.clone()),
    }
}
