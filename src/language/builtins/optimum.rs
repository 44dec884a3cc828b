//! The built-ins that find the greatest or least value of a function.

use std::sync::Arc;

use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::words::counted;
use crate::data::value::{Callable, Context, Emission, Fallible, Fault, Record, Value};
use crate::language::interpreter::readers::{ANY, Borrowed, FUNCTION};
use crate::language::interpreter::{Arguments, Builtin, FunctionSearch, Parameter, Type};
use crate::language::kinds::continuous::{Domain, generous_end_note};
use crate::theory::sparse::Bounds;

const OBJECTIVE: Parameter<Borrowed<Arc<dyn Callable>>> = Parameter::required("function", FUNCTION);
const LOW: Parameter<Borrowed<Value>> = Parameter::required("low", ANY);
const HIGH: Parameter<Borrowed<Value>> = Parameter::required("high", ANY);
const FIELDS: [&str; 2] = ["at", "value"];

const MAXIMIZE: Builtin = Builtin {
    name: "maximize",
    parameters: &[&OBJECTIVE, &LOW, &HIGH],
    help: "A record of the function's greatest `value` from `low` to `high`, and where it is `at`. \
           If an end is a list, the function takes a list. The search is global, but proves nothing.",
    example: "maximize(q => q * (100 - q), 0, 100)",
    gives: Type::Record,
    fields: || FIELDS.to_vec(),
    body: |arguments, context| optimum(arguments, 1.0, context),
};
const MINIMIZE: Builtin = Builtin {
    name: "minimize",
    help: "As `maximize`, for the function's least value.",
    example: "minimize(v => (v[0] - 1)^2 + (v[1] - v[0])^2, [-5, -5], [5, 5]).at",
    body: |arguments, context| optimum(arguments, -1.0, context),
    ..MAXIMIZE
};

pub const ALL: &[Builtin] = &[
    MAXIMIZE,
    MINIMIZE,
    Builtin {
        name: "maximise",
        help: "Another spelling of `maximize`.",
        example: "maximise(sin, 0, 3).at",
        ..MAXIMIZE
    },
    Builtin {
        name: "minimise",
        help: "Another spelling of `minimize`.",
        example: "minimise(cos, 0, 6).at",
        ..MINIMIZE
    },
];

/// Maximises the function times `sign`.
fn optimum(arguments: &Arguments, sign: f64, context: &mut Context) -> Fallible<Value> {
    let (function, (bounds, length)) = (arguments.get(&OBJECTIVE)?, read_box(arguments)?);
    let found =
        FunctionSearch::new(function, length, sign, arguments.span, context).maximum(&bounds)?;
    let note = |(item, (&value, ends)): (usize, (&f64, &Bounds))| {
        let name = length.map_or_else(|| "at".into(), |_| format!("at[{item}]"));
        generous_end_note(&name, value, [ends.low, ends.high], arguments.span)
    };
    let unattained = (!found.is_attained).then(|| {
        Diagnostic::new(
            "the function jumps at this point, and its value is only approached there",
            arguments.span,
        )
    });
    for note in (found.point.iter().zip(&bounds).enumerate().find_map(note))
        .into_iter()
        .chain(unattained)
    {
        context.emit(Emission::Note(note))?;
    }
    let at = match length {
        Some(_) => Value::list(found.point)?,
        None => found.point[0].into(),
    };
    Ok(Record::new(
        FIELDS
            .into_iter()
            .zip([at, (sign * found.value + 0.0).into()]),
    )?
    .into())
}

/// Returns each variable's ends, with their number if the function takes a
/// list.
fn read_box(arguments: &Arguments) -> Fallible<(Vec<Bounds>, Option<usize>)> {
    let ends = [arguments.get(&LOW)?, arguments.get(&HIGH)?];
    let length = match ends.map(|end| end.as_list().ok().map(|it| it.len())) {
        [Some(low), Some(high)] if low != high => {
            let message = format!("`low` has {}, but this has {high}", counted(low, "item"));
            return Err(arguments.blame(&HIGH, Fault::new(message)));
        }
        [Some(0), _] | [_, Some(0)] => {
            return Err(Fault::new(
                "the ends are empty, so there is nothing to choose",
            ));
        }
        [low, high] => low.or(high),
    };
    limits::DECISIONS.check(length.unwrap_or(1))?;
    let mut bounds = Vec::new();
    for item in 0..length.unwrap_or(1) {
        let [low, high] = [(ends[0], &LOW), (ends[1], &HIGH)].map(|(end, parameter)| {
            let end = end.as_list().map_or(end, |items| &items[item]);
            end.as_number()
                .cloned()
                .map_err(|fault| arguments.blame(parameter, fault))
        });
        let ends = [low?, high?];
        bounds.push(Bounds::new(ends[0].to_f64(), ends[1].to_f64()));
        Domain::interval(ends).map_err(|fault| match length {
            Some(_) => fault.about(format!("item {item}")),
            None => fault,
        })?;
    }
    Ok((bounds, length))
}
