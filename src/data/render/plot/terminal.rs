//! Draws a figure in text: lines in Braille dots, and bars lying on their side.

use unicode_width::UnicodeWidthStr;

use super::axis::Scale;
use super::{Figure, Kind};
use crate::data::render::painted;
use crate::theory::number::rounded;

const HEIGHT: usize = 16;
const WIDEST: usize = 100;
const MOST_BARS: usize = 80;
/// The nearest of the terminal's 256 colours to those of the images.
const COLOURS: [&str; 6] = [
    "38;5;32", "38;5;166", "38;5;36", "38;5;175", "38;5;214", "38;5;75",
];
/// Without colour, these tell the series apart.
const MARKERS: [char; 8] = ['•', '+', 'o', 'x', '#', '*', '~', '^'];
const FILLS: [char; 4] = ['█', '░', '▓', '▒'];
/// The bit of each dot in a Braille cell, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

pub fn draw(panels: &[Figure], width: usize, colour: bool) -> String {
    let panels = panels.iter().map(|figure| panel(figure, width, colour));
    panels.collect::<Vec<_>>().join("\n")
}

fn panel(figure: &Figure, width: usize, colour: bool) -> String {
    let width = width.clamp(30, WIDEST);
    let paint = |series: usize, text: &str| painted(text, COLOURS[series % COLOURS.len()], colour);
    let has_markers = !colour && figure.series.len() > 1;
    let symbol = |series: usize| match figure.kind {
        Kind::Bar => FILLS[if colour { 0 } else { series % FILLS.len() }],
        Kind::Line | Kind::Step | Kind::Scatter => {
            MARKERS[if colour { 0 } else { series % MARKERS.len() }]
        }
    };
    let mut text = figure
        .title
        .iter()
        .map(|title| painted(title, "1", colour) + "\n")
        .collect::<String>();
    text += &match figure.kind {
        Kind::Bar => bars(figure, width, &|series, length| {
            paint(series, &symbol(series).to_string().repeat(length))
        }),
        Kind::Line | Kind::Step | Kind::Scatter => lines(figure, width, &|series, dots| {
            let dots = char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' ');
            paint(
                series,
                &if has_markers { symbol(series) } else { dots }.to_string(),
            )
        }),
    };
    if figure.series.len() > 1 {
        let keys = figure
            .series
            .iter()
            .enumerate()
            .map(|(n, series)| format!("{} {}", paint(n, &symbol(n).to_string()), series.name));
        text += &(keys.collect::<Vec<_>>().join("   ") + "\n");
    }
    text
}

fn padded(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.width())) + text
}

fn bars(figure: &Figure, width: usize, bar: &dyn Fn(usize, usize) -> String) -> String {
    let each = figure
        .series
        .iter()
        .enumerate()
        .flat_map(|(n, series)| series.points.iter().flatten().map(move |point| (n, point)));
    let mut all: Vec<_> = each.collect();
    all.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
    let margin = all
        .iter()
        .take(MOST_BARS)
        .map(|(_, point)| figure.x.tick_text(point.x).width())
        .max()
        .unwrap_or(0);
    let place =
        |y: f64| (figure.y.share(y) * width.saturating_sub(margin + 14) as f64).round() as usize;
    let mut text = format!("{} by {}\n", figure.y.label, figure.x.label);
    for (n, (series, point)) in all.iter().enumerate().take(MOST_BARS) {
        let name = if n > 0 && all[n - 1].1.x == point.x {
            String::new()
        } else {
            figure.x.tick_text(point.x)
        };
        let (base, end) = (place(figure.base()), place(point.y));
        let value = rounded(
            if figure.y.scale == Scale::Log {
                10_f64.powf(point.y)
            } else {
                point.y
            },
            4,
        );
        text += &format!(
            "{} │{}{} {value}\n",
            padded(&name, margin),
            " ".repeat(base.min(end)),
            bar(*series, base.abs_diff(end))
        );
    }
    if all.len() > MOST_BARS {
        format!(
            "{text}{} more bars not shown; `to: \"plot.svg\"` draws them all\n",
            all.len() - MOST_BARS
        )
    } else {
        text
    }
}

fn lines(figure: &Figure, width: usize, mark: &dyn Fn(usize, u8) -> String) -> String {
    let (x, y) = (&figure.x, &figure.y);
    let margin = y
        .ticks
        .iter()
        .map(|&tick| y.tick_text(tick).width())
        .max()
        .unwrap_or(0);
    let columns = width.saturating_sub(margin + 3).max(10);
    let across = |coordinate| x.share(coordinate) * (2 * columns - 1) as f64;
    let down = |coordinate| (1.0 - y.share(coordinate)) * (4 * HEIGHT - 1) as f64;
    let mut cells = vec![vec![(0, 0_u8); columns]; HEIGHT];
    // The first series goes on last, and so on top.
    for (n, series) in figure.series.iter().enumerate().rev() {
        for path in series.paths(figure.kind) {
            for (position, to) in path.iter().enumerate() {
                let from = if figure.kind == Kind::Scatter {
                    to
                } else {
                    &path[position.saturating_sub(1)]
                };
                let (left, top, run, rise) = (
                    across(from.x),
                    down(from.y),
                    across(to.x) - across(from.x),
                    down(to.y) - down(from.y),
                );
                let steps = run.abs().max(rise.abs()).ceil().max(1.0);
                for share in (0..=steps as usize).map(|step| step as f64 / steps) {
                    let (column, row) = (
                        (left + share * run).round() as usize,
                        (top + share * rise).round() as usize,
                    );
                    let cell = &mut cells[row / 4][column / 2];
                    *cell = (n, cell.1 | DOTS[row % 4][column % 2]);
                }
            }
        }
    }
    let marked =
        (figure.mark).map(|[x, y]| (down(y).round() as usize / 4, across(x).round() as usize / 2));
    let mut text = format!("{}\n", y.label);
    for (row, cells) in cells.iter().enumerate() {
        let tick = y
            .ticks
            .iter()
            .find(|&&tick| down(tick).round() as usize / 4 == row)
            .map(|&tick| y.tick_text(tick));
        let body: String = cells
            .iter()
            .enumerate()
            .map(|(column, &(series, dots))| {
                if marked == Some((row, column)) {
                    "●".into()
                } else if dots == 0 {
                    " ".into()
                } else {
                    mark(series, dots)
                }
            })
            .collect();
        text += &format!(
            "{} {}{}\n",
            padded(tick.as_deref().unwrap_or(""), margin),
            if tick.is_some() { '┤' } else { '│' },
            body.trim_end()
        );
    }
    let (mut rule, mut labels) = (vec!['─'; columns], String::new());
    for &tick in &x.ticks {
        let (column, label) = (across(tick).round() as usize / 2, x.tick_text(tick));
        let end = (margin + 2 + column + label.width().div_ceil(2)).min(width);
        if end > labels.width() + label.width() {
            rule[column] = '┬';
            labels += &padded(&label, end - labels.width());
        }
    }
    let title = padded(&x.label, margin + 2 + (columns + x.label.width()) / 2);
    format!(
        "{text}{} └{}\n{labels}\n{title}\n",
        " ".repeat(margin),
        rule.into_iter().collect::<String>()
    )
}
