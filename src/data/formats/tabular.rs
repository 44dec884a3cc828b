//! Any value as a CSV, Markdown or LaTeX table. Users' text stays text in each.

use super::sheet::{Purpose, write_csv};
use crate::base::watch::Watch;
use crate::data::value::{DisplayTable, Fallible, Form, Style, Table, Value, targets};
use crate::theory::game::LEADER;
use crate::theory::number::Number;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Csv,
    Markdown,
    Latex,
}

pub fn write(value: &Value, markup: Markup, watch: &Watch) -> Fallible<String> {
    let Some((table, purpose)) = as_table(value, markup, watch)? else {
        return Ok(match markup {
            Markup::Csv => {
                let cell = Table::new([""])?.with_rows([Ok(vec![value.clone().stored()])])?;
                write_csv(&cell, Purpose::Matrix)
            }
            Markup::Markdown => markdown_text(&value.words(Style::PRINTED)) + "\n",
            Markup::Latex => latex_text(&value.words(Style::PRINTED)) + "\n",
        });
    };
    if markup == Markup::Csv {
        return Ok(write_csv(&table, purpose));
    }
    let sheet = DisplayTable::of(&table, 0..table.rows().len(), Style::PRINTED);
    Ok(if markup == Markup::Markdown {
        markdown(&sheet)
    } else {
        latex(&sheet)
    })
}

/// The value as a table, and what would read it back.
fn as_table(value: &Value, markup: Markup, watch: &Watch) -> Fallible<Option<(Table, Purpose)>> {
    let numbered = |count: usize| Table::new((1..=count).map(|column| column.to_string()));
    Ok(Some(match value {
        Value::Table(table) => (Table::clone(table), Purpose::Table),
        Value::List(list) => match list.first() {
            Some(Value::List(first))
                if list
                    .iter()
                    .all(|row| row.as_list().is_ok_and(|row| row.len() == first.len())) =>
            {
                (
                    numbered(first.len())?
                        .with_rows(list.iter().map(|row| Ok(row.as_list()?.to_vec())))?,
                    Purpose::Matrix,
                )
            }
            _ => (
                numbered(list.len())?.with_rows([Ok(list.to_vec())])?,
                Purpose::Matrix,
            ),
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
                Purpose::Game,
            )
        }
        _ if let Some(game) = value.as_security_game() => (
            targets::table(game, 0..game.targets().len())?,
            Purpose::Table,
        ),
        Value::Solution(solution) if let Form::Coverage(plan) = solution.form() => {
            (plan.table(0..plan.len(), watch)?, Purpose::Table)
        }
        _ if value.is_record_like() => {
            let mut fields = value.fields(watch)?;
            // On a page, a solution's `support` would only repeat its strategy.
            if markup != Markup::Csv && matches!(value, Value::Solution(_)) {
                fields.retain(|(name, _)| &**name != "support");
            }
            let (names, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
            (Table::new(names)?.with_rows([Ok(values)])?, Purpose::Table)
        }
        _ => return Ok(None),
    }))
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
