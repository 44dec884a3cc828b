//! What the interpreter is handed from above: the built-ins, the embedded
//! language and `--set`.

use std::sync::Arc;

use super::Builtin;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::data::value::{Context, Fallible, Value};

/// The name that holds the last value shown.
pub const LAST_VALUE: &str = "_";

/// The language embedded in `rhai` blocks.
pub trait Embedded: Send + Sync {
    fn compile(
        &self,
        source: &Source,
        span: Span,
        warnings: &mut Vec<Diagnostic>,
    ) -> Fallible<Box<dyn Block>>;
}

pub trait Block: Send + Sync {
    /// The names it binds.
    fn names(&self) -> Vec<Arc<str>>;

    /// Gives the value of its last expression.
    fn run(&self, context: &mut Context) -> Fallible<Value>;
}

#[derive(Clone)]
pub struct Language {
    pub builtins: &'static [&'static Builtin],
    pub embedded: Option<Arc<dyn Embedded>>,
}

/// A value from `--set`.
#[derive(Clone)]
pub struct Setting {
    pub value: Value,
    /// As typed, for a parameter whose default is a text.
    pub text: Value,
}
