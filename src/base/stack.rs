//! Threads with a stack of known size, so that deep recursion ends in an error
//! and not a crash.

use std::cell::Cell;
use std::{io, thread};

pub const BYTES: usize = 64 << 20;
/// Room for the deepest expression that can run between two checks.
const RESERVE: usize = 12 << 20;

thread_local! {
    static BASE: Cell<usize> = const { Cell::new(0) };
}

#[inline]
fn position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// Call at the start of a thread whose stack holds [`BYTES`].
pub fn mark_base() {
    BASE.set(position());
}

#[inline]
pub fn is_nearly_full() -> bool {
    let base = BASE.get();
    base != 0 && base.abs_diff(position()) > BYTES - RESERVE
}

/// Starts `work` on a stack of [`BYTES`].
pub fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<thread::JoinHandle<()>> {
    thread::Builder::new().stack_size(BYTES).spawn(|| {
        mark_base();
        work();
    })
}

/// Drops `value` on a stack of [`BYTES`], since dropping may recurse. If no
/// thread can be started, it is dropped on this one.
pub fn free(value: impl Send + 'static) {
    if BASE.get() == 0 {
        let _ = spawn(move || drop(value)).map(thread::JoinHandle::join);
    }
}
