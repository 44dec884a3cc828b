//! What a figure shows, whatever it is drawn on. Texts are as the user typed
//! them, formulas included.
//!
//! `plot::build` makes the panels of a [`Figure`], and `plot::terminal` and
//! `plot::image` both draw them.

use std::collections::BTreeMap;

use strum::{VariantArray, VariantNames};

use super::axis::{Axis, Scale};
use super::style::SeriesStyle;
use crate::base::words::counted;

pub struct Figure {
    pub title: Option<String>,
    pub panels: Vec<Panel>,
    /// How many panels there are in a full row.
    pub columns: usize,
    /// The width and height that the user asked for, in centimetres.
    pub size: Option<[f64; 2]>,
    /// The size of text that the user asked for, in points.
    pub font_size: Option<f64>,
}

/// One pair of axes, and the data that are drawn on them.
pub struct Panel {
    pub(super) title: Option<String>,
    pub(super) x: Axis,
    pub(super) y: Axis,
    pub(super) content: PanelContent,
    /// A point to single out with a dot.
    pub(super) mark: Option<[f64; 2]>,
    pub(super) keys: Vec<LegendKey>,
    pub(super) legend: Placement,
    pub(super) omitted: Omitted,
    /// Whether the panel is one of several that make one plot, so that it need
    /// not repeat a neighbour's axis.
    pub(super) is_facet: bool,
}

pub(super) enum PanelContent {
    Lines(PointJoin, Vec<Series>),
    Points(Vec<Series>),
    Bars(Vec<Series>),
    /// Each of a histogram's series has a point for each bin.
    Histogram {
        edges: Vec<f64>,
        series: Vec<Series>,
    },
    Heat(Heat),
}

/// How a line goes from one point to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PointJoin {
    Straight,
    /// The line stays level until the next point.
    Step,
}

pub(super) struct Series {
    pub name: String,
    pub style: SeriesStyle,
    /// The points, in order of x. `None` breaks the line where a value is
    /// missing or off a log axis.
    pub points: Vec<Option<Point>>,
}

/// A point of a series, in the axes' own coordinates, which are logarithms on a
/// log axis.
#[derive(Debug, Clone, Copy)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
    /// The coordinates one standard error below and above `y`. `low` is −∞ if a
    /// log axis never gets there.
    pub low: f64,
    pub high: f64,
}

/// A heat map, whose colours follow the axis `z`.
pub(super) struct Heat {
    pub z: Axis,
    /// Where the cells meet, along x and along y.
    pub edges: [Vec<f64>; 2],
    /// Each cell's coordinate on `z`, by its position along x and along y. A
    /// cell with no value is left blank.
    pub cells: BTreeMap<[usize; 2], f64>,
}

/// An entry in a legend.
#[derive(Clone, PartialEq)]
pub(super) struct LegendKey {
    pub name: String,
    pub style: SeriesStyle,
}

/// Where a legend goes. The corners are inside the panel's frame, and the sides
/// are outside it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Placement {
    #[default]
    Top,
    Bottom,
    Right,
    TopLeft,
    TopRight,
    BottomLeft,
    BottomRight,
    /// The legend takes an empty corner, or else the top.
    Best,
    None,
}

/// How many of the data's points could not be drawn.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Omitted {
    pub off_log: usize,
    pub too_large: usize,
    pub outside_bins: usize,
}

impl Figure {
    /// Arranges the panels in rows of `columns`. By default up to three share a
    /// row, and more make a grid that is about square.
    pub fn new(panels: Vec<Panel>, columns: Option<usize>) -> Self {
        let count = panels.len();
        let square = (count as f64).sqrt().ceil() as usize;
        Self {
            title: None,
            columns: columns
                .unwrap_or(if count <= 3 { count } else { square })
                .min(count)
                .max(1),
            panels,
            size: None,
            font_size: None,
        }
    }

    /// Says in words what was left out of all the panels, if anything was.
    pub fn omissions(&self) -> Option<String> {
        let total =
            |part: fn(&Omitted) -> usize| self.panels.iter().map(|it| part(&it.omitted)).sum();
        let omitted = Omitted {
            off_log: total(|it| it.off_log),
            too_large: total(|it| it.too_large),
            outside_bins: total(|it| it.outside_bins),
        };
        omitted.words()
    }
}

impl Panel {
    pub(super) fn new(x: Axis, y: Axis, content: PanelContent) -> Self {
        Self {
            title: None,
            x,
            y,
            content,
            mark: None,
            keys: Vec::new(),
            legend: Placement::default(),
            omitted: Omitted::default(),
            is_facet: false,
        }
    }

    /// The ranges of x and y.
    pub(super) fn window(&self) -> [[f64; 2]; 2] {
        [self.x.window(), self.y.window()]
    }

    /// The y coordinate that bars start from: the nearest to 0 on the axis, or
    /// the low end of a log axis.
    pub(super) fn base(&self) -> f64 {
        match self.y.scale {
            Scale::Log => self.y.low,
            _ => 0_f64.max(self.y.low).min(self.y.high),
        }
    }
}

impl PanelContent {
    pub fn series_mut(&mut self) -> &mut [Series] {
        match self {
            Self::Lines(_, series)
            | Self::Points(series)
            | Self::Bars(series)
            | Self::Histogram { series, .. } => series,
            Self::Heat(_) => &mut [],
        }
    }

    pub fn series(&self) -> &[Series] {
        match self {
            Self::Lines(_, series)
            | Self::Points(series)
            | Self::Bars(series)
            | Self::Histogram { series, .. } => series,
            Self::Heat(_) => &[],
        }
    }
}

impl Series {
    pub fn drawn(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().flatten()
    }

    /// Returns the unbroken stretches of the line, with the corners of any
    /// steps put in.
    pub fn paths(&self, join: PointJoin) -> impl Iterator<Item = Vec<Point>> + '_ {
        let stretches = self.points.split(Option::is_none);
        stretches
            .filter(|stretch| !stretch.is_empty())
            .map(move |stretch| {
                let mut path: Vec<Point> = Vec::new();
                for &point in stretch.iter().flatten() {
                    if let (PointJoin::Step, Some(&before)) = (join, path.last()) {
                        path.push(Point {
                            x: point.x,
                            ..before
                        });
                    }
                    path.push(point);
                }
                path
            })
    }
}

impl Point {
    /// Makes a point that has no standard error.
    pub fn exact(x: f64, y: f64) -> Self {
        Self {
            x,
            y,
            low: y,
            high: y,
        }
    }

    pub fn has_error(&self) -> bool {
        self.high > self.low
    }
}

impl Omitted {
    /// Returns a value's coordinate, or counts the value as omitted if it has
    /// none.
    pub fn place(&mut self, value: f64, scale: &Scale) -> Option<f64> {
        let coordinate = scale.place(value);
        match coordinate {
            Some(_) => {}
            None if *scale == Scale::Log && value <= 0.0 => self.off_log += 1,
            None => self.too_large += 1,
        }
        coordinate
    }

    pub fn words(&self) -> Option<String> {
        let parts = [
            (self.off_log, "≤ 0 left out of the log axis"),
            (self.too_large, "beyond ±1e300 left out"),
            (self.outside_bins, "outside the bins left out"),
        ];
        let parts = parts.into_iter().filter(|(count, _)| *count > 0);
        let parts: Vec<String> = parts
            .map(|(count, why)| format!("{} {why}", counted(count, "point")))
            .collect();
        (!parts.is_empty()).then(|| parts.join("; "))
    }
}
