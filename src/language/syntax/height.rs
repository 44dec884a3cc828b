//! Bounds the height of an expression's tree, since evaluating it recurses.

use super::pairs::Built;
use super::tree::{Assertion, BlockLine, ClauseKind, Expression, ExpressionKind, Qualifier};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Span;

/// Fails if an expression of this `height` is past the limit.
pub(super) fn check_height(height: usize, span: Span) -> Built<()> {
    let hint = "split it over several statements, or put the terms in a list and use `sum`";
    limits::EXPRESSION_DEPTH
        .check(height)
        .map_err(|limit| Diagnostic::new(limit, span).hint(hint))
}

impl Expression {
    /// Makes an expression and works out its height, or fails if it is too
    /// tall.
    pub(super) fn new(kind: ExpressionKind, span: Span) -> Built<Self> {
        let tallest = |parts: &mut dyn Iterator<Item = &Self>| {
            parts.map(|part| part.height).max().unwrap_or(0)
        };
        let height = 1 + match &kind {
            ExpressionKind::List(items) | ExpressionKind::Tuple(items) => {
                tallest(&mut items.iter())
            }
            ExpressionKind::Negate(inner)
            | ExpressionKind::Not(inner)
            | ExpressionKind::Field(inner, _) => inner.height,
            ExpressionKind::Binary(_, left, right) => left.height.max(right.height),
            ExpressionKind::Index(object, subscripts) => {
                tallest(&mut subscripts.iter().chain([object]))
            }
            ExpressionKind::Range { from, to, step } => {
                tallest(&mut [from, to].into_iter().chain(step))
            }
            ExpressionKind::If {
                condition,
                then,
                otherwise,
            } => tallest(&mut [condition, then, otherwise].into_iter()),
            ExpressionKind::Call { callee, arguments } => {
                tallest(&mut arguments.iter().map(|a| &a.value).chain([callee]))
            }
            ExpressionKind::With {
                game, threshold, ..
            } => tallest(&mut threshold.iter().chain([game])),
            // Each clause may nest the clauses below it, so each adds a level.
            ExpressionKind::Experiment(clauses) => {
                clauses.len()
                    + clauses
                        .iter()
                        .map(|c| clause_height(&c.kind))
                        .max()
                        .unwrap_or(0)
            }
            // Each qualifier may nest the ones after it, so each adds a level.
            ExpressionKind::Comprehension { item, qualifiers } => {
                let parts = qualifiers.iter().map(|qualifier| match qualifier {
                    Qualifier::For(binding) => &binding.value,
                    Qualifier::If(condition) => condition,
                });
                qualifiers.len() + tallest(&mut parts.chain([item]))
            }
            ExpressionKind::Record(fields) => tallest(&mut fields.iter().map(|field| &field.value)),
            ExpressionKind::Block { lines, value } => {
                let heights = lines.iter().map(|line| match line {
                    BlockLine::Let(binding) => binding.value.height,
                    BlockLine::Effect(call) => call.height,
                    BlockLine::Assert(assertion) => assertion_height(assertion),
                });
                heights.fold(value.height, usize::max)
            }
            ExpressionKind::Lambda { body, .. } => body.height,
            ExpressionKind::Number(_)
            | ExpressionKind::Numbers(_)
            | ExpressionKind::Tuples(_)
            | ExpressionKind::Text(_)
            | ExpressionKind::Bool(_)
            | ExpressionKind::None
            | ExpressionKind::Name(_) => 0,
        };
        check_height(height, span)?;
        Ok(Self {
            kind: Box::new(kind),
            span,
            height,
        })
    }
}

fn clause_height(clause: &ClauseKind) -> usize {
    use ClauseKind::*;
    match clause {
        Seed(value) | Trials(value) | Where(value) | Find(value) => value.height,
        Sweep(binding) | Let(binding) | Group(binding) | Measure(binding, _) => {
            binding.value.height
        }
        Assert(assertion) => assertion_height(assertion),
    }
}

fn assertion_height(assertion: &Assertion) -> usize {
    let others = assertion.within.iter().chain(&assertion.message);
    others.fold(assertion.condition.height, |most, part| {
        most.max(part.height)
    })
}
