//! Payoff formulas compiled to floats. Beside its value, a formula gives its
//! rounding error, its slope, and how its comparisons came out.
//!
//! A [`FormulaBuilder`] makes a [`Formula`], which is straight-line code. A
//! [`Machine`] runs it on dual numbers: at one point for a reading, or at a
//! batch of points to find the cells of a scan that matter. Where underflow may
//! have shaped a best response, the machine runs it again in `extended`, whose
//! numbers have exponents of their own.

mod builder;
mod changes;
mod dual;
mod extended;
mod lanes;
mod machine;
mod step;

pub use builder::FormulaBuilder;
pub(super) use extended::NEAR_UNDERFLOW;
pub use machine::Machine;
pub use step::{ElementaryFunction, Formula, FormulaStep, Sign, Slot};
