//! Builds heat maps from a table that has a row for each cell.

use std::collections::{BTreeMap, HashMap};

use super::columns::{self, Distinct, Facet, LABEL_STYLE};
use super::request::{LogAxes, Request};
use crate::data::render::plot::axis::{Axis, Limits, Scale};
use crate::data::render::plot::figure::{Heat, Omitted, Panel, PanelContent};
use crate::data::value::{Fallible, Fault, Table};
use crate::theory::number::Number;

/// A side with at most this many numbers is drawn as categories, so that each
/// number gets its own label.
const MOST_LABELLED: usize = 8;
/// Numbers are evenly spaced if every gap is within this share of the first.
const EVEN_GAP_TOLERANCE: f64 = 1e-3;
/// The significant digits of the labels along a side that has more than
/// [`MOST_LABELLED`] unevenly spaced numbers.
const BRIEF_LABEL_DIGITS: usize = 3;

/// The cells along x or along y.
struct HeatmapAxis {
    axis: Axis,
    /// The coordinates of the cells' borders, one more than there are cells.
    edges: Vec<f64>,
    /// For each row of the table, the index of its cell along this side, if
    /// that cell is shown.
    of_row: Vec<Option<usize>>,
}

/// Returns a panel for each facet, all with the same axes and colours.
pub fn panels(request: &Request, table: &Table, facets: &[Facet]) -> Fallible<Vec<Panel>> {
    let [x, y, z] = chosen_columns(request, table)?;
    let label = |given: &Option<String>, column: usize| {
        given
            .clone()
            .unwrap_or_else(|| table.columns()[column].to_string())
    };
    let rows = columns::rows_within(table, x, request.x_range, "x_range")?;
    let x_side = HeatmapAxis::of(
        table,
        x,
        label(&request.x_label, x),
        rows,
        request.is_log_x(),
    )
    .ok_or_else(|| nothing_along(request.x_range, "x_range"))?;
    let rows = columns::rows_within(table, y, request.y_range, "y_range")?;
    let mut y_side = HeatmapAxis::of(
        table,
        y,
        label(&request.y_label, y),
        rows,
        request.is_log_y(),
    )
    .ok_or_else(|| nothing_along(request.y_range, "y_range"))?;
    y_side.axis.is_reversed = request.is_top_down || y_side.axis.has_names();

    // If z holds names, such as those of responses, each name gets a colour.
    let is_named = columns::is_categorical(table, z);
    // This call only checks that `z_range` is not given for names.
    columns::rows_within(table, z, request.z_range, "z_range")?;
    let filled = (0..table.rows().len()).filter(|&row| !table.rows()[row][z].is_none());
    let names = is_named.then(|| Distinct::of(table, z, filled));
    let scale = match &names {
        Some(names) => names.scale(false),
        None => Scale::numeric(request.log == Some(LogAxes::Z)),
    };

    let (mut maps, mut omissions) = (Vec::new(), Vec::new());
    for facet in facets {
        let (mut cells, mut row_of_cell, mut omitted) =
            (BTreeMap::new(), HashMap::new(), Omitted::default());
        for &row in &facet.rows {
            let cell = &table.rows()[row];
            let (Some(column), Some(line)) = (x_side.of_row[row], y_side.of_row[row]) else {
                let is_off = |at, is_log| {
                    is_log && columns::float(&cell[at]).is_some_and(|it: f64| it <= 0.0)
                };
                omitted.off_log +=
                    usize::from(is_off(x, request.is_log_x()) || is_off(y, request.is_log_y()));
                continue;
            };
            if let Some(earlier) = row_of_cell.insert([column, line], row) {
                return Err(repeated_cell_error(table, [earlier, row], [x, y]));
            }
            let value = match &names {
                Some(names) => (!cell[z].is_none()).then(|| names.of_row[row] as f64),
                None => columns::float(&cell[z]).and_then(|value| omitted.place(value, &scale)),
            };
            cells.extend(value.map(|value| ([column, line], value)));
        }
        maps.push(cells);
        omissions.push(omitted);
    }
    if maps.iter().all(BTreeMap::is_empty) {
        return Err(columns::nothing_to_plot());
    }
    let (limits, values) = (
        request.z_range.on(&scale, "z_range")?,
        maps.iter().flat_map(|cells| cells.values().copied()),
    );
    let z = Axis::covering(label(&request.z_label, z), scale, values, 0.0, limits);
    let panel = |(cells, omitted)| {
        let heat = Heat {
            z: z.clone(),
            edges: [x_side.edges.clone(), y_side.edges.clone()],
            cells,
        };
        Panel {
            omitted,
            ..Panel::new(
                x_side.axis.clone(),
                y_side.axis.clone(),
                PanelContent::Heat(heat),
            )
        }
    };
    Ok(maps.into_iter().zip(omissions).map(panel).collect())
}

