//! Any value as a table, and as CSV.

use super::sheet::{Purpose, write_csv};
use crate::base::watch::Watch;
use crate::data::value::{Fallible, Form, Table, Value, targets};
use crate::theory::game::LEADER;
use crate::theory::number::Number;

pub fn csv(value: &Value, watch: &Watch) -> Fallible<String> {
    let (table, purpose) = match as_table(value, watch)? {
        Some(table) => table,
        None => {
            let cell = Table::new([""])?.with_rows([Ok(vec![value.clone().stored()])])?;
            (cell, Purpose::Matrix)
        }
    };
    Ok(write_csv(&table, purpose))
}

/// The value as a table, and what would read it back.
pub fn as_table(value: &Value, watch: &Watch) -> Fallible<Option<(Table, Purpose)>> {
    let numbered = |count: usize| Table::new((1..=count).map(|column| column.to_string()));
    Ok(Some(match value {
        Value::Table(table) => (Table::clone(table), Purpose::Table),
        Value::List(list) => match list.first() {
            Some(Value::List(first))
                if list
                    .iter()
                    .all(|row| row.as_list().is_ok_and(|row| row.len() == first.len())) =>
            {
                (
                    numbered(first.len())?
                        .with_rows(list.iter().map(|row| Ok(row.as_list()?.to_vec())))?,
                    Purpose::Matrix,
                )
            }
            _ => (
                numbered(list.len())?.with_rows([Ok(list.to_vec())])?,
                Purpose::Matrix,
            ),
        },
        _ if let Some(game) = value.as_matrix_game() => {
            let (rows, columns) = (game.actions(LEADER), game.shape().stride(LEADER));
            let mut header: Vec<String> = vec![String::new()];
            for column in 0..columns {
                let name = game.profile_name(column);
                // The number 1 and the text "1" are different actions, and
                // columns need different names.
                header.push(
                    if name.is_empty() || columns < 1000 && header.contains(&name) {
                        format!("{name} ({})", column + 1)
                    } else {
                        name
                    },
                );
            }
            let cell = |cell| game.payoffs_at(cell, Number::lossless).as_str().into();
            let row = |row| {
                Ok([rows.label(row).into()]
                    .into_iter()
                    .chain((row * columns..(row + 1) * columns).map(cell))
                    .collect())
            };
            (
                Table::new(header)?.with_rows((0..rows.len()).map(row))?,
                Purpose::Game,
            )
        }
        _ if let Some(game) = value.as_security_game() => (
            targets::table(game, 0..game.targets().len())?,
            Purpose::Table,
        ),
        Value::Solution(solution) if let Form::Coverage(plan) = solution.form() => {
            (plan.table(0..plan.len(), watch)?, Purpose::Table)
        }
        _ if value.is_record_like() => {
            let (names, values): (Vec<_>, Vec<_>) = value.fields(watch)?.into_iter().unzip();
            (Table::new(names)?.with_rows([Ok(values)])?, Purpose::Table)
        }
        _ => return Ok(None),
    }))
}
