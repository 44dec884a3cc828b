//! Games in which a player's actions are an interval, and their solutions, as a
//! script sees them. The search itself is in `theory::continuous`.

mod expansion;
mod failure;
mod game;
mod generous;
pub mod listing;
mod model;
mod reaction;
mod search;
mod solution;
mod solving;

pub use game::{
    ContinuousGame, ContinuousPlayer, Domain, Evaluator, FormulaCode, FormulaDefinition,
};
pub use generous::generous_end_note;
pub use search::SearchOptions;
pub use solving::supported_ties;
