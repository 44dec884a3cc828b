//! Runs good_lp's solver, which is microlp, or HiGHS with the `highs` feature.
//! That solver cannot be polled, and may panic or cycle, so it runs under
//! guard.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Once, mpsc};
use std::time::Duration;

#[cfg(feature = "highs")]
pub use good_lp::highs as engine;
#[cfg(not(feature = "highs"))]
pub use good_lp::microlp as engine;

use crate::base::host::Threads;
use crate::base::watch::{Stopped, Watch};

/// A model with more terms than this runs on a thread of its own. The solver
/// cannot be polled, so an interruption abandons that thread, which finishes in
/// the background.
const INLINE_TERMS: usize = 2_000;
/// That thread's stack is of Rust's usual size.
const SOLVER_STACK_BYTES: usize = 2 << 20;
/// The thread that waits for the solver checks this often whether it must stop.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// The time limit for a model that runs on the caller's thread. A small model
/// that takes this long is cycling.
const INLINE_SECONDS: f64 = 2.0;

/// Runs `work`, which solves a model of this many `terms` within the seconds
/// that it is given. Returns `None` if the solver fails or cannot be started.
pub fn run_guarded<T: Send + 'static>(
    terms: usize,
    watch: &Watch,
    work: impl FnOnce(Option<f64>) -> Option<T> + Send + 'static,
) -> Result<Option<T>, Stopped> {
    if terms <= INLINE_TERMS {
        return Ok(silently(|| work(Some(INLINE_SECONDS))));
    }
    let Threads::Spawned(spawner) = watch.host.threads() else {
        return Ok(silently(|| work(None)));
    };
    let (sender, receiver) = mpsc::channel();
    let work = move || drop(sender.send(silently(|| work(None))));
    if spawner.spawn(SOLVER_STACK_BYTES, Box::new(work)).is_err() {
        return Ok(None);
    }
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Err(mpsc::RecvTimeoutError::Timeout) => watch.check()?,
            answer => return Ok(answer.ok().flatten()),
        }
    }
}

/// Turns a panic in the solver into `None`, without the usual report on
/// standard error.
fn silently<T>(work: impl FnOnce() -> Option<T>) -> Option<T> {
    thread_local! {
        static SILENT: Cell<bool> = const { Cell::new(false) };
    }
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |details| {
            if !SILENT.get() {
                report(details);
            }
        }));
    });
    SILENT.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    SILENT.set(false);
    outcome.ok().flatten()
}
