//! Compiles calls. A call whose function and arguments are all known is made
//! now. Otherwise a script's own function is inlined, and a built-in must be
//! one of those in `intrinsics.rs`.

use std::any::Any;
use std::sync::Arc;

use super::compiler::Compiler;
use super::term::{CompileFailure, Compiled, Term};
use crate::base::source::Span;
use crate::data::value::{Call, Value};
use crate::language::interpreter::Builtin;
use crate::language::interpreter::function::script_function;
use crate::language::interpreter::node::{BuiltinCall, Node, ResolvedFunction};

/// An argument of a call, with its name if it was given by name.
pub type CompiledArgument = (Option<Arc<str>>, Term);

impl Compiler<'_> {
    pub(super) fn builtin_call(
        &mut self,
        call: &BuiltinCall,
        span: Span,
        frame: &mut [Term],
    ) -> Compiled<Term> {
        let argument = |node: &Option<Node>| match node {
            Some(node) => self.term(node, frame),
            None => Ok(Term::Known(Value::Nothing)),
        };
        let arguments: Vec<Term> = call
            .arguments
            .iter()
            .map(argument)
            .collect::<Compiled<_>>()?;
        match Term::all_known(&arguments) {
            Some(values) => {
                let value = call
                    .builtin
                    .invoke(&values, &call.spans, span, self.context)?;
                Ok(Term::Known(value.stored()))
            }
            None => self.intrinsic(call.builtin, &arguments, span),
        }
    }

    /// Compiles a call whose callee is an expression, and was not resolved to a
    /// built-in during analysis.
    pub(super) fn function_call(
        &mut self,
        callee: &Node,
        arguments: &[(Option<Arc<str>>, Node)],
        span: Span,
        frame: &mut [Term],
    ) -> Compiled<Term> {
        let callee = self.term(callee, frame)?;
        let argument =
            |(name, node): &(Option<Arc<str>>, Node)| Ok((name.clone(), self.term(node, frame)?));
        let arguments = arguments.iter().map(argument).collect::<Compiled<_>>()?;
        self.call(&callee, arguments, span)
    }

    pub fn call(
        &mut self,
        callee: &Term,
        arguments: Vec<CompiledArgument>,
        span: Span,
    ) -> Compiled<Term> {
        let callable = match callee {
            Term::Lambda(function, captured) => {
                return self.inline(function, captured, arguments, span);
            }
            Term::Known(Value::Function(callable)) => callable,
            _ => return Err(CompileFailure::Unsupported),
        };
        let by_position = arguments
            .iter()
            .take_while(|(name, _)| name.is_none())
            .count();
        if let Some(mut values) = Term::all_known(arguments.iter().map(|(_, term)| term)) {
            let names = arguments.into_iter().filter_map(|(name, _)| name);
            let call = Call {
                named: names.zip(values.split_off(by_position)).collect(),
                positional: values.into(),
                span,
            };
            return Ok(Term::Known(callable.call(call, self.context)?.stored()));
        }
        if let Some((function, captured)) = script_function(&**callable) {
            let captured: Vec<Term> = captured.iter().cloned().map(Term::Known).collect();
            return self.inline(function, &captured, arguments, span);
        }
        match (&**callable as &dyn Any).downcast_ref::<&Builtin>() {
            Some(builtin) if by_position == arguments.len() => {
                let terms: Vec<Term> = arguments.into_iter().map(|(_, term)| term).collect();
                self.intrinsic(builtin, &terms, span)
            }
            _ => Err(CompileFailure::Unsupported),
        }
    }

    /// Compiles a function's body in place of a call, in a new frame that holds
    /// the arguments and the captured terms.
    fn inline(
        &mut self,
        function: &ResolvedFunction,
        captured: &[Term],
        arguments: Vec<CompiledArgument>,
        span: Span,
    ) -> Compiled<Term> {
        let (mut frame, mut taken) = (
            vec![Term::Known(Value::Nothing); function.slots],
            Vec::new(),
        );
        for (name, term) in arguments {
            let slot = function.with_signature(|it| it.slot(name.as_deref(), &taken))?;
            frame[slot] = term;
            taken.push(slot);
        }
        for (variable, term) in function.captures.iter().zip(captured) {
            frame[variable.slot] = term.clone();
        }
        self.depth += 1;
        let result = self.count_work(frame.len()).and_then(|()| {
            for (slot, (_, default)) in function.parameters.iter().enumerate() {
                if !taken.contains(&slot) {
                    let missing = || function.with_signature(|it| it.missing(slot));
                    frame[slot] = self.term(default.as_ref().ok_or_else(missing)?, &mut frame)?;
                }
            }
            self.term(&function.body, &mut frame)
                .map_err(|failure| match failure {
                    CompileFailure::Failed(fault) => {
                        CompileFailure::Failed(fault.with_call_note(&function.name, span))
                    }
                    CompileFailure::Unsupported => CompileFailure::Unsupported,
                })
        });
        self.depth -= 1;
        result
    }
}
