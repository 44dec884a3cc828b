//! A game's payoffs as a grid, with a row for each of the leader's actions and
//! a column for each profile of the followers' actions.

use super::medium::{MOST_COLUMNS, Medium, rows_on_screen};
use super::{DisplayTable, Fallible, Table, Value};
use crate::theory::game::{FOLLOWER, Game, LEADER, Label};
use crate::theory::number::Number;

/// The significant digits of a payoff, where the style leaves them open.
const DIGITS: usize = 4;
/// A CSV file's repeated column names are told apart only if it has fewer
/// columns than this, because the search for repeats takes quadratic time.
const COLUMNS_CHECKED_FOR_REPEATS: usize = 1000;

pub struct PayoffGrid<'a> {
    pub game: &'a Game,
    /// A text that follows the followers' names in the heading above the
    /// columns, such as a type's probability.
    pub remark: String,
}

impl<'a> PayoffGrid<'a> {
    pub fn of(game: &'a Game) -> Self {
        Self {
            game,
            remark: String::new(),
        }
    }

    pub fn rows(&self) -> usize {
        self.game.actions(LEADER).len()
    }

    /// Returns the number of columns of payoffs, which excludes the column of
    /// the rows' names.
    pub fn columns(&self) -> usize {
        self.game.shape().stride(LEADER)
    }

    /// Returns the heading that spans the columns of payoffs.
    pub fn followers_heading(&self) -> String {
        let followers = FOLLOWER..self.game.players().len();
        let names: Vec<&str> = followers.map(|player| self.game.name(player)).collect();
        names.join(", ") + self.remark.as_str()
    }

    /// Returns the grid's cells as texts. For a screen, only the rows and
    /// columns that fit are worked out.
    pub fn in_words(&self, medium: Medium) -> DisplayTable {
        let (corner, rows, columns): (_, Vec<usize>, _) = match medium {
            Medium::Screen => (
                "",
                rows_on_screen(self.rows()).collect(),
                self.columns().min(MOST_COLUMNS - 1),
            ),
            _ => (
                self.game.name(LEADER),
                (0..self.rows()).collect(),
                self.columns(),
            ),
        };
        let names = (0..columns).map(|column| self.column_name(column, medium));
        let line = |row: usize| {
            let name = action_name(self.game.actions(LEADER).label(row), medium);
            let cells = (0..columns).map(|column| self.cell(row, column, medium));
            [name].into_iter().chain(cells).collect()
        };
        DisplayTable {
            header: [corner.to_owned()].into_iter().chain(names).collect(),
            rows: rows.into_iter().map(line).collect(),
            is_numeric: (0..=columns).map(|column| column > 0).collect(),
        }
    }

    /// Returns the grid as a table that `load` reads back.
    pub fn to_table(&self) -> Fallible<Table> {
        let (columns, mut header) = (self.columns(), vec![String::new()]);
        for column in 0..columns {
            let name = self.column_name(column, Medium::Data);
            // The number 1 and the text "1" are different actions that are
            // written alike, but a table's columns need different names.
            let is_taken =
                name.is_empty() || columns < COLUMNS_CHECKED_FOR_REPEATS && header.contains(&name);
            header.push(match is_taken {
                true => format!("{name} ({})", column + 1),
                false => name,
            });
        }
        let line = |row: usize| {
            let name = Value::from(self.game.actions(LEADER).label(row));
            let cells = (0..columns).map(|column| self.cell(row, column, Medium::Data));
            let cells = cells.map(|cell| cell.as_str().into());
            Ok([name].into_iter().chain(cells).collect())
        };
        Table::new(header)?.with_rows((0..self.rows()).map(line))
    }

    /// Names a column by the followers' actions in it.
    fn column_name(&self, column: usize, medium: Medium) -> String {
        let shape = self.game.shape();
        let name = |player| {
            let label = self
                .game
                .actions(player)
                .label(shape.action(column, player));
            match medium {
                Medium::Screen | Medium::Data => label.to_string(),
                Medium::Notebook | Medium::Document(_) => action_name(label, medium),
            }
        };
        let names: Vec<String> = (FOLLOWER..shape.players()).map(name).collect();
        names.join(", ")
    }

    /// Writes every player's payoff in one cell, as in `(3, 1)`. A screen
    /// leaves out the brackets, to save width.
    fn cell(&self, row: usize, column: usize, medium: Medium) -> String {
        let payoff_text = |payoff: Number| match medium {
            Medium::Screen => payoff.brief(DIGITS),
            Medium::Notebook | Medium::Document(_) => medium.style().number_to(&payoff, DIGITS),
            Medium::Data => payoff.lossless(),
        };
        let (players, cell) = (self.game.players(), row * self.columns() + column);
        let payoffs = players
            .iter()
            .map(|it| payoff_text(it.payoffs.number(cell)));
        let payoffs = payoffs.collect::<Vec<_>>().join(", ");
        match medium {
            Medium::Screen => payoffs,
            _ => format!("({payoffs})"),
        }
    }
}

fn action_name(label: Label, medium: Medium) -> String {
    Value::from(label).words(medium.style().for_names())
}
