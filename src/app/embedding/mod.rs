//! Embeds stk in another language, through single calls and sessions whose
//! output goes to a [`Listener`]. Nothing here depends on Python. The binding
//! reaches these items through `stk::unstable`, which may change in any
//! release.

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

/// The cells of an array, row by row.
pub enum Cells {
    /// These floats must all be finite.
    Floats(Arc<[f64]>),
    Numbers(Vec<Number>),
}

/// Makes a game as the built-in `bimatrix` does, but from flat arrays, so that
/// no lists need to be built.
pub fn bimatrix(sizes: [usize; 2], matrices: [Cells; 2]) -> Fallible<Value> {
    let [leader, follower] = matrices.map(|cells| match cells {
        Cells::Floats(floats) => Payoffs::of_floats(floats),
        Cells::Numbers(numbers) => Payoffs::new(numbers),
    });
    Ok(Game::of_matrices(sizes, [leader?, follower?])?.into())
}
