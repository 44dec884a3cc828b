//! Builds histograms. A bin holds its lower edge, and the last bin holds its
//! upper edge too, as in NumPy.

use super::columns::{self, Distinct, Facet};
use super::naming::SeriesSet;
use super::request::{Bins, Request};
use crate::data::render::plot::axis::{Axis, Limits, Scale, divided};
use crate::data::render::plot::figure::{Omitted, Panel, PanelContent, Point, Series};
use crate::data::render::plot::ticks::round_step;
use crate::data::value::{Fallible, Fault, Table, Value};

/// The number of bins that is aimed for is at most this, unless `bins` is
/// given. Whole numbers with a smaller range than this get a bin each.
const MOST_CHOSEN_BINS: f64 = 50.0;
/// The margin at each end of the x axis, as a share of the bins' range. On an
/// axis of names it is a share of one name's place.
const X_MARGIN: f64 = 0.02;
/// The margin of the axis of counts, as a share of their range.
const Y_MARGIN: f64 = 0.06;
/// The coordinate at which bars start on a log axis. It stands for a count of
/// about a half, so that a count of one still has some height.
const LOG_BASELINE: f64 = -0.3;
/// A range that is at most this share of its upper end counts as one value.
const FLAT_RANGE_SHARE: f64 = 1e-12;
/// The bins around one value reach this share of it to each side, or a half if
/// that is more.
const FLAT_PADDING_SHARE: f64 = 1e-6;
/// Only whole numbers below this size get edges halfway between them, which
/// floats then still hold exactly.
const WHOLE_BINS_BELOW: f64 = 1e15;
/// `round_step` only rounds up, so a wanted width or number of bins is first
/// divided by this.
const ROUND_STEP_ALLOWANCE: f64 = 1.5;
/// Data that pass a round edge by less than this share of a bin's width get no
/// further bin.
const EDGE_TOLERANCE: f64 = 1e-9;

/// Returns a panel for each facet, all with the same bins.
pub fn panels(request: &Request, table: &Table, facets: &[Facet]) -> Fallible<Vec<Panel>> {
    let by = columns::find(table, request.by.as_ref())?;
    let counted = counted_columns(request, table, by)?;
    let series_set = SeriesSet::new(table, &counted, by, request.names.as_ref())?;
    let names = categories(request, table, &counted)?;
    let scale = match &names {
        Some(names) => names.scale(false),
        None => Scale::numeric(request.is_log_x()),
    };

    // `samples` holds, for each facet and each series, the coordinates of its
    // values.
    let (mut samples, mut omissions) = (Vec::new(), Vec::new());
    for facet in facets {
        let mut omitted = Omitted::default();
        let sample = |(group, measure): (usize, usize)| {
            let (column, mut values) = (counted[measure], Vec::new());
            for &row in facet
                .rows
                .iter()
                .filter(|&&row| series_set.group_of(row) == group)
            {
                match &names {
                    Some(names) => values.push(names.of_row[row] as f64),
                    None => collect_values(&table.rows()[row][column], &mut values).map_err(
                        |fault| fault.about(format!("column `{}`", table.columns()[column])),
                    )?,
                }
            }
            Ok(values
                .into_iter()
                .filter_map(|value| omitted.place(value, &scale))
                .collect())
        };
        samples.push(
            series_set
                .pairs()
                .map(sample)
                .collect::<Fallible<Vec<Vec<f64>>>>()?,
        );
        omissions.push(omitted);
    }

    let x_limits = request.x_range.on(&scale, "x_range")?;
    let edges = match &names {
        Some(names) => (0..=names.names.len())
            .map(|edge| edge as f64 - 0.5)
            .collect(),
        None => edges(request.bins.as_ref(), &samples.concat(), x_limits, &scale)?,
    };
    let y_scale = Scale::numeric(request.is_log_y());
    let mut contents = Vec::new();
    for (samples, omitted) in samples.iter().zip(&mut omissions) {
        let series = series_set
            .pairs()
            .zip(samples)
            .map(|((group, measure), sample)| {
                let counts = counts(sample, &edges);
                omitted.outside_bins += sample.len() - counts.iter().sum::<usize>();
                let bars = edges.array_windows().zip(counts);
                let bar = |([from, to], count): (&[f64; 2], usize)| {
                    Some(Point::exact(
                        from.midpoint(*to),
                        y_scale.place(count as f64)?,
                    ))
                };
                series_set.series(group, measure, bars.map(bar).collect())
            });
        let series = series.collect();
        contents.push(match names {
            Some(_) => PanelContent::Bars(series),
            None => PanelContent::Histogram {
                edges: edges.clone(),
                series,
            },
        });
    }

    let x_label = request
        .x_label
        .clone()
        .unwrap_or_else(|| series_set.label());
    let mut x = Axis::covering(x_label, scale, edges.iter().copied(), X_MARGIN, x_limits);
    x.is_whole = samples
        .iter()
        .flatten()
        .flatten()
        .all(|value| value.fract() == 0.0);
    let y = count_axis(request, y_scale, &contents)?;
    let panel = |(content, omitted)| Panel {
        keys: series_set.keys(matches!(content, PanelContent::Histogram { .. })),
        omitted,
        ..Panel::new(x.clone(), y.clone(), content)
    };
    Ok(contents.into_iter().zip(omissions).map(panel).collect())
}

