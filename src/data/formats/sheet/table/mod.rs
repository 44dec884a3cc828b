//! Tables with named columns, whose cells may be numbers, truth values or
//! texts. They share the matrices' cells, numerals and vocabulary.

mod column;
mod delimiter;
mod layout;
mod margins;
mod one_column;
mod spelling;
mod writer;

pub use writer::{Purpose, write_csv};

use super::{Contents, Options, Reader, delimited, workbook};
use crate::data::formats::{Ambiguity, Problem};
use crate::data::value::Value;
use layout::Layout;

/// A table as a file gives it. Every column has as many cells, and its own
/// name.
#[derive(Default)]
pub struct Columns {
    pub names: Vec<String>,
    pub cells: Vec<Vec<Value>>,
}

pub fn read_table(
    contents: Contents,
    options: &Options,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Columns, Problem> {
    let (rows, delimiter) = match &contents {
        Contents::Workbook(bytes) => (
            workbook::rows(
                bytes,
                options.sheet.as_ref(),
                workbook::Merged::Repeated,
                ambiguities,
            )?,
            None,
        ),
        Contents::Text { text, is_csv } => {
            let (declared, text) = super::delimiter::declared(text);
            let delimiter = match options.delimiter.or(declared) {
                Some(delimiter) => delimiter,
                None => delimiter::sniff(
                    super::delimiter::sample(text),
                    *is_csv,
                    options,
                    ambiguities,
                )?,
            };
            (delimited::split_table(text, delimiter)?, Some(delimiter))
        }
    };
    let mut reader = Reader {
        options,
        per_cell: 1,
        is_csv: false,
        delimiter,
        ambiguities,
    };
    let mut layout = Layout::of(rows, &mut reader)?;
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
