//! Helps someone who is typing, in the REPL or in an editor, with completion,
//! help and look-ups. Nothing here runs a script.

#![doc(hidden)]

pub mod completion;
mod imports;
mod layout;
mod lookup;
mod scope;
mod survey;
pub mod topics;

pub use imports::{Buffers, identity};
pub use survey::{Finding, Survey};
