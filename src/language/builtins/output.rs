//! The built-ins for sweeps, plots and text.

use std::path::Path;
use std::sync::Arc;

use strum::{VariantArray, VariantNames};

use super::save;
use crate::base::limits;
use crate::data::formats;
use crate::data::render::plot::{self, Kind, Request};
use crate::data::value::{Callable, Context, Emission, Fallible, Fault, List, Style, Value};
use crate::language::interpreter::readers::{
    ANY, Borrowed, COUNT, FUNCTION, LIST, OneOf, Optional, Owned, TEXT, TEXTS, one_of,
};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type, experiment};

#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
enum LogAxes {
    None,
    X,
    Y,
    Xy,
}

/// Any value, as `print` would write it.
const WORDS: Owned<String> = Owned::new(Type::Any, |value| Ok(value.words(Style::PRINTED)));

const DATA: Parameter<Borrowed<Value>> = Parameter::required("data", ANY);
const X: Parameter<Optional<Borrowed<str>>> =
    Parameter::named("x", TEXT, "The column across; the first by default.");
const Y: Parameter<Optional<Owned<Vec<Arc<str>>>>> = Parameter::named(
    "y",
    TEXTS,
    "A column or a list of them; all the measures by default. `_se` columns give error bands.",
);
const BY: Parameter<Optional<Borrowed<str>>> = Parameter::named(
    "by",
    TEXT,
    "A column whose values each get their own series.",
);
const KIND: Parameter<Optional<OneOf<Kind>>> = Parameter::named(
    "kind",
    one_of(),
    "For a run, `\"bar\"` shows the marginals.",
);
const LOG: Parameter<Optional<OneOf<LogAxes>>> =
    Parameter::named("log", one_of(), "The logarithmic axes; a run has both.");
const TITLE: Parameter<Optional<Owned<String>>> =
    Parameter::named("title", WORDS, "Above the plot.");
const X_LABEL: Parameter<Optional<Owned<String>>> =
    Parameter::named("x_label", WORDS, "The column's name by default.");
const Y_LABEL: Parameter<Optional<Owned<String>>> =
    Parameter::named("y_label", WORDS, "The columns' names by default.");
const TO: Parameter<Optional<Borrowed<str>>> = Parameter::named(
    "to",
    TEXT,
    "A `.svg` or `.png` file; without it, the terminal.",
);

const NAME: Parameter<Borrowed<str>> = Parameter::required("name", TEXT);
const POINTS: Parameter<Borrowed<Arc<List>>> = Parameter::required("values", LIST);
const TRIALS: Parameter<Owned<usize>> = Parameter::required("trials", COUNT);
const MEASURES: Parameter<Borrowed<Arc<dyn Callable>>> = Parameter::required("function", FUNCTION);

const VALUE: Parameter<Borrowed<Value>> = Parameter::required("value", ANY);
const VALUES: Parameter<Borrowed<Value>> = Parameter::variadic("values", ANY);

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "plot",
        parameters: &[
            &DATA, &X, &Y, &BY, &KIND, &LOG, &TITLE, &X_LABEL, &Y_LABEL, &TO,
        ],
        help: "Plots a table, a threshold curve, a run's regrets, a solution's strategy or \
               coverage, or a list. Of a game with an interval, or its solution, it plots the \
               follower's reaction and the leader's payoff.",
        example: "plot(threshold_curve(random(4, 4)), title: \"One game\", to: \"curve.svg\")",
        fields: Vec::new,
        body: plot,
    },
    Builtin {
        name: "sweep",
        parameters: &[&NAME, &POINTS, &TRIALS, &MEASURES],
        help: "An experiment as a function, for Rhai: calls `function(value)` in each trial, and \
               averages the fields of the map it returns.",
        example: "rhai { show(sweep(\"n\", [2, 4], 100, |n| #{ value: solve(random(n, \
                  n)).leader_utility })); }",
        fields: Vec::new,
        body: |arguments, context| {
            let name = arguments.get(&NAME)?.into();
            let values = Value::List(arguments.get(&POINTS)?.clone());
            let values = if values.has_reals() {
                Value::reals(values.as_list()?.iter().cloned())?
            } else {
                values
            };
            let trials = arguments.get(&TRIALS)?;
            let function = Value::Function(arguments.get(&MEASURES)?.clone());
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
        fields: Vec::new,
        body: |arguments, _| Ok(joined(arguments.values, "")?.as_str().into()),
    },
];

fn joined(values: &[Value], separator: &str) -> Fallible<String> {
    let mut text = String::new();
    for (position, value) in values.iter().enumerate() {
        text += if position > 0 { separator } else { "" };
        text += &value.words(Style::PRINTED);
        limits::TEXT_BYTES.check(text.len())?;
    }
    Ok(text)
}

fn plot(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let request = Request {
        x: arguments.get(&X)?.map(Arc::from),
        y: arguments.get(&Y)?,
        by: arguments.get(&BY)?.map(Arc::from),
        kind: arguments.get(&KIND)?,
        log: arguments.get(&LOG)?.map(|axes| match axes {
            LogAxes::None => [false, false],
            LogAxes::X => [true, false],
            LogAxes::Y => [false, true],
            LogAxes::Xy => [true, true],
        }),
        title: arguments.get(&TITLE)?,
        x_label: arguments.get(&X_LABEL)?,
        y_label: arguments.get(&Y_LABEL)?,
    };
    let panels = request.figures(arguments.get(&DATA)?, &context.host.watch)?;
    let Some(path) = arguments.get(&TO)?.map(Path::new) else {
        context.emit(Emission::Picture(Arc::new(move |width, colour| {
            plot::terminal(&panels, width, colour)
        })))?;
        return Ok(Value::Nothing);
    };
    let contents = match formats::extension(path).as_str() {
        "svg" => plot::svg(&panels)?,
        "png" => plot::png(&panels)?,
        _ => {
            return Err(Fault::new(format!(
                "{}: a plot is saved as `.svg` or `.png`",
                path.display()
            )));
        }
    };
    save::write(path, &contents, context)
}
