//! stk inside another language: single calls and sessions, whose output goes to
//! a listener. Nothing here knows of Python.

#![doc(hidden)]

mod calls;
mod display;
mod mailbox;
mod sealed;
mod session;

pub use calls::{Pace, lend_stream, perform, seed};
pub use display::{Failure, Plot, html, text};
pub use mailbox::{Event, Listener};
pub use sealed::seal;
pub use session::{Session, Settings};

pub use crate::data::render::plot::image::Format as ImageFormat;
