//! Runs a script on a thread of its own, and ends the run when it must end.
//!
//! Long work polls its watch and stops by itself. Work that cannot, such as a
//! call into another crate or a read from a pipe, is given a moment and then
//! abandoned.

use std::cell::RefCell;
use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use super::memory::Gauge;
use crate::base::stack;
use crate::base::watch::Stopped;
use crate::data::value::Host;

const POLL: Duration = Duration::from_millis(20);
/// How long work that has been told to stop may take to do so.
const GRACE: Duration = Duration::from_secs(2);

/// What one script may use.
#[derive(Debug, Clone, Copy, Default)]
pub struct Budget {
    pub time: Option<Duration>,
    /// In bytes; by default, a share of the machine's.
    pub memory: Option<u64>,
    /// In another program's process, `memory` is what a run may add to it.
    pub is_guest: bool,
    /// Whether the thread that waits takes work through [`on_waiting_thread`].
    pub lends_thread: bool,
}

/// What the thread that works sends to the one that waits.
enum Message {
    Task(Box<dyn FnOnce() + Send>),
    Finished,
}

thread_local! {
    /// On a run's own thread, the way to a waiting thread that takes tasks.
    static WAITING: RefCell<Option<Sender<Message>>> = const { RefCell::new(None) };
}

/// Does `task` on the thread that waits for this run, if the run's budget lends
/// it, and otherwise on this one. Gives `None` if the run has been abandoned.
pub fn on_waiting_thread<T: Send + 'static>(
    task: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    let Some(waiting) = WAITING.with_borrow(Clone::clone) else {
        return Some(task());
    };
    let (sender, result) = mpsc::sync_channel(1);
    waiting
        .send(Message::Task(Box::new(move || drop(sender.send(task())))))
        .ok()?;
    receive_soon(&result).or_else(|| result.recv().ok())
}

/// Spins for a moment. Callbacks come in quick succession, and waking a thread
/// would take longer than most of them.
fn receive_soon<T>(receiver: &Receiver<T>) -> Option<T> {
    const SPIN: Duration = Duration::from_micros(50);
    let started = Instant::now();
    loop {
        match receiver.try_recv() {
            Err(TryRecvError::Empty) if started.elapsed() < SPIN => thread::yield_now(),
            answer => return answer.ok(),
        }
    }
}

pub enum Unfinished {
    Abandoned(Stopped),
    Panicked,
    NoThread(io::Error),
}

pub fn run<T: Send + 'static>(
    budget: Budget,
    host: &Host,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Unfinished> {
    let watch = &*host.watch;
    let (sender, receiver) = mpsc::channel();
    let (report, result) = mpsc::sync_channel(1);
    let worker = stack::spawn(move || {
        WAITING.set(budget.lends_thread.then(|| sender.clone()));
        drop(report.send(work()));
        drop(sender.send(Message::Finished));
    });
    let worker = worker.map_err(Unfinished::NoThread)?;
    let (started, mut told_to_stop) = (Instant::now(), None);
    // Most runs end before the first poll, so the gauge is made only when it is
    // needed.
    let mut gauge = None;
    let outcome = loop {
        let time_left = budget
            .time
            .map_or(POLL, |time| time.saturating_sub(started.elapsed()));
        let wait = if time_left.is_zero() {
            POLL
        } else {
            time_left.min(POLL)
        };
        if do_tasks(&receiver, Instant::now() + wait) {
            let finished = worker.join().ok().and(result.try_recv().ok());
            break finished.ok_or(Unfinished::Panicked);
        }
        host.console.tend(watch);
        if budget.time.is_some_and(|time| started.elapsed() >= time) {
            watch.stop(Stopped::TimedOut);
        }
        if gauge
            .get_or_insert_with(|| Gauge::new(budget.memory, budget.is_guest))
            .as_mut()
            .is_some_and(Gauge::is_exceeded)
        {
            watch.stop(Stopped::OutOfMemory);
        }
        if let Err(stopped) = watch.check()
            && told_to_stop.get_or_insert_with(Instant::now).elapsed() > GRACE
        {
            watch.abandon();
            break Err(Unfinished::Abandoned(stopped));
        }
    };
    // A timeout or a lack of memory ends only this script, so the next one must
    // not see it.
    if matches!(watch.check(), Err(Stopped::TimedOut | Stopped::OutOfMemory)) {
        watch.resume();
    }
    outcome
}

/// Does the run's tasks until the `deadline`, and says whether the run ended
/// before that.
fn do_tasks(receiver: &Receiver<Message>, deadline: Instant) -> bool {
    let mut next = None;
    loop {
        let message = match (next.take(), deadline.checked_duration_since(Instant::now())) {
            (Some(message), _) => Ok(message),
            (None, Some(wait)) => receiver.recv_timeout(wait),
            (None, None) => return false,
        };
        match message {
            Ok(Message::Task(task)) => task(),
            Err(RecvTimeoutError::Timeout) => return false,
            Ok(Message::Finished) | Err(RecvTimeoutError::Disconnected) => return true,
        }
        next = (Instant::now() < deadline)
            .then(|| receive_soon(receiver))
            .flatten();
    }
}