/// Returns the columns for x, y and z. By default they are the first two unused
/// columns and the first measure after those are taken.
fn chosen_columns(request: &Request, table: &Table) -> Fallible<[usize; 3]> {
    let y = match request.y.as_deref() {
        None => None,
        Some([only]) => Some(table.find(only)?),
        Some(_) => {
            return Err(Fault::new("a heat map's `y` is one column")
                .hint("`z` is the column that gives the colours"));
        }
    };
    let [x, z, panels] =
        [&request.x, &request.z, &request.panels].map(|name| columns::find(table, name.as_ref()));
    let (x, z, panels) = (x?, z?, panels?);
    let x = x.or_else(|| columns::first_unused(table, &[y, z, panels]));
    let y = y.or_else(|| columns::first_unused(table, &[x, z, panels]));
    let measures = || columns::measures(table, &[x, y, panels], |cell| !cell.is_none());
    match (x, y, z.or_else(|| measures().first().copied())) {
        (Some(x), Some(y), Some(z)) => Ok([x, y, z]),
        _ => Err(
            Fault::new("a heat map needs three columns: `x`, `y` and `z`")
                .hint("give it a sweep over two variables, a matrix, or a function of two numbers"),
        ),
    }
}

fn nothing_along(limits: Limits, option: &str) -> Fault {
    match limits.is_given() {
        true => columns::nothing_within(option),
        false => columns::nothing_to_plot(),
    }
}

fn repeated_cell_error(table: &Table, [first, second]: [usize; 2], columns: [usize; 2]) -> Fault {
    let [x, y] = columns.map(|at| format!("{} = {}", table.columns()[at], table.rows()[first][at]));
    Fault::new(format!(
        "rows {first} and {second} both have {x} and {y}, and a cell has one colour"
    ))
    .hint("give the column that tells them apart as `panels`, or `filter` the table first")
}

impl HeatmapAxis {
    /// Lays out the values that `rows` have in `column`. It returns `None` if
    /// none of the rows has a place on the axis.
    fn of(
        table: &Table,
        column: usize,
        label: String,
        mut rows: Vec<usize>,
        is_log: bool,
    ) -> Option<Self> {
        let (is_categorical, scale) = (
            columns::is_categorical(table, column),
            Scale::numeric(is_log),
        );
        let place = |row: usize| scale.place(columns::float(&table.rows()[row][column])?);
        if !is_categorical {
            rows.retain(|&row| place(row).is_some());
            rows.sort_by(|&a, &b| place(a).unwrap_or(0.0).total_cmp(&place(b).unwrap_or(0.0)));
        }
        rows.first()?;
        let mut distinct = Distinct::of(table, column, rows.iter().copied());
        let mut of_row = vec![None; table.rows().len()];
        for row in rows {
            of_row[row] = Some(distinct.of_row[row]);
        }
        let centres: Vec<f64> = distinct
            .firsts
            .iter()
            .filter_map(|&row| place(row))
            .collect();
        let gaps = || centres.array_windows().map(|[a, b]| b - a);
        let is_even =
            || gaps().all(|gap| (gap / (centres[1] - centres[0]) - 1.0).abs() < EVEN_GAP_TOLERANCE);
        // Uneven numbers, such as 2, 5, 10 and 20, are the cases of a sweep, so
        // they get equal cells.
        if is_categorical || centres.len() <= MOST_LABELLED || !is_log && !is_even() {
            if centres.len() > MOST_LABELLED && !is_categorical {
                let brief =
                    |&at: &f64| LABEL_STYLE.number_to(&Number::Float(at), BRIEF_LABEL_DIGITS);
                distinct.names = centres.iter().map(brief).collect();
            }
            let axis = Axis::covering(
                label,
                distinct.scale(!is_categorical),
                [].into_iter(),
                0.0,
                Limits::default(),
            );
            let edges = (0..=distinct.names.len())
                .map(|edge| edge as f64 - 0.5)
                .collect();
            return Some(Self {
                axis,
                edges,
                of_row,
            });
        }
        let (first, last) = (
            centres[0] - gaps().next()? / 2.0,
            centres.last()? + gaps().next_back()? / 2.0,
        );
        let inner = centres.array_windows().map(|[a, b]| a.midpoint(*b));
        let edges: Vec<f64> = [first].into_iter().chain(inner).chain([last]).collect();
        let limits = Limits {
            low: Some(first),
            high: Some(last),
        };
        let mut axis = Axis::covering(label, scale, [].into_iter(), 0.0, limits);
        axis.is_whole = centres.iter().all(|centre| centre.fract() == 0.0);
        Some(Self {
            axis,
            edges,
            of_row,
        })
    }
}
