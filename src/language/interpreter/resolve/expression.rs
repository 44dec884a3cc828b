//! Resolves expressions, and matches a built-in's arguments to its parameters.

use std::sync::Arc;

use super::Resolver;
use super::names::Resolution;
use crate::base::source::Span;
use crate::base::words::suggestion;
use crate::data::value::{AtSpan, Fallible, Fault, Value};
use crate::language::interpreter::node::{BuiltinCall, FieldName, Node, Operation, SubscriptPlan};
use crate::language::interpreter::{Builtin, Parameter};
use crate::language::syntax::foreign;
use crate::language::syntax::tree::{CallArgument, Expression, ExpressionKind, Name};
use crate::theory::number::Number;

impl Resolver<'_> {
    pub(super) fn expression(
        &mut self,
        Expression { kind, span, .. }: Expression,
    ) -> Fallible<Node> {
        let operation = match *kind {
            ExpressionKind::Number(number) => Operation::Constant(number.into()),
            ExpressionKind::Text(text) => Operation::Constant(Value::Text(text)),
            ExpressionKind::Bool(truth) => Operation::Constant(truth.into()),
            ExpressionKind::None => Operation::Constant(Value::None),
            ExpressionKind::Numbers(numbers) => Operation::Constant(Value::list(numbers).at(span)?),
            ExpressionKind::Tuple(_) | ExpressionKind::Tuples(_) if !self.in_shared_payoffs => {
                let hint =
                    "write a list as `[a, b]`; pairs belong after a bare `payoffs` in a game";
                return Err(Fault::new("a pair in parentheses cannot stand here")
                    .hint(hint)
                    .at(span));
            }
            ExpressionKind::Tuples(tuples) => {
                Operation::Constant(Value::try_list(tuples.into_iter().map(Value::list)).at(span)?)
            }
            ExpressionKind::List(items) | ExpressionKind::Tuple(items) => Operation::List(
                items
                    .into_iter()
                    .map(|item| self.expression(item))
                    .collect::<Fallible<_>>()?,
            ),
            ExpressionKind::Name(name) => self.name(&name, span)?,
            ExpressionKind::Negate(inner) => Operation::Negate(self.boxed(inner)?),
            ExpressionKind::Not(inner) => Operation::Not(self.boxed(inner)?),
            ExpressionKind::Binary(operator, left, right) => Operation::Binary(
                operator,
                Box::new([self.expression(left)?, self.expression(right)?]),
            ),
            ExpressionKind::Index(object, subscripts) => Operation::Index(
                self.boxed(object)?,
                subscripts
                    .into_iter()
                    .map(|subscript| self.subscript(subscript))
                    .collect::<Fallible<_>>()?,
            ),
            ExpressionKind::If {
                condition,
                then,
                otherwise,
            } => Operation::If(Box::new([
                self.expression(condition)?,
                self.expression(then)?,
                self.expression(otherwise)?,
            ])),
            ExpressionKind::Range { from, to, step } => {
                let (from, to, step) = (
                    self.expression(from)?,
                    self.expression(to)?,
                    self.optional(step)?,
                );
                Operation::Range(Box::new([
                    from,
                    to,
                    step.unwrap_or_else(|| Node::constant(Number::ONE.into(), span)),
                ]))
            }
            ExpressionKind::With {
                game,
                player,
                threshold,
            } => Operation::With {
                game: self.boxed(game)?,
                player: player.text,
                threshold: self.optional(threshold)?.map(Box::new),
            },
            ExpressionKind::Field(object, name) => self.field(object, name)?,
            ExpressionKind::Call { callee, arguments } => self.call(callee, arguments, span)?,
            ExpressionKind::Experiment(clauses) => {
                Operation::Experiment(Box::new(self.experiment(clauses, span)?))
            }
            ExpressionKind::Comprehension { item, qualifiers } => {
                self.comprehension(item, qualifiers)?
            }
            ExpressionKind::Record(fields) => self.record(fields)?,
            ExpressionKind::Block { lines, value } => self.block(lines, value)?,
            ExpressionKind::Lambda { parameters, body } => self.lambda(parameters, body)?,
        };
        Ok(Node { operation, span })
    }

    /// Resolves `object.name`. Fails if the object's fields are known and
    /// `name` is not among them.
    fn field(&mut self, object: Expression, name: Name) -> Fallible<Operation> {
        let function_hint = self.function_hint(&name.text);
        let is_module =
            matches!(&*object.kind, ExpressionKind::Name(name) if foreign::is_module(name));
        let object = self.boxed(object).map_err(|fault| match &function_hint {
            Some(hint) if is_module => fault.hint(format!("stk has no modules; {hint}")),
            _ => fault,
        })?;
        let fields = self.fields_of(&object);
        if !fields.is_empty() && !fields.contains(&&*name.text) {
            let fault = Fault::new(format!("this result has no field `{}`", name.text));
            return Err(fault
                .hint(suggestion(&name.text, "fields", &fields))
                .at(name.span));
        }
        Ok(Operation::Field(
            object,
            Box::new(FieldName {
                name,
                function_hint,
            }),
        ))
    }

    /// Resolves a subscript. A range runs between the two ends of a list, as in
    /// `xs[1 to -1]`, only if the minus is written out. So `xs[0 to n - 1]` is
    /// empty when `n` is 0.
    fn subscript(&mut self, subscript: Expression) -> Fallible<SubscriptPlan> {
        let is_from_end = matches!(&*subscript.kind,
            ExpressionKind::Range { from, to, .. } if starts_with_minus(from) != starts_with_minus(to));
        let Node { operation, span } = self.expression(subscript)?;
        Ok(match operation {
            Operation::Range(parts) if is_from_end => SubscriptPlan::Between(parts),
            operation => SubscriptPlan::Value(Node { operation, span }),
        })
    }

    pub(super) fn boxed(&mut self, expression: Expression) -> Fallible<Box<Node>> {
        self.expression(expression).map(Box::new)
    }

    pub(super) fn optional(&mut self, expression: Option<Expression>) -> Fallible<Option<Node>> {
        expression
            .map(|expression| self.expression(expression))
            .transpose()
    }

    fn call(
        &mut self,
        callee: Expression,
        arguments: Vec<CallArgument>,
        span: Span,
    ) -> Fallible<Operation> {
        if let Some(late) = arguments
            .iter()
            .skip_while(|a| a.name.is_none())
            .find(|a| a.name.is_none())
        {
            return Err(
                Fault::new("an argument without a name must come before the named ones")
                    .at(late.value.span),
            );
        }
        let callee = match &*callee.kind {
            ExpressionKind::Name(name) => match self.resolution(name, true, callee.span)? {
                Resolution::Builtin(builtin) => {
                    return self.builtin_call(builtin, arguments, span).at(span);
                }
                Resolution::Variable(operation) => Node {
                    operation,
                    span: callee.span,
                },
            },
            _ => self.expression(callee)?,
        };
        let resolved = arguments.into_iter().map(|CallArgument { name, value }| {
            Ok((name.map(|name| name.text), self.expression(value)?))
        });
        Ok(Operation::Call(
            Box::new(callee),
            resolved.collect::<Fallible<_>>()?,
        ))
    }

    fn builtin_call(
        &mut self,
        builtin: &'static Builtin,
        arguments: Vec<CallArgument>,
        span: Span,
    ) -> Fallible<Operation> {
        let (names, values): (Vec<_>, Vec<_>) = arguments
            .into_iter()
            .map(|argument| (argument.name, argument.value))
            .unzip();
        let placed = names.iter().zip(values).map(|(name, value)| {
            (
                name.as_ref().map(|name| &*name.text),
                name.as_ref().map_or(value.span, |name| name.span),
                value,
            )
        });
        let mut nodes = Vec::new();
        for (slot, argument) in builtin.match_arguments(placed)?.into_iter().enumerate() {
            if let (Some(parameter), Some(argument)) = (builtin.parameters.get(slot), &argument) {
                self.check_choice(parameter, argument).at(argument.span)?;
            }
            nodes.push(self.optional(argument)?);
        }
        // A later `import` of the saved file must wait until the script has run
        // this far.
        if builtin.name == "save" {
            self.saved_paths.push(match nodes.get(1) {
                Some(Some(Node {
                    operation: Operation::Constant(Value::Text(path)),
                    ..
                })) => path.clone(),
                _ => Arc::default(),
            });
        }
        let spans = nodes
            .iter()
            .map(|node| node.as_ref().map_or(span, |node| node.span))
            .collect();
        Ok(Operation::Builtin(BuiltinCall {
            builtin,
            arguments: nodes,
            spans,
        }))
    }

    /// Catches a choice that is misspelt, or written without its quotes.
    fn check_choice(&self, parameter: &Parameter, argument: &Expression) -> Fallible<()> {
        let is_choice = |word: &str| parameter.reader.choices().contains(&word);
        match &*argument.kind {
            ExpressionKind::Text(text) if parameter.has_choices() && !is_choice(text) => {
                Err(parameter.wrong_choice(&Value::Text(text.clone())))
            }
            ExpressionKind::Name(word)
                if is_choice(word)
                    && !self.is_variable(word)
                    && !self.defined_later.contains_key(word) =>
            {
                let hint = format!("put it in quotes: `{}: \"{word}\"`", parameter.name);
                Err(Fault::new(format!("there is no value called `{word}`")).hint(hint))
            }
            _ => Ok(()),
        }
    }
}

fn starts_with_minus(expression: &Expression) -> bool {
    match &*expression.kind {
        ExpressionKind::Binary(_, left, _) => starts_with_minus(left),
        kind => matches!(kind, ExpressionKind::Negate(_)),
    }
}
