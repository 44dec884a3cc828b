//! Shares a page among the panels, whose frames are all one size.
//!
//! The margins that a panel needs depend on its ticks, and those on the size of
//! its frame. So the margins are found by fixed-point iteration: the
//! decorations are drawn for a guess, the margins are read off what they cover,
//! and that is repeated until the margins hold them. Margins are never
//! estimated.
//!
//! A *track* is a column or a row of the grid of panels. In an array of two,
//! such as a size, `along` is 0 for across the page and 1 for down it.

use super::decorations::{Decorations, Offsets, ShownParts, TITLE_SIZE};
use super::inset::Inset;
use super::legend::{Legend, Swatch};
use super::marks::PlacedPanel;
use super::scene::{Align, POINTS_PER_CENTIMETRE, Rectangle, Scene, SceneCanvas, SceneShape};
use super::text::Typesetter;
use crate::base::diagnostic::Diagnostic;
use crate::base::watch::Watch;
use crate::data::render::plot::figure::{Figure, Panel, PanelContent, Placement};
use crate::data::value::{Fallible, Fault};
use crate::theory::number::rounded;

/// The default size of text in points, for a screen and for a figure that is
/// given its printed size.
const SCREEN_FONT: f64 = 11.0;
const PRINT_FONT: f64 = 8.0;
/// The blank round the page, in ems.
const BORDER: f64 = 0.3;
/// The blank between columns and between rows, in ems.
const GUTTERS: [f64; 2] = [1.0, 0.7];
/// The least width and height of a frame, in ems.
const LEAST_FRAME: [f64; 2] = [5.0, 3.5];
/// The frames must get this share of the page's width, and of its height.
const LEAST_FRAME_SHARE: f64 = 0.35;
/// A column of a legend on the right may take this share of the width.
const LEGEND_SHARE: f64 = 0.36;
/// A layout whose margins have not settled in this many passes does not fit.
const MOST_PASSES: usize = 12;
/// The first passes start from rough guesses, so they may shrink a margin as
/// well as widen it.
const ROUGH_PASSES: usize = 2;
/// A margin is widened only by more than this many points. A smaller change
/// could not be seen, and would keep the passes from settling.
const LEAST_MARGIN_CHANGE: f64 = 0.1;
/// A layout that does not fit is tried again with its text this much smaller in
/// proportion to the page, up to [`MOST_ATTEMPTS`] times in all.
const SHRINK_FACTOR: f64 = 0.9;
const MOST_ATTEMPTS: i32 = 14;

/// Lays out a figure. It also returns a warning if the text had to be smaller
/// than was asked for.
pub fn scene(
    figure: &Figure,
    typesetter: &Typesetter,
    watch: &Watch,
) -> Fallible<(Scene, Option<Diagnostic>)> {
    let font = figure.font_size.unwrap_or(if figure.size.is_some() {
        PRINT_FONT
    } else {
        SCREEN_FONT
    });
    let hint = "give it a larger `size`, shorter labels, or `legend: \"none\"`";
    for shrinkage in (0..MOST_ATTEMPTS).map(|attempt| SHRINK_FACTOR.powi(attempt)) {
        watch.check()?;
        // If the page's size is free, the page grows and the text keeps its
        // size.
        let (size, em) = match figure.size {
            Some(size) => (
                size.map(|length| length * POINTS_PER_CENTIMETRE),
                font * shrinkage,
            ),
            None => (
                usual_size(figure).map(|length| (length / shrinkage / 3.0).round() * 3.0),
                font,
            ),
        };
        let legends = figure.panels.iter().map(|panel| panel.legend).collect();
        if let Some(shapes) = (PageLayout {
            figure,
            size,
            em,
            legends,
            typesetter,
        })
        .draw()
        {
            let message = format!(
                "to fit the figure's size, its text is set at {} pt, not {font}",
                rounded(em, 2)
            );
            return Ok((
                Scene { size, shapes },
                (em < font).then(|| Diagnostic::unplaced(message).hint(hint)),
            ));
        }
    }
    Err(Fault::new("the labels leave no room for the plot").hint(hint))
}

/// The size in points of a figure that is given none. One plot is 720 × 460
/// pixels.
fn usual_size(figure: &Figure) -> [f64; 2] {
    let rows = figure.panels.len().div_ceil(figure.columns) as f64;
    match figure.columns {
        1 => [540.0, 195.0 + 150.0 * rows],
        columns => [60.0 + 270.0 * columns as f64, 45.0 + 210.0 * rows],
    }
}

/// One attempt to lay out a figure, at one size of page and of text.
struct PageLayout<'a> {
    figure: &'a Figure,
    size: [f64; 2],
    em: f64,
    /// Where each panel's legend goes.
    legends: Vec<Placement>,
    typesetter: &'a Typesetter<'a>,
}

