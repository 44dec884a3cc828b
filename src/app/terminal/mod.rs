//! Writes results to standard output, and progress, warnings and errors to
//! standard error.

mod progress;

use std::env;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::base::diagnostic::Diagnostic;
use crate::base::host;
use crate::base::source::Span;
use crate::base::watch::{Stopped, Watch};
use crate::data::render::{self, Format, Screen, Severity};
use crate::data::value::{Console, Emission, Environment, Fallible, Fault};
use progress::Bar;

/// Standard output is taken to have at least this many columns.
const LEAST_WIDTH: usize = 20;
/// Standard error is taken to have at least this many columns.
const LEAST_DIAGNOSTIC_WIDTH: usize = 40;
/// Values are given this many columns if the width is unknown, as for output to
/// a file or a pipe.
const DEFAULT_WIDTH: usize = 160;
/// Plots and prose are given this many columns if the width is unknown.
const DEFAULT_PLOT_WIDTH: usize = 80;
/// Prose is wrapped to at most this many columns, since very long lines are
/// hard to read.
const WIDEST_PROSE: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Verbosity {
    /// This is false under `stk test`, which reports on scripts instead of
    /// showing their values.
    pub shows_values: bool,
    /// A quiet terminal shows no progress, warnings or notes.
    pub is_quiet: bool,
}

/// The console of the command line and the REPL.
pub struct Terminal {
    format: Mutex<Format>,
    verbosity: Verbosity,
    bar: Arc<Bar>,
    /// This counts the values that have gone to standard output as CSV.
    csv_values: AtomicUsize,
    /// This is true once the REPL has started.
    has_prompt: AtomicBool,
}

fn allows_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Returns the width of the terminal on standard output, or else that in the
/// variable `COLUMNS`.
fn width() -> Option<usize> {
    let measured =
        terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
    measured
        .or_else(|| env::var("COLUMNS").ok()?.parse().ok())
        .map(|width: usize| width.max(LEAST_WIDTH))
}

/// Returns the colour and width with which diagnostics are rendered.
fn error_screen() -> Screen {
    let size = terminal_size::terminal_size_of(io::stderr());
    Screen {
        has_colour: allows_colour(&io::stderr()),
        width: size.map(|(width, _)| usize::from(width.0).max(LEAST_DIAGNOSTIC_WIDTH)),
    }
}

fn second_csv_value_warning(span: Span) -> Diagnostic {
    let message = "this is a second value in the CSV output, and a program that reads it will take it for more rows of the first";
    Diagnostic::new(message, span).hint(
        "show one table and no `print` lines, or give each table a file: `save(t, \"t.csv\")`",
    )
}

impl Terminal {
    pub fn new(format: Format, verbosity: Verbosity) -> Self {
        Self {
            format: Mutex::new(format),
            verbosity,
            bar: Arc::default(),
            csv_values: AtomicUsize::new(0),
            has_prompt: AtomicBool::new(false),
        }
    }

    /// Returns a watch that shows progress here, unless the terminal is quiet
    /// or standard error is redirected.
    pub fn watch(&self, jobs: Option<usize>) -> Watch {
        let shows_progress = !self.verbosity.is_quiet && io::stderr().is_terminal();
        Watch::new(
            host::standard(),
            shows_progress.then(|| self.bar.clone() as _),
            jobs,
        )
    }

