//! Performs *single calls*, which the other language makes outside any session.
//!
//! Starting a supervised thread costs as much as dozens of small solves. So a
//! call is first tried on the caller's own thread, with its output held back.
//! If that takes over [`UNSUPERVISED_TIME_LIMIT`], the attempt is dropped and
//! the call is run afresh, supervised. Only work that can be repeated without a
//! visible effect is tried in this way.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::display::RenderedFault;
use super::mailbox::{self, Event, Listener, Mailbox, StreamOwner};
use crate::app::session::{Runner, Setup, on_waiting_thread};
use crate::base::stream::{Stream, StreamKey};
use crate::base::watch::{Stopped, Watch};
use crate::data::value::{Console, Context, Emission, Environment, Fallible, Globals, Value};
use crate::language::interpreter::{Builtin, Type};

/// A call may run on the caller's thread for this long.
const UNSUPERVISED_TIME_LIMIT: Duration = Duration::from_millis(2);
/// A call with an argument of this [`Value::weight`] or more is supervised at
/// once, since reading the argument would use up the time limit.
const UNSUPERVISED_WEIGHT_LIMIT: usize = 100_000;

/// The way in which a call is started.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StartMode {
    /// The call is first tried on the caller's thread.
    MayBeQuick,
    /// The call goes straight to a supervised thread.
    Supervised,
}

impl StartMode {
    /// Returns the pace for work on `values`. It may be quick if they are all
    /// small and hold no code.
    pub fn of_values<'a>(values: impl IntoIterator<Item = &'a Value>) -> Self {
        let is_light =
            |value: &Value| value.weight() < UNSUPERVISED_WEIGHT_LIMIT && !holds_code(value);
        match values.into_iter().all(is_light) {
            true => Self::MayBeQuick,
            false => Self::Supervised,
        }
    }

    /// Returns the pace for a call of a built-in. A call with a path is always
    /// supervised, since the file may be a pipe, which can be read only once
    /// and may never answer.
    pub fn of_call(builtin: &Builtin, arguments: &[Value]) -> Self {
        let mut pairs = builtin.parameters.iter().zip(arguments);
        match pairs.any(|(it, value)| it.reader.accepted_type() == Type::Path && !value.is_none()) {
            true => Self::Supervised,
            false => Self::of_values(arguments),
        }
    }
}

/// Returns whether a value holds code. Code may have effects, and may recurse
/// deeper than the caller's stack allows.
fn holds_code(value: &Value) -> bool {
    match value {
        Value::Function(_) | Value::Foreign(_) => true,
        Value::List(list) => list.iter().any(holds_code),
        Value::Record(record) => record.fields().iter().any(|(_, it)| holds_code(it)),
        Value::Table(table) => table.rows().iter().flatten().any(holds_code),
        Value::Game(game) => game.properties().holds_code,
        Value::Solution(solution) => solution.holds_code(),
        _ => false,
    }
}

/// The state that one thread's single calls share.
struct SingleCallState {
    stream: Stream,
    /// While the thread is in a callback, this is the environment of the *outer
    /// run*, which made the callback.
    outer: Option<Arc<Environment>>,
}

thread_local! {
    static CALLER: RefCell<SingleCallState> = RefCell::new(SingleCallState::new());
}

impl SingleCallState {
    /// Makes a thread's first state. The first thread starts at seed 0, as a
    /// script does. Each later one gets a stream of its own, so that no thread
    /// repeats another's draws.
    fn new() -> Self {
        static THREADS: AtomicU64 = AtomicU64::new(0);
        let key = match THREADS.fetch_add(1, Ordering::Relaxed) {
            0 => StreamKey::of_seed(0, 0),
            later => StreamKey::of_seed(0, u64::MAX).child(later),
        };
        Self {
            stream: Stream::new(key),
            outer: None,
        }
    }
}

/// Restarts the stream of this thread's single calls, as the statement `seed`
/// does in a script.
pub fn seed(seed: &Value) -> Fallible<()> {
    let seed = seed.as_whole(i64::MIN)? as u64;
    CALLER.with_borrow_mut(|caller| {
        let replication = caller
            .outer
            .as_ref()
            .map_or(0, |environment| environment.replication);
        caller.stream = Stream::new(StreamKey::of_seed(seed, replication));
    });
    Ok(())
}

