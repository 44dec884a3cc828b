//! Builds the expressions that name things: comprehensions, records, blocks and
//! lambdas.

use super::Rule;
use super::pairs::{Built, Pair, TreeBuilder};
use super::tree::{BlockLine, Expression, ExpressionKind, Qualifier};
use crate::base::diagnostic::Diagnostic;

impl TreeBuilder<'_> {
    /// Builds a list of items, or a comprehension.
    pub(super) fn list(self, pair: Pair) -> Built<ExpressionKind> {
        let mut parts = self.parts(pair.clone());
        let (Some(item), Some(clauses)) = (parts.next(), parts.optional(Rule::comprehension))
        else {
            return Ok(ExpressionKind::List(self.expressions(pair)?));
        };
        let qualifier = |clause: Pair| match clause.as_rule() {
            Rule::for_clause => self.binding(&mut self.parts(clause)).map(Qualifier::For),
            _ => self.inner(clause).map(Qualifier::If),
        };
        Ok(ExpressionKind::Comprehension {
            item: self.expression(item)?,
            qualifiers: self.parts(clauses).map(qualifier).collect::<Built<_>>()?,
        })
    }

    pub(super) fn record(self, pair: Pair) -> Built<ExpressionKind> {
        let fields = self.parts(pair);
        let fields = fields.map(|field| self.binding(&mut self.parts(field)));
        Ok(ExpressionKind::Record(fields.collect::<Built<_>>()?))
    }

    pub(super) fn block(self, pair: Pair) -> Built<ExpressionKind> {
        let end = self.span(&pair);
        let line = |line: Pair| {
            let parts = &mut self.parts(line.clone());
            Ok(match line.as_rule() {
                Rule::let_statement => BlockLine::Let(self.binding(parts)?),
                Rule::assert => BlockLine::Assert(self.assertion(parts)?),
                _ if line.as_str().starts_with('+') || line.as_str().starts_with("- ") => {
                    let message = "this line starts a new value, and does not go on from the last";
                    return Err(Diagnostic::new(message, self.span(&line))
                        .hint("end the line above with the operator, or write `-x` to negate"));
                }
                _ => BlockLine::Effect(self.expression(line)?),
            })
        };
        let mut lines: Vec<BlockLine> = self.parts(pair).map(line).collect::<Built<_>>()?;
        let Some(BlockLine::Effect(value)) = lines.pop() else {
            let brace = end.part(end.range().len() - 1..end.range().len());
            return Err(Diagnostic::new("this block has no value", brace)
                .hint("end it with the expression that is its value"));
        };
        // A line whose value is dropped must be a call or an `if`. Otherwise
        // `a` on one line and `-b` on the next would silently give `-b`.
        let unused = lines.iter().find_map(|line| match line {
            BlockLine::Effect(line)
                if !matches!(
                    *line.kind,
                    ExpressionKind::Call { .. } | ExpressionKind::If { .. }
                ) =>
            {
                Some(line.span)
            }
            _ => None,
        });
        match unused {
            Some(span) => Err(Diagnostic::new("nothing uses this value", span).hint(
                "name it with `let`; to go on in the next line, end this one with the operator",
            )),
            None => Ok(ExpressionKind::Block { lines, value }),
        }
    }

    /// Builds a lambda, of which `head` is the parameters and the arrow.
    pub(super) fn lambda(self, head: Pair, body: Expression) -> Built<ExpressionKind> {
        let parameters = self.parts(head).map(|name| self.name(&name));
        Ok(ExpressionKind::Lambda {
            parameters: parameters.collect::<Built<_>>()?,
            body,
        })
    }
}
