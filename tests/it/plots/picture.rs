//! Reads an SVG as a person would: values by the tick labels, and the room
//! that a text takes by the widths of its letters.

use std::collections::BTreeMap;

use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

use crate::support::Folder;

pub type Point = [f64; 2];

pub struct Picture {
    pub size: Point,
    pub texts: Vec<Text>,
    pub marks: Vec<Mark>,
}

#[derive(Debug)]
pub struct Text {
    pub words: String,
    pub at: Point,
    pub size: f64,
    /// 0 at its start, and 1 at its end.
    anchor: f64,
    angle: f64,
}

#[derive(Debug)]
pub struct Mark {
    pub tag: String,
    pub attributes: BTreeMap<String, String>,
    /// A rectangle's are its top left and bottom right, and a circle's its
    /// centre.
    pub points: Vec<Point>,
}

fn numbers(text: &str) -> Vec<f64> {
    text.split([' ', ',', '(', ')'])
        .filter_map(|it| it.parse().ok())
        .collect()
}

impl Text {
    /// Of a tick's label, such as `−2.5`, `10⁻³` or `2×10⁶`.
    pub fn value(&self) -> Option<f64> {
        let lower = |c| {
            "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
                .chars()
                .position(|it| it == c)
                .map(|at| "0123456789-".as_bytes()[at] as char)
        };
        let exponent: String = self.words.chars().filter_map(lower).collect();
        let plain: String = self
            .words
            .replace('−', "-")
            .chars()
            .filter(|&c| lower(c).is_none())
            .collect();
        if exponent.is_empty() {
            return plain.parse().ok();
        }
        let factor = plain.strip_suffix("10")?;
        let factor = factor
            .strip_suffix('×')
            .map_or(format!("{factor}1"), str::to_owned);
        format!("{factor}e{exponent}").parse().ok()
    }

    /// The corners of its ink, at the most.
    pub fn corners(&self) -> [Point; 4] {
        let font = FontRef::new(dejavu::sans::regular()).unwrap();
        let metrics = font.glyph_metrics(Size::new(self.size as f32), LocationRef::default());
        let advance = |c| {
            font.charmap()
                .map(c)
                .and_then(|it| metrics.advance_width(it))
        };
        let width: f64 = self
            .words
            .chars()
            .map(|c| advance(c).map_or(self.size, f64::from))
            .sum();
        // Kerning takes a little off.
        let (width, (sine, cosine)) = (0.98 * width, self.angle.to_radians().sin_cos());
        [[0.0, -0.8], [1.0, -0.8], [1.0, 0.24], [0.0, 0.24]].map(|[along, down]| {
            let (x, y) = ((along - self.anchor) * width, down * self.size);
            [
                self.at[0] + x * cosine - y * sine,
                self.at[1] + x * sine + y * cosine,
            ]
        })
    }
}

impl Mark {
    pub fn get(&self, name: &str) -> &str {
        self.attributes.get(name).map_or("", String::as_str)
    }
}

impl Picture {
    /// What `plot(ARGUMENTS)` draws.
    #[track_caller]
    pub fn of(setup: &str, arguments: &str) -> Self {
        Self::by(&format!("{setup}plot({arguments}, to: \"p.svg\")"))
    }

    /// What a script writes to `p.svg`.
    #[track_caller]
    pub fn by(script: &str) -> Self {
        let folder = Folder::new();
        folder.run(script).shows(&[]);
        Self::parse(&folder.read("p.svg"))
    }

