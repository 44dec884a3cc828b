//! The *intrinsics*, which are the built-ins that can be compiled when an
//! argument depends on an action. Such a call of any other built-in leaves the
//! formula to the interpreter, so a new built-in need not be listed here.

use std::f64::consts::{LN_2, LN_10};

use super::compiler::Compiler;
use super::rearranging::rearranged;
use super::term::{CompileFailure, Compiled, Term};
use crate::base::source::Span;
use crate::data::value::Value;
use crate::data::value::operators::Operator;
use crate::language::interpreter::Builtin;
use crate::theory::continuous::formula::{ElementaryFunction, FormulaBuilder, Slot};

/// A built-in that can be compiled. A variant's name in lower case must be the
/// built-in's, since it is found by parsing that.
#[derive(Clone, Copy, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
enum Intrinsic {
    Abs,
    Sqrt,
    Exp,
    Ln,
    Log2,
    Log10,
    Sin,
    Cos,
    Floor,
    Ceil,
    Round,
    Clamp,
    Min,
    Max,
    Sum,
    Mean,
    Std,
    All,
    Any,
    Len,
    Dot,
    Map,
    Concat,
    Reverse,
    Transpose,
    Cumsum,
    Print,
}

/// A method of the builder that combines two slots, such as `FormulaBuilder::add`.
type SlotOperator = fn(&mut FormulaBuilder, Slot, Slot) -> Slot;

