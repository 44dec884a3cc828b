//! Draws lines and points in Braille dots, over shaded error bands. Each
//! character is a cell of dots, two across and four down.

use super::frame::{TICK_PARTS, TerminalFrame};
use super::signs::SeriesSigns;
use crate::data::render::plot::clip::{self, PlotVertex};
use crate::data::render::plot::figure::{Panel, Point, PointJoin};

/// The height of the grid, in lines of text.
const HEIGHT: usize = 16;
/// The bit of each dot in a Braille cell, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
/// The code point of the Braille cell with no dots, to which their bits add.
const BLANK_BRAILLE: u32 = 0x2800;
const BAND: &str = "░";

#[derive(Clone, Copy, Default)]
struct BrailleCell {
    /// The series that drew in this cell last.
    series: usize,
    /// The dots of all the series, as the bits of [`DOTS`].
    dots: u8,
    /// The series whose error band covered this cell last.
    band: Option<usize>,
}

struct BrailleCanvas<'a> {
    panel: &'a Panel,
    columns: usize,
    cells: Vec<Vec<BrailleCell>>,
}

/// Draws a panel's series. Without a `join`, the points stand alone. It also
/// returns the legend's key for the error bands, if any is wide enough to show.
pub fn draw(
    panel: &Panel,
    join: Option<PointJoin>,
    width: usize,
    signs: &SeriesSigns,
) -> (String, Option<(String, String)>) {
    let parts = if panel.y.has_categories() {
        HEIGHT
    } else {
        TICK_PARTS
    };
    let frame = TerminalFrame::new(panel, panel.y.ticks(parts), width);
    let mut canvas = BrailleCanvas {
        panel,
        columns: frame.columns,
        cells: vec![vec![BrailleCell::default(); frame.columns]; HEIGHT],
    };
    // The first series goes on last, and so on top.
    for (at, series) in panel.content.series().iter().enumerate().rev() {
        match join {
            Some(join) => series.paths(join).for_each(|path| canvas.trace(at, &path)),
            None => series.drawn().for_each(|&point| canvas.trace(at, &[point])),
        }
    }
    let marked = (panel.mark.filter(|&mark| clip::holds(panel.window(), mark)))
        .map(|[x, y]| [canvas.row(y), canvas.column(x)]);
    let (mut rows, mut has_band) = (Vec::new(), false);
    for (row, cells) in canvas.cells.iter().enumerate() {
        let cell = |(column, cell): (usize, &BrailleCell)| match (cell.dots, cell.band) {
            _ if marked == Some([row, column]) => "●".into(),
            (0, None) => " ".into(),
            (0, Some(series)) => {
                has_band = true;
                signs.paint(series, BAND)
            }
            _ if signs.has_signs => signs.paint(cell.series, &signs.sign(cell.series).to_string()),
            (dots, _) => {
                let dots = char::from_u32(BLANK_BRAILLE + u32::from(dots)).unwrap_or(' ');
                signs.paint(cell.series, &dots.to_string())
            }
        };
        rows.push(cells.iter().enumerate().map(cell).collect());
    }
    let text = frame.around(&rows, |y| canvas.row(y), |x| canvas.column(x));
    (
        text,
        has_band.then(|| (BAND.into(), "± one standard error".into())),
    )
}

impl BrailleCanvas<'_> {
    /// The position of `x`, in dots from the left.
    fn across(&self, x: f64) -> f64 {
        self.panel.x.share(x) * (2 * self.columns - 1) as f64
    }

    /// The position of `y`, in dots from the top.
    fn down(&self, y: f64) -> f64 {
        (1.0 - self.panel.y.share(y)) * (4 * HEIGHT - 1) as f64
    }

    fn column(&self, x: f64) -> usize {
        self.across(x).round() as usize / 2
    }

    fn row(&self, y: f64) -> usize {
        self.down(y).round() as usize / 4
    }

    /// Draws a path of a series, and its error band.
    fn trace(&mut self, series: usize, path: &[Point]) {
        for (at, &to) in path.iter().enumerate() {
            self.shade(series, path[at.saturating_sub(1)], to);
        }
        let line: Vec<PlotVertex> = path.iter().map(|point| [point.x, point.y]).collect();
        for piece in clip::line(&line, self.panel.window()) {
            for (at, &to) in piece.iter().enumerate() {
                self.dot(series, piece[at.saturating_sub(1)], to);
            }
        }
    }

    /// Sets the dots along one straight segment.
    fn dot(&mut self, series: usize, from: PlotVertex, to: PlotVertex) {
        let (left, top) = (self.across(from[0]), self.down(from[1]));
        let (run, rise) = (self.across(to[0]) - left, self.down(to[1]) - top);
        let steps = run.abs().max(rise.abs()).ceil().max(1.0);
        for share in (0..=steps as usize).map(|step| step as f64 / steps) {
            let [column, row] =
                [left + share * run, top + share * rise].map(|at| at.round() as usize);
            let cell = &mut self.cells[row / 4][column / 2];
            (cell.series, cell.dots) = (series, cell.dots | DOTS[row % 4][column % 2]);
        }
    }

    /// Shades the cells whose middles lie within the error band between two
    /// points.
    fn shade(&mut self, series: usize, from: Point, to: Point) {
        let (x, y) = (&self.panel.x, &self.panel.y);
        let [left, right] = x.window();
        if !(from.has_error() || to.has_error()) || to.x < left || from.x > right {
            return;
        }
        for column in self.column(from.x)..=self.column(to.x) {
            let here = x.at((column as f64 + 0.5) / self.columns as f64);
            let share = if to.x > from.x {
                ((here - from.x) / (to.x - from.x)).clamp(0.0, 1.0)
            } else {
                1.0
            };
            let between = |ends: [f64; 2]| {
                let [start, end] = ends.map(|it| if it.is_finite() { it } else { y.low });
                start + share * (end - start)
            };
            let band = between([from.low, to.low])..=between([from.high, to.high]);
            for (row, cells) in self.cells.iter_mut().enumerate() {
                if band.contains(&y.at(1.0 - (row as f64 + 0.5) / HEIGHT as f64)) {
                    cells[column].band = Some(series);
                }
            }
        }
    }
}
