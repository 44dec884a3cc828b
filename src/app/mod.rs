//! What people and other programs start: the command line, the REPL and the
//! library's session.

pub mod cli;
mod repl;
pub mod session;
