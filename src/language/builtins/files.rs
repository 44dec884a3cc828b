//! The built-ins that read games, matrices and tables from files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use strum::{VariantArray, VariantNames};

use crate::base::host::Host;
use crate::base::source::Source;
use crate::data::formats::sheet::{self, Delimiter, SheetName};
use crate::data::formats::{self, Ambiguity, Encoding};
use crate::data::value::{Context, Emission, Fallible, Fault, Value};
use crate::language::interpreter::readers::{
    Borrowed, FILE, OneOf, Optional, Owned, TEXT, TRUTH, one_of,
};
use crate::language::interpreter::{
    Arguments, Builtin, Interpreter, LAST_VALUE, Language, Parameter, Type,
};
use crate::language::kinds;
use crate::language::syntax::scanner::Dialect;

#[derive(Clone, Copy, VariantArray, VariantNames)]
enum DecimalMark {
    #[strum(serialize = ".")]
    Point,
    #[strum(serialize = ",")]
    Comma,
}

const PATH: Parameter<Borrowed<str>> = Parameter::required("path", FILE);
const SHEET: Parameter<Optional<Owned<SheetName>>> = Parameter::named(
    "sheet",
    Owned::new(Type::Any, read_sheet_name),
    "A workbook's sheet, by name or by number from 1.",
);
const HEADER: Parameter<Optional<Owned<bool>>> = Parameter::named(
    "header",
    TRUTH,
    "Whether a row of column names comes first.",
);
const LABELS: Parameter<Optional<Owned<bool>>> = Parameter::named(
    "labels",
    TRUTH,
    "Whether a column of row names comes first.",
);
const DELIMITER: Parameter<Optional<Owned<Delimiter>>> = Parameter::named(
    "delimiter",
    Owned::new(Type::Text, read_delimiter),
    "The character between cells; `\" \"` for any run of blanks.",
);
const DECIMAL: Parameter<Optional<OneOf<DecimalMark>>> = Parameter::named(
    "decimal",
    one_of(),
    "The decimal mark; by default, the one the numbers show.",
);
const ENCODING: Parameter<Optional<Owned<&Encoding>>> = Parameter::named(
    "encoding",
    Owned::new(Type::Text, read_encoding),
    "Such as `\"windows-1251\"`, for a file that is neither Unicode nor Western European.",
);
const VARIABLE: Parameter<Optional<Borrowed<str>>> = Parameter::named(
    "variable",
    TEXT,
    "The name of one matrix in a NumPy, MATLAB or Octave file that holds several, or of a \
     member, such as `\"game.A\"`.",
);

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "load",
        parameters: &[
            &PATH, &SHEET, &HEADER, &LABELS, &DELIMITER, &DECIMAL, &ENCODING,
        ],
        help: "A game from a `.nfg`, `.json` or `.stk` file, from lrsnash's or GAMUT's text, or \
               from a sheet with two payoffs in each cell.",
        example: "save(random(2, 2), \"game.nfg\")\nsolve(load(\"game.nfg\"))",
        gives: Type::Game,
        fields: kinds::loadable_fields,
        body: |arguments, context| {
            let path = path_to_read(arguments, context)?;
            if formats::extension(&path) == "stk" {
                let source = formats::read_source(&path, &context.environment)?;
                return last_game_in(&source, Some(&path), context);
            }
            let options = matrix_options(arguments)?;
            with_ambiguity_warnings(&path, arguments, context, |host, ambiguities| {
                Ok(kinds::load_game(&path, host, &options, ambiguities)?)
            })
        },
    },
    Builtin {
        name: "read_matrix",
        parameters: &[
            &PATH, &SHEET, &HEADER, &LABELS, &DELIMITER, &DECIMAL, &ENCODING, &VARIABLE,
        ],
        help: "One player's payoffs from a text sheet, a workbook, or a NumPy, MATLAB or Octave \
               file. A sheet's headings name the actions of a game built from it.",
        example: "save([[2, 4], [1, 3]], \"payoffs.csv\")\nzero_sum(read_matrix(\"payoffs.csv\"))",
        gives: Type::List,
        fields: Vec::new,
        body: |arguments, context| {
            let path = path_to_read(arguments, context)?;
            let options = matrix_options(arguments)?;
            let variable = arguments.get(&VARIABLE)?;
            let matrix =
                with_ambiguity_warnings(&path, arguments, context, |host, ambiguities| {
                    Ok(formats::read_matrix(
                        &path,
                        host,
                        &options,
                        variable,
                        ambiguities,
                    )?)
                })?;
            let rows = matrix
                .numbers
                .chunks(matrix.columns)
                .map(|row| Value::reals(row.iter().cloned()));
            Value::list_with_headings(Some(Arc::new(matrix.headings)), rows)
        },
    },
    Builtin {
        name: "read_table",
        parameters: &[&PATH, &SHEET, &HEADER, &DELIMITER, &DECIMAL, &ENCODING],
        help: "A table with named columns of numbers, truth values or texts, from a text sheet, a \
               workbook or JSON. Empty cells are `none`.",
        example: "save(table({site: [\"port\", \"depot\"], worth: [10, 6]}), \
                  \"sites.csv\")\nread_table(\"sites.csv\").worth",
        gives: Type::Table,
        fields: Vec::new,
        body: |arguments, context| {
            let (path, options) = (path_to_read(arguments, context)?, sheet_options(arguments)?);
            let table = with_ambiguity_warnings(&path, arguments, context, |host, ambiguities| {
                formats::read_table(&path, host, &options, ambiguities)
            })?;
            Ok(table.into())
        },
    },
    super::save::BUILTIN,
];

