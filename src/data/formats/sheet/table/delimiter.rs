//! Finds what separates a table's cells: the mark that splits the most lines
//! into the same number of them.

use super::one_column::is_one_column;
use super::spelling::Reading;
use crate::data::formats::sheet::cell::{Cell, Opening, Row, cell_name};
use crate::data::formats::sheet::delimited::split_table;
use crate::data::formats::sheet::delimiter::MARKS;
use crate::data::formats::sheet::trial::{COMMA, most_alike};
use crate::data::formats::sheet::{Delimiter, Options};
use crate::data::formats::{Ambiguity, Problem};

/// No line holds this, so each is one cell.
const ONE_COLUMN: Delimiter = Delimiter::Byte(b'\n');

/// Compared field by field.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// Lines of the commonest width, none of them cut inside quotes.
    even: usize,
    split: usize,
}

pub fn sniff(
    sample: &str,
    is_csv: bool,
    options: &Options,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Delimiter, Problem> {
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
    let (best, mark) = best;
    let is_sure = mark != ONE_COLUMN && (mark != COMMA || best.even == lines(sample, COMMA)?.len());
    // Blanks must do better than a comma, which may be a decimal one.
    if !is_sure && let Some(blanks) = blanks(sample, best, is_csv)? {
        return Ok(blanks);
    }
    if mark == COMMA && options.header != Some(false) && options.decimal.is_none() {
        check_decimal_commas(&lines(sample, COMMA)?)?;
    }
    Ok(match mark {
        Delimiter::Byte(byte)
            if options.header != Some(false)
                && is_one_column(sample, &lines(sample, mark)?, byte, ambiguities) =>
        {
            ONE_COLUMN
        }
        _ => mark,
    })
}

/// Which kind of blanks separates the cells, if any does better than `rival`.
fn blanks(sample: &str, rival: Fit, is_csv: bool) -> Result<Option<Delimiter>, Problem> {
    const SPACE: Delimiter = Delimiter::Byte(b' ');
    let (gaps, words) = (
        lines(sample, Delimiter::Gaps)?,
        lines(sample, Delimiter::Blanks)?,
    );
    // Lined-up columns may have single blanks inside their cells, but not
    // between two numbers.
    let holds_several = |cell: &Cell| {
        let text = cell.text();
        text.contains(' ')
            && text
                .split(' ')
                .all(|word| Reading::of(word) == Reading::Numeral)
    };
    let (by_gaps, by_words) = (fit(&gaps), fit(&words));
    let is_lined_up = by_gaps.split > rival.split
        && (by_gaps.split >= by_words.split || by_gaps.even >= by_words.even)
        && !gaps.iter().flat_map(|row| &row.cells).any(holds_several);
    if is_lined_up && has_numbers(&gaps, is_csv) {
        return Ok(Some(Delimiter::Gaps));
    }
    // In a CSV file, `Route 1` over `Route 2` is likelier one column than two.
    let is_numbered_name = |row: &Row| match &row.cells[..] {
        [Cell::Text(name), _] => {
            Reading::of(name) == Reading::Word && *name == words[1].at(0).text()
        }
        _ => false,
    };
    let starts_alike = words.iter().skip(1).all(is_numbered_name);
    let has_quoted_names = words
        .first()
        .is_some_and(|header| header.cells.len() > 1 && header.cells.iter().all(Cell::is_quoted));
    if by_words.split <= rival.split
        || is_csv && starts_alike
        || !(has_numbers(&words, is_csv) || has_quoted_names)
    {
        return Ok(None);
    }
    // With one blank between cells, two stand around an empty one.
    let spaced = lines(sample, SPACE)?;
    let is_spaced = by_words.even < words.len() && fit(&spaced).even == spaced.len();
    Ok(Some(if is_spaced { SPACE } else { Delimiter::Blanks }))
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

/// Whether most lines have a number for a cell. Blanks also stand inside texts,
/// so without that they may separate nothing. In a CSV file, where they are
/// unexpected, only the first line is spared as a header.
fn has_numbers(rows: &[Row], is_csv: bool) -> bool {
    let is_number = |cell: &Cell| {
        matches!(
            Reading::of(&cell.text()),
            Reading::Numeral | Reading::Missing
        )
    };
    let has_number = |row: &&Row| row.cells.len() > 1 && row.cells.iter().any(is_number);
    let start = rows.iter().position(|row| has_number(&row));
    let start = start.map(|start| if is_csv { start.min(1) } else { start });
    start.is_some_and(|start| 2 * rows.iter().filter(has_number).count() > rows.len() - start)
}
