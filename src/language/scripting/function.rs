//! A Rhai function or closure, callable from a script and from any thread.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rhai::{Array, Caches, Dynamic, EvalContext, FnPtr, GlobalRuntimeState, Map, Scope, Shared};
use smallvec::SmallVec;

use super::current::{self, Frame};
use super::unit::Unit;
use super::{errors, retained};
use crate::base::limits;
use crate::base::words::counted;
use crate::data::value::{Context, Fallible, Fault};

const MOST_CACHED_STATES: usize = 8;

pub struct RhaiFunction {
    id: u64,
    pub pointer: FnPtr,
    pub unit: Arc<Unit>,
    /// The experiment it was made in. In any other, threads share it, so what
    /// it captured is frozen.
    origin_experiment: u64,
}

/// One thread's state for calling one function. Keeping it spares Rhai from
/// resolving every call again.
struct CallState {
    function: u64,
    experiment: u64,
    global: GlobalRuntimeState,
    caches: Caches,
    scope: Scope<'static>,
    captured: Vec<Dynamic>,
}

thread_local! {
    #[expect(clippy::vec_box, reason = "each is large, and is moved out and back on every call")]
    static CALL_STATES: RefCell<Vec<Box<CallState>>> = const { RefCell::new(Vec::new()) };
}

impl RhaiFunction {
    pub fn new(pointer: FnPtr, frame: &Frame) -> Self {
        static FUNCTIONS: AtomicU64 = AtomicU64::new(0);
        Self {
            id: FUNCTIONS.fetch_add(1, Relaxed),
            pointer,
            unit: frame.unit.clone(),
            origin_experiment: frame.context.experiment,
        }
    }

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
                // Shared again within this thread alone, so that no call copies it.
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

/// A deep copy with no cell that another thread could see.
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

    /// Calls it, and hands the result to `finish` while the call's frame is
    /// still there.
    pub fn invoke<T>(
        &self,
        given: impl ExactSizeIterator<Item = Dynamic>,
        context: &mut Context,
        finish: impl FnOnce(&Dynamic, &Frame) -> Fallible<T>,
    ) -> Fallible<T> {
        let mut state = self.call_state(context.experiment)?;
        let mut values: SmallVec<[Dynamic; 4]> = state.captured.iter().cloned().collect();
        let count = given.len();
        values.extend(given);
        let mut arguments: SmallVec<[&mut Dynamic; 4]> = values.iter_mut().collect();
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
