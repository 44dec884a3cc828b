//! Any value as a CSV, Markdown or LaTeX table. Users' text stays text in each.

use csv::{QuoteStyle, WriterBuilder};

use super::sheet::has_comment_mark;
use crate::base::watch::Watch;
use crate::data::value::{DisplayTable, Fallible, Fault, Numbers, Style, Table, Value};
use crate::theory::game::LEADER;
use crate::theory::number::Number;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Csv,
    Markdown,
    Latex,
}

pub fn write(value: &Value, markup: Markup, watch: &Watch) -> Fallible<String> {
    let Some((table, has_header)) = as_table(value, watch)? else {
        return match markup {
            Markup::Csv => csv([std::slice::from_ref(value)]),
            Markup::Markdown => Ok(markdown_text(&value.words(Style::PRINTED)) + "\n"),
            Markup::Latex => Ok(latex_text(&value.words(Style::PRINTED)) + "\n"),
        };
    };
    if markup == Markup::Csv {
        let header: Vec<Value> = table.columns().iter().cloned().map(Value::Text).collect();
        return csv(has_header
            .then_some(&header)
            .into_iter()
            .chain(table.rows())
            .map(Vec::as_slice));
    }
    let sheet = DisplayTable::of(&table, 0..table.rows().len(), Style::PRINTED);
    Ok(if markup == Markup::Markdown {
        markdown(&sheet)
    } else {
        latex(&sheet)
    })
}

/// The value as a table, and whether its column names mean anything.
fn as_table(value: &Value, watch: &Watch) -> Fallible<Option<(Table, bool)>> {
    let numbered = |count: usize| Table::new((1..=count).map(|column| column.to_string()));
    Ok(Some(match value {
        Value::Table(table) => (Table::clone(table), true),
        Value::List(list) => match list.first() {
            Some(Value::List(first))
                if list
                    .iter()
                    .all(|row| row.as_list().is_ok_and(|row| row.len() == first.len())) =>
            {
                (
                    numbered(first.len())?
                        .with_rows(list.iter().map(|row| Ok(row.as_list()?.to_vec())))?,
                    false,
                )
            }
            _ => (numbered(list.len())?.with_rows([Ok(list.to_vec())])?, false),
        },
        _ if let Some(game) = value.as_matrix_game() => {
            let (rows, columns) = (game.actions(LEADER), game.shape().stride(LEADER));
            let mut header: Vec<String> = vec![String::new()];
            for column in 0..columns {
                let name = game.profile_name(column);
                // The number 1 and the text "1" are different actions, and
                // columns need different names.
                header.push(
                    if name.is_empty() || columns < 1000 && header.contains(&name) {
                        format!("{name} ({})", column + 1)
                    } else {
                        name
                    },
                );
            }
            let cell = |cell| game.payoffs_at(cell, Number::lossless).as_str().into();
            let row = |row| {
                Ok([rows.label(row).into()]
                    .into_iter()
                    .chain((row * columns..(row + 1) * columns).map(cell))
                    .collect())
            };
            (
                Table::new(header)?.with_rows((0..rows.len()).map(row))?,
                true,
            )
        }
        _ if value.is_record_like() => {
            let (names, values): (Vec<_>, Vec<_>) = value.fields(watch)?.into_iter().unzip();
            (Table::new(names)?.with_rows([Ok(values)])?, true)
        }
        _ => return Ok(None),
    }))
}

fn csv<'a>(rows: impl IntoIterator<Item = &'a [Value]>) -> Fallible<String> {
    let cell = |value: &Value| match value {
        Value::None => String::new(),
        // A spreadsheet would run such a cell as a formula; the apostrophe
        // makes it text.
        Value::Text(text)
            if text.trim_start().starts_with(['=', '+', '-', '@'])
                || text.starts_with(['\t', '\r']) =>
        {
            format!("'{text}")
        }
        _ => value.words(Style::whole(Numbers::Plain)),
    };
    // Unquoted, such a text would be read back as a comment, or as the start of
    // a pair.
    let needs_quotes = |row: &&[Value]| {
        let is_unclosed =
            |text: &str| text.starts_with(['(', '[']) && !text.contains([',', ')', ']']);
        matches!(row.first(), Some(Value::Text(first)) if has_comment_mark(first))
            || row
                .iter()
                .any(|value| matches!(value, Value::Text(text) if is_unclosed(text)))
    };
    let (rows, mut bytes): (Vec<&[Value]>, _) = (rows.into_iter().collect(), Vec::new());
    for alike in rows.chunk_by(|a, b| needs_quotes(a) == needs_quotes(b)) {
        let style = if alike.iter().any(needs_quotes) {
            QuoteStyle::NonNumeric
        } else {
            QuoteStyle::Necessary
        };
        let mut writer = WriterBuilder::new()
            .quote_style(style)
            .from_writer(&mut bytes);
        alike
            .iter()
            .try_for_each(|row| writer.write_record(row.iter().map(cell)))
            .map_err(Fault::new)?;
        writer.flush().map_err(Fault::new)?;
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn markdown(sheet: &DisplayTable) -> String {
    let line = |cells: &[String]| {
        format!(
            "| {} |\n",
            cells
                .iter()
                .map(|cell| markdown_text(cell))
                .collect::<Vec<_>>()
                .join(" | ")
        )
    };
    let rule: String = sheet
        .is_numeric
        .iter()
        .map(|&is_numeric| if is_numeric { "| ---: " } else { "| --- " })
        .collect();
    format!(
        "{}{rule}|\n{}",
        line(&sheet.header),
        sheet.rows.iter().map(|row| line(row)).collect::<String>()
    )
}

fn markdown_text(text: &str) -> String {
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

fn latex(sheet: &DisplayTable) -> String {
    let line = |cells: &[String]| {
        let line = cells
            .iter()
            .map(|cell| latex_text(cell))
            .collect::<Vec<_>>()
            .join(" & ");
        // After `\\` or a rule, LaTeX would read a leading star or bracket as
        // an argument.
        format!(
            "{}{line} \\\\\n",
            if line.trim_start().starts_with(['*', '[', '(']) {
                "{}"
            } else {
                ""
            }
        )
    };
    let columns: String = sheet
        .is_numeric
        .iter()
        .map(|&is_numeric| if is_numeric { 'r' } else { 'l' })
        .collect();
    let (header, rows) = (
        line(&sheet.header),
        sheet.rows.iter().map(|row| line(row)).collect::<String>(),
    );
    format!(
        "\\begin{{tabular}}{{{columns}}}\n\\toprule\n{header}\\midrule\n{rows}\\bottomrule\n\\\
         end{{tabular}}\n"
    )
}

fn latex_text(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            '±' => escaped += "$\\pm$",
            '×' => escaped += "$\\times$",
            '-' if escaped.ends_with('-') => escaped += "{}-",
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}
