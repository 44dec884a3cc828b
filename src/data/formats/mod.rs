//! Reads and writes files. This file decides which format a file is in, and
//! hands it to that format's module. docs/formats.md describes each format.

mod ambiguity;
mod arrays;
mod decode;
mod error;
mod files;
mod gamut;
pub mod json;
mod literal;
mod lrsnash;
pub mod nfg;
pub mod nfg_writer;
mod rounding;
pub mod sheet;
mod table_json;
pub mod tabular;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use ambiguity::Ambiguity;
pub use decode::{Encoding, decode, encoding_named};
pub use error::{FileError, FileProblem};
pub use files::{read_all, read_bytes, read_source, read_text, write_file, write_output};

use crate::base::host::Host;
use crate::base::text::with_plain_line_ends;
use crate::data::value::{Environment, Fallible, Fault, Table, Value};
use crate::theory::game::Game;
use sheet::Contents;

/// Returns the ending of a file's name, in lower case and without its dot.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// The kind of data that a file holds, with those data.
enum FileKind<'a> {
    /// The arrays of a NumPy, MATLAB or Octave file.
    Variables(arrays::Catalogue<'a>),
    /// A workbook, or any other text.
    Sheet(Contents),
}

/// Finds what a file holds. It goes mainly by the contents, which are a surer
/// guide than the name. `wanted` names the one variable that is needed, in a
/// file that has variables.
fn identify<'a>(
    bytes: Vec<u8>,
    path: &Path,
    options: &sheet::SheetOptions,
    wanted: Option<&'a str>,
) -> Result<FileKind<'a>, FileProblem> {
    if let Some(variables) = arrays::numpy::read(&bytes, wanted) {
        return Ok(FileKind::Variables(variables));
    }
    if let Some(variables) = arrays::matlab::read(&bytes, extension(path) == "mat", wanted)? {
        return Ok(FileKind::Variables(variables));
    }
    if sheet::is_workbook(&bytes) {
        return Ok(FileKind::Sheet(Contents::Workbook(bytes)));
    }
    let text = with_plain_line_ends(decode(bytes, options.encoding)?);
    // If the user asked for headings, Octave's text is read as a sheet like any
    // other, in which its keywords are comments.
    let variables = if options.has_headings() {
        None
    } else {
        arrays::octave::read(&text, wanted)
    };
    Ok(match variables {
        Some(variables) => FileKind::Variables(variables),
        None => FileKind::Sheet(Contents::Text {
            text,
            is_csv: extension(path) == "csv",
        }),
    })
}

