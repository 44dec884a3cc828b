//! Security games and their solutions, as a script sees them.

mod attackers;
mod coverage;
mod digest;
pub mod json;
mod model;
pub mod script;
mod solution;
pub mod targets;
mod warnings;

pub use attackers::Attackers;
pub use model::SecurityModel;
pub use solution::SecuritySolution;
pub use warnings::warnings as target_warnings;
