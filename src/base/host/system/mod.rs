//! Implements the host by calls to the operating system.

mod writing;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use std::{fs, io, process};

use super::{Host, OpenFile, Spawner, Threads};

pub struct SystemHost;

impl Host for SystemHost {
    fn open(&self, path: &Path) -> io::Result<OpenFile> {
        let file = fs::File::open(path)?;
        Ok(OpenFile {
            size: file.metadata().map_or(0, |it| it.len() as usize),
            reader: Box::new(file),
        })
    }

    fn write(&self, path: &Path, contents: &[u8]) -> io::Result<()> {
        writing::write_atomically(path, contents)
    }

    fn identity(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }

    fn is_plain_file(&self, path: &Path) -> io::Result<bool> {
        Ok(path.metadata()?.is_file())
    }

    fn names_in(&self, folder: &Path, most: usize) -> Vec<String> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let names = entries.map(|entry| entry.file_name().to_string_lossy().into_owned());
        names.take(most).collect()
    }

    fn stays_inside(&self, folder: &Path, path: &Path) -> bool {
        writing::stays_inside(folder, path)
    }

    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    fn sleep(&self, time: Duration) {
        thread::sleep(time);
    }

    fn threads(&self) -> Threads<'_> {
        Threads::Spawned(self)
    }
}

impl Spawner for SystemHost {
    fn spawn(
        &self,
        stack_bytes: usize,
        work: Box<dyn FnOnce() + Send>,
    ) -> io::Result<JoinHandle<()>> {
        thread::Builder::new().stack_size(stack_bytes).spawn(work)
    }

    fn cores(&self) -> usize {
        thread::available_parallelism().map_or(1, usize::from)
    }

    fn process_id(&self) -> u32 {
        process::id()
    }
}
