//! Writes the registry as text, for `:help`, editors and docs/functions.md.

use super::SECTIONS;
use crate::base::words::wrapped;
use crate::language::interpreter::{Builtin, Parameter};

/// Returns a parameter's help, preceded by its choices if it has any.
pub fn parameter_help(parameter: &Parameter) -> String {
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

/// Yields the parameters that have help of their own.
fn options(builtin: &Builtin) -> impl Iterator<Item = &Parameter> {
    builtin
        .parameters
        .iter()
        .copied()
        .filter(|parameter| !parameter.help().is_empty())
}

/// Writes a built-in's help for a terminal of `width` columns: its signature,
/// meaning, options, fields and example.
pub fn terminal_help(builtin: &Builtin, width: usize) -> String {
    let usage = builtin.usage();
    let (name, parameters) = usage.split_at(usage.find('(').map_or(0, |open| open + 1));
    // No line may end between an option and its value, so the blank there is a
    // no-break space while the text is wrapped.
    let mut text =
        wrapped(name, &parameters.replace(": ", ":\u{A0}"), width).replace('\u{A0}', " ");
    text += &format!("\n{}", wrapped("", builtin.help, width));
    let longest = options(builtin).map(|option| option.name.len()).max();
    if let Some(longest) = longest {
        text += "\n";
        for option in options(builtin) {
            let lead = format!("  {:longest$}  ", option.name);
            text += &wrapped(&lead, &parameter_help(option).replace('`', ""), width);
        }
    }
    if !(builtin.fields)().is_empty() {
        text += &format!(
            "\n{}",
            wrapped("Fields: ", &(builtin.fields)().join(", "), width)
        );
    }
    text + example(builtin.example, width).as_str()
}

/// Writes the same help as [`terminal_help`] in Markdown, for an editor.
pub fn markdown(builtin: &Builtin) -> String {
    let mut parts = vec![
        format!("```stk\n{}\n```", builtin.usage()),
        builtin.help.into(),
    ];
    let options =
        options(builtin).map(|option| format!("- `{}`: {}", option.name, parameter_help(option)));
    parts.push(Vec::from_iter(options).join("\n"));
    let fields = (builtin.fields)();
    parts.extend((!fields.is_empty()).then(|| format!("Fields: `{}`.", fields.join("`, `"))));
    parts.push(format!("```stk\n{}\n```", builtin.example));
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}

/// Writes a script under the heading "Example:". A line longer than `width` is
/// broken after a comma, an `=` or a semicolon, where an entry at the prompt
/// can go on to the next line.
pub fn example(script: &str, width: usize) -> String {
    let mut text = "\nExample:\n".to_owned();
    for line in script.lines() {
        let mut rest = format!("  {line}");
        while let Some((end, _)) = rest.char_indices().nth(width)
            && let Some(at) = [", ", "= ", "; "]
                .iter()
                .filter_map(|mark| rest[..end].rfind(mark))
                .max()
        {
            text += &format!("{}\n", &rest[..=at]);
            rest = format!("    {}", &rest[at + 2..]);
        }
        text += &format!("{rest}\n");
    }
    text
}

/// Lists the names of all the built-ins, by section.
pub fn index(width: usize) -> String {
    let line = |section: &super::Section| {
        let names: Vec<&str> = section
            .builtins
            .iter()
            .map(|builtin| builtin.name)
            .collect();
        wrapped(&format!("  {:14}", section.title), &names.join(" "), width)
    };
    SECTIONS.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const INTRODUCTION: &str = "# Functions\n\n<!-- Generated from src/language/builtins. To \
                                update: UPDATE_DOCS=1 cargo test -->\n\nWhere an option has a \
                                list of values, the first is the default. A result has only the \
                                fields that apply to its game and options. `:help NAME` in the \
                                REPL shows the same entries.\n";

    fn page() -> String {
        let mut text = INTRODUCTION.to_owned();
        let mut first_with = std::collections::HashMap::new();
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
                    .map(|option| format!("| `{}` | {} |\n", option.name, parameter_help(option)))
                    .collect();
                if !rows.is_empty() {
                    text += &format!("\n| Option | Meaning |\n|---|---|\n{rows}");
                }
                let fields = (builtin.fields)();
                let first = *first_with.entry(fields.clone()).or_insert(builtin.name);
                if !fields.is_empty() {
                    text += &match first == builtin.name {
                        true => format!("\nFields: `{}`.\n", fields.join("`, `")),
                        false => format!("\nFields: as for [`{first}`](#{first}).\n"),
                    };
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
