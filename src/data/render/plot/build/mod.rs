//! Turns a value into panels. Whatever it is, it first becomes a table.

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
pub use request::{Bins, Kind, LogAxes, Names, Request};

use super::figure::Panel;
use crate::base::source::Span;
use crate::data::value::{Context, Fallible, Fault, Form, Value};
use crate::language::kinds::continuous::{ContinuousSolution, SearchOptions};

/// `span` is the call's.
pub fn panels(
    mut request: Request,
    data: &Value,
    span: Span,
    context: &mut Context,
) -> Fallible<Vec<Panel>> {
    request.settle_kind()?;
    let watch = context.host.watch.clone();
    let table = match data {
        _ if let Some(functions) = function::all_in(data) => {
            function::table(&mut request, &functions, span, context)?
        }
        _ if request.points.is_some() => {
            return Err(
                Fault::new("`points` is for a function, and this is not one")
                    .hint("for a game with an interval, plot `solve(g, points: …)`"),
            );
        }
        _ if let Some(game) = data.as_continuous_game() => {
            let best = ContinuousSolution::find(game, None, SearchOptions::DEFAULT, &watch)?;
            return reaction::panels(request, &best, &watch);
        }
        Value::Solution(solution) if let Form::Point(point) = solution.form() => {
            return reaction::panels(request, point, &watch);
        }
        _ => sources::table(&mut request, data, &watch)?,
    };
    if table.rows().is_empty() || table.columns().is_empty() {
        return Err(Fault::new("there is nothing to plot: the table is empty"));
    }
    let facets = columns::facets(&table, request.panels.as_deref())?;
    let mut panels = match request.kind {
        Some(Kind::Heatmap) => heatmap::panels(&request, &table, &facets)?,
        Some(Kind::Histogram) => histogram::panels(&request, &table, &facets)?,
        Some(Kind::Line | Kind::Step | Kind::Bar | Kind::Scatter) | None => {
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
