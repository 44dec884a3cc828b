//! Keeps the *transcript*, which is the entries that succeeded. `:save` writes
//! it as a script that replays to the same results.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::app::session::Setup;
use crate::base::source::Source;
use crate::base::text::quoted;
use crate::data::value::{Fallible, Fault};
use crate::language::syntax::scanner::{Dialect, TokenKind, scan};

/// A saved transcript starts with this, by which `:save` knows its own files.
const HEADING: &str = "# Saved from the stk REPL.";
/// This variable carries a Rhai entry's value out of its block, to be shown as
/// it was at the prompt.
const RHAI_RESULT: &str = "rhai_result";

#[derive(Default)]
pub struct Transcript(Vec<Entry>);

struct Entry {
    source: Arc<Source>,
    dialect: Dialect,
    /// This is true for typed Rhai that showed its last value.
    shows_last: bool,
}

fn absolute(folder: &Path) -> PathBuf {
    let folder = Path::new(".").join(folder);
    folder
        .canonicalize()
        .or_else(|_| std::path::absolute(&folder))
        .unwrap_or(folder)
}

impl Transcript {
    pub fn add(&mut self, source: &Arc<Source>, dialect: Dialect, shows_last: bool) {
        self.0.push(Entry {
            source: source.clone(),
            dialect,
            shows_last,
        });
    }

    /// Checks that `:save` may write to `file`. It may replace an earlier
    /// transcript, but not a script that someone wrote.
    pub fn check_replaceable(file: &Path) -> Fallible<()> {
        match std::fs::read(file) {
            Ok(old) if !old.is_empty() && !old.starts_with(HEADING.as_bytes()) => Err(Fault::new(
                format!("{} exists, and `:save` did not write it", file.display()),
            )
            .hint("choose another name, or delete it first")),
            _ => Ok(()),
        }
    }

    /// Returns the transcript as a script to be saved at `file`. Its heading
    /// names any `--seed` and `--set` that a replay needs.
    pub fn script(&self, file: &Path, setup: &Setup) -> String {
        let seed = (setup.replication != 0).then(|| format!(" --seed {}", setup.replication));
        let flags: String = seed
            .into_iter()
            .chain(
                setup
                    .overrides
                    .iter()
                    .map(|(name, value)| format!(" --set {name}={value:?}")),
            )
            .collect();
        let mut script = if flags.is_empty() {
            format!("{HEADING}\n")
        } else {
            format!("{HEADING} Replay it with{flags}\n")
        };
        let script_folder = absolute(file.parent().unwrap_or(file));
        for entry in &self.0 {
            let code = entry.with_absolute_reads(&script_folder);
            script += &match entry.dialect {
                Dialect::Stk => format!("{}\n", code.trim_end()),
                Dialect::Rhai if entry.shows_last => {
                    let (before, last) = split_last_statement(&code);
                    format!(
                        "rhai {{\n{before}let {RHAI_RESULT} = {{\n{last}\n}};\n}}\n{RHAI_RESULT}\n"
                    )
                }
                Dialect::Rhai => format!("rhai {{\n{}\n}}\n", code.trim_end()),
            };
        }
        script
    }
}

impl Entry {
    /// Returns the entry's code for a script in `script_folder`. Reads are
    /// relative to a script's folder, so if the entry ran in another folder,
    /// the literal paths that it reads are made absolute.
    fn with_absolute_reads(&self, script_folder: &Path) -> String {
        let (text, folder) = (&self.source.text, absolute(&self.source.folder));
        let (mut moved, mut end, mut recent) = (String::new(), 0, ["", ""]);
        for token in scan(text, self.dialect).filter(|_| folder != script_folder) {
            let is_read = matches!(
                recent,
                [_, "import"] | ["load" | "read_matrix" | "read_table", "("]
            );
            if let Some(path) = token
                .text
                .strip_prefix('"')
                .filter(|path| is_read && Path::new(path).is_relative())
            {
                let prefix = quoted(&folder.to_string_lossy());
                moved += &format!(
                    "{}{}/{path}",
                    &text[end..token.range.start],
                    &prefix[..prefix.len() - 1]
                );
                end = token.range.end;
            }
            recent = [recent[1], token.text];
        }
        moved + &text[end..]
    }
}

/// Splits Rhai code before its last statement, which gives a block its value. A
/// statement starts after a `;`, or after a `}` that nothing continues.
fn split_last_statement(code: &str) -> (&str, &str) {
    let (mut scanner, mut start, mut previous) = (scan(code, Dialect::Rhai), 0, "");
    while let Some(token) = scanner.next() {
        if matches!(token.kind, TokenKind::Newline | TokenKind::Comment) {
            continue;
        }
        let begins = matches!(
            token.kind,
            TokenKind::Word | TokenKind::Number | TokenKind::Text
        ) && !matches!(token.text, "else" | "catch" | "in");
        if previous == ";" || previous == "}" && begins {
            start = token.range.start;
        }
        previous = if scanner.depth() == 0 { token.text } else { "" };
    }
    code.split_at(start)
}
