//! Why a file could not be read or written, and what to do about it.

use std::io;
use std::path::{Path, PathBuf};

use super::arrays::Unsuitable;
use crate::base::host::{Host, folder_of};
use crate::base::limits::TooLarge;
use crate::base::words::{counted, nearest, shortened};
use crate::data::value::Fault;
use crate::theory::game::GameError;
use crate::theory::number::NumberError;

/// An error quotes at most this many characters of what was unexpected.
pub(super) const MOST_QUOTED_CHARACTERS: usize = 30;
/// At most this many names in a folder are compared with a missing file's.
const MOST_NAMES: usize = 1000;
/// A name within this edit distance of a missing file's is a near miss.
const MOST_EDITS: usize = 2;

/// A [`FileProblem`] with the path of its file.
#[derive(Debug, thiserror::Error)]
#[error("{}: {problem}", path.display())]
pub struct FileError {
    path: PathBuf,
    problem: Box<FileProblem>,
}

/// What is wrong with a file. A `cell` is named as a spreadsheet names it, and
/// a `line` counts from 1.
#[derive(Debug, thiserror::Error)]
pub enum FileProblem {
    #[error("there is no such file")]
    Missing {
        /// The name of a file in the same folder that has nearly the same name.
        near_miss: Option<String>,
    },
    #[error("cannot read it: {}", reason(.0))]
    Unreadable(io::Error),
    #[error("cannot write it: {}", reason(.0))]
    Unwritable(io::Error),
    #[error("this path leads outside the output folder")]
    OutsideOutputFolder,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    Game(#[from] GameError),
    /// The file is well formed, but the game breaks a rule of its own kind.
    #[error(transparent)]
    InvalidGame(Box<dyn std::error::Error + Send + Sync>),

    #[error("this is not a text file")]
    Binary,
    #[error("this is not valid {0} text")]
    WrongEncoding(&'static str),
    #[error("line {line} is neither UTF-8 nor, by the look of `{sample}`, Western European text")]
    UnknownEncoding { line: usize, sample: String },

    #[error("this is an extensive-form game, and stk reads strategic-form games")]
    ExtensiveForm,
    #[error("line {line}: expected {wanted}, but found {found}")]
    Unexpected {
        line: usize,
        wanted: &'static str,
        found: String,
    },
    #[error("the game needs {}, but the file has {found}", counted(*wanted, noun))]
    WrongCount {
        noun: &'static str,
        wanted: usize,
        found: usize,
    },
    #[error("line {line}: this outcome has {} for {}", counted(*payoffs, "payoff"), counted(*players, "player"))]
    WrongOutcome {
        line: usize,
        payoffs: usize,
        players: usize,
    },
    #[error("line {line} gives the same profile of actions as line {earlier}")]
    RepeatedProfile { line: usize, earlier: usize },
    #[error("`.nfg` cannot hold a threshold, and the player `{0}` is satisficing")]
    Satisficing(String),

    #[error("this is not a game in stk's JSON format: {0}")]
    Json(String),
    #[error("`players` has been changed, and no longer agrees with `exact_players`")]
    StaleExact,
    #[error("`targets` has been changed, and no longer agrees with `exact`")]
    StaleExactTargets,
    #[error("this game has format version {0}, which a later release of stk wrote")]
    LaterVersion(i64),

    #[error("this {format} file is damaged or cut short")]
    Damaged { format: &'static str },
    #[error(
        "stk reads MATLAB files up to version 7, and this is HDF5 or Octave's own binary format"
    )]
    LaterMatlab,
    #[error("more follows the first array, as when several are saved to one open file")]
    AppendedArrays,
    #[error("there is no numeric matrix in it")]
    NoMatrix,
    #[error("it holds several matrices: {}", .0.join(", "))]
    SeveralVariables(Vec<String>),
    #[error("there is no matrix \"{wanted}\"; it holds {}", variables.join(", "))]
    NoSuchVariable {
        wanted: String,
        variables: Vec<String>,
    },
    #[error(
        "`variable` picks a matrix from a NumPy, MATLAB or Octave file, and this is none of those"
    )]
    NoVariables,
    #[error("a NumPy or MATLAB matrix has no `header` or `labels`")]
    NoHeadings,
    #[error("{name} {reason}")]
    Unsuitable { name: String, reason: Unsuitable },
    #[error("this file holds matrices, and not a whole game")]
    MatricesOnly,

    #[error("cannot read it as a workbook: {0}")]
    Workbook(String),
    #[error("there is no sheet {wanted}; the sheets are {}", sheets.join(", "))]
    NoSuchSheet { wanted: String, sheets: Vec<String> },
    #[error("several sheets hold numbers: {}", .0.join(", "))]
    SeveralSheets(Vec<String>),
    #[error("no sheet holds numbers, and several hold words: {}", .0.join(", "))]
    SeveralTextSheets(Vec<String>),
    #[error("no visible sheet holds numbers; the hidden ones are {}", .0.join(", "))]
    OnlyHiddenSheets(Vec<String>),
    #[error("cell {cell} holds a formula with no stored result")]
    Uncalculated { cell: String },
    #[error("there are no rows of numbers")]
    NoNumbers,
    #[error("cell {cell} is empty")]
    EmptyCell { cell: String },
    #[error("cell {cell} holds `{text}`, which is not {wanted}")]
    NotNumeric {
        cell: String,
        text: String,
        wanted: &'static str,
    },
    #[error("cell {cell}: {error}")]
    BadNumber { cell: String, error: NumberError },
    #[error("cell {cell} holds `{text}`, which could be a decimal or a number of thousands")]
    AmbiguousNumber { cell: String, text: String },
    #[error("cell {cell} holds `{text}`, which could be one number or two")]
    AmbiguousDelimiter { cell: String, text: String },
    #[error("the row from cell {cell} could be payoffs or a header of numbers")]
    AmbiguousHeader { cell: String },
    #[error("the column from cell {cell} could be payoffs or labels")]
    AmbiguousLabels { cell: String },
    #[error("the header in row {row} names {}, but there are {columns}", counted(*names, "column"))]
    WrongHeader {
        row: usize,
        names: usize,
        columns: usize,
    },

    #[error("there is no table in it")]
    NoTable,
    #[error("this file holds matrices, and not a table with named columns")]
    NotATable,
    #[error("this is a table of targets, which does not say how many resources there are")]
    Targets,
    #[error("this is a game, and not a table")]
    GameNotTable,
    #[error("this is not a table in JSON: {0}")]
    JsonTable(String),
    #[error("the row from cell {cell} holds only numbers, so it could be the header or data")]
    NumericHeader { cell: String },
    #[error("row {row} has {}, but the header names {columns}", counted(*cells, "cell"))]
    LongRow {
        row: usize,
        cells: usize,
        columns: usize,
    },
    #[error("row {row} has {} for {columns} columns, and blanks do not show which is empty", counted(*cells, "cell"))]
    ShortRow {
        row: usize,
        cells: usize,
        columns: usize,
    },
    #[error("the quote that opens cell {cell} is not closed on its line")]
    OpenQuote { cell: String },
}