/// Runs `work`, which reads the file at `path`, and emits a warning for each
/// ambiguity that it found. If `work` fails, only its error is reported.
fn with_ambiguity_warnings<T>(
    path: &Path,
    arguments: &Arguments,
    context: &mut Context,
    work: impl FnOnce(&dyn Host, &mut Vec<Ambiguity>) -> Fallible<T>,
) -> Fallible<T> {
    let mut ambiguities = Vec::new();
    let result = work(context.environment.host(), &mut ambiguities)?;
    ambiguities.iter().try_for_each(|ambiguity| {
        context.emit(Emission::Warning(ambiguity.warning(path, arguments.span)))
    })?;
    Ok(result)
}

fn path_to_read(arguments: &Arguments, context: &Context) -> Fallible<PathBuf> {
    Ok(context
        .environment
        .path_from(arguments.span, arguments.get(&PATH)?))
}

/// Reads the options of `load` and `read_matrix`, which also take `labels`.
fn matrix_options(arguments: &Arguments) -> Fallible<sheet::SheetOptions> {
    Ok(sheet::SheetOptions {
        labels: arguments.get(&LABELS)?,
        ..sheet_options(arguments)?
    })
}

/// Reads the options that every built-in which reads a sheet takes.
fn sheet_options(arguments: &Arguments) -> Fallible<sheet::SheetOptions> {
    Ok(sheet::SheetOptions {
        sheet: arguments.get(&SHEET)?,
        header: arguments.get(&HEADER)?,
        labels: None,
        delimiter: arguments.get(&DELIMITER)?,
        decimal: arguments.get(&DECIMAL)?.map(|mark| match mark {
            DecimalMark::Point => '.',
            DecimalMark::Comma => ',',
        }),
        encoding: arguments.get(&ENCODING)?,
    })
}

fn read_sheet_name(sheet: &Value) -> Fallible<SheetName> {
    match sheet {
        Value::Text(name) => Ok(SheetName::Named(name.to_string())),
        number => Ok(SheetName::Numbered(number.as_whole(1)? as usize)),
    }
}

fn read_delimiter(delimiter: &Value) -> Fallible<Delimiter> {
    match delimiter.as_text()?.as_bytes() {
        b" " => Ok(Delimiter::Blanks),
        b"tab" | b"\\t" => Ok(Delimiter::Byte(b'\t')),
        [byte] if !matches!(byte, b'"' | b'\n') => Ok(Delimiter::Byte(*byte)),
        _ => Err(delimiter.mismatch("one character, such as \";\" or \"\\t\"")),
    }
}

fn read_encoding(name: &Value) -> Fallible<&'static Encoding> {
    formats::encoding_named(name.as_text()?)
        .ok_or_else(|| name.mismatch("an encoding such as \"utf-8\" or \"windows-1252\""))
}

/// Runs a script in a fresh state, with its output dropped, and returns the
/// game in its last variable that holds one. The variable `_` is passed over,
/// and so is a game with types, since `save` cannot have written one.
pub fn last_game_in(
    source: &Arc<Source>,
    path: Option<&Path>,
    context: &mut Context,
) -> Fallible<Value> {
    let mut interpreter = Interpreter::new(
        Language {
            builtins: super::all(),
            embedded: None,
        },
        context.environment.clone(),
    );
    interpreter.context.held_output = Some(Vec::new());
    interpreter.context.experiment = context.experiment;
    // Running the script counts as a nested call, so that a file that loads
    // itself ends in an error.
    context.nested(|outer| {
        (interpreter.context.depth, interpreter.context.generation) =
            (outer.depth, outer.generation);
        let program = interpreter.compile(source, Dialect::Stk, path)?;
        interpreter.run(program)
    })?;
    let bound = interpreter.context.globals.bound();
    let is_game =
        |value: &Value| matches!(value, Value::Game(game) if !game.properties().has_types);
    let game = bound
        .into_iter()
        .rfind(|(name, value)| is_game(value) && ***name != *LAST_VALUE);
    game.map(|(_, game)| game.clone())
        .ok_or_else(|| Fault::new(format!("{}: this script defines no game", source.name)))
}
