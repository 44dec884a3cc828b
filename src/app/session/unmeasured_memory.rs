//! Stands in for `memory.rs` in WebAssembly, which does not report its memory.

/// No gauge can be made, as on any system that does not report its memory.
pub enum Gauge {}

impl Gauge {
    pub fn new(_limit: Option<u64>, _is_embedded: bool) -> Option<Self> {
        None
    }

    pub fn is_exceeded(&mut self) -> bool {
        match *self {}
    }
}
