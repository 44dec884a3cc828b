//! Samples a function, as a table to plot.

use std::sync::Arc;

use super::request::{PlotKind, Request};
use super::sampler::{PlottedFunction, Sample, Sampler};
use crate::base::limits;
use crate::base::source::Span;
use crate::data::render::plot::axis::{Limits, Scale, divided};
use crate::data::value::{Context, Fallible, Fault, Table, Value};

/// The number of points at which a curve is sampled, unless `points` is given.
const CURVE_POINTS: usize = 201;
/// The number of points along each side of a heat map, unless `points` is
/// given.
const MAP_POINTS: usize = 61;

/// Returns the functions to plot, if `data` is a function or a list of them.
pub fn functions_in(data: &Value) -> Option<Vec<PlottedFunction<'_>>> {
    let items = match data {
        Value::List(list) if !list.is_empty() => &list[..],
        _ => std::slice::from_ref(data),
    };
    items.iter().map(|item| item.as_function().ok()).collect()
}

/// Samples the functions over `x_range`, and over `y_range` too for a heat map.
/// The table has a column for each variable, and then one for each named
/// result. Except for a heat map, it sets `request.y` if the user has not.
pub fn table(
    request: &mut Request,
    functions: &[PlottedFunction],
    span: Span,
    context: &mut Context,
) -> Fallible<Arc<Table>> {
    let is_map = request.kind == Some(PlotKind::Heatmap);
    let points = request
        .points
        .unwrap_or(if is_map { MAP_POINTS } else { CURVE_POINTS });
    limits::PLOT_POINTS.check(points.saturating_pow(if is_map { 2 } else { 1 }))?;
    let scales = [request.is_log_x(), request.is_log_y()].map(Scale::numeric);
    let xs = grid(request.x_range, "x_range", &scales[0], points)?;
    let mut sampler = Sampler::new(functions, span, context);
    let mut samples = Vec::new();
    if is_map {
        for y in grid(request.y_range, "y_range", &scales[1], points)? {
            for &x in &xs {
                samples.push(sampler.sample(vec![x, y])?);
            }
        }
    } else {
        samples = xs
            .iter()
            .map(|&x| sampler.sample(vec![x]))
            .collect::<Fallible<_>>()?;
    }
    sampler.report_failures()?;

    let mut names: Vec<Arc<str>> = Vec::new();
    for (name, _) in samples.iter().flat_map(|sample| &sample.values) {
        if !names.contains(name) {
            names.push(name.clone());
            limits::PLOT_SERIES.check(names.len())?;
        }
    }
    if matches!(request.kind, None | Some(PlotKind::Line)) {
        samples = sampler.broken_at_jumps(samples, request.y.as_deref().unwrap_or(&names))?;
    }
    let parameters = functions[0].parameter_names();
    let variables = ["x", "y"]
        .into_iter()
        .take(1 + usize::from(is_map))
        .enumerate()
        .map(|(at, default)| {
            let name = parameters.get(at).map_or(default, |name| name);
            // A result's field may have the variable's name. The variable then
            // gets a trailing blank, since columns need different names.
            Arc::from(format!(
                "{name}{}",
                if names.iter().any(|it| **it == *name) {
                    " "
                } else {
                    ""
                }
            ))
        });
    let columns: Vec<Arc<str>> = variables.chain(names.iter().cloned()).collect();
    if !is_map {
        // Of a solution, only the utilities are drawn by default. Its other
        // numbers, such as its response, are not measures.
        let is_solution = sampler.has_solutions;
        let is_default_measure = |name: &&Arc<str>| {
            if is_solution {
                name.ends_with("_utility")
            } else {
                !name.ends_with("_se")
            }
        };
        request
            .y
            .get_or_insert_with(|| names.iter().filter(is_default_measure).cloned().collect());
    }
    let row = |sample: &Sample| {
        let cells = names
            .iter()
            .map(|name| sample.get(name).cloned().unwrap_or(Value::None));
        Ok(sample.at.iter().map(|&at| at.into()).chain(cells).collect())
    };
    Ok(Arc::new(
        Table::new(columns)?.with_rows(samples.iter().map(row))?,
    ))
}

/// Returns `points` values from one end of `limits` to the other, evenly spaced
/// on `scale`.
fn grid(limits: Limits, option: &str, scale: &Scale, points: usize) -> Fallible<Vec<f64>> {
    let (
        Some(low),
        Some(high),
        Limits {
            low: Some(from),
            high: Some(to),
        },
    ) = (limits.low, limits.high, limits.on(scale, option)?)
    else {
        return Err(Fault::new(format!(
            "a function is plotted over `{option}`, which needs both its ends"
        ))
        .hint(format!("add `{option}: [0, 1]`, say")));
    };
    Ok(divided(from, to, points - 1)
        .map(|at| scale.value_at(at).clamp(low, high))
        .collect())
}
