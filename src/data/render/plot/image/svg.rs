//! Writes a scene as SVG, whose text stays text.

use quick_xml::escape::escape;

use super::font::{FAMILY, Slant};
use super::scene::{
    Align, Fill, POINTS_PER_CENTIMETRE, Scene, SceneShape, ShapeOutline, Stroke, Text,
};
use crate::data::render::plot::clip::PlotVertex;
use crate::data::render::plot::style::Rgb;

const PIXELS_PER_POINT: f64 = 96.0 / 72.0;
/// A run of text is shifted only by more than this many points, which is the
/// precision that lengths are written to.
const LEAST_TEXT_SHIFT: f64 = 0.01;

/// Returns the scene as SVG. A figure with a physical size has it in
/// centimetres, and any other in pixels.
pub fn write(scene: &Scene, is_physical: bool) -> String {
    let [width, height] = scene.size.map(|length| match is_physical {
        true => number(length / POINTS_PER_CENTIMETRE) + "cm",
        false => number(length * PIXELS_PER_POINT),
    });
    let view = scene.size.map(number).join(" ");
    // Verdana's letters are about as wide, so the layout holds with it too.
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {view}\" font-family=\"{FAMILY}, Verdana, sans-serif\" stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"#FFFFFF\"/>\n"
    );
    for shape in &scene.shapes {
        text += &match shape {
            SceneShape::Path {
                outline,
                fill,
                stroke,
            } => format!("<{}{}/>\n", element(outline), paint(*fill, *stroke)),
            SceneShape::Text(label) => text_element(label),
        };
    }
    text + "</svg>\n"
}

/// Writes a length to two decimal places. Adding 0.0 turns −0 into 0.
fn number(length: f64) -> String {
    ((length * 100.0).round() / 100.0 + 0.0).to_string()
}

fn colour([red, green, blue]: Rgb) -> String {
    format!("#{red:02X}{green:02X}{blue:02X}")
}

fn attributes<const N: usize>(pairs: [(&str, f64); N]) -> String {
    pairs
        .map(|(name, value)| format!(" {name}=\"{}\"", number(value)))
        .concat()
}

fn element(outline: &ShapeOutline) -> String {
    let points = |vertices: &[PlotVertex]| {
        let pairs: Vec<String> = vertices
            .iter()
            .map(|vertex| vertex.map(number).join(","))
            .collect();
        pairs.join(" ")
    };
    match outline {
        ShapeOutline::Line(vertices) => format!("polyline points=\"{}\"", points(vertices)),
        ShapeOutline::Polygon(vertices) => format!("polygon points=\"{}\"", points(vertices)),
        ShapeOutline::Rectangle(it) => {
            format!(
                "rect{}",
                attributes([
                    ("x", it.left),
                    ("y", it.top),
                    ("width", it.width()),
                    ("height", it.height())
                ])
            )
        }
        ShapeOutline::Circle {
            centre: [x, y],
            radius,
        } => format!(
            "circle{}",
            attributes([("cx", *x), ("cy", *y), ("r", *radius)])
        ),
    }
}

fn paint(fill: Option<Fill>, stroke: Option<Stroke>) -> String {
    let mut text = format!(
        " fill=\"{}\"",
        fill.map_or("none".into(), |fill| colour(fill.colour))
    );
    if let Some(fill) = fill.filter(|fill| fill.opacity < 1.0) {
        text += &attributes([("fill-opacity", fill.opacity)]);
    }
    if let Some(stroke) = stroke {
        text += &format!(
            " stroke=\"{}\"{}",
            colour(stroke.colour),
            attributes([("stroke-width", stroke.width)])
        );
        if !stroke.dash.is_empty() {
            let lengths: Vec<String> = stroke
                .dash_lengths()
                .into_iter()
                .map(|it| number(it.into()))
                .collect();
            text += &format!(" stroke-dasharray=\"{}\"", lengths.join(" "));
        }
    }
    text
}

fn text_element(text: &Text) -> String {
    let (mut body, mut pen, mut rise) = (String::new(), 0.0, 0.0);
    for run in &text.line.runs {
        let shifts = [
            ("dx", (run.start - pen) * text.size),
            ("dy", (rise - run.rise) * text.size),
        ];
        let mut changes: String = shifts
            .into_iter()
            .filter(|shift| shift.1.abs() > LEAST_TEXT_SHIFT)
            .map(|shift| attributes([shift]))
            .collect();
        if run.scale != 1.0 {
            changes += &attributes([("font-size", run.scale * text.size)]);
        }
        if run.shaped.slant == Slant::Italic {
            changes += " font-style=\"italic\"";
        }
        let words = escape(&run.shaped.text);
        body += &if changes.is_empty() {
            words.into()
        } else {
            format!("<tspan{changes}>{words}</tspan>")
        };
        (pen, rise) = (run.start + run.scale * run.shaped.width, run.rise);
    }
    let anchor = match text.align {
        Align::Start => "",
        Align::Middle => " text-anchor=\"middle\"",
        Align::End => " text-anchor=\"end\"",
    };
    let turn = match text.angle {
        0.0 => String::new(),
        angle => format!(
            " transform=\"rotate({} {})\"",
            -angle,
            text.at.map(number).join(" ")
        ),
    };
    let place = attributes([
        ("x", text.at[0]),
        ("y", text.at[1]),
        ("font-size", text.size),
    ]);
    format!("<text{place}{anchor}{turn}>{body}</text>\n")
}
