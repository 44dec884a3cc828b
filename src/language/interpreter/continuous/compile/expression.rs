//! Compiles each kind of expression to a term. It mirrors the interpreter's
//! `evaluate.rs`, with a frame of terms in place of values.

use std::sync::Arc;

use super::compiler::Compiler;
use super::rearranging::rearranged;
use super::term::{CompileFailure, Compiled, Term};
use crate::data::value::operators::{self, Operator};
use crate::data::value::{Subscript, Value};
use crate::language::interpreter::function::Closure;
use crate::language::interpreter::node::{
    Node, Operation, ResolvedBlockLine, ResolvedQualifier, SubscriptPlan,
};
use crate::theory::continuous::formula::{FormulaBuilder, Sign};

impl Compiler<'_> {
    pub fn term(&mut self, node: &Node, frame: &mut [Term]) -> Compiled<Term> {
        let term = self
            .operation(node, frame)
            .map_err(|failure| match failure {
                CompileFailure::Failed(fault) => CompileFailure::Failed(fault.at(node.span)),
                CompileFailure::Unsupported => {
                    self.unsupported_span.get_or_insert(node.span);
                    CompileFailure::Unsupported
                }
            })?;
        self.count_work(term.size())?;
        Ok(term)
    }

    fn operation(&mut self, node: &Node, frame: &mut [Term]) -> Compiled<Term> {
        Ok(match &node.operation {
            Operation::Constant(_) | Operation::Global(..) | Operation::FunctionOr(..) => {
                Term::Known(node.evaluate(&mut [], self.context)?)
            }
            Operation::Local(slot) => frame[*slot].clone(),
            Operation::List(items) => Term::list(self.terms(items, frame)?)?,
            Operation::Negate(inner) => match self.term(inner, frame)? {
                Term::Known(value) => {
                    let watch = &self.context.environment.watch;
                    Term::Known(operators::each(&value, watch, &|it| Ok(it.negated()))?)
                }
                term => self.each(&term, &FormulaBuilder::negate)?,
            },
            Operation::Not(inner) => match self.term(inner, frame)? {
                Term::Known(value) => Term::Known((!value.as_bool()?).into()),
                term => {
                    let truth = self.truth(&term)?;
                    Term::Truth(self.builder.not(truth))
                }
            },
            Operation::Binary(operator @ (Operator::And | Operator::Or), operands) => {
                self.short_circuit(*operator == Operator::Or, operands, frame)?
            }
            Operation::Binary(operator, operands) => {
                let operands = self.terms(&operands[..], frame)?;
                self.binary(*operator, &operands[0], &operands[1])?
            }
            Operation::If(parts) => self.if_then_else(parts, frame)?,
            Operation::Range(parts) => {
                let parts = self.values(&parts[..], frame)?;
                let [from, to, step] = [0, 1, 2].map(|part| parts[part].as_number());
                Term::Known(operators::range(
                    from?,
                    to?,
                    step?,
                    &self.context.environment.watch,
                )?)
            }
            Operation::Builtin(call) => self.builtin_call(call, node.span, frame)?,
            Operation::Call(callee, arguments) => {
                self.function_call(callee, arguments, node.span, frame)?
            }
            Operation::Field(object, field) => {
                let object = self.term(object, frame)?;
                self.index(object, &[Term::Known(Value::Text(field.name.text.clone()))])?
            }
            Operation::Index(object, plans) => self.subscripted(object, plans, frame)?,
            Operation::Comprehension(qualifiers, item) => {
                let mut items = Vec::new();
                self.collect_items(qualifiers, item, &mut items, frame)?;
                Term::list(items)?
            }
            Operation::Record(fields) => {
                let field =
                    |(name, node): &(Arc<str>, Node)| Ok((name.clone(), self.term(node, frame)?));
                Term::record(fields.iter().map(field).collect::<Compiled<_>>()?)?
            }
            Operation::Block(lines, value) => {
                lines.iter().try_for_each(|line| self.line(line, frame))?;
                self.term(value, frame)?
            }
            Operation::Lambda(function, slots) => {
                let captured: Vec<Term> = slots.iter().map(|&slot| frame[slot].clone()).collect();
                match Term::all_known(&captured) {
                    Some(values) => Term::Known(Value::Function(Arc::new(Closure::new(
                        function.clone(),
                        values,
                    )?))),
                    None => Term::Lambda(function.clone(), captured),
                }
            }
            Operation::With { .. } | Operation::Experiment(_) | Operation::Game(_) => {
                return Err(CompileFailure::Unsupported);
            }
        })
    }

    fn terms(&mut self, nodes: &[Node], frame: &mut [Term]) -> Compiled<Vec<Term>> {
        nodes.iter().map(|node| self.term(node, frame)).collect()
    }

    /// Returns the values of expressions that can be compiled only if they do
    /// not depend on an action.
    fn values(&mut self, nodes: &[Node], frame: &mut [Term]) -> Compiled<Vec<Value>> {
        Term::all_known(&self.terms(nodes, frame)?).ok_or(CompileFailure::Unsupported)
    }

    /// Compiles `or` if `deciding_value` is true, and `and` if it is false. The
    /// second operand runs only where the first differs from `deciding_value`.
    fn short_circuit(
        &mut self,
        deciding_value: bool,
        [first, second]: &[Node; 2],
        frame: &mut [Term],
    ) -> Compiled<Term> {
        let first = match self.term(first, frame)? {
            Term::Known(value) if value.as_bool()? == deciding_value => {
                return Ok(Term::Known(value));
            }
            Term::Known(_) => {
                let second = self.term(second, frame)?;
                return self.truth(&second).map(|_| second);
            }
            first => self.truth(&first)?,
        };
        let needs_second = if deciding_value {
            self.builder.not(first)
        } else {
            first
        };
        let decided = Term::Known(deciding_value.into());
        let second = self.in_branch(needs_second, |this| this.term(second, frame))?;
        self.select(needs_second, second.as_ref().unwrap_or(&decided), &decided)
    }

    fn if_then_else(
        &mut self,
        [condition, then, otherwise]: &[Node; 3],
        frame: &mut [Term],
    ) -> Compiled<Term> {
        let holds = match self.term(condition, frame)? {
            Term::Known(value) => {
                return self.term(if value.as_bool()? { then } else { otherwise }, frame);
            }
            condition => self.truth(&condition)?,
        };
        let fails = self.builder.not(holds);
        let then = self.in_branch(holds, |this| this.term(then, frame))?;
        match (
            then,
            self.in_branch(fails, |this| this.term(otherwise, frame))?,
        ) {
            (Some(then), Some(otherwise)) => self.select(holds, &then, &otherwise),
            (then, otherwise) => then.or(otherwise).ok_or(CompileFailure::Unsupported),
        }
    }

    fn subscripted(
        &mut self,
        object: &Node,
        plans: &[SubscriptPlan],
        frame: &mut [Term],
    ) -> Compiled<Term> {
        let (object, mut subscripts) = (self.term(object, frame)?, Vec::new());
        if let [SubscriptPlan::Between(parts)] = plans {
            let parts = self.values(&parts[..], frame)?;
            let range = Box::new([0, 1, 2].map(|part| parts[part].clone()));
            return self.slice(object, &[Subscript::Between(range)]);
        }
        for plan in plans {
            let SubscriptPlan::Value(node) = plan else {
                return Err(CompileFailure::Unsupported);
            };
            subscripts.push(self.term(node, frame)?);
        }
        if let (Term::List(_), Some(values)) = (&object, Term::all_known(&subscripts))
            && values.iter().any(|it| matches!(it, Value::List(_)))
        {
            return self.slice(
                object,
                &values.into_iter().map(Subscript::Value).collect::<Vec<_>>(),
            );
        }
        self.index(object, &subscripts)
    }

    /// Compiles the taking of several items of a list at once.
    fn slice(&mut self, list: Term, subscripts: &[Subscript]) -> Compiled<Term> {
        let watch = &self.context.environment.watch;
        rearranged(&[list], |lists| lists[0].index(subscripts, watch))
    }

    fn index(&mut self, object: Term, subscripts: &[Term]) -> Compiled<Term> {
        let Some((first, rest)) = subscripts.split_first() else {
            return Ok(object);
        };
        if let (Term::Known(object), Some(values)) = (&object, Term::all_known(subscripts)) {
            let subscripts: Vec<Subscript> = values.into_iter().map(Subscript::Value).collect();
            return Ok(Term::Known(
                object.index(&subscripts, &self.context.environment.watch)?,
            ));
        }
        let picked = match (&object, first) {
            (Term::Record(fields), Term::Known(Value::Text(name))) => fields
                .iter()
                .find(|(field, _)| field == name)
                .map(|(_, term)| term.clone()),
            (_, Term::Known(Value::Number(position))) => object
                .items()
                .zip(position.to_i64())
                .and_then(|(items, position)| {
                    let start = if position < 0 { items.len() as i64 } else { 0 };
                    items.get(usize::try_from(start + position).ok()?).cloned()
                }),
            (_, Term::Number(_)) => Some(self.look_up(&object, first)?),
            _ => None,
        };
        self.index(picked.ok_or(CompileFailure::Unsupported)?, rest)
    }

    /// Compiles the look-up of an item whose position depends on an action, as
    /// in `rates[floor(q / 10)]`. The position is compared with every valid
    /// one, negative ones included, and the formula fails where none matches.
    fn look_up(&mut self, list: &Term, position: &Term) -> Compiled<Term> {
        let (items, position) = (
            list.items().ok_or(CompileFailure::Unsupported)?,
            self.number(position)?,
        );
        let mut found = items.first().cloned().ok_or(CompileFailure::Unsupported)?;
        let mut is_found = self.builder.constant(0.0);
        for (item, place) in items
            .iter()
            .cycle()
            .zip(-(items.len() as i64)..items.len() as i64)
        {
            let place = self.builder.constant(place as f64);
            let is_here = self.builder.compare(position, place, Sign::Zero);
            found = self.select(is_here, item, &found)?;
            is_found = self.builder.either(is_found, is_here);
        }
        self.require(is_found);
        Ok(found)
    }

    /// Unrolls a comprehension into `items`. Its `if` conditions must not
    /// depend on an action, since the list's length must be known.
    fn collect_items(
        &mut self,
        qualifiers: &[ResolvedQualifier],
        item: &Node,
        items: &mut Vec<Term>,
        frame: &mut [Term],
    ) -> Compiled<()> {
        match qualifiers.split_first() {
            None => items.push(self.term(item, frame)?),
            Some((ResolvedQualifier::If(condition), rest)) => {
                if self.values(std::slice::from_ref(condition), frame)?[0].as_bool()? {
                    self.collect_items(rest, item, items, frame)?;
                }
            }
            Some((ResolvedQualifier::For(slot, source), rest)) => {
                for term in self.term(source, frame)?.sequence()? {
                    frame[*slot] = term;
                    self.collect_items(rest, item, items, frame)?;
                }
            }
        }
        Ok(())
    }

    fn line(&mut self, line: &ResolvedBlockLine, frame: &mut [Term]) -> Compiled<()> {
        match line {
            ResolvedBlockLine::Let(slot, node) => frame[*slot] = self.term(node, frame)?,
            ResolvedBlockLine::Effect(call) => drop(self.term(call, frame)?),
            ResolvedBlockLine::Assert(assertion) if assertion.within.is_some() => {
                return Err(CompileFailure::Unsupported);
            }
            ResolvedBlockLine::Assert(assertion) => {
                for condition in self.term(&assertion.condition, frame)?.leaves() {
                    let holds = self.truth(&condition)?;
                    self.require(holds);
                }
            }
        }
        Ok(())
    }
}