/// A column or a row of the grid.
#[derive(Clone, Copy, Default, PartialEq)]
struct Track {
    /// The margins before and after the track's frames.
    margins: [f64; 2],
    /// How far a column's y labels, or a row's titles, stand from their frames.
    offset: f64,
}

/// The grid's columns, and then its rows.
type Tracks = [Vec<Track>; 2];

impl<'f> PageLayout<'f> {
    /// Returns the page's shapes, or `None` if the figure does not fit.
    fn draw(mut self) -> Option<Vec<SceneShape>> {
        let mut area = Rectangle::at([0.0; 2], self.size).grown(-BORDER * self.em);
        let mut canvas = SceneCanvas::around(area);
        self.title(&mut area, &mut canvas);
        self.shared_legend(&mut area, &mut canvas);
        if canvas.bounds.width() > self.size[0] || canvas.bounds.height() > self.size[1] {
            return None;
        }
        let tracks = self.settled_tracks(area)?;
        for (at, placed) in self.placed_panels(area, &tracks).into_iter().enumerate() {
            let (decorations, marks) = (self.decorations(at, placed, &tracks), placed.marks());
            let inset = match Inset::of(placed, self.shown_parts(at).legend, self.typesetter) {
                None => Vec::new(),
                Some(inset) if let Some(corner) = inset.corner(&marks) => {
                    inset.fits().then(|| inset.draw(corner))?
                }
                // With no empty corner, the best place is outside.
                Some(_) => {
                    for (legend, panel) in self.legends.iter_mut().zip(&self.figure.panels) {
                        if *legend == Placement::Best && panel.keys == self.figure.panels[at].keys {
                            *legend = Placement::Top;
                        }
                    }
                    return self.draw();
                }
            };
            // The axes go over an area's edge, but under a marker.
            let layers = match placed.panel.content {
                PanelContent::Lines(..) | PanelContent::Points(_) => {
                    [decorations.grid, decorations.canvas.shapes, marks, inset]
                }
                _ => [decorations.grid, marks, decorations.canvas.shapes, inset],
            };
            canvas.shapes.extend(layers.into_iter().flatten());
        }
        Some(canvas.shapes)
    }

    /// Draws the figure's title, and takes the room for it out of `area`.
    fn title(&self, area: &mut Rectangle, canvas: &mut SceneCanvas) {
        if let Some(title) = &self.figure.title {
            let title = self
                .typesetter
                .fitted(title, TITLE_SIZE * self.em, area.width(), 3);
            canvas.write(
                &title,
                [area.centre()[0], area.top],
                [Align::Middle, Align::Start],
                0.0,
            );
            area.top += title.height() + BORDER * self.em;
        }
    }

    /// The panel whose legend serves all the panels, if they have the same one
    /// outside their frames.
    fn legend_owner(&self) -> Option<&Panel> {
        let (first, others) = self.figure.panels.split_first()?;
        let is_outside = matches!(
            self.legends[0],
            Placement::Top | Placement::Bottom | Placement::Right
        );
        let is_alike = |(other, &legend): (&Panel, &Placement)| {
            other.keys == first.keys
                && legend == self.legends[0]
                && Swatch::of(&other.content) == Swatch::of(&first.content)
        };
        let are_alike = others.iter().zip(&self.legends[1..]).all(is_alike);
        (is_outside && !first.keys.is_empty() && !others.is_empty() && are_alike).then_some(first)
    }

    /// Draws the legend that all the panels share, if there is one, and takes
    /// the room for it out of `area`.
    fn shared_legend(&self, area: &mut Rectangle, canvas: &mut SceneCanvas) {
        let Some(panel) = self.legend_owner() else {
            return;
        };
        let (gap, [x, y]) = (0.4 * self.em, area.centre());
        if self.legends[0] == Placement::Right {
            let legend = Legend::in_columns(
                panel,
                [LEGEND_SHARE * area.width(), area.height()],
                self.em,
                self.typesetter,
            );
            legend.draw(
                [area.right - legend.size[0], y - legend.size[1] / 2.0],
                canvas,
            );
            area.right -= legend.size[0] + gap;
            return;
        }
        let legend = Legend::in_rows(panel, area.width(), self.em, self.typesetter);
        let [width, height] = legend.size;
        if self.legends[0] == Placement::Top {
            legend.draw([x - width / 2.0, area.top], canvas);
            area.top += height + gap;
        } else {
            legend.draw([x - width / 2.0, area.bottom - height], canvas);
            area.bottom -= height + gap;
        }
    }

