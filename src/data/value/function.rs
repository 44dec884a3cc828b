//! Functions as values, and the arguments of a call.

use std::any::Any;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Context, Fallible, Value};
use crate::base::source::Span;

pub type Positional = SmallVec<[Value; 3]>;

pub struct Call {
    pub positional: Positional,
    pub named: Vec<(Arc<str>, Value)>,
    /// Where the call stands; files are read relative to its source.
    pub span: Span,
}

impl Call {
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

    /// A lambda has none.
    fn name(&self) -> Option<&str> {
        None
    }

    /// As far as they are known.
    fn parameter_names(&self) -> Vec<&str> {
        Vec::new()
    }

    fn call(&self, call: Call, context: &mut Context) -> Fallible<Value>;

    /// Whether a map that Rhai passes last, at this position, holds named
    /// arguments. The closure says whether the map has a key.
    fn takes_options(&self, _position: usize, _has_key: &dyn Fn(&str) -> bool) -> bool {
        false
    }

    /// How deeply it holds other values.
    fn depth(&self) -> usize {
        0
    }
}
