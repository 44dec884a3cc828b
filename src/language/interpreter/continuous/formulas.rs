//! Holds a game block's formulas with the variables that they could see when
//! the block was run, and compiles or reads them on request.

use std::sync::Arc;

use super::compile::{CompileFailure, Compiled, Compiler, Term};
use crate::base::source::Span;
use crate::data::value::{AtSpan, Context, Fallible, Fault, Value};
use crate::language::interpreter::node::{GamePlan, GoalPlan, GridPlan};
use crate::language::kinds::continuous::{Domain, FormulaCode};
use crate::theory::continuous::FormulaRole;
use crate::theory::number::Number;

/// The number of the experiment that formulas run in, which no real experiment
/// has. A formula may be run from any thread, and this number makes a Rhai
/// closure in it work on a frozen copy of what it captured.
const ANY_EXPERIMENT: u64 = u64::MAX;

/// A game's plan, with copies of the frame and the context that it was built
/// in.
pub struct Formulas {
    pub plan: Arc<GamePlan>,
    pub locals: Vec<Value>,
    pub context: Context,
}

impl Formulas {
    pub fn new(plan: &Arc<GamePlan>, locals: &[Value], context: &Context) -> Self {
        Self {
            plan: plan.clone(),
            locals: locals.to_vec(),
            context: Context {
                held_output: Some(Vec::new()),
                experiment: ANY_EXPERIMENT,
                ..context.fork()
            },
        }
    }

    /// Returns a context for running a formula in the current run, which may be
    /// a later one than built the game. Its output is held and never shown.
    pub fn fresh_context(&self) -> Context {
        Context {
            generation: self.context.environment.watch.generation(),
            ..self.context.fork()
        }
    }

    /// Returns the expression for a player's payoff or condition.
    pub fn formula(&self, player: usize, part: FormulaRole) -> Fallible<&GridPlan> {
        let plan = &self.plan.players[player];
        let grid = match (part, &plan.goal) {
            (FormulaRole::Payoff, _) => plan.payoffs.as_ref().or(self.plan.shared.as_ref()),
            (FormulaRole::Condition, Some(GoalPlan::Condition(grid))) => Some(grid),
            (FormulaRole::Condition, _) => None,
        };
        grid.ok_or_else(|| Fault::new("this game has no such formula"))
    }

    pub fn source_text(&self, span: Span) -> String {
        let source = self.context.environment.source(span);
        source.map_or_else(String::new, |source| source.slice(span).to_owned())
    }

    /// Returns the position of a player's payoff in a formula that gives both
    /// players'. Returns `None` for any other formula.
    fn position_in_pair(&self, player: usize, part: FormulaRole) -> Option<usize> {
        (part == FormulaRole::Payoff && self.plan.shared.is_some()).then_some(player)
    }

    /// Returns the player's number from a formula's value. A condition gives 1
    /// or 0.
    pub fn read(&self, value: &Value, player: usize, part: FormulaRole) -> Fallible<Number> {
        let number = match (value, self.position_in_pair(player, part)) {
            (Value::List(pair), Some(player))
                if pair.len() == 2 && pair[player].as_list().is_err() =>
            {
                pair[player].as_number_or_truth()?
            }
            (Value::List(_), _) => {
                return Err(Fault::new(
                    "with an interval, this must be a formula over the actions, and not a list or a matrix",
                )
                .hint("for example, `q * (90 - q - r)`; `sum` and `dot` add up a list"));
            }
            (_, Some(_)) => return Err(value.mismatch("a payoff for each player, as in `(a, b)`")),
            (_, None) => value.as_number_or_truth()?,
        };
        if part == FormulaRole::Condition {
            value.as_indicator()?;
        }
        Ok(number)
    }

    /// Fails if the context `used` has drawn random numbers. A formula that
    /// draws would be a different function at every evaluation.
    pub fn require_no_draws(&self, used: &Context) -> Fallible<()> {
        match used.stream == self.context.stream {
            true => Ok(()),
            false => Err(
                Fault::new("a formula over an interval cannot draw random numbers")
                    .hint("draw them first with `let`, or pass them to a family of games"),
            ),
        }
    }

