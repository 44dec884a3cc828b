//! Sets up Rhai's engine: its limits, the built-ins, and calls to the script's
//! own functions.
//!
//! The *fallback* is the hook that Rhai calls when it finds no function for a
//! call. The script's functions are reached through it, since the engine is
//! built before any script is known.

use std::any::TypeId;
use std::sync::LazyLock;
use std::time::Duration;

use rhai::{Dynamic, Engine, Map, NativeCallContext};

use super::convert::{self, FORWARD};
use super::errors::{defer_to_fallback, thrown};
use super::{RhaiResult, arrays, current, mathematics, methods, nesting, sorting, texts};
use crate::base::limits;
use crate::data::value::{Call, Callable, Context, Emission, Fallible, Positional, Value};
use crate::language::builtins;
use crate::language::interpreter::Presence;

/// Rhai registers a function for one number of arguments at a time, so a
/// variadic built-in is registered for each number up to this.
const MOST_VARIADIC_ARGUMENTS: usize = 8;
/// Any other built-in is registered for at most this many arguments, plus one
/// for a map of options.
const MOST_POSITIONAL_ARGUMENTS: usize = 4;
/// Rhai's parser refuses expressions that nest deeper than this by its count,
/// both at the top level and in functions.
const MOST_EXPRESSION_DEPTH: usize = 2 * limits::NESTING.most;
/// `sleep` checks this often whether the run must stop.
const SLEEP_POLL_INTERVAL: Duration = Duration::from_millis(1);
pub const PI: &str = "pi";

/// Returns the engine for code with or without `**`. Replacing that operator
/// means turning off Rhai's fast operators, which ignore overloads, so only
/// code that uses it gets the slower engine.
pub fn engine(has_powers: bool) -> &'static Engine {
    static USUAL: LazyLock<Engine> = LazyLock::new(new_engine);
    static WITH_POWERS: LazyLock<Engine> = LazyLock::new(|| {
        let mut engine = new_engine();
        mathematics::register_powers(&mut engine);
        engine
    });
    if has_powers { &WITH_POWERS } else { &USUAL }
}

fn new_engine() -> Engine {
    let mut engine = Engine::new();
    // These limits are set here, because Rhai's defaults differ between debug
    // and release builds.
    engine
        .set_max_expr_depths(MOST_EXPRESSION_DEPTH, MOST_EXPRESSION_DEPTH)
        .set_max_call_levels(limits::RHAI_CALL_DEPTH.most)
        .set_max_string_size(limits::TEXT_BYTES.most)
        .set_max_array_size(limits::RHAI_ITEMS.most)
        .set_max_map_size(limits::RHAI_ITEMS.most)
        // Rhai's cache of strings is turned off, since it has one lock for all
        // threads.
        .set_max_strings_interned(0)
        .on_progress(|_| current::stop_reason().map(Dynamic::from))
        .on_print(print)
        .on_debug(|text, _, _| print(text))
        .register_fn("sleep", sleep)
        .register_fn("sleep", |seconds: i64| sleep(seconds as f64));
    #[expect(
        deprecated,
        reason = "Rhai marks this hook as open to change, so its version is pinned"
    )]
    engine.on_missing_function(|name, arguments, _, _| fallback(name, arguments));
    // Rhai calls this hook before it reads a variable. The hook checks the
    // nesting of values, and supplies `pi` where no variable has that name.
    engine.on_var(|name, _, context| {
        nesting::check(&context)?;
        let is_free = name == PI && !context.scope().contains(PI);
        Ok(is_free
            .then(|| current::with(|frame| Ok(pi(&frame.context))).ok()?)
            .flatten())
    });
    mathematics::register(&mut engine);
    methods::register(&mut engine);
    arrays::register(&mut engine);
    sorting::register(&mut engine);
    texts::register(&mut engine);
    register_builtins(&mut engine);
    engine
}

/// Returns the built-in constant `pi`, unless the script has a global of that
/// name. Rhai's own constants would not do, since they win over a script's
/// variables.
pub fn pi(context: &Context) -> Option<Dynamic> {
    let is_free = context.globals.get(PI).is_none();
    is_free.then(|| std::f64::consts::PI.into())
}

