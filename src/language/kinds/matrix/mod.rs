//! Games in strategic form, and their solutions.

mod advice;
mod commitment;
mod joint;
pub(super) mod json;
mod model;
pub(super) mod saving;
mod script;
mod solving;
#[cfg(test)]
mod tests;

pub use commitment::{CommitmentSolution, CommitmentView};
pub use joint::JointSolution;
