//! Security games and their solutions, as a script sees them.

mod attackers;
mod coverage;
mod error;
pub(super) mod json;
mod model;
mod presentation;
pub(super) mod saving;
mod script;
mod solution;
mod solving;
pub mod targets;
mod warnings;

pub use model::{fields_of_one_type, with_resources};
pub use warnings::warnings as target_warnings;