/// Returns the system's message in lower case, without its error number.
fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error")
        .next()
        .unwrap_or(&text)
        .to_lowercase()
}

impl FileProblem {
    pub(super) fn unexpected(line: usize, wanted: &'static str, found: &str) -> Self {
        Self::Unexpected {
            line,
            wanted,
            found: format!("`{}`", shortened(found, MOST_QUOTED_CHARACTERS)),
        }
    }

    pub fn in_file(self, path: &Path) -> FileError {
        FileError {
            path: path.to_owned(),
            problem: Box::new(self),
        }
    }

    fn hint(&self) -> Option<&'static str> {
        Some(match self {
            Self::Missing { .. } => {
                "check the path; one inside a script is relative to the script's folder"
            }
            Self::OutsideOutputFolder => {
                "under `stk test`, write to a relative path with no `..` and no link in it"
            }
            Self::UnknownEncoding { .. } | Self::WrongEncoding(_) => {
                "save it as UTF-8, or name its encoding, as in `encoding: \"windows-1251\"`"
            }
            Self::ExtensiveForm => {
                "convert it in Python: `pygambit.read_efg(\"game.efg\").to_nfg(\"game.nfg\")`"
            }
            Self::Satisficing(_) => {
                "save it as `.stk` or `.json`, or save `g with follower maximising`"
            }
            Self::LaterMatlab => "save it with `save('-v7', 'payoffs.mat', 'A')`",
            Self::AppendedArrays => "save them with `np.savez`, each under its name",
            Self::SeveralVariables(_) => "pick one with `variable: \"name\"`",
            Self::MatricesOnly => {
                "write `bimatrix(read_matrix(path, variable: \"A\"), read_matrix(path, variable: \
                 \"B\"))`"
            }
            Self::StaleExact => "delete `exact_players`, or make the same change there",
            Self::StaleExactTargets => "delete `exact`, or make the same change there",
            Self::Targets => "write `security(read_table(path), resources: 3)` for three guards",
            Self::LaterVersion(_) => "upgrade stk",
            Self::SeveralSheets(_) | Self::SeveralTextSheets(_) | Self::OnlyHiddenSheets(_) => {
                "pick one with `sheet: \"name\"`"
            }
            Self::Uncalculated { .. } => {
                "open the workbook in a spreadsheet program and save it, or write values and not \
                 formulas"
            }
            Self::EmptyCell { .. } => "write 0 if the payoff is zero",
            Self::NotNumeric { wanted, .. } if wanted.contains("two") => {
                "write cells as `(3, 1)`; for one player's payoffs use `read_matrix`"
            }
            Self::NotNumeric { .. } => {
                "correct the cell; if it names an action give `header: true` or `labels: true`, \
                 and for pairs use `load`"
            }
            Self::AmbiguousNumber { .. } => {
                "say which mark is the decimal one: `decimal: \".\"` or `decimal: \",\"`"
            }
            Self::AmbiguousDelimiter { .. } => {
                "give `decimal: \",\"` if it is one number, or `delimiter: \",\"` if it is two"
            }
            Self::AmbiguousHeader { .. } => {
                "give `header: true` if it names the actions, or `header: false` if it is payoffs"
            }
            Self::AmbiguousLabels { .. } => {
                "give `labels: true` if it names the actions, or `labels: false` if it is payoffs"
            }
            Self::WrongHeader { .. } => {
                "name every column, or give `header: false` if that row is a title"
            }
            Self::NotATable => "read it with `read_matrix`, and name the columns with `table`",
            Self::GameNotTable => "read it with `load`",
            Self::JsonTable(_) => "write a list of rows, as in `[{\"n\": 1, \"gain\": 0.5}]`",
            Self::NumericHeader { .. } => {
                "give `header: true` if it names the columns, or `header: false` if it is data"
            }
            Self::LongRow { .. } => {
                "put a cell that holds the delimiter in quotes, or name every column"
            }
            Self::ShortRow { .. } => "write `NaN` for a value that is missing",
            Self::OpenQuote { .. } => "close it, and write a quote inside a cell as two",
            _ => return None,
        })
    }
}

