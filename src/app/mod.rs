//! Holds what people and other programs start: the command line, the REPL, the
//! language server, and sessions for Rust and for Python.

pub mod assist;
#[cfg(feature = "terminal")]
pub mod cli;
pub mod embedding;
#[cfg(feature = "terminal")]
mod lsp;
#[cfg(feature = "terminal")]
mod repl;
pub mod session;
#[cfg(feature = "terminal")]
mod terminal;