/// Makes the y axis, which by default starts where the bars do.
fn count_axis(request: &Request, scale: Scale, contents: &[PanelContent]) -> Fallible<Axis> {
    let mut limits = request.y_range.on(&scale, "y_range")?;
    let base = if scale == Scale::Log {
        LOG_BASELINE
    } else {
        0.0
    };
    limits.low = limits
        .low
        .or(Some(base).filter(|&base| base < limits.ends()[1]));
    let heights = contents
        .iter()
        .flat_map(PanelContent::series)
        .flat_map(Series::drawn)
        .map(|point| point.y);
    let label = request.y_label.clone().unwrap_or("count".into());
    Ok(Axis::covering(
        label,
        scale,
        heights.chain([base]),
        Y_MARGIN,
        limits,
    ))
}

/// Returns the columns whose values are counted. By default they are the
/// measures. If there are several, a first column of numbers is taken for a
/// sweep and left out.
fn counted_columns(request: &Request, table: &Table, by: Option<usize>) -> Fallible<Vec<usize>> {
    match (&request.x, &request.y) {
        (Some(_), Some(_)) => Err(Fault::new("a histogram counts the values of `x` or of `y`, not of both")
            .hint("for several columns, write `y: [\"a\", \"b\"]`; for counts that you have, use `kind: \"bar\"`")),
        (Some(x), None) => Ok(vec![table.find(x)?]),
        (None, Some(ys)) => columns::find_all(table, ys),
        (None, None) => {
            let taken = [by, columns::find(table, request.panels.as_ref())?];
            let is_sample = |cell: &Value| matches!(cell, Value::Number(_) | Value::List(_));
            let mut measures = columns::measures(table, &taken, is_sample);
            if measures.len() > 1 && measures[0] == 0 && columns::is_number(&table.rows()[0][0]) {
                measures.remove(0);
            }
            if measures.is_empty() {
                measures.extend(columns::first_unused(table, &taken));
            }
            Ok(measures)
        }
    }
}

/// Returns the names to count, if one column is counted and it holds texts or
/// truth values. Each name then gets a bar in place of a bin.
fn categories(request: &Request, table: &Table, counted: &[usize]) -> Fallible<Option<Distinct>> {
    let is_name = |cell: &Value| matches!(cell, Value::Text(_) | Value::Bool(_));
    match *counted {
        [only] if table.rows().iter().any(|row| is_name(&row[only])) => {
            if request.bins.is_some() || request.x_range.is_given() {
                let name = &table.columns()[only];
                return Err(Fault::new(format!(
                    "`bins` and `x_range` need numbers, and `{name}` holds names"
                ))
                .hint("without them, each name gets a bar"));
            }
            Ok(Some(Distinct::in_all(table, only)))
        }
        _ => Ok(None),
    }
}

