//! Games in strategic form whose follower is one of several types, unknown to
//! the leader.

mod model;
mod solution;
mod solving;

pub use model::{LAYOUT, cannot_be_saved, of_games, snapshot_of};
