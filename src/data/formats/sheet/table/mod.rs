//! Reads and writes tables with named columns, whose cells may be numbers,
//! truth values or texts. They share the matrices' cells, numerals and
//! vocabulary, and their rules for delimiters and margins.

mod column;
mod delimiter;
mod layout;
mod margins;
mod one_column;
mod spelling;
mod writer;

pub use writer::{Purpose, write_csv};

use super::{Contents, SheetForm, SheetOptions, SheetReader};
use crate::data::formats::{Ambiguity, FileProblem};
use crate::data::value::Value;
use layout::TableLayout;

/// A table as a file gives it. The columns are equally long, and their names
/// are distinct.
#[derive(Default)]
pub struct Columns {
    pub names: Vec<String>,
    pub cells: Vec<Vec<Value>>,
}

pub fn read_table(
    mut contents: Contents,
    options: &SheetOptions,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Columns, FileProblem> {
    let (mut reader, rows) =
        SheetReader::open(&mut contents, SheetForm::Table, 1, options, ambiguities)?;
    let mut layout = TableLayout::of(rows, &mut reader)?;
    let decimal = layout.decimal_mark(&reader)?;
    layout.drop_total(decimal, reader.ambiguities);
    let mut table = Columns::default();
    for (column, name) in layout.named_columns(reader.ambiguities) {
        table
            .cells
            .push(layout.values(column, decimal, &mut reader)?);
        table.names.push(name);
    }
    Ok(table)
}
