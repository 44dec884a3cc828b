//! Games in strategic form whose follower is one of several types, unknown to
//! the leader.

mod model;
mod solution;

pub use model::respond;
pub use solution::TypedSolution;
