//! The arguments that a built-in was called with. They are plain values,
//! whichever language made the call.

use super::{Accepts, Builtin, Parameter, Reader};
use crate::base::source::Span;
use crate::data::value::{Fallible, Fault, Value};

/// The arguments of one call. An error about an argument names its parameter,
/// and points at the argument if the caller had source text.
pub struct Arguments<'a> {
    pub(super) builtin: &'static Builtin,
    /// The arguments in the order of the parameters, up to the last one given.
    pub values: &'a [Value],
    /// The span of each value. It is empty if the caller gave no spans.
    pub(super) spans: &'a [Span],
    /// The span of the whole call. Files are read relative to its source.
    pub span: Span,
}

impl<'a> Arguments<'a> {
    /// Returns arguments for `builtin` without calling it, so that one built-in
    /// can read another's options.
    pub fn of(builtin: &'static Builtin, values: &'a [Value], span: Span) -> Self {
        Self {
            builtin,
            values,
            spans: &[],
            span,
        }
    }

    /// Reads the argument for `parameter`, as the type that the parameter
    /// declares.
    #[inline(always)]
    pub fn get<R: Reader>(&self, parameter: &Parameter<R>) -> Fallible<R::Output<'a>> {
        self.map(parameter, Ok)
    }

    /// Reads an argument and works on it. An error in that work is reported as
    /// the argument's.
    #[inline(always)]
    pub fn map<R: Reader, T>(
        &self,
        parameter: &Parameter<R>,
        work: impl FnOnce(R::Output<'a>) -> Fallible<T>,
    ) -> Fallible<T> {
        let value = self.value(parameter.name);
        let read = parameter.reader.read(value);
        read.and_then(work)
            .map_err(|fault| self.blame(parameter, fault))
    }

    /// Returns the name of the built-in that was called.
    pub fn name(&self) -> &'static str {
        self.builtin.name
    }

    /// Returns whether `parameter` has an argument other than `none`.
    pub fn is_given<R>(&self, parameter: &Parameter<R>) -> bool {
        !self.value(parameter.name).is_none()
    }

    /// Returns whether an argument of this name was given, other than `none`.
    /// The built-in need not have such a parameter.
    pub fn has_value_for(&self, name: &str) -> bool {
        let mut pairs = self.builtin.parameters.iter().zip(self.values);
        pairs.any(|(parameter, value)| parameter.name == name && !value.is_none())
    }

    #[inline(always)]
    fn slot(&self, name: &str) -> Option<usize> {
        let parameters = self.builtin.parameters;
        debug_assert!(parameters.iter().any(|parameter| parameter.name == name));
        parameters
            .iter()
            .take(self.values.len())
            .position(|parameter| parameter.name == name)
    }

    #[inline(always)]
    fn value(&self, name: &str) -> &'a Value {
        self.slot(name)
            .map_or(&Value::None, |slot| &self.values[slot])
    }

    /// Turns `fault` into an error about the argument for `parameter`. If the
    /// argument was meant as a choice, the error for a wrong choice replaces
    /// it.
    #[cold]
    pub fn blame<R: Accepts>(&self, parameter: &Parameter<R>, fault: Fault) -> Fault {
        let value = self.value(parameter.name);
        let fault = if parameter.wants_choice_for(value) {
            parameter.wrong_choice(value)
        } else {
            fault.about(format!("`{}` of `{}`", parameter.name, self.builtin.name))
        };
        match self
            .slot(parameter.name)
            .and_then(|slot| self.spans.get(slot))
        {
            Some(&span) => fault.at(span),
            None => fault,
        }
    }
}
