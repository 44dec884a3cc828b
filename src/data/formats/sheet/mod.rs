//! Reads matrices and tables from CSV, text and workbooks, as people really
//! save them, and writes CSV.
//!
//! Invariant: every filled cell is accounted for. What plainly is not data is a
//! *remark*, and is skipped in silence. Anything else joins the data, where a
//! matrix's bad cell is an error, or else raises an [`Ambiguity`], which is a
//! warning.
//!
//! A file that loads today must go on loading, so a newly found second reading
//! is a warning and never an error. After a change here, run
//! `tests/fuzz/run sheet`.
//!
//! There are two readers. The one for matrices starts in `layout.rs`: it finds
//! the rows that hold payoffs, and then gives every other filled cell a role.
//! The one for tables with named columns is in `table/`. They share these
//! steps:
//!
//! | Step | Files |
//! |---|---|
//! | Finding the delimiter | `delimiter.rs`, `trial.rs` |
//! | Making rows of cells | `delimited.rs`, `workbook.rs`, `cell.rs` |
//! | Judging titles, remarks and totals | `margins.rs`, `vocabulary.rs` |
//! | Reading numbers | `numeral.rs`, and `decimal_mark` in `payoffs.rs` |
//!
//! In comments, a *header* is the row that names the columns, *labels* name the
//! rows, and the *corner* is the header's cell over the labels. An example file
//! is written on one line, with ` / ` for each line break.

mod block;
mod cell;
mod comments;
mod counting;
mod dates;
mod delimited;
mod delimiter;
mod header;
mod labels;
mod layout;
mod margins;
mod matrix_delimiter;
mod matrix_margins;
mod merged;
mod numeral;
mod payoffs;
mod table;
mod totals;
mod trial;
mod vocabulary;
mod workbook;

pub(super) use table::{Columns, Purpose, read_table, write_csv};
pub use vocabulary::{is_corner_name, is_margin_name, is_scale_name, is_total_name};
pub use workbook::is_workbook;

use super::{Ambiguity, Encoding, FileProblem};
use crate::data::value::Headings;
use crate::theory::game::{Actions, Game, Payoffs, Player};
use crate::theory::number::Number;
use cell::SheetRow;

/// What the user has said about a sheet. Whatever is `None` is found from the
/// file.
#[derive(Debug, Clone, Default)]
pub struct SheetOptions {
    pub sheet: Option<SheetName>,
    pub header: Option<bool>,
    pub labels: Option<bool>,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<char>,
    pub encoding: Option<&'static Encoding>,
}

impl SheetOptions {
    pub(super) fn has_headings(&self) -> bool {
        self.header == Some(true) || self.labels == Some(true)
    }
}

#[derive(Debug, Clone)]
pub enum SheetName {
    Named(String),
    /// The sheet's position among the tabs, counted from 1.
    Numbered(usize),
}

/// What separates the cells in a line of text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Blanks,
    /// A tab, or two or more spaces.
    Gaps,
}

impl Delimiter {
    const COMMA: Self = Self::Byte(b',');
    /// No line holds a line feed, so this delimiter leaves each line one cell.
    const ONE_COLUMN: Self = Self::Byte(b'\n');

    fn is_blank(self) -> bool {
        matches!(self, Self::Blanks | Self::Gaps)
    }
}

/// The payoffs in a file, and the names that it gives their rows and columns.
pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// The payoffs, row by row. The two payoffs of a pair stand together.
    pub numbers: Vec<Number>,
    pub headings: Headings,
}

/// A sheet as it comes from its file.
pub(super) enum Contents {
    Workbook(Vec<u8>),
    /// Decoded text. If its file is named as CSV, a comma outside quotes never
    /// joins a pair.
    Text {
        text: String,
        is_csv: bool,
    },
}

/// What a sheet is read as. The code that both readers share asks for this
/// wherever they must differ.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SheetForm {
    Matrix,
    Table,
}

/// What is known of one sheet while it is read. Each module here adds its part
/// of the work.
struct SheetReader<'a> {
    options: &'a SheetOptions,
    form: SheetForm,
    /// The number of payoffs in each cell: 1 or 2.
    per_cell: usize,
    is_csv: bool,
    /// The delimiter is `None` in a workbook, and until it has been found.
    delimiter: Option<Delimiter>,
    ambiguities: &'a mut Vec<Ambiguity>,
}

impl<'a> SheetReader<'a> {
    /// Splits a sheet into rows of cells, and returns them with their reader.
    fn open<'t>(
        contents: &'t mut Contents,
        form: SheetForm,
        per_cell: usize,
        options: &'a SheetOptions,
        ambiguities: &'a mut Vec<Ambiguity>,
    ) -> Result<(Self, Vec<SheetRow<'t>>), FileProblem> {
        let mut reader = Self {
            options,
            form,
            per_cell,
            is_csv: matches!(contents, Contents::Text { is_csv: true, .. }),
            delimiter: None,
            ambiguities,
        };
        let rows = match contents {
            Contents::Workbook(bytes) => {
                workbook::rows(bytes, options.sheet.as_ref(), form, reader.ambiguities)?
            }
            Contents::Text { text, .. } => {
                let delimiter = reader.find_delimiter(text)?;
                reader.delimiter = Some(delimiter);
                delimited::split(text, delimiter, form, per_cell)?
            }
        };
        Ok((reader, rows))
    }

    fn is_split_at_blanks(&self) -> bool {
        self.delimiter.is_some_and(Delimiter::is_blank)
    }
}

/// Reads a sheet as a matrix. `per_cell` is the number of payoffs in each cell:
/// 1 or 2.
pub(super) fn read(
    mut contents: Contents,
    options: &SheetOptions,
    per_cell: usize,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Matrix, FileProblem> {
    let form = SheetForm::Matrix;
    let (mut reader, rows) =
        SheetReader::open(&mut contents, form, per_cell, options, ambiguities)?;
    reader.matrix(rows)
}

/// Reads a sheet as a game of two players, with the leader's payoff and then
/// the follower's in each cell.
pub(super) fn read_game(
    contents: Contents,
    options: &SheetOptions,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Game, FileProblem> {
    let Matrix {
        rows,
        columns,
        numbers,
        headings,
    } = read(contents, options, 2, ambiguities)?;
    let actions = [
        headings.rows.unwrap_or(Actions::Numbered(rows)),
        headings.columns.unwrap_or(Actions::Numbered(columns)),
    ];
    let players = actions.into_iter().enumerate().map(|(player, actions)| {
        Ok(Player {
            name: None,
            actions,
            payoffs: Payoffs::new(numbers.iter().skip(player).step_by(2).cloned().collect())?,
        })
    });
    Ok(Game::new(players.collect::<Result<_, FileProblem>>()?)?)
}
