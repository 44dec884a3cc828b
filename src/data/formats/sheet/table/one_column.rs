//! Tells one column whose cells hold commas from a table under a title.
//!
//! `site` over `Dover, DE` and `Salem, MA` is a column with its name. `Staff`
//! over `name, city` and `Ann, Paris` is a title and two columns. They differ
//! in whether the second line looks like those below it.

use super::margins::{has_gap, names_columns};
use super::spelling::CellReading;
use crate::data::formats::Ambiguity;
use crate::data::formats::sheet::cell::{Cell, SheetRow, excerpt};
use crate::data::formats::sheet::margins::is_worded_as_title;

/// How a cell uses capitals: `DE`, `Dover`, or with none at its start.
#[derive(PartialEq)]
enum Lettering {
    Capitals,
    Capitalised,
    Other,
}

fn lettering(cell: &Cell) -> Lettering {
    let text = cell.text();
    match text.starts_with(char::is_uppercase) {
        true if text.contains(char::is_lowercase) => Lettering::Capitalised,
        true => Lettering::Capitals,
        false => Lettering::Other,
    }
}

/// Whether `text` is one column whose cells hold `mark`. `rows` are its lines,
/// split at `mark`. If both readings are likely, a warning names the one that
/// is not taken.
pub fn is_one_column(
    text: &str,
    rows: &[SheetRow],
    mark: u8,
    ambiguities: &mut Vec<Ambiguity>,
) -> bool {
    let [top, next, ..] = rows else {
        return false;
    };
    let mut split = rows.iter().filter(|row| row.filled().count() > 1);
    let (Some(header), 1) = (split.next(), top.cells.len()) else {
        return false;
    };
    let name = top.text();
    let is_title = has_gap(top, next) || is_worded_as_title(&name);
    let is_words = |row: &SheetRow| {
        (row.cells.iter()).all(|it| !it.is_quoted() && !CellReading::of(&it.text()).is_value())
    };
    let is_alike = |row: &&SheetRow| {
        (row.cells.iter().zip(&header.cells)).all(|(a, b)| lettering(a) == lettering(b))
    };
    let has_only_words = rows.iter().all(is_words);
    if is_title
        || !(has_only_words || !is_words(header) && !names_columns(header))
        || 2 * split.clone().filter(is_alike).count() < split.count()
    {
        return false;
    }
    // A person puts a blank after a comma, and a program does not.
    let mut after_marks = text.split(char::from(mark)).skip(1);
    let is_typed = after_marks.all(|rest| rest.starts_with(' '));
    if !has_only_words && !is_typed {
        return false;
    }
    // Small letters throughout are as likely in a header as below it.
    let has_capitals = header
        .cells
        .iter()
        .any(|it| lettering(it) != Lettering::Other);
    let is_one_column = has_only_words && is_typed && has_capitals && !name.contains(' ');
    let (name, mark) = (excerpt(&name), char::from(mark));
    ambiguities.push(match is_one_column {
        true => Ambiguity::ColumnMayBeSeveral { name, mark },
        false => Ambiguity::TitleMayBeName { name, mark },
    });
    is_one_column
}
