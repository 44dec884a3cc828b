//! Builds the lines of a game block, and its matrices.

use super::Rule;
use super::pairs::{Built, Pair, TreeBuilder};
use super::tree::{
    DeclaredDecision, DeclaredRange, Expression, ExpressionKind, GameLine, GameLineKind,
    PlayerReference,
};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::text::is_blank;
use crate::base::words::counted;
use crate::data::value::operators::Operator;
use crate::theory::number::Number;

impl TreeBuilder<'_> {
    pub fn game_line(self, pair: Pair) -> Built<GameLine> {
        let span = self.span(&pair);
        let is_let = pair.as_rule() == Rule::let_statement;
        let mut parts = self.parts(pair);
        let Some(player) = parts.optional(Rule::player) else {
            return Ok(GameLine {
                player: None,
                kind: match is_let {
                    true => GameLineKind::Let(self.binding(&mut parts)?),
                    false => GameLineKind::Payoffs(self.grid(parts.required()?)?),
                },
                span,
            });
        };
        let line = parts.required()?;
        let parts = &mut self.parts(line.clone());
        let kind = match line.as_rule() {
            Rule::actions => match parts.optional(Rule::labels) {
                Some(labels) => GameLineKind::Labels(self.expressions(labels)?),
                None => GameLineKind::Decisions(
                    parts.map(|it| self.decision(it)).collect::<Built<_>>()?,
                ),
            },
            Rule::payoffs => GameLineKind::Payoffs(self.grid(parts.required()?)?),
            Rule::satisfied_at => GameLineKind::SatisfiedAt(self.inner(line)?),
            Rule::satisfied_when => GameLineKind::SatisfiedWhen(self.grid(parts.required()?)?),
            Rule::subject_to => GameLineKind::SubjectTo(self.inner(line)?),
            _ => GameLineKind::Maximising,
        };
        Ok(GameLine {
            player: Some(self.player(player)?),
            kind,
            span,
        })
    }

    /// Builds `x in …` or `x between … and …`, where `x` may have a length.
    fn decision(self, pair: Pair) -> Built<DeclaredDecision> {
        let mut parts = self.parts(pair);
        let name = self.name(&parts.required()?)?;
        let length = parts
            .optional(Rule::length)
            .map(|it| self.inner(it))
            .transpose()?;
        let values = parts.required()?;
        let range = if values.as_rule() == Rule::interval {
            let ends = self.inner(values)?;
            let ExpressionKind::Binary(Operator::And, low, high) = *ends.kind else {
                let message = "an interval needs two ends, with `and` between them";
                let hint = format!("write `{} between 0 and 100`", name.text);
                return Err(Diagnostic::new(message, ends.span).hint(hint));
            };
            DeclaredRange::Between([low, high])
        } else {
            DeclaredRange::In(self.expression(values)?)
        };
        Ok(DeclaredDecision {
            name,
            length,
            range,
        })
    }

    pub fn player(self, pair: Pair) -> Built<PlayerReference> {
        let start = self.span(&pair).start;
        let name = self.name(&self.parts(pair).required()?)?;
        Ok(PlayerReference {
            is_declared: name.span.start != start,
            name,
        })
    }

    /// Builds what follows `payoffs` or `satisfied when`, which is a matrix or
    /// any expression. A matrix becomes a list of rows.
    fn grid(self, pair: Pair) -> Built<Expression> {
        if pair.as_rule() != Rule::matrix {
            return self.expression(pair);
        }
        let span = self.span(&pair);
        let rows: Vec<Expression> = self
            .parts(pair)
            .map(|row| self.row(row))
            .collect::<Built<_>>()?;
        let length = |row: &Expression| match &*row.kind {
            ExpressionKind::Numbers(cells) => cells.len(),
            ExpressionKind::Tuples(cells) => cells.len(),
            ExpressionKind::List(cells) => cells.len(),
            _ => 1,
        };
        let width = rows
            .first()
            .map(length)
            .ok_or_else(|| Diagnostic::new("this matrix is empty", span))?;
        if let Some(row) = rows.iter().find(|row| length(row) != width) {
            let message = format!(
                "this row has {}, but the first row has {width}",
                counted(length(row), "cell")
            );
            let hint = "every row needs one cell for each of the follower's actions; a newline or \
                        `;` ends a row";
            return Err(Diagnostic::new(message, row.span).hint(hint));
        }
        Expression::new(ExpressionKind::List(rows), span)
    }

    fn row(self, pair: Pair) -> Built<Expression> {
        let span = self.span(&pair);
        if pair.as_rule() != Rule::plain_row {
            return Expression::new(ExpressionKind::List(self.expressions(pair)?), span);
        }
        // The cells are read from the source, since the parser may have seen
        // the row abridged (see `long_rows`).
        let line = self.source.slice(span);
        let cells = line
            .split_once('#')
            .map_or(line, |(cells, _)| cells)
            .trim_end_matches(is_blank);
        let span = span.part(0..cells.len());
        let kind = if cells.contains('(') {
            ExpressionKind::Tuples(self.plain_tuples(span)?)
        } else {
            ExpressionKind::Numbers(self.plain_numbers(span)?)
        };
        Expression::new(kind, span)
    }

    /// Reads a plain row of tuples, such as `(1, 2) (3, 4)`.
    fn plain_tuples(self, row: Span) -> Built<Vec<Vec<Number>>> {
        let (mut tuples, mut start) = (Vec::new(), 0);
        for piece in self.source.slice(row).split_inclusive(')') {
            let (between, inside) = piece.split_once('(').unwrap_or((piece, ""));
            if between.contains(|character: char| character.is_ascii_digit()) {
                return Err(Diagnostic::new(
                    "this row mixes pairs with single numbers",
                    row,
                ));
            }
            if !inside.is_empty() {
                tuples.push(self.plain_numbers(row.part(start..start + piece.len()))?);
            }
            start += piece.len();
        }
        Ok(tuples)
    }
}
