//! The cells of one sheet of an `.xlsx` workbook.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

use super::cell::{Cell, Opening, Row};
use super::{Doubt, Problem, SheetName};
use crate::base::limits;
use crate::number::Number;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

const OLD_EXCEL: &[u8] = b"\xD0\xCF\x11\xE0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(OLD_EXCEL)
}

fn unreadable(error: impl ToString) -> Problem {
    Problem::Workbook(error.to_string())
}

/// Without a name, the only sheet that holds digits.
pub fn rows(
    bytes: &[u8],
    wanted: Option<&SheetName>,
    _: &mut Vec<Doubt>,
) -> Result<Vec<Row<'static>>, Problem> {
    if bytes.starts_with(OLD_EXCEL) {
        return Err(unreadable("it is an old `.xls` file or has a password; save it as plain `.xlsx`"));
    }
    let mut workbook = Workbook::new(Cursor::new(bytes.to_vec())).map_err(unreadable)?;
    let names = workbook.sheet_names();
    let quoted = |name: &String| format!("\"{name}\"");
    if let Some(wanted) = wanted {
        let (name, wanted) = match wanted {
            SheetName::Named(name) => (
                names.iter().find(|known| known.trim().to_lowercase() == name.trim().to_lowercase()),
                quoted(name),
            ),
            SheetName::Numbered(number) => {
                (number.checked_sub(1).and_then(|position| names.get(position)), number.to_string())
            }
        };
        let name =
            name.ok_or_else(|| Problem::NoSuchSheet { wanted, sheets: names.iter().map(quoted).collect() })?;
        return sheet(&mut workbook, name);
    }
    let is_numeric = |cell: &Cell| {
        matches!(cell, Cell::Number(_))
            || [1, 2].iter().any(|&count| super::numeral::looks_numeric(&cell.text(), count))
    };
    let (mut filled, mut chosen) = (Vec::new(), Vec::new());
    for name in &names {
        let rows = sheet(&mut workbook, name)?;
        if rows.iter().flat_map(|row| &row.cells).any(is_numeric) {
            filled.push(quoted(name));
            chosen = rows;
        }
    }
    if filled.len() > 1 { Err(Problem::SeveralSheets(filled)) } else { Ok(chosen) }
}

/// Cell by cell, since a dense range would take memory for every cell up to the furthest one.
fn sheet(workbook: &mut Workbook, name: &str) -> Result<Vec<Row<'static>>, Problem> {
    let mut reader = match workbook.worksheet_cells_reader(name) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(Vec::new()),
        reader => reader.map_err(unreadable)?,
    };
    let (mut rows, mut total): (Vec<Row>, usize) = (Vec::new(), 0);
    while let Some(found) = reader.next_cell().map_err(unreadable)? {
        let cell = convert(found.get_value());
        if cell.is_empty() {
            continue;
        }
        let (number, column) = (found.get_position().0 as usize + 1, found.get_position().1 as usize);
        if rows.last().is_none_or(|row| row.number != number) {
            rows.push(Row { number, opening: Opening::Plain, cells: Vec::new() });
        }
        if let Some(row) = rows.last_mut() {
            total += (column + 1).saturating_sub(row.cells.len()) + cell.text().len() / 32;
            limits::PAYOFFS.check(total)?;
            row.cells.resize(row.cells.len().max(column + 1), Cell::EMPTY);
            row.cells[column] = cell;
        }
    }
    Ok(rows)
}

fn convert(data: &DataRef) -> Cell<'static> {
    let text = |text: &str| Cell::Text(text.trim().to_owned().into());
    match data {
        DataRef::Empty => Cell::EMPTY,
        DataRef::Int(whole) => Cell::Number(Number::integer(*whole)),
        // Excel keeps 15 digits of what is typed, and shows no more of what it computes.
        DataRef::Float(float) => Number::parse(&format!("{float:.14e}")).map_or(text("NaN"), Cell::Number),
        DataRef::String(own) => text(own),
        DataRef::SharedString(shared) => text(shared),
        DataRef::Bool(truth) => text(if *truth { "TRUE" } else { "FALSE" }),
        DataRef::Error(error) => text(&error.to_string()),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            Cell::Date("a date".into())
        }
    }
}
