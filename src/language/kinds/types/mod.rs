//! Games in strategic form whose follower is one of several types, unknown to
//! the leader.
//!
//! In this folder, a variable named `kind` is a type of follower or its number,
//! because `type` is a keyword.

mod model;
mod solution;
mod solving;

pub use model::{LAYOUT, cannot_be_saved, of_games, snapshot_of};
