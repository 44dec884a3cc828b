//! The built-ins `plot` and `figure`, which draw on the terminal or into a
//! file.

use std::path::Path;
use std::sync::Arc;

use super::plot_options::{self, *};
use super::save;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::data::formats;
use crate::data::render::plot::{self, Figure, Panel, image};
use crate::data::value::{Context, Emission, Fallible, Fault, List, Value};
use crate::language::interpreter::readers::{Borrowed, LIST};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};

const PLOTS: Parameter<Borrowed<Arc<List>>> = Parameter::required("plots", LIST);
/// The options that are about the page, and not about one plot on it.
const PAGE_OPTIONS: [&str; 4] = [COLUMNS.name, SIZE.name, FONT_SIZE.name, TO.name];

pub const PLOT: Builtin = Builtin {
    name: "plot",
    parameters: &[
        &DATA, &X, &Y, &BY, &KIND, &LOG, &TITLE, &X_LABEL, &Y_LABEL, &TO, &SIZE, &FONT_SIZE,
        &X_RANGE, &Y_RANGE, &NAMES, &LEGEND, &PANELS, &COLUMNS, &Z, &Z_LABEL, &Z_RANGE, &BINS,
        &POINTS,
    ],
    help: "Plots a table, a threshold curve, a run's regrets, a solution's strategy or coverage, a list, or a function over `x_range`. Of a game with an interval, or its solution, it plots the follower's reaction and the leader's payoff. In a label, `$\\tau_1^2$` is a formula.",
    example: "plot(threshold_curve(random(4, 4)), x_label: \"threshold $\\tau$\", size: [8, 6], to: \"curve.pdf\")",
    gives: Type::Picture,
    fields: Vec::new,
    body: plot,
};

pub const FIGURE: Builtin = Builtin {
    name: "figure",
    parameters: &[&PLOTS, &COLUMNS, &TITLE, &LEGEND, &SIZE, &FONT_SIZE, &TO],
    help: "Sets plots side by side. Each is a record of `plot`'s options, with its `data`.",
    example: "figure([{data: sin, x_range: [0, 7]}, {data: [1, 2, 2], kind: \"histogram\"}], size: [16, 6], to: \"two.pdf\")",
    gives: Type::Picture,
    fields: Vec::new,
    body: figure,
};

fn plot(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (output_file, mut request) = (output_file(arguments)?, plot_options::request(arguments)?);
    let has_facets = request.panels.is_some();
    // With a panel for each value of a column, the title belongs to the whole
    // figure and not to each panel.
    let title = request.title.take_if(|_| has_facets);
    let panels = plot::panels(request, arguments.get(&DATA)?, arguments.span, context)?;
    // A game's two panels share their x axis, so they stand one above the
    // other.
    let columns = arguments.get(&COLUMNS)?.or((!has_facets).then_some(1));
    let figure = Figure {
        title,
        ..Figure::new(panels, columns)
    };
    let options_may_omit_data = arguments.is_given(&LOG) || arguments.is_given(&BINS);
    show_or_save(
        figure,
        output_file,
        options_may_omit_data,
        arguments,
        context,
    )
}

fn figure(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (output_file, plots) = (output_file(arguments)?, arguments.get(&PLOTS)?);
    if plots.is_empty() {
        return Err(arguments.blame(
            &PLOTS,
            Fault::new("there is nothing to plot: the list is empty"),
        ));
    }
    let (mut panels, mut options_may_omit_data) = (Vec::new(), false);
    for (position, options) in plots.iter().enumerate() {
        let drawn = panels_of(options, arguments, context);
        panels.extend(drawn.map_err(|fault| {
            fault.note(format!("in plot {} of {}", position + 1, plots.len()), None)
        })?);
        limits::PLOT_PANELS.check(panels.len())?;
        options_may_omit_data |= matches!(options, Value::Record(it) if it.get(LOG.name).or(it.get(BINS.name)).is_some());
    }
    plot::match_styles(&mut panels);
    let figure = Figure {
        title: arguments.get(&TITLE)?,
        ..Figure::new(panels, arguments.get(&COLUMNS)?)
    };
    show_or_save(
        figure,
        output_file,
        options_may_omit_data,
        arguments,
        context,
    )
}

/// Makes the panels for one record in the list given to `figure`. The record's
/// fields are read as the arguments of `plot`, and its legend defaults to the
/// figure's.
fn panels_of(options: &Value, figure: &Arguments, context: &mut Context) -> Fallible<Vec<Panel>> {
    let Value::Record(options) = options else {
        return Err(options
            .mismatch("a record of `plot`'s options")
            .hint("write it as in `{data: e, y: \"gain\"}`"));
    };
    if let Some(name) = PAGE_OPTIONS
        .into_iter()
        .find(|name| options.get(name).is_some())
    {
        return Err(Fault::new(format!("`{name}` is for the whole figure"))
            .hint("give it to `figure`, after the list"));
    }
    let named = options
        .fields()
        .iter()
        .map(|(name, value)| (Some(&**name), figure.span, value));
    let values: Vec<Value> = PLOT
        .match_arguments(named)?
        .into_iter()
        .map(|value| value.cloned().unwrap_or_default())
        .collect();
    let arguments = Arguments::of(&PLOT, &values, figure.span);
    let mut request = plot_options::request(&arguments)?;
    if !arguments.is_given(&LEGEND) {
        request.legend = figure.get(&LEGEND)?.unwrap_or_default();
    }
    plot::panels(request, arguments.get(&DATA)?, figure.span, context)
}

/// Returns the file to write and its format, if `to` is given. Callers check
/// this before they make the panels, since a plot of a function can take long.
fn output_file<'a>(arguments: &Arguments<'a>) -> Fallible<Option<(&'a Path, image::ImageFormat)>> {
    let Some(path) = arguments.get(&TO)?.map(Path::new) else {
        return Ok(None);
    };
    let unknown = |_| {
        Fault::new(format!(
            "{}: a plot is saved as `.pdf`, `.svg` or `.png`",
            path.display()
        ))
    };
    Ok(Some((
        path,
        formats::extension(path).parse().map_err(unknown)?,
    )))
}

/// Shows the figure, or writes it to `output_file` if there is one.
///
/// A figure always says what data it left out, but one in a file may go unseen.
/// So a note says it too if `options_may_omit_data`, which means that the
/// script gave `log` or `bins`.
fn show_or_save(
    mut figure: Figure,
    output_file: Option<(&Path, image::ImageFormat)>,
    options_may_omit_data: bool,
    arguments: &Arguments,
    context: &mut Context,
) -> Fallible<Value> {
    (figure.size, figure.font_size) = (arguments.get(&SIZE)?, arguments.get(&FONT_SIZE)?);
    let Some((path, format)) = output_file else {
        context.emit(Emission::Picture(Arc::new(figure)))?;
        return Ok(Value::Nothing);
    };
    let image = image::draw(&figure, format, &context.environment.watch)?;
    for warning in image.warnings {
        context.emit(Emission::Warning(warning.at(arguments.span)))?;
    }
    if let Some(omissions) = figure.omissions().filter(|_| options_may_omit_data) {
        let note = Diagnostic::new(omissions, arguments.span);
        context.advise(note.hint("the figure says so too, unless you `filter` them out first"))?;
    }
    save::write(path, &image.bytes, context)
}
