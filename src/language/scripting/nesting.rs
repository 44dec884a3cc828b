//! Bounds how deeply Rhai values hold one another, as a chain of closures does.
//!
//! Such a chain is freed by recursion, so a long one overflows the stack, and
//! Rhai has no limit for it. A chain grows by at most one link for each
//! variable that is read. So it is enough to measure the variables in scope
//! once in every few thousand reads.

use std::any::Any;
use std::cell::Cell;
use std::collections::HashSet;

use rhai::{Array, Dynamic, EvalContext, FnPtr, Map};

use super::RhaiResult;
use super::errors::thrown;
use super::function::RhaiFunction;
use super::handle::Handle;
use crate::base::limits::{self, TooLarge};
use crate::base::stack;
use crate::data::value::Value;

/// A measurement looks into only this many items at each end of an array or a
/// map, since the ends are where chains are built.
const ITEMS_AT_EACH_END: usize = 16;
/// A measurement looks into at most this many values, so that it stays short
/// however much a script holds.
const MOST_VISITS: usize = 4 * limits::RHAI_NESTING.most;
/// The multiplier and the increment of the linear congruential generator that
/// picks the reads at which to measure.
const LCG_MULTIPLIER: u32 = 1_664_525;
const LCG_INCREMENT: u32 = 1_013_904_223;
/// A read is picked when this many leading bits of the generator's state are
/// zero, which is one read in 4,096.
const SAMPLING_BITS: u32 = 12;

thread_local! {
    /// The state of this thread's generator, which advances at each read.
    static RANDOM_STATE: Cell<u32> = const { Cell::new(0) };
}

/// Now and then measures the variables in scope, and fails if one nests too
/// deeply. The engine calls this before each variable is read.
#[inline]
pub fn check(context: &EvalContext) -> RhaiResult<()> {
    // The reads are picked pseudo-randomly. With a plain counter, a loop could
    // always be measured at the same point, where the chain is out of scope.
    let state = RANDOM_STATE
        .get()
        .wrapping_mul(LCG_MULTIPLIER)
        .wrapping_add(LCG_INCREMENT);
    RANDOM_STATE.set(state);
    if state >> (u32::BITS - SAMPLING_BITS) != 0 {
        return Ok(());
    }
    let mut walk = Walk {
        seen: HashSet::new(),
        visits: 0,
    };
    // The latest variables come first, since a walk may run out of visits.
    let in_scope: Vec<_> = context.scope().iter_raw().collect();
    let mut variables = (in_scope.into_iter().rev())
        .map(|(_, _, value)| value)
        .chain(context.this_ptr());
    variables
        .try_for_each(|value| walk.visit(value, 0))
        .map_err(|limit| thrown(limit.into()))
}

/// One measurement, which is a depth-first walk through the values in scope.
struct Walk {
    /// The addresses of the captured variables that have been visited. They may
    /// form cycles.
    seen: HashSet<usize>,
    visits: usize,
}

impl Walk {
    fn visit(&mut self, value: &Dynamic, depth: usize) -> Result<(), TooLarge> {
        limits::RHAI_NESTING.check(if stack::is_nearly_full() && depth > limits::NESTING.most {
            usize::MAX
        } else {
            depth
        })?;
        self.visits += 1;
        if self.visits > MOST_VISITS {
            return Ok(());
        }
        let Some(inner) = value.read_lock::<Dynamic>() else {
            return Ok(());
        };
        if value.is_shared() && !self.seen.insert(std::ptr::from_ref(&*inner).addr()) {
            return Ok(());
        }
        if let Some(pointer) = inner.read_lock::<FnPtr>() {
            self.visit_ends(pointer.curry().iter(), depth)
        } else if let Some(array) = inner.read_lock::<Array>() {
            self.visit_ends(array.iter(), depth)
        } else if let Some(map) = inner.read_lock::<Map>() {
            self.visit_ends(map.values(), depth)
        } else if let Some(Handle(Value::Function(function))) =
            inner.read_lock::<Handle>().as_deref()
            && let Some(function) = (&**function as &dyn Any).downcast_ref::<RhaiFunction>()
        {
            self.visit_ends(function.pointer.curry().iter(), depth)
        } else {
            Ok(())
        }
    }

    fn visit_ends<'a>(
        &mut self,
        mut items: impl DoubleEndedIterator<Item = &'a Dynamic>,
        depth: usize,
    ) -> Result<(), TooLarge> {
        // The newest links come last, and going through them first finds the
        // whole length.
        for item in items.by_ref().rev().take(ITEMS_AT_EACH_END) {
            self.visit(item, depth + 1)?;
        }
        items
            .take(ITEMS_AT_EACH_END)
            .try_for_each(|item| self.visit(item, depth + 1))
    }
}
