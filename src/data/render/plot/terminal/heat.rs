//! Draws a heat map in coloured blocks, or else in shades.

use super::frame::{TICK_PARTS, TerminalFrame};
use super::signs::{self, MOST_EXTRA_DIGITS, brief, plain};
use crate::data::render::plot::axis::{Axis, Scale};
use crate::data::render::plot::figure::{Heat, Panel, Placement};
use crate::data::render::plot::style::ramp;
use crate::data::render::with_ansi_style;
use crate::theory::number::rounded;

/// A map with few rows of cells gives each several lines of text, up to about
/// this many lines in all.
const USUAL_ROWS: usize = 12;
const MOST_ROWS: usize = 24;
const SHADES: [char; 5] = ['·', '░', '▒', '▓', '█'];
/// How many levels a map in colour has. Colour can show finer steps than shades
/// can.
const COLOURED_LEVELS: usize = 12;

pub fn draw(panel: &Panel, map: &Heat, width: usize, has_colour: bool) -> String {
    let cells = map.edges[1].len() - 1;
    let height = (cells * (USUAL_ROWS / cells).clamp(1, 3)).min(MOST_ROWS);
    let parts = if panel.y.has_categories() {
        height
    } else {
        TICK_PARTS
    };
    let frame = TerminalFrame::new(panel, panel.y.ticks(parts), width);
    let levels = Levels::of(&map.z, has_colour);
    let cell_at =
        |edges: &[f64], at: f64| edges.partition_point(|&edge| edge <= at).saturating_sub(1);
    let middle = |at: usize, count: usize| (at as f64 + 0.5) / count as f64;
    let row = |row: usize| {
        let up = cell_at(&map.edges[1], panel.y.at(1.0 - middle(row, height)));
        let level = |column: usize| {
            let across = cell_at(&map.edges[0], panel.x.at(middle(column, frame.columns)));
            map.cells.get(&[across, up]).map(|&z| levels.at(z))
        };
        let row: Vec<Option<usize>> = (0..frame.columns).map(level).collect();
        let run = |run: &[Option<usize>]| {
            run[0].map_or(" ".repeat(run.len()), |level| {
                levels.blocks(level, run.len())
            })
        };
        row.chunk_by(PartialEq::eq).map(run).collect()
    };
    let rows: Vec<String> = (0..height).map(row).collect();
    let index = |share: f64, count: usize| ((share * count as f64) as usize).min(count - 1);
    let text = frame.around(
        &rows,
        |y| index(1.0 - panel.y.share(y), height),
        |x| index(panel.x.share(x), frame.columns),
    );
    if panel.legend == Placement::None {
        return text;
    }
    let keys = (0..levels.count).map(|level| (levels.blocks(level, 1), levels.meaning(level)));
    format!(
        "{text}{}:\n{}",
        plain(&map.z.label),
        signs::legend(keys, width)
    )
}

/// The steps in which z is shown.
struct Levels<'a> {
    z: &'a Axis,
    count: usize,
    has_colour: bool,
}

impl<'a> Levels<'a> {
    fn of(z: &'a Axis, has_colour: bool) -> Self {
        let count = match &z.scale {
            Scale::Categories { names, .. } => names.len(),
            _ if has_colour => COLOURED_LEVELS,
            _ => SHADES.len(),
        };
        Self {
            z,
            count,
            has_colour,
        }
    }

    fn at(&self, z: f64) -> usize {
        ((self.z.share(z) * self.count as f64) as usize).min(self.count - 1)
    }

    fn blocks(&self, level: usize, length: usize) -> String {
        let sign = match self.z.has_categories() {
            true if !self.has_colour || self.count > COLOURED_LEVELS => signs::sign(level),
            false if !self.has_colour => SHADES[level],
            _ => '█',
        };
        // The ramp's colour is moved to a near one in the terminal's cube of 6
        // × 6 × 6 colours.
        let [red, green, blue] = ramp(level as f64 / (self.count - 1).max(1) as f64)
            .map(|part| (part.max(35) - 35) / 40);
        let style = format!("38;5;{}", 16 + 36 * red + 6 * green + blue);
        with_ansi_style(&sign.to_string().repeat(length), &style, self.has_colour)
    }

    /// Returns the category or the range of values that a level stands for.
    fn meaning(&self, level: usize) -> String {
        if let Scale::Categories { names, .. } = &self.z.scale {
            return brief(&names[level]);
        }
        let [low, high] = [level, level + 1].map(|it| {
            self.z
                .scale
                .value_at(self.z.at(it as f64 / self.count as f64))
        });
        let digits = 2
            + (low.abs().max(high.abs()) / (high - low))
                .log10()
                .clamp(1.0, MOST_EXTRA_DIGITS) as usize;
        format!("{} to {}", rounded(low, digits), rounded(high, digits))
    }
}