/// Reads a game in strategic form from any file but a script or JSON.
pub fn decode_game(
    bytes: Vec<u8>,
    path: &Path,
    options: &sheet::SheetOptions,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Game, FileProblem> {
    if matches!(extension(path).as_str(), "nfg" | "efg") {
        return nfg::read(&decode(bytes, options.encoding)?);
    }
    let FileKind::Sheet(contents) = identify(bytes, path, options, None)? else {
        return Err(FileProblem::MatricesOnly);
    };
    if let Contents::Text { text, .. } = &contents {
        if text.starts_with("NFG ") || text.starts_with("EFG ") {
            return nfg::read(text);
        }
        if let Some(game) = gamut::read(text)? {
            return Ok(game);
        }
        if options.delimiter.is_none()
            && let Some(game) = lrsnash::read(text, ambiguities)?
        {
            return Ok(game);
        }
    }
    sheet::read_game(contents, options, ambiguities)
}

/// Reads one player's payoffs from a sheet or from a file of arrays. In the
/// latter, `variable` picks the array.
pub fn read_matrix(
    path: &Path,
    host: &dyn Host,
    options: &sheet::SheetOptions,
    variable: Option<&str>,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<sheet::Matrix, FileError> {
    let matrix =
        identify(read_bytes(path, host)?, path, options, variable).and_then(|found| match found {
            FileKind::Variables(_) if options.has_headings() => Err(FileProblem::NoHeadings),
            FileKind::Variables(variables) => variables.choose(ambiguities),
            FileKind::Sheet(_) if variable.is_some() => Err(FileProblem::NoVariables),
            FileKind::Sheet(contents) => sheet::read(contents, options, 1, ambiguities),
        });
    matrix.map_err(|problem| problem.in_file(path))
}

/// Reads a table with named columns from a sheet or from JSON.
pub fn read_table(
    path: &Path,
    host: &dyn Host,
    options: &sheet::SheetOptions,
    ambiguities: &mut Vec<Ambiguity>,
) -> Fallible<Table> {
    let in_file = |problem: FileProblem| problem.in_file(path);
    let table = match table_contents(read_bytes(path, host)?, path, options).map_err(in_file)? {
        Contents::Text {
            text,
            is_csv: false,
        } if extension(path).starts_with("json") || table_json::is_json(&text) => {
            table_json::table(&table_json::rows(&text).map_err(in_file)?)
        }
        contents => {
            let sheet::Columns { names, cells } =
                sheet::read_table(contents, options, ambiguities).map_err(in_file)?;
            let height = cells.first().map_or(0, Vec::len);
            let mut columns: Vec<_> = cells.into_iter().map(Vec::into_iter).collect();
            let rows =
                (0..height).map(|_| Ok(columns.iter_mut().filter_map(Iterator::next).collect()));
            Table::new(names)?.with_rows(rows)
        }
    };
    Ok(table
        .map_err(|fault| fault.about(path.display()))?
        .with_real_columns())
}

/// Returns the text or the workbook that a table is read from, and refuses a
/// file of arrays or a Gambit game.
fn table_contents(
    bytes: Vec<u8>,
    path: &Path,
    options: &sheet::SheetOptions,
) -> Result<Contents, FileProblem> {
    // A CSV file whose own lines end in a line feed may hold a carriage return
    // as part of a quoted text, so its line ends are not normalised.
    let keeps_returns = bytes.ends_with(b"\n")
        && !bytes.ends_with(b"\r\n")
        && bytes.contains(&b'"')
        && bytes.contains(&b'\r')
        && !sheet::is_workbook(&bytes);
    if keeps_returns && extension(path) == "csv" {
        let text = decode(bytes, options.encoding)?;
        return Ok(Contents::Text { text, is_csv: true });
    }
    match identify(bytes, path, options, None)? {
        FileKind::Variables(_) => Err(FileProblem::NotATable),
        FileKind::Sheet(Contents::Text { text, .. }) if text.starts_with("NFG 1 R \"") => {
            Err(FileProblem::GameNotTable)
        }
        FileKind::Sheet(contents) => Ok(contents),
    }
}

/// Returns the contents of a data file that holds `value`, in the format that
/// the name's ending asks for. Numbers are rounded if decimal `places` are
/// given. A game writes its own files.
pub fn encode(
    value: &Value,
    path: &Path,
    places: Option<usize>,
    environment: &Environment,
) -> Fallible<String> {
    let rounded = |value: &Value| match places {
        Some(places) => rounding::to_places(value, places, &environment.watch),
        None => Ok(value.clone()),
    };
    Ok(match extension(path).as_str() {
        "json" => format!("{}\n", json::to_save(&rounded(value)?, &environment.watch)?),
        "csv" => match value {
            // A solution's table need not be its fields, so the table is made
            // first and then rounded.
            Value::Solution(_) => {
                let (table, _) = tabular::data_table(value, &environment.watch)?;
                tabular::csv(&rounded(&Value::Table(table))?, &environment.watch)?
            }
            _ => tabular::csv(&rounded(value)?, &environment.watch)?,
        },
        _ => {
            return Err(Fault::new(format!(
                "{} is saved as `.csv`, `.json`, `.md` or `.tex`",
                value.kind()
            )));
        }
    })
}
