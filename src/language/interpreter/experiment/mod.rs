//! Runs experiments: nested sweeps and trials, in parallel, with the same
//! result for any number of threads.
//!
//! A *sweep* is a loop over a list of values, and *trials* are a loop that
//! repeats with fresh random draws. A *case* is one pass through the innermost
//! loop. Cases with the same values of the sweeps and groups make one row of
//! the result, in which each *measure* is summarised over them.

mod aggregate;
mod engine;
mod pieces;
mod tally;

use std::sync::Arc;

use super::node::{ExperimentPlan, Measure, Node, Operation, ResolvedClause, ResultColumn};
use crate::base::source::Span;
use crate::data::value::{AtSpan, Context, Fallible, Value};
use crate::language::syntax::tree::MeasureSummary;

impl ExperimentPlan {
    pub(super) fn new(span: Span) -> Self {
        Self {
            seed: None,
            clauses: Vec::new(),
            sweeps: Vec::new(),
            groups: Vec::new(),
            measures: Vec::new(),
            variables: Vec::new(),
            has_trials: false,
            keeps_cases: false,
            is_search: false,
            span,
        }
    }

    /// Returns the names of the result's columns, leaving out those of a
    /// measure that has no name.
    pub(super) fn columns(&self) -> Vec<Arc<str>> {
        self.columns_with(&[])
    }

    /// Returns the names of the result's columns. `fields` are the columns of a
    /// measure that has no name.
    fn columns_with(&self, fields: &[Arc<str>]) -> Vec<Arc<str>> {
        let mut columns: Vec<Arc<str>> = self
            .sweeps
            .iter()
            .chain(&self.groups)
            .map(|column| column.name.clone())
            .collect();
        columns.extend(self.has_share().then(|| "share".into()));
        for measure in &self.measures {
            for name in measure.name.as_ref().map_or(fields, std::slice::from_ref) {
                columns.push(name.clone());
                columns.extend(
                    self.has_standard_errors(measure)
                        .then(|| format!("{name}_se").into()),
                );
            }
        }
        columns.extend(self.has_trials.then(|| "trials".into()));
        columns
    }

    /// Returns whether the result has the column `share`, which is a group's
    /// fraction of the cases with the same sweep values.
    fn has_share(&self) -> bool {
        !self.groups.is_empty()
    }

    fn has_standard_errors(&self, measure: &Measure) -> bool {
        self.has_trials && measure.summary == MeasureSummary::Mean
    }

    /// Runs the experiment. Returns its table, or for `find` the first case
    /// found, which is `none` if there is no such case.
    pub(super) fn run(&self, locals: &mut [Value], context: &mut Context) -> Fallible<Value> {
        let key = match &self.seed {
            Some(node) => {
                let seed = node.evaluate(locals, context)?;
                context.seed_key(&seed).at(node.span)?
            }
            None => context.stream.key(),
        };
        let tally = engine::run(self, key, locals, context)?;
        if self.is_search {
            Ok(tally.found.into())
        } else {
            Ok(tally.into_table(self)?.into())
        }
    }
}

/// Runs the built-in `sweep`. It acts as an experiment with the clauses
/// `sweep NAME in values` and `trials N`, which measures each field of
/// `function(NAME)`.
pub fn sweep(
    name: Arc<str>,
    values: Value,
    trials: Value,
    function: Value,
    span: Span,
    context: &mut Context,
) -> Fallible<Value> {
    let (point, measured) = (0, 1);
    let argument = Node {
        operation: Operation::Local(point),
        span,
    };
    let call = Node {
        operation: Operation::Call(
            Box::new(Node::constant(function, span)),
            vec![(None, argument)],
        ),
        span,
    };
    let plan = ExperimentPlan {
        clauses: vec![
            ResolvedClause::Sweep {
                slot: point,
                list: Node::constant(values, span),
                varies: false,
            },
            ResolvedClause::Trials(Node::constant(trials, span)),
            ResolvedClause::Let(measured, call),
        ],
        sweeps: vec![ResultColumn { name, slot: point }],
        measures: vec![Measure {
            name: None,
            slot: measured,
            summary: MeasureSummary::Mean,
            span,
        }],
        has_trials: true,
        ..ExperimentPlan::new(span)
    };
    plan.run(&mut [Value::Nothing, Value::Nothing], context)
}
