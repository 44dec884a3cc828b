//! Functions as values, and the arguments of a call.

use std::any::Any;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Context, Fallible, Value};
use crate::base::source::Span;

pub type Positional = SmallVec<Value, 3>;

/// The arguments of a call, already evaluated.
pub struct Call {
    pub positional: Positional,
    pub named: Vec<(Arc<str>, Value)>,
    /// The place of the call. Files are read relative to its source's folder.
    pub span: Span,
}

impl Call {
    /// Makes a call with one positional argument.
    pub fn with(argument: Value, span: Span) -> Self {
        Self {
            positional: std::iter::once(argument).collect(),
            named: Vec::new(),
            span,
        }
    }
}

/// A built-in, a script's function, a game family or a Rhai function.
pub trait Callable: Any + Send + Sync {
    fn signature(&self) -> String;

    /// Returns the function's name. A lambda has none.
    fn name(&self) -> Option<&str> {
        None
    }

    /// Returns the parameters' names, as far as they are known.
    fn parameter_names(&self) -> Vec<&str> {
        Vec::new()
    }

    fn call(&self, call: Call, context: &mut Context) -> Fallible<Value>;

    /// Whether a map that Rhai passes as the last argument, at this position,
    /// holds named arguments. The closure says whether the map has a given key.
    fn takes_options(&self, _position: usize, _has_key: &dyn Fn(&str) -> bool) -> bool {
        false
    }

    /// Returns how deeply the function nests the values that it holds, which
    /// counts towards the limit on nesting.
    fn depth(&self) -> usize {
        0
    }
}
