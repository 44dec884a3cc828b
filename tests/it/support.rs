//! Runs the binary in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub const ENTRY: &str = "game entry {
  leader actions fight, share
  follower actions enter, \"stay out\"
  payoffs [(2, 1) (4, 0); (1, 0) (3, 1)]
}\n";

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Those directly in one of the repository's folders, sorted.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = repository(folder).read_dir().unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == extension));
    paths.sort();
    paths
}

/// A file of the manual must hold `text`. `UPDATE_DOCS=1` makes it so.
#[track_caller]
pub fn keep_current(path: &Path, text: &str) {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        let is_wanted = std::env::var_os("UPDATE_DOCS").is_some();
        assert!(
            is_wanted,
            "{} is stale: run UPDATE_DOCS=1 cargo test",
            path.display()
        );
        fs::write(path, text).unwrap();
    }
}

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn run_in(folder: &Path, arguments: &[&str], input: &str) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stk"));
    command
        .current_dir(folder)
        .args(arguments)
        .env_remove("COLUMNS")
        .write_stdin(input);
    // Only against a hang; no test is about speed.
    let output = command
        .timeout(std::time::Duration::from_secs(600))
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().expect("stk was killed"),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn stk(&self, arguments: &[&str]) -> Ran {
        run_in(self.0.path(), arguments, "")
    }

    /// Runs a script from standard input, with JSON output.
    pub fn run(&self, script: &str) -> Ran {
        run_in(self.0.path(), &["--format", "json", "-"], script)
    }
}

pub fn run(script: &str) -> Ran {
    Folder::new().run(script)
}

/// The script succeeds, and shows exactly these lines of JSON.
#[track_caller]
pub fn shows(script: &str, lines: &[&str]) {
    run(script).shows(lines);
}

/// The script has asserts, and they hold.
#[track_caller]
pub fn holds(script: &str) {
    assert!(script.contains("assert "));
    run(script).succeeds();
}

impl Ran {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.err);
        self
    }

    #[track_caller]
    pub fn shows(self, lines: &[&str]) {
        assert_eq!(self.succeeds().out.lines().collect::<Vec<_>>(), lines);
    }

    #[track_caller]
    pub fn fails(self, status: i32, words: &str) -> Self {
        assert!(
            self.status == status && self.err.contains(words),
            "wanted {status} and {words:?}: {self:?}"
        );
        self
    }

    pub fn values(self) -> Vec<Value> {
        self.succeeds()
            .out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}
