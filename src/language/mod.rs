//! From a script's text to its results. Nothing here knows of terminals.

pub mod builtins;
pub mod interpreter;
pub mod kinds;
pub mod scripting;
pub mod syntax;
