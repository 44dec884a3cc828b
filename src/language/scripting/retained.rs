//! Frees the Rhai values that outlive their script, without overflowing the
//! stack.

use rhai::Dynamic;

use crate::base::stack;

/// A Rhai value that outlives its script. It may be deeply nested, so it is
/// freed on a stack with room for that.
pub struct Retained(pub Dynamic);

impl Drop for Retained {
    fn drop(&mut self) {
        release(self.0.take());
    }
}

/// Frees a Rhai value, on a deep stack if it is of a kind that can hold others.
pub fn release(value: Dynamic) {
    if value.is_shared() || value.is_fnptr() || value.is_array() || value.is_map() {
        stack::drop_on_deep_stack(value);
    }
}
