//! Tells a table from the titles above it and the remarks below. What is not
//! plainly one of those is data, or is skipped with a warning. The rules that
//! matrices share are in `sheet/margins.rs`.

use super::spelling::{CellReading, Quoting, is_year};
use crate::data::formats::sheet::cell::{Cell, SheetRow};
use crate::data::formats::sheet::margins::{
    MarginRole, first_gap, is_worded_as_remark, is_worded_as_title,
};
use crate::data::formats::sheet::{SheetReader, vocabulary};

/// A possible title is judged against at most this many rows below it.
const TITLE_LOOKAHEAD_ROWS: usize = 30;

/// Returns one more than the index of the last column that `row` fills.
pub fn extent(row: &SheetRow) -> usize {
    row.filled().last().map_or(0, |(column, _)| column + 1)
}

/// Whether any line of the file lies between two rows.
pub fn has_gap(above: &SheetRow, below: &SheetRow) -> bool {
    below.number > above.number + 1
}

fn is_value(cell: &Cell) -> bool {
    CellReading::of(&cell.text()).is_value()
}

/// Whether `row` looks like a header: it holds words, and perhaps a run of
/// rising years.
pub fn names_columns(row: &SheetRow) -> bool {
    let values = row.filled().filter(|(_, cell)| is_value(cell));
    let years: Vec<_> = values.map(|(_, cell)| cell.text()).collect();
    // A single year is no run, and could be data. A row of words alone passes.
    years.len() != 1 && years.iter().all(|year| is_year(year)) && years.is_sorted_by(|a, b| a < b)
}

/// Returns how many rows stand above the table, and warns of the first that is
/// not plainly a title.
pub fn titles(rows: &[SheetRow], reader: &mut SheetReader) -> usize {
    let below = |at: usize| &rows[at + 1..rows.len().min(at + 1 + TITLE_LOOKAHEAD_ROWS)];
    let count = (0..rows.len())
        .take_while(|&at| is_title(&rows[at], below(at)))
        .count();
    // Among nothing but words, a title could be a header that lacks a name.
    let has_clear_header = count == 0
        || below(count).iter().flat_map(|row| &row.cells).any(is_value)
        || rows[0].cells.len() == 1;
    let is_clearly_title = |at: usize| {
        let row = &rows[at];
        rows[at..=count]
            .windows(2)
            .take(TITLE_LOOKAHEAD_ROWS)
            .any(|pair| has_gap(&pair[0], &pair[1]))
            || row.filled().count() == 1
                && (at == 0 && has_clear_header || row.text().contains(' '))
            || is_worded_as_title(&row.text())
    };
    if let Some(at) = (0..count).find(|&at| !is_clearly_title(at)) {
        reader.warn_of_skipped(&rows[at]);
    }
    count
}

/// Whether `row` is a title and not the header, judged against the rows `below`
/// it.
fn is_title(row: &SheetRow, below: &[SheetRow]) -> bool {
    let width = |row: &SheetRow| row.filled().count();
    let widest = below.iter().map(width).max().unwrap_or(0);
    let lacks_only_corner =
        row.at(0).is_empty() && width(row) + 1 == widest && extent(row) == widest;
    let Some(next) = below.first().filter(|_| !lacks_only_corner) else {
        return false;
    };
    if width(row) == 1 && widest > 1 {
        return true;
    }
    if width(row) >= widest {
        // A row of full width could be the header, unless it stands apart from
        // a better one.
        let has_data = below.get(1).is_some_and(|first| {
            !has_gap(next, first) && (widest == 1 || first.cells.iter().any(is_value))
        });
        return has_gap(row, next) && width(next) == widest && names_columns(next) && has_data;
    }
    // A narrower row is a title if a wider header follows, and most of the rows
    // under that header reach further than this one.
    let header = below.iter().position(|later| width(later) > width(row));
    header.is_some_and(|at| {
        let (header, data) = (&below[at], &below[at + 1..]);
        let wide = data
            .iter()
            .filter(|later| extent(later) > extent(row))
            .count();
        names_columns(header) && 2 * wide > data.len()
    })
}

