//! What the interpreter is handed by the code above it: the built-ins, the
//! embedded language (Rhai) and the values from `--set`.

use std::sync::Arc;

use super::Builtin;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::data::value::{Context, Fallible, Value};

/// The name that holds the last value shown.
pub const LAST_VALUE: &str = "_";

/// The language embedded in `rhai` blocks.
pub trait Embedded: Send + Sync {
    /// Compiles the code at `span`, and appends its warnings to `warnings`.
    fn compile(
        &self,
        source: &Source,
        span: Span,
        warnings: &mut Vec<Diagnostic>,
    ) -> Fallible<Box<dyn EmbeddedBlock>>;
}

/// A compiled block of the embedded language.
pub trait EmbeddedBlock: Send + Sync {
    /// Returns the global names that running the block will bind.
    fn names(&self) -> Vec<Arc<str>>;

    /// Runs the block, and returns the value of its last expression.
    fn run(&self, context: &mut Context) -> Fallible<Value>;
}

/// The built-ins and the embedded language that scripts may use.
#[derive(Clone)]
pub struct Language {
    pub builtins: &'static [&'static Builtin],
    /// This is `None` while a game file is loaded, since one may not hold Rhai.
    pub embedded: Option<Arc<dyn Embedded>>,
}

/// A value from `--set`.
#[derive(Clone)]
pub struct Override {
    pub value: Value,
    /// The setting as it was typed. A parameter whose default is a text takes
    /// this, unless `value` is a text already.
    pub text: Value,
}
