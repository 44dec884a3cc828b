//! Games in which a player picks a point of an interval.

mod estimate;
pub mod formula;
mod payoff;
