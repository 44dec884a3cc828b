//! Makes a Rhai function or closure callable from a script, on any thread.
//!
//! A Rhai closure shares the variables that it captures, and may change them.
//! If the threads of an experiment did that, the result would depend on their
//! timing. So in an experiment other than the one that made it, a closure works
//! on a *frozen* copy of them, which is deep and read-only.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rhai::{Array, Caches, Dynamic, EvalContext, FnPtr, GlobalRuntimeState, Map, Scope, Shared};
use smallvec::SmallVec;

use super::current::{self, CallbackState};
use super::unit::CompilationUnit;
use super::{errors, retained};
use crate::base::limits;
use crate::base::words::counted;
use crate::data::value::{Context, Fallible, Fault};

/// A thread keeps this many call states besides the one that it used last.
const MOST_CACHED_STATES: usize = 8;

/// A Rhai function or closure, as a value of a script.
pub struct RhaiFunction {
    /// A number that no other function has, by which its call states are found.
    id: u64,
    pub pointer: FnPtr,
    pub unit: Arc<CompilationUnit>,
    /// The experiment that the function was made in, or 0 for none. In any
    /// other, threads share the function, so what it captured is frozen.
    origin_experiment: u64,
}

/// One thread's state for calling one function in one experiment. It holds
/// Rhai's call caches, so keeping it spares Rhai from resolving every call
/// again.
struct CallState {
    function: u64,
    experiment: u64,
    global: GlobalRuntimeState,
    caches: Caches,
    scope: Scope<'static>,
    captured: Vec<Dynamic>,
}

thread_local! {
    /// The call states that this thread has kept, with the most recent last.
    #[expect(clippy::vec_box, reason = "each is large, and is moved out and back on every call")]
    static CALL_STATES: RefCell<Vec<Box<CallState>>> = const { RefCell::new(Vec::new()) };
}

impl RhaiFunction {
    pub fn new(pointer: FnPtr, frame: &CallbackState) -> Self {
        static FUNCTIONS: AtomicU64 = AtomicU64::new(0);
        Self {
            id: FUNCTIONS.fetch_add(1, Relaxed),
            pointer,
            unit: frame.unit.clone(),
            origin_experiment: frame.context.experiment,
        }
    }

    /// Takes this function's call state out of the thread's cache, or builds
    /// one.
    fn call_state(&self, experiment: u64) -> Fallible<Box<CallState>> {
        let is_ours =
            |state: &CallState| state.function == self.id && state.experiment == experiment;
        if let Some(cached) = CALL_STATES.with_borrow_mut(|cached| {
            cached
                .iter()
                .rposition(|state| is_ours(state))
                .map(|at| cached.remove(at))
        }) {
            return Ok(cached);
        }
        let mut global = self.unit.engine().new_global_runtime_state();
        global.lib.push(Shared::clone(self.unit.functions.as_ref()));
        let capture =
            |value: &Dynamic| match experiment == self.origin_experiment || !value.is_shared() {
                true => Ok(value.clone()),
                // The frozen copy is shared again, within this thread alone, so
                // that no call has to copy it.
                false => Ok(unshared(value, 0)?.into_read_only().into_shared()),
            };
        let captured = self
            .pointer
            .iter_curry()
            .map(capture)
            .collect::<Fallible<_>>()?;
        Ok(Box::new(CallState {
            function: self.id,
            experiment,
            global,
            caches: Caches::new(),
            scope: Scope::new(),
            captured,
        }))
    }
}

impl Drop for RhaiFunction {
    fn drop(&mut self) {
        self.pointer
            .iter_curry_mut()
            .for_each(|captured| retained::release(captured.take()));
    }
}

/// Returns a deep copy of `value`, with no shared cell that another thread
/// could see.
fn unshared(value: &Dynamic, depth: usize) -> Fallible<Dynamic> {
    limits::NESTING.check(depth)?;
    let mut copy = value.flatten_clone();
    if copy.is_shared() {
        return Err(
            Fault::new("this closure captures a variable that is being changed around it")
                .hint("copy the variable first"),
        );
    }
    let detach = |inner: &mut Dynamic| unshared(inner, depth + 1).map(|copy| *inner = copy);
    copy.write_lock::<Array>()
        .map_or(Ok(()), |mut array| array.iter_mut().try_for_each(detach))?;
    copy.write_lock::<Map>()
        .map_or(Ok(()), |mut map| map.values_mut().try_for_each(detach))?;
    copy.write_lock::<FnPtr>().map_or(Ok(()), |mut pointer| {
        pointer.iter_curry_mut().try_for_each(detach)
    })?;
    Ok(copy)
}

impl RhaiFunction {
    /// Returns how a call is written, as in `f(x, y)`. Rhai passes a closure's
    /// captured variables as leading parameters, and those are left out.
    pub fn usage(&self) -> String {
        let definition = self
            .unit
            .functions
            .iter_functions()
            .find(|function| function.name == self.pointer.fn_name());
        let parameters = definition.map(|f| {
            f.params
                .into_iter()
                .skip(self.pointer.curry().len())
                .collect::<Vec<_>>()
                .join(", ")
        });
        let name = if self.pointer.is_anonymous() {
            "closure"
        } else {
            self.pointer.fn_name()
        };
        format!("{name}({})", parameters.as_deref().unwrap_or("…"))
    }

    /// Calls the function, and hands the result to `finish` while the call's
    /// frame is still there.
    pub fn invoke<T>(
        &self,
        given: impl ExactSizeIterator<Item = Dynamic>,
        context: &mut Context,
        finish: impl FnOnce(&Dynamic, &CallbackState) -> Fallible<T>,
    ) -> Fallible<T> {
        let mut state = self.call_state(context.experiment)?;
        let mut values: SmallVec<Dynamic, 4> = state.captured.iter().cloned().collect();
        let count = given.len();
        values.extend(given);
        let mut arguments: SmallVec<&mut Dynamic, 4> = values.iter_mut().collect();
        let outcome = context.nested(|context| {
            current::with_context(context, &self.unit, || {
                let result = EvalContext::new(
                    self.unit.engine(),
                    &mut state.global,
                    &mut state.caches,
                    &mut state.scope,
                    None,
                )
                .call_fn_raw(self.pointer.fn_name(), false, false, &mut arguments);
                current::with(|frame| match result {
                    Ok(result) => finish(&result, frame),
                    Err(error)
                        if matches!(*error, rhai::EvalAltResult::ErrorFunctionNotFound(..)) =>
                    {
                        Err(Fault::new(format!(
                            "`{}` cannot be called with {}",
                            self.usage(),
                            counted(count, "argument")
                        )))
                    }
                    Err(error) => Err(errors::explain(*error, frame)),
                })
            })
        });
        if outcome.is_ok() {
            CALL_STATES.with_borrow_mut(|cached| {
                cached.drain(..cached.len().saturating_sub(MOST_CACHED_STATES));
                cached.push(state);
            });
        }
        outcome
    }
}
