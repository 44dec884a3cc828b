//! Builds the expressions that name things: comprehensions, records, blocks and
//! lambdas.

use super::Rule;
use super::pairs::{Builder, Built, Pair};
use super::tree::{BlockLine, Expression, Kind, Qualifier};

impl Builder<'_> {
    /// A list of items, or a comprehension.
    pub(super) fn list(self, pair: Pair) -> Built<Kind> {
        let mut parts = self.parts(pair.clone());
        let (Some(item), Some(clauses)) = (parts.next(), parts.optional(Rule::comprehension))
        else {
            return Ok(Kind::List(self.expressions(pair)?));
        };
        let qualifier = |clause: Pair| match clause.as_rule() {
            Rule::for_clause => self.binding(&mut self.parts(clause)).map(Qualifier::For),
            _ => self.inner(clause).map(Qualifier::If),
        };
        Ok(Kind::Comprehension {
            item: self.expression(item)?,
            qualifiers: self.parts(clauses).map(qualifier).collect::<Built<_>>()?,
        })
    }

    pub(super) fn record(self, pair: Pair) -> Built<Kind> {
        let fields = self.parts(pair);
        let fields = fields.map(|field| self.binding(&mut self.parts(field)));
        Ok(Kind::Record(fields.collect::<Built<_>>()?))
    }

    pub(super) fn block(self, pair: Pair) -> Built<Kind> {
        let (mut parts, mut lines) = (self.parts(pair), Vec::new());
        loop {
            let line = parts.required()?;
            let inner = &mut self.parts(line.clone());
            lines.push(match line.as_rule() {
                Rule::let_statement => BlockLine::Let(self.binding(inner)?),
                Rule::assert => BlockLine::Assert(self.assertion(inner)?),
                _ => {
                    let value = self.expression(line)?;
                    return Ok(Kind::Block { lines, value });
                }
            });
        }
    }

    /// `head` is the parameters and the arrow.
    pub(super) fn lambda(self, head: Pair, body: Expression) -> Built<Kind> {
        let parameters = self.parts(head).map(|name| self.name(&name));
        Ok(Kind::Lambda {
            parameters: parameters.collect::<Built<_>>()?,
            body,
        })
    }
}
