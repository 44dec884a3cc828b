//! Carries a run's output to the thread that waits for it, which is the only
//! one on which Python can print to the right place or notice Ctrl-C.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::display::{self, Failure, Plot};
use crate::app::session::Runner;
use crate::base::watch::{Stopped, Watch};
use crate::data::value::{Cause, Console, Emission, Environment, Fallible, Fault, Value};

/// A run that is this far ahead of its listener waits.
const CAPACITY: usize = 4096;

pub enum Event {
    Value(Value),
    Plot(Plot),
    Line(String),
    Warning(String),
    Note(String),
    Saved(PathBuf),
}

pub trait Listener: Send + Sync {
    /// Called often during a long run, even with no events. An error ends the
    /// run, and becomes the cause of its failure.
    fn attend(&self, events: Vec<Event>) -> Result<(), Cause>;

    /// Called after work that has drawn random numbers. A copy of this process
    /// draws the same ones, unless it was seeded for itself.
    fn note_draws(&self, _drawer: Drawer) -> Result<(), Cause> {
        Ok(())
    }
}

/// Whose stream was drawn from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Drawer {
    /// The one that a thread's single calls share, seeded or not.
    Thread,
    /// That of a session that has had no seed in this process.
    UnseededSession,
}

pub(super) struct Mailbox {
    sender: SyncSender<Event>,
    receiver: Mutex<Receiver<Event>>,
    /// Only while something runs.
    active_run: Mutex<Option<ActiveRun>>,
}

struct ActiveRun {
    listener: Arc<dyn Listener>,
    /// That of the run whose callback started this one.
    outer: Option<Arc<Watch>>,
    listener_error: Option<Cause>,
}

pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The failure of a run that its listener ended.
pub(super) fn listener_failure(cause: Cause) -> Failure {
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

    /// Does `work` with a runner whose console this is. All its output has been
    /// heard by the time this returns.
    pub fn serve<T>(
        &self,
        listener: Arc<dyn Listener>,
        outer: Option<Arc<Watch>>,
        runner: &mut Runner,
        work: impl FnOnce(&mut Runner) -> Fallible<T>,
    ) -> Result<T, Failure> {
        *locked(&self.active_run) = Some(ActiveRun {
            listener,
            outer,
            listener_error: None,
        });
        let outcome = work(runner);
        let watch = &runner.environment().watch;
        self.tend(watch);
        watch.resume();
        let active_run = locked(&self.active_run).take();
        match active_run.and_then(|it| it.listener_error) {
            Some(cause) => Err(listener_failure(cause)),
            None => outcome.map_err(|fault| Failure::new(&fault, Some(runner.environment()))),
        }
    }
}

impl Console for Mailbox {
    fn emit(&self, emission: Emission, environment: &Environment) -> Fallible<()> {
        let sent = self.sender.send(Event::of(emission, environment));
        sent.map_err(|_| Stopped::OutputClosed.into())
    }

    fn tend(&self, watch: &Watch) {
        let events = locked(&self.receiver).try_iter().take(CAPACITY).collect();
        let Some(active_run) = &mut *locked(&self.active_run) else {
            return;
        };
        if active_run.listener_error.is_none() {
            active_run.listener_error = active_run.listener.attend(events).err();
        }
        let outer = active_run.outer.as_deref();
        if active_run.listener_error.is_some() || outer.is_some_and(|it| it.check().is_err()) {
            watch.stop(Stopped::Interrupted);
        }
    }
}
