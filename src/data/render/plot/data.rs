//! Turns a table, a run or a curve into a figure.

use std::collections::HashMap;
use std::sync::Arc;

use super::axis::{Axis, Scale};
use super::{Figure, Kind, Point, Series};
use crate::base::limits;
use crate::base::watch::Watch;
use crate::base::words::shortened;
use crate::data::render::printable;
use crate::data::value::{
    ContinuousSolution, Fallible, Fault, Form, Numbers, RunValue, SearchOptions, SecuritySolution,
    Style, Table, Value,
};
use crate::theory::lp::Precision;
use crate::theory::number::Number;

/// `plot`'s options. What is left out is chosen to suit the data.
#[derive(Debug, Clone, Default)]
pub struct Request {
    pub x: Option<Arc<str>>,
    pub y: Option<Vec<Arc<str>>>,
    pub by: Option<Arc<str>>,
    pub kind: Option<Kind>,
    /// For x, and for y.
    pub log: Option<[bool; 2]>,
    pub title: Option<String>,
    pub x_label: Option<String>,
    pub y_label: Option<String>,
}

const MOST_BARS: usize = 80;
const MOST_RANKS: usize = 2000;
const CURVE_COLUMNS: [&str; 4] = ["above", "up_to", "leader_utility", "gain"];

impl Request {
    /// One for each panel.
    pub fn figures(mut self, data: &Value, watch: &Watch) -> Fallible<Vec<Figure>> {
        let table = match data {
            Value::Table(table)
                if self.x.is_none()
                    && CURVE_COLUMNS
                        .iter()
                        .all(|name| table.position(name).is_some()) =>
            {
                self.curve(table)?
            }
            Value::Table(table) => return Ok(vec![self.of_table(table)?]),
            _ if let Some(game) = data.as_continuous_game() => {
                let best = ContinuousSolution::find(game, None, SearchOptions::DEFAULT, watch)?;
                return self.reaction(&best, watch);
            }
            Value::Run(run) if self.kind == Some(Kind::Bar) => self.marginals(run)?,
            Value::Run(run) => {
                let has_regret = run.run.regrets.iter().flatten().any(|&regret| regret > 0.0);
                self.log.get_or_insert([true, has_regret]);
                self.y_label.get_or_insert("sum of positive regrets".into());
                run.trace()?
            }
            Value::Solution(solution) => match solution.form() {
                Form::Strategy(solution) => {
                    self.kind.get_or_insert(Kind::Bar);
                    let strategy = data.field("strategy", watch)?;
                    let rows = solution
                        .leader_actions()
                        .labels()
                        .zip(strategy.as_list()?.iter())
                        .map(|(action, p)| Ok(vec![action.into(), p.clone()]));
                    Table::new(["action", "probability"])?.with_rows(rows)?
                }
                Form::Coverage(solution) => self.coverage(solution, watch)?,
                Form::Point(solution) => return self.reaction(solution, watch),
            },
            Value::List(list) => Table::new(["position", "value"])?.with_rows(
                list.iter()
                    .enumerate()
                    .map(|(n, item)| Ok(vec![n.into(), item.clone()])),
            )?,
            _ => return Err(data.mismatch("a table, a run, a solution or a list to plot")),
        };
        Ok(vec![self.of_table(&table)?])
    }

    /// A bar for each target. Too many for that are ranked, and drawn as a
    /// line through some of them.
    fn coverage(&mut self, solution: &SecuritySolution, watch: &Watch) -> Fallible<Table> {
        let count = solution.len();
        if count <= MOST_BARS || self.kind.is_some() || self.x.is_some() || self.y.is_some() {
            self.kind.get_or_insert(Kind::Bar);
            self.y.get_or_insert(vec!["coverage".into()]);
            return solution.table(0..count, watch);
        }
        let shares = solution.plan.coverage.shares.iter();
        let mut chances: Vec<f64> = shares.map(|share| share.covered).collect();
        chances.sort_unstable_by(|a, b| b.total_cmp(a));
        self.x_label
            .get_or_insert("targets, from the most covered".into());
        let ranks = (0..count - 1)
            .step_by(count.div_ceil(MOST_RANKS))
            .chain([count - 1]);
        let rows = ranks.map(|rank| Ok(vec![(rank + 1).into(), chances[rank].into()]));
        Table::new(["rank", "coverage"])?.with_rows(rows)
    }

