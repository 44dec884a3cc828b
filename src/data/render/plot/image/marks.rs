//! Draws a panel's data inside its frame.

use std::collections::HashSet;

use super::markers;
use super::scene::{BLACK, Fill, Rectangle, SceneShape, ShapeOutline, Stroke};
use crate::data::render::plot::axis::{Axis, Scale};
use crate::data::render::plot::clip::{self, PlotVertex};
use crate::data::render::plot::figure::{Heat, Panel, PanelContent, Point, PointJoin, Series};
use crate::data::render::plot::style::{PALETTE, Rgb, SeriesStyle, ramp};

/// A marker's radius, a line's width and the distance between a long line's
/// markers are in ems.
pub const MARKER_RADIUS: f64 = 0.25;
const LINE_WIDTH: f64 = 0.13;
const MARKER_SPACING: f64 = 4.5;
/// A line with no more points than this has a marker on each.
const FEW_POINTS: usize = 12;
/// Each series' markers are shifted from those of the series before by this
/// share of their spacing. It is about 1 − 1/φ, for the golden ratio φ, whose
/// multiples spread evenly however many there are.
const MARKER_PHASE_STEP: f64 = 0.382;
/// A series with more markers than this gets smaller ones, down to
/// [`SMALLEST_MARKER_SHARE`] of the usual radius.
const MOST_FULL_SIZE_MARKERS: f64 = 200.0;
const SMALLEST_MARKER_SHARE: f64 = 0.4;
/// The bars of one category take this share of the distance to the next.
const BAR_GROUP_WIDTH: f64 = 0.8;
const BAND_OPACITY: f64 = 0.22;
/// Detail finer than this many points shows on no printer.
const FINEST_DETAIL: f64 = 0.1;
/// The most that a heat map's cell reaches under its neighbour, in points. It
/// is one pixel of a screen.
const CELL_OVERLAP: f64 = 0.75;

/// The stroke that a series' line is drawn with.
pub fn pen(style: SeriesStyle, em: f64) -> Stroke {
    Stroke {
        colour: style.colour,
        width: LINE_WIDTH * em,
        dash: style.dash,
    }
}

/// A panel with its frame, which says where its coordinates lie on the page.
#[derive(Clone, Copy)]
pub struct PlacedPanel<'a> {
    pub panel: &'a Panel,
    pub frame: Rectangle,
    /// The font's size, which sets that of lines and markers too.
    pub em: f64,
}

/// The colour of a heat map's value.
pub fn heat_colour(z: &Axis, value: f64) -> Rgb {
    match &z.scale {
        Scale::Categories { names, .. } => ramp(value / (names.len() - 1).max(1) as f64),
        _ => ramp(z.share(value)),
    }
}

