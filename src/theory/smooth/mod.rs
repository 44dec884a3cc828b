//! Formulas over many variables, and the search for their maxima under
//! constraints.
//!
//! A [`Graph`] holds the steps that `theory::continuous::formula` defines, and
//! differentiates them symbolically. A [`Tape`] runs some of those steps. A
//! [`SmoothProgram`] is an objective and rows on a tape, with their first and
//! second derivatives. It is maximised in three layers:
//!
//! 1. `climb` finds a local maximum of one smooth piece, by sequential
//!    quadratic programming. `restoration` keeps its points feasible.
//! 2. `pieces` steps from one piece to the next, across kinks, jumps and
//!    complementarity conditions.
//! 3. `multistart` samples a box, and climbs from the most promising samples.
//!
//! These terms are used throughout:
//!
//! - An *entry* is a variable or a row, numbered as in `theory::sparse`.
//! - A *switch* is a comparison or a `floor` that depends on a variable. A
//!   *regime* says how every switch comes out. Within one regime, a formula is
//!   smooth.
//! - A variable's *unit* is the length below which it counts as near zero. Its
//!   *scale* at a point is the greater of that and its own size.
//! - An *error* bounds what rounding, in the steps and in the variables, could
//!   do to a value. Every tolerance here is a multiple of an error, so none
//!   depends on the units of a model.

mod climb;
mod conditions;
mod derivative;
mod graph;
mod maximum;
mod multistart;
mod nelder_mead;
mod pieces;
mod polynomial;
mod program;
mod regimes;
mod restoration;
mod sampling;
mod tape;

pub use climb::LocalOptimum;
pub use conditions::comparisons;
pub use graph::Graph;
pub use maximum::{Maximum, MaximumError, maximum_by_values, maximum_of_formula};
pub use multistart::{Effort, Multistart};
pub use nelder_mead::nelder_mead;
pub use pieces::Neighbourhood;
pub use polynomial::{Affine, Polynomials, is_concave};
pub use program::{
    Complementarity, LOOSE_FEASIBILITY, STRICT_MARGIN, SmoothProgram, rounded_point, unit_of,
};
pub use sampling::{Design, distance};
pub use tape::{Register, Tape, VARIABLE_ERROR};
