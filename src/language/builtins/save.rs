//! The built-in that writes a value to a file.

use std::path::Path;

use crate::data::formats;
use crate::data::render::page::{self, Markup};
use crate::data::render::plot::image;
use crate::data::value::{Context, Emission, Fallible, Fault, GameFile, Value};
use crate::language::interpreter::readers::{ANY, Borrowed, FILE, Optional, Owned, TEXT};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};

/// The option `digits` may ask for at most this many decimal places.
const MOST_DIGITS: i64 = 30;

const VALUE: Parameter<Borrowed<Value>> = Parameter::required("value", ANY);
const PATH: Parameter<Borrowed<str>> = Parameter::required("path", FILE);
const DIGITS: Parameter<Optional<Owned<usize>>> = Parameter::named(
    "digits",
    Owned::new(Type::Integer, |value| match value.as_whole(0)? {
        digits @ ..=MOST_DIGITS => Ok(digits as usize),
        _ => Err(value.mismatch(&format!("a whole number from 0 to {MOST_DIGITS}"))),
    }),
    "Decimal places. Without them, `.tex` and `.md` are rounded as on screen, and data files not at all.",
);
const CAPTION: Parameter<Optional<Borrowed<str>>> = Parameter::named(
    "caption",
    TEXT,
    "For `.tex` and `.md`. In LaTeX it makes a float, labelled `tab:` and the file's name.",
);

pub const BUILTIN: Builtin = Builtin {
    name: "save",
    parameters: &[&VALUE, &PATH, &DIGITS, &CAPTION],
    help: "Writes a table, list or result as `.csv` or `.json`, a game as `.stk`, `.nfg` or `.json`, or any of them for a document as `.tex` or `.md`.",
    example: "save(responses(random(3, 3)), \"responses.tex\", digits: 3, caption: \"Each response\")",
    gives: Type::Nothing,
    fields: Vec::new,
    body: save,
};

fn save(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (value, path) = (arguments.get(&VALUE)?, Path::new(arguments.get(&PATH)?));
    if matches!(value, Value::Function(_) | Value::Foreign(_)) {
        return Err(value.mismatch("a table, a game or a result to save"));
    }
    let extension = formats::extension(path);
    if extension.parse::<image::ImageFormat>().is_ok() {
        let hint = format!(
            "a plot writes its own file: `plot(…, to: {})`",
            arguments.values[1]
        );
        return Err(Fault::new(format!("`save` does not write `.{extension}`")).hint(hint));
    }
    let contents = match extension.as_str() {
        "tex" => document_text(value, Markup::Latex, path, arguments, context)?,
        "md" => document_text(value, Markup::Markdown, path, arguments, context)?,
        _ => data_file_text(value, path, arguments, context)?,
    };
    write(path, contents.as_bytes(), context)
}

/// Returns the value as LaTeX or Markdown, and emits the writer's warnings.
fn document_text(
    value: &Value,
    markup: Markup,
    path: &Path,
    arguments: &Arguments,
    context: &mut Context,
) -> Fallible<String> {
    let options = page::PageOptions {
        digits: arguments.get(&DIGITS)?,
        caption: arguments.get(&CAPTION)?,
        name: path.file_stem().and_then(|name| name.to_str()),
    };
    let page = page::write(value, markup, options, &context.environment.watch)?;
    for warning in page.warnings {
        context.emit(Emission::Warning(warning.at(arguments.span)))?;
    }
    Ok(page.text)
}

/// Returns the value as the text of a file that a program will read. Each kind
/// of game writes its own.
fn data_file_text(
    value: &Value,
    path: &Path,
    arguments: &Arguments,
    context: &mut Context,
) -> Fallible<String> {
    if arguments.is_given(&CAPTION) {
        let fault = Fault::new("only `.tex` and `.md` have a place for one");
        return Err(arguments.blame(&CAPTION, fault));
    }
    let (digits, extension) = (arguments.get(&DIGITS)?, formats::extension(path));
    match value {
        Value::Game(_) if digits.is_some() => {
            let fault = Fault::new("a game that will be loaded again keeps its exact payoffs")
                .hint("use `digits` with `.tex` or `.md`, or `round` the payoffs first");
            Err(arguments.blame(&DIGITS, fault))
        }
        Value::Game(game) => {
            let file = GameFile {
                path,
                format: extension.parse().ok(),
                span: arguments.span,
            };
            game.clone().save(file, context)
        }
        _ => formats::encode(value, path, digits, &context.environment),
    }
}

/// Writes a file of the script's output, and reports where it was saved.
pub fn write(path: &Path, contents: &[u8], context: &mut Context) -> Fallible<Value> {
    context.check()?;
    let written = formats::write_output(path, contents, &context.environment)?;
    context.emit(Emission::Saved(written))?;
    Ok(Value::Nothing)
}
