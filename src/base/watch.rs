//! Cancellation and progress. Long computations poll a [`Watch`] to learn that
//! they must stop, and report to a [`Task`] how far they are. It also gives
//! them their threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::workers::Workers;

/// Work that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);

/// In place of a reason: every check must look at the clock.
const BRIEF: u8 = u8::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[repr(u8)]
pub enum Stopped {
    #[error("interrupted")]
    Interrupted = 1,
    #[error("the script ran past its timeout")]
    TimedOut = 2,
    #[error("the output was closed")]
    OutputClosed = 3,
    #[error("this is past the limit on memory for all of the script's values together")]
    OutOfMemory = 4,
}

pub trait ProgressDisplay: Send + Sync {
    fn update(&self, unit: &'static str, done: u64, total: Option<u64>);
    fn clear(&self);
}

#[derive(Default)]
pub struct Watch {
    reason: AtomicU8,
    deadline: Option<Instant>,
    /// Counts the runs that were abandoned.
    generation: AtomicU64,
    display: Option<Arc<dyn ProgressDisplay>>,
    display_taken: AtomicBool,
    pub workers: Workers,
}

impl Watch {
    pub fn new(display: Option<Arc<dyn ProgressDisplay>>, workers: Workers) -> Self {
        Self {
            display,
            workers,
            ..Self::default()
        }
    }

    /// For work on one thread that nobody supervises: it times itself out.
    pub fn brief(time: Duration) -> Self {
        Self {
            reason: AtomicU8::new(BRIEF),
            deadline: Some(Instant::now() + time),
            ..Self::default()
        }
    }

    /// Whether some check has found that the time is up.
    pub fn has_timed_out(&self) -> bool {
        self.reason.load(Relaxed) == Stopped::TimedOut as u8
    }

    #[cold]
    fn check_clock(&self) -> Result<(), Stopped> {
        if self.deadline.is_some_and(|it| Instant::now() < it) {
            return Ok(());
        }
        self.reason.store(Stopped::TimedOut as u8, Relaxed);
        Err(Stopped::TimedOut)
    }

    /// Later reasons are ignored until [`Watch::resume`].
    pub fn stop(&self, reason: Stopped) {
        let _ = self
            .reason
            .compare_exchange(0, reason as u8, Relaxed, Relaxed);
    }

    pub fn resume(&self) {
        self.reason.store(0, Relaxed);
    }

    /// Gives up waiting for the work that is running. That work may outlast
    /// [`Watch::resume`], and then learns that it must stop from the new
    /// generation.
    pub fn abandon(&self) {
        self.generation.fetch_add(1, Relaxed);
        self.display.iter().for_each(|display| display.clear());
    }

    #[inline]
    pub fn generation(&self) -> u64 {
        self.generation.load(Relaxed)
    }

    #[inline]
    pub fn check(&self) -> Result<(), Stopped> {
        match self.reason.load(Relaxed) {
            0 => Ok(()),
            1 => Err(Stopped::Interrupted),
            2 => Err(Stopped::TimedOut),
            3 => Err(Stopped::OutputClosed),
            BRIEF => self.check_clock(),
            _ => Err(Stopped::OutOfMemory),
        }
    }

    /// Only the outermost task is shown: a run inside an experiment stays
    /// silent.
    pub fn task(&self, unit: &'static str, total: Option<u64>) -> Task<'_> {
        let display = self.display.as_deref().filter(|_| {
            !self.display_taken.load(Relaxed) && !self.display_taken.swap(true, Relaxed)
        });
        Task {
            watch: self,
            shown: display.map(|d| (d, Instant::now())),
            unit,
            total,
            done: AtomicU64::new(0),
        }
    }
}

pub struct Task<'a> {
    watch: &'a Watch,
    shown: Option<(&'a dyn ProgressDisplay, Instant)>,
    unit: &'static str,
    total: Option<u64>,
    done: AtomicU64,
}

impl Task<'_> {
    pub fn advance(&self, steps: u64) -> Result<(), Stopped> {
        if let Some((display, started)) = self.shown {
            let done = self.done.fetch_add(steps, Relaxed) + steps;
            if started.elapsed() > PATIENCE {
                display.update(self.unit, done, self.total);
            }
        }
        self.watch.check()
    }
}

impl Drop for Task<'_> {
    fn drop(&mut self) {
        if let Some((display, _)) = self.shown {
            display.clear();
            self.watch.display_taken.store(false, Relaxed);
        }
    }
}
