//! Provides a session for the other language: a state that scripts run in, and
//! whose variables that language can read and set.

use std::process;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use super::calls::{branch_outer_stream, outer_watch};
use super::display::RenderedFault;
use super::mailbox::{Listener, Mailbox, StreamOwner, listener_failure, locked};
use super::sealed::seal;
use crate::app::session::{Budget, Input, Runner, Setup};
use crate::base::host;
use crate::base::watch::Watch;
use crate::base::words::suggestion;
use crate::data::value::{Fallible, Fault, Value};
use crate::language::interpreter::LAST_VALUE;
use crate::language::syntax::is_name;

/// A session's settings, which match the command line's flags of the same
/// names.
#[derive(Debug, Default)]
pub struct SessionSettings {
    /// Without a seed, a session that is made in a callback takes its stream
    /// from the outer run, and so draws afresh in each trial.
    pub seed: Option<u64>,
    pub jobs: Option<usize>,
    pub timeout: Option<Duration>,
    /// A run may add this many bytes to the process's memory.
    pub memory: Option<u64>,
}

pub struct EmbeddedSession {
    /// The runner is as the last run left it. A run works on a copy, so this
    /// can be read while the next one goes on.
    runner: Mutex<Runner>,
    /// This counts the scripts that have been started. Whatever changes the
    /// state holds this lock.
    entries: Mutex<usize>,
    mailbox: Arc<Mailbox>,
    /// This is the id of the process in which the session was last given a seed
    /// or a stream, or else 0.
    seeded_in: AtomicU32,
}

impl EmbeddedSession {
    pub fn new(settings: &SessionSettings) -> Self {
        let mailbox = Mailbox::new();
        let setup = Setup {
            watch: Arc::new(Watch::new(host::standard(), None, settings.jobs)),
            replication: settings.seed.unwrap_or(0),
            budget: Budget {
                time: settings.timeout,
                memory: settings.memory,
                is_embedded: true,
                runs_tasks_on_caller: settings.jobs == Some(1),
            },
            ..Setup::new(mailbox.clone())
        };
        let mut runner = Runner::new(&setup);
        let stream = settings.seed.is_none().then(branch_outer_stream).flatten();
        let is_seeded = settings.seed.is_some() || stream.is_some();
        if let Some(stream) = stream {
            runner.set_stream(stream);
        }
        Self {
            runner: Mutex::new(runner),
            entries: Mutex::default(),
            mailbox,
            seeded_in: AtomicU32::new(if is_seeded { process::id() } else { 0 }),
        }
    }

    /// Takes the lock for changing the state, or fails if it is held. Waiting
    /// could deadlock, since the caller may be a callback of the run that holds
    /// it.
    fn lock_for_change(&self) -> Fallible<MutexGuard<'_, usize>> {
        match self.entries.try_lock() {
            Ok(guard) => Ok(guard),
            Err(TryLockError::Poisoned(guard)) => Ok(guard.into_inner()),
            Err(TryLockError::WouldBlock) => Err(Fault::new("this session is running a script")
                .hint("give each thread, and each callback, a session of its own")),
        }
    }

    /// Runs a script, and sends its output to `listener`. After a failure, the
    /// session is as it was before.
    pub fn run(&self, script: &str, listener: Arc<dyn Listener>) -> Result<(), RenderedFault> {
        let mut entries = self.lock_for_change()?;
        *entries += 1;
        let input = Input::text(&format!("<input {entries}>"), script);
        let mut runner = locked(&self.runner).clone();
        let (seeds, stream) = (runner.context().seeds, runner.context().stream.clone());
        (self.mailbox).serve(listener.clone(), outer_watch(), &mut runner, |it| {
            it.run_or_roll_back(&input)
        })?;
        if runner.context().seeds != seeds {
            self.seeded_in.store(process::id(), Relaxed);
        } else if runner.context().stream != stream && self.seeded_in.load(Relaxed) != process::id()
        {
            listener
                .note_draws(StreamOwner::UnseededSession)
                .map_err(listener_failure)?;
        }
        // The old state is freed outside the lock, since that may run Python.
        let _old = std::mem::replace(&mut *locked(&self.runner), runner);
        Ok(())
    }

    /// Seals the functions in a value from this session, so that the value can
    /// be used anywhere.
    pub fn export(&self, value: &Value) -> Fallible<Value> {
        let globals = locked(&self.runner).globals().clone();
        seal(value, &globals)
    }

    pub fn get(&self, name: &str) -> Fallible<Value> {
        let value = locked(&self.runner).globals().get(name).cloned();
        self.export(&value.ok_or_else(|| {
            Fault::new(format!("there is no value called `{name}`")).hint(suggestion(
                name,
                "variables",
                &self.names(),
            ))
        })?)
    }

    pub fn set(&self, name: &str, value: Value) -> Fallible<()> {
        if !is_name(name) {
            return Err(Fault::new(format!("`{name}` cannot be a variable's name"))
                .hint("use letters, digits and `_`, and no word such as `if` or `and`"));
        }
        let _guard = self.lock_for_change()?;
        let mut runner = locked(&self.runner).clone();
        runner.bind(name, value);
        let _old = std::mem::replace(&mut *locked(&self.runner), runner);
        Ok(())
    }

    pub fn names(&self) -> Vec<String> {
        let globals = locked(&self.runner).globals().clone();
        let names = globals
            .bound()
            .into_iter()
            .map(|(name, _)| name.to_string());
        names.filter(|name| name != LAST_VALUE).collect()
    }
}
