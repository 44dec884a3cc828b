//! The interactive prompt.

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
use editor::Assistant;
use transcript::Transcript;

const HISTORY_LENGTH: usize = 5000;

struct Repl<'a> {
    runner: Runner,
    setup: &'a Setup,
    terminal: &'a Terminal,
    transcript: Transcript,
    dialect: Dialect,
    is_timing: bool,
    entries: usize,
    is_over: bool,
}

/// Something to type after a colon.
struct Command {
    name: &'static str,
    argument: &'static str,
    help: &'static str,
    run: fn(&mut Repl, &str) -> Fallible<()>,
}

/// `runner` may already have run a script, which then starts the transcript.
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
        .map_err(broken)?;
    let mut editor: Editor<Assistant, DefaultHistory> =
        Editor::with_config(config.build()).map_err(broken)?;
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
        entries: 0,
        is_over: false,
    };
    terminal.say(&help::banner())?;

    while !repl.is_over {
        editor.set_helper(Some(Assistant::new(
            repl.runner.globals().clone(),
            repl.dialect,
        )));
        let keys = EventHandler::Conditional(Box::new(continuation::Keys(repl.dialect)));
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
            Err(error) => return Err(broken(error)),
        };
        let _ = editor.add_history_entry(entry.trim_end());
        let _ = history.as_ref().map(|file| editor.append_history(file));
        setup.watch.resume();
        match repl.enter(&continuation::unmarked(&entry)) {
            Err(fault) if fault.kind() == FaultKind::Stopped(Stopped::OutputClosed) => break,
            Err(fault) if fault.kind() == FaultKind::Stopped(Stopped::Interrupted) => {
                terminal.say("\ninterrupted; everything is as it was\n")?
            }
            Err(fault) => terminal.report(&fault, Some(repl.runner.environment())),
            Ok(()) => {}
        }
    }
    Ok(())
}

fn broken(error: ReadlineError) -> Fault {
    Fault::new(format!("cannot read from the terminal: {error}"))
}

fn history_file() -> Option<PathBuf> {
    let folders = directories::ProjectDirs::from("", "", "stk")?;
    std::fs::create_dir_all(folders.data_dir()).ok()?;
    Some(folders.data_dir().join("history"))
}

impl Repl<'_> {
    fn enter(&mut self, entry: &str) -> Fallible<()> {
        match entry.trim().strip_prefix(':') {
            Some(command) => self.command(command),
            None if matches!(entry.trim(), "help" | "quit" | "exit")
                && self.runner.globals().get(entry.trim()).is_none() =>
            {
                self.command(entry.trim())
            }
            None if let Some(topic) = help::asked_for(entry.trim())
                && self.runner.globals().get("help").is_none() =>
            {
                self.command(&format!("help {topic}"))
            }
            None => self.evaluate(entry, self.is_timing),
        }
    }

    fn evaluate(&mut self, code: &str, is_timed: bool) -> Fallible<()> {
        self.entries += 1;
        let input = Input::Text {
            name: format!("<input {}>", self.entries),
            text: code.into(),
            dialect: self.dialect,
        };
        self.attempt(&input, self.dialect, is_timed)
    }

    fn attempt(&mut self, input: &Input, dialect: Dialect, is_timed: bool) -> Fallible<()> {
        let started = Instant::now();
        let shows_last = self.runner.attempt(input)?;
        self.runner
            .latest_source()
            .into_iter()
            .for_each(|source| self.transcript.add(source, dialect, shows_last));
        if is_timed {
            self.terminal
                .say(&format!("took {:.2?}\n", started.elapsed()))
        } else {
            Ok(())
        }
    }
}
