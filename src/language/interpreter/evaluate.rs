//! Evaluates resolved expressions by walking their tree. `locals` is always the
//! frame of the statement or function that the expression is in.

use std::sync::Arc;

use smallvec::SmallVec;

use super::function::Closure;
use super::node::{
    BuiltinCall, FieldName, Node, Operation, ResolvedBlockLine, ResolvedQualifier, SubscriptPlan,
};
use crate::base::source::Span;
use crate::data::value::operators::{self, Operator};
use crate::data::value::{
    AtSpan, Call, Context, Fallible, Fault, List, Positional, Record, Subscript, Value,
};
use crate::theory::game::Goal;
use crate::theory::number::Number;

impl Node {
    pub fn evaluate(&self, locals: &mut [Value], context: &mut Context) -> Fallible<Value> {
        match &self.operation {
            Operation::Constant(value) => Ok(value.clone()),
            Operation::Local(slot) => Ok(locals[*slot].clone()),
            Operation::Global(slot, name) => context
                .globals
                .at(*slot)
                .cloned()
                .ok_or_else(|| no_value_yet(name, self.span)),
            Operation::Field(object, field) => object
                .with_value(locals, context, |object, context| {
                    let found = object.field(&field.name.text, &context.environment.watch);
                    found.map_err(|fault| no_such_method(fault, object, field))
                })
                .at(field.name.span),
            Operation::Builtin(call) => call_builtin(call, self.span, locals, context),
            Operation::With {
                game,
                player,
                threshold,
            } => {
                let goal = match threshold {
                    Some(threshold) => Goal::Threshold(threshold.number(locals, context)?),
                    None => Goal::Maximise,
                };
                game.with_value(locals, context, |game, _| {
                    game.as_model()?.with_goal(player, goal)
                })
                .at(self.span)
            }
            Operation::Binary(operator @ (Operator::And | Operator::Or), operands) => {
                let first = operands[0].truth(locals, context)?;
                Ok(if first == (*operator == Operator::Or) {
                    first
                } else {
                    operands[1].truth(locals, context)?
                }
                .into())
            }
            Operation::Binary(operator, operands) => {
                let (left, right) = (
                    operands[0].evaluate(locals, context)?,
                    operands[1].evaluate(locals, context)?,
                );
                operators::apply(*operator, &left, &right, &context.environment.watch).at(self.span)
            }
            Operation::If(parts) => {
                let branch = if parts[0].truth(locals, context)? {
                    &parts[1]
                } else {
                    &parts[2]
                };
                branch.evaluate(locals, context)
            }
            _ => self.evaluate_rare(locals, context).at(self.span),
        }
    }

    /// Evaluates the less common operations. They are kept out of
    /// [`Self::evaluate`] so that it has a small stack frame.
    #[inline(never)]
    fn evaluate_rare(&self, locals: &mut [Value], context: &mut Context) -> Fallible<Value> {
        match &self.operation {
            Operation::List(items) => {
                Value::try_list(items.iter().map(|item| item.evaluate(locals, context)))
            }
            Operation::FunctionOr(slot, builtin) => Ok(match context.globals.at(*slot) {
                Some(function @ Value::Function(_)) => function.clone(),
                _ => Value::Function(Arc::new(*builtin)),
            }),
            Operation::Negate(inner) => operators::each(
                &inner.evaluate(locals, context)?,
                &context.environment.watch,
                &|n| Ok(n.negated()),
            ),
            Operation::Not(inner) => Ok((!inner.truth(locals, context)?).into()),
            Operation::Range(parts) => {
                let [from, to, step] = parts.each_ref().map(|part| part.number(locals, context));
                operators::range(&from?, &to?, &step?, &context.environment.watch)
            }
            Operation::Index(object, plans) => {
                let object = object.evaluate(locals, context)?;
                let mut subscripts = SmallVec::<Subscript, 2>::new();
                for plan in plans {
                    subscripts.push(match plan {
                        SubscriptPlan::Value(node) => {
                            Subscript::Value(node.evaluate(locals, context)?)
                        }
                        SubscriptPlan::Between(parts) => {
                            let [from, to, step] =
                                parts.each_ref().map(|part| part.evaluate(locals, context));
                            Subscript::Between(Box::new([from?, to?, step?]))
                        }
                    });
                }
                object.index(&subscripts, &context.environment.watch)
            }
            Operation::Call(callee, arguments) => {
                let function = callee.evaluate(locals, context)?;
                let function = (function.as_function())
                    .map_err(|fault| not_callable(fault, &function))
                    .at(callee.span)?;
                let mut call = Call {
                    positional: Positional::new(),
                    named: Vec::new(),
                    span: self.span,
                };
                for (name, argument) in arguments {
                    let value = argument.evaluate(locals, context)?.stored();
                    match name {
                        Some(name) => call.named.push((name.clone(), value)),
                        None => call.positional.push(value),
                    }
                }
                function.call(call, context)
            }
            Operation::Experiment(plan) => plan.run(locals, context),
            Operation::Game(plan) => plan.build(locals, context),
            Operation::Comprehension(qualifiers, item) => {
                let mut list = List::EMPTY;
                item.collect_items(qualifiers, &mut list, locals, context)?;
                Ok(list.into())
            }
            Operation::Record(fields) => {
                let mut values = Vec::with_capacity(fields.len());
                for (name, node) in fields {
                    values.push((name.clone(), node.evaluate(locals, context)?));
                }
                Ok(Record::new(values)?.into())
            }
            Operation::Block(lines, value) => {
                for line in lines {
                    match line {
                        ResolvedBlockLine::Let(slot, node) => {
                            locals[*slot] = node.evaluate(locals, context)?.stored();
                        }
                        ResolvedBlockLine::Effect(call) => drop(call.evaluate(locals, context)?),
                        ResolvedBlockLine::Assert(assertion) => assertion.check(locals, context)?,
                    }
                }
                value.evaluate(locals, context)
            }
            Operation::Lambda(function, slots) => {
                let captured = slots.iter().map(|&slot| locals[slot].clone()).collect();
                let closure = Closure::new(function.clone(), captured)?;
                Ok(Value::Function(Arc::new(closure)))
            }
            _ => self.evaluate(locals, context),
        }
    }

