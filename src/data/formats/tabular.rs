//! Turns any value into a table of data, and into CSV.

use std::sync::Arc;

use super::sheet::{Purpose, write_csv};
use crate::base::watch::Watch;
use crate::data::value::{Block, DisplayTable, Fallible, List, Medium, Table, Value};

pub fn csv(value: &Value, watch: &Watch) -> Fallible<String> {
    let (table, purpose) = data_table(value, watch)?;
    Ok(write_csv(&table, purpose))
}

/// Returns the table that a value's CSV file holds, and which built-in would
/// read that file back.
pub fn data_table(value: &Value, watch: &Watch) -> Fallible<(Arc<Table>, Purpose)> {
    let blocks = value.present(Medium::Data, watch)?.blocks;
    let (table, purpose) = match blocks.into_iter().next().unwrap_or(Block::Plain(value)) {
        Block::Table { shown, .. } => return Ok((shown, Purpose::Table)),
        Block::Plain(value) => (one_cell(value.clone().stored())?, Purpose::Matrix),
        Block::Verbatim(text) => (one_cell(text.into())?, Purpose::Matrix),
        Block::List(list) => (numbered_columns(list.as_list()?)?, Purpose::Matrix),
        Block::Fields(fields) => (one_row(fields)?, Purpose::Table),
        Block::Payoffs(grid) => (grid.to_table()?, Purpose::Game),
        Block::Listing(pairs) => texts(DisplayTable::pairs(pairs))?,
        Block::Summary(cells) | Block::Excerpt { cells, .. } => texts(cells)?,
    };
    Ok((Arc::new(table), purpose))
}

fn one_cell(value: Value) -> Fallible<Table> {
    Table::new([""])?.with_rows([Ok(vec![value])])
}

/// Makes a table with a column for each field.
pub fn one_row(fields: Vec<(Arc<str>, Value)>) -> Fallible<Table> {
    let (names, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
    Table::new(names)?.with_rows([Ok(values)])
}

/// Makes a table with a row for each row of a matrix. Any other list is one
/// row.
pub fn numbered_columns(list: &List) -> Fallible<Table> {
    let has_length = |row: &Value, length| row.as_list().is_ok_and(|row| row.len() == length);
    match list.first() {
        Some(Value::List(first)) if list.iter().all(|row| has_length(row, first.len())) => {
            numbered(first.len())?.with_rows(list.iter().map(|row| Ok(row.as_list()?.to_vec())))
        }
        _ => numbered(list.len())?.with_rows([Ok(list.to_vec())]),
    }
}

fn numbered(columns: usize) -> Fallible<Table> {
    Table::new((1..=columns).map(|column| column.to_string()))
}

/// Makes a table of cells that are already in words.
fn texts(cells: DisplayTable) -> Fallible<(Table, Purpose)> {
    let (table, purpose) = match cells.header.is_empty() {
        true => (numbered(cells.is_numeric.len())?, Purpose::Matrix),
        false => (Table::new(cells.header)?, Purpose::Table),
    };
    let row = |row: &Vec<String>| Ok(row.iter().map(|cell| cell.as_str().into()).collect());
    Ok((table.with_rows(cells.rows.iter().map(row))?, purpose))
}
