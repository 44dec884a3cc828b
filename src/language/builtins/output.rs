use std::path::Path;
use std::sync::Arc;

use super::files;
use crate::base::limits;
use crate::data::formats;
use crate::data::render::plot::{self, Kind, Request};
use crate::data::value::{Context, Emission, Fault, Outcome, Style, Table, Value};
use crate::language::interpreter::{Arguments, Builtin, Parameter, experiment};

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "plot",
        parameters: &[
            Parameter::required("data"),
            Parameter::named("x", "The column across; the first by default."),
            Parameter::named(
                "y",
                "A column or a list of them; all the measures by default. `_se` columns give error bands.",
            ),
            Parameter::named("by", "A column whose values each get their own series."),
            Parameter::choice(
                "kind",
                &["line", "step", "bar", "scatter"],
                "For a run, `\"bar\"` shows the marginals.",
            ),
            Parameter::choice("log", &["none", "x", "y", "xy"], "The logarithmic axes; a run has both."),
            Parameter::named("title", "Above the plot."),
            Parameter::named("x_label", "The column's name by default."),
            Parameter::named("y_label", "The columns' names by default."),
            Parameter::named("to", "A `.svg` or `.png` file; without it, the terminal."),
        ],
        help: "Plots a table, a threshold curve, a run's regrets, a solution's strategy or a list.",
        example: "plot(threshold_curve(random(4, 4)), title: \"One game\", to: \"curve.svg\")",
        fields: &[],
        body: plot,
    },
    Builtin {
        name: "table",
        parameters: &[
            Parameter::required("columns"),
            Parameter::optional("rows", "Lists of cells, or records."),
        ],
        help: "A table with these column names. In Rhai, `push` adds a row.",
        example: "table([\"n\", \"square\"], [[2, 4], [3, 9]])",
        fields: &[],
        body: |arguments, _| {
            let mut table = Table::new(arguments.at(0, texts)?)?;
            arguments
                .option("rows", |rows| rows.as_list()?.iter().try_for_each(|row| table.push_value(row)))?;
            Ok(table.into())
        },
    },
    Builtin {
        name: "sweep",
        parameters: &[
            Parameter::required("name"),
            Parameter::required("values"),
            Parameter::required("trials"),
            Parameter::required("function"),
        ],
        help: "An experiment as a function, for Rhai: calls `function(value)` in each trial, and averages the fields of the map it returns.",
        example: "rhai { show(sweep(\"n\", [2, 4], 100, |n| #{ value: solve(random(n, n)).leader_utility })); }",
        fields: &[],
        body: |arguments, context| {
            let (name, values) = (
                arguments.at(0, Value::as_text)?.clone(),
                Value::List(arguments.at(1, Value::as_list)?.clone()),
            );
            let values =
                if values.has_reals() { Value::reals(values.as_list()?.iter().cloned())? } else { values };
            let trials = arguments.at(2, |trials| trials.as_whole(1))? as usize;
            let function = Value::Function(arguments.at(3, Value::as_function)?.clone());
            experiment::sweep(name, values, trials.into(), function, arguments.span, context)
        },
    },
    Builtin {
        name: "show",
        parameters: &[Parameter::required("value")],
        help: "Shows a value as a bare expression does.",
        example: "rhai { show(solve(random(2, 2))); }",
        fields: &[],
        body: |arguments, context| {
            context.emit(Emission::Value(arguments.at(0, Ok)?.clone())).map(|()| Value::Nothing)
        },
    },
    Builtin {
        name: "print",
        parameters: &[Parameter::variadic("values")],
        help: "Writes its arguments on one line, with blanks between them.",
        example: "print(\"a third is\", 1/3)",
        fields: &[],
        body: |arguments, context| {
            context.emit(Emission::Line(joined(arguments.values, " ")?)).map(|()| Value::Nothing)
        },
    },
    Builtin {
        name: "text",
        parameters: &[Parameter::variadic("values")],
        help: "Its arguments joined into one text, as for a title or a file name.",
        example: "text(\"size_\", 3, \".svg\")",
        fields: &[],
        body: |arguments, _| Ok(joined(arguments.values, "")?.as_str().into()),
    },
];

fn joined(values: &[Value], separator: &str) -> Outcome<String> {
    let mut text = String::new();
    for (position, value) in values.iter().enumerate() {
        text += if position > 0 { separator } else { "" };
        text += &value.words(Style::PRINTED);
        limits::TEXT_BYTES.check(text.len())?;
    }
    Ok(text)
}

/// A list of texts, or one alone.
fn texts(value: &Value) -> Outcome<Vec<Arc<str>>> {
    let items = if let Value::List(list) = value { list } else { std::slice::from_ref(value) };
    items.iter().map(|item| item.as_text().cloned()).collect()
}

fn plot(arguments: &Arguments, context: &mut Context) -> Outcome<Value> {
    let column = |name| arguments.option(name, |column| column.as_text().cloned());
    let words = |name| arguments.option(name, |text| Ok(text.words(Style::PRINTED)));
    let request = Request {
        x: column("x")?,
        y: arguments.option("y", texts)?,
        by: column("by")?,
        kind: arguments.choice("kind")?.map(|kind| match kind {
            "step" => Kind::Step,
            "bar" => Kind::Bar,
            "scatter" => Kind::Scatter,
            _ => Kind::Line,
        }),
        log: arguments.choice("log")?.map(|axes| [axes.contains('x'), axes.contains('y')]),
        title: words("title")?,
        x_label: words("x_label")?,
        y_label: words("y_label")?,
    };
    let figure = request.figure(arguments.at(0, Ok)?, &context.host.watch)?;
    let Some(path) = arguments.option("to", Value::as_text)?.map(|path| Path::new(&**path)) else {
        context
            .emit(Emission::Picture(Arc::new(move |width, colour| plot::terminal(&figure, width, colour))))?;
        return Ok(Value::Nothing);
    };
    let contents = match formats::extension(path).as_str() {
        "svg" => plot::svg(&figure)?,
        "png" => plot::png(&figure)?,
        _ => return Err(Fault::new(format!("{}: a plot is saved as `.svg` or `.png`", path.display()))),
    };
    files::write(path, &contents, context)
}
