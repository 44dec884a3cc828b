//! What one run of a block can call.

use std::collections::HashMap;

use rhai::{AST, Engine};

use crate::base::source::Span;

pub struct Unit {
    /// Whether any of its code may use `**`.
    pub has_powers: bool,
    /// The engine's constructor is handed in, since the engine's own functions
    /// use units and the modules would otherwise depend on each other.
    pub make_engine: fn(bool) -> &'static Engine,
    /// The block's source.
    pub span: Span,
    /// The Rhai functions in sight: the block's own, and those of earlier
    /// blocks.
    pub functions: AST,
    /// The block in which each of those was written, by name.
    pub origins: HashMap<String, Span>,
}

impl Unit {
    pub fn engine(&self) -> &'static Engine {
        (self.make_engine)(self.has_powers)
    }
}
