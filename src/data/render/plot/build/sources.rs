//! Makes the table from which a table, a run or a list is plotted, and fills in
//! the options that suit it.

use std::sync::Arc;

use super::columns::{self, Distinct};
use super::request::{LogAxes, PlotKind, Request};
use crate::data::value::{Fallible, Fault, List, RunValue, Table, Value};
use crate::theory::game::Actions;
use crate::theory::lp::Precision;
use crate::theory::number::Number;

/// A table with these columns is taken for a result of `threshold_curve`.
const THRESHOLD_CURVE_COLUMNS: [&str; 4] = ["above", "up_to", "leader_utility", "gain"];
/// Each open end of a threshold curve is drawn for the range of its borders
/// divided by this.
const RANGE_PER_PADDING: f64 = 10.0;

pub fn table(request: &mut Request, data: &Value) -> Fallible<Arc<Table>> {
    let is_threshold_curve = |table: &Table| {
        THRESHOLD_CURVE_COLUMNS
            .iter()
            .all(|name| table.position(name).is_some())
    };
    let is_heatmap = request.kind == Some(PlotKind::Heatmap);
    Ok(Arc::new(match data {
        Value::Table(table) if is_heatmap && is_wide(request, table) => to_long_form(table)?,
        Value::Table(table) if request.x.is_none() && is_threshold_curve(table) => {
            threshold_steps(request, table)?
        }
        Value::Table(table) => return Ok(table.clone()),
        Value::Run(run) if request.kind == Some(PlotKind::Bar) => marginals(request, run)?,
        Value::Run(run) => trace(request, run)?,
        Value::List(rows) if is_heatmap => matrix(request, rows)?,
        Value::List(list) if request.kind == Some(PlotKind::Histogram) => {
            Table::new(["value"])?.with_rows(list.iter().map(|item| Ok(vec![item.clone()])))?
        }
        Value::List(list) if matches!(list.first(), Some(Value::List(_))) => {
            return Err(
                Fault::new("a list of lists is plotted only as a heat map or a histogram").hint(
                    "add `kind: \"heatmap\"`, or for pairs plot `table([\"x\", \"y\"], pairs)`",
                ),
            );
        }
        Value::List(list) => {
            let rows = list
                .iter()
                .enumerate()
                .map(|(n, item)| Ok(vec![n.into(), item.clone()]));
            Table::new(["position", "value"])?.with_rows(rows)?
        }
        _ => return Err(data.mismatch("a table, a run, a solution, a list or a function to plot")),
    }))
}

/// Whether a heat map should read the table in wide form, with a column of
/// cells for each value of x, as `pivot` gives.
fn is_wide(request: &Request, table: &Table) -> bool {
    let is_chosen = request.x.is_some()
        || request.y.is_some()
        || request.z.is_some()
        || request.panels.is_some();
    !is_chosen
        && table.pivot().is_none_or(|pivot| pivot.kept == 1)
        && table.columns().len() > 1
        && Distinct::in_all(table, 0).names.len() == table.rows().len()
}

/// Turns a wide table into one with a row for each cell, whose columns are x, y
/// and the value.
fn to_long_form(wide: &Table) -> Fallible<Table> {
    let side = &*wide.columns()[0];
    let unique_name = |name: &str| {
        if name == side {
            format!("{name} ")
        } else {
            name.to_owned()
        }
    };
    let [across, values] = wide
        .pivot()
        .map_or(["", "value"], |pivot| [&pivot.across, &pivot.values]);
    let values = if values == across { "value" } else { values };
    let mut long = Table::new([unique_name(across), side.to_owned(), unique_name(values)])?;
    for column in columns::measures(wide, &[Some(0)], |_| true) {
        let name = &wide.columns()[column];
        let head = Number::parse(name).map_or(Value::Text(name.clone()), Value::from);
        for row in wide.rows() {
            long.push(vec![head.clone(), row[0].clone(), row[column].clone()])?;
        }
    }
    Ok(long)
}

