//! Calls a script's own functions, game families and lambdas.

use std::any::Any;
use std::sync::Arc;

use super::node::{FunctionKind, ResolvedFunction};
use super::signature::Signature;
use crate::base::limits;
use crate::data::value::{Call, Callable, Context, Fallible, Value};

/// A lambda with the values of the local variables that it captures. A script
/// cannot assign to a local variable, so copies of the values are enough.
pub struct Closure {
    function: Arc<ResolvedFunction>,
    captured: Vec<Value>,
    /// How deeply the closure holds other values.
    depth: usize,
}

impl Closure {
    pub fn new(function: Arc<ResolvedFunction>, captured: Vec<Value>) -> Fallible<Self> {
        // Freeing a chain of closures recurses, as freeing nested lists does,
        // so the same limit applies to both.
        let depth = 1 + captured.iter().map(Value::depth).max().unwrap_or(0);
        limits::NESTING.check(depth)?;
        Ok(Self {
            function,
            captured,
            depth,
        })
    }
}

/// Returns the definition of a function that was written in stk, and the values
/// that it captured. Returns `None` for a built-in or a Rhai function.
pub fn script_function(callable: &dyn Callable) -> Option<(&ResolvedFunction, &[Value])> {
    let callable = callable as &dyn Any;
    match callable.downcast_ref::<Closure>() {
        Some(closure) => Some((&closure.function, &closure.captured)),
        None => Some((callable.downcast_ref()?, &[])),
    }
}

impl ResolvedFunction {
    pub fn with_signature<T>(&self, work: impl FnOnce(&Signature) -> T) -> T {
        let names = self.parameters.iter().map(|(name, _)| &**name).collect();
        work(&Signature {
            function: &self.name,
            names,
            positional: self.parameters.len(),
            usage: &|| self.signature(),
        })
    }

    /// Returns a new frame in which each parameter holds its argument or its
    /// default.
    fn bind_arguments(&self, call: Call, context: &mut Context) -> Fallible<Vec<Value>> {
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
                    .ok_or_else(|| match self.kind {
                        FunctionKind::Lambda => signature.missing(slot).hint(
                            "`map`, `filter` and `sort` hand a function one item; for a pair, \
                             write `p => p[0] + p[1]`",
                        ),
                        _ => signature.missing(slot),
                    })?
                    .evaluate(&mut locals, context)?
                    .stored();
            }
            Ok(locals)
        })
    }

    #[inline]
    fn run(&self, captured: &[Value], call: Call, context: &mut Context) -> Fallible<Value> {
        let span = call.span;
        context.nested(|context| {
            let mut locals = self.bind_arguments(call, context)?;
            for (variable, value) in self.captures.iter().zip(captured) {
                locals[variable.slot] = value.clone();
            }
            self.body
                .evaluate(&mut locals, context)
                .map_err(|fault| fault.with_call_note(&self.name, span))
        })
    }
}

impl Callable for ResolvedFunction {
    fn signature(&self) -> String {
        match self.kind {
            FunctionKind::Lambda => self.name.to_string(),
            _ => format!("{}({})", self.name, self.parameter_names().join(", ")),
        }
    }

    fn name(&self) -> Option<&str> {
        (self.kind != FunctionKind::Lambda).then_some(&self.name)
    }

    fn parameter_names(&self) -> Vec<&str> {
        self.parameters.iter().map(|(name, _)| &**name).collect()
    }

    fn takes_options(&self, _: usize, _: &dyn Fn(&str) -> bool) -> bool {
        self.kind == FunctionKind::Family
            || self.parameters.iter().any(|(_, default)| default.is_some())
    }

    fn call(&self, call: Call, context: &mut Context) -> Fallible<Value> {
        self.run(&[], call, context)
    }
}

impl Callable for Closure {
    fn signature(&self) -> String {
        self.function.signature()
    }

    fn parameter_names(&self) -> Vec<&str> {
        self.function.parameter_names()
    }

    fn call(&self, call: Call, context: &mut Context) -> Fallible<Value> {
        self.function.run(&self.captured, call, context)
    }

    fn depth(&self) -> usize {
        self.depth
    }
}
