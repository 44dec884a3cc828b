//! Reads the cells of one sheet of a workbook: `.xlsx`, `.xls` or `.ods`.

use std::io::{BufReader, Cursor};

use calamine::{Data, Reader, Sheet, SheetType, SheetVisible, Sheets, XlsxError};
use quick_xml::events::Event;

use super::cell::{Cell, CellKind, Opening, SheetRow, TEXT_BYTES_PER_CELL, cell_name};
use super::{Ambiguity, FileProblem, SheetForm, SheetName, dates, merged};
use crate::base::limits;
use crate::theory::number::Number;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// The signature that an `.xls` file starts with.
const OLD_EXCEL: &[u8] = b"\xD0\xCF\x11\xE0";

/// One sheet's cells, while they are being read.
#[derive(Default)]
struct SheetCells {
    rows: Vec<SheetRow<'static>>,
    /// The number of cells so far, with long texts counting as several.
    size: usize,
    /// The name of the first cell with a formula that has a stored result.
    formula: Option<String>,
    /// The name of the first cell whose formula has no stored result.
    uncalculated: Option<String>,
    sheet: String,
}

/// Whether a cell's value was typed, or comes from a formula with or without a
/// stored result.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CellOrigin {
    Typed,
    Calculated,
    Uncalculated,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(OLD_EXCEL)
}

fn unreadable(error: impl ToString) -> FileProblem {
    FileProblem::Workbook(error.to_string())
}

fn quoted<'a>(sheets: impl IntoIterator<Item = &'a Sheet>) -> Vec<String> {
    sheets
        .into_iter()
        .map(|sheet| format!("\"{}\"", sheet.name))
        .collect()
}

/// Returns the filled rows of the `wanted` sheet, or else of the only sheet
/// that could be meant.
pub fn rows(
    bytes: &[u8],
    wanted: Option<&SheetName>,
    form: SheetForm,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Vec<SheetRow<'static>>, FileProblem> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|_| {
        unreadable("it is damaged, has a password, or is not `.xlsx`, `.xls` or `.ods`")
    })?;
    let sheets = workbook.sheets_metadata().to_vec();
    let mut grid = match wanted {
        Some(wanted) => SheetCells::of(&mut workbook, chosen(&sheets, wanted, ambiguities)?)?,
        None => only_sheet(&mut workbook, &sheets)?,
    };
    // In a table, a cell that is merged down several rows says that they share
    // its value. In a matrix, the cells under the first stay empty.
    if form == SheetForm::Table {
        merged::fill_down(&mut grid.rows, &merged::ranges(&mut workbook, &grid.sheet))?;
    }
    if let Some(cell) = grid.uncalculated {
        return Err(FileProblem::Uncalculated { cell });
    }
    ambiguities.extend(
        grid.formula
            .filter(|_| asks_for_recalculation(bytes))
            .map(|cell| Ambiguity::StaleFormulas { cell }),
    );
    Ok(grid.rows)
}

/// Finds the `wanted` sheet. A name that no sheet has may be a number, which is
/// how the command line gives one.
fn chosen<'a>(
    sheets: &'a [Sheet],
    wanted: &SheetName,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<&'a Sheet, FileProblem> {
    let missing = |wanted| FileProblem::NoSuchSheet {
        wanted,
        sheets: quoted(sheets),
    };
    let number = match wanted {
        SheetName::Numbered(number) => *number,
        SheetName::Named(name) => {
            match sheets
                .iter()
                .find(|sheet| sheet.name.trim().to_lowercase() == name.trim().to_lowercase())
            {
                Some(sheet) => return Ok(sheet),
                None => name
                    .trim()
                    .parse()
                    .map_err(|_| missing(format!("\"{name}\"")))?,
            }
        }
    };
    let counted = sheets.get(..number).unwrap_or_default();
    let sheet = counted.last().ok_or_else(|| missing(number.to_string()))?;
    if counted
        .iter()
        .any(|sheet| sheet.visible != SheetVisible::Visible)
    {
        ambiguities.push(Ambiguity::HiddenSheetCounted {
            number,
            name: sheet.name.clone(),
        });
    }
    Ok(sheet)
}

/// Reads the one visible sheet that holds numbers, or failing that, the one
/// that holds anything.
fn only_sheet(workbook: &mut Workbook, sheets: &[Sheet]) -> Result<SheetCells, FileProblem> {
    let (visible, hidden): (Vec<&Sheet>, Vec<&Sheet>) = sheets
        .iter()
        .partition(|sheet| sheet.visible == SheetVisible::Visible);
    let (mut filled, mut found, mut wordy) = (Vec::new(), SheetCells::default(), Vec::new());
    for sheet in visible {
        let grid = SheetCells::of(workbook, sheet)?;
        let is_payoff = |cell: &Cell| {
            [1, 2]
                .into_iter()
                .any(|per_cell| cell.kind(per_cell) == CellKind::Payoff)
        };
        if grid.uncalculated.is_some() || grid.rows.iter().flat_map(|row| &row.cells).any(is_payoff)
        {
            filled.push(sheet);
            found = grid;
        } else if filled.is_empty() && !grid.rows.is_empty() {
            wordy.push(sheet);
            found = grid;
        }
    }
    match filled.len() {
        0 if !hidden.is_empty() => Err(FileProblem::OnlyHiddenSheets(quoted(hidden))),
        0 if wordy.len() > 1 => Err(FileProblem::SeveralTextSheets(quoted(wordy))),
        0 | 1 => Ok(found),
        _ => Err(FileProblem::SeveralSheets(quoted(filled))),
    }
}

