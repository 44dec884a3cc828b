//! Builds statements and the clauses of experiments.

use super::Rule;
use super::pairs::{Built, Pair, PairParts, TreeBuilder};
use super::tree::{
    Assertion, Binding, Clause, ClauseKind, DeclaredParameter, Expression, ExpressionKind,
    MeasureSummary, Statement, StatementKind,
};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;

impl TreeBuilder<'_> {
    pub fn statement(self, pair: Pair) -> Built<Statement> {
        let span = self.span(&pair);
        let parts = &mut self.parts(pair.clone());
        let kind = match pair.as_rule() {
            Rule::let_statement => StatementKind::Let(self.binding(parts)?),
            Rule::param => StatementKind::Param(self.binding(parts)?),
            Rule::function => StatementKind::Function {
                name: self.name(&parts.required()?)?,
                parameters: self.parameters(parts.required()?)?,
                body: self.expression(parts.required()?)?,
            },
            Rule::game => StatementKind::Game {
                name: self.name(&parts.required()?)?,
                parameters: parts
                    .optional(Rule::parameters)
                    .map(|pair| self.parameters(pair))
                    .transpose()?,
                lines: parts
                    .map(|line| self.game_line(line))
                    .collect::<Built<_>>()?,
            },
            Rule::named_experiment => {
                let name = self.name(&parts.required()?)?;
                StatementKind::Experiment(Binding {
                    name,
                    value: self.experiment(parts, span)?,
                })
            }
            Rule::seed => StatementKind::Seed(self.inner(pair)?),
            Rule::assert => StatementKind::Assert(self.assertion(parts)?),
            Rule::import => StatementKind::Import(self.name(&parts.required()?)?),
            Rule::rhai => StatementKind::Rhai(self.span(&parts.required()?)),
            _ => StatementKind::Show(self.expression(pair)?),
        };
        Ok(Statement { kind, span })
    }

    fn parameters(self, pair: Pair) -> Built<Vec<DeclaredParameter>> {
        let parameter = |pair| {
            let mut parts = self.parts(pair);
            let name = self.name(&parts.required()?)?;
            Ok(DeclaredParameter {
                name,
                default: parts.next().map(|pair| self.expression(pair)).transpose()?,
            })
        };
        self.parts(pair).map(parameter).collect()
    }

    pub fn assertion(self, parts: &mut PairParts) -> Built<Assertion> {
        Ok(Assertion {
            condition: self.expression(parts.required()?)?,
            within: parts
                .optional(Rule::within)
                .map(|pair| self.inner(pair))
                .transpose()?,
            message: parts
                .optional(Rule::message)
                .map(|pair| self.inner(pair))
                .transpose()?,
        })
    }

    pub fn experiment(self, parts: &mut PairParts, span: Span) -> Built<Expression> {
        let clauses = parts.map(|pair| self.clause(pair)).collect::<Built<_>>()?;
        Expression::new(ExpressionKind::Experiment(clauses), span)
    }

    fn clause(self, pair: Pair) -> Built<Clause> {
        let span = self.span(&pair);
        let parts = &mut self.parts(pair.clone());
        let kind = match pair.as_rule() {
            Rule::seed => ClauseKind::Seed(self.inner(pair)?),
            Rule::sweep => ClauseKind::Sweep(self.binding(parts)?),
            Rule::trials => ClauseKind::Trials(self.inner(pair)?),
            Rule::let_statement => ClauseKind::Let(self.binding(parts)?),
            Rule::assert => ClauseKind::Assert(self.assertion(parts)?),
            Rule::where_clause => ClauseKind::Where(self.inner(pair)?),
            Rule::group => ClauseKind::Group(self.binding(parts)?),
            Rule::find => ClauseKind::Find(self.inner(pair)?),
            _ => {
                let binding = self.binding(parts)?;
                let summary = match parts.next() {
                    Some(word) => word.as_str().parse().map_err(|_| {
                        Diagnostic::new("there is no such summary", self.span(&word))
                    })?,
                    None => MeasureSummary::Mean,
                };
                ClauseKind::Measure(binding, summary)
            }
        };
        Ok(Clause { kind, span })
    }
}
