//! Tables from JSON: a list of rows, as `save` writes, or one of the layouts of
//! pandas.

use std::collections::HashSet;

use serde_json::{Map, Value as Json};

use super::{Problem, literal};
use crate::base::words::shortened;
use crate::data::value::{Fallible, Record, Table, Value};
use crate::theory::number::Number;

type Object = Map<String, Json>;

/// Whether a file that is not named so is JSON all the same.
pub fn is_json(text: &str) -> bool {
    text.trim_start()
        .trim_start_matches('[')
        .trim_start()
        .starts_with("{\"")
}

fn unexpected(wanted: &str, found: &Json) -> Problem {
    let found = shortened(&found.to_string(), 40);
    Problem::JsonTable(format!("expected {wanted}, but found {found}"))
}

/// The table's rows, as objects.
pub fn rows(text: &str) -> Result<Vec<Object>, Problem> {
    let values = serde_json::Deserializer::from_str(text).into_iter::<Json>();
    let mut values = (values.collect::<Result<Vec<_>, _>>())
        .map_err(|error| Problem::JsonTable(shortened(&error.to_string(), 200)))?;
    let rows = match values.pop() {
        None => return Err(Problem::NoTable),
        Some(Json::Array(rows)) if values.is_empty() => rows,
        Some(Json::Object(whole)) if values.is_empty() => return rows_of_object(whole),
        // A row on each line.
        Some(last) => values.into_iter().chain([last]).collect(),
    };
    let object = |row| match row {
        Json::Object(row) => Ok(row),
        other => Err(unexpected("an object for each row", &other)),
    };
    rows.into_iter().map(object).collect()
}

fn rows_of_object(whole: Object) -> Result<Vec<Object>, Problem> {
    if whole
        .get("format")
        .is_some_and(|format| format == "stk-game")
    {
        return Err(Problem::GameNotTable);
    }
    if let (Some(Json::Array(names)), Some(Json::Array(data))) =
        (whole.get("columns"), whole.get("data"))
    {
        let row = |row: &Json| {
            let cells = row.as_array().filter(|cells| cells.len() == names.len());
            let cells = cells.ok_or_else(|| unexpected("a cell for each column", row))?;
            let name = |name: &Json| name.as_str().map_or(name.to_string(), str::to_owned);
            Ok(names.iter().map(name).zip(cells.iter().cloned()).collect())
        };
        return data.iter().map(row).collect();
    }
    // Columns, each a list or an object with the rows' names as its keys.
    let keys: Option<Vec<&String>> = (whole.values().next())
        .and_then(Json::as_object)
        .map(|first| first.keys().collect());
    let columns = whole.values().map(|column| match (column, &keys) {
        (Json::Array(cells), None) => Some(cells.iter().collect::<Vec<_>>()),
        (Json::Object(cells), Some(keys)) if cells.len() == keys.len() => {
            keys.iter().map(|&key| cells.get(key)).collect()
        }
        _ => None,
    });
    match columns.collect::<Option<Vec<_>>>().as_deref() {
        Some(columns @ [first, ..]) if columns.iter().all(|cells| cells.len() == first.len()) => {
            let row = |at: usize| {
                let cells = columns.iter().map(|cells| cells[at].clone());
                whole.keys().cloned().zip(cells).collect()
            };
            Ok((0..first.len()).map(row).collect())
        }
        // One record or result, which CSV too would hold as one row.
        _ => Ok(vec![whole]),
    }
}

/// The columns come in order of first appearance, and a row that lacks one has
/// `none` there.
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
