//! Matrices and tables from CSV, text and workbooks, as people really save
//! them. Every filled cell is accounted for.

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

use super::{Ambiguity, Encoding, Problem};
use crate::data::value::Headings;
use crate::theory::game::{Actions, Game, Payoffs, Player};
use crate::theory::number::Number;
use cell::SheetRow;

#[derive(Debug, Clone, Default)]
pub struct Options {
    pub sheet: Option<SheetName>,
    pub header: Option<bool>,
    pub labels: Option<bool>,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<char>,
    pub encoding: Option<&'static Encoding>,
}

impl Options {
    pub(super) fn has_headings(&self) -> bool {
        self.header == Some(true) || self.labels == Some(true)
    }
}

#[derive(Debug, Clone)]
pub enum SheetName {
    Named(String),
    /// Counted from 1, as the tabs are.
    Numbered(usize),
}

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

pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// Row by row; a cell's payoffs stand together.
    pub numbers: Vec<Number>,
    pub headings: Headings,
}

/// A sheet as it comes from its file.
pub(super) enum Contents {
    Workbook(Vec<u8>),
    /// In a CSV file, a comma outside quotes never joins a pair.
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
    options: &'a Options,
    form: SheetForm,
    /// The number of payoffs in each cell: 1 or 2.
    per_cell: usize,
    is_csv: bool,
    /// `None` in a workbook.
    delimiter: Option<Delimiter>,
    ambiguities: &'a mut Vec<Ambiguity>,
}

impl<'a> SheetReader<'a> {
    /// Splits a sheet into rows of cells, and returns them with their reader.
    fn open<'t>(
        contents: &'t mut Contents,
        form: SheetForm,
        per_cell: usize,
        options: &'a Options,
        ambiguities: &'a mut Vec<Ambiguity>,
    ) -> Result<(Self, Vec<SheetRow<'t>>), Problem> {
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

/// `per_cell` is the number of payoffs in each cell: 1 or 2.
pub(super) fn read(
    mut contents: Contents,
    options: &Options,
    per_cell: usize,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Matrix, Problem> {
    let form = SheetForm::Matrix;
    let (mut reader, rows) =
        SheetReader::open(&mut contents, form, per_cell, options, ambiguities)?;
    reader.matrix(rows)
}

pub(super) fn read_game(
    contents: Contents,
    options: &Options,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Game, Problem> {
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
    Ok(Game::new(players.collect::<Result<_, Problem>>()?)?)
}