/// Returns a table with a row for each cell of a matrix.
fn matrix(request: &mut Request, rows: &List) -> Fallible<Table> {
    request.is_top_down = true;
    let headings = rows.headings.as_deref().cloned().unwrap_or_default();
    let name = |names: &Option<Actions>, at: usize| match names {
        Some(names) if at < names.len() => names.label(at).into(),
        _ => Value::from(at),
    };
    let mut table = Table::new(["column", "row", "value"])?;
    for (row, cells) in rows.iter().enumerate() {
        let cells = cells.as_list().map_err(|_| {
            Fault::new("a heat map of a list needs a matrix")
                .hint("write a list of rows, as in `[[1, 2], [3, 4]]`")
        })?;
        for (column, cell) in cells.iter().enumerate() {
            table.push(vec![
                name(&headings.columns, column),
                name(&headings.rows, row),
                cell.clone(),
            ])?;
        }
    }
    Ok(table)
}

/// Returns a run's regrets over its rounds. Except in a histogram, both axes
/// default to log scales, but y stays linear if the chosen regrets are never
/// positive.
fn trace(request: &mut Request, run: &RunValue) -> Fallible<Table> {
    let table = run.trace()?;
    let chosen = match &request.y {
        Some(names) => columns::find_all(&table, names)?,
        None => (1..table.columns().len()).collect(),
    };
    let is_positive = |cell: &Value| columns::float(cell).is_some_and(|regret| regret > 0.0);
    let has_regret = table
        .rows()
        .iter()
        .any(|row| chosen.iter().any(|&at| is_positive(&row[at])));
    if request.kind != Some(PlotKind::Histogram) {
        request
            .log
            .get_or_insert(if has_regret { LogAxes::Xy } else { LogAxes::X });
        request
            .y_label
            .get_or_insert("sum of positive regrets".into());
    }
    Ok(table)
}

/// Returns the share of rounds in which each player took each action. The rows
/// are grouped by player, in a column with no name so that the legend shows
/// only the players' names.
fn marginals(request: &mut Request, RunValue { game, run }: &RunValue) -> Fallible<Table> {
    (request.x, request.y, request.by) = (
        Some("action".into()),
        Some(vec!["share".into()]),
        Some("".into()),
    );
    request.y_label.get_or_insert("share of rounds".into());
    let mut table = Table::new(["action", "share", ""])?;
    for player in 0..game.players().len() {
        for (action, share) in game.actions(player).labels().zip(run.joint.marginal(
            &game.shape(),
            player,
            Precision::Float,
        )?) {
            table.push(vec![action.into(), share.into(), game.name(player).into()])?;
        }
    }
    Ok(table)
}

/// Turns a threshold curve into steps. There is a row where each interval
/// starts, and one to end the last. The two open ends are drawn a little beyond
/// the outer borders.
///
/// The added column `standard` is the leader's utility against a maximising
/// follower.
fn threshold_steps(request: &mut Request, curve: &Table) -> Fallible<Table> {
    let [above, _, utility, gain] =
        THRESHOLD_CURVE_COLUMNS.map(|name| curve.position(name).unwrap_or(0));
    let float = |value: &Value| value.as_number().map(Number::to_f64);
    let borders: Vec<f64> = curve
        .rows()
        .iter()
        .filter_map(|row| float(&row[above]).ok())
        .collect();
    let (first, last) = (
        borders.first().copied().unwrap_or(0.0),
        borders.last().copied().unwrap_or(0.0),
    );
    let padding = if last > first {
        (last - first) / RANGE_PER_PADDING
    } else {
        1.0
    };
    let mut table = Table::new(
        ["threshold", "standard"]
            .into_iter()
            .chain(curve.columns().iter().map(|name| &**name)),
    )?;
    let starts = [first - padding]
        .into_iter()
        .chain(borders.iter().copied())
        .chain([last + padding]);
    for (start, row) in starts.zip(curve.rows().iter().chain(curve.rows().last())) {
        let standard = float(&row[utility])? - float(&row[gain])?;
        table.push(
            [start.into(), standard.into()]
                .into_iter()
                .chain(row.iter().cloned())
                .collect(),
        )?;
    }
    request.kind.get_or_insert(PlotKind::Step);
    if request.y.is_none() {
        request.y = Some(vec!["leader_utility".into(), "standard".into()]);
        request.y_label.get_or_insert("leader's utility".into());
    }
    Ok(table)
}
