//! The shape of one entry in the registry of built-ins.

use super::node::Node;
use super::signature::Signature;
use crate::base::source::Span;
use crate::base::words::{listed, nearest};
use crate::data::value::{Call, Callable, Context, Fault, Outcome, Place, Value};

pub struct Builtin {
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    pub help: &'static str,
    /// A script that the tests run.
    pub example: &'static str,
    /// The fields or columns of the result, if they are fixed.
    pub fields: &'static [&'static str],
    pub body: fn(&Arguments, &mut Context) -> Outcome<Value>,
}

#[derive(Debug, Clone, Copy)]
pub struct Parameter {
    pub name: &'static str,
    pub presence: Presence,
    /// The texts it accepts, if there is a fixed set.
    pub choices: &'static [&'static str],
    pub help: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Required,
    /// May be given by position or by name, or left out.
    Optional,
    /// Given by name only.
    Named,
    /// Takes every argument.
    Variadic,
}

impl Parameter {
    pub const fn required(name: &'static str) -> Self {
        Self { name, presence: Presence::Required, choices: &[], help: "" }
    }

    pub const fn variadic(name: &'static str) -> Self {
        Self { presence: Presence::Variadic, ..Self::required(name) }
    }

    pub const fn optional(name: &'static str, help: &'static str) -> Self {
        Self { name, presence: Presence::Optional, choices: &[], help }
    }

    pub const fn named(name: &'static str, help: &'static str) -> Self {
        Self::choice(name, &[], help)
    }

    pub const fn choice(name: &'static str, choices: &'static [&'static str], help: &'static str) -> Self {
        Self { name, presence: Presence::Named, choices, help }
    }

    /// Which of the choices `value` is.
    pub(super) fn choose(&self, value: &Value) -> Outcome<&'static str> {
        let text = value.as_text().ok();
        self.choices.iter().copied().find(|&choice| text.is_some_and(|text| **text == *choice)).ok_or_else(
            || {
                let all = listed(self.choices.iter().map(|choice| format!("\"{choice}\"")), "or");
                let near = text.and_then(|text| nearest(text, self.choices.iter().copied()));
                Fault::new(format!("`{}` cannot be {value}", self.name)).hint(
                    near.map_or_else(
                        || format!("it takes {all}"),
                        |near| format!("did you mean \"{near}\"?"),
                    ),
                )
            },
        )
    }
}

impl Builtin {
    /// `solve(game, commit: …, …)`.
    pub fn usage(&self) -> String {
        let parameters = self.parameters.iter().map(|parameter| match parameter.presence {
            Presence::Required | Presence::Optional => parameter.name.to_owned(),
            Presence::Named => format!("{}: …", parameter.name),
            Presence::Variadic => format!("{}…", parameter.name),
        });
        format!("{}({})", self.name, parameters.collect::<Vec<_>>().join(", "))
    }

    /// Puts each argument in its parameter's place. An error points at the span that comes with it.
    pub(super) fn arrange<'n, T>(
        &self,
        arguments: impl Iterator<Item = (Option<&'n str>, Span, T)>,
    ) -> Outcome<Vec<Option<T>>> {
        let is_variadic = self.parameters.first().is_some_and(|first| first.presence == Presence::Variadic);
        let signature = Signature {
            function: self.name,
            names: if is_variadic {
                Vec::new()
            } else {
                self.parameters.iter().map(|parameter| parameter.name).collect()
            },
            positional: if is_variadic { usize::MAX } else { self.positional() },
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

    fn required(&self) -> usize {
        self.parameters.iter().take_while(|parameter| parameter.presence == Presence::Required).count()
    }

    fn positional(&self) -> usize {
        self.parameters.iter().take_while(|parameter| parameter.presence != Presence::Named).count()
    }
}

impl Callable for &'static Builtin {
    fn signature(&self) -> String {
        self.usage()
    }

    fn takes_options(&self) -> bool {
        self.parameters
            .iter()
            .any(|parameter| matches!(parameter.presence, Presence::Named | Presence::Optional))
    }

    fn call(&self, Call { positional, named, span }: Call, context: &mut Context) -> Outcome<Value> {
        let run = |values: &[Value], context: &mut Context| {
            (self.body)(&Arguments { builtin: self, values, nodes: &[], span }, context)
        };
        if named.is_empty() && (self.required()..=self.positional()).contains(&positional.len()) {
            return run(&positional, context);
        }
        let by_name = named.iter().map(|(name, value)| (Some(&**name), span, value));
        let arranged = self.arrange(positional.iter().map(|value| (None, span, value)).chain(by_name))?;
        run(
            &arranged.into_iter().map(|value| value.cloned().unwrap_or_default()).collect::<Vec<_>>(),
            context,
        )
    }
}

/// What a built-in was called with. An error about an argument names it and points at it.
pub struct Arguments<'a> {
    pub(super) builtin: &'static Builtin,
    pub values: &'a [Value],
    pub(super) nodes: &'a [Option<Node>],
    pub span: Span,
}

impl<'a> Arguments<'a> {
    #[cold]
    fn blame(&self, slot: usize, fault: Fault) -> Fault {
        let node = self.nodes.get(slot).and_then(Option::as_ref);
        node.map_or(fault.clone(), |node| fault.at(node.span))
    }

    /// Reads the argument in a required parameter's place.
    #[inline]
    pub fn at<T>(&self, slot: usize, read: impl FnOnce(&'a Value) -> Outcome<T>) -> Outcome<T> {
        read(self.values.get(slot).unwrap_or(&Value::None)).map_err(|fault| {
            let name = self.builtin.parameters.get(slot).map_or("", |parameter| parameter.name);
            self.blame(slot, fault.about(format!("`{name}` of `{}`", self.builtin.name)))
        })
    }

    /// An option's place, if it was given and is not `none`.
    #[inline]
    fn slot(&self, name: &str) -> Option<usize> {
        debug_assert!(self.builtin.parameters.iter().any(|parameter| parameter.name == name));
        let mut given = self.builtin.parameters.iter().zip(self.values);
        given.position(|(parameter, value)| {
            parameter.name == name && !matches!(value, Value::Nothing | Value::None)
        })
    }

    #[inline]
    pub fn option<T>(&self, name: &str, read: impl FnOnce(&'a Value) -> Outcome<T>) -> Outcome<Option<T>> {
        self.slot(name).map(|slot| self.at(slot, read)).transpose()
    }

    /// Which of the parameter's choices was given.
    #[inline]
    pub fn choice(&self, name: &str) -> Outcome<Option<&'static str>> {
        let choose = |slot: usize| {
            self.builtin.parameters[slot].choose(&self.values[slot]).map_err(|fault| self.blame(slot, fault))
        };
        self.slot(name).map(choose).transpose()
    }
}
