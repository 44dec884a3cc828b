//! What people and other programs start: the command line, the REPL, the
//! language server, and sessions for Rust and for Python.

pub mod assist;
pub mod cli;
pub mod embedding;
mod lsp;
mod repl;
pub mod session;
