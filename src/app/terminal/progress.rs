//! Shows a progress bar on standard error, through the `indicatif` crate.

use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::watch::ProgressDisplay;

/// A progress display, which holds a bar only while one is on the screen.
#[derive(Default)]
pub struct Bar(Mutex<Option<ProgressBar>>);

impl Bar {
    fn shown(&self) -> MutexGuard<'_, Option<ProgressBar>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the bar off the screen while something else is written.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        // The write is not done under the lock, since a write to a full pipe
        // may never return.
        let shown = self.shown().clone();
        match shown {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl ProgressDisplay for Bar {
    fn update(&self, unit: &'static str, done: u64, total: Option<u64>) {
        let start = || {
            let (bar, template) = match total {
                Some(total) => (
                    ProgressBar::new(total),
                    "{bar:30} {percent}%, about {eta} left (Ctrl-C stops)",
                ),
                None => (
                    ProgressBar::no_length(),
                    "{spinner} {human_pos} {msg} so far (Ctrl-C stops)",
                ),
            };
            bar.with_style(
                ProgressStyle::with_template(template)
                    .unwrap_or_else(|_| ProgressStyle::default_bar()),
            )
            .with_message(unit)
        };
        self.shown().get_or_insert_with(start).set_position(done);
    }

    fn clear(&self) {
        self.shown().take().inspect(|bar| bar.finish_and_clear());
    }
}
