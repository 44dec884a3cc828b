//! Arithmetic, comparison and ranges on values.

use super::{Fallible, Fault, Value};
use crate::base::watch::Watch;
use crate::theory::number::{Number, Rounding};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
}

impl Operator {
    /// Returns the operator as a script writes it. The array is in the order of
    /// the variants.
    pub fn symbol(self) -> &'static str {
        [
            "+", "-", "*", "/", "%", "^", "==", "!=", "<", "<=", ">", ">=", "and", "or",
        ][self as usize]
    }

    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Equal | Self::Unequal | Self::Less | Self::AtMost | Self::Greater | Self::AtLeast
        )
    }
}

/// Applies an operator. Arithmetic and the comparisons of order go through
/// lists item by item, whereas `==` and `!=` compare whole values.
#[inline]
pub fn apply(operator: Operator, left: &Value, right: &Value, watch: &Watch) -> Fallible<Value> {
    match operator {
        Operator::Equal => Ok(left.equals(right, watch)?.into()),
        Operator::Unequal => Ok((!left.equals(right, watch)?).into()),
        Operator::And => Ok((left.as_bool()? && right.as_bool()?).into()),
        Operator::Or => Ok((left.as_bool()? || right.as_bool()?).into()),
        _ => match (left, right) {
            (Value::Number(a), Value::Number(b)) => on_numbers(operator, a, b),
            _ => pairwise(left, right, watch, &|left, right| match (left, right) {
                (Value::Number(a), Value::Number(b)) => on_numbers(operator, a, b),
                (Value::Text(_), _) | (_, Value::Text(_)) if operator == Operator::Add => {
                    Err(Fault::new("`+` adds numbers, not texts")
                        .hint("join pieces with `text(\"n = \", n)`"))
                }
                (Value::Number(_), other) | (other, _) => Err(other
                    .mismatch("a number")
                    .about(format!("`{}`", operator.symbol()))),
            }),
        },
    }
}

#[inline]
fn on_numbers(operator: Operator, a: &Number, b: &Number) -> Fallible<Value> {
    Ok(match operator {
        Operator::Add => a.plus(b)?.into(),
        Operator::Subtract => a.minus(b)?.into(),
        Operator::Multiply => a.times(b)?.into(),
        Operator::Divide => a.over(b)?.into(),
        Operator::Remainder => a.modulo(b)?.into(),
        Operator::Power => a.power(b)?.into(),
        Operator::Less => (a < b).into(),
        Operator::AtMost => (a <= b).into(),
        Operator::Greater => (a > b).into(),
        _ => (a >= b).into(),
    })
}

/// Applies `combine` element by element, through nested lists and between a
/// list and a single value.
pub fn pairwise(
    left: &Value,
    right: &Value,
    watch: &Watch,
    combine: &dyn Fn(&Value, &Value) -> Fallible<Value>,
) -> Fallible<Value> {
    watch.check()?;
    let inner = |left, right| pairwise(left, right, watch, combine);
    match (left, right) {
        (Value::List(a), Value::List(b)) if a.len() != b.len() => Err(Fault::new(format!(
            "these lists differ in length: {} and {}",
            a.len(),
            b.len()
        ))),
        (Value::List(a), Value::List(b)) => Value::list_with_headings(
            a.headings.clone().or_else(|| b.headings.clone()),
            a.iter().zip(b.iter()).map(|(a, b)| inner(a, b)),
        ),
        (Value::List(list), single) => Value::list_with_headings(
            list.headings.clone(),
            list.iter().map(|item| inner(item, single)),
        ),
        (single, Value::List(list)) => Value::list_with_headings(
            list.headings.clone(),
            list.iter().map(|item| inner(single, item)),
        ),
        _ => combine(left, right),
    }
}

/// Applies `change` to a number, or to every number in nested lists.
pub fn each(
    value: &Value,
    watch: &Watch,
    change: &dyn Fn(&Number) -> Fallible<Number>,
) -> Fallible<Value> {
    pairwise(value, &Value::None, watch, &|item, _| {
        Ok(change(item.as_number()?)?.into())
    })
}

/// Returns the list from `from` to `to` in steps of `step`, both ends included.
/// A float is taken as the decimal that it shows, so that rounding cannot make
/// the range miss its end.
pub fn range(from: &Number, to: &Number, step: &Number, watch: &Watch) -> Fallible<Value> {
    if *step == Number::ZERO {
        return Err(Fault::new("a range's step cannot be zero"));
    }
    let is_exact = from.is_exact() && step.is_exact();
    let (from, step) = (from.to_exact(), step.to_exact());
    let steps = to
        .to_exact()
        .minus(&from)?
        .over(&step)?
        .to_whole(Rounding::Down)
        .to_f64();
    let count = (steps + 1.0).max(0.0) as usize;
    Value::try_list(progression(from, step, count, is_exact, watch))
}

/// Returns `count` terms of an arithmetic progression. `from` and `step` are
/// exact, and each term is rounded to a float unless `is_exact`.
pub fn progression(
    from: Number,
    step: Number,
    count: usize,
    is_exact: bool,
    watch: &Watch,
) -> impl Iterator<Item = Fallible<Value>> {
    (0..count).map(move |position| {
        watch.check()?;
        let number = from.plus(&step.times(&position.into())?)?;
        Ok(if is_exact {
            number
        } else {
            Number::float(number.to_f64())?
        }
        .into())
    })
}
