//! Implements a host that needs no operating system.

use std::collections::BTreeMap;
use std::io::{self, Cursor};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Host, OpenFile, Threads};

/// A host that keeps its files in memory, and runs everything on the caller's
/// thread.
pub struct MemoryHost {
    clock: fn() -> Duration,
    stack_bytes: usize,
    state: Mutex<MemoryState>,
}

struct MemoryState {
    /// Each file's contents are kept under its [`normalised`] path.
    files: BTreeMap<PathBuf, Arc<[u8]>>,
    /// The caller's thread must not block, so sleeping moves the clock on
    /// instead. This is the total by which it has been moved.
    slept: Duration,
}

impl MemoryHost {
    /// `clock` gives the time since some fixed moment, and `stack_bytes` is the
    /// free room on the stack of the thread that will run scripts.
    pub const fn new(clock: fn() -> Duration, stack_bytes: usize) -> Self {
        Self {
            clock,
            stack_bytes,
            state: Mutex::new(MemoryState {
                files: BTreeMap::new(),
                slept: Duration::ZERO,
            }),
        }
    }

    fn state(&self) -> MutexGuard<'_, MemoryState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn contents(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        let contents = self.state().files.get(&normalised(path)).cloned();
        contents.ok_or(io::ErrorKind::NotFound.into())
    }
}

impl Host for MemoryHost {
    fn open(&self, path: &Path) -> io::Result<OpenFile> {
        let contents = self.contents(path)?;
        Ok(OpenFile {
            size: contents.len(),
            reader: Box::new(Cursor::new(contents)),
        })
    }

    fn write(&self, path: &Path, contents: &[u8]) -> io::Result<()> {
        self.state().files.insert(normalised(path), contents.into());
        Ok(())
    }

    fn identity(&self, path: &Path) -> io::Result<PathBuf> {
        self.contents(path).map(|_| normalised(path))
    }

    fn is_plain_file(&self, path: &Path) -> io::Result<bool> {
        self.contents(path).map(|_| true)
    }

    fn names_in(&self, folder: &Path, most: usize) -> Vec<String> {
        let (folder, state) = (normalised(folder), self.state());
        let inside = state
            .files
            .keys()
            .filter(|path| path.parent() == Some(&folder));
        let names = inside.filter_map(|path| Some(path.file_name()?.to_string_lossy().into()));
        names.take(most).collect()
    }

    fn stays_inside(&self, folder: &Path, path: &Path) -> bool {
        normalised(&folder.join(path)).starts_with(normalised(folder))
    }

    fn now(&self) -> Duration {
        (self.clock)() + self.state().slept
    }

    fn sleep(&self, time: Duration) {
        self.state().slept += time;
    }

    fn threads(&self) -> Threads<'_> {
        Threads::Callers {
            stack_bytes: self.stack_bytes,
        }
    }
}

/// Resolves `.` and `..` in a path. There are no links, and the current folder
/// is the root.
fn normalised(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => resolved.push(name),
            Component::ParentDir => drop(resolved.pop()),
            Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
        }
    }
    resolved
}
