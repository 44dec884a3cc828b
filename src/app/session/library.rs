//! Defines the crate's public API for running scripts. [`Session`], [`Output`]
//! and [`Error`] must keep working in every release, so they stay small.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::{Budget, Input, Runner, Setup};
use crate::base::host::{self, Host};
use crate::base::watch::Watch;
use crate::data::render::{self, Format, Severity};
use crate::data::value::{Console, Emission, Environment, Fallible, FaultKind, Value};

/// Values and plots are rendered this many columns wide.
const WIDTH: usize = 100;

/// A state in which scripts run one after another, as in the REPL.
///
/// It starts at seed 0 and uses every core. Files are relative to the current
/// folder.
pub struct Session {
    runner: Runner,
    collector: Arc<Collector>,
}

/// One value that a script showed. It displays as it would in a terminal.
#[derive(Debug, Clone)]
pub struct Output {
    text: String,
    json: String,
}

/// The reason why a script failed. It displays with its place, source line and
/// hint.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{report}")]
pub struct Error {
    report: String,
    is_failed_assertion: bool,
}

/// A console that keeps what a script shows, and drops its warnings and notes.
#[derive(Default)]
struct Collector(Mutex<Vec<Output>>);

impl Session {
    /// Starts a session with nothing defined.
    pub fn new() -> Self {
        session_on(host::standard(), None)
    }

    /// Runs `script`, and returns what it showed. After an error, the session
    /// is as it was before.
    pub fn run(&mut self, script: &str) -> Result<Vec<Output>, Error> {
        let outcome = self
            .runner
            .run_or_roll_back(&Input::text("<script>", script));
        let shown = std::mem::take(
            &mut *self
                .collector
                .0
                .lock()
                .unwrap_or_else(PoisonError::into_inner),
        );
        outcome.map(|_| shown).map_err(|fault| Error {
            report: render::diagnostic(
                fault.diagnostic(),
                Severity::Error,
                Some(self.runner.environment()),
                render::Screen::default(),
            ),
            is_failed_assertion: fault.kind() == FaultKind::FailedAssertion,
        })
    }
}

/// Starts a session on the given host, with a limit on each script's time. This
/// is not a method, since it is not part of the promised API.
pub fn session_on(host: &'static dyn Host, timeout: Option<Duration>) -> Session {
    let collector = Arc::new(Collector::default());
    let setup = Setup {
        watch: Arc::new(Watch::new(host, None, None)),
        budget: Budget {
            time: timeout,
            ..Budget::default()
        },
        ..Setup::new(collector.clone())
    };
    Session {
        runner: Runner::new(&setup),
        collector,
    }
}

/// Gives a session a variable. This is not a method, since it is not part of
/// the promised API.
pub fn bind_in(session: &mut Session, name: &str, value: Value) {
    session.runner.bind(name, value);
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Output {
    /// Returns the value as `--format json` writes it, on one line.
    pub fn json(&self) -> &str {
        &self.json
    }
}

impl fmt::Display for Output {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl Error {
    /// Returns whether an `assert` failed, as opposed to any other error.
    pub fn is_failed_assertion(&self) -> bool {
        self.is_failed_assertion
    }
}

impl Console for Collector {
    fn emit(&self, emission: Emission, environment: &Environment) -> Fallible<()> {
        let value: Value = match emission {
            Emission::Value(value, _) => value,
            Emission::Line(line, _) => line.as_str().into(),
            Emission::Picture(picture) => picture.text(WIDTH, false).as_str().into(),
            Emission::Warning(_) | Emission::Note(_) | Emission::Saved(_) => return Ok(()),
        };
        let shown = |format| {
            render::value(&value, format, WIDTH, &environment.watch)
                .map(|page| page.text.trim_end_matches('\n').to_owned())
        };
        let output = Output {
            text: shown(Format::Table)?,
            json: shown(Format::Json)?,
        };
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(output);
        Ok(())
    }
}
