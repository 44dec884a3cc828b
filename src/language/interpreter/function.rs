//! A script's own functions and game families.

use std::sync::Arc;

use super::node::Node;
use super::signature::Signature;
use crate::data::value::{Call, Callable, Context, Fallible, Value};

pub struct Function {
    pub name: Arc<str>,
    /// Each with its default, which may use the ones before it.
    pub parameters: Vec<(Arc<str>, Option<Node>)>,
    pub body: Node,
    pub slots: usize,
    pub is_family: bool,
}

impl Function {
    pub fn with_signature<T>(&self, work: impl FnOnce(&Signature) -> T) -> T {
        let names = self.parameters.iter().map(|(name, _)| &**name).collect();
        work(&Signature {
            function: &self.name,
            names,
            positional: self.parameters.len(),
            usage: &|| self.signature(),
        })
    }

    fn frame(&self, call: Call, context: &mut Context) -> Fallible<Vec<Value>> {
        let mut locals = Vec::with_capacity(self.slots);
        if call.named.is_empty() && call.positional.len() == self.parameters.len() {
            locals.extend(call.positional);
            locals.resize(self.slots, Value::Nothing);
            return Ok(locals);
        }
        locals.resize(self.slots, Value::Nothing);
        self.with_signature(|signature| {
            let mut taken = Vec::new();
            let named = call
                .named
                .into_iter()
                .map(|(name, value)| (Some(name), value));
            for (name, value) in call
                .positional
                .into_iter()
                .map(|value| (None, value))
                .chain(named)
            {
                let slot = signature.slot(name.as_deref(), &taken)?;
                locals[slot] = value;
                taken.push(slot);
            }
            for (slot, (_, default)) in self
                .parameters
                .iter()
                .enumerate()
                .filter(|(slot, _)| !taken.contains(slot))
            {
                locals[slot] = default
                    .as_ref()
                    .ok_or_else(|| signature.missing(slot))?
                    .evaluate(&mut locals, context)?
                    .stored();
            }
            Ok(locals)
        })
    }
}

impl Callable for Function {
    fn signature(&self) -> String {
        format!(
            "{}({})",
            self.name,
            self.parameters
                .iter()
                .map(|(name, _)| &**name)
                .collect::<Vec<_>>()
                .join(", ")
        )
    }

    fn takes_options(&self) -> bool {
        self.is_family || self.parameters.iter().any(|(_, default)| default.is_some())
    }

    fn call(&self, call: Call, context: &mut Context) -> Fallible<Value> {
        let span = call.span;
        context.nested(|context| {
            let mut locals = self.frame(call, context)?;
            self.body
                .evaluate(&mut locals, context)
                .map_err(|fault| fault.called(&self.name, span))
        })
    }
}
