//! The revised dual simplex with steepest-edge pricing, for programs whose
//! optimum has a large support.
//!
//! The tableau picks the most violated row, which costs nothing but takes many
//! times the pivots once the support passes a dozen or so. Steepest edge
//! (Forrest and Goldfarb) divides each violation by the length of the step that
//! it asks of the multipliers.
//!
//! Games tie all the time, so every cost is first raised by a small amount of
//! its own. Then no pivot leaves the value unchanged, and that value is still
//! an upper bound. At the optimum the true costs return, and the primal simplex
//! takes any steps that are left.
//!
//! `state` holds the method's vectors, `pricing` chooses each pivot, and
//! `pivots` is the main loop. `refinement` turns a nearly optimal basis into an
//! exact answer, with the coefficients of `extended` if floats are too coarse.

mod extended;
mod pivots;
mod pricing;
mod refinement;
mod state;
#[cfg(test)]
mod tests;

pub use pivots::{FinalBasis, solve};
pub use refinement::{Optimality, is_worth_refining, refine};
