//! Reads a security game from its table of targets, and writes the table back.
//!
//! The table has a row for each target, four columns of payoffs and perhaps a
//! column of names. Columns are found by their *normalised* names, so "Defender
//! covered" serves for `defender_covered`. Other columns are ignored.

use std::sync::Arc;

use crate::base::words::{listed, nearest};
use crate::data::value::{Fallible, Fault, Table, Value};
use crate::theory::game::Label;
use crate::theory::number::Number;
use crate::theory::security::{PayoffColumn, SecurityGame, TargetRow};

/// A column that is not a near misspelling of a missing one is still suggested
/// for it if the Sørensen–Dice coefficient of their names is at least this.
const LEAST_SIMILARITY: f64 = 0.5;
/// The hint about a missing column lists at most this many of the table's own.
const MOST_LISTED_COLUMNS: usize = 12;

/// The column that holds the targets' names.
pub const NAME_COLUMN: &str = "target";
const EMPTY_CELL_MESSAGE: &str = "the cell is empty, or marks a missing value";

/// Yields the columns that the game reads: the names, and then the four
/// payoffs.
pub fn column_names() -> impl Iterator<Item = &'static str> {
    [NAME_COLUMN]
        .into_iter()
        .chain(PayoffColumn::ALL.map(|column| column.name))
}

/// Returns a column's name in lower case, without blanks or punctuation.
pub(super) fn normalised_name(name: &str) -> String {
    let letters = name.chars().filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// Returns whether the game reads a column of this name.
pub fn is_known_column(name: &str) -> bool {
    column_names().any(|wanted| normalised_name(wanted) == normalised_name(name))
}

/// Returns the position of the column `wanted`, if there is one. Fails if two
/// columns have its normalised name.
fn find_column(table: &Table, wanted: &str) -> Fallible<Option<usize>> {
    let names = table.columns();
    let mut found =
        (0..names.len()).filter(|&at| normalised_name(&names[at]) == normalised_name(wanted));
    match (found.next(), found.next()) {
        (Some(first), Some(second)) => Err(Fault::new(format!(
            "the columns `{}` and `{}` could both be `{wanted}`",
            names[first], names[second]
        ))
        .hint("rename or remove one of them")),
        (first, _) => Ok(first),
    }
}

/// Returns the column that was most likely meant as `wanted`, among those that
/// the game does not read. A near misspelling is preferred to a name that is
/// merely similar.
fn nearest_column<'a>(names: &'a [Arc<str>], wanted: &str) -> Option<&'a str> {
    let unread: Vec<(String, &str)> = (names.iter().filter(|name| !is_known_column(name)))
        .map(|name| (normalised_name(name), &**name))
        .collect();
    let wanted = normalised_name(wanted);
    let similarity = |name: &&(String, &str)| strsim::sorensen_dice(&name.0, &wanted);
    let most_similar = || {
        unread
            .iter()
            .max_by(|a, b| similarity(a).total_cmp(&similarity(b)))
    };
    let near = nearest(
        &wanted,
        unread.iter().map(|(normalised, _)| normalised.as_str()),
    );
    let near = unread
        .iter()
        .find(|(normalised, _)| Some(normalised.as_str()) == near);
    Some(
        near.or_else(|| most_similar().filter(|name| similarity(name) >= LEAST_SIMILARITY))?
            .1,
    )
}

/// Makes the error for a table that lacks the column `wanted`. `names` are all
/// the columns that it has.
fn missing_column(names: &[Arc<str>], wanted: &str) -> Fault {
    let quoted = |name: &str| format!("`{name}`");
    let hint = match nearest_column(names, wanted) {
        Some(near) => format!("the nearest is `{near}`; rename it if that is the one"),
        None => {
            let needed = listed(PayoffColumn::ALL.map(|column| quoted(column.name)), "and");
            match listed(
                names
                    .iter()
                    .take(MOST_LISTED_COLUMNS)
                    .map(|name| quoted(name)),
                "and",
            ) {
                given if given.is_empty() => format!("a security game needs {needed}"),
                given => format!("a security game needs {needed}, and this has {given}"),
            }
        }
    };
    Fault::new(format!("there is no column `{wanted}`")).hint(hint)
}