impl PlacedPanel<'_> {
    pub fn across(&self, x: f64) -> f64 {
        self.frame.left + self.panel.x.share(x) * self.frame.width()
    }

    pub fn down(&self, y: f64) -> f64 {
        self.frame.bottom - self.panel.y.share(y) * self.frame.height()
    }

    fn place(&self, [x, y]: PlotVertex) -> PlotVertex {
        [self.across(x), self.down(y)]
    }

    /// Returns where a point lies on the page, or `None` if it is outside the
    /// axes' ranges.
    fn shown(&self, vertex: PlotVertex) -> Option<PlotVertex> {
        clip::holds(self.panel.window(), vertex).then(|| self.place(vertex))
    }

    pub fn marks(&self) -> Vec<SceneShape> {
        let mut shapes = Vec::new();
        match &self.panel.content {
            PanelContent::Lines(join, all) => {
                all.iter()
                    .for_each(|series| self.bands(series, *join, &mut shapes));
                all.iter()
                    .for_each(|series| self.lines(series, *join, &mut shapes));
            }
            PanelContent::Points(all) => all
                .iter()
                .for_each(|series| self.points(series, &mut shapes)),
            PanelContent::Bars(all) => {
                (0..all.len()).for_each(|at| self.bars(all, at, &mut shapes))
            }
            PanelContent::Histogram { edges, series } => match &series[..] {
                [only] => self.bins(edges, only, &mut shapes),
                all => all
                    .iter()
                    .for_each(|series| self.stairs(edges, series, &mut shapes)),
            },
            PanelContent::Heat(map) => self.cells(map, &mut shapes),
        }
        if let Some(centre) = self.panel.mark.and_then(|mark| self.shown(mark)) {
            shapes.push(
                ShapeOutline::Circle {
                    centre,
                    radius: 0.33 * self.em,
                }
                .filled(Fill::solid(PALETTE[1])),
            );
        }
        shapes
    }

    /// Fills the visible part of a polygon with a translucent colour.
    fn area(&self, outline: Vec<PlotVertex>, colour: Rgb) -> SceneShape {
        let outline = clip::area(outline, self.panel.window());
        let outline = thinned(
            outline
                .into_iter()
                .map(|vertex| self.place(vertex))
                .collect(),
        );
        ShapeOutline::Polygon(outline).filled(Fill {
            colour,
            opacity: BAND_OPACITY,
        })
    }

    /// Draws a series' error bands. A point with no neighbour gets a whisker.
    fn bands(&self, series: &Series, join: PointJoin, shapes: &mut Vec<SceneShape>) {
        for path in series
            .paths(join)
            .filter(|path| path.iter().any(Point::has_error))
        {
            if let [only] = path[..] {
                self.whisker(only, series.style.colour, shapes);
                continue;
            }
            let floor = |point: &Point| {
                if point.low.is_finite() {
                    point.low
                } else {
                    self.panel.y.low.min(point.y)
                }
            };
            let outline = path.iter().map(|point| [point.x, point.high]);
            let outline = outline.chain(path.iter().rev().map(|point| [point.x, floor(point)]));
            shapes.push(self.area(outline.collect(), series.style.colour));
        }
    }

    /// Draws a point's error bar, if it has one.
    fn whisker(&self, point: Point, colour: Rgb, shapes: &mut Vec<SceneShape>) {
        let (y, [left, right]) = (&self.panel.y, self.panel.x.window());
        if point.has_error()
            && (left..=right).contains(&point.x)
            && point.low < y.high
            && point.high > y.low
        {
            let ends = [point.low, point.high].map(|y| self.place([point.x, y]));
            shapes.push(
                ShapeOutline::Line(ends.into()).stroked(Stroke::solid(colour, 0.08 * self.em)),
            );
        }
    }

    /// Draws the visible pieces of a line, and returns them as they lie on the
    /// page.
    fn stroke(
        &self,
        line: &[PlotVertex],
        style: SeriesStyle,
        shapes: &mut Vec<SceneShape>,
    ) -> Vec<Vec<PlotVertex>> {
        let place =
            |piece: Vec<PlotVertex>| thinned(piece.into_iter().map(|it| self.place(it)).collect());
        let pieces: Vec<_> = clip::line(line, self.panel.window())
            .into_iter()
            .map(place)
            .collect();
        let strokes = pieces.iter().filter(|piece| piece.len() > 1);
        shapes.extend(
            strokes.map(|piece| ShapeOutline::Line(piece.clone()).stroked(pen(style, self.em))),
        );
        pieces
    }

    fn lines(&self, series: &Series, join: PointJoin, shapes: &mut Vec<SceneShape>) {
        let mut pieces = Vec::new();
        for path in series.paths(join) {
            let line: Vec<PlotVertex> = path.iter().map(|point| [point.x, point.y]).collect();
            pieces.extend(self.stroke(&line, series.style, shapes));
        }
        let points: Vec<PlotVertex> = series
            .drawn()
            .filter_map(|it| self.shown([it.x, it.y]))
            .collect();
        let mut marked = match join {
            PointJoin::Straight if series.drawn().count() <= FEW_POINTS => points,
            _ if series.style.marker.is_none() => Vec::new(),
            PointJoin::Straight => self
                .marker_positions(series.style)
                .filter_map(|x| nearest(&points, x, self.em))
                .collect(),
            // At a corner, a marker would seem to say which step holds it.
            PointJoin::Step => self
                .marker_positions(series.style)
                .filter_map(|x| on_a_step(&pieces, x))
                .collect(),
        };
        // A point with no neighbour has no line to show it.
        marked.extend(
            pieces
                .iter()
                .filter(|piece| piece.iter().all(|&it| it == piece[0]))
                .map(|piece| piece[0]),
        );
        self.markers(
            marked,
            series.style.marker.unwrap_or(0),
            series.style.colour,
            shapes,
        );
    }

    /// Returns where across the page a long line has its markers. Each series
    /// has its own places, so that lines that coincide all show.
    fn marker_positions(&self, style: SeriesStyle) -> impl Iterator<Item = f64> {
        let count = (self.frame.width() / (MARKER_SPACING * self.em))
            .round()
            .max(2.0);
        let phase = (0.25 + MARKER_PHASE_STEP * style.number as f64).fract();
        (0..count as usize)
            .map(move |at| self.frame.left + self.frame.width() * (at as f64 + phase) / count)
    }

    fn markers(
        &self,
        centres: Vec<PlotVertex>,
        number: usize,
        colour: Rgb,
        shapes: &mut Vec<SceneShape>,
    ) {
        // Crowded markers are made smaller, and one that would hide behind
        // another is left out.
        let crowding = (MOST_FULL_SIZE_MARKERS / centres.len() as f64)
            .powf(0.25)
            .clamp(SMALLEST_MARKER_SHARE, 1.0);
        let (radius, mut taken) = (MARKER_RADIUS * self.em * crowding, HashSet::new());
        for centre in centres {
            if taken.insert(centre.map(|at| (at / (0.5 * radius)) as i64)) {
                shapes.extend(markers::marker(number, centre, radius, colour));
            }
        }
    }

    fn points(&self, series: &Series, shapes: &mut Vec<SceneShape>) {
        series
            .drawn()
            .for_each(|&point| self.whisker(point, series.style.colour, shapes));
        let centres = series
            .drawn()
            .filter_map(|point| self.shown([point.x, point.y]));
        self.markers(
            centres.collect(),
            series.style.number,
            series.style.colour,
            shapes,
        );
    }

    /// Returns the rectangle from the base to a height, between two places on
    /// the x axis, unless it has no area.
    fn column(&self, [left, right]: [f64; 2], height: f64) -> Option<Rectangle> {
        let area = Rectangle::between(
            self.place([left, self.panel.base()]),
            self.place([right, height]),
        );
        (area.width() > 0.0 && area.height() > 0.0).then_some(area)
    }

    /// Draws the bars of the series `at`, each in its place among those of
    /// `all`.
    fn bars(&self, all: &[Series], at: usize, shapes: &mut Vec<SceneShape>) {
        let (SeriesStyle { number, colour, .. }, width) =
            (all[at].style, BAR_GROUP_WIDTH / all.len() as f64);
        for &point in all[at].drawn() {
            let x = point.x + width * (at as f64 + 0.5) - BAR_GROUP_WIDTH / 2.0;
            if let Some(area) = self.column([x - 0.46 * width, x + 0.46 * width], point.y) {
                shapes.extend(markers::bar(number, area, self.em, colour));
            }
            self.whisker(Point { x, ..point }, BLACK, shapes);
        }
    }

    /// Draws a panel's only histogram, as solid bars.
    fn bins(&self, edges: &[f64], series: &Series, shapes: &mut Vec<SceneShape>) {
        let bins = edges.array_windows().zip(&series.points);
        for mut area in bins.filter_map(|(&ends, point)| self.column(ends, point.as_ref()?.y)) {
            let gap = (0.04 * area.width()).min(0.04 * self.em);
            (area.left, area.right) = (area.left + gap, area.right - gap);
            shapes.push(ShapeOutline::Rectangle(area).filled(Fill::solid(series.style.colour)));
        }
    }

    /// Draws one of several histograms, as an outline through which the others
    /// show.
    fn stairs(&self, edges: &[f64], series: &Series, shapes: &mut Vec<SceneShape>) {
        let base = self.panel.base();
        let mut outline = vec![[edges[0], base]];
        for (&ends, point) in edges.array_windows::<2>().zip(&series.points) {
            outline.extend(ends.map(|x| [x, point.map_or(base, |point| point.y)]));
        }
        outline.push([edges[edges.len() - 1], base]);
        shapes.push(self.area(outline.clone(), series.style.colour));
        self.stroke(&outline, series.style, shapes);
        let tops = series.drawn().filter(|point| point.y > base);
        let tops: Vec<PlotVertex> = tops
            .filter_map(|point| self.shown([point.x, point.y]))
            .collect();
        let marked = self
            .marker_positions(series.style)
            .filter_map(|x| nearest(&tops, x, self.em));
        self.markers(
            marked.collect(),
            series.style.marker.unwrap_or(0),
            series.style.colour,
            shapes,
        );
    }

    /// Draws a heat map. Each cell reaches under those that are drawn after it,
    /// since a viewer shows a pale seam where two only touch.
    fn cells(&self, Heat { z, edges, cells }: &Heat, shapes: &mut Vec<SceneShape>) {
        for (&[column, row], &value) in cells {
            let has = |right: usize, up: usize| cells.contains_key(&[column + right, row + up]);
            let is_wider = has(1, 0);
            let is_taller = has(0, 1) && (!is_wider || has(1, 1));
            let corner = |step: usize| {
                self.place([0, 1].map(|along| edges[along][[column, row][along] + step]))
            };
            let (near, mut far) = (corner(0), corner(1));
            for along in (0..2).filter(|&along| [is_wider, is_taller][along]) {
                far[along] += ((far[along] - near[along]) / 2.0).clamp(-CELL_OVERLAP, CELL_OVERLAP);
            }
            let area = Rectangle::between(near, far);
            shapes.push(ShapeOutline::Rectangle(area).filled(Fill::solid(heat_colour(z, value))));
        }
    }
}

