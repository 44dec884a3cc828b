//! The built-ins of the section "Output": `sweep`, `show`, `print` and `text`.
//! The section also lists the plots.

use std::sync::Arc;

use super::plots;
use crate::base::limits;
use crate::data::value::{Callable, Emission, Fallible, List, Style, Value};
use crate::language::interpreter::readers::{ANY, Borrowed, COUNT, FUNCTION, LIST, Owned, TEXT};
use crate::language::interpreter::{Builtin, Parameter, Type, experiment};

const NAME: Parameter<Borrowed<str>> = Parameter::required("name", TEXT);
const SWEPT_VALUES: Parameter<Borrowed<Arc<List>>> = Parameter::required("values", LIST);
const TRIALS: Parameter<Owned<usize>> = Parameter::required("trials", COUNT);
const TRIAL_FUNCTION: Parameter<Borrowed<Arc<dyn Callable>>> =
    Parameter::required("function", FUNCTION);

const VALUE: Parameter<Borrowed<Value>> = Parameter::required("value", ANY);
const VALUES: Parameter<Borrowed<Value>> = Parameter::variadic("values", ANY);

pub const ALL: &[Builtin] = &[
    plots::PLOT,
    plots::FIGURE,
    Builtin {
        name: "sweep",
        parameters: &[&NAME, &SWEPT_VALUES, &TRIALS, &TRIAL_FUNCTION],
        help: "An experiment as a function, for Rhai and Python: calls `function(value)` in each \
               trial, and averages the fields of the map it returns.",
        example: "rhai { show(sweep(\"n\", [2, 4], 100, |n| #{ value: solve(random(n, \
                  n)).leader_utility })); }",
        gives: Type::Table,
        fields: Vec::new,
        body: |arguments, context| {
            let name = arguments.get(&NAME)?.into();
            let values = Value::List(arguments.get(&SWEPT_VALUES)?.clone());
            // If any swept value is not simply an integer, all are marked as
            // real, so that Rhai divides them all alike.
            let values = if values.has_reals() {
                Value::reals(values.as_list()?.iter().cloned())?
            } else {
                values
            };
            let trials = arguments.get(&TRIALS)?;
            let function = Value::Function(arguments.get(&TRIAL_FUNCTION)?.clone());
            experiment::sweep(
                name,
                values,
                trials.into(),
                function,
                arguments.span,
                context,
            )
        },
    },
    Builtin {
        name: "show",
        parameters: &[&VALUE],
        help: "Shows a value as a bare expression does.",
        example: "rhai { show(solve(random(2, 2))); }",
        gives: Type::Nothing,
        fields: Vec::new,
        body: |arguments, context| {
            context
                .emit(Emission::Value(
                    arguments.get(&VALUE)?.clone(),
                    arguments.span,
                ))
                .map(|()| Value::Nothing)
        },
    },
    Builtin {
        name: "print",
        parameters: &[&VALUES],
        help: "Writes its arguments on one line, with blanks between them.",
        example: "print(\"a third is\", 1/3)",
        gives: Type::Nothing,
        fields: Vec::new,
        body: |arguments, context| {
            context
                .emit(Emission::Line(
                    joined(arguments.values, " ")?,
                    arguments.span,
                ))
                .map(|()| Value::Nothing)
        },
    },
    Builtin {
        name: "text",
        parameters: &[&VALUES],
        help: "Its arguments joined into one text, as for a title or a file name.",
        example: "text(\"size_\", 3, \".svg\")",
        gives: Type::Text,
        fields: Vec::new,
        body: |arguments, _| Ok(joined(arguments.values, "")?.as_str().into()),
    },
];

/// Writes the values as `print` does, with `separator` between them.
fn joined(values: &[Value], separator: &str) -> Fallible<String> {
    let mut text = String::new();
    for (position, value) in values.iter().enumerate() {
        text += if position > 0 { separator } else { "" };
        text += &value.words(Style::PRINTED);
        limits::TEXT_BYTES.check(text.len())?;
    }
    Ok(text)
}
