//! Searches for the maximum of a script's function of one argument.
//!
//! The function is compiled if it can be, and otherwise called at each point.
//! Every call starts from the same random stream, so a function that draws is
//! still the same function throughout the search.

use std::sync::Arc;

use super::compile::{CompileFailure, Compiler, Term};
use crate::base::source::Span;
use crate::data::value::{Call, Callable, Context, Fallible, Fault, FaultKind, Style, Value};
use crate::theory::continuous::formula::{FormulaBuilder, Slot};
use crate::theory::continuous::good_digits;
use crate::theory::smooth::{
    Maximum, MaximumError, maximum_by_values, maximum_of_formula, unit_of,
};
use crate::theory::sparse::Bounds;

/// An end at which the function has no value is moved in by this share of its
/// scale. So a likelihood can be searched from 0 to 1.
const NUDGE: f64 = 1e-9;
/// A point at which the function failed is tried again with each of these
/// shares of doubt, since it may fail only at the round number that the search
/// was near.
const ROUNDINGS: [f64; 3] = [1e-7, 1e-12, 0.0];

pub struct FunctionSearch<'a> {
    function: &'a Arc<dyn Callable>,
    /// The length of the argument, if that is a list.
    length: Option<usize>,
    /// The function's values are multiplied by this, which is 1 or −1.
    sign: f64,
    span: Span,
    /// The context that each call starts from. Its output is never shown.
    context: Context,
}

impl<'a> FunctionSearch<'a> {
    pub fn new(
        function: &'a Arc<dyn Callable>,
        length: Option<usize>,
        sign: f64,
        span: Span,
        context: &Context,
    ) -> Self {
        let context = Context {
            held_output: Some(Vec::new()),
            ..context.fork()
        };
        Self {
            function,
            length,
            sign,
            span,
            context,
        }
    }

    pub fn maximum(&self, bounds: &[Bounds]) -> Fallible<Maximum> {
        let compiled = self.compile()?;
        let search = |bounds: &[Bounds]| {
            let watch = &self.context.environment.watch;
            match &compiled {
                Some((builder, result)) => {
                    maximum_of_formula(builder.steps(), *result, bounds, watch)
                }
                None => maximum_by_values(&mut |point| self.call(point).ok(), bounds, watch),
            }
        };
        let is_at_end = |point: &[f64]| {
            (point.iter().zip(bounds)).any(|(&it, ends)| it == ends.low || it == ends.high)
        };
        let found = match search(bounds) {
            Err(MaximumError::Undefined(point)) if is_at_end(&point) => {
                let inner: Vec<Bounds> = bounds.iter().copied().map(nudged).collect();
                search(&inner).and_then(|found| self.back_on_ends(found, &inner, bounds))
            }
            found => found,
        };
        self.context.check()?;
        found.map_err(|error| match error {
            MaximumError::Stopped(stopped) => stopped.into(),
            MaximumError::Undefined(point) => self.undefined(&point),
            MaximumError::Irregular => {
                Fault::new("the function has more jumps and kinks than the search can follow")
                    .hint("bring the ends closer together")
            }
        })
    }

    /// Returns the function's steps with the slot of its signed result, or
    /// `None` if only the interpreter can run it, or say what is wrong with it.
    fn compile(&self) -> Fallible<Option<(FormulaBuilder, Slot)>> {
        let mut context = self.context.fork();
        let mut compiler = Compiler::new(&mut context);
        let argument = match self.length {
            Some(length) => Term::List((0..length).map(|it| compiler.action(it)).collect()),
            None => compiler.action(0),
        };
        let callee = Term::Known(Value::Function(self.function.clone()));
        let term = compiler.call(&callee, vec![(None, argument)], self.span);
        let mut result = match term.and_then(|term| compiler.number(&term)) {
            Ok(result) => result,
            Err(CompileFailure::Unsupported) => return Ok(None),
            Err(CompileFailure::Failed(fault)) if self.function.parameter_names().len() > 1 => {
                return Err(fault.hint("the function takes one argument, which is a list if the ends are: `v => v[0] * v[1]`"));
            }
            Err(CompileFailure::Failed(fault)) => return Err(fault),
        };
        let mut builder = compiler.builder;
        if let Some(check) = builder.take_checks() {
            result = builder.add(result, check);
        }
        if self.sign < 0.0 {
            result = builder.negate(result);
        }
        Ok(Some((builder, result)))
    }

    fn argument(&self, point: &[f64]) -> Fallible<Value> {
        match self.length {
            Some(_) => Value::list(point.iter().copied()),
            None => Ok(point[0].into()),
        }
    }

    /// Returns the function's signed value at a point, from the interpreter.
    fn call(&self, point: &[f64]) -> Fallible<f64> {
        let call = Call::with(self.argument(point)?, self.span);
        let value = self.function.call(call, &mut self.context.fork())?;
        let number = value
            .as_number()
            .map_err(|it| it.about("the function's value"))?;
        Ok(self.sign * number.to_f64())
    }

    /// Moves a maximum that is on the `inner` ends out to the true ones. If the
    /// function has no value there, it has no maximum.
    fn back_on_ends(
        &self,
        found: Maximum,
        inner: &[Bounds],
        bounds: &[Bounds],
    ) -> Result<Maximum, MaximumError> {
        let moved = |((&it, inner), outer): ((&f64, &Bounds), &Bounds)| match it {
            _ if it <= inner.low + (inner.low - outer.low) => outer.low,
            _ if it >= inner.high - (outer.high - inner.high) => outer.high,
            _ => it,
        };
        let point: Vec<f64> = found
            .point
            .iter()
            .zip(inner)
            .zip(bounds)
            .map(moved)
            .collect();
        match self.call(&point) {
            _ if point == found.point => Ok(found),
            Ok(value) if value >= found.value => Ok(Maximum {
                point,
                value,
                ..found
            }),
            Ok(_) => Ok(found),
            Err(_) => Err(MaximumError::Undefined(point)),
        }
    }

    fn undefined(&self, point: &[f64]) -> Fault {
        let points = ROUNDINGS.map(|share| {
            point
                .iter()
                .map(|&it| good_digits(it, share * it.abs().max(1.0)))
                .collect::<Vec<_>>()
        });
        let failed = points
            .iter()
            .find_map(|it| Some((self.call(it).err()?, it, "with")));
        let (fault, point, preposition) = failed.unwrap_or_else(|| {
            let fault = Fault::new(
                "the function is infinite, or grows without settling, so it has no optimum",
            );
            (
                fault.hint("narrow the ends, so that they leave this point out"),
                &points[0],
                "near",
            )
        });
        let fault = match fault.diagnostic().hint {
            Some(_) => fault,
            None => fault.hint("the function needs a value everywhere between the ends; to rule points out, give them a bad one, as in `if sum(v) < 1 then … else -1e9`"),
        };
        match self.argument(point) {
            Ok(argument) if !matches!(fault.kind(), FaultKind::Stopped(_)) => fault.note(
                format!(
                    "{preposition} the argument {}",
                    argument.describe(Style::CELL)
                ),
                None,
            ),
            _ => fault,
        }
    }
}

fn nudged(ends: Bounds) -> Bounds {
    let nudge = |end: f64| (NUDGE * end.abs().max(unit_of(ends))).min(ends.width() / 4.0);
    Bounds::new(ends.low + nudge(ends.low), ends.high - nudge(ends.high))
}
