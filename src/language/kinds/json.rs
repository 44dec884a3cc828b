//! What the JSON of every kind of game shares: the header, and the way that
//! numbers and labels are written and read.
//!
//! A game that is *saved* keeps its numbers exactly. A game that is *displayed*
//! as JSON has only plain numbers, which any tool can read.

use std::cell::Cell;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::base::words::shortened;
use crate::data::formats::FileProblem;
use crate::data::formats::json::with_digits;
use crate::theory::game::Label;
use crate::theory::number::Number;

/// The JSON parser's own message is cut to this many characters.
const MOST_ERROR_CHARACTERS: usize = 200;
/// A message quotes at most this many characters of an unexpected value.
const MOST_QUOTED_CHARACTERS: usize = 40;

/// The value of the key `format` in every game's file.
const FORMAT: &str = "stk-game";

/// The versions of the format. A game is written in the earliest version that
/// can hold it, so that as many releases as possible can open the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Version {
    /// This version holds a game in strategic form whose actions are texts or
    /// numbers.
    Plain = 1,
    /// This version adds actions that are lists or truth values.
    ListActions = 2,
    /// This version holds a security game.
    Security = 3,
}

impl Version {
    /// Returns an object with the keys `format` and `version`, for the caller
    /// to add the game to.
    pub fn header(self) -> Json {
        json!({ "format": FORMAT, "version": self as i64 })
    }

    /// Reads the version from a file's text, and checks that its format is a
    /// game's.
    pub fn of(text: &str) -> Result<Self, FileProblem> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: Json,
        }
        let header: Header = parse(text)?;
        if header.format != FORMAT {
            return Err(FileProblem::Json(format!("`format` is not \"{FORMAT}\"")));
        }
        match number(&header.version)?.to_i64() {
            Some(1) => Ok(Self::Plain),
            Some(2) => Ok(Self::ListActions),
            Some(3) => Ok(Self::Security),
            Some(later @ 4..) => Err(FileProblem::LaterVersion(later)),
            _ => Err(unexpected("a format version", &header.version)),
        }
    }
}

pub fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, FileProblem> {
    serde_json::from_str(text)
        .map_err(|error| FileProblem::Json(shortened(&error.to_string(), MOST_ERROR_CHARACTERS)))
}

/// A way of writing a number as JSON, such as [`lossless`] or [`as_float`].
pub type NumberWriter<'a> = &'a dyn Fn(&Number) -> Json;

/// Writes a number for saving, with nothing rounded. A number that needs a
/// fraction becomes a text such as `"1/3"`.
pub fn lossless(number: &Number) -> Json {
    let text = number.lossless();
    if text.contains('/') {
        Json::String(text)
    } else {
        with_digits(&text)
    }
}

/// Writes a number as its nearest float, for comparing a displayed game with
/// its exact copy. A tool that passed the file on may have rounded its numbers
/// again. Adding zero turns -0 into 0.
pub fn as_float(number: &Number) -> Json {
    json!(number.to_f64() + 0.0)
}

/// Writes a game by `to_json`, with every number a plain one. If that rounds
/// any exact number, `add_exact` is given the result and the game as it would
/// be saved, and adds the second to the first.
pub fn for_display(
    to_json: impl Fn(NumberWriter) -> Json,
    add_exact: impl FnOnce(&mut Json, Json),
) -> Json {
    let is_rounded = Cell::new(false);
    let mut file = to_json(&|number| {
        let digits = number.plain();
        is_rounded.update(|so_far| {
            so_far || number.is_exact() && Number::parse(&digits).as_ref() != Ok(number)
        });
        with_digits(&digits)
    });
    if is_rounded.get() {
        add_exact(&mut file, to_json(&lossless));
    }
    file
}

/// Writes an action's label. A number that is written as a text is wrapped as
/// `{"number": "1/3"}`, to tell it from a label that is a text.
pub fn label_json(label: &Label, number: NumberWriter) -> Json {
    match label {
        Label::Text(text) => json!(**text),
        Label::Truth(truth) => json!(truth),
        Label::Number(value) => match number(value) {
            Json::String(fraction) => json!({ "number": fraction }),
            plain => plain,
        },
        Label::List(items) => items.iter().map(|item| label_json(item, number)).collect(),
    }
}

pub fn unexpected(wanted: &str, found: &Json) -> FileProblem {
    FileProblem::Json(format!(
        "expected {wanted}, but found {}",
        shortened(&found.to_string(), MOST_QUOTED_CHARACTERS)
    ))
}

/// Reads a number from a JSON number, or from a text such as `"1/3"`.
pub fn number(json: &Json) -> Result<Number, FileProblem> {
    let text = json
        .as_str()
        .or_else(|| json.as_number().map(serde_json::Number::as_str));
    text.and_then(|text| Number::parse(text).ok())
        .ok_or_else(|| unexpected("a number within the limits", json))
}

/// Reads a label that [`label_json`] wrote.
pub fn label(json: &Json) -> Result<Label, FileProblem> {
    match json {
        Json::String(text) => Ok(Label::Text(text.as_str().into())),
        Json::Bool(truth) => Ok(Label::Truth(*truth)),
        Json::Array(items) => items
            .iter()
            .map(label)
            .collect::<Result<_, _>>()
            .map(Label::List),
        _ => number(json.get("number").unwrap_or(json)).map(Label::Number),
    }
}
