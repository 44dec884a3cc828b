//! Defines the *host*, which is the one way to reach files, the clock, threads
//! and the stack.
//!
//! Below `app`, only this folder may call the operating system, and
//! tests/it/seams.rs checks that. Everything else is handed a [`Host`], usually
//! through its `Watch`, so the interpreter also runs where there is no operating
//! system, as in a browser.

mod memory;
#[cfg(not(target_family = "wasm"))]
mod system;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::Duration;

pub use memory::MemoryHost;

/// A host provides what stk needs from the machine that it runs on.
pub trait Host: Send + Sync {
    fn open(&self, path: &Path) -> io::Result<OpenFile>;

    /// Writes a file whole or not at all, and creates its folders as needed.
    fn write(&self, path: &Path, contents: &[u8]) -> io::Result<()>;

    /// Returns the one name of a file that several paths may lead to. Fails if
    /// there is no such file.
    fn identity(&self, path: &Path) -> io::Result<PathBuf>;

    /// Returns whether the path leads to a plain file. A pipe is not one: it
    /// can be read only once, and may never answer. Fails if the path leads
    /// nowhere.
    fn is_plain_file(&self, path: &Path) -> io::Result<bool>;

    /// Returns at most `most` of the names of the files in a folder.
    fn names_in(&self, folder: &Path, most: usize) -> Vec<String>;

    /// Returns whether a write to `path`, taken relative to `folder`, stays
    /// inside that folder.
    fn stays_inside(&self, folder: &Path, path: &Path) -> bool;

    /// Returns the time since some fixed moment. It never decreases.
    fn now(&self) -> Duration;

    fn sleep(&self, time: Duration);

    fn threads(&self) -> Threads<'_>;
}

pub struct OpenFile {
    pub reader: Box<dyn Read>,
    /// The size is in bytes. It is 0 if it is not known, as for a pipe.
    pub size: usize,
}

/// The threads on which a host runs scripts.
#[derive(Clone, Copy)]
pub enum Threads<'a> {
    /// Each script gets a thread with a deep stack, and another thread watches
    /// its time and memory.
    Spawned(&'a dyn Spawner),
    /// Everything runs on the caller's thread, whose stack has this many bytes
    /// free. Scripts may recurse in all but the last `stack::RESERVED_BYTES` of
    /// them. Nothing watches the memory.
    Callers { stack_bytes: usize },
}

/// A spawner starts threads for a host that has them.
pub trait Spawner {
    fn spawn(
        &self,
        stack_bytes: usize,
        work: Box<dyn FnOnce() + Send>,
    ) -> io::Result<JoinHandle<()>>;

    /// Returns the number of threads that can run at once.
    fn cores(&self) -> usize;

    /// Identifies this process. A fork changes it, and copies no threads.
    fn process_id(&self) -> u32;
}

/// Returns the operating system as a host.
#[cfg(not(target_family = "wasm"))]
pub fn standard() -> &'static dyn Host {
    &system::SystemHost
}

/// Returns a host with no files and a clock that stands still, since
/// WebAssembly has neither of its own. The module must be linked with a stack
/// of [`DEEP_STACK_BYTES`].
#[cfg(target_family = "wasm")]
pub fn standard() -> &'static dyn Host {
    static HOST: MemoryHost = MemoryHost::new(|| Duration::ZERO, DEEP_STACK_BYTES);
    &HOST
}

/// A script is given a stack of this size, so that deep recursion reaches the
/// language's own limit first.
pub const DEEP_STACK_BYTES: usize = 64 << 20;

/// Returns the folder that holds a file. The parent of a bare file name is the
/// empty path, which names no folder, so that becomes `.`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}
