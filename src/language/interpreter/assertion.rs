//! Checks an `assert`, and says how it failed.

use super::node::{Assertion, Operation};
use crate::base::watch::Watch;
use crate::data::value::operators::{self, Operator};
use crate::data::value::{Context, Fallible, Fault, FaultKind, Place, Style, Value};
use crate::theory::number::Number;

impl Assertion {
    pub fn check(&self, locals: &mut [Value], context: &mut Context) -> Fallible<()> {
        let (operator, operands) = match &self.condition.operation {
            Operation::Binary(operator, operands) if operator.is_comparison() => {
                (*operator, operands)
            }
            _ if self.condition.truth(locals, context)? => return Ok(()),
            _ => return Err(self.failure(locals, context)?),
        };
        let (left, right) = (
            operands[0].evaluate(locals, context)?,
            operands[1].evaluate(locals, context)?,
        );
        let within = self
            .within
            .as_ref()
            .map(|within| within.number(locals, context))
            .transpose()?;
        if holds(operator, &left, &right, within.as_ref(), context).at(self.condition.span)? {
            return Ok(());
        }
        let mut sides = vec![
            format!("left:  {}", left.describe(Style::MESSAGE)),
            format!("right: {}", right.describe(Style::MESSAGE)),
        ];
        sides.extend(within.map(|within| format!("within {}", Number::Float(within.to_f64()))));
        Err(sides
            .into_iter()
            .fold(self.failure(locals, context)?, |fault, side| {
                fault.note(side, None)
            }))
    }

    fn failure(&self, locals: &mut [Value], context: &mut Context) -> Fallible<Fault> {
        let message = match &self.message {
            Some(message) => {
                format!(
                    "assertion failed: {}",
                    message.evaluate(locals, context)?.words(Style::PRINTED)
                )
            }
            None => "assertion failed".into(),
        };
        Ok(Fault::new(message)
            .of_kind(FaultKind::FailedAssertion)
            .at(self.condition.span))
    }
}

/// An ordering between lists must hold for every element.
fn holds(
    operator: Operator,
    left: &Value,
    right: &Value,
    within: Option<&Number>,
    context: &Context,
) -> Fallible<bool> {
    let watch = &context.host.watch;
    let shifted =
        |sign, within: &Number| operators::apply(sign, right, &within.clone().into(), watch);
    let verdict = match (operator, within) {
        (_, None) => operators::apply(operator, left, right, watch)?,
        (Operator::AtMost, Some(within)) => {
            operators::apply(operator, left, &shifted(Operator::Add, within)?, watch)?
        }
        (Operator::AtLeast, Some(within)) => {
            operators::apply(operator, left, &shifted(Operator::Subtract, within)?, watch)?
        }
        (_, Some(within)) => is_close(left, right, within, watch)?.into(),
    };
    Ok(is_all_true(&verdict))
}

fn is_close(left: &Value, right: &Value, within: &Number, watch: &Watch) -> Fallible<bool> {
    match (left, right) {
        (Value::Number(a), Value::Number(b)) => Ok(a.minus(b)?.abs() <= *within),
        (Value::List(a), Value::List(b)) if a.len() == b.len() => {
            a.iter().zip(b.iter()).try_fold(true, |so_far, (a, b)| {
                Ok(so_far && is_close(a, b, within, watch)?)
            })
        }
        (Value::List(list), number @ Value::Number(_))
        | (number @ Value::Number(_), Value::List(list)) => {
            list.iter().try_fold(!list.is_empty(), |so_far, item| {
                Ok(so_far && is_close(item, number, within, watch)?)
            })
        }
        _ => left.equals(right, watch),
    }
}

fn is_all_true(verdict: &Value) -> bool {
    match verdict {
        Value::List(list) => list.iter().all(is_all_true),
        other => matches!(other, Value::Bool(true)),
    }
}
