//! Carries out the REPL's commands, which start with a colon.

use std::path::{Path, PathBuf};

use strum::VariantNames;

use super::{Repl, ReplCommand, Transcript, help};
use crate::app::session::{Input, Runner};
use crate::base::words::{shortened, suggestion};
use crate::data::formats;
use crate::data::render::{Format, printable};
use crate::data::value::{Fallible, Fault};
use crate::language::interpreter::LAST_VALUE;
use crate::language::syntax::scanner::Dialect;

/// `:vars` has room for at least this many characters of each value, however
/// long the names are.
const LEAST_VALUE_WIDTH: usize = 20;

pub(super) const COMMANDS: &[ReplCommand] = &[
    ReplCommand {
        name: "help",
        argument: "[NAME]",
        help: "this page, or one on a function or keyword",
        run: |repl, name| repl.help(name),
    },
    ReplCommand {
        name: "vars",
        argument: "",
        help: "list what is defined",
        run: |repl, _| repl.list_variables(),
    },
    ReplCommand {
        name: "load",
        argument: "FILE",
        help: "run a .stk or .rhai file here",
        run: |repl, file| repl.load(&path(file, "load")?),
    },
    ReplCommand {
        name: "save",
        argument: "FILE",
        help: "write the entries that worked as a script",
        run: |repl, file| repl.save(&path(file, "save")?),
    },
    ReplCommand {
        name: "rhai",
        argument: "",
        help: "switch between stk and Rhai, keeping the state",
        run: |repl, _| repl.switch_dialect(),
    },
    ReplCommand {
        name: "time",
        argument: "[CODE]",
        help: "time some code, or turn timing on and off",
        run: |repl, code| repl.time(code),
    },
    ReplCommand {
        name: "format",
        argument: "[NAME]",
        help: "table, json, csv, markdown or latex",
        run: |repl, name| repl.format(name),
    },
    ReplCommand {
        name: "reset",
        argument: "",
        help: "forget everything, and return to seed 0",
        run: |repl, _| repl.reset(),
    },
    ReplCommand {
        name: "quit",
        argument: "",
        help: "leave, as Ctrl-D does",
        run: |repl, _| {
            repl.has_quit = true;
            Ok(())
        },
    },
];

/// Reads the file argument of `command`. Quotes around it are dropped, and `~/`
/// stands for the home folder.
fn path(argument: &str, command: &str) -> Fallible<PathBuf> {
    let written = argument.trim_matches(['"', '\'']);
    let home = directories::BaseDirs::new()
        .zip(written.strip_prefix("~/"))
        .map(|(folders, rest)| folders.home_dir().join(rest));
    match written {
        "" => Err(Fault::new(format!("`:{command}` needs a file"))
            .hint(format!("write `:{command} session.stk`"))),
        _ => Ok(home.unwrap_or_else(|| written.into())),
    }
}

impl Repl<'_> {
    /// Runs the command in `line`, which is the entry without its colon.
    pub(super) fn command(&mut self, line: &str) -> Fallible<()> {
        let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let name = match name {
            "q" | "exit" => "quit",
            "h" | "?" => "help",
            "stk" if self.dialect == Dialect::Stk => return Ok(()),
            "stk" => "rhai",
            _ => name,
        };
        let names: Vec<String> = COMMANDS
            .iter()
            .map(|command| format!(":{}", command.name))
            .collect();
        let unknown = || {
            Fault::new(format!("there is no command `:{name}`")).hint(suggestion(
                &format!(":{name}"),
                "commands",
                &names,
            ))
        };
        let command = COMMANDS
            .iter()
            .find(|command| command.name == name)
            .ok_or_else(unknown)?;
        if command.argument.is_empty() && !argument.trim().is_empty() {
            return Err(Fault::new(format!("`:{name}` takes nothing after it")));
        }
        (command.run)(self, argument.trim())
    }

    fn help(&self, name: &str) -> Fallible<()> {
        let width = self.terminal.text_width();
        self.terminal.write_stdout(&if name.is_empty() {
            help::overview(COMMANDS, width)
        } else {
            help::topic(name, COMMANDS, self.runner.globals(), width)?
        })
    }

    fn list_variables(&self) -> Fallible<()> {
        let mut bound = self.runner.globals().bound();
        bound.retain(|(name, _)| ***name != *LAST_VALUE);
        let width = bound
            .iter()
            .map(|(name, _)| name.chars().count())
            .max()
            .unwrap_or(0);
        let room = self
            .terminal
            .text_width()
            .saturating_sub(width + 3)
            .max(LEAST_VALUE_WIDTH);
        let lines: String = bound
            .iter()
            .map(|(name, value)| {
                format!("{name:width$}  {}\n", shortened(&value.to_string(), room))
            })
            .collect();
        self.terminal.write_stdout(&if lines.is_empty() {
            "nothing is defined yet\n".into()
        } else {
            printable(&lines)
        })
    }

    fn load(&mut self, file: &Path) -> Fallible<()> {
        if matches!(
            formats::extension(file).as_str(),
            "nfg" | "json" | "csv" | "xlsx"
        ) {
            return Err(Fault::new("`:load` runs a script").hint(format!(
                "for a game write `let g = load(\"{0}\")`, and for a table `read_table(\"{0}\")`",
                file.display()
            )));
        }
        self.run_and_record(
            &Input::File(file.to_owned()),
            Dialect::of(file),
            self.is_timing,
        )
    }

    fn save(&self, file: &Path) -> Fallible<()> {
        if Dialect::of(file) == Dialect::Rhai {
            return Err(Fault::new(
                "a session is saved as a `.stk` script, with its Rhai in blocks",
            ));
        }
        Transcript::check_replaceable(file)?;
        formats::write_file(
            file,
            self.transcript.script(file, self.setup).as_bytes(),
            self.setup.watch.host,
        )?;
        self.terminal
            .write_stdout(&format!("wrote {}\n", file.display()))
    }

    fn switch_dialect(&mut self) -> Fallible<()> {
        self.dialect = if self.dialect == Dialect::Stk {
            Dialect::Rhai
        } else {
            Dialect::Stk
        };
        if self.dialect == Dialect::Rhai {
            self.terminal
                .write_stdout("Rhai, with the same variables; :rhai switches back\n")
        } else {
            Ok(())
        }
    }

    fn time(&mut self, code: &str) -> Fallible<()> {
        self.is_timing = match code {
            "" => !self.is_timing,
            "on" | "off" => code == "on",
            _ => return self.evaluate(code, true),
        };
        self.terminal.write_stdout(if self.is_timing {
            "timing is on\n"
        } else {
            "timing is off\n"
        })
    }

    fn format(&self, name: &str) -> Fallible<()> {
        if !name.is_empty() {
            let unknown = |_| {
                Fault::new(format!("there is no format `{name}`")).hint(suggestion(
                    name,
                    "formats",
                    Format::VARIANTS,
                ))
            };
            self.terminal.set_format(name.parse().map_err(unknown)?);
        }
        self.terminal
            .write_stdout(&format!("the format is {}\n", self.terminal.format()))
    }

    fn reset(&mut self) -> Fallible<()> {
        (self.runner, self.transcript) = (Runner::new(self.setup), Transcript::default());
        self.terminal.write_stdout("everything is forgotten\n")
    }
}
