//! The declaration of a built-in function, and the one way to call it.
//!
//! Each built-in is one entry in the registry in `language::builtins`. Calls
//! from stk, Rhai, Python and the command line all reach [`Builtin::invoke`]
//! with plain values.

mod arguments;
mod parameter;
pub mod readers;

pub use arguments::Arguments;
pub use parameter::{Accepts, Parameter, Presence, Reader, Type};

use super::signature::Signature;
use crate::base::source::Span;
use crate::data::value::{AtSpan, Call, Callable, Context, Fallible, Value};

/// One entry in the registry of built-ins.
pub struct Builtin {
    pub name: &'static str,
    pub parameters: &'static [&'static Parameter],
    pub help: &'static str,
    /// A script that shows the built-in in use. The tests run it.
    pub example: &'static str,
    /// The type of the result, from which Python's stubs are written. A debug
    /// build checks it at every call.
    pub gives: Type,
    /// Returns the fields or columns of the result if they are fixed, and
    /// otherwise an empty list.
    pub fields: fn() -> Vec<&'static str>,
    pub body: fn(&Arguments, &mut Context) -> Fallible<Value>,
}

impl Builtin {
    /// Returns how a call is written, as in `solve(game, commit: …)`.
    pub fn usage(&self) -> String {
        if self.is_constant() {
            return self.name.to_owned();
        }
        let parameters = self
            .parameters
            .iter()
            .map(|parameter| match parameter.presence {
                Presence::Required | Presence::Optional => parameter.name.to_owned(),
                Presence::Named => format!("{}: …", parameter.name),
                Presence::Variadic => format!("{}…", parameter.name),
            });
        format!(
            "{}({})",
            self.name,
            parameters.collect::<Vec<_>>().join(", ")
        )
    }

    /// Returns whether the built-in's bare name stands for its value, as `pi`
    /// does.
    pub fn is_constant(&self) -> bool {
        self.parameters.is_empty()
    }

    /// Runs the built-in. `values` has an argument, or nothing, for each
    /// parameter up to the last one given. A caller with source text gives
    /// their `spans`, so that an error can point at one.
    #[inline]
    pub fn invoke(
        &'static self,
        values: &[Value],
        spans: &[Span],
        span: Span,
        context: &mut Context,
    ) -> Fallible<Value> {
        let arguments = Arguments {
            builtin: self,
            values,
            spans,
            span,
        };
        (self.body)(&arguments, context)
            .inspect(|result| debug_assert!(self.gives.includes(result), "`{}`", self.name))
    }

    /// Puts each argument at its parameter's position, with `None` in the gaps.
    /// An argument comes as its name, if it has one, the span that an error
    /// about it points at, and its content. Fails if a required one is missing.
    pub fn match_arguments<'n, T>(
        &self,
        arguments: impl Iterator<Item = (Option<&'n str>, Span, T)>,
    ) -> Fallible<Vec<Option<T>>> {
        let is_variadic = self
            .parameters
            .first()
            .is_some_and(|first| first.presence == Presence::Variadic);
        let signature = Signature {
            function: self.name,
            names: if is_variadic {
                Vec::new()
            } else {
                self.parameters
                    .iter()
                    .map(|parameter| parameter.name)
                    .collect()
            },
            positional: if is_variadic {
                usize::MAX
            } else {
                self.positional()
            },
            usage: &|| self.usage(),
        };
        let (mut arranged, mut taken) = (Vec::new(), Vec::new());
        for (name, span, argument) in arguments {
            let slot = if is_variadic && name.is_none() {
                arranged.len()
            } else {
                signature.slot(name, &taken).at(span)?
            };
            arranged.resize_with(arranged.len().max(slot + 1), || None);
            arranged[slot] = Some(argument);
            taken.push(slot);
        }
        match (0..self.required()).find(|slot| !taken.contains(slot)) {
            Some(slot) => Err(signature.missing(slot)),
            None => Ok(arranged),
        }
    }

    /// Returns the number of parameters that must be given.
    fn required(&self) -> usize {
        self.parameters
            .iter()
            .take_while(|parameter| parameter.presence == Presence::Required)
            .count()
    }

    /// Returns the number of parameters that may be given by position.
    fn positional(&self) -> usize {
        self.parameters
            .iter()
            .take_while(|parameter| parameter.presence != Presence::Named)
            .count()
    }
}

impl Callable for &'static Builtin {
    fn signature(&self) -> String {
        self.usage()
    }

    fn name(&self) -> Option<&str> {
        Some(self.name)
    }

    /// Returns whether a map that Rhai passes last holds options. Where a
    /// required parameter of any type comes next, the map is that argument,
    /// unless the parameter's name is one of its keys. So the map is the
    /// argument in `table(#{ a: [1] })`, but holds options in
    /// `table(#{ columns: ["a"] })`.
    fn takes_options(&self, position: usize, has_key: &dyn Fn(&str) -> bool) -> bool {
        let is_option = |parameter: &&Parameter| {
            matches!(parameter.presence, Presence::Named | Presence::Optional)
        };
        let takes_the_map = |next: &&Parameter| {
            next.presence == Presence::Required
                && next.reader.accepted_type() == Type::Any
                && !has_key(next.name)
        };
        self.parameters.iter().any(is_option)
            && !self.parameters.get(position).is_some_and(takes_the_map)
    }

    fn call(
        &self,
        Call {
            positional,
            named,
            span,
        }: Call,
        context: &mut Context,
    ) -> Fallible<Value> {
        if named.is_empty() && (self.required()..=self.positional()).contains(&positional.len()) {
            return self.invoke(&positional, &[], span, context);
        }
        let by_position = positional.iter().map(|value| (None, span, value));
        let by_name = named
            .iter()
            .map(|(name, value)| (Some(&**name), span, value));
        let arranged = self.match_arguments(by_position.chain(by_name))?;
        let values: Vec<Value> = arranged
            .into_iter()
            .map(|value| value.cloned().unwrap_or_default())
            .collect();
        self.invoke(&values, &[], span, context)
    }
}
