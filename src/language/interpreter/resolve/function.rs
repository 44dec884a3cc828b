//! Resolves functions, game families and lambdas, each in a frame of its own.

use std::sync::Arc;

use super::Resolver;
use super::names::Frame;
use crate::data::value::{Fallible, Fault};
use crate::language::interpreter::node::{FunctionKind, Node, Operation, ResolvedFunction};
use crate::language::syntax::tree::{DeclaredParameter, Expression, Name};

impl Resolver<'_> {
    /// Resolves a function whose body `body` resolves. Returns it with the
    /// slots, in the enclosing frame, of the variables that it captures.
    pub(super) fn function(
        &mut self,
        name: Arc<str>,
        kind: FunctionKind,
        parameters: Vec<DeclaredParameter>,
        body: impl FnOnce(&mut Self) -> Fallible<Node>,
    ) -> Fallible<(ResolvedFunction, Vec<usize>)> {
        // The parameters take the first slots, whatever their defaults need.
        self.frames.push(Frame {
            first_local: self.locals.len(),
            slots: parameters.len(),
            captures: Vec::new(),
        });
        let first_global = self.used_globals.len();
        let mut resolved: Vec<(Arc<str>, Option<Node>)> = Vec::new();
        for (slot, DeclaredParameter { name, default }) in parameters.into_iter().enumerate() {
            if resolved.iter().any(|(earlier, _)| *earlier == name.text) {
                return Err(
                    Fault::new(format!("two parameters are called `{}`", name.text)).at(name.span),
                );
            }
            resolved.push((name.text.clone(), self.optional(default)?));
            self.add_local(&name, slot, None, false);
        }
        let body = body(self)?;
        let frame = self.frames.pop().unwrap_or_default();
        self.locals.truncate(frame.first_local);
        let function = ResolvedFunction {
            name,
            kind,
            parameters: resolved,
            body,
            slots: frame.slots,
            captures: frame
                .captures
                .iter()
                .map(|capture| capture.inner.clone())
                .collect(),
            globals: self.used_globals[first_global..].to_vec(),
        };
        let outer = frame.captures.iter().map(|capture| capture.outer);
        Ok((function, outer.collect()))
    }

    pub(super) fn lambda(&mut self, names: Vec<Name>, body: Expression) -> Fallible<Operation> {
        let title = match &names.iter().map(|name| &*name.text).collect::<Vec<_>>()[..] {
            [only] => format!("{only} => …"),
            several => format!("({}) => …", several.join(", ")),
        };
        let parameters = names.into_iter().map(|name| DeclaredParameter {
            name,
            default: None,
        });
        let (function, captured) = self.function(
            title.into(),
            FunctionKind::Lambda,
            parameters.collect(),
            |this| this.expression(body),
        )?;
        Ok(Operation::Lambda(Arc::new(function), captured))
    }
}
