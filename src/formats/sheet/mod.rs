//! Matrices from CSV, text and workbooks, as people really save them. Nothing ambiguous is guessed.

mod delimited;
mod layout;
mod numeral;
mod payoffs;
mod totals;
mod workbook;

use std::borrow::Cow;

use super::{Encoding, Problem, decode};
use crate::game::{Actions, Game, Payoffs, Player};
use crate::number::Number;
use crate::value::Headings;

#[derive(Debug, Clone, Default)]
pub struct Options {
    pub sheet: Option<SheetName>,
    pub header: Option<bool>,
    pub labels: Option<bool>,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<char>,
    pub encoding: Option<&'static Encoding>,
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
}

pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// Row by row; a cell's payoffs stand together.
    pub numbers: Vec<Number>,
    pub headings: Headings,
}

#[derive(Debug, Clone)]
enum Cell<'a> {
    /// Trimmed; empty for an empty cell.
    Text(Cow<'a, str>),
    /// A workbook's number, which has no decimal mark to wonder about.
    Number(Number),
    /// A workbook's date or error, which must not pass for a label or a number.
    Unusable(String),
}

impl Cell<'_> {
    const EMPTY: Cell<'static> = Cell::Text(Cow::Borrowed(""));

    fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }

    fn text(&self) -> String {
        match self {
            Self::Text(text) => text.to_string(),
            Self::Number(number) => number.lossless(),
            Self::Unusable(text) => text.clone(),
        }
    }
}

/// A row that is not blank.
struct Row<'a> {
    /// In the file, from 1.
    number: usize,
    cells: Vec<Cell<'a>>,
}

/// `B3`, from a row number and a column counted from 0.
fn cell_name(row: usize, column: usize) -> String {
    let letters = std::iter::successors(Some(column), |column| (column / 26).checked_sub(1));
    let letters: Vec<char> = letters.map(|column| char::from(b'A' + (column % 26) as u8)).collect();
    format!("{}{row}", letters.iter().rev().collect::<String>())
}

/// `per_cell` is the number of payoffs in each cell: 1 or 2.
pub(super) fn read(bytes: Vec<u8>, options: &Options, per_cell: usize) -> Result<Matrix, Problem> {
    if workbook::is_workbook(&bytes) {
        return layout::read(workbook::rows(bytes, options.sheet.as_ref())?, options, per_cell, None);
    }
    let mut text = decode(bytes, options.encoding)?;
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let (rows, delimiter) = delimited::rows(&text, options, per_cell)?;
    layout::read(rows, options, per_cell, Some(delimiter))
}

pub(super) fn read_game(bytes: Vec<u8>, options: &Options) -> Result<Game, Problem> {
    let Matrix { rows, columns, numbers, headings } = read(bytes, options, 2)?;
    let actions = [
        headings.rows.unwrap_or(Actions::Numbered(rows)),
        headings.columns.unwrap_or(Actions::Numbered(columns)),
    ];
    let players = actions.into_iter().enumerate().map(|(seat, actions)| {
        Ok(Player {
            name: None,
            actions,
            payoffs: Payoffs::new(numbers.iter().skip(seat).step_by(2).cloned().collect())?,
        })
    });
    Ok(Game::new(players.collect::<Result<_, Problem>>()?)?)
}
