//! Makes `push` and `len` on Rhai's arrays take constant time.
//!
//! With size limits on, Rhai measures the whole array after each method call,
//! which makes filling one quadratic. It does not measure after a call that the
//! engine's fallback takes. So these two methods are sent there, and the array
//! is measured only once enough has been pushed to matter.

use std::any::TypeId;
use std::cell::Cell;

use rhai::{Array, Dynamic, Engine, EvalAltResult, Map, Position};

use super::RhaiResult;
use super::errors::{defer_to_fallback, thrown};
use super::handle::Handle;
use crate::base::limits;

/// Once a thread has pushed more than this weight, onto whichever arrays, the
/// array that it is pushing onto is measured against the limit.
const WEIGHT_BETWEEN_MEASUREMENTS: usize = limits::RHAI_ITEMS.most / 16;
/// This many bytes of a text or a blob weigh as much as one item.
const BYTES_PER_ITEM: usize = 16;
/// This many units of an stk value's own weight count as one item.
const STK_WEIGHT_PER_ITEM: usize = 4;

thread_local! {
    /// The weight that this thread has pushed since it last measured an array.
    static UNMEASURED: Cell<usize> = const { Cell::new(0) };
}

/// Replaces Rhai's `push` and `len` by functions that defer to the fallback.
pub fn register(engine: &mut Engine) {
    // `push` is registered as a raw function, so that the item is left in place
    // for the fallback.
    let types = [TypeId::of::<Array>(), TypeId::of::<Dynamic>()];
    engine.register_raw_fn("push", types, |_, arguments| -> RhaiResult<()> {
        match arguments.first() {
            Some(array) if array.is_read_only() => Err(
                EvalAltResult::ErrorNonPureMethodCallOnConstant("push".into(), Position::NONE)
                    .into(),
            ),
            _ => Err(defer_to_fallback()),
        }
    });
    engine.register_raw_fn("len", &types[..1], |_, _| -> RhaiResult<()> {
        Err(defer_to_fallback())
    });
}

/// Carries out `push` or `len` on an array, for the fallback. Returns `None`
/// for any other call.
pub fn push_or_len(name: &str, arguments: &mut [&mut Dynamic]) -> RhaiResult<Option<Dynamic>> {
    match (name, arguments) {
        ("len", [array]) => Ok(array
            .read_lock::<Array>()
            .map(|array| Dynamic::from_int(array.len() as i64))),
        ("push", [array, item]) if array.is_array() && !array.is_read_only() => {
            let item = item.take().flatten();
            UNMEASURED.set(UNMEASURED.get() + weight(&item));
            array
                .write_lock::<Array>()
                .into_iter()
                .zip([item])
                .for_each(|(mut array, item)| array.push(item));
            if UNMEASURED.get() > WEIGHT_BETWEEN_MEASUREMENTS {
                UNMEASURED.set(0);
                limits::RHAI_ITEMS
                    .check(weight(array))
                    .map_err(|limit| thrown(limit.into()))?;
            }
            Ok(Some(Dynamic::UNIT))
        }
        _ => Ok(None),
    }
}

/// Returns roughly the memory that a value holds, in units of one item.
fn weight(item: &Dynamic) -> usize {
    let inner = || {
        let in_array = item
            .read_lock::<Array>()
            .map(|array| array.iter().map(weight).sum());
        (in_array.or_else(|| {
            item.read_lock::<Map>()
                .map(|map| map.values().map(weight).sum())
        }))
        .or_else(|| {
            item.read_lock::<Handle>()
                .map(|handle| handle.0.weight() / STK_WEIGHT_PER_ITEM)
        })
        .or_else(|| {
            item.as_immutable_string_ref()
                .ok()
                .map(|text| text.len() / BYTES_PER_ITEM)
        })
        .or_else(|| {
            item.as_blob_ref()
                .ok()
                .map(|blob| blob.len() / BYTES_PER_ITEM)
        })
    };
    1 + if item.is_int() || item.is_float() {
        0
    } else {
        inner().unwrap_or(0)
    }
}
