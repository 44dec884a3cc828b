//! Defines every limit on the size of an input or a value, in one place.
//! docs/formats.md states them to users, and a test checks that it has each.

use super::words::with_separators;

/// An upper bound on a size that the input controls.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limit {
    pub most: usize,
    /// The error message names what is counted by these words.
    unit: &'static str,
}

/// The error for a size that is past a limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("this is past the limit of {} {}", with_separators(.0.most as u64), .0.unit)]
pub struct TooLarge(pub Limit);

impl Limit {
    const fn new(most: usize, unit: &'static str) -> Self {
        Self { most, unit }
    }

    #[inline]
    pub fn check(self, size: usize) -> Result<(), TooLarge> {
        if size > self.most {
            Err(TooLarge(self))
        } else {
            Ok(())
        }
    }
}

pub const PAYOFFS: Limit = Limit::new(32_000_000, "payoffs in a game");
pub const PLAYERS: Limit = Limit::new(24, "players in a game");
pub const LIST_ITEMS: Limit = Limit::new(20_000_000, "items in a list or table");
pub const RESULT_ROWS: Limit = Limit::new(1_000_000, "rows in an experiment's result");
pub const TEXT_BYTES: Limit = Limit::new(10_000_000, "bytes in a text");
pub const NESTING: Limit = Limit::new(200, "levels of nesting");
pub const EXPRESSION_DEPTH: Limit = Limit::new(2_000, "chained operations in an expression");
pub const CALL_DEPTH: Limit = Limit::new(5_000, "nested calls");
pub const EXACT_DIGITS: Limit = Limit::new(20_000, "digits in an exact number");
pub const FILE_BYTES: Limit = Limit::new(256_000_000, "bytes in a file");
pub const PROGRAM_SIZE: Limit = Limit::new(200_000_000, "coefficients in one linear program");
pub const REGRETS: Limit = Limit::new(25_000_000, "conditional regrets for one player");
pub const VERTICES: Limit = Limit::new(5_000_000, "vertices in a best-response polytope");
pub const REGION_CORNERS: Limit =
    Limit::new(50_000, "corners in a region that `discover` explores");
pub const RHAI_ITEMS: Limit = Limit::new(5_000_000, "items in a Rhai array or map");
pub const RHAI_CALL_DEPTH: Limit = Limit::new(500, "nested Rhai calls");
pub const RHAI_NESTING: Limit =
    Limit::new(50_000, "Rhai closures, arrays or maps inside one another");
pub const PLOT_SERIES: Limit = Limit::new(60, "series in a plot");
pub const SCAN_POINTS: Limit = Limit::new(1_000_000, "points in the scan of an interval");
pub const DECISIONS: Limit = Limit::new(500, "decisions in a game or a search");
pub const CONSTRAINTS: Limit = Limit::new(2_000, "constraints in a game");
pub const COMBINATIONS: Limit = Limit::new(2_000_000, "combinations of one player's decisions");
pub const CASES: Limit = Limit::new(4_096, "combinations of listed decisions beside intervals");
pub const PLOT_PANELS: Limit = Limit::new(64, "panels in a figure");
pub const PLOT_POINTS: Limit = Limit::new(1_000_000, "points of a function in a plot");
pub const PLOT_BINS: Limit = Limit::new(10_000, "bins in a histogram");