impl FileError {
    /// Makes the error for a file that could not be opened. For a missing file,
    /// it looks for one with nearly the same name.
    pub fn unreadable(path: &Path, error: io::Error, host: &dyn Host) -> Self {
        if error.kind() == io::ErrorKind::NotFound {
            FileProblem::Missing {
                near_miss: near_miss(path, host),
            }
        } else {
            FileProblem::Unreadable(error)
        }
        .in_file(path)
    }

    /// Gives a hint for a path that holds an escape by mistake, since a script
    /// reads the `\t` of `data\targets.csv` as a tab.
    fn mistaken_escape(&self) -> Option<String> {
        let (FileProblem::Missing { .. } | FileProblem::Unreadable(_) | FileProblem::Unwritable(_)) =
            *self.problem
        else {
            return None;
        };
        let path = self.path.to_string_lossy();
        let escape = path
            .chars()
            .find(|it| matches!(it, '\t' | '\n' | '\r'))?
            .escape_default();
        Some(format!(
            "`{escape}` in a text is one invisible character; in a path write `/`, which works on \
             every system, or `\\\\`"
        ))
    }
}

/// Looks beside a missing file for one with nearly its name.
fn near_miss(path: &Path, host: &dyn Host) -> Option<String> {
    let names = host.names_in(folder_of(path), MOST_NAMES);
    let wanted = path.file_name()?.to_string_lossy();
    let near = nearest(&wanted, names.iter().map(String::as_str))?;
    (strsim::damerau_levenshtein(&wanted, near) <= MOST_EDITS || near.starts_with(&*wanted))
        .then(|| near.to_owned())
}

impl From<FileError> for Fault {
    fn from(error: FileError) -> Self {
        let near = match &*error.problem {
            FileProblem::Missing {
                near_miss: Some(near),
            } => Some(format!("did you mean `{near}`?")),
            _ => None,
        };
        match (error.mistaken_escape().or(near)).or_else(|| error.problem.hint().map(str::to_owned))
        {
            Some(hint) => Self::new(error).hint(hint),
            None => Self::new(error),
        }
    }
}