/// Registers every built-in but `print`, for arguments of any type. Rhai's own
/// functions are registered for exact types, and so win over these. If the
/// script has a function of the same name, the call goes on to the fallback.
fn register_builtins(engine: &mut Engine) {
    for &builtin in builtins::all()
        .iter()
        .filter(|builtin| builtin.name != "print")
    {
        let is_variadic = builtin
            .parameters
            .iter()
            .any(|parameter| parameter.presence == Presence::Variadic);
        let most = if is_variadic {
            MOST_VARIADIC_ARGUMENTS
        } else {
            builtin.parameters.len().min(MOST_POSITIONAL_ARGUMENTS) + 1
        };
        for count in 0..=most {
            engine.register_raw_fn(
                builtin.name,
                vec![TypeId::of::<Dynamic>(); count],
                move |_: NativeCallContext, arguments| {
                    let outcome =
                        current::with(|frame| match frame.context.globals.get(builtin.name) {
                            Some(Value::Function(_)) => Ok(None),
                            _ => call(&builtin, arguments, frame).map(Some),
                        });
                    outcome.map_err(thrown)?.ok_or_else(defer_to_fallback)
                },
            );
        }
    }
}

/// Takes a call that no registered function took: `push` or `len` on an array,
/// or a call of one of the script's functions. Returns `None` if it is neither.
fn fallback(name: &str, arguments: &mut [&mut Dynamic]) -> RhaiResult<Option<Dynamic>> {
    if let Some(result) = arrays::push_or_len(name, arguments)? {
        return Ok(Some(result));
    }
    let outcome = current::with(|frame| {
        let (function, arguments) = match arguments {
            [function, rest @ ..] if name == FORWARD => {
                (Some(convert::to_value(function, frame)?), rest)
            }
            _ => (frame.context.globals.get(name).cloned(), arguments),
        };
        let Some(Value::Function(function)) = function else {
            return Ok(None);
        };
        let outcome = call(&*function, arguments, frame);
        outcome
            .map(Some)
            .map_err(|fault| super::errors::place_call(fault, name, frame))
    });
    outcome.map_err(thrown)
}

/// Calls an stk function with Rhai's arguments. A map in the last place becomes
/// the named arguments, if the function takes options there.
fn call(
    function: &dyn Callable,
    arguments: &[&mut Dynamic],
    frame: &mut current::CallbackState,
) -> Fallible<Dynamic> {
    let mut call = Call {
        positional: Positional::new(),
        named: Vec::new(),
        span: frame.unit.span,
    };
    for (position, argument) in arguments.iter().enumerate() {
        let is_last = position + 1 == arguments.len();
        let options = (is_last && argument.is_map())
            .then(|| argument.read_lock::<Map>())
            .flatten()
            .filter(|map| function.takes_options(position, &|key| map.contains_key(key)));
        match options {
            Some(options) => call.named = convert::entries(&options, frame, 0)?,
            None => call.positional.push(convert::to_value(argument, frame)?),
        }
    }
    Ok(convert::to_dynamic(
        function.call(call, &mut frame.context)?,
    ))
}

/// Shows a line that Rhai prints. This hook cannot fail, so an error is left
/// pending in the frame.
fn print(text: &str) {
    let _ = current::with(|frame| {
        let line = Emission::Line(text.to_owned(), frame.unit.span);
        frame.pending = frame.context.emit(line).err();
        Ok(())
    });
}

/// Replaces Rhai's own `sleep`, which could not be interrupted.
fn sleep(seconds: f64) -> RhaiResult<()> {
    let host = current::with(|frame| Ok(frame.context.environment.host())).map_err(thrown)?;
    let started = host.now();
    while (host.now() - started).as_secs_f64() < seconds {
        current::stop_reason().map_or(Ok(()), |fault| Err(thrown(fault)))?;
        host.sleep(SLEEP_POLL_INTERVAL);
    }
    Ok(())
}
