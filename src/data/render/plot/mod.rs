//! Plots. `build` turns a value into the panels of a figure, and `terminal`
//! and `image` draw that one description.

mod axis;
mod build;
mod clip;
mod figure;
pub mod image;
mod style;
mod terminal;
mod ticks;

pub use axis::{Limits, divided};
pub use build::{Bins, LogAxes, Names, PlotKind, Request, VISIBLE_SHARE, match_styles, panels};
pub use figure::{Figure, Panel, Placement};
