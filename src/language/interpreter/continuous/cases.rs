//! Compiles a game with several decisions or constraints, once for each
//! combination of the decisions that come from lists. `theory::bilevel` calls
//! such a combination a *case*.

use super::compile::{CompileFailure, Compiled, Compiler, Term};
use super::formulas::Formulas;
use crate::base::limits;
use crate::base::source::Span;
use crate::data::value::operators::Operator;
use crate::data::value::{AtSpan, Fallible, Fault, Value};
use crate::language::interpreter::node::{GoalPlan, GridPlan, Operation};
use crate::language::kinds::decisions::{
    Compilation, DecisionDefinition, DecisionRange, Decisions, GameFormula,
};
use crate::theory::bilevel::{BilevelCase, CaseCondition, CaseConstraint};
use crate::theory::continuous::FormulaRole;
use crate::theory::continuous::formula::{FormulaStep, Sign, Slot};
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::smooth::comparisons;

/// The state of the compilation of one case.
struct CaseCompiler<'a> {
    formulas: &'a Formulas,
    compiler: Compiler<'a>,
    frame: Vec<Term>,
    /// The block's position for the leader and for the follower.
    order: [usize; 2],
    restrictions: &'a [GameFormula],
    ends: Vec<[Slot; 2]>,
    constraints: Vec<CaseConstraint>,
    /// The formula being compiled, which a failure points at.
    current: Span,
}

impl Formulas {
    /// Compiles every case. The `decisions` have the leader's first, which is
    /// not the block's order if `is_swapped`.
    pub fn cases(&self, decisions: &[Decisions; 2], is_swapped: bool) -> Fallible<Compilation> {
        let (restrictions, mut all) = (self.restrictions(), Vec::new());
        for first in 0..decisions[LEADER].choices() {
            let mut cases = Vec::new();
            for second in 0..decisions[FOLLOWER].choices() {
                let mut context = self.fresh_context();
                let mut compiler = CaseCompiler {
                    formulas: self,
                    compiler: Compiler::new(&mut context),
                    frame: self.locals.iter().cloned().map(Term::Known).collect(),
                    order: if is_swapped { [1, 0] } else { [0, 1] },
                    restrictions: &restrictions,
                    ends: Vec::new(),
                    constraints: Vec::new(),
                    current: Span::NOWHERE,
                };
                let case = compiler.case(decisions, [first, second]);
                let (current, unsupported) = (compiler.current, compiler.compiler.unsupported_span);
                self.require_no_draws(&context).at(current)?;
                match case {
                    Ok(case) => cases.push(case),
                    Err(CompileFailure::Unsupported) => {
                        return Ok(Compilation::Unsupported(unsupported.unwrap_or(current)));
                    }
                    Err(CompileFailure::Failed(fault)) => {
                        let chosen = [(LEADER, first), (FOLLOWER, second)]
                            .map(|(player, it)| decisions[player].describe_choice(it));
                        let notes = chosen.into_iter().flatten().map(|it| format!("with {it}"));
                        return Err(
                            notes.fold(fault.at(current), |fault, note| fault.note(note, None))
                        );
                    }
                }
            }
            all.push(cases);
        }
        Ok(Compilation::Cases(all.into()))
    }
}