/// Whether a row just under the header gives the units of numeric columns. A
/// dash says that a column has none.
pub fn is_units(row: &SheetRow, next: &SheetRow, quoting: Quoting) -> bool {
    let is_numeric = |column: usize| quoting.reading(next.at(column)) == CellReading::Numeral;
    let is_unnamed = row.at(0).is_empty();
    let is_unit = |(column, cell): (usize, &Cell)| {
        let text = cell.text();
        match quoting.reading(cell) {
            CellReading::Missing => text == "-",
            CellReading::Word => {
                (vocabulary::is_unit(&text) || is_unnamed) && is_numeric(column)
                    || vocabulary::is_units_name(&text)
            }
            _ => false,
        }
    };
    row.filled().all(is_unit) && row.filled().any(|(column, _)| is_numeric(column))
}

/// Drops the remarks from the end of `body`, with a warning for each that could
/// be data. `top` is the width of the table's first row.
pub fn drop_remarks(
    body: &mut Vec<SheetRow>,
    top: RowWidth,
    quoting: Quoting,
    reader: &mut SheetReader,
) {
    // Several remarks may follow one gap, so the gap is looked for from just
    // above the lone cells at the end.
    let lone_rows = body
        .iter()
        .rev()
        .take_while(|row| is_lone(row, top))
        .count();
    let numbers: Vec<usize> = body.iter().map(|row| row.number).collect();
    let first_apart = match &body[..] {
        // Two rows are too few to show that a file is double-spaced.
        [first, second] if has_gap(first, second) => Some(1),
        _ => first_gap(&numbers, body.len().saturating_sub(lone_rows + 2)),
    };
    while let Some(last) = body.last() {
        let is_apart = first_apart.is_some_and(|first| body.len() > first);
        match role_below(last, body, is_apart, top, quoting) {
            MarginRole::Data => return,
            MarginRole::Ambiguous => reader.warn_of_skipped(last),
            MarginRole::Remark => {}
        }
        body.pop();
    }
}

/// Whether a row fills one cell, in a table whose `top` row fills several.
fn is_lone(row: &SheetRow, top: RowWidth) -> bool {
    top.filled > 1 && row.filled().count() == 1
}

/// Judges `last`, the last row of `body`. It `is_apart` if it comes after a
/// gap.
fn role_below(
    last: &SheetRow,
    body: &[SheetRow],
    is_apart: bool,
    top: RowWidth,
    quoting: Quoting,
) -> MarginRole {
    let Some((_, first)) = last.filled().next().filter(|(_, first)| {
        !quoting.marks(first)
            && matches!(
                quoting.reading(first),
                CellReading::Word | CellReading::Text
            )
    }) else {
        return MarginRole::Data;
    };
    let (text, is_lone) = (last.text(), is_lone(last, top));
    let is_apart_or_short = is_apart || last.cells.len() < top.cells;
    let opens_as_note = vocabulary::opens_as_note(&first.text());
    let has_data = !is_lone && last.cells.len() >= top.cells && last.cells.iter().any(is_value);
    // `Acme Trading Co Ltd.` is a name if the full rows have such names.
    let is_like_names = || {
        let mut full = body.iter().filter(|row| row.filled().count() > 1);
        full.any(|row| vocabulary::is_footnote(&row.at(0).text()))
    };
    // A row that opens as a note, such as `Source: survey`, is a remark if it
    // is lone, apart or short. Any other row must be apart or short, hold no
    // data and be worded as a remark.
    if opens_as_note && (is_lone || is_apart_or_short)
        || is_apart_or_short && !has_data && is_worded_as_remark(&text, is_lone)
    {
        MarginRole::Remark
    } else if is_lone
        && (is_apart || text.contains(' ') && vocabulary::is_footnote(&text) && !is_like_names())
        || opens_as_note && text.contains(':') && !first.is_quoted()
    {
        MarginRole::Ambiguous
    } else {
        MarginRole::Data
    }
}

/// How wide a row is.
#[derive(Clone, Copy)]
pub struct RowWidth {
    /// The number of filled cells.
    pub filled: usize,
    /// The number of cells, with the empty ones that delimiters show. It is 0
    /// in a workbook.
    pub cells: usize,
}