impl Compiler<'_> {
    pub(super) fn intrinsic(
        &mut self,
        builtin: &'static Builtin,
        arguments: &[Term],
        span: Span,
    ) -> Compiled<Term> {
        use Intrinsic::*;
        let function = |function| move |builder: &mut FormulaBuilder, x| builder.apply(function, x);
        let logarithm = |ln_base| {
            move |builder: &mut FormulaBuilder, x| {
                let (natural, ln_base) = (
                    builder.apply(ElementaryFunction::Ln, x),
                    builder.constant(ln_base),
                );
                builder.divide(natural, ln_base)
            }
        };
        match (
            builtin
                .name
                .parse()
                .map_err(|_| CompileFailure::Unsupported)?,
            arguments,
        ) {
            (Abs, [x]) => self.each(x, &FormulaBuilder::abs),
            (Sqrt, [x]) => self.each(x, &function(ElementaryFunction::Sqrt)),
            (Exp, [x]) => self.each(x, &function(ElementaryFunction::Exp)),
            (Ln, [x]) => self.each(x, &function(ElementaryFunction::Ln)),
            (Log2, [x]) => self.each(x, &logarithm(LN_2)),
            (Log10, [x]) => self.each(x, &logarithm(LN_10)),
            (Sin, [x]) => self.each(x, &function(ElementaryFunction::Sin)),
            (Cos, [x]) => self.each(x, &function(ElementaryFunction::Cos)),
            (Floor, [x]) => self.each(x, &function(ElementaryFunction::Floor)),
            (Ceil, [x]) => self.each(x, &FormulaBuilder::ceil),
            (Round, [x]) => self.each(x, &FormulaBuilder::round),
            (Round, [x, places @ Term::Known(value)]) if value.as_whole(i64::MIN).is_ok() => {
                let scale = self.binary(Operator::Power, &Term::Known(10_usize.into()), places)?;
                let scaled = self.binary(Operator::Multiply, x, &scale)?;
                let whole = self.each(&scaled, &FormulaBuilder::round)?;
                self.binary(Operator::Divide, &whole, &scale)
            }
            (Clamp, [x, low, high]) => self.clamp(x, low, high),
            (Min, _) => self
                .reduce(arguments, Self::number, FormulaBuilder::min)
                .map(Term::Number),
            (Max, _) => self
                .reduce(arguments, Self::number, FormulaBuilder::max)
                .map(Term::Number),
            (Sum, [Term::List(items)]) => self.sum(items),
            (Mean, [list @ Term::List(items)]) => {
                let (sum, count) = (self.sum(items)?, list.leaves().len());
                self.binary(Operator::Divide, &sum, &Term::Known(count.into()))
            }
            (Std, [list @ Term::List(_)]) if list.leaves().len() > 1 => self.std(list.leaves()),
            (All, [Term::List(items)]) => self
                .reduce(items, Self::truth, FormulaBuilder::both)
                .map(Term::Truth),
            (Any, [Term::List(items)]) => self
                .reduce(items, Self::truth, FormulaBuilder::either)
                .map(Term::Truth),
            (Len, [Term::List(items)]) => Ok(Term::Known(items.len().into())),
            (Dot, [left, right]) => self.dot(left, right),
            (Map, [list, function]) => {
                let items = list.sequence()?.into_iter();
                let mapped = items.map(|item| self.call(function, vec![(None, item)], span));
                Ok(Term::list(mapped.collect::<Compiled<_>>()?)?)
            }
            (Concat | Reverse | Transpose, _)
                if arguments.iter().all(|it| it.items().is_some()) =>
            {
                let spans = vec![span; arguments.len()];
                rearranged(arguments, |lists| {
                    builtin.invoke(lists, &spans, span, self.context)
                })
            }
            (Cumsum, [Term::List(items)]) => {
                let mut totals: Vec<Term> = Vec::new();
                for item in items {
                    let mut total = self.number(item)?;
                    if let Some(Term::Number(before)) = totals.last() {
                        total = self.builder.add(*before, total);
                    }
                    totals.push(Term::Number(total));
                }
                Ok(Term::List(totals))
            }
            // A formula's output is never shown, so `print` needs no step.
            (Print, _) => Ok(Term::Known(Value::None)),
            _ => Err(CompileFailure::Unsupported),
        }
    }

    /// Folds all the leaves of `terms` with `join`, from the left. `read` turns
    /// each leaf into a slot.
    fn reduce(
        &mut self,
        terms: &[Term],
        read: fn(&mut Self, &Term) -> Compiled<Slot>,
        join: SlotOperator,
    ) -> Compiled<Slot> {
        let leaves = terms.iter().flat_map(Term::leaves);
        let slots: Vec<Slot> = leaves
            .map(|leaf| read(self, &leaf))
            .collect::<Compiled<_>>()?;
        let joined = slots
            .into_iter()
            .reduce(|a, b| join(&mut self.builder, a, b));
        joined.ok_or(CompileFailure::Unsupported)
    }

    fn sum(&mut self, terms: &[Term]) -> Compiled<Term> {
        self.reduce(terms, Self::amount, FormulaBuilder::add)
            .map(Term::Number)
    }

    /// Compiles the sample standard deviation of at least two numbers.
    fn std(&mut self, items: Vec<Term>) -> Compiled<Term> {
        let (count, total) = (items.len(), self.sum(&items)?);
        let mean = self.binary(Operator::Divide, &total, &Term::Known(count.into()))?;
        let deviations = self.binary(Operator::Subtract, &Term::List(items), &mean)?;
        let squares = self.dot(&deviations, &deviations)?;
        let variance = self.binary(Operator::Divide, &squares, &Term::Known((count - 1).into()))?;
        self.each(&variance, &|builder, it| {
            builder.apply(ElementaryFunction::Sqrt, it)
        })
    }

    /// Compiles `clamp`, where a bound of `none` is no bound. The formula fails
    /// wherever `low` is above `high`.
    fn clamp(&mut self, x: &Term, low: &Term, high: &Term) -> Compiled<Term> {
        let is_absent = |bound: &Term| bound.known().is_some_and(Value::is_none);
        if !is_absent(low) && !is_absent(high) {
            for condition in self.binary(Operator::AtMost, low, high)?.leaves() {
                let is_in_order = self.truth(&condition)?;
                self.require(is_in_order);
            }
        }
        let mut bounded = x.clone();
        for (bound, join) in [
            (low, FormulaBuilder::max as SlotOperator),
            (high, FormulaBuilder::min),
        ] {
            bounded = self.pairwise(&bounded, bound, &|this, x, bound| {
                if is_absent(bound) {
                    return Ok(x.clone());
                }
                let (x, bound) = (this.number(x)?, this.number(bound)?);
                Ok(Term::Number(join(&mut this.builder, x, bound)))
            })?;
        }
        Ok(bounded)
    }

    /// Compiles `dot`. A matrix on the left is taken row by row. A vector on
    /// the left gives the weights of the items on the right, whether those are
    /// numbers or rows.
    fn dot(&mut self, left: &Term, right: &Term) -> Compiled<Term> {
        let (these, those) = left
            .items()
            .zip(right.items())
            .ok_or(CompileFailure::Unsupported)?;
        if these.iter().any(|item| item.items().is_some()) {
            let rows = these.iter().map(|row| self.dot(row, right));
            return Ok(Term::list(rows.collect::<Compiled<_>>()?)?);
        }
        if these.len() != those.len() {
            return Err(CompileFailure::Unsupported);
        }
        let mut total = Term::Known(0_usize.into());
        for (weight, item) in these.iter().zip(&those) {
            let product = self.binary(Operator::Multiply, weight, item)?;
            total = self.binary(Operator::Add, &total, &product)?;
        }
        Ok(total)
    }
}
