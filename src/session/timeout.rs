use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::base::watch::{Stopped, Watch};

/// Runs `work`, and stops `watch` if that takes longer than `limit`.
pub fn within<T>(limit: Option<Duration>, watch: &Watch, work: impl FnOnce() -> T) -> T {
    let Some(limit) = limit else { return work() };
    let outcome = thread::scope(|scope| {
        let (_running, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            if finished.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                watch.stop(Stopped::TimedOut);
            }
        });
        work()
    });
    // The timeout was this script's alone.
    if watch.check() == Err(Stopped::TimedOut) {
        watch.resume();
    }
    outcome
}
