//! The *unit* of a Rhai block: the Rhai functions that one run of the block can
//! call, and the engine that runs them.

use std::collections::HashMap;

use rhai::{AST, Engine};

use crate::base::source::Span;

/// What a block's code needs in order to run. Each function that the block
/// makes keeps the unit, so that it can be called after the block has ended.
pub struct CompilationUnit {
    /// Whether any of the unit's code may use `**`.
    pub has_powers: bool,
    /// Returns the engine for a value of `has_powers`. It is handed in because
    /// the engine's own functions use units, and the two modules would
    /// otherwise depend on each other.
    pub make_engine: fn(bool) -> &'static Engine,
    /// The span of the block's code.
    pub span: Span,
    /// The Rhai functions that can be called: the block's own, and those of
    /// earlier blocks.
    pub functions: AST,
    /// The span of the block in which each function was written, by its name.
    pub origins: HashMap<String, Span>,
}

impl CompilationUnit {
    pub fn engine(&self) -> &'static Engine {
        (self.make_engine)(self.has_powers)
    }
}
