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

pub use calls::{StartMode, call_back, perform, seed};
pub use display::{Plot, RenderedFault, html, json, text};
pub use mailbox::{Event, Listener, StreamOwner};
pub use sealed::seal;
pub use session::{EmbeddedSession, SessionSettings};
pub use snapshot::{restore, snapshot};

pub use crate::data::render::plot::image::ImageFormat;
use crate::data::value::{Fallible, Value};
use crate::theory::game::{Game, Payoffs};
use crate::theory::number::Number;

/// The cells of an array, row by row.
pub enum ArrayCells {
    /// These floats must all be finite.
    Floats(Arc<[f64]>),
    Numbers(Vec<Number>),
}

/// Makes a game as the built-in `bimatrix` does, but from flat arrays, so that
/// no lists need to be built.
pub fn bimatrix(sizes: [usize; 2], matrices: [ArrayCells; 2]) -> Fallible<Value> {
    let [leader, follower] = matrices.map(|cells| match cells {
        ArrayCells::Floats(floats) => Payoffs::of_floats(floats),
        ArrayCells::Numbers(numbers) => Payoffs::new(numbers),
    });
    Ok(Game::of_matrices(sizes, [leader?, follower?])?.into())
}
