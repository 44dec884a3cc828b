//! Works on numbered pieces of a loop in parallel, and hands their results over
//! strictly in order.
//!
//! A result that is ready early waits for those before it. If piece 3 ends the
//! experiment, the pieces from 4 on are cancelled, but 0 to 2 still finish. So
//! the outcome is the one that a single thread would reach.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use rayon::ThreadPool;

/// Tells a piece that an earlier one, here or in an enclosing loop, has ended
/// the experiment.
pub struct Cancellation<'a> {
    /// The number of the last piece whose result is still needed.
    last_wanted: &'a AtomicU64,
    piece: u64,
    outer: Option<&'a Cancellation<'a>>,
}

impl Cancellation<'_> {
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.piece > self.last_wanted.load(Relaxed)
            || self.outer.is_some_and(Cancellation::is_cancelled)
    }
}

/// Runs the pieces `0..pieces` on `pool`, or on this thread if there is no
/// pool. `work` does one piece, and says whether the later ones can be
/// cancelled. `take` receives the results in order, and says whether to go on.
pub fn in_order<T: Send>(
    pieces: u64,
    pool: Option<&ThreadPool>,
    outer: Option<&Cancellation>,
    work: impl Fn(u64, &Cancellation) -> (T, bool) + Sync,
    take: impl FnMut(T) -> bool + Send,
) {
    let (next, last_wanted) = (AtomicU64::new(0), AtomicU64::new(pieces - 1));
    let queue = Mutex::new((0, BTreeMap::new(), take));
    let drain = || loop {
        let cancellation = Cancellation {
            last_wanted: &last_wanted,
            piece: next.fetch_add(1, Relaxed),
            outer,
        };
        if cancellation.is_cancelled() {
            break;
        }
        let (result, is_last) = work(cancellation.piece, &cancellation);
        if is_last {
            last_wanted.fetch_min(cancellation.piece, Relaxed);
        }
        let (next_to_take, waiting, take) =
            &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
        waiting.insert(cancellation.piece, result);
        while *next_to_take <= last_wanted.load(Relaxed)
            && let Some(result) = waiting.remove(next_to_take)
        {
            if !take(result) {
                last_wanted.fetch_min(*next_to_take, Relaxed);
            }
            *next_to_take += 1;
        }
    };
    match pool {
        Some(pool) => pool.scope(|scope| {
            (0..pieces.min(pool.current_num_threads() as u64))
                .for_each(|_| scope.spawn(|_| drain()))
        }),
        None => drain(),
    }
}
