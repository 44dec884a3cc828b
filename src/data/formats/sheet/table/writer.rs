//! Writes CSV that this folder reads back equal, and that other programs read
//! as they would any CSV.

use super::spelling::{SURELY_MISSING, could_be_misread, is_formula, unguarded};
use crate::base::text::is_blank;
use crate::data::formats::literal;
use crate::data::formats::sheet::delimited::has_comment_mark;
use crate::data::formats::sheet::delimiter::declared_delimiter;
use crate::data::formats::sheet::margins::is_drawn;
use crate::data::formats::sheet::vocabulary;
use crate::data::value::{Table, Value};

/// Which built-in is to read a CSV file back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The file is for `read_table`.
    Table,
    /// The file is for `load`, which tells labels from payoffs by their places.
    Game,
    /// The file is for `read_matrix`, and has no header.
    Matrix,
}

/// How a text that looks like something else is marked.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Marking {
    None,
    Quotes,
    /// An apostrophe is used where every cell would have quotes, which would
    /// then say nothing.
    Apostrophe,
}

/// What decides how the texts of one column are written.
#[derive(Clone, Copy)]
struct ColumnStyle {
    marking: Marking,
    is_first: bool,
    is_only: bool,
    /// Whether the column has numbers or truth values, among which a bare word
    /// would draw a warning.
    has_numbers_or_truths: bool,
}

pub fn write_csv(table: &Table, purpose: Purpose) -> String {
    let marking = match purpose {
        Purpose::Table => Marking::Quotes,
        Purpose::Game | Purpose::Matrix => Marking::None,
    };
    let mut lines = cells(table, purpose, marking);
    let is_bare = |cell: &String| !cell.is_empty() && !cell.starts_with('"');
    if marking == Marking::Quotes && !lines.iter().flatten().any(is_bare) {
        lines = cells(table, purpose, Marking::Apostrophe);
    }
    let line = |cells: Vec<String>| match cells.join(",") {
        // An empty line would be no row.
        line if line.is_empty() => "\"\"\n".to_owned(),
        line => line + "\n",
    };
    lines.into_iter().map(line).collect()
}

/// Returns the cells of each line, as they are to be written.
fn cells(table: &Table, purpose: Purpose, marking: Marking) -> Vec<Vec<String>> {
    let width = table.columns().len();
    let column = |at: usize| ColumnStyle {
        marking,
        is_first: at == 0,
        is_only: width == 1,
        has_numbers_or_truths: (table.rows().iter())
            .any(|row| matches!(row[at], Value::Number(_) | Value::Bool(_))),
    };
    let columns: Vec<ColumnStyle> = (0..width).map(column).collect();
    let header = table.columns().iter().zip(&columns);
    let header = header.map(|(name, column)| column.heading(name));
    let row = |row: &Vec<Value>| {
        let is_nearly_empty = purpose == Purpose::Table && is_nearly_empty(row);
        let cells = row.iter().zip(&columns).map(|(value, column)| match value {
            Value::None if is_nearly_empty => SURELY_MISSING.to_owned(),
            Value::None => String::new(),
            Value::Text(text) => column.text(text),
            other => quoted_if(false, &literal::write(other)),
        });
        cells.collect()
    };
    let header = (purpose != Purpose::Matrix).then(|| header.collect());
    header
        .into_iter()
        .chain(table.rows().iter().map(row))
        .collect()
}

/// Whether `row`, with its empty cells left empty, would pass for padding or
/// for a remark.
fn is_nearly_empty(row: &[Value]) -> bool {
    let mut filled = row.iter().filter(|value| !value.is_none());
    row.len() > 1
        && match (filled.next(), filled.next()) {
            (None, _) => true,
            (Some(Value::Text(only)), None) => only.is_empty() || vocabulary::is_footnote(only),
            _ => false,
        }
}

impl ColumnStyle {
    fn heading(self, name: &str) -> String {
        match name {
            // A lone apostrophe reads back as an empty name. An empty cell
            // would be given a name such as `column_1`.
            "" if self.marking != Marking::None => "'".into(),
            _ => Self {
                has_numbers_or_truths: false,
                ..self
            }
            .text(name),
        }
    }

    /// Returns `text` with the quotes or the apostrophe that it needs to read
    /// back the same.
    fn text(self, text: &str) -> String {
        let is_table = self.marking != Marking::None;
        let is_misread = is_table && could_be_misread(text);
        // A line such as `sep=;` names the delimiter even in quotes.
        let quotes_would_do = self.marking == Marking::Quotes
            && !needs_quotes(text)
            && declared_delimiter(text).0.is_none()
            && !((self.is_only || self.has_numbers_or_truths) && text.is_empty());
        let needs_apostrophe = is_formula(text)
            || is_table && unguarded(text).is_some()
            || is_misread && !quotes_would_do;
        // The reader of games takes an open bracket for the start of a pair of
        // payoffs, and would read past the comma to find its end.
        let has_open_bracket = text.starts_with(['(', '[']) && !text.contains([')', ']']);
        // The reader tries other delimiters too, tidies blanks, and takes a
        // drawn line for no row. It may also skip a row that opens as a note.
        let is_unsafe_unquoted = text.contains(['\t', ';', '|'])
            || text.starts_with(is_blank)
            || text.ends_with(is_blank)
            || text.contains('\u{A0}')
            || is_drawn(text)
            || vocabulary::opens_as_note(text)
            || self.is_only && text.contains(' ');
        let wants_quotes = has_open_bracket
            || self.is_first && has_comment_mark(text)
            || is_table
                && (is_unsafe_unquoted
                    || (is_misread || self.has_numbers_or_truths) && !needs_apostrophe);
        let apostrophe = if needs_apostrophe { "'" } else { "" };
        quoted_if(wants_quotes, &format!("{apostrophe}{text}"))
    }
}

fn needs_quotes(text: &str) -> bool {
    text.contains([',', '"', '\n', '\r'])
}

fn quoted_if(wants_quotes: bool, text: &str) -> String {
    if wants_quotes || needs_quotes(text) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}
