//! Evaluates what a game block says about its decisions: their lengths, lists
//! and ends, and the `let`s and constraints that use them.

use super::node::{DecisionPlan, GamePlan, GridPlan, Node, Operation, PlayerPlan, RangePlan};
use crate::base::limits;
use crate::base::words::counted;
use crate::data::value::operators::{self, Operator};
use crate::data::value::{AtSpan, Context, Fallible, Fault, Value};
use crate::language::kinds::continuous::Domain;
use crate::language::kinds::decisions::{DecisionRange, Decisions, NamedDecision, describe_values};
use crate::theory::game::Actions;
use crate::theory::number::Number;

/// The actions that a player of a finite game is left with.
pub struct AllowedActions {
    pub actions: Actions,
    /// The values of the player's decisions in each action, end to end.
    pub values: Vec<Value>,
}

impl GamePlan {
    /// Evaluates an expression of the block, after the `let`s that it needs.
    /// The decisions that it uses must be in `locals`.
    #[inline]
    pub fn evaluate(
        &self,
        formula: &GridPlan,
        locals: &mut [Value],
        context: &mut Context,
    ) -> Fallible<Value> {
        self.evaluate_lets(formula, locals, context)?;
        formula.node.evaluate(locals, context)
    }

    #[inline]
    fn evaluate_lets(
        &self,
        formula: &GridPlan,
        locals: &mut [Value],
        context: &mut Context,
    ) -> Fallible<()> {
        for it in formula.lets.iter().map(|&position| &self.lets[position]) {
            locals[it.variable.slot] = it.value.node.evaluate(locals, context)?.stored();
        }
        Ok(())
    }

    /// Whether a constraint holds. Its `==` compares lists item by item, as the
    /// other comparisons always do.
    pub fn holds(
        &self,
        constraint: &GridPlan,
        locals: &mut [Value],
        context: &mut Context,
    ) -> Fallible<bool> {
        self.evaluate_lets(constraint, locals, context)?;
        let value = match &constraint.node.operation {
            Operation::Binary(Operator::Equal, sides) => {
                let (left, right) = (
                    sides[0].evaluate(locals, context)?,
                    sides[1].evaluate(locals, context)?,
                );
                let watch = &context.environment.watch;
                operators::pairwise(&left, &right, watch, &|a, b| Ok(a.equals(b, watch)?.into()))
            }
            _ => constraint.node.evaluate(locals, context),
        };
        value
            .and_then(|it| is_all_true(&it))
            .at(constraint.node.span)
    }

    /// Lists the combinations of a finite player's decisions that meet its
    /// constraints, in dictionary order. Returns `None` if it has no `actions`
    /// line.
    pub(super) fn allowed_actions(
        &self,
        plan: &PlayerPlan,
        decisions: &Decisions,
        locals: &mut [Value],
        context: &mut Context,
    ) -> Fallible<Option<AllowedActions>> {
        match &decisions.0[..] {
            [] => return Ok(None),
            [
                NamedDecision {
                    length: None,
                    range: DecisionRange::Listed(actions),
                    ..
                },
            ] if plan.constraints.is_empty() => {
                let values = actions
                    .labels()
                    .filter(|_| plan.labels.is_none())
                    .map(Value::from)
                    .collect();
                return Ok(Some(AllowedActions {
                    actions: actions.clone(),
                    values,
                }));
            }
            _ => {}
        }
        let span = plan.decisions[0].span;
        limits::COMBINATIONS.check(decisions.choices()).at(span)?;
        let (mut labels, mut values, mut last_failed) = (Vec::new(), Vec::new(), None);
        'choices: for choice in 0..decisions.choices() {
            context.check()?;
            let chosen = decisions.values(choice, &[])?;
            for (decision, value) in plan.decisions.iter().zip(&chosen) {
                locals[decision.variable.slot] = value.clone();
            }
            for (position, constraint) in plan.constraints.iter().enumerate() {
                let with_values = |fault: Fault| {
                    fault.note(
                        format!("with {}", describe_values(&decisions.0, &chosen)),
                        None,
                    )
                };
                if !self
                    .holds(constraint, locals, context)
                    .map_err(with_values)?
                {
                    last_failed = last_failed.max(Some(position));
                    continue 'choices;
                }
            }
            labels.push(decisions.action(&chosen)?.as_label().at(span)?);
            values.extend(chosen);
        }
        if let Some(position) = last_failed.filter(|_| labels.is_empty()) {
            let fault = Fault::new(format!(
                "the constraints of `{}` leave it no action",
                plan.name
            ));
            let hint = "this is the constraint that rules out the last of them";
            return Err(fault.hint(hint).at(plan.constraints[position].node.span));
        }
        let actions = Actions::of_distinct(labels);
        Ok(Some(AllowedActions { actions, values }))
    }
}