/// Runs a callback so that its calls draw from the run's own stream, and stop
/// with the run. In a session with one job, it runs on the caller's thread.
pub fn call_back<T: Send + 'static>(
    context: &mut Context,
    callback: impl FnOnce(&Arc<Globals>) -> Fallible<T> + Send + 'static,
) -> Fallible<T> {
    let (globals, callback_state) = (
        context.globals.clone(),
        SingleCallState {
            stream: context.stream.clone(),
            outer: Some(context.environment.clone()),
        },
    );
    let (result, stream) = on_waiting_thread(move || {
        let own = CALLER.replace(callback_state);
        (callback(&globals), CALLER.replace(own).stream)
    })
    .ok_or(Stopped::Interrupted)?;
    context.stream = stream;
    result
}

/// Returns a new stream whose key is drawn from the outer run's stream, or
/// `None` if this thread is not in a callback.
pub(super) fn branch_outer_stream() -> Option<Stream> {
    CALLER.with_borrow_mut(|it| it.outer.is_some().then(|| Stream::new(it.stream.key())))
}

/// Returns the outer run's watch, or `None` if this thread is not in a
/// callback.
pub(super) fn outer_watch() -> Option<Arc<Watch>> {
    CALLER.with_borrow(|caller| Some(caller.outer.as_ref()?.watch.clone()))
}

/// Does `work` as a single call, and sends its output to `listener`. The work
/// may be started twice. If it fails, the random stream stays as it was.
pub fn perform<T: Send + 'static>(
    pace: StartMode,
    listener: Arc<dyn Listener>,
    work: impl Fn(&mut Context) -> Fallible<T> + Send + 'static,
) -> Result<T, RenderedFault> {
    let start = CALLER.with_borrow(|caller| caller.stream.clone());
    let work = move |context: &mut Context| {
        context.stream = start.clone();
        Ok((work(context)?, context.stream.clone()))
    };
    let tried = (pace == StartMode::MayBeQuick).then(|| try_unsupervised(&*listener, &work));
    let (result, stream) = tried.flatten().unwrap_or_else(|| {
        let mailbox = Mailbox::new();
        let runner = &mut Runner::new(&Setup::new(mailbox.clone()));
        mailbox.serve(listener.clone(), outer_watch(), runner, |it| {
            it.run_closure(work)
        })
    })?;
    let has_drawn = CALLER.with_borrow(|caller| caller.outer.is_none() && caller.stream != stream);
    if has_drawn {
        listener
            .note_draws(StreamOwner::Thread)
            .map_err(mailbox::listener_failure)?;
    }
    CALLER.with_borrow_mut(|caller| caller.stream = stream);
    Ok(result)
}

/// A console for a context that holds back all its output, and so never uses
/// it.
struct NullConsole;

impl Console for NullConsole {
    fn emit(&self, _: Emission, _: &Environment) -> Fallible<()> {
        Ok(())
    }
}

/// Tries `work` on this thread. Returns `None` if it runs out of time or
/// panics, so that it must be supervised after all.
fn try_unsupervised<T>(
    listener: &dyn Listener,
    work: &impl Fn(&mut Context) -> Fallible<T>,
) -> Option<Result<T, RenderedFault>> {
    let environment = Environment::new(Arc::new(NullConsole), Arc::default());
    environment.watch.stop_after(UNSUPERVISED_TIME_LIMIT);
    let mut context = Context::new(Arc::new(environment));
    context.held_output = Some(Vec::new());
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&mut context))).ok()?;
    if context.environment.watch.has_timed_out() {
        return None;
    }
    let held = context.held_output.into_iter().flatten();
    let events: Vec<Event> = held.map(|it| Event::of(it, &context.environment)).collect();
    if !events.is_empty()
        && let Err(cause) = listener.receive(events)
    {
        return Some(Err(mailbox::listener_failure(cause)));
    }
    Some(outcome.map_err(RenderedFault::from))
}
