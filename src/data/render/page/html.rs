//! Tables for a notebook. Unlike a document, it is not given every row.

use quick_xml::escape::escape;

use super::sheets::{Content, Sheet};
use crate::base::watch::Watch;
use crate::base::words::counted;
use crate::data::render::label::Label;
use crate::data::render::screen::{self, MOST_COLUMNS, MOST_ROWS, ROWS_AT_EACH_END};
use crate::data::render::{printable, summary};
use crate::data::value::{Fallible, Form, Sequence, Style, Value};

/// Keeps MathJax from reading two prices as a formula.
const OPENING: &str = "<div class=\"tex2jax_ignore mathjax_ignore\">";

/// `None` for a value that is better shown as on a terminal: one that is no
/// table, or that must be cut in more ways than a long table is.
pub fn write(value: &Value, watch: &Watch) -> Fallible<Option<String>> {
    let Some(Content::Sheets(mut sheets)) = content(value, watch)? else {
        return Ok(None);
    };
    let fits =
        |it: &Sheet| it.cells.rows.len() <= MOST_ROWS && it.cells.is_numeric.len() <= MOST_COLUMNS;
    if !sheets.iter().all(fits) {
        return Ok(None);
    }
    let headline = match (value, &mut sheets[..]) {
        (Value::Table(table), [sheet]) if table.rows().len() > MOST_ROWS => {
            let gap = vec!["⋮".into(); sheet.cells.is_numeric.len()];
            sheet.cells.rows.insert(ROWS_AT_EACH_END, gap);
            Some(counted(table.rows().len(), "row"))
        }
        _ if let Some(game) = value.as_matrix_game() => Some(screen::game_headline(game)),
        _ if let Some(game) = value.as_security_game() => {
            Some(screen::security_headline(value, game))
        }
        (Value::Run(run), _) => Some(summary::run_headline(value, run, watch)?),
        _ => None,
    };
    let headline = headline.map_or(String::new(), |it| format!("<p>{}</p>\n", escaped(&it)));
    let tables: String = sheets.iter().map(table).collect();
    Ok(Some(format!("{OPENING}\n{headline}{tables}</div>\n")))
}

/// It is not worked out for what is plainly too large.
fn content(value: &Value, watch: &Watch) -> Fallible<Option<Content>> {
    let content = |value, style| Content::of(value, style, watch).map(Some);
    match value {
        Value::Table(table) => {
            let rows: Vec<usize> = screen::shown_rows(table.rows().len()).collect();
            Content::of(&Sequence::Table(table).take(&rows)?, Style::CELL, watch).map(Some)
        }
        Value::Game(game) if game.weight() > 2 * MOST_ROWS * MOST_COLUMNS => Ok(None),
        Value::Solution(solution) => match solution.form() {
            Form::Coverage(plan) if plan.len() > MOST_ROWS => Ok(None),
            _ => content(value, summary::solution_style(&**solution)),
        },
        Value::Game(_) | Value::Run(_) | Value::Record(_) => content(value, Style::CELL),
        _ => Ok(None),
    }
}

fn table(sheet: &Sheet) -> String {
    let cells = &sheet.cells;
    let row = |texts: &[String], is_header: bool| {
        let cell = |(column, text): (usize, &String)| {
            let text = match is_header || sheet.has_labels(column) {
                true => escaped(&Label::parse(text).plain()),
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
            escaped(&Label::parse(&spanner.name).plain())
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