fn is_all_true(value: &Value) -> Fallible<bool> {
    match value {
        Value::Bool(truth) => Ok(*truth),
        Value::List(items) => {
            (items.iter()).try_fold(true, |all, item| Ok(is_all_true(item)? && all))
        }
        other => Err(other.mismatch("a comparison, such as `x + y <= 10`")),
    }
}

impl PlayerPlan {
    /// Evaluates the player's `actions` lines. Bare labels count as one
    /// decision, which has the player's name.
    pub(super) fn evaluate_decisions(
        &self,
        locals: &mut [Value],
        context: &mut Context,
    ) -> Fallible<Decisions> {
        let mut decisions = Vec::new();
        if let Some(labels) = &self.labels {
            let actions = match labels.evaluate(locals, context)? {
                values @ (Value::List(_) | Value::Table(_)) => values,
                only => Value::list([only])?,
            };
            decisions.push(NamedDecision {
                name: self.name.clone(),
                length: None,
                range: listed(&actions).at(labels.span)?,
            });
        }
        for decision in &self.decisions {
            decisions.push(decision.evaluate(locals, context)?);
        }
        Ok(Decisions(decisions))
    }
}

fn listed(values: &Value) -> Fallible<DecisionRange> {
    match values {
        Value::Table(_) => Err(Fault::new("a table's rows cannot name actions")
            .hint("give one of its columns, as in `t.name`")),
        Value::List(_) => Ok(DecisionRange::Listed(values.as_actions()?)),
        other => Err(other.mismatch("a list")),
    }
}

impl DecisionPlan {
    fn evaluate(&self, locals: &mut [Value], context: &mut Context) -> Fallible<NamedDecision> {
        let mut read_length = |node: &Node| {
            let length = node.evaluate(locals, context)?.as_whole(1).at(node.span)? as usize;
            limits::DECISIONS
                .check(length)
                .at(node.span)
                .map(|()| length)
        };
        let (name, length) = (
            self.variable.name.clone(),
            self.length.as_ref().map(&mut read_length).transpose()?,
        );
        let range = match &self.range {
            RangePlan::List(node) => listed(&node.evaluate(locals, context)?).at(node.span)?,
            RangePlan::Interval(ends) => {
                let mut read_end = |end: &GridPlan| {
                    let value = (!end.is_formula())
                        .then(|| end.node.evaluate(locals, context))
                        .transpose()?;
                    value
                        .map(|it| self.end_items(&it, length))
                        .transpose()
                        .at(end.node.span)
                };
                let items = [read_end(&ends[0])?, read_end(&ends[1])?];
                self.check_order(&items, length)
                    .at(ends[0].node.span.to(ends[1].node.span))?;
                DecisionRange::Interval(items)
            }
        };
        Ok(NamedDecision {
            name,
            length,
            range,
        })
    }

    /// Returns an end's number for each item of the decision.
    fn end_items(&self, end: &Value, length: Option<usize>) -> Fallible<Vec<Number>> {
        let Value::List(items) = end else {
            return Ok(vec![end.as_number()?.clone(); length.unwrap_or(1)]);
        };
        self.check_end_length(items.len(), length)?;
        items.iter().map(|item| item.as_number().cloned()).collect()
    }

    /// Checks that an end which is a list of `items` fits the decision.
    pub fn check_end_length(&self, items: usize, length: Option<usize>) -> Fallible<()> {
        let name = &self.variable.name;
        match length {
            Some(length) if length == items => Ok(()),
            Some(length) => Err(Fault::new(format!(
                "this end has {}, but `{name}` has {}",
                counted(items, "item"),
                counted(length, "decision")
            ))
            .hint("give one number for all the decisions, or a list with an item for each")),
            None => Err(Fault::new(format!(
                "this end is a list of {}, but `{name}` is one decision",
                counted(items, "item")
            ))
            .hint(format!(
                "for a list of decisions, write `{name}[{items}] between …`"
            ))),
        }
    }

    /// Checks that the ends that are known are in order, and not too large.
    fn check_order(
        &self,
        [lows, highs]: &[Option<Vec<Number>>; 2],
        length: Option<usize>,
    ) -> Fallible<()> {
        let (Some(lows), Some(highs)) = (
            lows.as_ref().or(highs.as_ref()),
            highs.as_ref().or(lows.as_ref()),
        ) else {
            return Ok(());
        };
        for (item, (low, high)) in lows.iter().zip(highs).enumerate() {
            Domain::interval([low.clone(), high.clone()]).map_err(|fault| match length {
                Some(_) => fault.about(format!("`{}[{item}]`", self.variable.name)),
                None => fault,
            })?;
        }
        Ok(())
    }
}
