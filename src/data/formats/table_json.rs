//! Reads a table from JSON. These layouts are understood, of which `save`
//! writes the first and pandas the others too:
//!
//! ```text
//! [{"a": 1}, {"a": 2}]                        a list of rows
//! {"a": 1} {"a": 2}                           a row on each line
//! {"columns": ["a"], "data": [[1], [2]]}      orient="split"
//! {"schema": {…}, "data": [{"a": 1}, …]}      orient="table"
//! {"a": {"0": 1, "1": 2}} or {"a": [1, 2]}    an entry for each column
//! {"0": {"a": 1}, "1": {"a": 2}}              orient="index"
//! ```
//!
//! The *index* is pandas' term for the rows' own names.

use std::collections::HashSet;

use serde_json::{Map, Value as Json};

use super::{FileProblem, literal};
use crate::base::words::shortened;
use crate::data::value::{Fallible, Record, Table, Value};
use crate::theory::number::Number;

/// An error quotes at most this many characters of unexpected JSON.
const MOST_QUOTED_CHARACTERS: usize = 40;
/// The JSON parser's own message is cut short at this many characters.
const MOST_MESSAGE_CHARACTERS: usize = 200;

type Object = Map<String, Json>;

/// Whether a text starts as JSON rows do, whatever its file is called.
pub fn is_json(text: &str) -> bool {
    text.trim_start()
        .trim_start_matches('[')
        .trim_start()
        .starts_with("{\"")
}

fn unexpected(wanted: &str, found: &Json) -> FileProblem {
    let found = shortened(&found.to_string(), MOST_QUOTED_CHARACTERS);
    FileProblem::JsonTable(format!("expected {wanted}, but found {found}"))
}

/// Returns the table's rows as objects, whichever layout the text has.
pub fn rows(text: &str) -> Result<Vec<Object>, FileProblem> {
    let values = serde_json::Deserializer::from_str(text).into_iter::<Json>();
    let mut values = (values.collect::<Result<Vec<_>, _>>()).map_err(|error| {
        FileProblem::JsonTable(shortened(&error.to_string(), MOST_MESSAGE_CHARACTERS))
    })?;
    let rows = match values.pop() {
        None => return Err(FileProblem::NoTable),
        Some(Json::Array(rows)) if values.is_empty() => rows,
        Some(Json::Object(whole)) if values.is_empty() => return rows_of_object(whole),
        // Several values in one file are JSON Lines, with a row on each line.
        Some(last) => values.into_iter().chain([last]).collect(),
    };
    rows.into_iter().map(as_row).collect()
}

/// Returns the rows of a file that is one JSON object.
fn rows_of_object(whole: Object) -> Result<Vec<Object>, FileProblem> {
    if whole
        .get("format")
        .is_some_and(|format| format == "stk-game")
    {
        return Err(FileProblem::GameNotTable);
    }
    match (whole.get("columns"), whole.get("schema"), whole.get("data")) {
        (Some(Json::Array(names)), _, Some(Json::Array(data))) => {
            let row = |row: &Json| {
                let cells = row.as_array().filter(|cells| cells.len() == names.len());
                let cells = cells.ok_or_else(|| unexpected("a cell for each column", row))?;
                Ok(names
                    .iter()
                    .map(as_name)
                    .zip(cells.iter().cloned())
                    .collect())
            };
            let index = whole.get("index").and_then(Json::as_array);
            let rows = data.iter().map(row).collect::<Result<_, FileProblem>>()?;
            Ok(with_index(rows, index.map_or(&[], Vec::as_slice)))
        }
        (_, Some(Json::Object(_)), Some(Json::Array(data))) => {
            data.iter().cloned().map(as_row).collect()
        }
        // One record or result is one row, as it is in CSV.
        _ => Ok(rows_of_columns(&whole).unwrap_or_else(|| vec![whole])),
    }
}

fn as_row(row: Json) -> Result<Object, FileProblem> {
    match row {
        Json::Object(row) => Ok(row),
        other => Err(unexpected("an object for each row", &other)),
    }
}

