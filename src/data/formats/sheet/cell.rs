//! A sheet's cells and rows, and what kind of thing a cell holds.

use std::borrow::Cow;

use super::numeral;
use crate::base::words::shortened;
use crate::theory::number::Number;

/// A message quotes at most this many characters of a cell or a row.
const EXCERPT_CHARS: usize = 40;
/// A word after a number may be a unit, as in `5k` or `5 EUR`, if it has at
/// most this many letters. A longer one makes a name, such as `2 guards`.
const LONGEST_UNIT: usize = 3;
/// Against the limit on a sheet's size, this many bytes of a workbook's text
/// count as one more cell. A small workbook can repeat a long text many times.
pub const TEXT_BYTES_PER_CELL: usize = 32;
/// What stands in a cell whose number is missing.
const MISSING: [&str; 12] = [
    "tbd",
    "todo",
    "infinity",
    "-infinity",
    "nan",
    "na",
    "<na>",
    "n/a",
    "null",
    "inf",
    "-inf",
    "?",
];
const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];
const CURRENCIES: [&str; 12] = [
    "usd", "eur", "gbp", "chf", "jpy", "cny", "aud", "cad", "inr", "sek", "kr", "rs",
];

#[derive(Debug, Clone)]
pub enum Cell<'a> {
    /// A trimmed text, which is empty for an empty cell.
    Text(Cow<'a, str>),
    /// What stood in quotes, blanks and all. Only a table's cells keep this.
    Quoted(String),
    /// A workbook's number, which has no decimal mark to wonder about.
    Number(Number),
    /// A workbook's date, which may be what it made of a typed fraction.
    Date(String),
}

/// What a cell holds, as far as a matrix is concerned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellKind {
    Empty,
    Payoff,
    Word,
    /// A *figure* is no payoff, but was perhaps meant as one: `5k`, `3*, 1*`,
    /// `02-Jan`. It may also be a name.
    Figure,
    /// The cell stands for a value that is not there: `NaN`, `#DIV/0!`.
    Missing,
}

/// How a line of text starts, which its cells no longer show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    Plain,
    Quote,
    Indent,
    /// The line starts with `#`, `%` or `//`.
    CommentMark,
}

pub struct SheetRow<'a> {
    /// The row's number in the file, from 1. Blank lines are counted but give
    /// no row, so they show as gaps between the numbers.
    pub number: usize,
    pub opening: Opening,
    pub cells: Vec<Cell<'a>>,
}

/// Returns a name such as `B3`, from a row number and a column counted from 0.
pub fn cell_name(row: usize, column: usize) -> String {
    let letters = std::iter::successors(Some(column), |column| (column / 26).checked_sub(1));
    let letters: Vec<char> = letters
        .map(|column| char::from(b'A' + (column % 26) as u8))
        .collect();
    format!("{}{row}", letters.iter().rev().collect::<String>())
}

/// Returns as much of `text` as a message quotes.
pub fn excerpt(text: &str) -> String {
    shortened(text, EXCERPT_CHARS)
}

impl Cell<'_> {
    pub const EMPTY: Cell<'static> = Cell::Text(Cow::Borrowed(""));

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }

    pub fn is_quoted(&self) -> bool {
        matches!(self, Self::Quoted(_))
    }

    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => Cow::Borrowed(text),
            Self::Number(number) => number.lossless().into(),
            Self::Date(text) | Self::Quoted(text) => text.into(),
        }
    }

    /// Whether the cell is a word that starts with a letter.
    pub fn is_note(&self, per_cell: usize) -> bool {
        self.kind(per_cell) == CellKind::Word && self.text().starts_with(char::is_alphabetic)
    }

    /// Classifies the cell. `per_cell` is the number of payoffs that a cell
    /// should hold.
    pub fn kind(&self, per_cell: usize) -> CellKind {
        match self {
            Self::Number(_) if per_cell == 1 => CellKind::Payoff,
            Self::Number(_) | Self::Date(_) => CellKind::Figure,
            Self::Text(text) if text.is_empty() => CellKind::Empty,
            Self::Text(text) if numeral::looks_numeric(text, per_cell) => CellKind::Payoff,
            Self::Text(text) if is_missing(text) => CellKind::Missing,
            Self::Text(text) if is_figure(&text.to_lowercase()) => CellKind::Figure,
            Self::Text(_) | Self::Quoted(_) => CellKind::Word,
        }
    }
}

impl SheetRow<'_> {
    /// Returns the cell in `column`, which is empty beyond the row's end.
    pub fn at(&self, column: usize) -> &Cell<'_> {
        self.cells.get(column).unwrap_or(&Cell::EMPTY)
    }

    /// Returns the cells that are not empty, each with its column.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &Cell<'_>)> {
        self.cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| !cell.is_empty())
    }

    /// Whether the row's line starts as a comment does. It may still be data.
    pub fn has_comment_mark(&self) -> bool {
        self.opening == Opening::CommentMark
    }

    /// Returns the filled cells as one text, with a blank between them.
    pub fn text(&self) -> String {
        self.filled()
            .map(|(_, cell)| cell.text())
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// Whether `text` is a spreadsheet's error in any language, such as `#DIV/0!`
/// or `#NV`, or the `###` of a narrow column.
pub fn is_error_code(text: &str) -> bool {
    let Some(code) = text.strip_prefix('#') else {
        return false;
    };
    let is_in_capitals =
        code.chars().any(char::is_uppercase) && !code.chars().any(|c| c.is_lowercase() || c == ' ');
    is_in_capitals
        && (code.ends_with(['!', '?']) || ["N/A", "NV", "N/D", "N/B", "Н/Д"].contains(&code))
        || code.len() > 1 && code.bytes().all(|byte| byte == b'#')
}

fn is_missing(text: &str) -> bool {
    text == "-"
        || MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
        || is_error_code(text)
        || text.starts_with("Err:")
}

/// Whether `text`, in lower case, is a number with some decoration, or a
/// formula. A name that merely has a number in it is neither: `Route 1`,
/// `2 guards`, `1st`, `08:00` or `2024-01-31`.
fn is_figure(text: &str) -> bool {
    let words: Vec<&str> = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .collect();
    let leads = text
        .trim_start_matches(|c: char| !c.is_alphanumeric())
        .starts_with(|c: char| c.is_ascii_digit());
    let shape: String = text
        .chars()
        .take(10)
        .map(|c| if c.is_ascii_digit() { '0' } else { c })
        .collect();
    let is_moment = ["0:00", "00:00", "0000-00-00"]
        .iter()
        .any(|start| shape.starts_with(start));
    match words.first() {
        _ if is_moment || !text.contains(|c: char| c.is_ascii_digit()) => false,
        _ if text.starts_with('=') => true,
        None => true,
        Some(&("st" | "nd" | "rd" | "th" | "am" | "pm")) => false,
        Some(_) if leads => words
            .iter()
            .all(|word| word.chars().count() <= LONGEST_UNIT),
        Some(first) => words.len() == 1 && (MONTHS.contains(first) || CURRENCIES.contains(first)),
    }
}
