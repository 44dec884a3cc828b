//! Turns a table's cells into the texts that people read. A mean shares its
//! cell with its standard error, as in `1.50 ± 0.12`.

use super::{Style, Table, Value};
use crate::theory::game::{Actions, Label};
use crate::theory::number::{Number, rounded};

/// A mean and its error are written to at most this many decimal places. If
/// they need more, they get significant digits instead.
const MOST_PLACES: f64 = 9.0;
/// A mean of this size or more also gets significant digits instead of places.
const FIXED_PLACES_BELOW: f64 = 1e15;
/// The significant digits of a mean that is not written to fixed places.
const MEAN_DIGITS: usize = 12;
/// The significant digits of such a mean's standard error.
const ERROR_DIGITS: usize = 2;
/// In a table of more rows than this, a first column of numbers is taken for a
/// grid, and its fractions are shown as decimals.
const MOST_ROWS_IN_FRACTIONS: usize = 8;
/// The significant digits of a grid's decimals.
const GRID_DIGITS: usize = 6;

/// A table whose cells are texts, ready to be laid out.
pub struct DisplayTable {
    /// The columns' names. This is empty if the table has no header.
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// Whether each column holds numbers, and so is aligned on the right.
    pub is_numeric: Vec<bool>,
}

impl DisplayTable {
    /// Makes two columns of names and values, with no header.
    pub fn pairs(rows: Vec<[String; 2]>) -> Self {
        Self {
            header: Vec::new(),
            rows: rows.into_iter().map(Vec::from).collect(),
            is_numeric: vec![false; 2],
        }
    }

    /// Writes a table's cells in `style`. A numeric column `x_se` is merged
    /// into the numeric column `x`.
    pub fn of(table: &Table, style: Style) -> Self {
        let rows: Vec<&Vec<Value>> = table.rows().iter().collect();
        let is_numeric = |column: usize| {
            rows.iter()
                .all(|row| matches!(row[column], Value::Number(_) | Value::None))
        };
        let has_errors = table.columns().iter().any(|name| name.ends_with("_se"));
        let errors: Vec<Option<usize>> = (0..table.columns().len())
            .map(|column| {
                has_errors
                    .then(|| table.errors_of(column))
                    .flatten()
                    .filter(|&errors| is_numeric(column) && is_numeric(errors))
            })
            .collect();
        let shown: Vec<usize> = (0..errors.len())
            .filter(|&column| !has_errors || !errors.contains(&Some(column)))
            .collect();
        let unrounded = style
            .places()
            .map_or(Vec::new(), |places| table.columns_left_unrounded(places));
        let style_of = |column| {
            if unrounded.contains(&column) {
                style.for_names()
            } else {
                style
            }
        };
        let columns: Vec<Vec<String>> = shown
            .iter()
            .map(|&column| match table.actions_of(column) {
                Some(actions) => (rows.iter())
                    .map(|row| strategy_text(&row[column], actions, style))
                    .collect(),
                None => column_texts(&rows, column, errors[column], style_of(column)),
            })
            .collect();
        Self {
            header: shown
                .iter()
                .map(|&column| table.columns()[column].to_string())
                .collect(),
            rows: (0..rows.len())
                .map(|row| columns.iter().map(|cells| cells[row].clone()).collect())
                .collect(),
            is_numeric: shown.into_iter().map(is_numeric).collect(),
        }
    }
}

/// Writes a line for each action that a strategy plays, with its name and its
/// probability.
fn strategy_text(strategy: &Value, actions: &Actions, style: Style) -> String {
    let shares = match strategy {
        Value::List(shares) if shares.len() == actions.len() => shares,
        _ => return strategy.words(style),
    };
    let is_played =
        |(_, share): &(usize, &Value)| !share.as_number().is_ok_and(|it| *it == Number::ZERO);
    let line = |(action, share): (usize, &Value)| {
        format!("{}: {}", action_name(actions, action), share.words(style))
    };
    let played = shares.iter().enumerate().filter(is_played);
    first_lines(played.map(line), style.most_items)
}

/// Names an action that is shown beside its probability. A bare number would be
/// hard to tell from the probability, so it becomes "action 3".
pub fn action_name(actions: &Actions, position: usize) -> String {
    match actions.label(position) {
        label @ Label::Number(_) => format!("action {label}"),
        label => label.to_string(),
    }
}

/// Joins at most `most` of the lines, and says how many more there are.
pub fn first_lines(mut lines: impl Iterator<Item = String>, most: usize) -> String {
    let mut shown: Vec<String> = lines.by_ref().take(most).collect();
    match lines.count() {
        0 => {}
        left_out => shown.push(format!("… and {left_out} more")),
    }
    shown.join("\n")
}

/// Writes the cells of one column. `errors` is the column of its standard
/// errors, if it has one.
fn column_texts(
    rows: &[&Vec<Value>],
    column: usize,
    errors: Option<usize>,
    style: Style,
) -> Vec<String> {
    let float = |value: &Value| value.as_number().ok().map(Number::to_f64);
    let largest_error = errors.map_or(0.0, |errors| {
        rows.iter()
            .filter_map(|row| float(&row[errors]))
            .fold(0.0, f64::max)
    });
    // Every cell is written down to the second digit of the column's largest
    // error, and further if that is needed to show its own error's first digit.
    let place = |error: f64| -error.log10().floor();
    let places = |error: f64| {
        (place(largest_error) + 1.0)
            .max(if error > 0.0 { place(error) } else { 0.0 })
            .max(0.0)
    };
    // A column such as 0, 1/39, 2/39 … reads better in decimals.
    let is_grid = rows.len() > MOST_ROWS_IN_FRACTIONS
        && rows
            .iter()
            .all(|row| matches!(row[column], Value::Number(_)));
    // Fixed decimal places apply to the whole column, unless it holds only
    // counts and has no errors.
    let is_count =
        |row: &&Vec<Value>| !matches!(&row[column], Value::Number(it) if it.as_count().is_none());
    let has_places = style.places().is_some() && (errors.is_some() || !rows.iter().all(is_count));
    let pair = |mean, error| {
        format!(
            "{} ± {}",
            style.typeset_if_needed(mean),
            style.typeset_if_needed(error)
        )
    };
    let cell = |row: &&Vec<Value>| match (
        float(&row[column]),
        errors.and_then(|errors| float(&row[errors])),
    ) {
        (Some(_), error) if has_places => {
            let shown = [column]
                .into_iter()
                .chain(errors.filter(|_| error.is_some()));
            let shown = shown.map(|at| row[at].clone().real().words(style));
            shown.collect::<Vec<_>>().join(" ± ")
        }
        (Some(mean), Some(error))
            if places(error) <= MOST_PLACES && mean.abs() < FIXED_PLACES_BELOW =>
        {
            let fixed = |number: f64| format!("{number:.*}", places(error) as usize);
            pair(fixed(mean), fixed(error))
        }
        (Some(mean), Some(error)) if error > 0.0 => {
            pair(rounded(mean, MEAN_DIGITS), rounded(error, ERROR_DIGITS))
        }
        (Some(number), _)
            if is_grid
                && column == 0
                && number.is_finite()
                && row[column].words(style).contains('/') =>
        {
            style.typeset_if_needed(rounded(number, GRID_DIGITS))
        }
        _ => row[column].words(style),
    };
    rows.iter().map(cell).collect()
}
