//! Draws a legend in a corner of its panel's frame.

use super::legend::Legend;
use super::marks::PlacedPanel;
use super::scene::{Fill, Rectangle, SceneCanvas, SceneShape, ShapeOutline, Stroke, WHITE};
use super::text::Typesetter;
use crate::data::render::plot::clip;
use crate::data::render::plot::figure::Placement;

const CORNERS: [Placement; 4] = [
    Placement::TopRight,
    Placement::TopLeft,
    Placement::BottomRight,
    Placement::BottomLeft,
];
/// The blank between the frame and the legend's box, in ems.
const MARGIN: f64 = 0.4;
/// The blank between the legend's box and its entries, in ems.
const PADDING: f64 = 0.3;

pub struct Inset<'a> {
    placed: PlacedPanel<'a>,
    legend: Legend,
    placement: Placement,
}

impl<'a> Inset<'a> {
    /// Lays out the panel's legend, or returns `None` if the placement is not
    /// inside the frame.
    pub fn of(
        placed: PlacedPanel<'a>,
        placement: Placement,
        typesetter: &Typesetter,
    ) -> Option<Self> {
        let is_inside = placement == Placement::Best || CORNERS.contains(&placement);
        is_inside.then(|| Self {
            placed,
            legend: Legend::in_columns(placed.panel, room(placed), placed.em, typesetter),
            placement,
        })
    }

    pub fn fits(&self) -> bool {
        (0..2).all(|along| self.legend.size[along] <= room(self.placed)[along])
    }

    fn area(&self, corner: Placement) -> Rectangle {
        let (inside, [width, height]) = (
            self.placed
                .frame
                .grown(-(MARGIN + PADDING) * self.placed.em),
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

    /// Returns the legend's corner. For `Placement::Best` that is the first one
    /// that hides none of the `marks`, and there may be none.
    pub fn corner(&self, marks: &[SceneShape]) -> Option<Placement> {
        let is_empty = |&corner: &Placement| {
            let area = self.area(corner).grown(PADDING * self.placed.em);
            !marks.iter().any(|mark| enters(mark, area))
        };
        match self.placement {
            Placement::Best => CORNERS.into_iter().filter(|_| self.fits()).find(is_empty),
            given => Some(given),
        }
    }

    pub fn draw(&self, corner: Placement) -> Vec<SceneShape> {
        let (area, em) = (self.area(corner), self.placed.em);
        let mut canvas = SceneCanvas::around(area);
        let (backing, edge) = (
            Fill {
                colour: WHITE,
                opacity: 0.92,
            },
            Stroke::solid([200; 3], 0.06 * em),
        );
        canvas
            .shapes
            .push(ShapeOutline::Rectangle(area.grown(PADDING * em)).painted(backing, edge));
        self.legend.draw([area.left, area.top], &mut canvas);
        canvas.shapes
    }
}

/// The width and height that a legend's entries may take inside the frame.
fn room(placed: PlacedPanel) -> [f64; 2] {
    let inside = placed.frame.grown(-(MARGIN + PADDING) * placed.em);
    [inside.width(), inside.height()]
}

/// Whether a shape reaches into `area`. Only a polygon's edges are tested.
fn enters(shape: &SceneShape, area: Rectangle) -> bool {
    let SceneShape::Path { outline, .. } = shape else {
        return false;
    };
    match outline {
        ShapeOutline::Line(vertices) | ShapeOutline::Polygon(vertices) => {
            !clip::line(vertices, area.window()).is_empty()
        }
        ShapeOutline::Rectangle(it) => {
            it.left < area.right
                && area.left < it.right
                && it.top < area.bottom
                && area.top < it.bottom
        }
        ShapeOutline::Circle { centre, radius } => {
            clip::holds(area.grown(*radius).window(), *centre)
        }
    }
}
