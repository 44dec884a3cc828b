//! The registry as text, for `:help` and docs/functions.md.

use super::SECTIONS;
use crate::language::interpreter::{Builtin, Parameter};

fn meaning(parameter: &Parameter) -> String {
    let choices: Vec<String> = parameter
        .reader
        .choices()
        .iter()
        .map(|choice| format!("`\"{choice}\"`"))
        .collect();
    if choices.is_empty() {
        parameter.help()
    } else {
        format!("{}. {}", choices.join(", "), parameter.help())
    }
}

fn options(builtin: &Builtin) -> impl Iterator<Item = &Parameter> {
    builtin
        .parameters
        .iter()
        .copied()
        .filter(|parameter| !parameter.help().is_empty())
}

/// Signature, meaning, options, fields and example.
pub fn entry(builtin: &Builtin) -> String {
    let mut text = format!("{}\n\n{}\n", builtin.usage(), builtin.help);
    let width = options(builtin)
        .map(|option| option.name.len())
        .max()
        .unwrap_or(0);
    let lines: String = options(builtin)
        .map(|option| {
            format!(
                "  {:width$}  {}\n",
                option.name,
                meaning(option).replace('`', "")
            )
        })
        .collect();
    if !lines.is_empty() {
        text += &format!("\n{lines}");
    }
    if !(builtin.fields)().is_empty() {
        text += &format!("\nFields: {}\n", (builtin.fields)().join(", "));
    }
    format!(
        "{text}\nExample:\n  {}\n",
        builtin.example.replace('\n', "\n  ")
    )
}

/// The functions' names, by section.
pub fn index() -> String {
    let line = |section: &super::Section| {
        format!(
            "  {:17} {}\n",
            section.title,
            section
                .builtins
                .iter()
                .map(|builtin| builtin.name)
                .collect::<Vec<_>>()
                .join(" ")
        )
    };
    SECTIONS.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const INTRODUCTION: &str = "# Functions\n\n<!-- Generated from src/language/builtins. To \
                                update: UPDATE_DOCS=1 cargo test -->\n\nWhere an option has a \
                                list of values, the first is the default. `:help NAME` in the \
                                REPL shows the same entries.\n";

    fn page() -> String {
        let mut text = INTRODUCTION.to_owned();
        for section in SECTIONS {
            text += &format!("\n## {}\n", section.title);
            for builtin in section.builtins {
                text += &format!(
                    "\n### {}\n\n`{}`\n\n{}\n",
                    builtin.name,
                    builtin.usage(),
                    builtin.help
                );
                let rows: String = options(builtin)
                    .map(|option| format!("| `{}` | {} |\n", option.name, meaning(option)))
                    .collect();
                if !rows.is_empty() {
                    text += &format!("\n| Option | Meaning |\n|---|---|\n{rows}");
                }
                if !(builtin.fields)().is_empty() {
                    text += &format!("\nFields: `{}`.\n", (builtin.fields)().join("`, `"));
                }
                text += &format!("\n```stk\n{}\n```\n", builtin.example);
            }
        }
        text
    }

    #[test]
    fn the_function_reference_matches_the_registry() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/functions.md");
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, page()).unwrap();
        }
        assert!(
            std::fs::read_to_string(path).unwrap() == page(),
            "docs/functions.md is stale: run UPDATE_DOCS=1 cargo test"
        );
    }
}