impl CaseCompiler<'_> {
    fn case(&mut self, decisions: &[Decisions; 2], choices: [usize; 2]) -> Compiled<BilevelCase> {
        let mut variables = 0;
        for player in [LEADER, FOLLOWER] {
            let plans = &self.formulas.plan.players[self.order[player]].decisions;
            let chosen = decisions[player].listed_values(choices[player])?;
            for ((plan, decision), value) in plans.iter().zip(&decisions[player].0).zip(chosen) {
                let mut next = || {
                    variables += 1;
                    self.compiler.action(variables - 1)
                };
                self.frame[plan.variable.slot] = match (value, decision.length) {
                    (Some(value), _) => Term::Known(value),
                    (None, None) => next(),
                    (None, Some(length)) => Term::List((0..length).map(|_| next()).collect()),
                };
            }
        }
        for player in [LEADER, FOLLOWER] {
            for position in 0..decisions[player].0.len() {
                self.interval(player, position, decisions)?;
            }
        }
        let zero = self.compiler.builder.constant(0.0);
        let (mut payoffs, mut conditions) = ([zero; 2], [None; 2]);
        for (line, &formula) in self.restrictions.iter().enumerate() {
            if matches!(formula, GameFormula::Constraint { .. }) && !self.is_excluded_by(FOLLOWER) {
                self.unless_excluded(|this| this.constraint(line, formula))?;
            }
        }
        limits::CONSTRAINTS.check(self.constraints.len())?;
        for player in [LEADER, FOLLOWER] {
            self.unless_excluded(|this| {
                payoffs[player] = this.payoff(player)?;
                conditions[player] = this.condition(player)?;
                Ok(())
            })?;
        }
        Ok(BilevelCase {
            steps: self.compiler.builder.steps().to_vec(),
            ends: std::mem::take(&mut self.ends),
            payoffs,
            conditions,
            constraints: std::mem::take(&mut self.constraints),
        })
    }

    /// Whether one of a player's constraints so far fails throughout the case.
    fn is_excluded_by(&self, player: usize) -> bool {
        let fails = FormulaStep::Constant((-1.0_f64).to_bits());
        let steps = self.compiler.builder.steps();
        (self.constraints.iter()).any(|it| it.player == player && steps[it.margin.index()] == fails)
    }

    /// Compiles something that may fail in a case that a constraint rules out,
    /// such as a cost per plant where there must be at least one.
    fn unless_excluded(&mut self, compile: impl FnOnce(&mut Self) -> Compiled<()>) -> Compiled<()> {
        match compile(self) {
            Err(CompileFailure::Failed(_))
                if self.is_excluded_by(LEADER) || self.is_excluded_by(FOLLOWER) =>
            {
                Ok(self.compiler.context.check()?)
            }
            result => result,
        }
    }

    /// Returns the term of an expression of the block.
    fn term(&mut self, plan: &GridPlan) -> Compiled<Term> {
        self.current = plan.node.span;
        (self.formulas).compile_lets(&mut self.compiler, &mut self.frame, plan)?;
        self.compiler.term(&plan.node, &mut self.frame)
    }

    fn part(&mut self, player: usize, part: FormulaRole) -> Compiled<Slot> {
        let player = self.order[player];
        self.current = self.formulas.formula(player, part)?.node.span;
        let term =
            (self.formulas).compile_part(&mut self.compiler, &mut self.frame, player, part)?;
        self.compiler.amount(&term)
    }

    fn payoff(&mut self, player: usize) -> Compiled<Slot> {
        let payoff = self.part(player, FormulaRole::Payoff)?;
        let check = self.compiler.builder.take_checks();
        Ok(self.checked(payoff, check))
    }

    fn condition(&mut self, player: usize) -> Compiled<Option<CaseCondition>> {
        let Some(GoalPlan::Condition(_)) = self.formulas.plan.players[self.order[player]].goal
        else {
            return Ok(None);
        };
        let (truth, builder) = (
            self.part(player, FormulaRole::Condition)?,
            &mut self.compiler.builder,
        );
        let check = builder
            .take_checks()
            .unwrap_or_else(|| builder.constant(0.0));
        Ok(Some(CaseCondition { truth, check }))
    }

    /// Returns a slot that is `value` where `check` passes, and otherwise NaN.
    fn checked(&mut self, value: Slot, check: Option<Slot>) -> Slot {
        check.map_or(value, |check| self.compiler.builder.add(value, check))
    }

    /// Adds the ends of a decision that has an interval. An end that depends on
    /// a variable is a constraint too.
    fn interval(
        &mut self,
        player: usize,
        position: usize,
        decisions: &[Decisions; 2],
    ) -> Compiled<()> {
        let decision = &decisions[player].0[position];
        let DecisionRange::Interval(known) = &decision.range else {
            return Ok(());
        };
        let (formulas, first) = (self.formulas, self.ends.len());
        let plan = &formulas.plan.players[self.order[player]].decisions[position];
        let count = decision.length.unwrap_or(1);
        self.ends.resize(first + count, [Slot::at(0); 2]);
        let mut line = 0;
        for (side, known) in known.iter().enumerate() {
            let formula = GameFormula::End {
                player: self.order[player],
                decision: position,
                side,
            };
            let end = match known {
                Some(items) => Term::Known(Value::list(items.iter().cloned())?),
                None => {
                    line = self
                        .restrictions
                        .iter()
                        .take_while(|&&it| it != formula)
                        .count();
                    self.term(formulas.plan_of(formula)?)?
                }
            };
            let items = match end.items() {
                Some(items) if known.is_none() => plan
                    .check_end_length(items.len(), decision.length)
                    .map(|()| items)?,
                items => items.unwrap_or_else(|| vec![end; count]),
            };
            let check = self.compiler.builder.take_checks();
            for (item, end) in items.iter().enumerate() {
                end.known().map(Value::as_number).transpose()?;
                let (slot, variable) = (
                    self.compiler.number(end)?,
                    self.compiler.builder.action(first + item),
                );
                self.ends[first + item][side] = slot;
                if end.known().is_none() {
                    let [above, below] = if side == 0 {
                        [variable, slot]
                    } else {
                        [slot, variable]
                    };
                    let margin = self.compiler.builder.subtract(above, below);
                    let margin = self.checked(margin, check);
                    self.add(player, margin, false, line, decision.length.map(|_| item));
                }
            }
        }
        // Ends that only a decision from a list moves may cross in this case.
        for variable in first..first + count {
            let steps = self.compiler.builder.steps();
            if let [FormulaStep::Constant(low), FormulaStep::Constant(high)] =
                self.ends[variable].map(|it| steps[it.index()])
                && f64::from_bits(low) > f64::from_bits(high)
            {
                self.ends[variable][1] = self.ends[variable][0];
                self.exclude(player, line, decision.length.map(|_| variable - first));
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        player: usize,
        margin: Slot,
        is_equality: bool,
        line: usize,
        item: Option<usize>,
    ) {
        self.constraints.push(CaseConstraint {
            player,
            margin,
            is_equality,
            line,
            item,
        });
    }

    /// Adds a constraint that never holds.
    fn exclude(&mut self, player: usize, line: usize, item: Option<usize>) {
        let margin = self.compiler.builder.constant(-1.0);
        self.add(player, margin, false, line, item);
    }

    fn constraint(&mut self, line: usize, formula: GameFormula) -> Compiled<()> {
        let (plan, player) = (
            self.formulas.plan_of(formula)?,
            self.order[formula.player()],
        );
        let term = match &plan.node.operation {
            Operation::Binary(Operator::Equal, sides) => {
                self.current = plan.node.span;
                (self.formulas).compile_lets(&mut self.compiler, &mut self.frame, plan)?;
                let left = self.compiler.term(&sides[0], &mut self.frame)?;
                let right = self.compiler.term(&sides[1], &mut self.frame)?;
                (self.compiler).pairwise(&left, &right, &|this, a, b| {
                    this.binary(Operator::Equal, a, b)
                })?
            }
            _ => self.term(plan)?,
        };
        let (is_list, check) = (term.items().is_some(), self.compiler.builder.take_checks());
        for (position, leaf) in term.leaves().iter().enumerate() {
            let item = is_list.then_some(position);
            let truth = self.compiler.truth(leaf).map_err(|_| not_a_comparison())?;
            let parts =
                comparisons(self.compiler.builder.steps(), truth).ok_or_else(not_convertible)?;
            for part in parts {
                let is_constant = matches!(
                    self.compiler.builder.steps()[part.margin.index()],
                    FormulaStep::Constant(_)
                );
                match part.sign {
                    Sign::Positive if is_constant => self.exclude(player, line, item),
                    Sign::Positive => return Err(strict().into()),
                    Sign::NotNegative | Sign::Zero => {
                        let margin = self.checked(part.margin, check);
                        self.add(player, margin, part.sign == Sign::Zero, line, item);
                    }
                }
            }
        }
        Ok(())
    }
}

fn not_a_comparison() -> Fault {
    Fault::new("a constraint must be a comparison").hint("for example, `subject to x + y <= 10`")
}

fn not_convertible() -> Fault {
    Fault::new("a constraint on an interval takes only `<=`, `>=`, `==` and `and`")
        .hint("for `a >= 0 or b >= 0`, write `max(a, b) >= 0`; or choose between them with a decision such as `way in [0, 1]`")
}

fn strict() -> Fault {
    Fault::new(
        "a constraint on an interval cannot be strict, since the best point would be left out",
    )
    .hint("write `<=` or `>=`, with a small margin if the border must be avoided")
}
