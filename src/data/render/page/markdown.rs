//! Writes Markdown tables as GitHub and Pandoc read them.

use super::PageOptions;
use super::sheets::{PageContent, Sheet};
use crate::data::render::label::ParsedLabel;

pub fn write(content: &PageContent, options: PageOptions) -> String {
    let mut paragraphs: Vec<String> = match content {
        PageContent::Words(words) => vec![escaped(words) + "\n"],
        PageContent::Sheets(sheets) => sheets.iter().map(table).collect(),
    };
    if let Some(caption) = options.caption {
        // Pandoc takes a paragraph that starts with `Table:` for a caption, and
        // elsewhere it reads as one.
        let caption = escaped(&ParsedLabel::parse(caption).plain());
        paragraphs.insert(0, format!("Table: {caption}\n"));
    }
    paragraphs.join("\n")
}

fn table(sheet: &Sheet) -> String {
    let cells = &sheet.cells;
    let line = |cells: &[String], is_header: bool| {
        let cell = |(column, text): (usize, &String)| match is_header || sheet.has_labels(column) {
            true => escaped(&ParsedLabel::parse(text).plain()),
            false => escaped(text),
        };
        format!(
            "| {} |\n",
            Vec::from_iter(cells.iter().enumerate().map(cell)).join(" | ")
        )
    };
    // Markdown has no table without a header, and no cell across columns.
    let mut header = cells.header.clone();
    header.resize(cells.is_numeric.len(), String::new());
    if let Some(spanner) = &sheet.spanner {
        header[spanner.first_column - 1] += &format!(" \\ {}", spanner.name);
    }
    let rule = cells.is_numeric.iter();
    let rule: String = rule
        .map(|&is_numeric| if is_numeric { "| ---: " } else { "| --- " })
        .collect();
    let rows: String = cells.rows.iter().map(|row| line(row, false)).collect();
    format!("{}{rule}|\n{rows}", line(&header, true))
}

fn escaped(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let is_inside_word = |at: usize| {
        at > 0
            && [at - 1, at + 1]
                .iter()
                .all(|&n| characters.get(n).is_some_and(|c| c.is_alphanumeric()))
    };
    let escaped = characters
        .iter()
        .enumerate()
        .map(|(at, &character)| match character {
            '\n' => "<br>".into(),
            '_' if is_inside_word(at) => character.into(),
            '\\' | '|' | '*' | '_' | '`' | '[' | ']' | '<' | '>' | '&' | '~' | '$' | '#' => {
                format!("\\{character}")
            }
            _ if character.is_control() => " ".into(),
            _ => character.into(),
        });
    escaped.collect::<Vec<String>>().concat()
}
