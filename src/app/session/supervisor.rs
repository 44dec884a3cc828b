//! Runs a script within its budget, and ends the run when it must end.
//!
//! Long work polls its watch and stops by itself. Where the host has threads,
//! the script gets one of its own, and work that cannot poll, such as a call
//! into another crate or a read from a pipe, is given a moment and then
//! abandoned. Where the host has none, the script runs on the caller's thread
//! and looks at the clock itself.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::handover::{Message, do_tasks, hand_tasks_to};
use super::memory::Gauge;
use crate::base::host::{Spawner, Threads};
use crate::base::stack;
use crate::base::watch::{Stopped, Watch};
use crate::data::value::Environment;

/// The waiting thread looks at the time, the memory and the watch this often.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// Work that has been told to stop is abandoned if it takes longer than this to
/// do so.
const GRACE_PERIOD: Duration = Duration::from_secs(2);

/// The time and memory that one script may use, and how it is run.
#[derive(Debug, Clone, Copy, Default)]
pub struct Budget {
    pub time: Option<Duration>,
    /// The limit on memory is in bytes. By default it is a share of the
    /// machine's.
    pub memory: Option<u64>,
    /// This is true if stk runs in another program's process. `memory` then
    /// bounds what a run adds, since that program's memory is not the run's
    /// doing.
    pub is_embedded: bool,
    /// If this is true, the thread that waits for the run does the tasks that
    /// are given to `handover::on_waiting_thread`.
    pub runs_tasks_on_caller: bool,
}

/// The reason why supervised work gave no result.
pub enum Unfinished {
    /// The work was told to stop, and did not do so within the grace period.
    Abandoned(Stopped),
    Panicked,
    NoThread(io::Error),
}

/// Does `work` within the `budget`, on a thread of its own if the host has one
/// to give.
pub fn run<T: Send + 'static>(
    budget: Budget,
    environment: &Environment,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Unfinished> {
    let watch = &*environment.watch;
    let outcome = match watch.host.threads() {
        Threads::Spawned(spawner) => on_own_thread(spawner, budget, environment, work),
        Threads::Callers { stack_bytes } => on_this_thread(stack_bytes, budget, watch, work),
    };
    // A limit on time or memory is for this script alone, so the next one must
    // not see it.
    watch.lift_limits();
    outcome
}

fn on_this_thread<T>(
    stack_bytes: usize,
    budget: Budget,
    watch: &Watch,
    work: impl FnOnce() -> T,
) -> Result<T, Unfinished> {
    if let Some(time) = budget.time {
        watch.stop_after(time);
    }
    stack::with_room(stack_bytes, || panic::catch_unwind(AssertUnwindSafe(work)))
        .map_err(|_| Unfinished::Panicked)
}

/// Does `work` on a new thread. Meanwhile this thread does its tasks, tends its
/// console, and watches its time and memory.
fn on_own_thread<T: Send + 'static>(
    spawner: &dyn Spawner,
    budget: Budget,
    environment: &Environment,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Unfinished> {
    let watch = &*environment.watch;
    let (sender, receiver) = mpsc::channel();
    let (report, result) = mpsc::sync_channel(1);
    let worker = stack::spawn(spawner, move || {
        if budget.runs_tasks_on_caller {
            hand_tasks_to(sender.clone());
        }
        drop(report.send(work()));
        drop(sender.send(Message::Finished));
    });
    let worker = worker.map_err(Unfinished::NoThread)?;
    let (started, mut told_to_stop) = (Instant::now(), None);
    // Most runs end before the first poll, so the gauge is made only when it is
    // needed.
    let mut gauge = None;
    loop {
        let time_left = budget
            .time
            .map_or(POLL_INTERVAL, |time| time.saturating_sub(started.elapsed()));
        let wait = if time_left.is_zero() {
            POLL_INTERVAL
        } else {
            time_left.min(POLL_INTERVAL)
        };
        if do_tasks(&receiver, Instant::now() + wait) {
            let finished = worker.join().ok().and(result.try_recv().ok());
            break finished.ok_or(Unfinished::Panicked);
        }
        environment.console.poll(watch);
        if budget.time.is_some_and(|time| started.elapsed() >= time) {
            watch.stop(Stopped::TimedOut);
        }
        if gauge
            .get_or_insert_with(|| Gauge::new(budget.memory, budget.is_embedded))
            .as_mut()
            .is_some_and(Gauge::is_exceeded)
        {
            watch.stop(Stopped::OutOfMemory);
        }
        if let Err(stopped) = watch.check()
            && told_to_stop.get_or_insert_with(Instant::now).elapsed() > GRACE_PERIOD
        {
            watch.abandon();
            break Err(Unfinished::Abandoned(stopped));
        }
    }
}
