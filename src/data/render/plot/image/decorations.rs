//! Draws what stands round a panel's frame: ticks, labels, a colour bar, a
//! legend and a title. Each goes outside those before it, so none can overlap.

use super::legend::Legend;
use super::marks::{PlacedPanel, heat_colour};
use super::scene::Align::{End, Middle, Start};
use super::scene::{Fill, Rectangle, SceneCanvas, SceneShape, ShapeOutline, Stroke};
use super::text::{TextBlock, Typesetter};
use super::tick_labels::{AxisDirection, PlacedAxis, TickLabels};
use crate::data::render::plot::axis::{Axis, Scale};
use crate::data::render::plot::figure::{PanelContent, Placement};
use crate::data::render::plot::style::Rgb;

const AXIS_COLOUR: Rgb = [60; 3];
const GRID_COLOUR: Rgb = [228; 3];
/// The length of a labelled tick, in ems.
const TICK_LENGTH: f64 = 0.3;
/// The blank between a text and what it labels, in ems.
const GAP: f64 = 0.25;
/// The width of a heat map's colour bar, in ems.
const COLOUR_BAR_WIDTH: f64 = 0.9;
/// The sizes of a title and of the remark on omitted points, in ems.
pub const TITLE_SIZE: f64 = 1.125;
const REMARK_SIZE: f64 = 0.85;
const COLOUR_STEPS: usize = 64;

/// What a panel shows for itself, and does not leave to a neighbour.
#[derive(Clone, Copy)]
pub struct ShownParts {
    pub x_axis: bool,
    pub y_axis: bool,
    pub colour_bar: bool,
    pub legend: Placement,
    /// The most width that a legend on the right may take.
    pub legend_width: f64,
}

/// How far from the frame the y label and the title stand. Panels share these,
/// so that they line up.
#[derive(Clone, Copy, Default)]
pub struct Offsets {
    pub y_label: f64,
    pub title: f64,
}

pub struct Decorations<'a> {
    placed: PlacedPanel<'a>,
    typesetter: &'a Typesetter<'a>,
    /// The grid lines, which go behind the data.
    pub grid: Vec<SceneShape>,
    /// All the other decorations. Its bounds decide the panel's margins.
    pub canvas: SceneCanvas,
    pub offsets: Offsets,
}

impl<'a> Decorations<'a> {
    /// Draws a panel's decorations. The result's offsets are at least those
    /// that are given.
    pub fn new(
        placed: PlacedPanel<'a>,
        shown: ShownParts,
        offsets: Offsets,
        typesetter: &'a Typesetter,
    ) -> Self {
        let canvas = SceneCanvas::around(placed.frame.grown(TICK_LENGTH * placed.em));
        let mut this = Self {
            placed,
            typesetter,
            grid: Vec::new(),
            canvas,
            offsets,
        };
        this.y_axis(shown.y_axis);
        this.x_axis(shown.x_axis);
        match &placed.panel.content {
            PanelContent::Heat(map) if shown.colour_bar => this.colour_bar(&map.z),
            _ => this.legend(shown),
        }
        this.title();
        this
    }

    fn pen(&self, colour: Rgb) -> Stroke {
        Stroke::solid(colour, 0.07 * self.placed.em)
    }

    fn tick_labels(&self, axis: &Axis, direction: AxisDirection) -> TickLabels {
        let PlacedPanel { frame, em, .. } = self.placed;
        let length = [frame.width(), frame.height()][direction as usize];
        PlacedAxis {
            axis,
            direction,
            length,
            em,
            typesetter: self.typesetter,
        }
        .tick_labels()
    }

    /// Sets the name of an axis of this `length`. The name may reach a little
    /// beyond the axis's ends.
    fn label(&self, text: &str, length: f64) -> TextBlock {
        self.typesetter
            .fitted(text, self.placed.em, length + 1.5 * self.placed.em, 3)
    }

    fn y_axis(&mut self, is_labelled: bool) {
        let (PlacedPanel { panel, frame, em }, pen) = (self.placed, self.pen(AXIS_COLOUR));
        self.canvas.rule(
            [frame.left, frame.top],
            [frame.left, frame.bottom + pen.width / 2.0],
            pen,
        );
        for y in panel
            .y
            .minor_ticks()
            .into_iter()
            .map(|at| self.placed.down(at))
        {
            self.canvas.rule(
                [frame.left - TICK_LENGTH * em / 2.0, y],
                [frame.left, y],
                pen,
            );
        }
        for (share, label) in self.tick_labels(&panel.y, AxisDirection::Up).ticks {
            let y = frame.bottom - share * frame.height();
            self.canvas
                .rule([frame.left - TICK_LENGTH * em, y], [frame.left, y], pen);
            if !matches!(panel.content, PanelContent::Heat(_)) {
                self.grid.push(
                    ShapeOutline::Line(vec![[frame.left, y], [frame.right, y]])
                        .stroked(self.pen(GRID_COLOUR)),
                );
            }
            if is_labelled {
                self.canvas.write(
                    &label,
                    [frame.left - (TICK_LENGTH + GAP) * em, y],
                    [End, Middle],
                    0.0,
                );
            }
        }
        if is_labelled {
            self.offsets.y_label = self
                .offsets
                .y_label
                .max(frame.left - self.canvas.bounds.left + 1.6 * GAP * em);
            let label = self.label(&panel.y.label, frame.height());
            self.canvas.write(
                &label,
                [frame.left - self.offsets.y_label, frame.centre()[1]],
                [Middle, End],
                90.0,
            );
        }
    }