/// Adds a cell's numbers to `values`. A cell may hold a whole sample, as
/// `measure … as list` gives.
fn collect_values(cell: &Value, values: &mut Vec<f64>) -> Fallible<()> {
    match cell {
        Value::None => {}
        Value::List(list) => list
            .iter()
            .try_for_each(|item| collect_values(item, values))?,
        _ => values.push(cell.as_number_or_truth()?.to_f64()),
    }
    Ok(())
}

/// Counts the values in each bin. A value outside all bins is not counted.
fn counts(sample: &[f64], edges: &[f64]) -> Vec<usize> {
    let mut counts = vec![0; edges.len() - 1];
    let inner = &edges[1..counts.len()];
    for &value in sample {
        if (edges[0]..=edges[counts.len()]).contains(&value) {
            counts[inner.partition_point(|&edge| edge <= value)] += 1;
        }
    }
    counts
}

/// Returns the edges of the bins, in the scale's coordinates. There are at
/// least two.
fn edges(
    bins: Option<&Bins>,
    samples: &[Vec<f64>],
    limits: Limits,
    scale: &Scale,
) -> Fallible<Vec<f64>> {
    let all = || samples.iter().flatten().copied();
    let inside = || all().filter(|&value| limits.holds(value));
    let (Some(least), Some(most)) = (inside().reduce(f64::min), inside().reduce(f64::max)) else {
        return Err(match all().next() {
            Some(_) => columns::nothing_within("x_range"),
            None => columns::nothing_to_plot(),
        });
    };
    let (mut low, mut high) = (limits.low.unwrap_or(least), limits.high.unwrap_or(most));
    let is_flat = high - low <= FLAT_RANGE_SHARE * high.abs();
    if is_flat {
        let padding = 0.5_f64.max(FLAT_PADDING_SHARE * high.abs());
        (low, high) = (low - padding, high + padding);
    }
    // The number of bins to aim for is Rice's rule, 2∛n, for the largest
    // series.
    let largest = samples.iter().map(Vec::len).max().unwrap_or(1);
    let wanted = (2.0 * libm::cbrt(largest as f64)).min(MOST_CHOSEN_BINS);
    Ok(match bins {
        Some(Bins::Edges(edges)) => {
            let off = || Fault::new("`bins` reaches 0 or below, where a log axis has no place");
            edges
                .iter()
                .map(|&edge| scale.place(edge).ok_or_else(off))
                .collect::<Fallible<_>>()?
        }
        Some(Bins::Count(count)) => divided(low, high, *count).collect(),
        None if is_flat => vec![low, high],
        // Whole numbers get edges halfway between them, so that every bin
        // covers equally many.
        None if *scale == Scale::Linear
            && high.abs().max(low.abs()) < WHOLE_BINS_BELOW
            && all().all(|value| value.fract() == 0.0) =>
        {
            let width = if most - least < MOST_CHOSEN_BINS {
                1.0
            } else {
                round_step((most - least) / wanted).max(1.0)
            };
            let [first, last] = [least, most].map(|end| (end / width).floor());
            divided(
                first * width - 0.5,
                (last + 1.0) * width - 0.5,
                (last - first) as usize + 1,
            )
            .collect()
        }
        None if limits.is_given() => divided(
            low,
            high,
            round_step(wanted / ROUND_STEP_ALLOWANCE) as usize,
        )
        .collect(),
        None => {
            let width = round_step((high - low) / wanted / ROUND_STEP_ALLOWANCE);
            let (first, last) = (
                (low / width + EDGE_TOLERANCE).floor(),
                (high / width - EDGE_TOLERANCE).ceil(),
            );
            let parts = ((last - first) as usize).max(1);
            divided((first * width).min(low), (last * width).max(high), parts).collect()
        }
    })
}
