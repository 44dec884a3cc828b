//! Runs source text in a state, and hands out values and diagnostics.

mod library;
mod progress;
mod runner;
mod terminal;
#[cfg(test)]
mod tests;
mod timeout;

pub use library::{Error, Output, Session};
pub use runner::{Input, Runner, Setup};
pub use terminal::{Terminal, Voice};
