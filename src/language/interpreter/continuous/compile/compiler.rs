//! The state of a compilation, its limits, and how it handles branches.
//!
//! The steps have no jumps. Where a condition depends on an action, both
//! branches are compiled, and one more step selects between their results. An
//! error in a branch makes the formula fail only where that branch is taken.

use super::term::{CompileFailure, Compiled, Term};
use crate::base::source::Span;
use crate::base::stack;
use crate::data::value::{Context, FaultKind, Value};
use crate::theory::continuous::formula::{Formula, FormulaBuilder, Slot};

/// The most work that one compilation may do, counted roughly in terms made or
/// copied. Past this or the next two limits, the formula is left to the
/// interpreter. That happens in a recursion whose end depends on an action.
const MOST_WORK: usize = 2_000_000;
/// The most steps that a compiled formula may have.
const MOST_STEPS: usize = 100_000;
/// The deepest that inlined calls may nest.
const MOST_INLINE_DEPTH: usize = 1000;

/// The state of the compilation of one formula.
pub struct Compiler<'a> {
    pub context: &'a mut Context,
    pub builder: FormulaBuilder,
    /// The work done so far, which [`MOST_WORK`] limits.
    work: usize,
    /// How many calls are being inlined.
    pub(super) depth: usize,
    /// The span of the innermost expression that could not be compiled.
    pub unsupported_span: Option<Span>,
}

impl<'a> Compiler<'a> {
    pub fn new(context: &'a mut Context) -> Self {
        Self {
            context,
            builder: FormulaBuilder::new(),
            work: 0,
            depth: 0,
            unsupported_span: None,
        }
    }

    /// Returns the term for a variable. With one decision for each player, the
    /// variable's index is its player's.
    pub fn action(&mut self, variable: usize) -> Term {
        Term::Number(self.builder.action(variable))
    }

    pub fn finish(mut self, result: &Term) -> Compiled<Formula> {
        let result = self.amount(result)?;
        Ok(self.builder.finish(result))
    }

    /// Adds to the work done. Fails if the run must stop, and gives the
    /// compilation up if it is past a limit or the stack is nearly full.
    pub(super) fn count_work(&mut self, work: usize) -> Compiled<()> {
        self.context.check()?;
        self.work += work;
        let is_too_much = self.work > MOST_WORK
            || self.builder.size() > MOST_STEPS
            || self.depth > MOST_INLINE_DEPTH
            || stack::is_nearly_full();
        if is_too_much {
            Err(CompileFailure::Unsupported)
        } else {
            Ok(())
        }
    }

    pub fn number(&mut self, term: &Term) -> Compiled<Slot> {
        match term {
            Term::Number(slot) => Ok(*slot),
            Term::Known(Value::Number(number)) => Ok(self.builder.constant(number.to_f64())),
            _ => Err(CompileFailure::Unsupported),
        }
    }

    pub fn truth(&mut self, term: &Term) -> Compiled<Slot> {
        match term {
            Term::Truth(slot) => Ok(*slot),
            Term::Known(Value::Bool(truth)) => Ok(self.builder.constant((*truth).into())),
            _ => Err(CompileFailure::Unsupported),
        }
    }

    /// Returns the slot of a number or a truth value, with `true` counting 1.
    pub fn amount(&mut self, term: &Term) -> Compiled<Slot> {
        self.number(term).or_else(|_| self.truth(term))
    }

    /// Compiles code that runs only where `condition` holds. Returns `None` if
    /// that code always fails, and the formula then fails just where the
    /// condition holds.
    pub(super) fn in_branch(
        &mut self,
        condition: Slot,
        compile: impl FnOnce(&mut Self) -> Compiled<Term>,
    ) -> Compiled<Option<Term>> {
        let outer = self.builder.enter(condition);
        let term = match compile(self) {
            Err(CompileFailure::Failed(fault))
                if !matches!(fault.kind(), FaultKind::Stopped(_)) =>
            {
                self.builder.fail();
                None
            }
            term => Some(term?),
        };
        self.builder.leave(outer);
        Ok(term)
    }

    /// Makes the formula fail wherever `condition` is false in the current
    /// branch.
    pub(super) fn require(&mut self, condition: Slot) {
        let is_violated = self.builder.not(condition);
        let outer = self.builder.enter(is_violated);
        self.builder.fail();
        self.builder.leave(outer);
    }

    /// Returns a term that is `then` where `condition` holds, and `otherwise`
    /// elsewhere. They must be two numbers, two truth values, or lists of those
    /// with the same shape.
    pub(super) fn select(
        &mut self,
        condition: Slot,
        then: &Term,
        otherwise: &Term,
    ) -> Compiled<Term> {
        self.count_work(1)?;
        if let (Some(these), Some(those)) = (then.items(), otherwise.items())
            && these.len() == those.len()
        {
            let items = these
                .iter()
                .zip(&those)
                .map(|(a, b)| self.select(condition, a, b));
            return Ok(Term::List(items.collect::<Compiled<_>>()?));
        }
        if let (Ok(a), Ok(b)) = (self.number(then), self.number(otherwise)) {
            return Ok(Term::Number(self.builder.select(condition, a, b)));
        }
        let (a, b) = (self.truth(then)?, self.truth(otherwise)?);
        Ok(Term::Truth(self.builder.select(condition, a, b)))
    }
}