/// Returns the point nearest to `x`, unless it is over half the markers'
/// spacing away. The `points` must be in order of x.
fn nearest(points: &[PlotVertex], x: f64, em: f64) -> Option<PlotVertex> {
    let next = points.partition_point(|point| point[0] < x);
    let around = points[next.saturating_sub(1)..].iter().take(2).copied();
    let nearest = around.min_by(|a, b| (a[0] - x).abs().total_cmp(&(b[0] - x).abs()));
    nearest.filter(|point| (point[0] - x).abs() <= 0.5 * MARKER_SPACING * em)
}

/// Returns the point of a stepped line at `x`, if the line gets there.
fn on_a_step(pieces: &[Vec<PlotVertex>], x: f64) -> Option<PlotVertex> {
    let mut steps = pieces.iter().flat_map(|piece| piece.array_windows());
    steps
        .find(|[from, to]| from[0] < x && x <= to[0])
        .map(|[from, _]| [x, from[1]])
}

/// Drops the vertices that could not be seen. Of consecutive vertices in one
/// upright strip of the page, [`FINEST_DETAIL`] wide, it keeps the first, the
/// highest, the lowest and the last.
fn thinned(path: Vec<PlotVertex>) -> Vec<PlotVertex> {
    let mut kept = Vec::new();
    for run in path.chunk_by(|a, b| (a[0] / FINEST_DETAIL) as i64 == (b[0] / FINEST_DETAIL) as i64)
    {
        let by_height = |a: &usize, b: &usize| run[*a][1].total_cmp(&run[*b][1]);
        let extremes = [
            (0..run.len()).min_by(by_height),
            (0..run.len()).max_by(by_height),
        ];
        let is_kept = |&at: &usize| at == 0 || at == run.len() - 1 || extremes.contains(&Some(at));
        kept.extend((0..run.len()).filter(is_kept).map(|at| run[at]));
    }
    kept
}