    /// Compiles the `let`s that a formula needs, into their slots of `frame`.
    pub fn compile_lets(
        &self,
        compiler: &mut Compiler,
        frame: &mut [Term],
        formula: &GridPlan,
    ) -> Compiled<()> {
        for it in formula
            .lets
            .iter()
            .map(|&position| &self.plan.lets[position])
        {
            frame[it.variable.slot] = compiler.term(&it.value.node, frame)?;
        }
        Ok(())
    }

    /// Returns the term for a player's payoff or condition, given a `frame`
    /// that holds the decisions.
    pub fn compile_part(
        &self,
        compiler: &mut Compiler,
        frame: &mut [Term],
        player: usize,
        part: FormulaRole,
    ) -> Compiled<Term> {
        let formula = self.formula(player, part)?;
        self.compile_lets(compiler, frame, formula)?;
        match (
            compiler.term(&formula.node, frame)?,
            self.position_in_pair(player, part),
        ) {
            (Term::Known(value), _) => Ok(Term::Known(self.read(&value, player, part)?.into())),
            (Term::List(mut pair), Some(player)) if pair.len() == 2 => Ok(pair.swap_remove(player)),
            (term, None) => Ok(term),
            (_, Some(_)) => Err(CompileFailure::Unsupported),
        }
    }

    /// Runs `work` in the interpreter, with the decisions bound to `values`.
    /// Whatever it prints is dropped.
    pub fn interpret<T>(
        &self,
        (locals, context): &mut (Vec<Value>, Context),
        values: impl Iterator<Item = Value>,
        span: Span,
        work: impl FnOnce(&mut [Value], &mut Context) -> Fallible<T>,
    ) -> Fallible<T> {
        context.check()?;
        for (decision, value) in self.plan.decisions().zip(values) {
            locals[decision.variable.slot] = value;
        }
        let result = work(locals, context)?;
        context.held_output.iter_mut().for_each(Vec::clear);
        self.require_no_draws(context).at(span)?;
        Ok(result)
    }

    /// Compiles a player's payoff or condition. If one player has a list of
    /// actions, it is compiled once for each of them. Returns
    /// `FormulaCode::Interpreted` if any of those cannot be compiled.
    pub fn compile(
        &self,
        player: usize,
        part: FormulaRole,
        domains: &[Domain; 2],
    ) -> Fallible<FormulaCode> {
        let (formula, mut context) = (self.formula(player, part)?, self.fresh_context());
        let node = &formula.node;
        let count = domains.iter().map(|domain| match domain {
            Domain::List(actions) => actions.len(),
            Domain::Interval(_) => 1,
        });
        let mut formulas = Vec::new();
        for position in 0..count.product() {
            let mut compiler = Compiler::new(&mut context);
            let mut frame: Vec<Term> = self.locals.iter().cloned().map(Term::Known).collect();
            let mut action_note = None;
            for (owner, (plan, domain)) in self.plan.players.iter().zip(domains).enumerate() {
                let Some(variable) = plan.decisions.first().map(|it| &it.variable) else {
                    continue;
                };
                frame[variable.slot] = match domain {
                    Domain::Interval(_) => compiler.action(owner),
                    Domain::List(actions) => {
                        let action = Value::from(actions.label(position));
                        action_note = Some(format!("with the action {} = {action}", variable.name));
                        Term::Known(action)
                    }
                };
            }
            let term = self.compile_part(&mut compiler, &mut frame, player, part);
            let unsupported_span = compiler.unsupported_span.unwrap_or(node.span);
            let formula = term.and_then(|term| compiler.finish(&term));
            self.require_no_draws(&context).at(node.span)?;
            match formula {
                Ok(formula) => formulas.push(formula),
                Err(CompileFailure::Unsupported) => {
                    return Ok(FormulaCode::Interpreted(unsupported_span));
                }
                Err(CompileFailure::Failed(fault)) => {
                    let notes = action_note.into_iter();
                    return Err(
                        notes.fold(fault.at(node.span), |fault, note| fault.note(note, None))
                    );
                }
            }
        }
        Ok(FormulaCode::Compiled(formulas.into()))
    }
}
