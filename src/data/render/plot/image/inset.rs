//! A legend in a corner of its panel.

use super::legend::Legend;
use super::marks::Plane;
use super::scene::{Canvas, Fill, Outline, Rectangle, Shape, Stroke, WHITE};
use super::text::Typesetter;
use crate::data::render::plot::clip;
use crate::data::render::plot::figure::Placement;

const CORNERS: [Placement; 4] = [
    Placement::TopRight,
    Placement::TopLeft,
    Placement::BottomRight,
    Placement::BottomLeft,
];
/// In ems: from the frame to the legend's box, and from that to its entries.
const MARGIN: f64 = 0.4;
const PADDING: f64 = 0.3;

pub struct Inset<'a> {
    plane: Plane<'a>,
    legend: Legend,
}

impl<'a> Inset<'a> {
    /// `None` if the panel has no legend inside it.
    pub fn of(plane: Plane<'a>, typesetter: &Typesetter) -> Option<Self> {
        let panel = plane.panel;
        let is_inside = panel.legend == Placement::Best || CORNERS.contains(&panel.legend);
        (is_inside && !panel.keys.is_empty()).then(|| Self {
            plane,
            legend: Legend::in_columns(panel, room(plane), plane.em, typesetter),
        })
    }

    pub fn fits(&self) -> bool {
        (0..2).all(|along| self.legend.size[along] <= room(self.plane)[along])
    }

    fn area(&self, corner: Placement) -> Rectangle {
        let (inside, [width, height]) = (
            self.plane.frame.grown(-(MARGIN + PADDING) * self.plane.em),
            self.legend.size,
        );
        let is_left = matches!(corner, Placement::TopLeft | Placement::BottomLeft);
        let is_top = matches!(corner, Placement::TopLeft | Placement::TopRight);
        let left = if is_left {
            inside.left
        } else {
            inside.right - width
        };
        Rectangle::at(
            [
                left,
                if is_top {
                    inside.top
                } else {
                    inside.bottom - height
                },
            ],
            self.legend.size,
        )
    }

    /// `marks` are the panel's data, as drawn.
    pub fn draw(&self, marks: &[Shape]) -> Vec<Shape> {
        let em = self.plane.em;
        let hidden = |corner| {
            marks
                .iter()
                .map(|mark| overlap(mark, self.area(corner).grown(PADDING * em)))
                .sum::<f64>()
        };
        let corner = match self.plane.panel.legend {
            Placement::Best => CORNERS
                .into_iter()
                .min_by(|&a, &b| hidden(a).total_cmp(&hidden(b))),
            given => Some(given),
        };
        let area = self.area(corner.unwrap_or(CORNERS[0]));
        let mut canvas = Canvas::around(area);
        let (backing, edge) = (
            Fill {
                colour: WHITE,
                opacity: 0.92,
            },
            Stroke::solid([200; 3], 0.06 * em),
        );
        canvas
            .shapes
            .push(Outline::Rectangle(area.grown(PADDING * em)).painted(backing, edge));
        self.legend.draw([area.left, area.top], &mut canvas);
        canvas.shapes
    }
}

fn room(plane: Plane) -> [f64; 2] {
    let inside = plane.frame.grown(-(MARGIN + PADDING) * plane.em);
    [inside.width(), inside.height()]
}

/// Roughly how much of a shape's outline lies within `area`, in points.
fn overlap(shape: &Shape, area: Rectangle) -> f64 {
    let line = match shape {
        Shape::Path { outline, .. } => match outline {
            Outline::Line(vertices) | Outline::Polygon(vertices) => vertices.clone(),
            Outline::Rectangle(it) => vec![
                [it.left, it.bottom],
                [it.left, it.top],
                [it.right, it.top],
                [it.right, it.bottom],
            ],
            Outline::Circle {
                centre: [x, y],
                radius,
            } => vec![[x - 3.0 * radius, *y], [x + 3.0 * radius, *y]],
        },
        Shape::Text(_) => Vec::new(),
    };
    let pieces = clip::line(&line, area.window());
    let steps = pieces.iter().flat_map(|piece| piece.array_windows());
    steps
        .map(|[from, to]| (to[0] - from[0]).abs() + (to[1] - from[1]).abs())
        .sum()
}
