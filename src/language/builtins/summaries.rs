//! The built-ins that reduce a list to a summary, such as its sum or its
//! median.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::data::value::{Context, Fallible, Fault, List, Value, operators};
use crate::language::interpreter::readers::{ANY, Borrowed, LIST};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::theory::number::{Number, Sorted, standard_deviation};

const ITEMS: Parameter<Borrowed<Arc<List>>> = Parameter::required("list", LIST);
const VALUES: Parameter<Borrowed<Value>> = Parameter::variadic("values", ANY);
const SHARE: Parameter<Borrowed<Value>> = Parameter::required("q", ANY);

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "sum",
        parameters: &[&ITEMS],
        help: "The sum of the numbers in a list, nested ones too. `true` counts 1.",
        example: "sum([1/2, 1/3, 1/6])",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| Ok(sum_and_count(arguments, context)?.0.into()),
    },
    Builtin {
        name: "mean",
        parameters: &[&ITEMS],
        help: "The mean of the numbers in a list, nested ones too. `true` counts 1.",
        example: "mean([1, 2, 3, 4] > 1)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| match sum_and_count(arguments, context)? {
            (_, 0) => Err(empty_list_fault("mean")),
            (sum, count) => Ok(sum.over(&count.into())?.into()),
        },
    },
    Builtin {
        name: "median",
        parameters: &[&ITEMS],
        help: "The middle number, or the mean of the middle two.",
        example: "median([1/3, 1/2, 7, 0])",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, _| {
            let numbers = amounts(arguments)?;
            let sorted = Sorted::new(&numbers).ok_or_else(|| empty_list_fault("median"))?;
            Ok(sorted.median()?.into())
        },
    },
    Builtin {
        name: "quantile",
        parameters: &[&ITEMS, &SHARE],
        help: "The number a share `q` of the way from the least to the greatest, interpolated as \
               in NumPy and R. `q` may be a list.",
        example: "quantile(1 to 11, [0.05, 0.95])",
        gives: Type::Any,
        fields: Vec::new,
        body: quantile,
    },
    Builtin {
        name: "std",
        parameters: &[&ITEMS],
        help: "The sample standard deviation, which divides by n - 1, as a float.",
        example: "std([2, 4, 9])",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, _| {
            let deviation = standard_deviation(&amounts(arguments)?)?;
            let too_few = || Fault::new("a standard deviation needs at least two numbers");
            Ok(deviation.ok_or_else(too_few)?.into())
        },
    },
    Builtin {
        name: "min",
        parameters: &[&VALUES],
        help: "The least number among its arguments and in any lists among them.",
        example: "min([3, 1, 2])",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, _| extreme(arguments.values, Ordering::Less),
    },
    Builtin {
        name: "max",
        parameters: &[&VALUES],
        help: "The greatest number among its arguments and in any lists among them.",
        example: "max(0, -2)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, _| extreme(arguments.values, Ordering::Greater),
    },
    Builtin {
        name: "argmin",
        parameters: &[&ITEMS],
        help: "The first position, from 0, of the least number in a flat list.",
        example: "argmin([3, 1, 2, 1])",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, _| arguments.map(&ITEMS, |list| extreme_position(list, Ordering::Less)),
    },
    Builtin {
        name: "argmax",
        parameters: &[&ITEMS],
        help: "The first position, from 0, of the greatest number in a flat list.",
        example: "let prices = [4, 5, 6]\nprices[argmax(prices * (10 - prices))]",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, _| {
            arguments.map(&ITEMS, |list| extreme_position(list, Ordering::Greater))
        },
    },
    Builtin {
        name: "all",
        parameters: &[&ITEMS],
        help: "Whether everything in a list is true.",
        example: "all([1, 2, 3] > 0)",
        gives: Type::Truth,
        fields: Vec::new,
        body: |arguments, _| Ok((!contains_truth_value(arguments, false)?).into()),
    },
    Builtin {
        name: "any",
        parameters: &[&ITEMS],
        help: "Whether anything in a list is true.",
        example: "any([1, 2, 3] > 2)",
        gives: Type::Truth,
        fields: Vec::new,
        body: |arguments, _| Ok(contains_truth_value(arguments, true)?.into()),
    },
];

