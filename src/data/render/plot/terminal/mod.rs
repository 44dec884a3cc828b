//! Draws a figure in text, with its panels one below another.

mod bars;
mod frame;
mod heat;
mod lines;
mod signs;

use super::figure::{Figure, Panel, PanelContent, Placement};
use crate::data::render::with_ansi_style;
use crate::data::value::Picture;
use signs::{SeriesSigns, plain};

/// The bounds on a figure's width in characters, whatever the terminal's is.
const LEAST_WIDTH: usize = 30;
const MOST_WIDTH: usize = 100;

impl Picture for Figure {
    fn text(&self, width: usize, has_colour: bool) -> String {
        draw(self, width, has_colour)
    }
}

fn draw(figure: &Figure, width: usize, has_colour: bool) -> String {
    let width = width.clamp(LEAST_WIDTH, MOST_WIDTH);
    let panels = figure.panels.iter().map(|it| panel(it, width, has_colour));
    heading(figure.title.as_deref(), has_colour) + panels.collect::<Vec<_>>().join("\n").as_str()
}

fn heading(title: Option<&str>, has_colour: bool) -> String {
    title.map_or(String::new(), |title| {
        with_ansi_style(&plain(title), "1", has_colour) + "\n"
    })
}

fn panel(panel: &Panel, width: usize, has_colour: bool) -> String {
    let series = panel.content.series();
    let is_solid = matches!(
        panel.content,
        PanelContent::Bars(_) | PanelContent::Histogram { .. }
    );
    let signs = SeriesSigns::new(series.len(), is_solid, has_colour);
    let (body, remark) = match &panel.content {
        PanelContent::Lines(join, _) => lines::draw(panel, Some(*join), width, &signs),
        PanelContent::Points(_) => lines::draw(panel, None, width, &signs),
        PanelContent::Bars(_) | PanelContent::Histogram { .. } => {
            (bars::draw(panel, width, &signs), None)
        }
        PanelContent::Heat(map) => (heat::draw(panel, map, width, has_colour), None),
    };
    let has_legend = !panel.keys.is_empty() && panel.legend != Placement::None;
    let keys = series.iter().enumerate().filter(|_| has_legend);
    let keys = keys.map(|(at, series)| {
        (
            signs.paint(at, &signs.sign(at).to_string()),
            plain(&series.name),
        )
    });
    let omitted = panel.omitted.words().map(|words| words + "\n");
    [
        heading(panel.title.as_deref(), has_colour),
        body,
        signs::legend(keys.chain(remark), width),
        omitted.unwrap_or_default(),
    ]
    .concat()
}
