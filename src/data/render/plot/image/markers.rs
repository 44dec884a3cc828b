//! Draws sixty markers and sixty hatchings, one for each series that a plot may
//! have.

use std::f64::consts::TAU;

use super::scene::{BLACK, Fill, Rectangle, SceneShape, ShapeOutline, Stroke, WHITE};
use crate::data::render::plot::clip::{self, PlotVertex};
use crate::data::render::plot::style::Rgb;

/// A bar no wider than this many ems is not hatched, since it would vanish
/// under the lines.
const WIDEST_UNHATCHED_BAR: f64 = 0.15;

/// A polygon whose corners lie at even angles round its centre.
struct Star {
    corners: u32,
    /// Where the first corner is, as a share of a turn clockwise from the top.
    turn: f64,
    /// The corners' distances from the centre, as multiples of the marker's
    /// radius. The list repeats round the polygon.
    radii: &'static [f64],
}

const fn star(corners: u32, turn: f64, radii: &'static [f64]) -> Option<Star> {
    Some(Star {
        corners,
        turn,
        radii,
    })
}

/// The outlines of the markers, where `None` is a circle. The radii give each
/// about the same area.
const SILHOUETTES: [Option<Star>; 12] = [
    None,
    star(4, 0.125, &[1.25]),
    star(3, 0.0, &[1.4]),
    star(4, 0.0, &[1.45, 1.05]),
    star(3, 0.5, &[1.4]),
    star(8, 0.125, &[1.6, 0.55]),
    star(10, 0.0, &[1.55, 0.68]),
    star(3, 0.75, &[1.4]),
    star(8, 0.0, &[1.6, 0.55]),
    star(3, 0.25, &[1.4]),
    star(5, 0.0, &[1.2]),
    star(4, 0.25, &[1.6, 0.8]),
];

/// Draws the marker `number`. The silhouettes come round five times: solid,
/// hollow, with a dot, with a level bar and with an upright one.
pub fn marker(number: usize, centre: PlotVertex, radius: f64, colour: Rgb) -> Vec<SceneShape> {
    let round = number / SILHOUETTES.len();
    let radius = if round == 0 { radius } else { 1.1 * radius };
    let offset = |x: f64, y: f64| [centre[0] + x * radius, centre[1] + y * radius];
    let outline = match &SILHOUETTES[number % SILHOUETTES.len()] {
        None => ShapeOutline::Circle { centre, radius },
        Some(Star {
            corners,
            turn,
            radii,
        }) => {
            let corner = |(at, reach): (u32, &f64)| {
                let (sine, cosine) =
                    libm::sincos(TAU * (turn + f64::from(at) / f64::from(*corners)));
                offset(reach * sine, -reach * cosine)
            };
            ShapeOutline::Polygon(
                (0..*corners)
                    .zip(radii.iter().cycle())
                    .map(corner)
                    .collect(),
            )
        }
    };
    let (fill, pen) = (Fill::solid(colour), Stroke::solid(colour, 0.28 * radius));
    let bar = |x: f64, y: f64| ShapeOutline::Line(vec![offset(-x, -y), offset(x, y)]).stroked(pen);
    let inside = match round {
        0 => return vec![outline.filled(fill)],
        1 => None,
        2 => Some(
            ShapeOutline::Circle {
                centre,
                radius: 0.3 * radius,
            }
            .filled(fill),
        ),
        3 => Some(bar(1.6, 0.0)),
        _ => Some(bar(0.0, 1.6)),
    };
    [outline.painted(Fill::solid(WHITE), pen)]
        .into_iter()
        .chain(inside)
        .collect()
}

/// The hatchings, with the plainest first. Each is a set of the four directions
/// of [`NORMALS`], as bits.
const HATCHINGS: [u8; 15] = [1, 2, 4, 3, 8, 12, 5, 6, 9, 10, 7, 11, 13, 14, 15];
/// The unit normal to the lines of each direction of hatching.
const NORMALS: [PlotVertex; 4] = [[0.707, 0.707], [0.707, -0.707], [0.0, 1.0], [1.0, 0.0]];

/// How a hatching's lines are drawn. The lengths are in ems.
struct Ruling {
    spacing: f64,
    width: f64,
    colour: Rgb,
}

#[rustfmt::skip]
const RULINGS: [Ruling; 4] = [
    Ruling { spacing: 0.5, width: 0.07, colour: WHITE },
    Ruling { spacing: 0.5, width: 0.07, colour: BLACK },
    Ruling { spacing: 0.28, width: 0.05, colour: WHITE },
    Ruling { spacing: 0.5, width: 0.18, colour: WHITE },
];

/// Draws a bar of the series `number`. The first series is plain, and the
/// others are hatched.
pub fn bar(number: usize, area: Rectangle, em: f64, colour: Rgb) -> Vec<SceneShape> {
    let mut shapes = vec![ShapeOutline::Rectangle(area).filled(Fill::solid(colour))];
    let Some(pattern) = number
        .checked_sub(1)
        .filter(|_| area.width() > WIDEST_UNHATCHED_BAR * em)
    else {
        return shapes;
    };
    let directions = HATCHINGS[pattern % HATCHINGS.len()];
    let ruling = &RULINGS[pattern / HATCHINGS.len() % RULINGS.len()];
    let (spacing, pen) = (
        ruling.spacing * em,
        Stroke::solid(ruling.colour, ruling.width * em),
    );
    let (reach, [x, y]) = (area.width() + area.height(), area.centre());
    let lines = (reach / spacing / 2.0).ceil() as i32;
    for (bit, [across, down]) in NORMALS.into_iter().enumerate() {
        for line in (-lines..=lines).filter(|_| directions >> bit & 1 == 1) {
            let shift = f64::from(line) * spacing;
            let end = |reach: f64| {
                [
                    x + shift * across + reach * down,
                    y + shift * down - reach * across,
                ]
            };
            let pieces = clip::line(&[end(-reach), end(reach)], area.window());
            shapes.extend(
                pieces
                    .into_iter()
                    .map(|piece| ShapeOutline::Line(piece).stroked(pen)),
            );
        }
    }
    shapes.push(ShapeOutline::Rectangle(area).stroked(Stroke::solid(colour, 0.06 * em)));
    shapes
}
