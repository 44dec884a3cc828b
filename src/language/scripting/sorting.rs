//! Replaces Rhai's `sort`, `order` and `dedup` with a closure. Rhai's own take
//! a float result, or an error in the closure, to mean "equal", and so silently
//! leave the array as it was.

use rhai::{Array, Dynamic, Engine, FnPtr, FuncRegistration, NativeCallContext};

use super::RhaiResult;
use super::errors::thrown;
use crate::data::value::Fault;

pub fn register(engine: &mut Engine) {
    let mutating = |name| FuncRegistration::new(name).with_purity(false);
    for name in ["sort", "sort_by"] {
        mutating(name).register_into_engine(
            engine,
            |call: NativeCallContext, array: &mut Array, compare: FnPtr| {
                sorted(&call, array, &compare).map(|sorted| *array = sorted)
            },
        );
    }
    for name in ["order", "order_by"] {
        engine.register_fn(
            name,
            |call: NativeCallContext, array: &mut Array, compare: FnPtr| {
                sorted(&call, array, &compare)
            },
        );
    }
    mutating("dedup").register_into_engine(engine, dedup);
}

fn wrong_result(answer: &Dynamic, wanted: &str, hint: &str) -> Box<rhai::EvalAltResult> {
    thrown(
        Fault::new(format!(
            "this closure must give {wanted}, but it gave `{answer:?}`"
        ))
        .hint(hint),
    )
}

/// Returns the items in order. `compare` puts its first argument before its
/// second by giving a negative number or `true`.
fn sorted(call: &NativeCallContext, items: &[Dynamic], compare: &FnPtr) -> RhaiResult<Array> {
    merge_sort(items, &|first, second| {
        let answer = compare.call_raw(call, None, [first.clone(), second.clone()])?;
        let float = answer.as_float().ok().filter(|float| !float.is_nan());
        let is_negative = answer
            .as_int()
            .ok()
            .map(|whole| whole < 0)
            .or(float.map(|float| float < 0.0));
        let hint = "write `|x, y| x - y` or `|x, y| x < y` to sort upwards";
        is_negative
            .or(answer.as_bool().ok())
            .ok_or_else(|| wrong_result(&answer, "a number or a truth value", hint))
    })
}

/// Sorts stably. The standard library's sort would not do, since it can neither
/// stop at an error nor survive an inconsistent order.
fn merge_sort(
    items: &[Dynamic],
    precedes: &dyn Fn(&Dynamic, &Dynamic) -> RhaiResult<bool>,
) -> RhaiResult<Array> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let mut left = merge_sort(left, precedes)?.into_iter().peekable();
    let mut right = merge_sort(right, precedes)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(items.len());
    while let (Some(earlier), Some(later)) = (left.peek(), right.peek()) {
        merged.extend(if precedes(later, earlier)? {
            right.next()
        } else {
            left.next()
        });
    }
    merged.extend(left.chain(right));
    Ok(merged)
}

fn dedup(call: NativeCallContext, array: &mut Array, is_same: FnPtr) -> RhaiResult<()> {
    let mut kept: Array = Vec::new();
    for item in array.iter() {
        let answer = kept.last().map_or(Ok(Dynamic::FALSE), |last| {
            is_same.call_raw(&call, None, [last.clone(), item.clone()])
        })?;
        let hint = "write `|x, y| x == y`, or another test of whether two neighbours are the same";
        if !answer
            .as_bool()
            .map_err(|_| wrong_result(&answer, "a truth value", hint))?
        {
            kept.push(item.clone());
        }
    }
    *array = kept;
    Ok(())
}
