//! Where a value is shown, and how much of it fits there.

use super::Style;

/// A screen or a notebook shows at most this many rows.
pub const MOST_ROWS: usize = 60;
/// A screen or a notebook shows at most this many columns.
pub const MOST_COLUMNS: usize = 60;
/// A table with too many rows is cut down to this many at each end.
pub const ROWS_AT_EACH_END: usize = 12;

/// The place in which a value is to be shown.
#[derive(Debug, Clone, Copy)]
pub enum Medium {
    /// A terminal, where what is too large is cut short.
    Screen,
    /// An HTML table in a notebook. What is too large for one is shown as on a
    /// screen.
    Notebook,
    /// LaTeX or Markdown, which hold everything, with numbers in this style.
    Document(Style),
    /// A CSV file, which holds one table with nothing rounded.
    Data,
}

impl Medium {
    /// Returns the style of the numbers and lists in a table's cells.
    pub fn style(self) -> Style {
        match self {
            Self::Document(style) => style,
            Self::Screen | Self::Notebook | Self::Data => Style::CELL,
        }
    }
}

/// Returns the positions of the rows that are kept when `count` rows are cut
/// down to fit a screen.
pub fn rows_on_screen(count: usize) -> impl Iterator<Item = usize> {
    let (head, tail) = if count > MOST_ROWS {
        (ROWS_AT_EACH_END, count - ROWS_AT_EACH_END)
    } else {
        (count, count)
    };
    (0..head).chain(tail..count)
}
