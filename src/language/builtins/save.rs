//! The built-in that writes a value to a file.

use std::path::Path;

use crate::data::formats;
use crate::data::render::page::{self, Markup};
use crate::data::render::plot::image;
use crate::data::value::{Context, Emission, Fallible, Fault, Value};
use crate::language::interpreter::readers::{ANY, Borrowed, FILE, Optional, Owned, TEXT};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::language::kinds::{matrix, security};
use crate::language::syntax::game_name;
use crate::theory::game::Game;
use crate::theory::security::SecurityGame;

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
    if extension.parse::<image::Format>().is_ok() {
        let hint = format!(
            "a plot writes its own file: `plot(…, to: {})`",
            arguments.values[1]
        );
        return Err(Fault::new(format!("`save` does not write `.{extension}`")).hint(hint));
    }
    let contents = match extension.as_str() {
        "tex" => document(value, Markup::Latex, path, arguments, context)?,
        "md" => document(value, Markup::Markdown, path, arguments, context)?,
        _ => data(value, path, arguments, context)?,
    };
    write(path, contents.as_bytes(), context)
}

fn document(
    value: &Value,
    markup: Markup,
    path: &Path,
    arguments: &Arguments,
    context: &mut Context,
) -> Fallible<String> {
    let options = page::Options {
        digits: arguments.get(&DIGITS)?,
        caption: arguments.get(&CAPTION)?,
        name: path.file_stem().and_then(|name| name.to_str()),
    };
    let page = page::write(value, markup, options, &context.host.watch)?;
    for warning in page.warnings {
        context.emit(Emission::Warning(warning.at(arguments.span)))?;
    }
    Ok(page.text)
}

/// For a file that a program will read.
fn data(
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
        _ if let Some(game) = value.as_security_game()
            && extension != "nfg" =>
        {
            encode_security_game(game, path)
        }
        _ if let Some(game) = value.as_continuous_game()
            && extension == "stk" =>
        {
            game.script(&game_name(path))
        }
        Value::Game(model) => encode_game(&*model.clone().saved_form()?, path, arguments, context),
        _ => formats::encode(value, path, digits, &context.host),
    }
}

fn encode_game(
    game: &Game,
    path: &Path,
    arguments: &Arguments,
    context: &mut Context,
) -> Fallible<String> {
    if formats::extension(path) == "stk" {
        return Ok(matrix::script::write(game, &game_name(path)));
    }
    let mut ambiguities = Vec::new();
    let text = encode_data(game, path, &mut ambiguities)?;
    for ambiguity in ambiguities {
        context.emit(Emission::Warning(ambiguity.warning(path, arguments.span)))?;
    }
    Ok(text)
}

fn encode_security_game(game: &SecurityGame, path: &Path) -> Fallible<String> {
    match formats::extension(path).as_str() {
        "stk" => Ok(security::script::write(game, &game_name(path))),
        "json" => Ok(format!("{}\n", security::json::security_json(game))),
        _ => Err(Fault::new(
            "a security game is saved as `.stk` or `.json`, or expanded as `.nfg`",
        )
        .hint("for a sheet, save `g.targets`; for a document, use `.tex` or `.md`")),
    }
}

pub fn write(path: &Path, contents: &[u8], context: &mut Context) -> Fallible<Value> {
    context.check()?;
    let written = formats::write_output(&context.host.destination, path, contents)?;
    context.emit(Emission::Saved(written))?;
    Ok(Value::Nothing)
}

/// The contents of a file that holds `game`, in the format that the name's
/// ending asks for. A game as a script is the language's to write.
fn encode_data(
    game: &Game,
    path: &Path,
    ambiguities: &mut Vec<formats::Ambiguity>,
) -> Fallible<String> {
    let title = path.file_stem().unwrap_or_default().to_string_lossy();
    match formats::extension(path).as_str() {
        "nfg" => Ok(formats::nfg_writer::write(game, &title, ambiguities)
            .map_err(|problem| problem.in_file(path))?),
        "json" => Ok(format!("{}\n", matrix::json::game_json(game))),
        _ => Err(Fault::new("a game is saved as `.stk`, `.nfg` or `.json`")
            .hint("for its payoff matrix in a document, use `.tex` or `.md`")),
    }
}
