//! Writes HTML tables for a notebook, which unlike a document is not given
//! every row.

use quick_xml::escape::escape;

use super::sheets::Sheet;
use crate::base::watch::Watch;
use crate::base::words::counted;
use crate::data::render::label::ParsedLabel;
use crate::data::render::printable;
use crate::data::value::medium::{MOST_COLUMNS, MOST_ROWS, ROWS_AT_EACH_END};
use crate::data::value::{Block, Fallible, Medium, Value};

/// The opening tag, whose classes keep MathJax from reading two prices as a
/// formula.
const OPENING: &str = "<div class=\"tex2jax_ignore mathjax_ignore\">";

/// A game that holds more numbers than this is too large for a notebook's
/// table, so its cells are not even worked out.
const MOST_WEIGHT: usize = 2 * MOST_ROWS * MOST_COLUMNS;

/// Returns a value's HTML. It returns `None` for a value that is better shown
/// as on a terminal: one that is no table, or one that is too large even with a
/// long table's middle rows left out.
pub fn write(value: &Value, watch: &Watch) -> Fallible<Option<String>> {
    if matches!(value, Value::Game(_)) && value.weight() > MOST_WEIGHT {
        return Ok(None);
    }
    let presentation = value.present(Medium::Notebook, watch)?;
    let (mut headline, mut tables) = (presentation.headline, String::new());
    for block in presentation.blocks {
        let cut_from = match &block {
            Block::Verbatim(html) => return Ok(Some((*html).to_owned())),
            Block::List(_) => return Ok(None),
            Block::Excerpt { selection, .. } if selection.is_some() => return Ok(None),
            Block::Table { shown, rows } if shown.rows().len() < *rows => Some(*rows),
            _ => None,
        };
        let Some(mut sheet) = Sheet::of_block(block, Medium::Notebook)?.filter(fits) else {
            return Ok(None);
        };
        if let Some(rows) = cut_from {
            let gap = vec!["⋮".into(); sheet.cells.is_numeric.len()];
            sheet.cells.rows.insert(ROWS_AT_EACH_END, gap);
            headline.get_or_insert(counted(rows, "row"));
        }
        tables += &table(&sheet);
    }
    let headline = headline.map_or(String::new(), |it| format!("<p>{}</p>\n", escaped(&it)));
    Ok((!tables.is_empty()).then(|| format!("{OPENING}\n{headline}{tables}</div>\n")))
}

fn fits(sheet: &Sheet) -> bool {
    sheet.cells.rows.len() <= MOST_ROWS && sheet.cells.is_numeric.len() <= MOST_COLUMNS
}

fn table(sheet: &Sheet) -> String {
    let cells = &sheet.cells;
    let row = |texts: &[String], is_header: bool| {
        let cell = |(column, text): (usize, &String)| {
            let text = match is_header || sheet.has_labels(column) {
                true => escaped(&ParsedLabel::parse(text).plain()),
                false => escaped(text),
            };
            let tag = if is_header { "th" } else { "td" };
            let side = if cells.is_numeric[column] {
                "right"
            } else {
                "left"
            };
            format!("<{tag} style=\"text-align: {side}\">{text}</{tag}>")
        };
        let cells: String = texts.iter().enumerate().map(cell).collect();
        format!("<tr>{cells}</tr>\n")
    };
    let spanner = sheet.spanner.as_ref().map_or(String::new(), |spanner| {
        format!(
            "<tr><th colspan=\"{}\"></th><th colspan=\"{}\" style=\"text-align: center\">{}</th></tr>\n",
            spanner.first_column,
            cells.header.len() - spanner.first_column,
            escaped(&ParsedLabel::parse(&spanner.name).plain())
        )
    });
    let head = match cells.header.is_empty() {
        true => String::new(),
        false => format!("<thead>\n{spanner}{}</thead>\n", row(&cells.header, true)),
    };
    let body: String = cells.rows.iter().map(|texts| row(texts, false)).collect();
    format!("<table>\n{head}<tbody>\n{body}</tbody>\n</table>\n")
}

fn escaped(text: &str) -> String {
    escape(printable(text)).replace('\n', "<br>")
}
