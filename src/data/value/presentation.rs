//! The one step from a value to the tables that show it.
//!
//! [`Value::present`] turns any value into a few [`Block`]s. A game or a
//! solution chooses its own. The writers for the screen, for documents and for
//! CSV know the blocks and nothing else, so a new kind of game changes none of
//! them.

use std::sync::Arc;

use super::medium::{MOST_ROWS, Medium, rows_on_screen};
use super::{Chart, ChartOptions, DisplayTable, Fallible, PayoffGrid, Table, Value};
use crate::base::watch::Watch;

/// How a game or a solution is shown and drawn. No method has a default, so a
/// kind that forgets one does not compile.
pub trait Presentable {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>>;

    /// Returns what `plot` draws, or `None` if there is nothing to draw.
    fn chart(&self, options: ChartOptions, watch: &Watch) -> Fallible<Option<Chart>>;
}

/// What is shown of a value in one medium.
#[derive(Default)]
pub struct Presentation<'a> {
    /// A line above the blocks, on a screen and in a notebook.
    pub headline: Option<String>,
    /// The blocks, from top to bottom. A CSV file holds only the first.
    pub blocks: Vec<Block<'a>>,
    /// A line below the blocks, on a screen.
    pub footnote: Option<String>,
}

/// One table, or one value that needs none.
pub enum Block<'a> {
    /// A value that is written on one line, such as a number or a text.
    Plain(&'a Value),
    /// A list. A document and a CSV file lay it out in numbered columns.
    List(&'a Value),
    /// Named values: a line for each on a screen, and elsewhere a table of one
    /// row.
    Fields(Vec<(Arc<str>, Value)>),
    /// A table of `rows` rows. `shown` has them all, or else those that
    /// [`rows_on_screen`] keeps.
    Table { shown: Arc<Table>, rows: usize },
    /// The payoff matrix of a game in strategic form.
    Payoffs(PayoffGrid<'a>),
    /// Pieces of a script, each with a name. They are shown as typed.
    Listing(Vec<[String; 2]>),
    /// A result that is already in words. Its cells name actions, so `$…$` in
    /// them is a formula.
    Summary(DisplayTable),
    /// A summary of the table in `field`. If rows were left out, `selection`
    /// says which were kept.
    Excerpt {
        cells: DisplayTable,
        field: &'static str,
        selection: Option<String>,
    },
    /// Text that was written for this medium earlier, and is passed on as it
    /// is.
    Verbatim(&'a str),
}

impl<'a> From<Block<'a>> for Presentation<'a> {
    fn from(block: Block<'a>) -> Self {
        Self::from_iter([block])
    }
}

impl<'a> FromIterator<Block<'a>> for Presentation<'a> {
    fn from_iter<T: IntoIterator<Item = Block<'a>>>(blocks: T) -> Self {
        Self {
            blocks: blocks.into_iter().collect(),
            ..Self::default()
        }
    }
}

impl Presentation<'_> {
    pub fn with_headline(self, headline: String) -> Self {
        Self {
            headline: Some(headline),
            ..self
        }
    }
}

impl Block<'_> {
    /// Makes the block of a table with none of its rows left out.
    pub fn whole_table(table: impl Into<Arc<Table>>) -> Self {
        let shown = table.into();
        Self::Table {
            rows: shown.rows().len(),
            shown,
        }
    }
}

impl Value {
    /// Returns what is shown of the value in `medium`.
    pub fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        Ok(match self {
            Self::Game(model) => model.present(medium, watch)?,
            Self::Solution(solution) => solution.present(medium, watch)?,
            Self::Run(run) => run.present(medium, watch)?,
            Self::Table(table) => table_block(table, medium)?.into(),
            Self::Record(record) => Block::Fields(record.fields().to_vec()).into(),
            Self::List(_) => Block::List(self).into(),
            Self::Nothing
            | Self::None
            | Self::Bool(_)
            | Self::Number(_)
            | Self::Text(_)
            | Self::Function(_)
            | Self::Foreign(_) => Block::Plain(self).into(),
        })
    }
}

/// Makes a table's block, with its middle rows left out if it is too long for a
/// screen or a notebook.
fn table_block(table: &Arc<Table>, medium: Medium) -> Fallible<Block<'static>> {
    let rows = table.rows().len();
    match medium {
        Medium::Screen | Medium::Notebook if rows > MOST_ROWS => {
            let kept = rows_on_screen(rows).map(|row| Ok(table.rows()[row].clone()));
            let shown = Arc::new(table.without_rows().with_rows(kept)?);
            Ok(Block::Table { shown, rows })
        }
        _ => Ok(Block::whole_table(table.clone())),
    }
}
