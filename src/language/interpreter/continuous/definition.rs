//! Implements [`FormulaDefinition`], through which the rest of stk evaluates,
//! quotes and saves the formulas of a game with an interval.

use std::sync::Arc;

use super::formulas::Formulas;
use super::script;
use crate::base::source::Span;
use crate::data::value::{AtSpan, Fallible, Value};
use crate::language::kinds::continuous::{ContinuousPlayer, Evaluator, FormulaDefinition};
use crate::theory::continuous::FormulaRole;

impl FormulaDefinition for Formulas {
    fn evaluator(&self, player: usize, part: FormulaRole) -> Evaluator<'_> {
        let (mut locals, mut context) = (self.locals.clone(), self.fresh_context());
        Box::new(move |actions| {
            context.check()?;
            for (plan, action) in self.plan.players.iter().zip(actions) {
                if let Some(variable) = &plan.variable {
                    locals[variable.slot] = action;
                }
            }
            let node = self.node(player, part)?;
            let value = node.evaluate(&mut locals, &mut context)?;
            // Whatever the formula printed is dropped.
            context.held_output.iter_mut().for_each(Vec::clear);
            self.require_no_draws(&context).at(node.span)?;
            self.read(&value, player, part).at(node.span)
        })
    }

    fn variable(&self, player: usize) -> Option<&str> {
        Some(&self.plan.players[player].variable.as_ref()?.name)
    }

    fn has_shared_payoffs(&self) -> bool {
        self.plan.shared.is_some()
    }

    fn span(&self, player: usize, part: FormulaRole) -> Span {
        self.node(player, part)
            .map_or(Span::NOWHERE, |node| node.span)
    }

    fn text(&self, player: usize, part: FormulaRole) -> String {
        self.source_text(self.span(player, part))
    }

    fn parameters(&self) -> Vec<(Arc<str>, Value)> {
        let parameters = self.plan.parameters.iter();
        parameters
            .map(|it| (it.name.clone(), self.locals[it.slot].clone()))
            .collect()
    }

    fn script(
        &self,
        name: &str,
        sides: [&ContinuousPlayer; 2],
        is_swapped: bool,
    ) -> Fallible<String> {
        script::write(self, name, sides, is_swapped)
    }
}
