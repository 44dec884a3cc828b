//! Freeing Rhai values that outlive their script.

use rhai::Dynamic;

use crate::base::stack;

/// A Rhai value that outlives its script. It may be deep, so it is freed on a
/// stack with room for that.
pub struct Retained(pub Dynamic);

impl Drop for Retained {
    fn drop(&mut self) {
        release(self.0.take());
    }
}

pub fn release(value: Dynamic) {
    if value.is_shared() || value.is_fnptr() || value.is_array() || value.is_map() {
        stack::free(value);
    }
}
