//! Keeps track of the room left on the stack, so that deep recursion ends in an
//! error and not a crash.

use std::cell::Cell;
use std::io;
use std::thread::JoinHandle;

use super::host::{self, DEEP_STACK_BYTES, Spawner, Threads};

/// This much of a stack is kept free for the deepest expression that can run
/// between two calls of [`is_nearly_full`].
const RESERVED_BYTES: usize = 12 << 20;

/// The part of a stack that scripts may use.
#[derive(Clone, Copy)]
struct StackRoom {
    /// The usable part starts at this address.
    base: usize,
    bytes: usize,
}

thread_local! {
    /// This is the usable part of this thread's stack, or `None` if the size of
    /// the stack is unknown.
    static ROOM: Cell<Option<StackRoom>> = const { Cell::new(None) };
}

/// Returns the address of a local variable, which shows how deep the stack is.
#[inline]
fn stack_address() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// Returns whether only the reserve is left of this thread's stack. On a stack
/// of unknown size, it returns false.
#[inline]
pub fn is_nearly_full() -> bool {
    (ROOM.get()).is_some_and(|room| room.base.abs_diff(stack_address()) > room.bytes)
}

/// Does `work` on this thread, whose stack has `free_bytes` left. If the
/// thread's room is known already, as in a nested call, that measure stands.
pub fn with_room<T>(free_bytes: usize, work: impl FnOnce() -> T) -> T {
    let outer = ROOM.get();
    ROOM.set(outer.or(Some(StackRoom {
        base: stack_address(),
        bytes: free_bytes.saturating_sub(RESERVED_BYTES),
    })));
    let result = work();
    ROOM.set(outer);
    result
}

/// Starts `work` on a new thread with a deep stack.
pub fn spawn(
    spawner: &dyn Spawner,
    work: impl FnOnce() + Send + 'static,
) -> io::Result<JoinHandle<()>> {
    let work = || {
        // The room stays set until the thread ends, since thread-local values
        // are dropped on this stack too.
        ROOM.set(Some(StackRoom {
            base: stack_address(),
            bytes: DEEP_STACK_BYTES - RESERVED_BYTES,
        }));
        work();
    };
    spawner.spawn(DEEP_STACK_BYTES, Box::new(work))
}

/// Drops `value` on a deep stack, since dropping may recurse. A value may be
/// dropped outside any run, where no other host is at hand, so this uses the
/// standard one. The value is dropped on this thread if its room is known, or
/// if the host has no thread to give.
pub fn drop_on_deep_stack(value: impl Send + 'static) {
    if let (None, Threads::Spawned(spawner)) = (ROOM.get(), host::standard().threads()) {
        let _ = spawn(spawner, move || drop(value)).map(JoinHandle::join);
    }
}
