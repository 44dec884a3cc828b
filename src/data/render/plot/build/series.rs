//! Builds plots of lines, steps, bars and scattered points from a table.

use super::columns::{self, Distinct, Facet};
use super::naming::SeriesSet;
use super::request::{PlotKind, Request};
use crate::data::render::plot::axis::{Axis, Limits, Scale};
use crate::data::render::plot::clip;
use crate::data::render::plot::figure::{Omitted, Panel, PanelContent, Point, PointJoin, Series};
use crate::data::value::{Fallible, Table, Value};

/// Without `by`, a column splits the rows into groups only if it has at most
/// this many different values.
const MOST_IMPLIED_GROUPS: usize = 12;
/// The room between the outer categories and the frame, as a share of one
/// category's place.
const CATEGORY_MARGIN: f64 = 0.1;
/// The margin at each end of a scatter's x axis, as a share of its range.
const SCATTER_X_MARGIN: f64 = 0.03;
/// The margin at each end of the y axis, as a share of its range.
const Y_MARGIN: f64 = 0.06;
/// A height that misses `y_range` by at most this share of itself is taken to
/// miss it only by rounding.
const ROUNDING_SHARE: f64 = 1e-12;

/// The columns that a plot draws, and where their values go.
struct SeriesPlan<'a> {
    table: &'a Table,
    x: usize,
    ys: Vec<usize>,
    series_set: SeriesSet,
    /// The categories and the rows that have one, if x is drawn as categories.
    categories: Option<(Distinct, Vec<usize>)>,
    scales: [Scale; 2],
}

/// Returns a panel for each facet, all with the same axes.
pub fn panels(request: &Request, table: &Table, facets: &[Facet]) -> Fallible<Vec<Panel>> {
    let plan = SeriesPlan::new(request, table)?;
    let content = |series| match request.kind {
        Some(PlotKind::Scatter) => PanelContent::Points(series),
        Some(PlotKind::Step) => PanelContent::Lines(PointJoin::Step, series),
        Some(PlotKind::Bar) | None if plan.categories.is_some() => PanelContent::Bars(series),
        _ => PanelContent::Lines(PointJoin::Straight, series),
    };
    let (mut contents, mut omissions) = (Vec::new(), Vec::new());
    for facet in facets {
        let mut omitted = Omitted::default();
        contents.push(content(plan.series(&facet.rows, &mut omitted)?));
        omissions.push(omitted);
    }
    let [x, y] = plan.axes(request, &contents)?;
    let panel = |(content, omitted)| Panel {
        keys: plan
            .series_set
            .keys(matches!(content, PanelContent::Lines(..))),
        omitted,
        ..Panel::new(x.clone(), y.clone(), content)
    };
    Ok(contents.into_iter().zip(omissions).map(panel).collect())
}

impl<'a> SeriesPlan<'a> {
    fn new(request: &Request, table: &'a Table) -> Fallible<Self> {
        let panels = columns::find(table, request.panels.as_ref())?;
        let by = columns::find(table, request.by.as_ref())?;
        let x = columns::find(table, request.x.as_ref())?;
        let x = x
            .or_else(|| columns::first_unused(table, &[panels]))
            .unwrap_or(0);
        let chosen = request
            .y
            .as_deref()
            .map(|names| columns::find_all(table, names))
            .transpose()?;
        let by = by.or_else(|| {
            implied_grouping(table, x, panels, chosen.as_deref())
                .filter(|_| request.kind != Some(PlotKind::Scatter))
        });
        let ys = chosen.unwrap_or_else(|| {
            columns::measures(table, &[Some(x), by, panels], columns::is_number)
        });

        let is_categorical = columns::is_categorical(table, x);
        let (mut categories, mut x_scale) = (None, Scale::numeric(request.is_log_x()));
        if is_categorical || request.kind == Some(PlotKind::Bar) {
            let rows = columns::rows_within(table, x, request.x_range, "x_range")?;
            if rows.is_empty() {
                return Err(columns::nothing_within("x_range"));
            }
            let distinct = Distinct::of(table, x, rows.iter().copied());
            x_scale = distinct.scale(!is_categorical);
            categories = Some((distinct, rows));
        }
        Ok(Self {
            series_set: SeriesSet::new(table, &ys, by, request.names.as_ref())?,
            scales: [x_scale, Scale::numeric(request.is_log_y())],
            table,
            x,
            ys,
            categories,
        })
    }

    /// Returns the series of one facet's `rows`, each sorted by x. Points that
    /// have no place on an axis are counted in `omitted`.
    fn series(&self, rows: &[usize], omitted: &mut Omitted) -> Fallible<Vec<Series>> {
        let cells = self.table.rows();
        let mut groups = vec![Vec::new(); self.series_set.scheme.groups];
        for &row in rows {
            let x = match &self.categories {
                Some((distinct, shown)) => shown
                    .binary_search(&row)
                    .is_ok()
                    .then(|| distinct.of_row[row] as f64),
                // If x has no place on the axis, a point is counted as omitted
                // for each measure that has a value in this row.
                None => columns::float(&cells[row][self.x]).and_then(|x| {
                    let drawn = self.ys.iter().filter(|&&y| !cells[row][y].is_none());
                    drawn
                        .map(|_| omitted.place(x, &self.scales[0]))
                        .last()
                        .unwrap_or(self.scales[0].place(x))
                }),
            };
            groups[self.series_set.group_of(row)].extend(x.map(|x| (row, x)));
        }
        for group in &mut groups {
            group.sort_by(|a, b| a.1.total_cmp(&b.1));
        }
        let series = |(group, measure): (usize, usize)| {
            let y = self.ys[measure];
            let errors = self.table.errors_of(y);
            let points = groups[group].iter().map(|&(row, x)| {
                let error = errors.and_then(|errors| columns::float(&cells[row][errors]));
                point(x, &cells[row][y], error, &self.scales[1], omitted)
            });
            let about = || format!("column `{}`", self.table.columns()[y]);
            let points = points
                .collect::<Fallible<_>>()
                .map_err(|fault| fault.about(about()))?;
            Ok(self.series_set.series(group, measure, points))
        };
        self.series_set.pairs().map(series).collect()
    }

