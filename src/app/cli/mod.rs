//! Runs the `stk` command: it parses the arguments, dispatches to a subcommand
//! and chooses the exit status.

mod arguments;
mod inputs;
mod junit;
mod run;
mod solve;
mod test;
mod verdict;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::process::ExitCode;
use std::sync::Arc;

use clap::Parser;

use crate::app::session::{Budget, Runner, Setup};
use crate::app::terminal::{Terminal, Verbosity};
use crate::base::watch::Stopped;
use crate::data::value::{Destination, Environment, Fallible, Fault, FaultKind};
use arguments::{Command, CommandLine, Flags};

/// The process's exit status. The numbers may not change between releases.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Status {
    Success = 0,
    /// An `assert` failed, a script failed under `stk test`, or an editor left
    /// without shutting the server down.
    Failure = 1,
    Error = 2,
    Interrupted = 130,
}

/// The flags, terminal and setup that every subcommand works with.
struct CommandRun {
    flags: Flags,
    terminal: Arc<Terminal>,
    setup: Setup,
}

/// Runs the `stk` command with this process's arguments.
pub fn run_command_line() -> ExitCode {
    ExitCode::from(run_command(std::env::args_os()))
}

/// Runs the `stk` command, and returns its exit status. The first argument is
/// the program's name.
pub fn run_command(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let CommandLine {
        command,
        scripts,
        flags,
        lsp,
        ..
    } = CommandLine::parse_from(arguments);
    let invocation = CommandRun::new(flags, matches!(command, Some(Command::Test { .. })));
    let has_no_scripts = scripts.paths.is_empty() && scripts.code.is_empty();
    let outcome = match command {
        Some(_) if lsp => Err(Fault::new("`--lsp` goes with no command")),
        None if lsp => serve_editor(),
        Some(_) if !has_no_scripts => Err(Fault::new(
            "scripts go after the command, as in `stk run model.stk`",
        )),
        None if has_no_scripts && (io::stdin().is_terminal() || invocation.flags.interactive) => {
            invocation.run_repl(Runner::new(&invocation.setup))
        }
        None => invocation.run(&scripts),
        Some(Command::Run(scripts)) => invocation.run(&scripts),
        Some(Command::Check(scripts)) => invocation.check(&scripts),
        Some(Command::Test { scripts, junit }) => invocation.test(&scripts, junit.as_deref()),
        Some(Command::Solve(request)) => invocation.solve(&request),
    };
    outcome.unwrap_or_else(|fault| invocation.report_fault(&fault, None)) as u8
}

fn serve_editor() -> Fallible<Status> {
    match crate::app::lsp::run() {
        Ok(true) => Ok(Status::Success),
        // The protocol asks for status 1 if the editor leaves without a
        // `shutdown` request.
        Ok(false) => Ok(Status::Failure),
        Err(error) => Err(Fault::new(format!("cannot serve the editor: {error}"))),
    }
}

impl CommandRun {
    fn new(flags: Flags, is_test: bool) -> Self {
        let terminal = Arc::new(Terminal::new(
            flags.format,
            Verbosity {
                shows_values: !is_test,
                is_quiet: flags.quiet,
            },
        ));
        let setup = Setup {
            console: terminal.clone(),
            watch: Arc::new(terminal.watch(flags.jobs.map(usize::from))),
            destination: Destination {
                folder: flags.out.clone().unwrap_or_default(),
                is_confined: is_test,
            },
            replication: flags.seed,
            overrides: flags.set.clone(),
            budget: Budget {
                time: flags.timeout,
                memory: flags.memory,
                ..Budget::default()
            },
        };
        Self {
            flags,
            terminal,
            setup,
        }
    }

    /// Makes Ctrl-C stop the run. A second Ctrl-C ends the process at once,
    /// unless there is a prompt to return to. Call this only after standard
    /// input has been read, so that Ctrl-C still ends a wait for it.
    fn catch_interrupts(&self, has_prompt: bool) {
        let watch = self.setup.watch.clone();
        // Without a handler Ctrl-C still ends the process, only less tidily.
        let _ = ctrlc::set_handler(move || {
            if !has_prompt && watch.check() == Err(Stopped::Interrupted) {
                std::process::exit(Status::Interrupted as i32);
            }
            watch.stop(Stopped::Interrupted);
        });
    }

    fn run_repl(&self, runner: Runner) -> Fallible<Status> {
        self.catch_interrupts(true);
        crate::app::repl::run(runner, &self.setup, &self.terminal).map(|()| Status::Success)
    }

    /// Reports a fault, and returns the status that it calls for. A closed
    /// output is not reported, and counts as a success.
    fn report_fault(&self, fault: &Fault, environment: Option<&Environment>) -> Status {
        let status = match fault.kind() {
            FaultKind::Stopped(Stopped::OutputClosed) => return Status::Success,
            FaultKind::Stopped(Stopped::Interrupted) => Status::Interrupted,
            FaultKind::FailedAssertion => Status::Failure,
            FaultKind::Error | FaultKind::Stopped(Stopped::TimedOut | Stopped::OutOfMemory) => {
                Status::Error
            }
        };
        self.terminal.report(fault, environment);
        status
    }
}
