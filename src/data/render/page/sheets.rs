//! Lays a value out for a document or a notebook, whichever the markup.
//!
//! A *sheet* here is one table of texts on the page. A *spanner* is a heading
//! that spans several of its columns.

use crate::base::watch::Watch;
use crate::data::formats::tabular;
use crate::data::value::{Block, DisplayTable, Fallible, Medium, Style, Table, Value};

/// What a value puts on a page: one line of words, or some tables.
pub enum PageContent {
    Words(String),
    Sheets(Vec<Sheet>),
}

pub struct Sheet {
    /// The cells, which have at least one column. An empty header is left out.
    pub cells: DisplayTable,
    pub spanner: Option<Spanner>,
    pub kind: SheetKind,
}

/// What a sheet shows, which decides where `$…$` is a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SheetKind {
    /// A table of data. Its cells are never formulas, whatever they look like.
    Table,
    /// A game's payoffs, whose first column names actions.
    PayoffMatrix,
    /// A result, whose cells name actions.
    Summary,
}

/// A heading over the columns from `first_column` on. It says what their names
/// are the values of: the follower's actions in a payoff matrix, or a pivot's
/// `columns`.
pub struct Spanner {
    pub name: String,
    pub first_column: usize,
}

impl Sheet {
    fn of(cells: DisplayTable, kind: SheetKind) -> Self {
        Self {
            cells,
            spanner: None,
            kind,
        }
    }

    fn of_table(table: &Table, style: Style) -> Self {
        let spanner = table.pivot().map(|pivot| Spanner {
            name: pivot.across.to_string(),
            first_column: pivot.kept,
        });
        let cells = DisplayTable::of(table, style);
        Self {
            spanner: spanner.filter(|it| (1..cells.header.len()).contains(&it.first_column)),
            cells,
            kind: SheetKind::Table,
        }
    }

    /// Lays out one block. A block that has no columns gives `None`.
    pub fn of_block(block: Block, medium: Medium) -> Fallible<Option<Self>> {
        let of_table = |table: &Table| {
            (!table.columns().is_empty()).then(|| Self::of_table(table, medium.style()))
        };
        Ok(match block {
            Block::Plain(_) | Block::Verbatim(_) => None,
            Block::List(list) => of_table(&tabular::numbered_columns(list.as_list()?)?),
            Block::Fields(fields) => of_table(&tabular::one_row(fields)?),
            Block::Table { shown, .. } => of_table(&shown),
            Block::Payoffs(grid) => Some(Self {
                cells: grid.in_words(medium),
                spanner: Some(Spanner {
                    name: grid.followers_heading(),
                    first_column: 1,
                }),
                kind: SheetKind::PayoffMatrix,
            }),
            Block::Listing(pairs) => Some(Self::of(DisplayTable::pairs(pairs), SheetKind::Table)),
            Block::Summary(cells) | Block::Excerpt { cells, .. } => {
                Some(Self::of(cells, SheetKind::Summary))
            }
        })
    }

    /// Whether `$…$` is a formula in this column's cells.
    pub fn has_labels(&self, column: usize) -> bool {
        self.kind == SheetKind::Summary || self.kind == SheetKind::PayoffMatrix && column == 0
    }
}

impl PageContent {
    /// Lays out a value's blocks. If any of them is no table, the whole value
    /// is written in words instead.
    pub fn of(value: &Value, style: Style, watch: &Watch) -> Fallible<Self> {
        let medium = Medium::Document(style);
        let blocks = value.present(medium, watch)?.blocks.into_iter();
        let sheets = blocks.map(|block| Sheet::of_block(block, medium));
        Ok(match sheets.collect::<Fallible<_>>()? {
            Some(sheets) => Self::Sheets(sheets),
            None => Self::Words(value.words(style)),
        })
    }
}
