//! What a table's cell says, and how a text that says something else is kept a
//! text. Reading and writing both go by these rules.
//!
//! Quotes that a cell does not need make it a text: `"007"`. Where it needs
//! them anyway, or a spreadsheet would run it, an apostrophe does: `'=1+1`.
//!
//! What `writer.rs` writes must read back equal, so change the two together.
//! The property test `every_table_that_is_saved_reads_back_equal` holds them to
//! that.

use std::ops::Range;

use crate::data::formats::literal;
use crate::data::formats::sheet::cell::{Cell, SheetRow};
use crate::data::formats::sheet::delimiter::declared_delimiter;
use crate::data::formats::sheet::{Delimiter, numeral, vocabulary};

/// The numbers that are taken for years, in a header or in a date.
const YEARS: Range<u16> = 1900..2100;
/// What is written for `none` in a row that would otherwise be passed over. It
/// reads as missing in any column.
pub const SURELY_MISSING: &str = "NaN";
/// The words that are missing values among numbers, and texts among texts.
const MISSING: [&str; 8] = ["na", "n/a", "nan", "null", "none", "<na>", "#n/a", "-"];

/// What a table's cell says by itself, before the rest of its column is
/// considered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellReading {
    Empty,
    Missing,
    Truth(bool),
    Numeral,
    /// A list or a record.
    Literal,
    Word,
    /// A cell that is marked as a text, whatever it looks like.
    Text,
}

impl CellReading {
    /// Classifies the text of a cell with no quotes or apostrophe.
    pub fn of(text: &str) -> Self {
        let text = text.trim();
        let is_literal = || literal::read(text, literal::read_number).is_some();
        match text {
            "" => Self::Empty,
            _ if MISSING.iter().any(|word| word.eq_ignore_ascii_case(text)) => Self::Missing,
            // Excel writes truth values in the user's language.
            "WAHR" | "VRAI" | "VERDADERO" => Self::Truth(true),
            "FALSCH" | "FAUX" | "FALSO" => Self::Truth(false),
            _ if text.eq_ignore_ascii_case("true") => Self::Truth(true),
            _ if text.eq_ignore_ascii_case("false") => Self::Truth(false),
            _ if text.starts_with(['[', '{']) && is_literal() => Self::Literal,
            _ if text.starts_with(char::is_alphabetic) || is_period(text) => Self::Word,
            _ if ['.', ',']
                .iter()
                .any(|&mark| numeral::number(text, mark).is_ok()) =>
            {
                Self::Numeral
            }
            _ => Self::Word,
        }
    }

    pub fn is_value(self) -> bool {
        matches!(self, Self::Numeral | Self::Truth(_))
    }
}

/// Whether `text` is a month, a day or a season, such as `01/2024` or
/// `2023/24`, and so no fraction.
fn is_period(text: &str) -> bool {
    let is_dated = |part: &str| is_year(part) || part.len() == 2 && part.starts_with('0');
    text.split_once('/')
        .is_some_and(|(top, bottom)| is_dated(top) || is_dated(bottom))
}

pub fn is_year(text: &str) -> bool {
    text.len() == 4 && text.parse().is_ok_and(|year: u16| YEARS.contains(&year))
}

/// Whether a spreadsheet would run `text` as a formula.
pub fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r'])
}

/// Whether `text`, written with no quotes or apostrophe, could be read as
/// something else.
pub fn could_be_misread(text: &str) -> bool {
    CellReading::of(text) != CellReading::Word
        || vocabulary::is_total_name(text)
        || declared_delimiter(text).0.is_some()
}

/// Returns `text` without the apostrophe that marks it as a text, if it has
/// one.
pub fn unguarded(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\'')?;
    let bare = rest.trim_start_matches('\'');
    (is_formula(bare) || could_be_misread(bare)).then_some(rest)
}

/// What quotes mean in one file.
#[derive(Clone, Copy)]
pub struct Quoting {
    delimiter: Option<Delimiter>,
    /// Whether the program that wrote the file quotes every cell, so that
    /// quotes say nothing.
    pub is_universal: bool,
}

impl Quoting {
    /// Finds what quotes mean in `rows`, which start with the header.
    pub fn of(rows: &[SheetRow], delimiter: Option<Delimiter>) -> Self {
        // Even a program that quotes every cell may leave a missing value or a
        // remark bare.
        let is_remark = |row: &SheetRow| row.cells.len() == 1 && rows[0].cells.len() > 1;
        let is_quoted = |row: &SheetRow| {
            let is_quoted = |cell: &Cell| cell.is_quoted() || cell.text() == "NA";
            is_remark(row) || row.filled().all(|(_, cell)| is_quoted(cell))
        };
        let has_plain_word = |row: &SheetRow| {
            let is_plain =
                |text: &str| text.chars().all(char::is_alphanumeric) && !could_be_misread(text);
            row.filled().any(|(_, cell)| is_plain(&cell.text()))
        };
        let is_universal = rows.split_first().is_some_and(|(header, body)| {
            body.iter().all(is_quoted) && (is_quoted(header) || body.iter().any(has_plain_word))
        });
        Self {
            delimiter,
            is_universal,
        }
    }

    /// Whether the cell has quotes that were put there to make it a text.
    pub fn marks(self, cell: &Cell) -> bool {
        let needs_quotes = |text: &str| match self.delimiter {
            _ if text.contains(['"', '\n', '\r']) => true,
            Some(Delimiter::Byte(mark)) if mark != b'\n' => text.as_bytes().contains(&mark),
            Some(Delimiter::Blanks | Delimiter::Gaps) => false,
            _ => text.contains(','),
        };
        matches!(cell, Cell::Quoted(text) if !self.is_universal && !needs_quotes(text))
    }

    /// Classifies a cell, with its quotes or its apostrophe taken into account.
    pub fn reading(self, cell: &Cell) -> CellReading {
        let text = match cell {
            Cell::Number(_) => return CellReading::Numeral,
            Cell::Date(_) => return CellReading::Word,
            _ => cell.text(),
        };
        if self.marks(cell) || unguarded(&text).is_some() {
            return CellReading::Text;
        }
        match CellReading::of(&text) {
            CellReading::Word if cell.is_quoted() && !self.is_universal => CellReading::Text,
            reading => reading,
        }
    }
}
