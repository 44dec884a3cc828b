//! The built-ins on lists.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::data::value::{Context, Fallible, Fault, List, Value, operators};
use crate::language::interpreter::readers::{ANY, Borrowed, COUNT, LIST, NUMBER, Owned};
use crate::language::interpreter::{Arguments, Builtin, Parameter};
use crate::theory::number::Number;

const ITEMS: Parameter<Borrowed<Arc<List>>> = Parameter::required("list", LIST);
const SEQUENCE: Parameter<Borrowed<Value>> = Parameter::required("list", ANY);
const VALUES: Parameter<Borrowed<Value>> = Parameter::variadic("values", ANY);
const FROM: Parameter<Borrowed<Number>> = Parameter::required("from", NUMBER);
const TO: Parameter<Borrowed<Number>> = Parameter::required("to", NUMBER);
const POINTS: Parameter<Owned<usize>> = Parameter::required("count", COUNT);

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "len",
        parameters: &[&SEQUENCE],
        help: "The number of items in a list, rows in a table or characters in a text.",
        example: "len(0 to 10 step 2)",
        fields: Vec::new,
        body: |arguments, _| {
            arguments.map(&SEQUENCE, |value| match value {
                Value::Table(table) => Ok(table.rows().len().into()),
                Value::Text(text) => Ok(text.chars().count().into()),
                list => Ok(list.as_list()?.len().into()),
            })
        },
    },
    Builtin {
        name: "sum",
        parameters: &[&ITEMS],
        help: "The sum of the numbers in a list, nested ones too. `true` counts 1.",
        example: "sum([1/2, 1/3, 1/6])",
        fields: Vec::new,
        body: |arguments, context| Ok(total(arguments, context)?.0.into()),
    },
    Builtin {
        name: "mean",
        parameters: &[&ITEMS],
        help: "The mean of the numbers in a list, nested ones too. `true` counts 1.",
        example: "mean([1, 2, 3, 4] > 1)",
        fields: Vec::new,
        body: |arguments, context| match total(arguments, context)? {
            (_, 0) => Err(Fault::new("an empty list has no mean")),
            (sum, count) => Ok(sum.over(&count.into())?.into()),
        },
    },
    Builtin {
        name: "min",
        parameters: &[&VALUES],
        help: "The least number among its arguments and in any lists among them.",
        example: "min([3, 1, 2])",
        fields: Vec::new,
        body: |arguments, _| extreme(arguments.values, Ordering::Less),
    },
    Builtin {
        name: "max",
        parameters: &[&VALUES],
        help: "The greatest number among its arguments and in any lists among them.",
        example: "max(0, -2)",
        fields: Vec::new,
        body: |arguments, _| extreme(arguments.values, Ordering::Greater),
    },
    Builtin {
        name: "all",
        parameters: &[&ITEMS],
        help: "Whether everything in a list is true.",
        example: "all([1, 2, 3] > 0)",
        fields: Vec::new,
        body: |arguments, _| Ok((!includes(arguments, false)?).into()),
    },
    Builtin {
        name: "any",
        parameters: &[&ITEMS],
        help: "Whether anything in a list is true.",
        example: "any([1, 2, 3] > 2)",
        fields: Vec::new,
        body: |arguments, _| Ok(includes(arguments, true)?.into()),
    },
    Builtin {
        name: "linspace",
        parameters: &[&FROM, &TO, &POINTS],
        help: "`count` evenly spaced numbers, with both ends. They are exact if the ends are.",
        example: "linspace(0, 1, 5)",
        fields: Vec::new,
        body: linspace,
    },
];

fn each_leaf(values: &[Value], visit: &mut dyn FnMut(&Value) -> Fallible<()>) -> Fallible<()> {
    values.iter().try_for_each(|value| {
        if let Value::List(list) = value {
            each_leaf(list, visit)
        } else {
            visit(value)
        }
    })
}

fn total(arguments: &Arguments, context: &Context) -> Fallible<(Number, usize)> {
    let (mut sum, mut count) = (Number::ZERO, 0);
    let mut add = |item: &Value| {
        context.host.watch.check()?;
        (sum, count) = (sum.plus(&item.as_amount()?)?, count + 1);
        Ok(())
    };
    arguments.map(&ITEMS, |list| each_leaf(list, &mut add))?;
    Ok((sum, count))
}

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

fn includes(arguments: &Arguments, wanted: bool) -> Fallible<bool> {
    let mut found = false;
    arguments.map(&ITEMS, |list| {
        each_leaf(list, &mut |item| {
            item.as_bool().map(|truth| found |= truth == wanted)
        })
    })?;
    Ok(found)
}

/// Float ends are divided as the decimals they show, so that a tenth of the way
/// from 0.0 to 1.0 is 0.1.
fn linspace(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (from, to) = (arguments.get(&FROM)?, arguments.get(&TO)?);
    let count = arguments.get(&POINTS)?;
    let (is_exact, from) = (from.is_exact() && to.is_exact(), from.to_exact());
    let step = to
        .to_exact()
        .minus(&from)?
        .over(&(count - 1).max(1).into())?;
    Value::try_list(operators::progression(
        from.real(),
        step,
        count,
        is_exact,
        &context.host.watch,
    ))
}