    fn x_axis(&mut self, is_labelled: bool) {
        let (PlacedPanel { panel, frame, em }, pen) = (self.placed, self.pen(AXIS_COLOUR));
        self.canvas
            .rule([frame.left, frame.bottom], [frame.right, frame.bottom], pen);
        for x in panel
            .x
            .minor_ticks()
            .into_iter()
            .map(|at| self.placed.across(at))
        {
            self.canvas.rule(
                [x, frame.bottom],
                [x, frame.bottom + TICK_LENGTH * em / 2.0],
                pen,
            );
        }
        let TickLabels { ticks, angle } = self.tick_labels(&panel.x, AxisDirection::Across);
        for (share, label) in ticks {
            let (x, below) = (
                frame.left + share * frame.width(),
                frame.bottom + (TICK_LENGTH + GAP) * em,
            );
            self.canvas
                .rule([x, frame.bottom], [x, frame.bottom + TICK_LENGTH * em], pen);
            if matches!(
                panel.content,
                PanelContent::Lines(..) | PanelContent::Points(_)
            ) {
                self.grid.push(
                    ShapeOutline::Line(vec![[x, frame.top], [x, frame.bottom]])
                        .stroked(self.pen(GRID_COLOUR)),
                );
            }
            match angle {
                _ if !is_labelled => {}
                0.0 => self.canvas.write(&label, [x, below], [Middle, Start], 0.0),
                _ => {
                    let upper_corner = label.height() / 2.0 * libm::cos(angle.to_radians());
                    self.canvas
                        .write(&label, [x, below + upper_corner], [End, Middle], angle);
                }
            }
        }
        if is_labelled {
            self.below(&self.label(&panel.x.label, frame.width()));
        }
        if let Some(words) = panel.omitted.words() {
            self.below(
                &self
                    .typesetter
                    .fitted(&words, REMARK_SIZE * em, frame.width() + em, 4),
            );
        }
    }

    /// Writes a block under all that has been drawn, centred on the frame.
    fn below(&mut self, block: &TextBlock) {
        let at = [
            self.placed.frame.centre()[0],
            self.canvas.bounds.bottom + GAP * self.placed.em,
        ];
        self.canvas.write(block, at, [Middle, Start], 0.0);
    }

    fn colour_bar(&mut self, z: &Axis) {
        let (PlacedPanel { frame, em, .. }, pen) = (self.placed, self.pen(AXIS_COLOUR));
        let bar = Rectangle::at(
            [frame.right + 0.8 * em, frame.top],
            [COLOUR_BAR_WIDTH * em, frame.height()],
        );
        let steps = match &z.scale {
            Scale::Categories { names, .. } => names.len(),
            _ => COLOUR_STEPS,
        };
        // Each step reaches under the next, so that no seam shows.
        for step in 0..steps {
            let [bottom, top] = [step, (step + 2).min(steps)]
                .map(|it| bar.bottom - bar.height() * it as f64 / steps as f64);
            let colour = heat_colour(z, z.at((step as f64 + 0.5) / steps as f64));
            self.canvas.shapes.push(
                ShapeOutline::Rectangle(Rectangle { top, bottom, ..bar })
                    .filled(Fill::solid(colour)),
            );
        }
        self.canvas
            .shapes
            .push(ShapeOutline::Rectangle(bar).stroked(pen));
        for (share, label) in self.tick_labels(z, AxisDirection::Up).ticks {
            let y = bar.bottom - share * bar.height();
            self.canvas
                .rule([bar.right, y], [bar.right + TICK_LENGTH * em, y], pen);
            self.canvas.write(
                &label,
                [bar.right + (TICK_LENGTH + GAP) * em, y],
                [Start, Middle],
                0.0,
            );
        }
        let at = [self.canvas.bounds.right + GAP * em, frame.centre()[1]];
        self.canvas.write(
            &self.label(&z.label, frame.height()),
            at,
            [Middle, Start],
            90.0,
        );
    }

    /// Draws the legend, if it stands outside the frame.
    fn legend(&mut self, shown: ShownParts) {
        let (PlacedPanel { panel, frame, em }, bounds) = (self.placed, self.canvas.bounds);
        // A legend in rows may reach over the y axis's labels, if it must.
        let rows = || Legend::in_rows(panel, frame.right - bounds.left, em, self.typesetter);
        let start = |legend: &Legend, wanted: f64| {
            wanted.min(frame.right - legend.size[0]).max(bounds.left)
        };
        let (legend, at) = match shown.legend {
            Placement::Top => {
                let legend = rows();
                let at = [
                    start(&legend, frame.left),
                    bounds.top - legend.size[1] - 0.1 * em,
                ];
                (legend, at)
            }
            Placement::Bottom => {
                let legend = rows();
                let at = [
                    start(&legend, frame.centre()[0] - legend.size[0] / 2.0),
                    bounds.bottom + GAP * em,
                ];
                (legend, at)
            }
            Placement::Right => {
                let room = [shown.legend_width, bounds.bottom - frame.top];
                let legend = Legend::in_columns(panel, room, em, self.typesetter);
                (legend, [bounds.right + 0.6 * em, frame.top])
            }
            _ => return,
        };
        legend.draw(at, &mut self.canvas);
    }

    fn title(&mut self) {
        let PlacedPanel { panel, frame, em } = self.placed;
        if let Some(title) = &panel.title {
            self.offsets.title = self.offsets.title.max(frame.top - self.canvas.bounds.top);
            let title = self
                .typesetter
                .fitted(title, TITLE_SIZE * em, frame.width() + 1.5 * em, 3);
            self.canvas.write(
                &title,
                [frame.centre()[0], frame.top - self.offsets.title],
                [Middle, End],
                0.0,
            );
        }
    }
}
