//! Shows values on a terminal. What is too large is cut short, with a line that
//! says so.

use super::{frame, printable};
use crate::base::watch::Watch;
use crate::base::words::{counted, with_separators, wrapped};
use crate::data::value::medium::{MOST_COLUMNS, MOST_ROWS, ROWS_AT_EACH_END, rows_on_screen};
use crate::data::value::{Block, DisplayTable, Fallible, Medium, Numbers, Style, Table, Value};

/// A list on one line shows at most this many items.
const MOST_ITEMS: usize = 100;
/// A list on one line shows at most this many characters.
const MOST_CHARACTERS: usize = 20_000;
/// The significant digits of a float that is shown on its own.
const LONE_NUMBER_DIGITS: usize = 15;

pub fn show(value: &Value, width: usize, watch: &Watch) -> Fallible<String> {
    let presentation = value.present(Medium::Screen, watch)?;
    let mut text = String::new();
    if let Some(headline) = presentation.headline {
        text += &wrapped("", &printable(&headline), width);
    }
    for block in presentation.blocks {
        text += &show_block(block, width)?;
    }
    if let Some(footnote) = presentation.footnote {
        text += &format!("{footnote}\n");
    }
    Ok(text)
}

fn show_block(block: Block, width: usize) -> Fallible<String> {
    Ok(match block {
        Block::Plain(number @ Value::Number(_)) => {
            number.describe(Style::whole(Numbers::Digits(LONE_NUMBER_DIGITS))) + "\n"
        }
        Block::Plain(value) => printable(&value.words(Style::PRINTED)) + "\n",
        Block::List(list) => show_list(list, width)?,
        Block::Fields(fields) if fields.is_empty() => "{}\n".into(),
        Block::Fields(fields) => {
            let pairs = fields.iter();
            let pairs = pairs.map(|(name, value)| [name.to_string(), value.words(Style::CELL)]);
            frame::pairs(pairs.collect(), width)
        }
        Block::Table { shown, rows } => show_table(&shown, rows, width),
        Block::Payoffs(grid) => {
            let cells = grid.in_words(Medium::Screen);
            let columns_left_out = grid.columns() + 1 - cells.header.len();
            draw_abridged(cells, grid.rows(), columns_left_out, width)
        }
        Block::Listing(pairs) => frame::pairs(pairs, width),
        Block::Summary(cells) => frame::draw(&cells, width).0,
        Block::Excerpt {
            cells,
            field,
            selection,
        } => show_digest(&cells, field, selection, width),
        Block::Verbatim(text) => format!("{text}\n"),
    })
}

/// Shows a list on one line, or as a grid if it is a matrix that is too wide
/// for one.
fn show_list(value: &Value, width: usize) -> Fallible<String> {
    let line = value.describe(Style {
        most_items: MOST_ITEMS,
        most_characters: MOST_CHARACTERS,
        ..Style::PRINTED
    });
    let rows = value.as_list()?;
    let Some(columns) = matrix_columns(rows).filter(|_| line.len() > width) else {
        return Ok(printable(&line) + "\n");
    };
    let shown = columns.min(MOST_COLUMNS);
    let cells = |row: usize| {
        let cells = rows[row].as_list()?.iter().take(shown);
        Ok(cells.map(|cell| cell.words(Style::CELL)).collect())
    };
    let cells = DisplayTable {
        header: Vec::new(),
        rows: (rows_on_screen(rows.len()).map(cells)).collect::<Fallible<_>>()?,
        is_numeric: vec![true; shown],
    };
    Ok(draw_abridged(cells, rows.len(), columns - shown, width))
}

/// Returns the number of columns, if the items are lists of one length that
/// each start with a number.
fn matrix_columns(list: &[Value]) -> Option<usize> {
    let columns = list.first()?.as_list().ok()?.len();
    let is_row = |row: &Value| {
        row.as_list()
            .is_ok_and(|row| row.len() == columns && matches!(row.first(), Some(Value::Number(_))))
    };
    list.iter().all(is_row).then_some(columns)
}

/// Draws the rows that [`rows_on_screen`] kept out of `rows`, with a note on all
/// that is not shown. The caller has already dropped `columns_left_out` columns.
fn draw_abridged(
    mut sheet: DisplayTable,
    rows: usize,
    columns_left_out: usize,
    width: usize,
) -> String {
    let mut left_out = Vec::new();
    if rows > MOST_ROWS {
        left_out.push(format!(
            "{} of {}",
            with_separators((rows - sheet.rows.len()) as u64),
            counted(rows, "row")
        ));
        sheet
            .rows
            .insert(ROWS_AT_EACH_END, vec!["⋮".into(); sheet.is_numeric.len()]);
    }
    let (text, fitted) = frame::draw(&sheet, width);
    let hidden = sheet.is_numeric.len() - fitted + columns_left_out;
    left_out.extend((hidden > 0).then(|| counted(hidden, "column")));
    match left_out.is_empty() {
        true => text,
        false => {
            let note = format!(
                "{} not shown; `--format csv` or `save` gives everything",
                left_out.join(" and ")
            );
            text + wrapped("", &note, width).as_str()
        }
    }
}

fn show_table(shown: &Table, rows: usize, width: usize) -> String {
    if shown.columns().is_empty() {
        return format!("a table of {} and no columns\n", counted(rows, "row"));
    }
    let cells = DisplayTable::of(shown, Style::CELL);
    let text = draw_abridged(cells, rows, 0, width);
    if rows == 0 { text + "no rows\n" } else { text }
}

/// Draws a [`Block::Excerpt`], with a note on any rows and columns that are not
/// shown.
fn show_digest(
    cells: &DisplayTable,
    field: &str,
    selection: Option<String>,
    width: usize,
) -> String {
    let (text, fitted) = frame::draw(cells, width);
    let hidden = cells.header.len() - fitted;
    let hidden = (hidden > 0).then(|| format!("{} not shown", counted(hidden, "column")));
    let notes: Vec<String> = selection.into_iter().chain(hidden).collect();
    if notes.is_empty() {
        return text;
    }
    let note = format!(
        "{}; `.{field}` or `--format csv` gives everything",
        notes.join("; ")
    );
    text + wrapped("", &note, width).as_str()
}
