//! Builds expressions, with pest's Pratt parser for precedence.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::Rule;
use super::height::check_height;
use super::pairs::{Built, Pair, TreeBuilder};
use super::tree::{CallArgument, Expression, ExpressionKind};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::data::value::operators::Operator;
use crate::theory::number::{Number, is_minus};

/// The operators' precedence, from the loosest to the tightest.
static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    use Rule::*;
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(Op::prefix(condition) | Op::prefix(lambda))
        .op(left(or))
        .op(left(and))
        .op(Op::prefix(not))
        .op(left(equal)
            | left(unequal)
            | left(less)
            | left(at_most)
            | left(greater)
            | left(at_least))
        .op(left(with_threshold) | Op::postfix(with_maximising))
        .op(left(to) | left(step))
        .op(left(add) | left(subtract))
        .op(left(multiply) | left(divide) | left(remainder))
        .op(Op::prefix(negate) | Op::prefix(affirm))
        .op(Op::infix(power, Assoc::Right))
        .op(Op::postfix(call) | Op::postfix(index) | Op::postfix(field))
});

impl TreeBuilder<'_> {
    pub fn expressions(self, pair: Pair) -> Built<Vec<Expression>> {
        self.parts(pair).map(|item| self.expression(item)).collect()
    }

    pub fn expression(self, pair: Pair) -> Built<Expression> {
        let span = self.span(&pair);
        let kind = match pair.as_rule() {
            Rule::expression | Rule::wide_expression | Rule::line_expression | Rule::cell => {
                return self.chain(pair);
            }
            Rule::experiment => return self.experiment(&mut self.parts(pair), span),
            Rule::number | Rule::plain_number => {
                ExpressionKind::Number(number(pair.as_str(), span)?)
            }
            Rule::text => ExpressionKind::Text(self.name(&pair)?.text),
            Rule::constant if pair.as_str() == "none" => ExpressionKind::None,
            Rule::constant => ExpressionKind::Bool(pair.as_str() == "true"),
            Rule::plain_list => ExpressionKind::Numbers(self.plain_numbers(span)?),
            Rule::list => self.list(pair)?,
            Rule::record => self.record(pair)?,
            Rule::block => self.block(pair)?,
            Rule::parenthesised => match <[Expression; 1]>::try_from(self.expressions(pair)?) {
                Ok([inner]) => return Ok(Expression { span, ..inner }),
                Err(items) => ExpressionKind::Tuple(items),
            },
            _ => ExpressionKind::Name(pair.as_str().into()),
        };
        Expression::new(kind, span)
    }

    /// Reads the numbers in a span that holds nothing else but brackets, commas
    /// and blanks.
    pub fn plain_numbers(self, span: Span) -> Built<Vec<Number>> {
        let text = self.source.slice(span);
        let is_part = |c: char| {
            c.is_ascii_alphanumeric() || matches!(c, '.' | '/' | '+' | '_') || is_minus(c)
        };
        let pieces = text
            .split(|c| !is_part(c))
            .filter(|piece| !piece.is_empty());
        let place = |piece: &str| piece.as_ptr().addr() - text.as_ptr().addr();
        pieces
            .map(|piece| number(piece, span.part(place(piece)..place(piece) + piece.len())))
            .collect()
    }

    /// Builds a flat sequence of operands and operators into a tree, by
    /// precedence.
    fn chain(self, pair: Pair) -> Built<Expression> {
        // The Pratt parser recurses on prefixes and powers, so it must not see
        // an endless chain.
        check_height(pair.clone().into_inner().len() / 2, self.span(&pair))?;
        PRECEDENCE
            .map_primary(|primary| self.expression(primary))
            .map_prefix(|operator, operand| self.prefixed(operator, operand?))
            .map_postfix(|operand, operator| self.postfixed(operand?, operator))
            .map_infix(|left, operator, right| self.joined(left?, operator, right?))
            .parse(pair.into_inner())
    }

    fn prefixed(self, operator: Pair, operand: Expression) -> Built<Expression> {
        let span = self.span(&operator).to(operand.span);
        let kind = match operator.as_rule() {
            Rule::affirm => return Ok(operand),
            Rule::negate => ExpressionKind::Negate(operand),
            Rule::not => ExpressionKind::Not(operand),
            Rule::lambda => self.lambda(operator, operand)?,
            _ => {
                let mut parts = self.parts(operator);
                let condition = self.expression(parts.required()?)?;
                ExpressionKind::If {
                    condition,
                    then: self.expression(parts.required()?)?,
                    otherwise: operand,
                }
            }
        };
        Expression::new(kind, span)
    }

    fn postfixed(self, operand: Expression, operator: Pair) -> Built<Expression> {
        let span = operand.span.to(self.span(&operator));
        let mut parts = self.parts(operator.clone());
        let kind = match operator.as_rule() {
            Rule::call => ExpressionKind::Call {
                callee: operand,
                arguments: parts.map(|a| self.argument(a)).collect::<Built<_>>()?,
            },
            Rule::index => ExpressionKind::Index(operand, self.expressions(operator)?),
            Rule::field => ExpressionKind::Field(operand, self.name(&parts.required()?)?),
            _ => ExpressionKind::With {
                game: operand,
                player: self.player(parts.required()?)?.name,
                threshold: None,
            },
        };
        Expression::new(kind, span)
    }

    fn argument(self, pair: Pair) -> Built<CallArgument> {
        let mut parts = self.parts(pair);
        let name = parts
            .optional(Rule::option_name)
            .map(|name| self.name(&name))
            .transpose()?;
        Ok(CallArgument {
            name,
            value: self.expression(parts.required()?)?,
        })
    }

    /// Builds the expression for an infix operator and its two operands.
    fn joined(self, left: Expression, operator: Pair, right: Expression) -> Built<Expression> {
        let (span, here) = (left.span.to(right.span), self.span(&operator));
        let operator = match operator.as_rule() {
            Rule::to => {
                return Expression::new(
                    ExpressionKind::Range {
                        from: left,
                        to: right,
                        step: None,
                    },
                    span,
                );
            }
            Rule::step => {
                let ExpressionKind::Range {
                    from,
                    to,
                    step: None,
                } = *left.kind
                else {
                    return Err(Diagnostic::new("`step` belongs after a range", here)
                        .hint("write `0 to 1 step 0.25`"));
                };
                return Expression::new(
                    ExpressionKind::Range {
                        from,
                        to,
                        step: Some(right),
                    },
                    span,
                );
            }
            Rule::with_threshold => {
                let player = self.player(self.parts(operator).required()?)?.name;
                return Expression::new(
                    ExpressionKind::With {
                        game: left,
                        player,
                        threshold: Some(right),
                    },
                    span,
                );
            }
            Rule::add => Operator::Add,
            Rule::subtract => Operator::Subtract,
            Rule::multiply => Operator::Multiply,
            Rule::divide => Operator::Divide,
            Rule::remainder => Operator::Remainder,
            Rule::power => Operator::Power,
            Rule::equal => Operator::Equal,
            Rule::unequal => Operator::Unequal,
            Rule::less => Operator::Less,
            Rule::at_most => Operator::AtMost,
            Rule::greater => Operator::Greater,
            Rule::at_least => Operator::AtLeast,
            Rule::and => Operator::And,
            _ => Operator::Or,
        };
        // `a < b < c` is refused, but `(a < b) == c` is not. A left side in
        // parentheses starts before its first operand does.
        if let ExpressionKind::Binary(earlier, first, _) = &*left.kind
            && operator.is_comparison()
            && earlier.is_comparison()
            && first.span.start == left.span.start
        {
            return Err(
                Diagnostic::new("comparisons do not chain", here).hint("write `a < b and b < c`")
            );
        }
        Expression::new(ExpressionKind::Binary(operator, left, right), span)
    }
}

fn number(text: &str, span: Span) -> Built<Number> {
    Number::parse(text).map_err(|error| Diagnostic::new(error, span))
}
