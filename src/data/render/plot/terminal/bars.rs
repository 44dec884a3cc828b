//! Draws bars and histograms in text, lying on their side.

use unicode_width::UnicodeWidthStr;

use super::signs::{MOST_EXTRA_DIGITS, SeriesSigns, brief, padded, plain};
use crate::data::render::plot::axis::Scale;
use crate::data::render::plot::figure::{Panel, PanelContent, Point};
use crate::theory::number::rounded;

const MOST_BARS: usize = 80;

struct TerminalBar {
    /// The name of the bar's category or bin. It is empty if the bar above has
    /// the same one.
    name: String,
    series: usize,
    /// The y coordinate that the bar reaches.
    end: f64,
    value: String,
}

pub fn draw(panel: &Panel, width: usize, signs: &SeriesSigns) -> String {
    let mut all: Vec<(usize, &Point)> = Vec::new();
    for (at, series) in panel.content.series().iter().enumerate() {
        all.extend(
            series
                .drawn()
                .filter(|it| (panel.x.low..=panel.x.high).contains(&it.x))
                .map(|point| (at, point)),
        );
    }
    all.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
    let bar = |(at, &(series, point)): (usize, &(usize, &Point))| TerminalBar {
        name: if at > 0 && all[at - 1].1.x == point.x {
            String::new()
        } else {
            name(panel, point.x)
        },
        series,
        end: point.y,
        value: value(point, &panel.y.scale),
    };
    let bars: Vec<TerminalBar> = all.iter().enumerate().take(MOST_BARS).map(bar).collect();
    let widest = |part: fn(&TerminalBar) -> &String| {
        bars.iter().map(|bar| part(bar).width()).max().unwrap_or(0)
    };
    let margin = widest(|bar| &bar.name);
    let room = width.saturating_sub(margin + 3 + widest(|bar| &bar.value).max(11));
    let place = |y: f64| (panel.y.share(y) * room as f64).round() as usize;

    let mut text = format!("{} by {}\n", plain(&panel.y.label), plain(&panel.x.label));
    for TerminalBar {
        name,
        series,
        end,
        value,
    } in &bars
    {
        let (base, end) = (place(panel.base()), place(*end));
        let body = signs.paint(
            *series,
            &signs.sign(*series).to_string().repeat(base.abs_diff(end)),
        );
        text += &format!(
            "{} │{}{body} {value}\n",
            padded(name, margin),
            " ".repeat(base.min(end))
        );
    }
    if all.len() > MOST_BARS {
        text += &format!(
            "{} more bars not shown; `to: \"plot.svg\"` draws them all\n",
            all.len() - MOST_BARS
        );
    }
    text
}

/// Returns the name of the category or the bin at `x`.
fn name(panel: &Panel, x: f64) -> String {
    let edges = match (&panel.content, &panel.x.scale) {
        (PanelContent::Histogram { edges, .. }, _) => edges,
        (_, Scale::Categories { names, .. }) => return brief(&names[x as usize]),
        _ => return String::new(),
    };
    let upper = edges
        .partition_point(|&edge| edge <= x)
        .clamp(1, edges.len() - 1);
    let [low, high] = [upper - 1, upper].map(|at| panel.x.scale.value_at(edges[at]));
    // The edges get enough digits to tell them apart.
    let digits = 3
        + (low.abs() / (high - low))
            .log10()
            .clamp(0.0, MOST_EXTRA_DIGITS) as usize;
    let is_between_wholes =
        panel.x.is_whole && [low, high].iter().all(|edge| edge.fract().abs() == 0.5);
    let [from, to] = if is_between_wholes {
        [low + 0.5, high - 0.5]
    } else {
        [low, high]
    }
    .map(|it| rounded(it, digits));
    match is_between_wholes {
        true if from == to => from,
        true => format!("{from} to {to}"),
        false => format!(
            "[{from}, {to}{}",
            if upper == edges.len() - 1 { ']' } else { ')' }
        ),
    }
}

fn value(point: &Point, scale: &Scale) -> String {
    let (value, high) = (scale.value_at(point.y), scale.value_at(point.high));
    match point.has_error() {
        true => format!("{} ± {}", rounded(value, 4), rounded(high - value, 2)),
        false => rounded(value, 4),
    }
}
