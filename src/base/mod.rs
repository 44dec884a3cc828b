//! What every layer may use: limits, random streams, stopping and progress, and wording.

pub mod limits;
pub mod stack;
pub mod stream;
pub mod watch;
pub mod words;
