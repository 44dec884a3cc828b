//! Rounds the numbers in a value to some decimal places, for a data file.

use crate::base::watch::Watch;
use crate::data::value::{Fallible, Record, Value};

/// Only a number below this size is rounded. A larger float has hardly any
/// digits after its point.
const ROUNDED_BELOW: f64 = 1e15;

/// Rounds every number that is not a count. A solution or a run becomes a
/// record of its fields, and a game inside one stays as it is.
pub fn to_places(value: &Value, places: usize, watch: &Watch) -> Fallible<Value> {
    watch.check()?;
    let each = |value: &Value| to_places(value, places, watch);
    Ok(match value {
        Value::Number(number)
            if number.as_count().is_none() && number.to_f64().abs() < ROUNDED_BELOW =>
        {
            number.to_places(places as i64)?.real().into()
        }
        Value::List(list) => Value::try_list(list.iter().map(each))?,
        Value::Table(table) => {
            let unrounded = table.columns_left_unrounded(places);
            let cell = |(column, value): (usize, &Value)| match unrounded.contains(&column) {
                true => Ok(value.clone()),
                false => each(value),
            };
            let rows = table
                .rows()
                .iter()
                .map(|row| row.iter().enumerate().map(cell).collect());
            table.without_rows().with_rows(rows)?.into()
        }
        Value::Record(_) | Value::Solution(_) | Value::Run(_) => {
            let fields = value.fields(watch)?.into_iter();
            let fields = fields.map(|(name, value)| Ok((name, each(&value)?)));
            Record::new(fields.collect::<Fallible<Vec<_>>>()?)?.into()
        }
        _ => value.clone(),
    })
}
