//! Plots: one description of a figure, drawn in the terminal or to SVG and PNG.

mod axis;
mod data;
mod image;
mod reaction;
mod terminal;

pub use data::Request;
pub use image::{png, svg};
pub use terminal::draw as terminal;

use strum::{VariantArray, VariantNames};

use axis::Axis;

#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Kind {
    Line,
    Step,
    Bar,
    Scatter,
}

pub struct Figure {
    title: Option<String>,
    kind: Kind,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
    /// A point to single out with a dot.
    mark: Option<[f64; 2]>,
}

struct Series {
    name: String,
    /// In order of x. `None` breaks the line where a value is missing or off a
    /// log axis.
    points: Vec<Option<Point>>,
    /// A level to compare with, drawn dashed.
    is_reference: bool,
}

/// In the axes' own coordinates, which are logarithms on a log axis.
#[derive(Debug, Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
    /// One standard error below and above.
    low: f64,
    high: f64,
}

impl Series {
    /// The unbroken stretches, with the corners of the steps put in.
    fn paths(&self, kind: Kind) -> impl Iterator<Item = Vec<Point>> + '_ {
        self.points
            .split(Option::is_none)
            .filter(|stretch| !stretch.is_empty())
            .map(move |stretch| {
                let mut path: Vec<Point> = Vec::new();
                for &point in stretch.iter().flatten() {
                    path.extend(
                        path.last()
                            .filter(|_| kind == Kind::Step)
                            .map(|&before| Point {
                                x: point.x,
                                ..before
                            }),
                    );
                    path.push(point);
                }
                path
            })
    }
}

impl Figure {
    /// Where bars start.
    fn base(&self) -> f64 {
        if self.y.scale == axis::Scale::Log {
            self.y.low
        } else {
            0.0
        }
    }
}