/// Visits every value that is not a list, going into nested lists in order.
fn each_leaf(values: &[Value], visit: &mut dyn FnMut(&Value) -> Fallible<()>) -> Fallible<()> {
    values.iter().try_for_each(|value| {
        if let Value::List(list) = value {
            each_leaf(list, visit)
        } else {
            visit(value)
        }
    })
}

fn sum_and_count(arguments: &Arguments, context: &Context) -> Fallible<(Number, usize)> {
    let (mut sum, mut count) = (Number::ZERO, 0);
    let mut add = |item: &Value| {
        context.environment.watch.check()?;
        (sum, count) = (sum.plus(&item.as_number_or_truth()?)?, count + 1);
        Ok(())
    };
    arguments.map(&ITEMS, |list| each_leaf(list, &mut add))?;
    Ok((sum, count))
}

fn empty_list_fault(summary: &str) -> Fault {
    Fault::new(format!("an empty list has no {summary}"))
}

/// Returns the numbers in the argument `list`, those of nested lists too.
/// `true` counts as 1 and `false` as 0.
fn amounts(arguments: &Arguments) -> Fallible<Vec<Number>> {
    arguments.map(&ITEMS, |list| {
        let mut numbers = Vec::with_capacity(list.len());
        each_leaf(list, &mut |item| {
            item.as_number_or_truth().map(|number| numbers.push(number))
        })?;
        Ok(numbers)
    })
}

fn quantile(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let numbers = amounts(arguments)?;
    let sorted = Sorted::new(&numbers).ok_or_else(|| empty_list_fault("quantile"))?;
    let at = |share: &Number| match (Number::ZERO..=Number::ONE).contains(share) {
        true => Ok(sorted.quantile(share)?),
        false => Err(Value::from(share.clone())
            .mismatch("a number from 0 to 1")
            .hint("write the 90th percentile as 0.9")),
    };
    arguments.map(&SHARE, |shares| {
        operators::each(shares, &context.environment.watch, &at)
    })
}

/// Returns the first position of the least number if `wanted` is `Less`, or of
/// the greatest if it is `Greater`.
fn extreme_position(list: &[Value], wanted: Ordering) -> Fallible<Value> {
    let mut best: Option<(usize, Number)> = None;
    for (position, item) in list.iter().enumerate() {
        let number = item.as_number_or_truth()?;
        if (best.as_ref()).is_none_or(|(_, best)| number.compare(best) == wanted) {
            best = Some((position, number));
        }
    }
    best.map(|(position, _)| position.into())
        .ok_or_else(|| Fault::new("there are no numbers to choose from"))
}

/// Returns the least number if `wanted` is `Less`, or the greatest if it is
/// `Greater`, looking into nested lists too.
fn extreme(values: &[Value], wanted: Ordering) -> Fallible<Value> {
    let mut best: Option<Number> = None;
    each_leaf(values, &mut |item| {
        let number = item.as_number()?;
        if best
            .as_ref()
            .is_none_or(|best| number.compare(best) == wanted)
        {
            best = Some(number.clone());
        }
        Ok(())
    })?;
    best.map(Value::from)
        .ok_or_else(|| Fault::new("there are no numbers to choose from"))
}

/// Returns whether `wanted` is in the argument `list` or its nested lists. The
/// search does not stop early, so any item that is not a truth value is an
/// error.
fn contains_truth_value(arguments: &Arguments, wanted: bool) -> Fallible<bool> {
    let mut found = false;
    arguments.map(&ITEMS, |list| {
        each_leaf(list, &mut |item| {
            item.as_bool().map(|truth| found |= truth == wanted)
        })
    })?;
    Ok(found)
}
