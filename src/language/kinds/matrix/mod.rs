//! Games in strategic form, and their solutions.

pub mod advice;
mod commitment;
mod joint;
pub mod json;
mod model;
pub mod script;
#[cfg(test)]
mod tests;

pub use commitment::{CommitmentSolution, CommitmentView};
pub use joint::JointSolution;
