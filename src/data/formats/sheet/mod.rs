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

/// What is known of one sheet while it is read. Each module here adds its part
/// of the work.
struct Reader<'a> {
    options: &'a Options,
    /// The number of payoffs in each cell: 1 or 2.
    per_cell: usize,
    is_csv: bool,
    /// `None` in a workbook.
    delimiter: Option<Delimiter>,
    ambiguities: &'a mut Vec<Ambiguity>,
}

impl Reader<'_> {
    fn is_split_at_blanks(&self) -> bool {
        self.delimiter.is_some_and(Delimiter::is_blank)
    }
}

/// `per_cell` is the number of payoffs in each cell: 1 or 2.
pub(super) fn read(
    contents: Contents,
    options: &Options,
    per_cell: usize,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<Matrix, Problem> {
    let is_csv = matches!(contents, Contents::Text { is_csv: true, .. });
    let mut reader = Reader {
        options,
        per_cell,
        is_csv,
        delimiter: None,
        ambiguities,
    };
    match contents {
        Contents::Workbook(bytes) => {
            let rows = workbook::rows(
                &bytes,
                options.sheet.as_ref(),
                workbook::Merged::Empty,
                reader.ambiguities,
            )?;
            reader.matrix(rows)
        }
        Contents::Text { text, .. } => {
            let (delimiter, text) = reader.delimiter_of(&text)?;
            reader.delimiter = Some(delimiter);
            reader.matrix(delimited::split(&text, delimiter, per_cell)?)
        }
    }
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