    /// Decides what the panel `at` shows for itself. A facet leaves to its
    /// neighbour what the two have in common.
    fn shown_parts(&self, at: usize) -> ShownParts {
        let Figure {
            panels, columns, ..
        } = self.figure;
        let (panel, column) = (&panels[at], at % columns);
        let facet = |at: Option<usize>| {
            panels
                .get(at?)
                .filter(|other| other.is_facet && panel.is_facet)
        };
        let left = facet(at.checked_sub(1).filter(|_| column > 0));
        let right = facet((column + 1 < *columns).then_some(at + 1));
        let has_same_colours = |other: &Panel| matches!((&panel.content, &other.content), (PanelContent::Heat(a), PanelContent::Heat(b)) if a.z == b.z);
        let is_repeat = facet(at.checked_sub(1)).is_some_and(|before| before.keys == panel.keys);
        ShownParts {
            x_axis: facet(Some(at + columns)).is_none_or(|below| below.x != panel.x),
            y_axis: left.is_none_or(|left| left.y != panel.y),
            colour_bar: panel.legend != Placement::None && !right.is_some_and(has_same_colours),
            legend: match panel.keys.is_empty() || self.legend_owner().is_some() || is_repeat {
                true => Placement::None,
                false => self.legends[at],
            },
            legend_width: LEGEND_SHARE * self.size[0] / *columns as f64,
        }
    }

    /// The column and the row of the panel `at`.
    fn cell(&self, at: usize) -> [usize; 2] {
        [at % self.figure.columns, at / self.figure.columns]
    }

    fn decorations<'a>(
        &'a self,
        at: usize,
        placed: PlacedPanel<'a>,
        [columns, rows]: &Tracks,
    ) -> Decorations<'a> {
        let [column, row] = self.cell(at);
        let offsets = Offsets {
            y_label: columns[column].offset,
            title: rows[row].offset,
        };
        Decorations::new(placed, self.shown_parts(at), offsets, self.typesetter)
    }

    /// The width or the height that the margins leave to each frame.
    fn frame_length(&self, area: Rectangle, tracks: &Tracks, along: usize) -> f64 {
        let ([start, end], count) = (area.window()[along], tracks[along].len() as f64);
        let margins: f64 = tracks[along].iter().flat_map(|track| track.margins).sum();
        (end - start - margins - GUTTERS[along] * self.em * (count - 1.0)) / count
    }

    fn placed_panels(&self, area: Rectangle, tracks: &Tracks) -> Vec<PlacedPanel<'f>> {
        let size = [0, 1].map(|along| self.frame_length(area, tracks, along));
        let start = |along: usize, at: usize| {
            let before = tracks[along][..at].iter().map(|track| {
                track.margins[0] + size[along] + track.margins[1] + GUTTERS[along] * self.em
            });
            area.window()[along][0] + before.sum::<f64>() + tracks[along][at].margins[0]
        };
        let placed = |(at, panel)| {
            let [column, row] = self.cell(at);
            PlacedPanel {
                panel,
                frame: Rectangle::at([start(0, column), start(1, row)], size),
                em: self.em,
            }
        };
        self.figure.panels.iter().enumerate().map(placed).collect()
    }

    /// Finds margins that hold the decorations of the frames that they leave.
    /// Returns `None` if the frames get too small, or the margins do not
    /// settle.
    fn settled_tracks(&self, area: Rectangle) -> Option<Tracks> {
        let counts = [
            self.figure.columns,
            self.figure.panels.len().div_ceil(self.figure.columns),
        ];
        let empty = counts.map(|count| vec![Track::default(); count]);
        let mut tracks = empty.clone();
        for pass in 0..MOST_PASSES {
            let is_ample = |along: usize| {
                let least = (LEAST_FRAME[along] * self.em)
                    .max(LEAST_FRAME_SHARE * self.size[along] / counts[along] as f64);
                self.frame_length(area, &tracks, along) >= least
            };
            if !(is_ample(0) && is_ample(1)) {
                return None;
            }
            // After the rough passes, margins only grow, so that they cannot
            // swing to and fro.
            let mut needed = if pass < ROUGH_PASSES {
                empty.clone()
            } else {
                tracks.clone()
            };
            for (at, placed) in self.placed_panels(area, &tracks).into_iter().enumerate() {
                let Decorations {
                    canvas, offsets, ..
                } = self.decorations(
                    at,
                    placed,
                    if pass < ROUGH_PASSES { &empty } else { &tracks },
                );
                for (along, offset) in [offsets.y_label, offsets.title].into_iter().enumerate() {
                    let ([start, end], [before, after]) =
                        (placed.frame.window()[along], canvas.bounds.window()[along]);
                    needed[along][self.cell(at)[along]]
                        .widen([start - before, after - end], offset);
                }
            }
            if pass >= ROUGH_PASSES && needed == tracks {
                return Some(tracks);
            }
            tracks = needed;
        }
        None
    }
}

impl Track {
    /// Raises the margins and the offset to those given, where the change is
    /// large enough to see.
    fn widen(&mut self, margins: [f64; 2], offset: f64) {
        let [before, after] = &mut self.margins;
        for (held, needed) in [
            (before, margins[0]),
            (after, margins[1]),
            (&mut self.offset, offset),
        ] {
            if needed > *held + LEAST_MARGIN_CHANGE {
                *held = needed;
            }
        }
    }
}
