//! The built-ins that make lists: grids, combinations and random draws.

use std::sync::Arc;

use crate::base::combinations::next_combination;
use crate::base::limits;
use crate::data::value::{Context, Fallible, Fault, List, Sequence, Value, operators};
use crate::language::interpreter::readers::{
    ANY, Borrowed, COUNT, LIST, ListOrTable, NATURAL, NUMBER, Optional, Owned,
};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::theory::number::Number;

const FROM: Parameter<Borrowed<Number>> = Parameter::required("from", NUMBER);
const TO: Parameter<Borrowed<Number>> = Parameter::required("to", NUMBER);
const POINT_COUNT: Parameter<Owned<usize>> = Parameter::required("count", COUNT);
const ITEMS: Parameter<ListOrTable> = Parameter::required("list", ListOrTable);
const SIZE: Parameter<Owned<usize>> = Parameter::required("k", NATURAL);
const TOTAL: Parameter<Owned<usize>> = Parameter::required("total", NATURAL);
const PARTS: Parameter<Owned<usize>> = Parameter::required("parts", COUNT);
const SOURCE: Parameter<Borrowed<Value>> = Parameter::required("list", ANY);
const DRAWS: Parameter<Owned<usize>> = Parameter::required("n", NATURAL);
const WEIGHTS: Parameter<Optional<Borrowed<Arc<List>>>> = Parameter::named(
    "weights",
    LIST,
    "A number from 0 up for each item, in proportion to its chance; equal by default.",
);

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "linspace",
        parameters: &[&FROM, &TO, &POINT_COUNT],
        help: "`count` evenly spaced numbers, with both ends. They are exact if the ends are.",
        example: "linspace(0, 1, 5)",
        gives: Type::List,
        fields: Vec::new,
        body: linspace,
    },
    Builtin {
        name: "subsets",
        parameters: &[&ITEMS, &SIZE],
        help: "Every choice of `k` items, in dictionary order of their positions.",
        example: "subsets([\"port\", \"depot\", \"bridge\"], 2)",
        gives: Type::List,
        fields: Vec::new,
        body: subsets,
    },
    Builtin {
        name: "allocations",
        parameters: &[&TOTAL, &PARTS],
        help: "Every way to share a whole `total` among `parts`, in dictionary order.",
        example: "allocations(2, 3)",
        gives: Type::List,
        fields: Vec::new,
        body: allocations,
    },
    Builtin {
        name: "sample",
        parameters: &[&SOURCE, &DRAWS, &WEIGHTS],
        help: "`n` random draws, with replacement, of a list's items or a table's rows. Of a \
               solution, `n` draws of the leader's action: in a security game, a rota.",
        example: "sample(solve(zero_sum([[2, -1], [-1, 1]])), 7)",
        gives: Type::Any,
        fields: Vec::new,
        body: sample,
    },
];

/// Returns evenly spaced numbers. An end that is a float is taken as the
/// decimal that it shows, so that a tenth of the way from 0.0 to 1.0 is 0.1.
fn linspace(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (from, to) = (arguments.get(&FROM)?, arguments.get(&TO)?);
    let count = arguments.get(&POINT_COUNT)?;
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
        &context.environment.watch,
    ))
}

/// Returns a list of what `make` gives for every choice of `k` positions below
/// `n`, in dictionary order. `make` must give a list of `length` items, because
/// the size of the whole result is checked against the limit beforehand.
fn combinations(
    (n, k): (usize, usize),
    length: usize,
    context: &Context,
    make: impl Fn(&[usize]) -> Fallible<Value>,
) -> Fallible<Value> {
    let mut list = List::EMPTY;
    if k > n {
        return Ok(list.into());
    }
    let check = |count: u128| {
        let items = usize::try_from(count * (length as u128 + 1)).unwrap_or(usize::MAX);
        limits::LIST_ITEMS.check(items).map_err(|limit| {
            Fault::new(limit)
                .hint("there are too many ways to list them all; ask for a smaller case")
        })
    };
    // The count is built up as C(n, 0), C(n, 1) and so on. These only rise, so
    // the check can stop at the first that is too large, before any overflow.
    check(1)?;
    (0..k.min(n - k)).try_fold(1, |count, taken| {
        let count = count * (n - taken) as u128 / (taken as u128 + 1);
        check(count).map(|()| count)
    })?;
    let mut chosen: Vec<usize> = (0..k).collect();
    loop {
        context.check()?;
        list.push(make(&chosen)?)?;
        if !next_combination(&mut chosen, n) {
            return Ok(list.into());
        }
    }
}

