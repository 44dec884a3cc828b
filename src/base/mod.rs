//! Provides what every layer may use: the host, limits, random streams,
//! stopping and progress, threads, spans and wording. Nothing here knows of
//! games.

pub mod combinations;
pub mod diagnostic;
#[cfg(test)]
pub mod fuzz;
pub mod host;
pub mod limits;
pub mod source;
pub mod stack;
pub mod stream;
pub mod text;
pub mod watch;
pub mod words;
pub mod workers;
