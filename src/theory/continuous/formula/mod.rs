//! Payoff formulas compiled to floats. Beside its value, a formula gives its
//! rounding error, its slope, and how its comparisons came out.

mod builder;
mod changes;
mod dual;
mod extended;
mod lanes;
mod machine;
mod step;

pub use builder::Builder;
pub(super) use extended::NEAR_UNDERFLOW;
pub use machine::Machine;
pub use step::{Formula, Function, Sign, Slot};
