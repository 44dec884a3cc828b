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
use crate::data::value::{Fallible, Value};
use crate::theory::game::Game;
use crate::theory::number::Number;

/// As the built-in, for numbers that are in no lists.
pub fn bimatrix(sizes: [usize; 2], payoffs: [Vec<Number>; 2]) -> Fallible<Value> {
    Ok(Game::of_matrices(sizes, payoffs)?.into())
}
