//! stk inside another language: single calls and sessions, whose output goes to
//! a listener. Nothing here knows of Python.

#![doc(hidden)]

mod calls;
mod display;
mod mailbox;
mod sealed;
mod session;
mod snapshot;
mod stored;

use std::sync::Arc;

pub use calls::{Pace, call_back, perform, seed};
pub use display::{Failure, Plot, html, json, text};
pub use mailbox::{Drawer, Event, Listener};
pub use sealed::seal;
pub use session::{Session, Settings};
pub use snapshot::{restore, snapshot};

pub use crate::data::render::plot::image::Format as ImageFormat;
use crate::data::value::{Fallible, Value};
use crate::theory::game::{Game, Payoffs};
use crate::theory::number::Number;

/// An array's, row by row.
pub enum Cells {
    /// All finite.
    Floats(Arc<[f64]>),
    Numbers(Vec<Number>),
}

/// As the built-in, for numbers that are in no lists.
pub fn bimatrix(sizes: [usize; 2], matrices: [Cells; 2]) -> Fallible<Value> {
    let [leader, follower] = matrices.map(|cells| match cells {
        Cells::Floats(floats) => Payoffs::of_floats(floats),
        Cells::Numbers(numbers) => Payoffs::new(numbers),
    });
    Ok(Game::of_matrices(sizes, [leader?, follower?])?.into())
}
