//! Compiles operators, item by item through lists.

use super::compiler::Compiler;
use super::term::{CompileFailure, Compiled, Term};
use crate::data::value::operators::{self, Operator};
use crate::theory::continuous::formula::{FormulaBuilder, Sign, Slot};

impl Compiler<'_> {
    pub fn binary(&mut self, operator: Operator, left: &Term, right: &Term) -> Compiled<Term> {
        if let (Term::Known(left), Term::Known(right)) = (left, right) {
            let watch = &self.context.environment.watch;
            return Ok(Term::Known(operators::apply(operator, left, right, watch)?));
        }
        // `==` and `!=` compare whole values and not items, so they are
        // compiled only for two numbers or two truth values.
        if matches!(operator, Operator::Equal | Operator::Unequal) {
            let (a, b) = match (self.number(left), self.number(right)) {
                (Ok(a), Ok(b)) => (a, b),
                _ => (self.truth(left)?, self.truth(right)?),
            };
            return Ok(operate(&mut self.builder, operator, a, b));
        }
        self.pairwise(left, right, &|this, left, right| {
            if left.known().is_some() && right.known().is_some() {
                return this.binary(operator, left, right);
            }
            let (a, b) = (this.number(left)?, this.number(right)?);
            Ok(operate(&mut this.builder, operator, a, b))
        })
    }

    /// Applies `combine` item by item, through nested lists and between a list
    /// and a single term, as [`operators::pairwise`] does for values.
    pub fn pairwise(
        &mut self,
        left: &Term,
        right: &Term,
        combine: &dyn Fn(&mut Self, &Term, &Term) -> Compiled<Term>,
    ) -> Compiled<Term> {
        self.count_work(1)?;
        let (these, those) = match (left.items(), right.items()) {
            (None, None) => return combine(self, left, right),
            (Some(these), Some(those)) if these.len() == those.len() => (these, those),
            (Some(_), Some(_)) => return Err(CompileFailure::Unsupported),
            (Some(these), None) => (these.clone(), vec![right.clone(); these.len()]),
            (None, Some(those)) => (vec![left.clone(); those.len()], those),
        };
        let items = these
            .iter()
            .zip(&those)
            .map(|(a, b)| self.pairwise(a, b, combine));
        Ok(Term::list(items.collect::<Compiled<_>>()?)?)
    }

    /// Applies `change` to a number, or to every number in nested lists.
    pub(super) fn each(
        &mut self,
        term: &Term,
        change: &dyn Fn(&mut FormulaBuilder, Slot) -> Slot,
    ) -> Compiled<Term> {
        self.pairwise(term, term, &|this, item, _| {
            let number = this.number(item)?;
            Ok(Term::Number(change(&mut this.builder, number)))
        })
    }
}

/// Adds the steps for an operator on two slots, and returns the result's term.
fn operate(builder: &mut FormulaBuilder, operator: Operator, a: Slot, b: Slot) -> Term {
    match operator {
        Operator::Add => Term::Number(builder.add(a, b)),
        Operator::Subtract => Term::Number(builder.subtract(a, b)),
        Operator::Multiply => Term::Number(builder.multiply(a, b)),
        Operator::Divide => Term::Number(builder.divide(a, b)),
        Operator::Remainder => Term::Number(builder.remainder(a, b)),
        Operator::Power => Term::Number(builder.power(a, b)),
        Operator::Equal => Term::Truth(builder.compare(a, b, Sign::Zero)),
        Operator::Unequal => {
            let is_equal = builder.compare(a, b, Sign::Zero);
            Term::Truth(builder.not(is_equal))
        }
        Operator::Less => Term::Truth(builder.compare(b, a, Sign::Positive)),
        Operator::AtMost => Term::Truth(builder.compare(b, a, Sign::NotNegative)),
        Operator::Greater => Term::Truth(builder.compare(a, b, Sign::Positive)),
        Operator::AtLeast => Term::Truth(builder.compare(a, b, Sign::NotNegative)),
        Operator::And => Term::Truth(builder.both(a, b)),
        Operator::Or => Term::Truth(builder.either(a, b)),
    }
}
