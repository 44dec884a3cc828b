//! An interpreter for a small language of leader-follower (Stackelberg) games.
//!
//! The language is the interface. This crate offers a [`Session`] to run it in,
//! and the command line.
//!
//! ```
//! let mut session = stk::Session::new();
//! session.run("game entry { payoffs [(2, 1) (4, 0); (1, 0) (3, 1)] }")?;
//! let shown = session.run("solve(entry).leader_utility")?;
//! assert_eq!(shown[0].json(), "3.5");
//! # Ok::<(), stk::Error>(())
//! ```

#![warn(missing_docs)]

mod app;
mod base;
mod data;
mod language;
mod theory;

pub use app::cli::run_command_line;
pub use app::session::{Error, Output, Session};
