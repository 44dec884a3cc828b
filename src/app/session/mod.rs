//! Runs source text in a state, and hands out values and diagnostics.

mod handover;
mod library;
#[cfg_attr(target_family = "wasm", path = "unmeasured_memory.rs")]
mod memory;
mod runner;
mod supervisor;
#[cfg(test)]
mod tests;

pub use handover::on_waiting_thread;
pub use library::{Error, Output, Session, bind_in, session_on};
pub use runner::{Input, Runner, Setup, language};
pub use supervisor::Budget;
