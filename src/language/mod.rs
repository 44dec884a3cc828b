//! The stk language, which takes a script from its text to its results. Nothing
//! in this layer knows of terminals.

pub mod builtins;
pub mod interpreter;
pub mod kinds;
pub mod scripting;
pub mod syntax;