/// Returns whether the table has any of the four columns of payoffs, and so was
/// probably meant as a table of targets.
pub fn has_payoff_column(table: &Table) -> bool {
    (table.columns().iter())
        .any(|name| is_known_column(name) && normalised_name(name) != NAME_COLUMN)
}

/// Makes a security game from a table of targets.
pub fn read(table: &Table, resources: usize) -> Fallible<SecurityGame> {
    let mut places = [0; 4];
    for (place, column) in places.iter_mut().zip(PayoffColumn::ALL) {
        *place = find_column(table, column.name)?
            .ok_or_else(|| missing_column(table.columns(), column.name))?;
    }
    let names = find_column(table, NAME_COLUMN)?
        .map(|at| read_names(table, at))
        .transpose()?;
    let mut columns: [Vec<Number>; 4] = Default::default();
    for (payoffs, at) in columns.iter_mut().zip(places) {
        let numbers = table
            .rows()
            .iter()
            .map(|row| row[at].as_number().ok().cloned());
        *payoffs = (numbers.collect::<Option<_>>())
            .ok_or_else(|| non_number_fault(table, at, names.as_deref()))?;
    }
    Ok(SecurityGame::new(names, columns, resources)?)
}

/// Makes a fault name the row and the column that it is about.
fn in_cell(fault: Fault, table: &Table, column: usize, row: TargetRow) -> Fault {
    fault.about(format!("{row}, column `{}`", table.columns()[column]))
}

fn read_names(table: &Table, column: usize) -> Fallible<Vec<Label>> {
    let name = |(position, row): (usize, &Vec<Value>)| {
        let name = match &row[column] {
            cell if is_empty(cell) => Err(Fault::new(EMPTY_CELL_MESSAGE)
                .hint("name every target; a name such as NA needs quotes")),
            cell => cell
                .as_label()
                .map_err(|_| cell.mismatch("a name or a number")),
        };
        name.map_err(|fault| {
            in_cell(
                fault,
                table,
                column,
                TargetRow {
                    position,
                    name: None,
                },
            )
        })
    };
    table.rows().iter().enumerate().map(name).collect()
}

fn is_empty(cell: &Value) -> bool {
    cell.is_none() || cell.as_text().is_ok_and(|text| text.trim().is_empty())
}

/// Makes the error for a column of payoffs that holds something other than
/// numbers. One word in a sheet's column makes texts of all its cells, so the
/// cell to blame is the first that does not even look like a number.
fn non_number_fault(table: &Table, column: usize, names: Option<&[Label]>) -> Fault {
    let cells = || table.rows().iter().map(|row| &row[column]);
    let is_numeral = |cell: &Value| match cell {
        Value::Text(text) => Number::parse(&text.trim().replace(',', ".")).is_ok(),
        _ => cell.as_number().is_ok(),
    };
    let position = (cells().position(|cell| !is_numeral(cell)))
        .or_else(|| cells().position(|cell| cell.as_number().is_err()))
        .unwrap_or(0);
    let fault = match &table.rows()[position][column] {
        cell if is_empty(cell) => {
            Fault::new(EMPTY_CELL_MESSAGE).hint("write 0 if the payoff is zero")
        }
        cell => cell
            .mismatch("a number")
            .hint("write each payoff as a bare number"),
    };
    let name = names.map(|names| names[position].clone());
    in_cell(fault, table, column, TargetRow { position, name })
}

/// Returns the given rows of the game's table of targets. [`read`] turns the
/// whole table back into the game's targets and payoffs.
pub fn table(game: &SecurityGame, rows: impl Iterator<Item = usize>) -> Fallible<Table> {
    let row = |target: usize| {
        let payoffs = PayoffColumn::ALL.map(|column| game.payoff(column, target).into());
        Ok([game.targets().label(target).into()]
            .into_iter()
            .chain(payoffs)
            .collect())
    };
    Table::new(column_names())?.with_rows(rows.map(row))
}
