//! Reads a game of any kind from a file or a Python pickle. The file says which
//! kind it holds, so the kinds are listed here. The exception is a pickled game
//! with types, which `app/embedding/snapshot.rs` restores by calling the
//! built-in `types`.

use std::path::Path;

use super::json::Version;
use super::matrix;
use super::security::{self, targets};
use crate::base::host::Host;
use crate::data::formats::{
    Ambiguity, FileError, FileProblem, decode, decode_game, extension, read_bytes, read_table,
    read_text, sheet,
};
use crate::data::value::{Fallible, FieldTable, MatrixGame, Value};

/// Returns every field that a game from `load` can have. A script that reads
/// any other is told, before it runs, that the field is misspelt. A game with
/// intervals has no field that a matrix game lacks.
pub fn loadable_fields() -> Vec<&'static str> {
    [
        MatrixGame::possible_fields(),
        security::fields_of_one_type(),
    ]
    .concat()
}

/// Returns whether the file is in one of the formats in which `save` writes a
/// game.
pub fn is_saved_game(path: &Path, host: &dyn Host) -> bool {
    let text = || read_text(path, host).ok();
    match extension(path).as_str() {
        "stk" | "nfg" => true,
        "json" => {
            text().is_some_and(|text| !matches!(Version::of(&text), Err(FileProblem::Json(_))))
        }
        _ => false,
    }
}

/// Reads a game from any file but a script. If that fails and the file is a
/// table of a security game's targets, the error says so instead.
pub fn load_game(
    path: &Path,
    host: &dyn Host,
    options: &sheet::SheetOptions,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Value, FileError> {
    let bytes = read_bytes(path, host)?;
    decode_any_game(bytes, path, options, ambiguities).map_err(|problem| {
        // Only a plain file is read a second time, because reading a pipe again
        // would wait for ever.
        let table = matches!(host.is_plain_file(path), Ok(true))
            .then(|| read_table(path, host, options, &mut Vec::new()));
        match table {
            Some(Ok(table)) if targets::has_payoff_column(&table) => {
                FileProblem::Targets.in_file(path)
            }
            _ => problem.in_file(path),
        }
    })
}

fn decode_any_game(
    bytes: Vec<u8>,
    path: &Path,
    options: &sheet::SheetOptions,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Value, FileProblem> {
    if extension(path) != "json" {
        return Ok(decode_game(bytes, path, options, ambiguities)?.into());
    }
    let text = decode(bytes, options.encoding)?;
    Ok(match Version::of(&text)? {
        Version::Plain | Version::ListActions => matrix::json::read(&text)?.into(),
        Version::Security => security::json::read(&text)?.into(),
    })
}

/// Puts together a game that `Savable::snapshot` took apart. Returns `None` for
/// a layout that no kind knows.
pub fn restore(layout: &str, parts: &[Value]) -> Option<Fallible<Value>> {
    Some(match (layout, parts) {
        (matrix::saving::LAYOUT, [players, by_formula]) => {
            matrix::saving::restore(players, by_formula)
        }
        (security::saving::LAYOUT, [table, resources, thresholds]) => {
            security::saving::restore(table, resources, thresholds)
        }
        _ => return None,
    })
}
