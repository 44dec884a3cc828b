//! Builds the panels of a figure from a value and `plot`'s options.
//!
//! Any value first becomes a table: a function in `function.rs`, a game or a
//! solution by its own [`Chart`], and anything else in `sources.rs`. Then
//! `series.rs`, `histogram.rs` or `heatmap.rs` turns the table into panels,
//! which `plot::terminal` and `plot::image` both draw.
//!
//! A *facet* is the rows of one panel, which share a value in the column
//! `panels`. A *group* is the rows that share a value in the column `by`. A
//! *measure* is a column whose values are drawn, and a *series* is one measure
//! for one group. A *sweep* is a column that holds the values of an
//! experiment's loop. *Categories* are values that get a labelled place each on
//! an axis.

mod columns;
mod function;
mod heatmap;
mod histogram;
mod matching;
mod naming;
mod reaction;
mod request;
mod sampler;
mod series;
mod sources;

pub use matching::match_styles;
pub use reaction::VISIBLE_SHARE;
pub use request::{Bins, LogAxes, Names, PlotKind, Request};

use std::sync::Arc;

use super::figure::Panel;
use crate::base::source::Span;
use crate::base::watch::Watch;
use crate::data::value::{Chart, ChartOptions, Context, Fallible, Fault, Value};

/// Returns the panels that show `data`. `span` is the place of the call of
/// `plot`.
pub fn panels(
    mut request: Request,
    data: &Value,
    span: Span,
    context: &mut Context,
) -> Fallible<Vec<Panel>> {
    request.infer_kind()?;
    let table = match data {
        _ if let Some(functions) = function::functions_in(data) => {
            function::table(&mut request, &functions, span, context)?
        }
        _ if request.points.is_some() => {
            return Err(
                Fault::new("`points` is for a function, and this is not one")
                    .hint("for a game with an interval, plot `solve(g, points: …)`"),
            );
        }
        _ => match own_chart(&request, data, &context.environment.watch)? {
            Some(Chart::Bars { table, heights }) => {
                request.kind.get_or_insert(PlotKind::Bar);
                request.y = request.y.or(heights.map(|column| vec![column.into()]));
                Arc::new(table)
            }
            Some(Chart::Line { table, x_label }) => {
                request.x_label.get_or_insert(x_label.into());
                Arc::new(table)
            }
            Some(Chart::Reaction(curve)) => return reaction::panels(request, &curve),
            None => sources::table(&mut request, data)?,
        },
    };
    if table.rows().is_empty() || table.columns().is_empty() {
        return Err(Fault::new("there is nothing to plot: the table is empty"));
    }
    let facets = columns::facets(&table, request.panels.as_deref())?;
    let mut panels = match request.kind {
        Some(PlotKind::Heatmap) => heatmap::panels(&request, &table, &facets)?,
        Some(PlotKind::Histogram) => histogram::panels(&request, &table, &facets)?,
        Some(PlotKind::Line | PlotKind::Step | PlotKind::Bar | PlotKind::Scatter) | None => {
            series::panels(&request, &table, &facets)?
        }
    };
    for (panel, facet) in panels.iter_mut().zip(facets) {
        panel.is_facet = facet.name.is_some();
        panel.legend = request.legend;
        panel.title = match (request.title.clone(), facet.name) {
            (Some(title), Some(name)) => Some(format!("{title}: {name}")),
            (title, name) => title.or(name),
        };
    }
    Ok(panels)
}

/// Asks a game or a solution what it draws.
fn own_chart(request: &Request, data: &Value, watch: &Watch) -> Fallible<Option<Chart>> {
    let options = ChartOptions {
        is_customised: request.kind.is_some() || request.x.is_some() || request.y.is_some(),
        x_range: request.x_range.is_given().then(|| request.x_range.ends()),
    };
    match data {
        Value::Game(game) => game.chart(options, watch),
        Value::Solution(solution) => solution.chart(options, watch),
        _ => Ok(None),
    }
}
