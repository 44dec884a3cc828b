//! An interpreter for a small language of leader-follower (Stackelberg) games.
//!
//! The language is the interface. This crate offers a [`Session`] to run it in, and the command line.
//!
//! ```
//! let mut session = stk::Session::new();
//! session.run("game entry { payoffs [(2, 1) (4, 0); (1, 0) (3, 1)] }")?;
//! let shown = session.run("solve(entry).leader_utility")?;
//! assert_eq!(shown[0].json(), "3.5");
//! # Ok::<(), stk::Error>(())
//! ```

#![warn(missing_docs)]

mod base;
mod builtins;
mod cli;
mod commitment;
mod equilibrium;
mod formats;
mod game;
mod interpreter;
mod learning;
mod lp;
mod number;
mod render;
mod repl;
mod scripting;
mod session;
mod syntax;
#[cfg(test)]
mod testing;
mod value;

pub use cli::run_command_line;
pub use session::{Error, Output, Session};
