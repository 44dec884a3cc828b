//! Resolves comprehensions, blocks and records.

use std::collections::HashSet;

use super::Resolver;
use crate::data::value::{Fallible, Fault};
use crate::language::interpreter::node::{Operation, ResolvedBlockLine, ResolvedQualifier};
use crate::language::syntax::tree::{self, Binding, Expression};

impl Resolver<'_> {
    pub(super) fn comprehension(
        &mut self,
        item: Expression,
        qualifiers: Vec<tree::Qualifier>,
    ) -> Fallible<Operation> {
        let (outer, mut resolved) = (self.locals.len(), Vec::new());
        for qualifier in qualifiers {
            resolved.push(match qualifier {
                tree::Qualifier::For(Binding { name, value }) => {
                    let source = self.expression(value)?;
                    ResolvedQualifier::For(self.declare_local(&name, None, false), source)
                }
                tree::Qualifier::If(condition) => {
                    ResolvedQualifier::If(self.expression(condition)?)
                }
            });
        }
        let item = self.boxed(item)?;
        self.locals.truncate(outer);
        Ok(Operation::Comprehension(resolved, item))
    }

    pub(super) fn block(
        &mut self,
        lines: Vec<tree::BlockLine>,
        value: Expression,
    ) -> Fallible<Operation> {
        let (outer, mut resolved) = (self.locals.len(), Vec::new());
        for line in lines {
            resolved.push(match line {
                tree::BlockLine::Let(Binding { name, value }) => {
                    let node = self.expression(value)?;
                    let slot = self.declare_local(&name, Some(&node), false);
                    ResolvedBlockLine::Let(slot, node)
                }
                tree::BlockLine::Effect(call) => ResolvedBlockLine::Effect(self.expression(call)?),
                tree::BlockLine::Assert(assertion) => {
                    ResolvedBlockLine::Assert(self.assertion(assertion)?)
                }
            });
        }
        let value = self.boxed(value)?;
        self.locals.truncate(outer);
        Ok(Operation::Block(resolved, value))
    }

    pub(super) fn record(&mut self, fields: Vec<Binding>) -> Fallible<Operation> {
        let (mut seen, mut resolved) = (HashSet::new(), Vec::new());
        for Binding { name, value } in fields {
            if !seen.insert(name.text.clone()) {
                let message = format!("two fields are called `{}`", name.text);
                return Err(Fault::new(message).hint("rename one of them").at(name.span));
            }
            resolved.push((name.text, self.expression(value)?));
        }
        Ok(Operation::Record(resolved))
    }
}
