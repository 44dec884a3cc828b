//! What one run of a block can call.

use std::collections::HashMap;

use rhai::{AST, Engine};

use crate::base::source::Span;

pub struct Unit {
    pub engine: &'static Engine,
    /// The block's source.
    pub span: Span,
    /// The Rhai functions in sight: the block's own, and those of earlier
    /// blocks.
    pub functions: AST,
    /// The block in which each of those was written, by name.
    pub origins: HashMap<String, Span>,
}
