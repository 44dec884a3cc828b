//! Implements [`DecisionDefinition`], through which the rest of stk compiles,
//! evaluates, quotes and saves a game with several decisions or constraints.

use super::formulas::Formulas;
use super::script;
use crate::base::source::Span;
use crate::data::value::{AtSpan, Context, Fallible, Fault, Value};
use crate::language::interpreter::node::{GridPlan, RangePlan};
use crate::language::kinds::decisions::{
    Compilation, DecisionDefinition, DecisionEvaluator, DecisionGoal, Decisions, GameFormula,
};
use crate::theory::number::Number;

impl Formulas {
    pub fn plan_of(&self, formula: GameFormula) -> Fallible<&GridPlan> {
        let plan = match formula {
            GameFormula::Own { player, part } => return self.formula(player, part),
            GameFormula::Constraint { player, position } => {
                self.plan.players[player].constraints.get(position)
            }
            GameFormula::End {
                player,
                decision,
                side,
            } => match self.plan.players[player].decisions.get(decision) {
                Some(it) if let RangePlan::Interval(ends) = &it.range => ends.get(side),
                _ => None,
            },
        };
        plan.ok_or_else(|| Fault::new("this game has no such formula"))
    }
}

impl DecisionDefinition for Formulas {
    fn restrictions(&self) -> Vec<GameFormula> {
        let mut restrictions = Vec::new();
        for (player, plan) in self.plan.players.iter().enumerate() {
            let end = |it: usize| GameFormula::End {
                player,
                decision: it / 2,
                side: it % 2,
            };
            let ends = (0..2 * plan.decisions.len()).map(end);
            restrictions
                .extend(ends.filter(|&it| self.plan_of(it).is_ok_and(GridPlan::is_formula)));
            restrictions.extend(
                (0..plan.constraints.len())
                    .map(|position| GameFormula::Constraint { player, position }),
            );
        }
        restrictions
    }

    fn uses_other_player(&self, formula: GameFormula) -> bool {
        let is_other = |it: &[usize; 2]| it[0] != formula.player();
        (self.plan_of(formula)).is_ok_and(|plan| plan.decisions.iter().any(is_other))
    }

    fn place(&self, formula: GameFormula) -> Span {
        self.plan_of(formula)
            .map_or(Span::NOWHERE, |it| it.node.span)
    }

    fn quote(&self, formula: GameFormula) -> String {
        let text = self.source_text(self.place(formula));
        text.lines().map(str::trim).collect::<Vec<_>>().join("\n")
    }

    fn decision_evaluator(&self, formula: GameFormula) -> DecisionEvaluator<'_> {
        let mut state = (self.locals.clone(), self.fresh_context());
        Box::new(move |values| {
            let plan = self.plan_of(formula)?;
            let evaluate = |locals: &mut [Value], context: &mut Context| match formula {
                GameFormula::Own { player, part } => {
                    self.read(&self.plan.evaluate(plan, locals, context)?, player, part)
                }
                GameFormula::Constraint { .. } => {
                    Ok(usize::from(self.plan.holds(plan, locals, context)?).into())
                }
                GameFormula::End { .. } => self
                    .plan
                    .evaluate(plan, locals, context)
                    .map(|_| Number::ONE),
            };
            let named =
                (self.plan.players.iter().zip(values)).filter(|(plan, _)| plan.labels.is_none());
            let values = named.flat_map(|it| it.1).cloned();
            (self.interpret(&mut state, values, plan.node.span, evaluate)).at(plan.node.span)
        })
    }

    fn compile_cases(&self, decisions: &[Decisions; 2], is_swapped: bool) -> Fallible<Compilation> {
        self.cases(decisions, is_swapped)
    }

    fn decision_script(
        &self,
        name: &str,
        decisions: [&Decisions; 2],
        goals: [&DecisionGoal; 2],
        is_swapped: bool,
    ) -> Fallible<String> {
        script::write(self, name, decisions, goals, is_swapped)
    }
}
