//! Converts values, functions included, from stk to Rhai and back.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use rhai::{Array, Dynamic, FnPtr, Map};

use super::current::CallbackState;
use super::function::RhaiFunction;
use super::handle::Handle;
use super::retained::Retained;
use crate::base::limits;
use crate::data::value::{Call, Callable, Context, Fallible, Fault, Record, Value};
use crate::theory::number::Number;

/// A script's function enters Rhai as a pointer to this name, with the function
/// curried as its first argument. The engine's fallback takes the call.
pub const FORWARD: &str = "stk_function";

/// Converts an stk value to Rhai's. A value that Rhai has no type for is
/// wrapped in a [`Handle`].
pub fn to_dynamic(value: Value) -> Dynamic {
    to_dynamic_with(value, false)
}

/// Converts a value, and makes its integers floats if `as_floats`. A list with
/// any number that is not an integer becomes all floats, since a mixed array
/// would divide differently from one item to the next.
fn to_dynamic_with(value: Value, as_floats: bool) -> Dynamic {
    match value {
        Value::Nothing | Value::None => Dynamic::UNIT,
        Value::Bool(truth) => truth.into(),
        Value::Number(number) => match number.as_count() {
            Some(count) if !as_floats => count.into(),
            _ => number.to_f64().into(),
        },
        Value::Text(text) => text.to_string().into(),
        Value::List(ref list) => {
            let as_floats = as_floats || value.has_reals();
            Dynamic::from_array(
                list.iter()
                    .map(|item| to_dynamic_with(item.clone(), as_floats))
                    .collect(),
            )
        }
        Value::Record(record) if record.is_map => Dynamic::from_map(
            record
                .fields()
                .iter()
                .map(|(name, value)| ((**name).into(), to_dynamic(value.clone())))
                .collect(),
        ),
        Value::Function(_) => FnPtr::new(FORWARD).map_or(Dynamic::UNIT, |mut pointer| {
            pointer.add_curry(Dynamic::from(Handle(value)));
            pointer.into()
        }),
        Value::Foreign(foreign) => foreign
            .downcast_ref::<Retained>()
            .map(|kept| kept.0.clone())
            .unwrap_or_default(),
        _ => Dynamic::from(Handle(value)),
    }
}

/// Converts a Rhai value to stk's. One of a type that stk lacks is kept as a
/// [`foreign`] value.
pub fn to_value(dynamic: &Dynamic, frame: &CallbackState) -> Fallible<Value> {
    convert(dynamic, frame, 0)
}

/// Converts the entries of a map that is nested `depth` levels deep.
pub fn entries(map: &Map, frame: &CallbackState, depth: usize) -> Fallible<Vec<(Arc<str>, Value)>> {
    map.iter()
        .map(|(name, value)| Ok((name.as_str().into(), convert(value, frame, depth + 1)?)))
        .collect()
}

fn convert(dynamic: &Dynamic, frame: &CallbackState, depth: usize) -> Fallible<Value> {
    limits::NESTING.check(depth)?;
    let integers = |range: RangeInclusive<i64>| Value::list(range.map(Number::integer));
    // `is_float` and `is_int` are asked first, because a failed `as_float` or
    // `as_int` spends time on naming the value's type.
    Ok(
        if dynamic.is_float()
            && let Ok(float) = dynamic.as_float()
        {
            Number::float(float)?.into()
        } else if dynamic.is_int()
            && let Ok(whole) = dynamic.as_int()
        {
            Number::integer(whole).into()
        } else if let Some(handle) = dynamic.read_lock::<Handle>() {
            handle.0.clone()
        } else if let Some(map) = dynamic.read_lock::<Map>() {
            let mut record = Record::new(entries(&map, frame, depth)?)?;
            record.is_map = true;
            record.into()
        } else if let Some(array) = dynamic.read_lock::<Array>() {
            Value::try_list(array.iter().map(|item| convert(item, frame, depth + 1)))?
        } else if let Ok(truth) = dynamic.as_bool() {
            truth.into()
        } else if dynamic.is_unit() {
            Value::None
        } else if dynamic.is_string() || dynamic.is_char() {
            dynamic.flatten_clone().to_string().as_str().into()
        } else if let Some(pointer) = dynamic.read_lock::<FnPtr>() {
            match pointer.curry() {
                [function] if pointer.fn_name() == FORWARD => convert(function, frame, depth + 1)?,
                _ => Value::Function(Arc::new(RhaiFunction::new(pointer.clone(), frame))),
            }
        } else if let Some(range) = dynamic.read_lock::<Range<i64>>() {
            integers(range.start..=range.end.saturating_sub(1))?
        } else if let Some(range) = dynamic.read_lock::<RangeInclusive<i64>>() {
            integers(range.clone())?
        } else {
            foreign(dynamic)
        },
    )
}

/// Wraps a Rhai value without converting it, so that a script can hold it and
/// pass it back to Rhai.
pub fn foreign(dynamic: &Dynamic) -> Value {
    Value::Foreign(Arc::new(Retained(dynamic.flatten_clone())))
}

impl Callable for RhaiFunction {
    fn signature(&self) -> String {
        self.usage()
    }

    fn call(&self, call: Call, context: &mut Context) -> Fallible<Value> {
        if let Some((name, _)) = call.named.first() {
            return Err(Fault::new(format!(
                "a Rhai function takes no named argument such as `{name}`"
            ))
            .hint("give it by position"));
        }
        self.invoke(
            call.positional.into_iter().map(to_dynamic),
            context,
            to_value,
        )
    }
}
