//! Implements `stk test`, which runs every script even if others fail.

use std::path::Path;
use std::time::Instant;

use serde_json::json;

use super::arguments::Scripts;
use super::run::{Prepared, prepare};
use super::verdict::{ScriptFailure, Verdict};
use super::{CommandRun, Status, inputs, junit};
use crate::base::watch::Stopped;
use crate::data::formats;
use crate::data::render::{self, Format, Severity, printable, with_ansi_style};
use crate::data::value::{Fallible, Fault, FaultKind};

impl CommandRun {
    pub(super) fn test(&self, scripts: &Scripts, junit: Option<&Path>) -> Fallible<Status> {
        let inputs = inputs::gather(scripts)?;
        if inputs.is_empty() {
            return Err(inputs::no_script());
        }
        self.catch_interrupts(false);
        let mut setup = self.setup.clone();
        let scratch = self.flags.out.is_none().then(tempfile::tempdir).transpose();
        let scratch = scratch.map_err(|error| {
            Fault::new(format!("cannot make a temporary folder: {error}"))
                .hint("give one with `--out`")
        })?;
        scratch
            .iter()
            .for_each(|scratch| setup.destination.folder = scratch.path().to_owned());

        let (mut verdicts, mut is_interrupted) = (Vec::new(), false);
        for Prepared {
            name,
            mut runner,
            program,
        } in prepare(&inputs, &setup)?
        {
            let started = Instant::now();
            let fault = program.and_then(|program| runner.execute(program)).err();
            let report = |fault: &Fault| {
                render::diagnostic(
                    fault.diagnostic(),
                    Severity::Error,
                    Some(runner.environment()),
                    render::Screen::default(),
                )
            };
            let verdict = Verdict {
                name,
                time: started.elapsed(),
                failure: fault.map(|fault| ScriptFailure {
                    report: report(&fault),
                    fault,
                }),
            };
            self.write_test_output(&self.verdict_line(&verdict))?;
            if let Some(ScriptFailure { fault, .. }) = &verdict.failure {
                self.terminal.report(fault, Some(runner.environment()));
                is_interrupted = fault.kind() == FaultKind::Stopped(Stopped::Interrupted);
            }
            verdicts.push(verdict);
            if is_interrupted {
                break;
            }
        }
        let failed = verdicts
            .iter()
            .filter(|verdict| verdict.failure.is_some())
            .count();
        let passed = verdicts.len() - failed;
        self.write_test_output(&match self.terminal.format() {
            Format::Json => format!("{}\n", json!({ "passed": passed, "failed": failed })),
            _ => format!("{passed} passed, {failed} failed\n"),
        })?;
        junit
            .map(|path| {
                formats::write_file(path, &junit::report(&verdicts)?, self.setup.watch.host)
                    .map_err(Fault::from)
            })
            .transpose()?;
        Ok(match failed {
            _ if is_interrupted => Status::Interrupted,
            0 => Status::Success,
            _ => Status::Failure,
        })
    }

    /// Writes a line to standard output, and ignores a closed pipe. That must
    /// not turn a failing run into a passing one, so the run goes on.
    fn write_test_output(&self, line: &str) -> Fallible<()> {
        self.terminal.write_stdout(line).or_else(|fault| {
            if fault.kind() == FaultKind::Stopped(Stopped::OutputClosed) {
                Ok(())
            } else {
                Err(fault)
            }
        })
    }

    /// Returns the line that reports one script, as text or as JSON. The text
    /// is empty for a script that passed under `--quiet`.
    fn verdict_line(
        &self,
        Verdict {
            name,
            time,
            failure,
        }: &Verdict,
    ) -> String {
        let (word, style) = match failure {
            _ if self.terminal.format() == Format::Json => {
                let error = failure.as_ref().map(|failure| &failure.report);
                let line = json!({
                    "script": name,
                    "passed": error.is_none(),
                    "seconds": time.as_secs_f64(),
                    "error": error,
                });
                return format!("{line}\n");
            }
            None if self.flags.quiet => return String::new(),
            None => ("ok  ", "32"),
            Some(_) => ("FAIL", "1;31"),
        };
        format!(
            "{} {} ({:.2} s)\n",
            with_ansi_style(word, style, self.terminal.has_colour()),
            printable(name),
            time.as_secs_f64()
        )
    }
}
