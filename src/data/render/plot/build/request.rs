//! The options of `plot`, and the check that they suit each other.

use std::sync::Arc;

use strum::{VariantArray, VariantNames};

use crate::data::render::plot::axis::Limits;
use crate::data::render::plot::figure::Placement;
use crate::data::value::{Fallible, Fault};

/// The options of one call of `plot`. Any that is left out is chosen to suit
/// the data.
#[derive(Debug, Clone, Default)]
pub struct Request {
    pub x: Option<Arc<str>>,
    pub y: Option<Vec<Arc<str>>>,
    pub z: Option<Arc<str>>,
    pub by: Option<Arc<str>>,
    pub panels: Option<Arc<str>>,
    pub kind: Option<PlotKind>,
    pub log: Option<LogAxes>,
    pub title: Option<String>,
    pub x_label: Option<String>,
    pub y_label: Option<String>,
    pub z_label: Option<String>,
    pub x_range: Limits,
    pub y_range: Limits,
    pub z_range: Limits,
    pub bins: Option<Bins>,
    pub points: Option<usize>,
    pub names: Option<Names>,
    pub legend: Placement,
    /// Whether a heat map's first row goes at the top. This is no option of the
    /// user's, but is set for a matrix.
    pub is_top_down: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum PlotKind {
    Line,
    Step,
    Bar,
    Scatter,
    Heatmap,
    Histogram,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum LogAxes {
    None,
    X,
    Y,
    Xy,
    Z,
}

#[derive(Debug, Clone)]
pub enum Bins {
    Count(usize),
    /// The edges of the bins, in rising order.
    Edges(Vec<f64>),
}

/// The option `names`, which renames what the legend shows.
#[derive(Debug, Clone)]
pub enum Names {
    /// A name for each series, each measure or each group.
    InOrder(Vec<String>),
    /// Pairs of an old and a new name. The old one is a column or a value of
    /// `by`.
    Renamed(Vec<[String; 2]>),
}

impl Request {
    pub(super) fn is_log_x(&self) -> bool {
        matches!(self.log, Some(LogAxes::X | LogAxes::Xy))
    }

    pub(super) fn is_log_y(&self) -> bool {
        matches!(self.log, Some(LogAxes::Y | LogAxes::Xy))
    }

    /// Sets the kind of plot if an option that only one kind has is given. It
    /// fails if the options conflict, so that none is ignored in silence.
    pub(super) fn infer_kind(&mut self) -> Fallible<()> {
        let needs = [
            ("z", self.z.is_some(), PlotKind::Heatmap),
            ("z_label", self.z_label.is_some(), PlotKind::Heatmap),
            ("z_range", self.z_range.is_given(), PlotKind::Heatmap),
            (
                "log: \"z\"",
                self.log == Some(LogAxes::Z),
                PlotKind::Heatmap,
            ),
            ("bins", self.bins.is_some(), PlotKind::Histogram),
        ];
        for (option, _, kind) in needs.into_iter().filter(|need| need.1) {
            if *self.kind.get_or_insert(kind) != kind {
                let name = <PlotKind as VariantNames>::VARIANTS[kind as usize];
                return Err(Fault::new(format!(
                    "`{option}` goes only with `kind: \"{name}\"`"
                )));
            }
        }
        if self.kind == Some(PlotKind::Heatmap) && (self.by.is_some() || self.names.is_some()) {
            return Err(Fault::new(
                "a heat map has no series, so it takes neither `by` nor `names`",
            )
            .hint(
                "`panels` draws a map for each value of a column, and `z_label` names the colours",
            ));
        }
        Ok(())
    }
}
