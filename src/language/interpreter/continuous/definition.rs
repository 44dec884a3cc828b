//! Implements [`FormulaDefinition`], through which the rest of stk evaluates,
//! quotes and saves the formulas of a game with an interval.

use std::sync::Arc;

use super::formulas::Formulas;
use super::script;
use crate::base::source::Span;
use crate::data::value::{AtSpan, Fallible, Value};
use crate::language::interpreter::node::LetPlan;
use crate::language::kinds::continuous::{ContinuousPlayer, Domain, Evaluator, FormulaDefinition};
use crate::language::kinds::decisions::{DecisionRange, Decisions, NamedDecision};
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::{FOLLOWER, LEADER};

impl FormulaDefinition for Formulas {
    fn evaluator(&self, player: usize, part: FormulaRole) -> Evaluator<'_> {
        let mut state = (self.locals.clone(), self.fresh_context());
        Box::new(move |actions| {
            let (formula, players) = (self.formula(player, part)?, self.plan.players.iter());
            let named = players
                .zip(actions)
                .filter(|(plan, _)| plan.labels.is_none());
            let evaluate = |locals: &mut [Value], context: &mut _| {
                self.plan.evaluate(formula, locals, context)
            };
            let value = self.interpret(
                &mut state,
                named.map(|it| it.1),
                formula.node.span,
                evaluate,
            )?;
            self.read(&value, player, part).at(formula.node.span)
        })
    }

    fn variable(&self, player: usize) -> Option<&str> {
        Some(&self.plan.players[player].decisions.first()?.variable.name)
    }

    fn has_shared_payoffs(&self) -> bool {
        self.plan.shared.is_some()
    }

    fn span(&self, player: usize, part: FormulaRole) -> Span {
        self.formula(player, part)
            .map_or(Span::NOWHERE, |formula| formula.node.span)
    }

    fn text(&self, player: usize, part: FormulaRole) -> String {
        self.source_text(self.span(player, part))
    }

    fn lets(&self) -> Vec<[String; 2]> {
        let line = |it: &LetPlan| {
            [
                it.variable.name.to_string(),
                self.source_text(it.value.node.span),
            ]
        };
        self.plan.lets.iter().map(line).collect()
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
        let decisions = [LEADER, FOLLOWER].map(|player| {
            let range = match sides[player].domain.clone() {
                Domain::List(actions) => DecisionRange::Listed(actions),
                Domain::Interval(ends) => DecisionRange::Interval(ends.map(|end| Some(vec![end]))),
            };
            let name = self.variable(player).unwrap_or_default().into();
            Decisions(vec![NamedDecision {
                name,
                length: None,
                range,
            }])
        });
        let goals = sides.map(|side| match &side.goal {
            ContinuousGoal::Maximise => ContinuousGoal::Maximise,
            ContinuousGoal::Threshold(threshold) => ContinuousGoal::Threshold(threshold.clone()),
            ContinuousGoal::Condition(_) => ContinuousGoal::Condition(()),
        });
        script::write(
            self,
            name,
            decisions.each_ref(),
            goals.each_ref(),
            is_swapped,
        )
    }
}
