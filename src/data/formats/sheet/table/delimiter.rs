//! Finds what separates a table's cells: the mark that splits the most lines
//! into the same number of them.

use super::spelling::Reading;
use crate::data::formats::Problem;
use crate::data::formats::sheet::cell::{Cell, Opening, Row, cell_name};
use crate::data::formats::sheet::delimited::split_table;
use crate::data::formats::sheet::delimiter::MARKS;
use crate::data::formats::sheet::trial::{COMMA, most_alike};
use crate::data::formats::sheet::{Delimiter, Options};

/// No line holds this, so each is one cell.
const ONE_COLUMN: Delimiter = Delimiter::Byte(b'\n');

/// Compared field by field.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// Lines of the commonest width, none of them cut inside quotes.
    even: usize,
    split: usize,
}

pub fn sniff(sample: &str, is_csv: bool, options: &Options) -> Result<Delimiter, Problem> {
    let mut best = (Fit::default(), ONE_COLUMN);
    for mark in MARKS {
        if mark == b',' && options.decimal == Some(',') && !sample.contains('"') {
            continue;
        }
        let fit = fit(&lines(sample, Delimiter::Byte(mark))?);
        if fit > best.0 {
            best = (fit, Delimiter::Byte(mark));
        }
    }
    if best.1 != ONE_COLUMN && best.1 != COMMA {
        return Ok(best.1);
    }
    // Blanks also stand inside texts, so they must set numbers apart, and do
    // better than a comma, which may be a decimal one.
    for blanks in [Delimiter::Gaps, Delimiter::Blanks] {
        let rows = lines(sample, blanks)?;
        let fit = fit(&rows);
        if fit.split > best.0.split && has_numbers(&rows, is_csv)
            || best.1 == Delimiter::Gaps && fit.even > best.0.even
        {
            best = (fit, blanks);
        }
    }
    if best.1 == COMMA && options.header != Some(false) && options.decimal.is_none() {
        check_decimal_commas(&lines(sample, COMMA)?)?;
    }
    Ok(best.1)
}

/// One name above lines such as `3,5` may head one column, or be a title.
fn check_decimal_commas(rows: &[Row]) -> Result<(), Problem> {
    let is_whole = |cell: &Cell| matches!(cell, Cell::Text(text) if text.parse::<i64>().is_ok());
    let could_be_number = |row: &Row| row.cells.len() <= 2 && row.cells.iter().all(is_whole);
    let split = rows.iter().find(|row| row.cells.len() == 2);
    match (rows, split) {
        ([name, body @ ..], Some(row))
            if name.cells.len() == 1 && body.iter().all(could_be_number) =>
        {
            Err(Problem::AmbiguousDelimiter {
                cell: cell_name(row.number, 0),
                text: row.text().replace(' ', ","),
            })
        }
        _ => Ok(()),
    }
}

fn lines(sample: &str, delimiter: Delimiter) -> Result<Vec<Row<'_>>, Problem> {
    let mut rows = split_table(sample, delimiter)?;
    rows.retain(|row| row.opening != Opening::CommentMark);
    Ok(rows)
}

/// Nothing at all, unless most of the table is split.
fn fit(rows: &[Row]) -> Fit {
    let is_split = |row: &&Row| row.cells.len() > 1;
    let start = rows.iter().position(|row| row.filled().count() > 1);
    let Some(start) = start else {
        return Fit::default();
    };
    let table = &rows[start..];
    let split = table.iter().filter(is_split).count();
    let length = 1 + table.iter().rposition(|row| is_split(&row)).unwrap_or(0);
    if 2 * split < length || split == 1 && start > 0 {
        return Fit::default();
    }
    let is_whole = |row: &&Row| {
        let is_cut = |cell: &Cell| matches!(cell, Cell::Text(text) if text.contains('"'));
        !row.cells.iter().any(is_cut)
    };
    let widths = table.iter().filter(is_split).filter(is_whole);
    Fit {
        even: most_alike(widths.map(|row| row.cells.len())),
        split,
    }
}

/// Whether most lines have a number for a cell. In a CSV file, `Route 1` is
/// likelier one cell than two, so it takes more than one number.
fn has_numbers(rows: &[Row], is_csv: bool) -> bool {
    let has_number = |row: &&Row| {
        let is_number = |cell: &&Cell| Reading::of(&cell.text()) == Reading::Numeral;
        row.cells.len() > 1 && row.cells.iter().filter(is_number).count() > usize::from(is_csv)
    };
    let start = rows.iter().position(|row| has_number(&row));
    start.is_some_and(|start| 2 * rows.iter().filter(has_number).count() > rows.len() - start)
}
