//! Picks as many ticks for an axis as its labels have room for.

use std::f64::consts::FRAC_1_SQRT_2;

use super::text::{LEADING, TextBlock, Typesetter};
use crate::data::render::plot::axis::{Axis, Scale};

/// The usual distance between ticks, across the page and up it, in ems.
const USUAL_TICK_SPACING: [f64; 2] = [3.1, 2.1];
/// The least blank between two labels, across the page and up it, in ems.
const LEAST_LABEL_GAP: [f64; 2] = [0.55, 0.1];
const MOST_PARTS: usize = 8;
/// A name is cut beyond this many ems.
const LONGEST_NAME: f64 = 14.0;
const MOST_LINES: usize = 3;
/// Crowded names may be set as small as this many ems, so that all of them
/// show.
const SMALLEST_NAME_SIZE: f64 = 0.55;
/// A name may overfill its room by this share of the room before names are
/// skipped. A size that was chosen to fit exactly must not fail by rounding.
const FIT_SLACK_SHARE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub enum AxisDirection {
    Across,
    Up,
}

pub struct TickLabels {
    /// Each tick's share of the axis, and its label.
    pub ticks: Vec<(f64, TextBlock)>,
    /// How far the labels are turned, in degrees anticlockwise.
    pub angle: f64,
}

/// An axis as it lies on the page.
pub struct PlacedAxis<'a> {
    pub axis: &'a Axis,
    pub direction: AxisDirection,
    /// The length of the axis, in points.
    pub length: f64,
    pub em: f64,
    pub typesetter: &'a Typesetter<'a>,
}

impl PlacedAxis<'_> {
    pub fn tick_labels(&self) -> TickLabels {
        match &self.axis.scale {
            Scale::Categories {
                names,
                are_numbers: false,
            } => self.of_names(names),
            Scale::Categories { names, .. } => {
                let most = names.len().min((self.length / self.em) as usize);
                self.densest_without_overlap(most)
            }
            Scale::Linear | Scale::Log => {
                let usual = (self.length / (USUAL_TICK_SPACING[self.direction as usize] * self.em))
                    .round() as usize;
                let usual = usual.clamp(2, MOST_PARTS);
                // Two ticks are too few to read a value by.
                let enough =
                    (usual..=2 * MOST_PARTS).find(|&parts| self.axis.ticks(parts).len() >= 3);
                self.densest_without_overlap(enough.unwrap_or(usual))
            }
        }
    }

    /// Returns the ticks for up to `parts` parts, with their texts set by
    /// `label`.
    fn labelled(&self, parts: usize, angle: f64, label: impl Fn(&str) -> TextBlock) -> TickLabels {
        let ticks = self.axis.ticks(parts).into_iter();
        TickLabels {
            ticks: ticks
                .map(|tick| (self.axis.share(tick.at), label(&tick.text)))
                .collect(),
            angle,
        }
    }

    /// Returns the ticks with the most parts, up to `most`, whose labels do not
    /// touch.
    fn densest_without_overlap(&self, most: usize) -> TickLabels {
        let with_parts =
            |parts| self.labelled(parts, 0.0, |text| self.typesetter.plain(text, self.em));
        let mut candidates = (1..=most).rev().map(with_parts);
        candidates
            .find(|labels| labels.ticks.len() > 1 && self.are_apart(labels))
            .unwrap_or_else(|| {
                // If all of them crowd, the outermost two ticks are kept, or
                // else just one.
                let mut ends = with_parts(most);
                ends.ticks.drain(1..ends.ticks.len().max(2) - 1);
                ends.ticks
                    .truncate(if self.are_apart(&ends) { 2 } else { 1 });
                ends
            })
    }

    fn are_apart(&self, labels: &TickLabels) -> bool {
        let extent = |label: &TextBlock| match self.direction {
            AxisDirection::Across => label.width(),
            AxisDirection::Up => label.height(),
        };
        let blank = LEAST_LABEL_GAP[self.direction as usize] * self.em;
        labels
            .ticks
            .array_windows()
            .all(|[(here, first), (there, second)]| {
                (there - here).abs() * self.length >= extent(first).midpoint(extent(second)) + blank
            })
    }

    /// Labels an axis of names. They are level if they fit. Otherwise they are
    /// slanted, then upright, then smaller, and at last only some are shown.
    fn of_names(&self, names: &[String]) -> TickLabels {
        let (em, slot) = (self.em, self.length / (self.axis.high - self.axis.low));
        let whole = |name: &str, size, room, lines| self.typesetter.whole(name, size, room, lines);
        if matches!(self.direction, AxisDirection::Across) && slot > em {
            let level =
                |name: &str, size| whole(name, size, slot - LEAST_LABEL_GAP[0] * em, MOST_LINES);
            let mut sizes = [1.0, 0.9, 0.8].into_iter().map(|share| share * em);
            if let Some(size) =
                sizes.find(|&size| names.iter().all(|name| level(name, size).is_some()))
            {
                return self.labelled(names.len(), 0.0, |name| {
                    level(name, size).unwrap_or_else(|| self.typesetter.plain(name, size))
                });
            }
        }
        // `depth` is the room between neighbouring names, measured across their
        // lines.
        let (angle, depth) = match self.direction {
            AxisDirection::Up => (0.0, slot),
            AxisDirection::Across if slot * FRAC_1_SQRT_2 >= LEADING * em => {
                (45.0, slot * FRAC_1_SQRT_2)
            }
            AxisDirection::Across => (90.0, slot),
        };
        let size = (depth / LEADING).clamp(SMALLEST_NAME_SIZE * em, em);
        // Half a line parts one wrapped name from the next.
        let lines = ((depth / (LEADING * size) - 0.5) as usize).clamp(1, MOST_LINES);
        let stride = (LEADING * size / depth - FIT_SLACK_SHARE).ceil().max(1.0) as usize;
        self.labelled((names.len() / stride).max(1), angle, |name| {
            let mut rooms = [0.6, 1.0]
                .into_iter()
                .map(|share| share * LONGEST_NAME * em);
            let wrapped = rooms.find_map(|room| whole(name, size, room, lines));
            wrapped.unwrap_or_else(|| self.typesetter.elided(name, size, LONGEST_NAME * em))
        })
    }
}
