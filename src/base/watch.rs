//! Stops long computations, and shows their progress.
//!
//! Long loops poll a [`Watch`] to learn that they must stop, and report to a
//! [`Task`] how far they are. Ctrl-C sets the watch, and so does
//! `session::supervisor`, which looks at time and memory from another thread.
//! Where no thread supervises, the work is *self-timed*: each poll reads the
//! clock. The watch also gives a computation its host and its threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use super::host::{self, Host};
use super::workers::Workers;

/// Work that ends sooner than this shows no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(400);

/// This value stands in place of a reason to stop while no other thread watches
/// the time, so that every check looks at the clock itself.
const SELF_TIMED: u8 = u8::MAX;

/// The reason why work must stop. [`Watch::check`] relies on these numbers.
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

/// Something that shows a task's progress, such as a bar on a terminal.
pub trait ProgressDisplay: Send + Sync {
    fn update(&self, unit: &'static str, done: u64, total: Option<u64>);
    fn clear(&self);
}

/// The state that a computation shares with whoever may stop it.
pub struct Watch {
    /// This holds the reason to stop as a [`Stopped`], or else 0 or
    /// [`SELF_TIMED`].
    reason: AtomicU8,
    /// Self-timed work must stop at this time of the host's, in nanoseconds.
    deadline: AtomicU64,
    /// The generation is the number of runs that have been abandoned.
    generation: AtomicU64,
    display: Option<Arc<dyn ProgressDisplay>>,
    /// This is true while some task has the display.
    display_taken: AtomicBool,
    pub host: &'static dyn Host,
    pub workers: Workers,
}

/// The default watch has one thread, shows no progress, and never stops.
impl Default for Watch {
    fn default() -> Self {
        Self::new(host::standard(), None, Some(1))
    }
}

impl Watch {
    /// Makes a watch with `jobs` threads, or by default one for each core.
    pub fn new(
        host: &'static dyn Host,
        display: Option<Arc<dyn ProgressDisplay>>,
        jobs: Option<usize>,
    ) -> Self {
        Self {
            reason: AtomicU8::new(0),
            deadline: AtomicU64::new(0),
            generation: AtomicU64::new(0),
            display,
            display_taken: AtomicBool::new(false),
            host,
            workers: Workers::new(host, jobs),
        }
    }

    /// Makes work that no other thread supervises time itself out. The limit
    /// lasts until [`Watch::lift_limits`].
    pub fn stop_after(&self, time: Duration) {
        let deadline = self.host.now().saturating_add(time).as_nanos();
        (self.deadline).store(deadline.try_into().unwrap_or(u64::MAX), Relaxed);
        let _ = (self.reason).compare_exchange(0, SELF_TIMED, Relaxed, Relaxed);
    }

    /// Returns whether the work has been told to stop because its time is up.
    /// It does not read the clock.
    pub fn has_timed_out(&self) -> bool {
        self.reason.load(Relaxed) == Stopped::TimedOut as u8
    }

    #[cold]
    fn check_clock(&self) -> Result<(), Stopped> {
        if self.host.now().as_nanos() < self.deadline.load(Relaxed).into() {
            return Ok(());
        }
        self.stop(Stopped::TimedOut);
        Err(Stopped::TimedOut)
    }

    /// Tells the work to stop. Later reasons are ignored until
    /// [`Watch::resume`].
    pub fn stop(&self, reason: Stopped) {
        let first = |earlier| matches!(earlier, 0 | SELF_TIMED).then_some(reason as u8);
        let _ = self.reason.try_update(Relaxed, Relaxed, first);
    }

    /// Forgets any reason to stop, so that new work can run.
    pub fn resume(&self) {
        self.reason.store(0, Relaxed);
    }

    /// Forgets a deadline, and that time or memory ran out. An interruption
    /// stands, since it is meant for later scripts too.
    pub fn lift_limits(&self) {
        let limits = [
            SELF_TIMED,
            Stopped::TimedOut as u8,
            Stopped::OutOfMemory as u8,
        ];
        let lifted = |reason| limits.contains(&reason).then_some(0);
        let _ = self.reason.try_update(Relaxed, Relaxed, lifted);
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

    /// Returns the reason to stop as an error, if there is one.
    #[inline]
    pub fn check(&self) -> Result<(), Stopped> {
        match self.reason.load(Relaxed) {
            0 => Ok(()),
            1 => Err(Stopped::Interrupted),
            2 => Err(Stopped::TimedOut),
            3 => Err(Stopped::OutputClosed),
            SELF_TIMED => self.check_clock(),
            _ => Err(Stopped::OutOfMemory),
        }
    }

    /// Starts a task of `total` steps, which `unit` names. Only the outermost
    /// task is shown, so a run inside an experiment stays silent.
    pub fn task(&self, unit: &'static str, total: Option<u64>) -> Task<'_> {
        let display = self.display.as_deref().filter(|_| {
            !self.display_taken.load(Relaxed) && !self.display_taken.swap(true, Relaxed)
        });
        Task {
            watch: self,
            shown: display.map(|display| (display, self.host.now())),
            unit,
            total,
            done: AtomicU64::new(0),
        }
    }
}

/// Counts the steps of one long computation, for the progress display.
pub struct Task<'a> {
    watch: &'a Watch,
    /// This holds the display and the time at which the task began, or `None`
    /// if the task is not shown.
    shown: Option<(&'a dyn ProgressDisplay, Duration)>,
    unit: &'static str,
    total: Option<u64>,
    done: AtomicU64,
}

impl Task<'_> {
    /// Counts `steps` more as done, and checks whether the work must stop.
    pub fn advance(&self, steps: u64) -> Result<(), Stopped> {
        if let Some((display, started)) = self.shown {
            let done = self.done.fetch_add(steps, Relaxed) + steps;
            if self.watch.host.now() > started + PROGRESS_DELAY {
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
