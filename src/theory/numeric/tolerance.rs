//! The tolerances that several solvers share.
//!
//! A tolerance that one method alone uses is a named constant at the top of
//! that method's file. All of these assume data of order one, which
//! `game::Objective` provides.

/// The most that one floating-point operation can err, as a share of its
/// result.
pub const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// A simplex method never pivots on a smaller entry, because the entry may be
/// rounding error and dividing by it would magnify every other error.
pub const SMALLEST_PIVOT: f64 = 1e-9;

/// A float simplex takes a constraint as met if it is violated by less than
/// this. The certificate then judges the answer against the program's own rows.
pub const FEASIBILITY_TOLERANCE: f64 = 1e-12;

/// A sum is reported from floats if its error bound is at most this share of
/// it, and is otherwise worked out exactly. The manual promises 1e-9, so this
/// leaves a factor of ten in hand.
pub const REPORTED_RELATIVE_ERROR: f64 = 1e-10;
