//! Games with an interval and with several decisions or constraints, and their
//! solutions, as a script sees them. The mathematics is in `theory::bilevel`.

mod decision;
mod definition;
mod expansion;
mod failure;
mod game;
mod listing;
mod model;
mod reaction;
mod reading;
mod search;
mod solution;
mod solving;

pub use decision::{DecisionRange, Decisions, NamedDecision, describe_values};
pub use definition::{
    Compilation, DecisionDefinition, DecisionEvaluator, DecisionGoal, GameFormula,
};
pub use game::DecisionGame;
