//! Runs the REPL, which is the interactive prompt. An *entry* is what the user
//! submits at once: a command, or code of one or more lines.

mod commands;
mod completion;
mod continuation;
mod editor;
mod help;
mod transcript;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor, Event, EventHandler};

use crate::app::session::{Input, Runner, Setup};
use crate::app::terminal::Terminal;
use crate::base::watch::Stopped;
use crate::data::value::{Fallible, Fault, FaultKind};
use crate::language::syntax::scanner::Dialect;
use editor::EditorHelper;
use transcript::Transcript;

/// The history keeps at most this many entries.
const HISTORY_LENGTH: usize = 5000;

struct Repl<'a> {
    runner: Runner,
    setup: &'a Setup,
    terminal: &'a Terminal,
    transcript: Transcript,
    dialect: Dialect,
    is_timing: bool,
    /// This counts the entries of code so far, to name them `<input 1>` and so
    /// on.
    entry_count: usize,
    has_quit: bool,
}

/// A command that is typed after a colon, such as `:help`.
struct ReplCommand {
    name: &'static str,
    /// Help shows this for the argument. It is empty if the command takes none.
    argument: &'static str,
    help: &'static str,
    run: fn(&mut Repl, &str) -> Fallible<()>,
}

/// Reads and runs entries until the user leaves. `runner` may already have run
/// a script, which then starts the transcript.
pub fn run(runner: Runner, setup: &Setup, terminal: &Arc<Terminal>) -> Fallible<()> {
    terminal.open_prompt();
    let colour = if terminal.has_colour() {
        ColorMode::Enabled
    } else {
        ColorMode::Disabled
    };
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(colour)
        .max_history_size(HISTORY_LENGTH)
        .map_err(readline_fault)?;
    let mut editor: Editor<EditorHelper, DefaultHistory> =
        Editor::with_config(config.build()).map_err(readline_fault)?;
    let history = history_file();
    // History is a convenience: a missing or read-only file must not keep
    // anyone from the prompt.
    let _ = history.as_ref().map(|file| editor.load_history(file));
    let mut transcript = Transcript::default();
    runner
        .latest_source()
        .into_iter()
        .for_each(|source| transcript.add(source, Dialect::of(source.name.as_ref()), false));
    let mut repl = Repl {
        runner,
        setup,
        terminal,
        transcript,
        dialect: Dialect::Stk,
        is_timing: false,
        entry_count: 0,
        has_quit: false,
    };
    terminal.write_stdout(&help::banner())?;

    while !repl.has_quit {
        editor.set_helper(Some(EditorHelper::new(
            repl.runner.globals().clone(),
            repl.dialect,
        )));
        let keys = EventHandler::Conditional(Box::new(continuation::KeyHandler(repl.dialect)));
        editor.bind_sequence(Event::Any, keys);
        let entry = match editor.readline(continuation::prompt(repl.dialect)) {
            Ok(entry) if entry.trim().is_empty() => continue,
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                terminal.report(&Fault::new("that input is not UTF-8 text"), None);
                continue;
            }
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(readline_fault(error)),
        };
        let _ = editor.add_history_entry(entry.trim_end());
        let _ = history.as_ref().map(|file| editor.append_history(file));
        setup.watch.resume();
        match repl.enter(&continuation::unmarked(&entry)) {
            Err(fault) if fault.kind() == FaultKind::Stopped(Stopped::OutputClosed) => break,
            Err(fault) if fault.kind() == FaultKind::Stopped(Stopped::Interrupted) => {
                terminal.write_stdout("\ninterrupted; everything is as it was\n")?
            }
            Err(fault) => terminal.report(&fault, Some(repl.runner.environment())),
            Ok(()) => {}
        }
    }
    Ok(())
}

fn readline_fault(error: ReadlineError) -> Fault {
    Fault::new(format!("cannot read from the terminal: {error}"))
}

/// Returns the path of the history file, and creates its folder.
fn history_file() -> Option<PathBuf> {
    let folders = directories::ProjectDirs::from("", "", "stk")?;
    std::fs::create_dir_all(folders.data_dir()).ok()?;
    Some(folders.data_dir().join("history"))
}

impl Repl<'_> {
    /// Runs an entry as a command or as code. `help`, `quit` and `exit` need no
    /// colon, unless a variable has that name.
    fn enter(&mut self, entry: &str) -> Fallible<()> {
        match entry.trim().strip_prefix(':') {
            Some(command) => self.command(command),
            None if matches!(entry.trim(), "help" | "quit" | "exit")
                && self.runner.globals().get(entry.trim()).is_none() =>
            {
                self.command(entry.trim())
            }
            None if let Some(topic) = help::requested_topic(entry.trim())
                && self.runner.globals().get("help").is_none() =>
            {
                self.command(&format!("help {topic}"))
            }
            None => self.evaluate(entry, self.is_timing),
        }
    }

    fn evaluate(&mut self, code: &str, is_timed: bool) -> Fallible<()> {
        self.entry_count += 1;
        let input = Input::Text {
            name: format!("<input {}>", self.entry_count),
            text: code.into(),
            dialect: self.dialect,
        };
        self.run_and_record(&input, self.dialect, is_timed)
    }

    /// Runs `input`, and adds it to the transcript if it succeeds.
    fn run_and_record(&mut self, input: &Input, dialect: Dialect, is_timed: bool) -> Fallible<()> {
        let started = Instant::now();
        let shows_last = self.runner.run_or_roll_back(input)?;
        self.runner
            .latest_source()
            .into_iter()
            .for_each(|source| self.transcript.add(source, dialect, shows_last));
        if is_timed {
            self.terminal
                .write_stdout(&format!("took {:.2?}\n", started.elapsed()))
        } else {
            Ok(())
        }
    }
}
