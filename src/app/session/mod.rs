//! Runs scripts in a state that lasts between them, with a deep stack and
//! limits on time and memory. It also holds the crate's public `Session`.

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
