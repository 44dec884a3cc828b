//! Lays out and draws a legend, as a grid of swatches and names.

use super::markers;
use super::marks::{MARKER_RADIUS, pen};
use super::scene::{Align, Rectangle, SceneCanvas, ShapeOutline};
use super::text::{LEADING, TextBlock, Typesetter};
use crate::data::render::plot::clip::PlotVertex;
use crate::data::render::plot::figure::{Panel, PanelContent};
use crate::data::render::plot::style::SeriesStyle;

/// The blank between a swatch and its name, in ems.
const AFTER_SWATCH: f64 = 0.45;
/// The blank between columns, in ems.
const GUTTER: f64 = 1.1;
/// The blank in ems that a row gets for a name of one line, and for a longer
/// one.
const BETWEEN_ROWS: [f64; 2] = [0.1, 0.5];
const MOST_LINES: usize = 6;

/// The kind of sample that shows a series' style beside its name.
#[derive(Clone, Copy, PartialEq)]
pub enum Swatch {
    Line,
    Marker,
    Bar,
}

impl Swatch {
    pub fn of(content: &PanelContent) -> Self {
        match content {
            PanelContent::Points(_) => Self::Marker,
            PanelContent::Histogram { series, .. } if series.len() > 1 => Self::Line,
            PanelContent::Lines(..) => Self::Line,
            PanelContent::Bars(_) | PanelContent::Histogram { .. } | PanelContent::Heat(_) => {
                Self::Bar
            }
        }
    }

    /// The swatch's width in ems. A line's is long enough to show its dashes.
    fn width(self) -> f64 {
        match self {
            Self::Line => 2.6,
            Self::Marker => 0.8,
            Self::Bar => 1.5,
        }
    }
}

struct LegendEntry {
    style: SeriesStyle,
    name: TextBlock,
    /// The middle of the entry's left edge, from the legend's top left corner.
    at: PlotVertex,
}

pub struct Legend {
    entries: Vec<LegendEntry>,
    swatch: Swatch,
    em: f64,
    pub size: [f64; 2],
}

impl Legend {
    /// Makes a legend with as few rows as fit a `width`.
    pub fn in_rows(panel: &Panel, width: f64, em: f64, typesetter: &Typesetter) -> Self {
        let mut legend = Self::new(panel, width, em, typesetter);
        let count = legend.entries.len();
        for rows in 1..=count {
            let columns = count.div_ceil(rows);
            legend.arrange(|at| [at % columns, at / columns]);
            if legend.size[0] <= width {
                break;
            }
        }
        legend
    }

    /// Makes a legend with as few columns as fit the height of `room`. Names
    /// are wrapped so that a column fits its width.
    pub fn in_columns(panel: &Panel, room: [f64; 2], em: f64, typesetter: &Typesetter) -> Self {
        let mut legend = Self::new(panel, room[0], em, typesetter);
        let count = legend.entries.len();
        for columns in 1..=count {
            let rows = count.div_ceil(columns);
            legend.arrange(|at| [at / rows, at % rows]);
            if legend.size[1] <= room[1] {
                break;
            }
        }
        legend
    }

    fn new(panel: &Panel, widest: f64, em: f64, typesetter: &Typesetter) -> Self {
        let swatch = Swatch::of(&panel.content);
        let room = (widest - em * (swatch.width() + AFTER_SWATCH)).max(5.0 * em);
        let entries = panel.keys.iter().map(|key| LegendEntry {
            style: key.style,
            name: typesetter.fitted(&key.name, em, room, MOST_LINES),
            at: [0.0; 2],
        });
        Self {
            entries: entries.collect(),
            swatch,
            em,
            size: [0.0; 2],
        }
    }

    /// Places the entries, and works out the legend's size. `cell` gives each
    /// entry's column and row.
    fn arrange(&mut self, cell: impl Fn(usize) -> [usize; 2]) {
        let (em, count) = (self.em, self.entries.len());
        let (mut widths, mut heights) = (vec![0.0_f64; count], vec![0.0_f64; count]);
        for (at, entry) in self.entries.iter().enumerate() {
            let [column, row] = cell(at);
            let width = entry.name.width() + em * (self.swatch.width() + AFTER_SWATCH + GUTTER);
            widths[column] = widths[column].max(width);
            let blank = BETWEEN_ROWS[usize::from(entry.name.lines.len() > 1)];
            heights[row] = heights[row].max(entry.name.height().max(LEADING * em) + em * blank);
        }
        for (at, entry) in self.entries.iter_mut().enumerate() {
            let [column, row] = cell(at);
            entry.at = [
                widths[..column].iter().sum(),
                heights[..row].iter().sum::<f64>() + heights[row] / 2.0,
            ];
        }
        self.size = [
            widths.iter().sum::<f64>() - em * GUTTER,
            heights.iter().sum(),
        ];
    }

    pub fn draw(&self, [left, top]: PlotVertex, canvas: &mut SceneCanvas) {
        let (em, width) = (self.em, self.em * self.swatch.width());
        for LegendEntry { style, name, at } in &self.entries {
            let (x, y) = (left + at[0], top + at[1]);
            let marker = |number| {
                markers::marker(
                    number,
                    [x + width / 2.0, y],
                    MARKER_RADIUS * em,
                    style.colour,
                )
            };
            match self.swatch {
                Swatch::Line => {
                    canvas.shapes.push(
                        ShapeOutline::Line(vec![[x, y], [x + width, y]]).stroked(pen(*style, em)),
                    );
                    canvas
                        .shapes
                        .extend(style.marker.into_iter().flat_map(marker));
                }
                Swatch::Marker => canvas.shapes.extend(marker(style.number)),
                Swatch::Bar => {
                    let area = Rectangle::at([x, y - 0.45 * em], [width, 0.9 * em]);
                    canvas
                        .shapes
                        .extend(markers::bar(style.number, area, em, style.colour));
                }
            }
            canvas.write(
                name,
                [x + width + em * AFTER_SWATCH, y],
                [Align::Start, Align::Middle],
                0.0,
            );
        }
        canvas.bounds = canvas
            .bounds
            .including([left, top])
            .including([left + self.size[0], top + self.size[1]]);
    }
}
