//! Carries a run's output to the thread that waits for the run. That is the
//! only thread on which Python can print to the right place or notice Ctrl-C.
//! The waiting thread calls a [`Listener`] often, which passes on the output
//! and looks for Ctrl-C, so no signal handler is needed.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::display::{self, Plot, RenderedFault};
use crate::app::session::Runner;
use crate::base::watch::{Stopped, Watch};
use crate::data::value::{Cause, Console, Emission, Environment, Fallible, Fault, Value};

/// A run that is this many events ahead of its listener waits.
const CAPACITY: usize = 4096;

/// One piece of a run's output. Warnings and notes are already rendered.
pub enum Event {
    Value(Value),
    Plot(Plot),
    Line(String),
    Warning(String),
    Note(String),
    Saved(PathBuf),
}

/// The other language's receiver of a run's output.
pub trait Listener: Send + Sync {
    /// Receives the latest events. It is called often during a long run, even
    /// with no events. An error ends the run, and becomes the cause of its
    /// failure.
    fn receive(&self, events: Vec<Event>) -> Result<(), Cause>;

    /// Hears that some work has drawn random numbers. The listener may want to
    /// know, because a copy of this process draws the same ones unless it was
    /// seeded for itself.
    fn note_draws(&self, _owner: StreamOwner) -> Result<(), Cause> {
        Ok(())
    }
}

/// The owner of the random stream that was drawn from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StreamOwner {
    /// The stream is the one that a thread's single calls share, whether it was
    /// seeded or not.
    Thread,
    /// The stream belongs to a session that has had no seed in this process.
    UnseededSession,
}

/// A console that queues a run's output until the waiting thread collects it.
pub(super) struct Mailbox {
    sender: SyncSender<Event>,
    receiver: Mutex<Receiver<Event>>,
    /// This is `None` unless something is running.
    active_run: Mutex<Option<ActiveRun>>,
}

struct ActiveRun {
    listener: Arc<dyn Listener>,
    /// This is the watch of the run whose callback started this one. When that
    /// run is told to stop, this one stops too.
    outer: Option<Arc<Watch>>,
    /// Once the listener has returned this error, it is not called again.
    listener_error: Option<Cause>,
}

pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns the failure of a run that its listener ended.
pub(super) fn listener_failure(cause: Cause) -> RenderedFault {
    Fault::from(Stopped::Interrupted).caused_by(cause).into()
}

impl Event {
    pub(super) fn of(emission: Emission, environment: &Environment) -> Self {
        match emission {
            Emission::Value(value, _) => Self::Value(value),
            Emission::Picture(picture) => Self::Plot(Plot(picture)),
            Emission::Line(line, _) => Self::Line(line),
            Emission::Warning(warning) => {
                Self::Warning(display::report(&warning, Some(environment)))
            }
            Emission::Note(note) => Self::Note(display::report(&note, Some(environment))),
            Emission::Saved(path) => Self::Saved(path),
        }
    }
}

impl Mailbox {
    pub fn new() -> Arc<Self> {
        let (sender, receiver) = mpsc::sync_channel(CAPACITY);
        Arc::new(Self {
            sender,
            receiver: Mutex::new(receiver),
            active_run: Mutex::default(),
        })
    }

    /// Does `work` with `runner`, whose console must be this mailbox. All the
    /// output has gone to the listener by the time this returns, unless the
    /// listener ended the run.
    pub fn serve<T>(
        &self,
        listener: Arc<dyn Listener>,
        outer: Option<Arc<Watch>>,
        runner: &mut Runner,
        work: impl FnOnce(&mut Runner) -> Fallible<T>,
    ) -> Result<T, RenderedFault> {
        *locked(&self.active_run) = Some(ActiveRun {
            listener,
            outer,
            listener_error: None,
        });
        let outcome = work(runner);
        let watch = &runner.environment().watch;
        self.poll(watch);
        watch.resume();
        let active_run = locked(&self.active_run).take();
        match active_run.and_then(|it| it.listener_error) {
            Some(cause) => Err(listener_failure(cause)),
            None => outcome.map_err(|fault| RenderedFault::new(&fault, Some(runner.environment()))),
        }
    }
}

impl Console for Mailbox {
    fn emit(&self, emission: Emission, environment: &Environment) -> Fallible<()> {
        let sent = self.sender.send(Event::of(emission, environment));
        sent.map_err(|_| Stopped::OutputClosed.into())
    }

    fn poll(&self, watch: &Watch) {
        let events = locked(&self.receiver).try_iter().take(CAPACITY).collect();
        let Some(active_run) = &mut *locked(&self.active_run) else {
            return;
        };
        if active_run.listener_error.is_none() {
            active_run.listener_error = active_run.listener.receive(events).err();
        }
        let outer = active_run.outer.as_deref();
        if active_run.listener_error.is_some() || outer.is_some_and(|it| it.check().is_err()) {
            watch.stop(Stopped::Interrupted);
        }
    }
}