fn subsets(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (items, size) = (arguments.get(&ITEMS)?, arguments.get(&SIZE)?);
    combinations((items.len(), size), size, context, |chosen| {
        Value::try_list(chosen.iter().map(|&at| items.item(at)))
    })
}

/// Lists the ways to share out a total, by the method of stars and bars:
/// `parts - 1` places in a row are chosen as bars, and the shares are the gaps
/// around them.
fn allocations(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (total, parts) = (arguments.get(&TOTAL)?, arguments.get(&PARTS)?);
    let places = total.saturating_add(parts - 1);
    combinations((places, parts - 1), parts, context, |bars| {
        let starts = [0].into_iter().chain(bars.iter().map(|bar| bar + 1));
        let ends = bars.iter().chain([&places]);
        Value::list(starts.zip(ends).map(|(start, end)| end - start))
    })
}

fn sample(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let count = arguments.get(&DRAWS)?;
    limits::LIST_ITEMS.check(count)?;
    if let Value::Solution(solution) = arguments.get(&SOURCE)? {
        if arguments.is_given(&WEIGHTS) {
            return Err(Fault::new("a solution's own probabilities are its weights")
                .hint("leave out `weights`"));
        }
        if let Some(draws) =
            solution.sample(count, &mut context.stream, &context.environment.watch)?
        {
            return Ok(draws);
        }
        let support =
            Value::Solution(solution.clone()).field("support", &context.environment.watch)?;
        let [actions, probabilities] =
            ["action", "probability"].map(|name| support.field(name, &context.environment.watch));
        let totals = running_totals(probabilities?.as_list()?)?;
        return draw(actions?.as_sequence()?, count, Some(&totals), context);
    }
    let items = arguments.map(&SOURCE, Value::as_sequence)?;
    let totals = arguments.map(&WEIGHTS, |weights| match weights {
        Some(weights) if weights.len() != items.len() => Err(Fault::new(format!(
            "expected {} of them, one for each item, but there are {}",
            items.len(),
            weights.len()
        ))),
        weights => weights.map(|weights| running_totals(weights)).transpose(),
    })?;
    draw(items, count, totals.as_deref(), context)
}

/// Returns the cumulative sums of the weights. Each weight is first divided by
/// the largest, so that the last sum is finite and not tiny.
fn running_totals(weights: &[Value]) -> Fallible<Vec<f64>> {
    let read = |weight: &Value| match weight.as_number_or_truth()?.to_f64() {
        float if float >= 0.0 && float.is_finite() => Ok(float),
        _ => Err(weight.mismatch("a number from 0 up")),
    };
    let mut totals: Vec<f64> = weights.iter().map(read).collect::<Fallible<_>>()?;
    let largest = totals.iter().copied().fold(0.0, f64::max);
    if largest == 0.0 && !totals.is_empty() {
        return Err(Fault::new("they are all zero"));
    }
    totals.iter_mut().fold(0.0, |total, weight| {
        *weight = total + *weight / largest;
        *weight
    });
    Ok(totals)
}

/// Draws `count` items with replacement, by the cumulative weights `totals`, or
/// uniformly without them. Each draw takes one number from the stream, and
/// inverts the distribution. A seed must give the same draws in every release,
/// so this use of the stream may not change.
fn draw(
    items: Sequence,
    count: usize,
    totals: Option<&[f64]>,
    context: &mut Context,
) -> Fallible<Value> {
    if count > 0 && items.len() == 0 {
        return Err(Fault::new("there is nothing to draw from: this is empty"));
    }
    let stream = &mut context.stream;
    let positions = (0..count).map(|_| match totals {
        Some(totals @ [.., whole]) => {
            let drawn_total = stream.uniform() * whole;
            totals.partition_point(|&total| total < drawn_total)
        }
        _ => stream.position(items.len()),
    });
    items.take(&positions.collect::<Vec<_>>())
}
