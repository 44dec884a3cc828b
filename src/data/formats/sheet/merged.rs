//! Fills in a workbook's cells that are merged down a column.

use std::io::{Read, Seek};

use calamine::{Dimensions, Sheets};

use super::FileProblem;
use super::cell::{Cell, SheetRow, TEXT_BYTES_PER_CELL};
use crate::base::limits;

/// Returns the merged ranges of a sheet. None are known in `.ods`, or in a
/// sheet that has no cells.
pub fn ranges<R: Read + Seek>(workbook: &mut Sheets<R>, sheet: &str) -> Vec<Dimensions> {
    match workbook {
        Sheets::Xlsx(workbook) => workbook
            .merge_cells_by_sheet_name(sheet)
            .unwrap_or_default(),
        Sheets::Xls(workbook) => workbook
            .merge_cells_by_sheet_name(sheet)
            .unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// Repeats each range's value in the rows under its first that have other
/// cells.
pub fn fill_down(rows: &mut [SheetRow], ranges: &[Dimensions]) -> Result<(), FileProblem> {
    let mut added = 0;
    for Dimensions { start, end } in ranges {
        let (column, last) = (start.1 as usize, end.0 as usize + 1);
        let found = rows.binary_search_by_key(&(start.0 as usize + 1), |row| row.number);
        let Some((first, below)) = found.ok().and_then(|at| rows[at..].split_first_mut()) else {
            continue;
        };
        let Some(value) = first.cells.get(column) else {
            continue;
        };
        for row in below.iter_mut().take_while(|row| row.number <= last) {
            added += 1
                + (column + 1).saturating_sub(row.cells.len())
                + value.text().len() / TEXT_BYTES_PER_CELL;
            limits::PAYOFFS.check(added)?;
            row.cells
                .resize(row.cells.len().max(column + 1), Cell::EMPTY);
            row.cells[column] = value.clone();
        }
    }
    Ok(())
}
