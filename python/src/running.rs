//! Knows which threads are inside a callback, for `_exit.py` to stop them.

use std::cell::OnceCell;
use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;

use crate::lookup::imported;

/// Python's identifiers of the threads that are inside a callback. A thread is
/// listed once for each callback that it is in.
static THREADS: Mutex<Vec<u64>> = Mutex::new(Vec::new());

thread_local! {
    /// Python's identifier of this thread, once it has been asked for.
    static IDENTIFIER: OnceCell<u64> = const { OnceCell::new() };
}

fn threads() -> MutexGuard<'static, Vec<u64>> {
    THREADS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A guard that keeps its thread in [`THREADS`] until it is dropped.
pub struct Running(u64);

impl Running {
    pub fn start(py: Python) -> PyResult<Self> {
        let identifier = match IDENTIFIER.with(|it| it.get().copied()) {
            Some(known) => known,
            None => {
                let asked = imported!(py, "threading", "get_ident")?
                    .call0()?
                    .extract()?;
                IDENTIFIER.with(|it| *it.get_or_init(|| asked))
            }
        };
        threads().push(identifier);
        Ok(Self(identifier))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let mut threads = threads();
        if let Some(position) = threads.iter().position(|&it| it == self.0) {
            threads.swap_remove(position);
        }
    }
}

#[pyfunction]
pub fn threads_in_callbacks() -> Vec<u64> {
    threads().clone()
}
