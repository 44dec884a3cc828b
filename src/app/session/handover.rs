//! Hands tasks from the thread that does a run to the *waiting thread*, which
//! started the run and waits for it. In an embedded session with one job, this
//! lets a Python function run on the thread that called stk.

use std::cell::RefCell;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

/// A thread spins for this long on an empty channel before it blocks.
const SPIN_TIME: Duration = Duration::from_micros(50);

/// A message from a run's thread to the waiting thread.
pub enum Message {
    Task(Box<dyn FnOnce() + Send>),
    Finished,
}

thread_local! {
    /// A run's thread sends tasks down this channel to the thread that waits
    /// for the run. The channel is absent unless that thread takes tasks.
    static TASK_SENDER: RefCell<Option<Sender<Message>>> = const { RefCell::new(None) };
}

/// Makes [`on_waiting_thread`] send this thread's tasks down `waiting`.
pub fn hand_tasks_to(waiting: Sender<Message>) {
    TASK_SENDER.set(Some(waiting));
}

/// Does `task` on the waiting thread if this thread has called
/// [`hand_tasks_to`], as the supervisor arranges for
/// `Budget::runs_tasks_on_caller`. Otherwise it does the task on this thread.
/// Returns `None` if the run has been abandoned.
pub fn on_waiting_thread<T: Send + 'static>(
    task: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    let Some(waiting) = TASK_SENDER.with_borrow(Clone::clone) else {
        return Some(task());
    };
    let (sender, result) = mpsc::sync_channel(1);
    waiting
        .send(Message::Task(Box::new(move || drop(sender.send(task())))))
        .ok()?;
    receive_spinning(&result).or_else(|| result.recv().ok())
}

/// Returns a message if one comes within [`SPIN_TIME`], without blocking.
/// Callbacks come in quick succession, and waking a thread would take longer
/// than most of them.
fn receive_spinning<T>(receiver: &Receiver<T>) -> Option<T> {
    let started = Instant::now();
    loop {
        match receiver.try_recv() {
            Err(TryRecvError::Empty) if started.elapsed() < SPIN_TIME => thread::yield_now(),
            answer => return answer.ok(),
        }
    }
}

/// Does the run's tasks until the `deadline`, and returns whether the run ended
/// before that.
pub fn do_tasks(receiver: &Receiver<Message>, deadline: Instant) -> bool {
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
            .then(|| receive_spinning(receiver))
            .flatten();
    }
}
