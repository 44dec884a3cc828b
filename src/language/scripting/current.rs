//! Makes the running script's context available to Rhai's callbacks. They are
//! registered once for all scripts and cannot capture the context, so it is
//! kept in a thread-local while Rhai runs.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use super::unit::CompilationUnit;
use crate::base::stack;
use crate::data::value::{Context, Fallible, Fault};

/// What a callback can reach of the script that is running Rhai code.
pub struct CallbackState {
    pub context: Context,
    /// The unit of the block whose code is running.
    pub unit: Arc<CompilationUnit>,
    /// An error from a callback that has no way to return one, such as `print`.
    /// [`stop_reason`] then ends the run with it.
    pub pending: Option<Fault>,
}

thread_local! {
    /// The frame of the innermost Rhai code that this thread is running.
    static ACTIVE: RefCell<Option<Box<CallbackState>>> = const { RefCell::new(None) };
    /// A frame that is kept for the next call. Swapping contexts with it needs
    /// no new copy, so the threads do not contend on reference counts.
    static SPARE: Cell<Option<Box<CallbackState>>> = const { Cell::new(None) };
}

/// Moves `context` into the thread-local while `work` runs Rhai code.
pub fn with_context<T>(
    context: &mut Context,
    unit: &Arc<CompilationUnit>,
    work: impl FnOnce() -> Fallible<T>,
) -> Fallible<T> {
    let mut frame = SPARE.take().unwrap_or_else(|| {
        Box::new(CallbackState {
            context: context.fork(),
            unit: unit.clone(),
            pending: None,
        })
    });
    if !Arc::ptr_eq(&frame.unit, unit) {
        frame.unit = unit.clone();
    }
    std::mem::swap(context, &mut frame.context);
    let outer = ACTIVE.replace(Some(frame));
    let outcome = work();
    let mut frame = ACTIVE.replace(outer).ok_or_else(outside_any_script)?;
    std::mem::swap(context, &mut frame.context);
    let pending = frame.pending.take();
    // Outside an experiment the spare would only keep an old state alive.
    SPARE.set((context.experiment != 0).then_some(frame));
    pending.map_or(outcome, Err)
}

/// Gives a callback the running script's frame. The frame is out of the
/// thread-local meanwhile, so `work` can run Rhai again only through
/// [`with_context`].
pub fn with<T>(work: impl FnOnce(&mut CallbackState) -> Fallible<T>) -> Fallible<T> {
    let mut frame = ACTIVE.take().ok_or_else(outside_any_script)?;
    let outcome = work(&mut frame);
    ACTIVE.set(Some(frame));
    outcome
}

/// Returns the reason why the running Rhai code must stop, if it must: a full
/// stack, a pending error, or a run that was stopped.
#[inline]
pub fn stop_reason() -> Option<Fault> {
    if stack::is_nearly_full() {
        return Some(Fault::new(
            "these Rhai calls nest past the limit of the stack",
        ));
    }
    ACTIVE.with_borrow(|frame| {
        let frame = frame.as_ref()?;
        frame
            .pending
            .clone()
            .or_else(|| frame.context.check().err().map(Fault::from))
    })
}

fn outside_any_script() -> Fault {
    Fault::new("this Rhai code is running outside any script")
}