    fn marginals(&mut self, RunValue { game, run }: &RunValue) -> Fallible<Table> {
        (self.x, self.y, self.by) = (
            Some("action".into()),
            Some(vec!["share".into()]),
            Some("".into()),
        );
        self.y_label.get_or_insert("share of rounds".into());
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

    /// A row where each interval starts, and one to end the last. The open ends
    /// run on a little.
    fn curve(&mut self, curve: &Table) -> Fallible<Table> {
        let [above, _, utility, gain] = CURVE_COLUMNS.map(|name| curve.position(name).unwrap_or(0));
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
        let room = if last > first {
            (last - first) / 10.0
        } else {
            1.0
        };
        let mut table = Table::new(
            ["threshold", "standard"]
                .into_iter()
                .chain(curve.columns().iter().map(|name| &**name)),
        )?;
        let starts = [first - room]
            .into_iter()
            .chain(borders.iter().copied())
            .chain([last + room]);
        for (start, row) in starts.zip(curve.rows().iter().chain(curve.rows().last())) {
            let standard = float(&row[utility])? - float(&row[gain])?;
            table.push(
                [start.into(), standard.into()]
                    .into_iter()
                    .chain(row.iter().cloned())
                    .collect(),
            )?;
        }
        self.kind.get_or_insert(Kind::Step);
        if self.y.is_none() {
            self.y = Some(vec!["leader_utility".into(), "standard".into()]);
            self.y_label.get_or_insert("leader's utility".into());
        }
        Ok(table)
    }

    pub(super) fn of_table(self, table: &Table) -> Fallible<Figure> {
        let (names, rows) = (table.columns(), table.rows());
        let find = |name: &Arc<str>| table.find(name);
        if rows.is_empty() || names.is_empty() {
            return Err(Fault::new("there is nothing to plot: the table is empty"));
        }
        let x = self.x.as_ref().map_or(Ok(0), find)?;
        let chosen = self
            .y
            .as_ref()
            .map(|names| names.iter().map(find).collect::<Fallible<Vec<_>>>())
            .transpose()?;
        let by = self
            .by
            .as_ref()
            .map(find)
            .transpose()?
            .or_else(|| implied_by(table, x, chosen.as_deref(), self.kind));
        let is_measure = |&column: &usize| {
            let name = &*names[column];
            column != x
                && Some(column) != by
                && name != "trials"
                && !name.ends_with("_se")
                && rows.iter().any(|row| row[column].as_number().is_ok())
        };
        let ys = chosen.unwrap_or_else(|| (0..names.len()).filter(is_measure).collect());

        let has_names = rows
            .iter()
            .any(|row| !matches!(row[x], Value::Number(_) | Value::None));
        let kind = self
            .kind
            .unwrap_or(if has_names { Kind::Bar } else { Kind::Line });
        let [log_x, log_y] = self.log.unwrap_or_default();
        let categories = (has_names || kind == Kind::Bar).then(|| Distinct::of(table, x));
        let scale = |is_log| if is_log { Scale::Log } else { Scale::Linear };
        let (x_scale, y_scale) = (
            categories.as_ref().map_or(scale(log_x), |distinct| {
                Scale::Categories(distinct.names.clone())
            }),
            scale(log_y),
        );
        let place_x = |row: usize| match &categories {
            Some(distinct) => Some(distinct.of_row[row] as f64),
            None => x_scale.place(rows[row][x].as_number().ok()?.to_f64()),
        };
        let mut order: Vec<(usize, f64)> = (0..rows.len())
            .filter_map(|row| Some((row, place_x(row)?)))
            .collect();
        order.sort_by(|a, b| a.1.total_cmp(&b.1));

        let groups = by.map(|by| Distinct::of(table, by));
        let count = groups.as_ref().map_or(1, |groups| groups.names.len());
        limits::PLOT_SERIES.check(count * ys.len())?;
        let mut series = Vec::new();
        for (group, &y) in (0..count).flat_map(|group| ys.iter().map(move |y| (group, y))) {
            let members = order.iter().filter(|(row, _)| {
                groups
                    .as_ref()
                    .is_none_or(|groups| groups.of_row[*row] == group)
            });
            let errors = table.errors_of(y);
            let points = members.map(|&(row, x)| {
                point(
                    x,
                    &rows[row][y],
                    errors.map(|errors| &rows[row][errors]),
                    &y_scale,
                )
            });
            let points: Vec<Option<Point>> = points
                .collect::<Fallible<_>>()
                .map_err(|fault| fault.about(format!("column `{}`", names[y])))?;
            let part = groups
                .as_ref()
                .zip(by)
                .map(|(groups, by)| match &*names[by] {
                    "" => groups.names[group].clone(),
                    by => format!("{by} = {}", groups.names[group]),
                });
            let parts: Vec<String> = (ys.len() > 1 || part.is_none())
                .then(|| names[y].to_string())
                .into_iter()
                .chain(part)
                .collect();
            let levels = || points.iter().flatten().map(|point| point.y);
            let absent = if levels().next().is_none() && log_y {
                " (never above 0)"
            } else {
                ""
            };
            let is_level = levels()
                .zip(levels().skip(1))
                .all(|(a, b)| (a - b).abs() <= 1e-12 * a.abs());
            let is_reference = ys.len() > 1 && y != ys[0] && is_level && levels().count() > 1;
            series.push(Series {
                name: one_line(&(parts.join(", ") + absent)),
                points,
                is_reference,
            });
        }

        let points = || {
            series
                .iter()
                .flat_map(|series| series.points.iter().flatten())
        };
        if points().next().is_none() {
            return Err(Fault::new("there are no numbers to plot")
                .hint("choose columns with `x:` and `y:`; a log axis shows only positive values"));
        }
        let base = (kind == Kind::Bar && !log_y).then_some(0.0);
        let y_label = self.y_label.unwrap_or_else(|| {
            ys.iter()
                .map(|&y| &*names[y])
                .collect::<Vec<_>>()
                .join(", ")
        });
        let x_label = self.x_label.unwrap_or_else(|| names[x].to_string());
        let mut y = Axis::covering(
            one_line(&y_label),
            y_scale,
            points()
                .flat_map(|point| [point.low, point.high])
                .chain(base),
            0.06,
        );
        if base.is_some() && points().all(|point| point.low >= 0.0) {
            y.low = 0.0;
            y.ticks.retain(|&tick| tick >= 0.0);
        }
        let margin = if kind == Kind::Scatter { 0.03 } else { 0.0 };
        let x = Axis::covering(
            one_line(&x_label),
            x_scale.clone(),
            points().map(|point| point.x),
            margin,
        );
        Ok(Figure {
            title: self.title.as_deref().map(one_line),
            kind,
            x,
            y,
            series,
            mark: None,
        })
    }
}

/// A grid of two sweeps would zigzag as one line, so the other sweep splits it.
fn implied_by(table: &Table, x: usize, ys: Option<&[usize]>, kind: Option<Kind>) -> Option<usize> {
    let other = 1_usize
        .checked_sub(x)
        .filter(|other| table.columns().len() > 2 && !ys.is_some_and(|ys| ys.contains(other)))?;
    let [points, groups] = [x, other].map(|column| Distinct::of(table, column).names.len());
    (kind != Some(Kind::Scatter)
        && points < table.rows().len()
        && groups < table.rows().len()
        && groups <= 12)
        .then_some(other)
}

fn point(x: f64, value: &Value, error: Option<&Value>, scale: &Scale) -> Fallible<Option<Point>> {
    if let Value::None = value {
        return Ok(None);
    }
    let (value, error) = (
        value.as_amount()?.to_f64(),
        error
            .and_then(|error| error.as_number().ok())
            .map_or(0.0, |error| error.to_f64().abs()),
    );
    let end = |value, y| scale.place(value).unwrap_or(y);
    Ok(scale.place(value).map(|y| Point {
        x,
        y,
        low: end(value - error, y),
        high: end(value + error, y),
    }))
}

pub(super) fn one_line(text: &str) -> String {
    shortened(&printable(text).replace(['\n', '\t'], " "), 200)
}

/// A column's different values, in the order in which they first appear.
struct Distinct {
    names: Vec<String>,
    of_row: Vec<usize>,
}

impl Distinct {
    fn of(table: &Table, column: usize) -> Self {
        let (mut names, mut positions) = (Vec::new(), HashMap::new());
        let position = |row: &Vec<Value>| {
            *positions
                .entry(row[column].describe(Style::whole(Numbers::BothWays)))
                .or_insert_with(|| {
                    names.push(one_line(&row[column].words(Style::CELL)));
                    names.len() - 1
                })
        };
        Self {
            of_row: table.rows().iter().map(position).collect(),
            names,
        }
    }
}
