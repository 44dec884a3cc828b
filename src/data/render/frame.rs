//! Draws cells in a box that fits the terminal, with comfy-table.

use comfy_table::{
    CellAlignment, ColumnConstraint, ContentArrangement, ContentLineStyle, LineStyle, Table,
    TableStyle, Width,
};
use unicode_width::UnicodeWidthStr;

use super::printable;
use crate::data::value::DisplayTable;

const STYLE: TableStyle = TableStyle::new()
    .top_border(LineStyle::new('┌', '─', '┬', '┐'))
    .header_lines(ContentLineStyle::new('│', '│', '│'))
    .header_separator(LineStyle::new('├', '─', '┼', '┤'))
    .content_lines(ContentLineStyle::new('│', '│', '│'))
    .bottom_border(LineStyle::new('└', '─', '┴', '┘'));
/// The width that a column needs beside its text, for a border and two blanks.
const PADDING: usize = 3;
/// A column of text may be wrapped down to this width. Numbers are never
/// wrapped.
const NARROWEST_TEXT: usize = 18;
/// A column's heading may be wrapped down to this width.
const NARROWEST_HEADING: usize = NARROWEST_TEXT + 2;
/// No column is promised a greater width than this.
const WIDEST_LOWER_BOUND: usize = 200;

/// Returns the drawn box, and the number of columns that fitted in `width`. An
/// empty header is left out.
pub fn draw(sheet: &DisplayTable, width: usize) -> (String, usize) {
    let whole = draw_with_header(&sheet.header, sheet, width);
    if whole.1 == sheet.is_numeric.len() {
        return whole;
    }
    // Breaking each name at its first underscore may let another column fit.
    draw_with_header(
        &sheet
            .header
            .iter()
            .map(|name| name.replacen('_', "_\n", 1))
            .collect::<Vec<_>>(),
        sheet,
        width,
    )
}

/// Draws the rows under `header`. It keeps the first two columns, and as many
/// more as fit.
fn draw_with_header(header: &[String], sheet: &DisplayTable, width: usize) -> (String, usize) {
    let widest_line = |text: &str| text.lines().map(UnicodeWidthStr::width).max().unwrap_or(0);
    let mut least_widths = Vec::new();
    for (column, &is_numeric) in sheet.is_numeric.iter().enumerate() {
        let cells = sheet
            .rows
            .iter()
            .map(|row| widest_line(&row[column]))
            .max()
            .unwrap_or(0);
        let heading = header.get(column).map_or(0, |name| widest_line(name));
        let least_width = PADDING
            + heading.min(NARROWEST_HEADING).max(if is_numeric {
                cells
            } else {
                cells.min(NARROWEST_TEXT)
            });
        if column > 1 && least_widths.iter().sum::<usize>() + least_width >= width {
            break;
        }
        least_widths.push(least_width);
    }
    let clean = |cells: &[String]| {
        cells
            .iter()
            .take(least_widths.len())
            .map(|cell| printable(cell).replace('\t', " "))
            .collect::<Vec<_>>()
    };
    let mut table = Table::new();
    table
        .load_style(STYLE)
        .set_content_arrangement(ContentArrangement::Dynamic)
        .set_width(width.min(u16::MAX.into()) as u16);
    if !header.is_empty() {
        table.set_header(clean(header));
    }
    table.add_rows(sheet.rows.iter().map(|row| clean(row)));
    for ((column, &is_numeric), least_width) in table
        .column_iter_mut()
        .zip(&sheet.is_numeric)
        .zip(&least_widths)
    {
        column.set_constraint(ColumnConstraint::LowerBoundary(Width::Fixed(
            (least_width - 1).min(width / 2).min(WIDEST_LOWER_BOUND) as u16,
        )));
        column.set_cell_alignment(if is_numeric {
            CellAlignment::Right
        } else {
            CellAlignment::Left
        });
    }
    (format!("{table}\n"), least_widths.len())
}

/// Draws two columns of names and values.
pub fn pairs(rows: Vec<[String; 2]>, width: usize) -> String {
    draw(&DisplayTable::pairs(rows), width).0
}