    /// Returns the x and y axes that cover the contents of every panel.
    fn axes(&self, request: &Request, contents: &[PanelContent]) -> Fallible<[Axis; 2]> {
        let points = || {
            contents
                .iter()
                .flat_map(PanelContent::series)
                .flat_map(Series::drawn)
        };
        if points().next().is_none() {
            return Err(columns::nothing_to_plot());
        }
        let [x_scale, y_scale] = self.scales.clone();
        let (x_limits, margin) = match (&self.categories, &contents[0]) {
            (Some(_), _) => (Limits::default(), CATEGORY_MARGIN),
            (None, PanelContent::Points(_)) => {
                (request.x_range.on(&x_scale, "x_range")?, SCATTER_X_MARGIN)
            }
            (None, _) => (request.x_range.on(&x_scale, "x_range")?, 0.0),
        };
        let heights: Vec<f64> = contents
            .iter()
            .flat_map(|content| heights(content, x_limits))
            .collect();
        let mut y_limits = request.y_range.on(&y_scale, "y_range")?;
        let base = (matches!(contents[0], PanelContent::Bars(_)) && y_scale == Scale::Linear)
            .then_some(0.0);
        let covered = || heights.iter().copied().chain(base);
        if heights.is_empty() {
            return Err(columns::nothing_within("x_range"));
        } else if all_outside(covered(), y_limits) {
            return Err(columns::nothing_within("y_range"));
        }
        if heights.iter().all(|&y| y >= 0.0) && y_limits.ends()[1] > 0.0 {
            y_limits.low = y_limits.low.or(base);
        }
        let x_label = request
            .x_label
            .clone()
            .unwrap_or_else(|| self.table.columns()[self.x].to_string());
        let y_label = request
            .y_label
            .clone()
            .unwrap_or_else(|| self.series_set.label());
        Ok([
            Axis::covering(
                x_label,
                x_scale,
                points().map(|point| point.x),
                margin,
                x_limits,
            ),
            Axis::covering(y_label, y_scale, covered(), Y_MARGIN, y_limits),
        ])
    }
}

/// Returns the heights that the y axis must cover within `x_limits`: those of
/// the points with their error bars or bands, and those at which lines cross
/// the limits.
fn heights(content: &PanelContent, x_limits: Limits) -> Vec<f64> {
    let (window, mut heights) = ([x_limits.ends(), Limits::default().ends()], Vec::new());
    let ends = |point: &Point| {
        [
            if point.low.is_finite() {
                point.low
            } else {
                point.y
            },
            point.high,
        ]
    };
    for series in content.series() {
        let inside = series.drawn().filter(|point| x_limits.holds(point.x));
        heights.extend(inside.flat_map(ends));
        if let (PanelContent::Lines(join, _), true) = (content, x_limits.is_given()) {
            for path in series.paths(*join) {
                let line: Vec<_> = path.iter().map(|point| [point.x, point.y]).collect();
                heights.extend(
                    clip::line(&line, window)
                        .concat()
                        .iter()
                        .map(|vertex| vertex[1]),
                );
            }
        }
    }
    heights
}

/// Whether all the heights lie to one side of `limits`, by more than rounding.
fn all_outside(mut heights: impl Iterator<Item = f64> + Clone, limits: Limits) -> bool {
    let [floor, ceiling] = limits.ends();
    heights
        .clone()
        .all(|y| floor - y > ROUNDING_SHARE * y.abs())
        || heights.all(|y| y - ceiling > ROUNDING_SHARE * y.abs())
}

/// Returns the column to group the rows by when `by` is not given. If the first
/// two columns are a grid of two sweeps and x is one of them, a single line
/// would zigzag, so the other sweep makes the groups.
fn implied_grouping(
    table: &Table,
    x: usize,
    panels: Option<usize>,
    ys: Option<&[usize]>,
) -> Option<usize> {
    let free: Vec<usize> = (0..table.columns().len())
        .filter(|&column| Some(column) != panels)
        .collect();
    let other = match free[..] {
        [first, second, _, ..] if first == x => second,
        [first, second, _, ..] if second == x => first,
        _ => return None,
    };
    if ys.is_some_and(|ys| ys.contains(&other)) {
        return None;
    }
    let count = |column| Distinct::in_all(table, column).names.len();
    let rows = table.rows().len() / panels.map_or(1, count);
    (count(x) < rows && count(other) < rows.min(MOST_IMPLIED_GROUPS + 1)).then_some(other)
}

/// Returns the point for one cell, with a bar of `error` to each side. It
/// returns `None` if the cell is empty or has no place on the scale.
fn point(
    x: f64,
    value: &Value,
    error: Option<f64>,
    scale: &Scale,
    omitted: &mut Omitted,
) -> Fallible<Option<Point>> {
    if let Value::None = value {
        return Ok(None);
    }
    let (value, error) = (
        value.as_number_or_truth()?.to_f64(),
        error.unwrap_or(0.0).abs(),
    );
    Ok(omitted.place(value, scale).map(|y| Point {
        x,
        y,
        low: scale.place(value - error).unwrap_or(f64::NEG_INFINITY),
        high: scale.place(value + error).unwrap_or(y),
    }))
}