fn as_name(name: &Json) -> String {
    name.as_str().map_or(name.to_string(), str::to_owned)
}

/// Whether the names are 0, 1, 2 and so on, like pandas' default index.
fn are_row_numbers(names: impl Iterator<Item = String>) -> bool {
    names.enumerate().all(|(at, name)| name == at.to_string())
}

/// Adds the index as a first column, unless it only numbers the rows. The
/// column is named as it would be in a sheet whose first heading is empty.
fn with_index(rows: Vec<Object>, index: &[Json]) -> Vec<Object> {
    const NAME: &str = "column_1";
    let is_taken = rows.iter().any(|row| row.contains_key(NAME));
    if index.len() != rows.len() || is_taken || are_row_numbers(index.iter().map(as_name)) {
        return rows;
    }
    let named = |(row, name): (Object, &Json)| {
        [(NAME.to_owned(), name.clone())]
            .into_iter()
            .chain(row)
            .collect()
    };
    rows.into_iter().zip(index).map(named).collect()
}

/// Returns the rows of an object that has an entry for each column, or `None`
/// if it is not laid out so. Each column is a list, or an object with the rows'
/// names as its keys.
fn rows_of_columns(whole: &Object) -> Option<Vec<Object>> {
    let keys: Option<Vec<&String>> = whole
        .values()
        .next()?
        .as_object()
        .map(|first| first.keys().collect());
    // In pandas' `orient="index"`, the outer keys are the rows and the inner
    // ones the columns.
    if keys
        .as_ref()
        .is_some_and(|keys| !are_row_numbers(keys.iter().map(ToString::to_string)))
        && are_row_numbers(whole.keys().cloned())
    {
        return whole.values().map(|row| row.as_object().cloned()).collect();
    }
    let columns = whole.values().map(|column| match (column, &keys) {
        (Json::Array(cells), None) => Some(cells.iter().collect::<Vec<_>>()),
        (Json::Object(cells), Some(keys)) if cells.len() == keys.len() => {
            keys.iter().map(|&key| cells.get(key)).collect()
        }
        _ => None,
    });
    let columns: Vec<Vec<&Json>> = columns.collect::<Option<_>>()?;
    let height = columns[0].len();
    columns
        .iter()
        .all(|cells| cells.len() == height)
        .then_some(())?;
    let row = |at: usize| {
        let cells = columns.iter().map(|cells| cells[at].clone());
        whole.keys().cloned().zip(cells).collect()
    };
    let index: Vec<Json> = keys
        .iter()
        .flatten()
        .map(|key| key.as_str().into())
        .collect();
    Some(with_index((0..height).map(row).collect(), &index))
}

/// Makes a table of the rows. The columns come in order of first appearance,
/// and a row that lacks one has `none` there.
pub fn table(rows: &[Object]) -> Fallible<Table> {
    if rows.is_empty() {
        return Ok(Table::of_unknown_columns());
    }
    let mut seen = HashSet::new();
    let keys = rows.iter().flat_map(Object::keys);
    let names: Vec<&str> = keys
        .filter(|&name| seen.insert(name))
        .map(String::as_str)
        .collect();
    let cells = |row: &Object| {
        let cell = |name: &&str| row.get(*name).map_or(Ok(Value::None), value);
        names.iter().map(cell).collect()
    };
    Table::new(names.iter().copied())?.with_rows(rows.iter().map(cells))
}

fn value(json: &Json) -> Fallible<Value> {
    Ok(match json {
        Json::Null => Value::None,
        Json::Bool(truth) => (*truth).into(),
        Json::Number(number) => {
            let text = number.as_str();
            literal::as_written(Number::parse(text)?, text, '.').into()
        }
        Json::String(text) => text.as_str().into(),
        Json::Array(items) => Value::try_list(items.iter().map(value))?,
        Json::Object(fields) => {
            let fields = fields
                .iter()
                .map(|(name, field)| Ok((name.as_str(), value(field)?)));
            Record::new(fields.collect::<Fallible<Vec<_>>>()?)?.into()
        }
    })
}
