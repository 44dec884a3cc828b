//! Checks an `assert`, and says how it failed.

use super::node::{Operation, ResolvedAssertion};
use crate::data::value::{AtSpan, Comparison, Context, Fallible, Fault, FaultKind, Style, Value};
use crate::theory::number::Number;

impl ResolvedAssertion {
    /// Fails unless the assertion holds. The two sides of a comparison are
    /// evaluated separately, so that the error can show how they differ.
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
        let comparison = Comparison {
            operator,
            within: within.as_ref(),
            watch: &context.environment.watch,
        };
        let differences = comparison
            .differences(&left, &right)
            .at(self.condition.span)?;
        if differences.is_empty() {
            return Ok(());
        }
        let mut lines = Vec::new();
        if !(differences.are_inside && matches!(left, Value::Table(_))) {
            lines.push(format!("left:  {}", left.describe(Style::MESSAGE)));
            lines.push(format!("right: {}", right.describe(Style::MESSAGE)));
        }
        lines.extend(differences.are_inside.then(|| differences.to_string()));
        lines.extend(within.map(|within| format!("within {}", Number::Float(within.to_f64()))));
        Err(self.failure(locals, context)?.note(lines.join("\n"), None))
    }

    /// Returns the error for a failed assertion, with the script's own message
    /// if it gave one.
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