/// Whether an `.xlsx` file asks to be recalculated on opening. Programs that
/// write formulas without calculating them set that flag, and may store 0 as
/// each result.
fn asks_for_recalculation(bytes: &[u8]) -> bool {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else {
        return false;
    };
    let Ok(part) = archive.by_name("xl/workbook.xml") else {
        return false;
    };
    let (mut reader, mut buffer) = (
        quick_xml::Reader::from_reader(BufReader::new(part)),
        Vec::new(),
    );
    loop {
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(element) | Event::Empty(element))
                if element.local_name().as_ref() == "calcPr" =>
            {
                let flag = element.try_get_attribute("fullCalcOnLoad").ok().flatten();
                return flag.is_some_and(|flag| matches!(&*flag.value, "1" | "true"));
            }
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => buffer.clear(),
        }
    }
}

impl SheetCells {
    fn of(workbook: &mut Workbook, sheet: &Sheet) -> Result<Self, FileProblem> {
        let mut grid = Self {
            sheet: sheet.name.clone(),
            ..Self::default()
        };
        match workbook {
            // An `.xlsx` sheet is read cell by cell, since a dense range would
            // take memory for every cell up to the furthest one.
            Sheets::Xlsx(workbook) => {
                let mut reader = match workbook.worksheet_cells_reader(&sheet.name) {
                    Err(XlsxError::NotAWorksheet(_)) => return Ok(grid),
                    reader => reader.map_err(unreadable)?,
                };
                while let Some(found) = reader
                    .next_cell_with_formula_metadata()
                    .map_err(unreadable)?
                {
                    let (value, (row, column)) = (Data::from(found.value), found.pos);
                    let origin = match (found.formula, &value) {
                        (None, _) => CellOrigin::Typed,
                        (Some(_), Data::Empty) => CellOrigin::Uncalculated,
                        (Some(_), _) => CellOrigin::Calculated,
                    };
                    grid.add(row, column, &value, origin)?;
                }
            }
            _ if sheet.typ != SheetType::WorkSheet => {}
            _ => {
                let values = workbook.worksheet_range(&sheet.name).map_err(unreadable)?;
                let (top, left) = values.start().unwrap_or_default();
                for (row, column, value) in values.used_cells() {
                    grid.add(
                        top + row as u32,
                        left + column as u32,
                        value,
                        CellOrigin::Typed,
                    )?;
                }
                // `.xls` and `.ods` store a missing result as they store an
                // empty text.
                let formulas = workbook
                    .worksheet_formula(&sheet.name)
                    .map_err(unreadable)?;
                let (top, left) = formulas.start().unwrap_or_default();
                for (row, column, formula) in formulas.used_cells() {
                    let (row, column) = (top + row as u32, left + column as u32);
                    if values
                        .get_value((row, column))
                        .is_none_or(|value| convert(value).is_empty())
                        && !formula.contains("\"\"")
                    {
                        grid.add(row, column, &Data::Empty, CellOrigin::Uncalculated)?;
                    }
                }
            }
        }
        Ok(grid)
    }

    /// Adds one cell. Cells must come row by row, and both positions count from
    /// 0.
    fn add(
        &mut self,
        row: u32,
        column: u32,
        value: &Data,
        origin: CellOrigin,
    ) -> Result<(), FileProblem> {
        let (number, column, cell) = (row as usize + 1, column as usize, convert(value));
        match origin {
            CellOrigin::Typed => {}
            CellOrigin::Calculated => drop(
                self.formula
                    .get_or_insert_with(|| cell_name(number, column)),
            ),
            CellOrigin::Uncalculated => drop(
                self.uncalculated
                    .get_or_insert_with(|| cell_name(number, column)),
            ),
        }
        if cell.is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|row| row.number != number) {
            self.rows.push(SheetRow {
                number,
                opening: Opening::Plain,
                cells: Vec::new(),
            });
        }
        if let Some(row) = self.rows.last_mut() {
            self.size += (column + 1).saturating_sub(row.cells.len())
                + cell.text().len() / TEXT_BYTES_PER_CELL;
            limits::PAYOFFS.check(self.size)?;
            row.cells
                .resize(row.cells.len().max(column + 1), Cell::EMPTY);
            row.cells[column] = cell;
        }
        Ok(())
    }
}

fn convert(data: &Data) -> Cell<'static> {
    let text = |text: &str| Cell::Text(text.trim().to_owned().into());
    match data {
        Data::Empty => Cell::EMPTY,
        Data::Int(whole) => Cell::Number(Number::integer(*whole)),
        // Excel keeps 15 digits of what is typed, and shows no more of what it
        // computes.
        Data::Float(float) => {
            Number::parse(&format!("{float:.14e}")).map_or_else(|_| text("NaN"), Cell::Number)
        }
        Data::String(own) => text(own),
        Data::Bool(truth) => text(if *truth { "TRUE" } else { "FALSE" }),
        Data::Error(error) => text(&error.to_string()),
        Data::DateTime(moment) => dates::of_serial(moment),
        Data::DateTimeIso(moment) => dates::of_iso(moment),
        Data::DurationIso(duration) => dates::of_iso_duration(duration),
    }
}
