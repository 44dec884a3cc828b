//! Implements `stk run` and `stk check`.

use super::arguments::Scripts;
use super::{CommandRun, Status, inputs};
use crate::app::session::{Input, Runner, Setup};
use crate::base::words::{counted, suggestion};
use crate::data::render::{Format, printable, with_ansi_style};
use crate::data::value::{Fallible, Fault};
use crate::language::interpreter::ResolvedScript;

/// A script that has been read and checked, with the fresh state that it will
/// run in.
pub struct Prepared {
    pub name: String,
    pub runner: Runner,
    pub program: Fallible<ResolvedScript>,
}

/// Prepares every script before any runs, so that a wrong `--set` costs no
/// time. It fails if no script declares a name that `--set` gives.
pub fn prepare(inputs: &[Input], setup: &Setup) -> Fallible<Vec<Prepared>> {
    let prepare = |input: &Input| {
        let mut runner = Runner::new(setup);
        Prepared {
            name: input.name(),
            program: runner.prepare(input),
            runner,
        }
    };
    let scripts: Vec<Prepared> = inputs.iter().map(prepare).collect();
    // `--set` is checked only if every script passed its checks, since one that
    // failed may be the one that declares the name.
    let Some(programs) = scripts
        .iter()
        .map(|script| script.program.as_ref().ok())
        .collect::<Option<Vec<_>>>()
    else {
        return Ok(scripts);
    };
    let mut declared: Vec<&str> = programs
        .iter()
        .flat_map(|program| &program.parameters)
        .map(|name| &**name)
        .collect();
    declared.sort_unstable();
    declared.dedup();
    match setup
        .overrides
        .iter()
        .find(|(name, _)| !declared.contains(&name.as_str()))
    {
        Some((name, _)) if declared.is_empty() => {
            Err(undeclared(name).hint(format!("declare it with `param {name} = …`")))
        }
        Some((name, _)) => Err(undeclared(name).hint(suggestion(name, "parameters", &declared))),
        None => Ok(scripts),
    }
}

/// Returns the error for a `--set` whose name no script declares.
pub fn undeclared(name: &str) -> Fault {
    Fault::new(format!(
        "`--set {name}`: no script declares a parameter `{name}`"
    ))
}

impl CommandRun {
    pub(super) fn run(&self, scripts: &Scripts) -> Fallible<Status> {
        let inputs = inputs::gather(scripts)?;
        let inputs = if self.flags.interactive {
            inputs
        } else {
            inputs::or_standard_input(inputs)?
        };
        self.catch_interrupts(self.flags.interactive);
        let (mut last, mut status) = (None, Status::Success);
        for (
            position,
            Prepared {
                name,
                mut runner,
                program,
            },
        ) in prepare(&inputs, &self.setup)?.into_iter().enumerate()
        {
            if inputs.len() > 1 && self.terminal.format() == Format::Table && !self.flags.quiet {
                let heading = with_ansi_style(
                    &format!("── {}", printable(&name)),
                    "1",
                    self.terminal.has_colour(),
                );
                self.terminal.write_stdout(&format!(
                    "{}{heading}\n",
                    if position > 0 { "\n" } else { "" }
                ))?;
            }
            let outcome = program.and_then(|program| runner.execute(program));
            status = outcome.as_ref().map_or_else(
                |fault| self.report_fault(fault, Some(runner.environment())),
                |_| Status::Success,
            );
            last = self.flags.interactive.then_some(runner);
            if outcome.is_err() {
                break;
            }
        }
        if self.flags.interactive {
            self.run_repl(last.unwrap_or_else(|| Runner::new(&self.setup)))
        } else {
            Ok(status)
        }
    }

    pub(super) fn check(&self, scripts: &Scripts) -> Fallible<Status> {
        let inputs = inputs::gather(scripts)?;
        if inputs.is_empty() {
            return Err(inputs::no_script());
        }
        let mut faulty = 0;
        for script in prepare(&inputs, &self.setup)? {
            if let Err(fault) = script.program {
                self.terminal
                    .report(&fault, Some(script.runner.environment()));
                faulty += 1;
            }
        }
        let errors = if faulty == 0 {
            "no errors".into()
        } else {
            format!("{faulty} with errors")
        };
        self.terminal.note(&format!(
            "checked {}: {errors}",
            counted(inputs.len(), "script")
        ));
        Ok(if faulty == 0 {
            Status::Success
        } else {
            Status::Error
        })
    }
}