    pub fn parse(xml: &str) -> Self {
        let document = roxmltree::Document::parse(xml).unwrap();
        let view = numbers(document.root_element().attribute("viewBox").unwrap());
        let (mut texts, mut marks) = (Vec::new(), Vec::new());
        // The first is the background.
        for node in document
            .root_element()
            .children()
            .filter(|it| it.is_element())
            .skip(1)
        {
            let number = |name| node.attribute(name).unwrap().parse::<f64>().unwrap();
            let tag = node.tag_name().name();
            let points = match tag {
                "text" => {
                    texts.push(Text {
                        words: node
                            .descendants()
                            .filter(|it| it.is_text())
                            .filter_map(|it| it.text())
                            .collect(),
                        at: [number("x"), number("y")],
                        size: number("font-size"),
                        anchor: match node.attribute("text-anchor") {
                            Some("middle") => 0.5,
                            Some("end") => 1.0,
                            _ => 0.0,
                        },
                        angle: node.attribute("transform").map_or(0.0, |it| numbers(it)[0]),
                    });
                    continue;
                }
                "rect" => vec![
                    [number("x"), number("y")],
                    [
                        number("x") + number("width"),
                        number("y") + number("height"),
                    ],
                ],
                "circle" => vec![[number("cx"), number("cy")]],
                _ => numbers(node.attribute("points").unwrap())
                    .as_chunks()
                    .0
                    .to_vec(),
            };
            assert!(
                points.as_flattened().iter().all(|it| it.is_finite()),
                "{node:?}"
            );
            let attributes = node
                .attributes()
                .map(|it| (it.name().into(), it.value().into()))
                .collect();
            marks.push(Mark {
                tag: tag.into(),
                attributes,
                points,
            });
        }
        Self {
            size: [view[2], view[3]],
            texts,
            marks,
        }
    }

    pub fn count(&self, words: &str) -> usize {
        self.texts.iter().filter(|text| text.words == words).count()
    }

    pub fn has(&self, words: &str) -> bool {
        self.count(words) > 0
    }

    #[track_caller]
    pub fn says(&self, wanted: &[&str]) {
        let all: Vec<&str> = self.texts.iter().map(|text| &*text.words).collect();
        assert!(wanted.iter().all(|words| self.has(words)), "{all:?}");
    }

    pub fn marks(&self, tag: &str, colour: &str) -> Vec<&Mark> {
        let is_wanted = |mark: &&Mark| {
            mark.tag == tag && [mark.get("fill"), mark.get("stroke")].contains(&colour)
        };
        self.marks.iter().filter(is_wanted).collect()
    }

    /// The places and values of the labels with this anchor: 0.5 for the x
    /// axis, 1 for the y axis, and 0 for a colour bar.
    pub fn ticks(&self, anchor: f64) -> Vec<Point> {
        let labels = self
            .texts
            .iter()
            .filter(|text| text.anchor == anchor && text.angle == 0.0);
        // A digit's middle is about this far above its baseline.
        let place = |text: &Text| {
            if anchor == 0.5 {
                text.at[0]
            } else {
                text.at[1] - 0.35 * text.size
            }
        };
        labels
            .filter_map(|text| Some([place(text), text.value()?]))
            .collect()
    }

    /// The value at a place, on a linear axis of a lone panel.
    pub fn read(&self, anchor: f64, place: f64) -> f64 {
        let ticks = self.ticks(anchor);
        let ([start, low], [end, high]) = (ticks[0], ticks[ticks.len() - 1]);
        low + (place - start) / (end - start) * (high - low)
    }

    pub fn data(&self, points: &[Point]) -> Vec<Point> {
        points
            .iter()
            .map(|&[x, y]| [self.read(0.5, x), self.read(1.0, y)])
            .collect()
    }

    /// No text leaves the page or touches another, and no mark leaves the page.
    #[track_caller]
    pub fn is_tidy(&self, context: &str) {
        let is_on_page =
            |point: &Point| (0..2).all(|along| (0.0..=self.size[along]).contains(&point[along]));
        assert!(
            self.marks
                .iter()
                .flat_map(|mark| &mark.points)
                .all(is_on_page),
            "{context}"
        );
        let boxes: Vec<_> = self.texts.iter().map(Text::corners).collect();
        for (at, text) in self.texts.iter().enumerate() {
            assert!(
                boxes[at].iter().all(is_on_page),
                "{text:?} is clipped in {context}"
            );
            for other in 0..at {
                let are_apart =
                    is_beyond(&boxes[at], &boxes[other]) || is_beyond(&boxes[other], &boxes[at]);
                assert!(
                    are_apart,
                    "{text:?} meets {:?} in {context}",
                    self.texts[other]
                );
            }
        }
    }
}

/// Whether a side of the first box has all of the second outside it.
fn is_beyond(first: &[Point; 4], second: &[Point; 4]) -> bool {
    (0..4).any(|side| {
        let (a, b) = (first[side], first[(side + 1) % 4]);
        second
            .iter()
            .all(|c| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]) <= 0.0)
    })
}
