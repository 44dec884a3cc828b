//! Draws the axes round a grid of characters.

use unicode_width::UnicodeWidthStr;

use super::signs::{brief, padded, plain};
use crate::data::render::plot::figure::Panel;
use crate::data::render::plot::ticks::Tick;

/// How many parts the ticks cut an axis into.
pub const TICK_PARTS: usize = 7;

pub struct TerminalFrame<'a> {
    panel: &'a Panel,
    y_ticks: Vec<Tick>,
    /// The width of the labels of `y_ticks`, in characters.
    margin: usize,
    width: usize,
    /// How many characters a row of the grid has.
    pub columns: usize,
}

impl<'a> TerminalFrame<'a> {
    pub fn new(panel: &'a Panel, y_ticks: Vec<Tick>, width: usize) -> Self {
        let margin = y_ticks
            .iter()
            .map(|tick| brief(&tick.text).width())
            .max()
            .unwrap_or(0);
        Self {
            panel,
            y_ticks,
            margin,
            width,
            columns: width.saturating_sub(margin + 3).max(10),
        }
    }

    /// Returns the grid's `rows` with the axes and their labels round them.
    /// `row_of` and `column_of` find a coordinate in the grid.
    pub fn around(
        &self,
        rows: &[String],
        row_of: impl Fn(f64) -> usize,
        column_of: impl Fn(f64) -> usize,
    ) -> String {
        let (x, margin) = (&self.panel.x, self.margin);
        let mut text = format!("{}\n", plain(&self.panel.y.label));
        for (row, body) in rows.iter().enumerate() {
            let tick = self.y_ticks.iter().find(|tick| row_of(tick.at) == row);
            let label = padded(
                &tick.map_or(String::new(), |tick| brief(&tick.text)),
                margin,
            );
            text += &format!(
                "{label} {}{}\n",
                if tick.is_some() { '┤' } else { '│' },
                body.trim_end()
            );
        }
        let (mut rule, mut labels) = (vec!['─'; self.columns], String::new());
        for tick in x.ticks(if x.has_categories() {
            self.columns / 2
        } else {
            TICK_PARTS
        }) {
            let (column, label) = (column_of(tick.at), brief(&tick.text));
            let end = (margin + 2 + column + label.width().div_ceil(2)).min(self.width);
            if end > labels.width() + label.width() {
                rule[column] = '┬';
                labels += &padded(&label, end - labels.width());
            }
        }
        let (rule, title) = (String::from_iter(rule), plain(&x.label));
        let title = padded(&title, margin + 2 + (self.columns + title.width()) / 2);
        format!("{text}{} └{rule}\n{labels}\n{title}\n", " ".repeat(margin))
    }
}
