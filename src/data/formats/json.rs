//! Writes any value as JSON. Numbers are plain decimals, never fractions.

use serde_json::{Value as Json, json};

use super::literal;
use crate::base::watch::Watch;
use crate::data::value::{Fallible, Style, Value};
use crate::theory::number::Number;

/// Returns the JSON that is shown as output.
pub fn of_value(value: &Value, watch: &Watch) -> Fallible<Json> {
    convert(value, Number::plain, watch)
}

/// Returns the JSON that `save` writes. It has the same numbers as [`of_value`]
/// gives, written so that `read_table` reads them back equal.
pub fn to_save(value: &Value, watch: &Watch) -> Fallible<Json> {
    convert(value, literal::write_number, watch)
}

/// Converts a value, with `digits` to write each number.
fn convert(value: &Value, digits: fn(&Number) -> String, watch: &Watch) -> Fallible<Json> {
    watch.check()?;
    let object = |fields: &mut dyn Iterator<Item = (&str, &Value)>| -> Fallible<Json> {
        Ok(Json::Object(
            fields
                .map(|(name, value)| Ok((name.to_owned(), convert(value, digits, watch)?)))
                .collect::<Fallible<_>>()?,
        ))
    };
    Ok(match value {
        Value::Nothing | Value::None => Json::Null,
        Value::Bool(truth) => json!(truth),
        Value::Number(number) => with_digits(&digits(number)),
        Value::Text(text) => json!(**text),
        Value::List(list) => list
            .iter()
            .map(|item| convert(item, digits, watch))
            .collect::<Fallible<_>>()?,
        Value::Table(table) => {
            let row =
                |row: &Vec<Value>| object(&mut table.columns().iter().map(|name| &**name).zip(row));
            table.rows().iter().map(row).collect::<Fallible<_>>()?
        }
        Value::Game(game) if let Some(json) = game.json() => json,
        Value::Record(_) | Value::Game(_) | Value::Solution(_) | Value::Run(_) => object(
            &mut value
                .fields(watch)?
                .iter()
                .map(|(name, value)| (&**name, value)),
        )?,
        Value::Function(_) | Value::Foreign(_) => json!(value.describe(Style::PRINTED)),
    })
}

/// Returns a JSON number with exactly these digits, or `null` if they are no
/// JSON number.
pub fn with_digits(digits: &str) -> Json {
    digits.parse().map_or(Json::Null, Json::Number)
}
