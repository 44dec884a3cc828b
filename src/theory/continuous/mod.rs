//! Games in which a player picks a point of an interval.

mod error;
mod estimate;
pub mod formula;
mod payoff;
mod search;
