//! A picture as paths and texts. Lengths are in points, from the top left.

use tiny_skia::{Path, PathBuilder};

use super::text::{ASCENT, LEADING, TextBlock, TextLine};
use crate::data::render::plot::clip::PlotVertex;
use crate::data::render::plot::style::Rgb;

pub const POINTS_PER_CENTIMETRE: f64 = 72.0 / 2.54;
pub const BLACK: Rgb = [0; 3];
pub const WHITE: Rgb = [255; 3];

pub struct Scene {
    pub size: [f64; 2],
    /// The shapes, from the back to the front, on a white page.
    pub shapes: Vec<SceneShape>,
}

pub enum SceneShape {
    Path {
        outline: ShapeOutline,
        fill: Option<Fill>,
        stroke: Option<Stroke>,
    },
    Text(Text),
}

pub enum ShapeOutline {
    Line(Vec<PlotVertex>),
    Polygon(Vec<PlotVertex>),
    Rectangle(Rectangle),
    Circle { centre: PlotVertex, radius: f64 },
}

#[derive(Debug, Clone, Copy)]
pub struct Fill {
    pub colour: Rgb,
    pub opacity: f64,
}

/// How a line is drawn. Its ends are flat, and its corners round.
#[derive(Debug, Clone, Copy)]
pub struct Stroke {
    pub colour: Rgb,
    pub width: f64,
    /// Alternate lengths of line and gap, as multiples of `width`.
    pub dash: &'static [f64],
}

pub struct Text {
    pub line: TextLine,
    pub size: f64,
    /// The point on the baseline that the text is placed by.
    pub at: PlotVertex,
    pub align: Align,
    /// How far the text is turned, in degrees anticlockwise about `at`.
    pub angle: f64,
}

/// Which part of something lies at the point that it is placed by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Start,
    Middle,
    End,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Rectangle {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Align {
    /// How much of a thing's length lies before the point that it is placed by.
    pub fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

impl Rectangle {
    pub fn between([x, y]: PlotVertex, [other_x, other_y]: PlotVertex) -> Self {
        Self {
            left: x.min(other_x),
            top: y.min(other_y),
            right: x.max(other_x),
            bottom: y.max(other_y),
        }
    }

    pub fn at([left, top]: PlotVertex, [width, height]: [f64; 2]) -> Self {
        Self::between([left, top], [left + width, top + height])
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(self) -> PlotVertex {
        [
            self.left.midpoint(self.right),
            self.top.midpoint(self.bottom),
        ]
    }

    pub fn grown(self, by: f64) -> Self {
        Self {
            left: self.left - by,
            top: self.top - by,
            right: self.right + by,
            bottom: self.bottom + by,
        }
    }

    pub fn including(self, [x, y]: PlotVertex) -> Self {
        Self {
            left: self.left.min(x),
            top: self.top.min(y),
            right: self.right.max(x),
            bottom: self.bottom.max(y),
        }
    }

    /// Returns the range of x and the range of y, as `clip` takes them.
    pub fn window(self) -> [[f64; 2]; 2] {
        [[self.left, self.right], [self.top, self.bottom]]
    }
}

impl Fill {
    pub fn solid(colour: Rgb) -> Self {
        Self {
            colour,
            opacity: 1.0,
        }
    }
}

impl Stroke {
    pub fn solid(colour: Rgb, width: f64) -> Self {
        Self {
            colour,
            width,
            dash: &[],
        }
    }

    pub fn dash_lengths(&self) -> Vec<f32> {
        self.dash
            .iter()
            .map(|length| (length * self.width) as f32)
            .collect()
    }
}

impl ShapeOutline {
    pub fn filled(self, fill: Fill) -> SceneShape {
        SceneShape::Path {
            outline: self,
            fill: Some(fill),
            stroke: None,
        }
    }

    pub fn stroked(self, stroke: Stroke) -> SceneShape {
        SceneShape::Path {
            outline: self,
            fill: None,
            stroke: Some(stroke),
        }
    }

    pub fn painted(self, fill: Fill, stroke: Stroke) -> SceneShape {
        SceneShape::Path {
            outline: self,
            fill: Some(fill),
            stroke: Some(stroke),
        }
    }

    /// Returns the outline as a path, or `None` if it is too small to have one.
    pub fn path(&self) -> Option<Path> {
        let mut path = PathBuilder::new();
        match self {
            Self::Line(vertices) | Self::Polygon(vertices) => {
                let (first, rest) = vertices.split_first()?;
                path.move_to(first[0] as f32, first[1] as f32);
                rest.iter()
                    .for_each(|&[x, y]| path.line_to(x as f32, y as f32));
                if matches!(self, Self::Polygon(_)) {
                    path.close();
                }
            }
            Self::Rectangle(it) => {
                path.push_rect(tiny_skia::Rect::from_ltrb(
                    it.left as f32,
                    it.top as f32,
                    it.right as f32,
                    it.bottom as f32,
                )?);
            }
            Self::Circle {
                centre: [x, y],
                radius,
            } => path.push_circle(*x as f32, *y as f32, *radius as f32),
        }
        path.finish()
    }
}

impl Text {
    /// The distance from `at` to where the line starts, before it is turned.
    pub fn indent(&self) -> f64 {
        -self.align.share() * self.line.width * self.size
    }
}

/// Shapes that are being collected, and a box that grows to hold the texts
/// among them.
pub struct SceneCanvas {
    pub shapes: Vec<SceneShape>,
    pub bounds: Rectangle,
}

impl SceneCanvas {
    pub fn around(bounds: Rectangle) -> Self {
        Self {
            shapes: Vec::new(),
            bounds,
        }
    }

    /// Draws a straight line.
    pub fn rule(&mut self, from: PlotVertex, to: PlotVertex, stroke: Stroke) {
        self.shapes
            .push(ShapeOutline::Line(vec![from, to]).stroked(stroke));
    }

    /// Writes a block of text at `at`, and turns it about that point by `angle`
    /// degrees. The alignments say which point of the block lies there, along
    /// its lines and across them.
    pub fn write(
        &mut self,
        block: &TextBlock,
        at: PlotVertex,
        [along, across]: [Align; 2],
        angle: f64,
    ) {
        let (sine, cosine) = libm::sincos(angle.to_radians());
        let turned =
            |x: f64, y: f64| [at[0] + x * cosine + y * sine, at[1] - x * sine + y * cosine];
        let (left, top) = (
            -along.share() * block.width(),
            -across.share() * block.height(),
        );
        for (row, line) in block
            .lines
            .iter()
            .enumerate()
            .filter(|(_, line)| !line.runs.is_empty())
        {
            let baseline = top + block.size * (ASCENT + LEADING * row as f64);
            let text = Text {
                line: line.clone(),
                size: block.size,
                at: turned(0.0, baseline),
                align: along,
                angle,
            };
            self.shapes.push(SceneShape::Text(text));
        }
        for x in [left, left + block.width()] {
            for y in [top, top + block.height()] {
                self.bounds = self.bounds.including(turned(x, y));
            }
        }
    }
}
