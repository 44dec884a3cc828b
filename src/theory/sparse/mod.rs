//! Linear and quadratic programs in general form, with sparse rows.
//!
//! A [`SparseProgram`] has bounds on each variable and on each row, so it holds
//! equalities, inequalities and ranges alike. [`ActiveSet`] solves it, gives
//! its duals, and starts again from an earlier [`WarmStart`] after bounds
//! change. `theory::lp` is the other description of a linear program. It covers
//! only probability vectors, and in return it proves its answers in exact
//! terms.
//!
//! A variable or a row is called an *entry*. Entries are numbered with the
//! variables first, and bounds, values and reduced costs all use that order.

mod active_set;
mod conjugate;
mod direction;
mod good_lp;
mod inverse;
mod program;
mod scaling;
mod step;
#[cfg(test)]
mod tests;

pub use active_set::{ActiveSet, ProgramStatus, WarmStart};
pub use good_lp::solve_with_good_lp;
pub use program::{Bounds, Coefficient, SparseProgram};
pub use scaling::Scaling;