    pub fn format(&self) -> Format {
        *self.format.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set_format(&self, format: Format) {
        *self.format.lock().unwrap_or_else(PoisonError::into_inner) = format;
    }

    /// Records that the REPL has started. A person then reads the values one by
    /// one, so several CSV values need no warning.
    pub fn open_prompt(&self) {
        self.has_prompt.store(true, Ordering::Relaxed);
    }

    /// Counts a CSV value, and returns whether it is the second. CSV has no way
    /// to end a table, so a program would read that value as more rows of the
    /// first.
    fn is_second_csv_value(&self) -> bool {
        self.format() == Format::Csv
            && !self.has_prompt.load(Ordering::Relaxed)
            && self.csv_values.fetch_add(1, Ordering::Relaxed) == 1
    }

    /// Returns the width to which prose is wrapped.
    pub fn text_width(&self) -> usize {
        width().unwrap_or(DEFAULT_PLOT_WIDTH).min(WIDEST_PROSE)
    }

    pub fn has_colour(&self) -> bool {
        allows_colour(&io::stdout())
    }

    /// Writes to standard output and flushes it. A closed pipe gives
    /// [`Stopped::OutputClosed`].
    pub fn write_stdout(&self, text: &str) -> Fallible<()> {
        self.bar
            .suspend(|| {
                io::stdout()
                    .write_all(text.as_bytes())
                    .and_then(|()| io::stdout().flush())
            })
            .map_err(|error| match error.kind() {
                io::ErrorKind::BrokenPipe => Stopped::OutputClosed.into(),
                _ => Fault::new(format!("cannot write the output: {error}")),
            })
    }

    /// Writes to standard error. If that is closed there is nobody left to
    /// tell, so a failure is dropped.
    fn write_stderr(&self, text: &str) {
        let _ = self.bar.suspend(|| io::stderr().write_all(text.as_bytes()));
    }

    /// Writes a dimmed line to standard error, unless the terminal is quiet.
    pub fn note(&self, line: &str) {
        if !self.verbosity.is_quiet {
            self.write_stderr(&format!(
                "{}\n",
                render::with_ansi_style(
                    &render::printable(line),
                    "2",
                    allows_colour(&io::stderr())
                )
            ));
        }
    }

    /// Writes an error to standard error, even if the terminal is quiet.
    pub fn report(&self, fault: &Fault, environment: Option<&Environment>) {
        self.write_stderr(&render::diagnostic(
            fault.diagnostic(),
            Severity::Error,
            environment,
            error_screen(),
        ));
    }
}

impl Console for Terminal {
    fn emit(&self, emission: Emission, environment: &Environment) -> Fallible<()> {
        let (format, plot_width) = (self.format(), || width().unwrap_or(DEFAULT_PLOT_WIDTH));
        let show = |value, span| {
            if self.is_second_csv_value() {
                self.emit(
                    Emission::Warning(second_csv_value_warning(span)),
                    environment,
                )?;
            }
            let page = render::value(
                &value,
                format,
                width().unwrap_or(DEFAULT_WIDTH),
                &environment.watch,
            )?;
            for warning in page.warnings {
                self.emit(Emission::Warning(warning.at(span)), environment)?;
            }
            self.write_stdout(&page.text)
        };
        let write_diagnostic = |diagnostic, severity| {
            self.write_stderr(&render::diagnostic(
                &diagnostic,
                severity,
                Some(environment),
                error_screen(),
            ))
        };
        match emission {
            Emission::Warning(_) | Emission::Note(_) if self.verbosity.is_quiet => {}
            Emission::Warning(warning) => write_diagnostic(warning, Severity::Warning),
            Emission::Note(note) => write_diagnostic(note, Severity::Note),
            _ if !self.verbosity.shows_values => {}
            Emission::Value(value, span) => show(value, span)?,
            Emission::Line(line, span) => show(line.as_str().into(), span)?,
            Emission::Picture(picture) if format == Format::Table => {
                self.write_stdout(&picture.text(plot_width(), self.has_colour()))?
            }
            // In the other formats a program reads standard output, so a plot
            // goes to standard error.
            Emission::Picture(picture) if !self.verbosity.is_quiet => {
                self.write_stderr(&picture.text(plot_width(), allows_colour(&io::stderr())))
            }
            Emission::Picture(_) => {}
            Emission::Saved(path) => self.note(&format!("wrote {}", path.display())),
        }
        Ok(())
    }
}