    /// Runs a comprehension whose item is this node. Appends the node's value
    /// to `list` for each case that the qualifiers admit.
    fn collect_items(
        &self,
        qualifiers: &[ResolvedQualifier],
        list: &mut List,
        locals: &mut [Value],
        context: &mut Context,
    ) -> Fallible<()> {
        match qualifiers.split_first() {
            None => list.push(self.evaluate(locals, context)?),
            Some((ResolvedQualifier::If(condition), rest)) => {
                match condition.truth(locals, context)? {
                    true => self.collect_items(rest, list, locals, context),
                    false => Ok(()),
                }
            }
            Some((ResolvedQualifier::For(slot, source), rest)) => {
                let values = source.evaluate(locals, context)?;
                for value in values.as_sequence().at(source.span)?.items() {
                    context.check()?;
                    locals[*slot] = value?;
                    self.collect_items(rest, list, locals, context)?;
                }
                Ok(())
            }
        }
    }

    /// Calls `work` on this node's value. A variable's value is borrowed, which
    /// saves copying it.
    #[inline]
    fn with_value<T>(
        &self,
        locals: &mut [Value],
        context: &mut Context,
        work: impl FnOnce(&Value, &Context) -> Fallible<T>,
    ) -> Fallible<T> {
        let evaluated;
        let value = match &self.operation {
            Operation::Local(slot) => &locals[*slot],
            Operation::Global(slot, name) => context
                .globals
                .at(*slot)
                .ok_or_else(|| no_value_yet(name, self.span))?,
            _ => {
                evaluated = self.evaluate(locals, context)?;
                &evaluated
            }
        };
        work(value, context)
    }

    pub fn truth(&self, locals: &mut [Value], context: &mut Context) -> Fallible<bool> {
        self.evaluate(locals, context)?.as_bool().at(self.span)
    }

    pub fn number(&self, locals: &mut [Value], context: &mut Context) -> Fallible<Number> {
        self.with_value(locals, context, |value, _| value.as_number().cloned())
            .at(self.span)
    }
}

#[cold]
fn no_value_yet(name: &str, span: Span) -> Fault {
    Fault::new(format!("`{name}` has no value yet"))
        .hint("it is defined further down; move the definition above this use")
        .at(span)
}

#[cold]
fn not_callable(fault: Fault, callee: &Value) -> Fault {
    match callee {
        Value::Number(_) => fault.hint("to multiply, write `q * (1 - q)`"),
        _ => fault,
    }
}

/// Adds a hint to a failed look-up of a field, where the field's name is a
/// function's, as in `xs.sort()`.
#[cold]
fn no_such_method(fault: Fault, object: &Value, field: &FieldName) -> Fault {
    match (object, &field.function_hint) {
        (Value::List(_) | Value::Number(_) | Value::Text(_), Some(hint)) => fault.hint(hint),
        (Value::Table(_), Some(hint)) => {
            let columns = fault.diagnostic().hint.clone().unwrap_or_default();
            fault.hint(format!("{columns}; for the function, {hint}"))
        }
        _ => fault,
    }
}

#[inline(never)]
fn call_builtin(
    call: &BuiltinCall,
    span: Span,
    locals: &mut [Value],
    context: &mut Context,
) -> Fallible<Value> {
    let mut value = |node: &Option<Node>| {
        node.as_ref().map_or(Ok(Value::Nothing), |node| {
            Ok(node.evaluate(locals, context)?.stored())
        })
    };
    // A call with one or two arguments keeps them on the stack, which saves an
    // allocation.
    let (one, two, many): ([Value; 1], [Value; 2], Vec<Value>);
    let values: &[Value] = match &call.arguments[..] {
        [only] => {
            one = [value(only)?];
            &one
        }
        [first, second] => {
            two = [value(first)?, value(second)?];
            &two
        }
        nodes => {
            many = nodes.iter().map(value).collect::<Fallible<_>>()?;
            &many
        }
    };
    call.builtin
        .invoke(values, &call.spans, span, context)
        .at(span)
}
