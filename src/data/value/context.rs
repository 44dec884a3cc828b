//! The state that running code works in: global variables, the random stream
//! and pending output.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError};

use super::{Emission, Environment, Fallible, Fault, Value};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Sources;
use crate::base::stream::{Stream, StreamKey};
use crate::base::watch::Stopped;
use crate::base::{limits, stack};

/// An experiment drops a note if one for the same place is among this many of
/// its latest held emissions.
const RECENT_EMISSIONS: usize = 16;

/// A script's top-level variables. Each name keeps its slot for good, so
/// resolved code can refer to the slot and needs no look-up by name.
#[derive(Clone, Default)]
pub struct Globals {
    slots: HashMap<Arc<str>, usize>,
    values: Vec<Value>,
    /// The scripts that define the variables, which are held here because they
    /// must live as long as the variables do.
    _sources: Option<Arc<Sources>>,
}

impl Globals {
    /// Returns the slot of a name. A new name gets a slot with no value.
    pub fn declare(&mut self, name: &Arc<str>) -> usize {
        *self.slots.entry(name.clone()).or_insert_with(|| {
            self.values.push(Value::Nothing);
            self.values.len() - 1
        })
    }

    pub fn bind(&mut self, name: &Arc<str>, value: Value) {
        let slot = self.declare(name);
        self.values[slot] = value.stored();
    }

    pub fn slot(&self, name: &str) -> Option<usize> {
        self.slots.get(name).copied()
    }

    /// Returns the slot that the next new name will get.
    pub fn next_slot(&self) -> usize {
        self.values.len()
    }

    /// Returns the value in a slot, or `None` if it has not been set.
    #[inline]
    pub fn at(&self, slot: usize) -> Option<&Value> {
        self.values
            .get(slot)
            .filter(|value| !matches!(value, Value::Nothing))
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.at(self.slot(name)?)
    }

    /// Returns the variables that have a value, in the order in which they were
    /// declared.
    pub fn bound(&self) -> Vec<(&Arc<str>, &Value)> {
        let mut slots: Vec<_> = self.slots.iter().collect();
        slots.sort_by_key(|(_, slot)| **slot);
        slots
            .into_iter()
            .filter_map(|(name, &slot)| Some((name, self.at(slot)?)))
            .collect()
    }
}

/// Everything that running code can reach. Each piece of an experiment works on
/// its own copy.
#[derive(Clone)]
pub struct Context {
    pub environment: Arc<Environment>,
    pub globals: Arc<Globals>,
    pub stream: Stream,
    /// The number of `seed` statements that have run.
    pub seeds: u64,
    /// The identifier of the innermost running experiment, or 0 outside any.
    pub experiment: u64,
    /// The output that is being held back. Inside an experiment, output waits
    /// here so that it comes out in order.
    pub held_output: Option<Vec<Emission>>,
    /// The number of calls that have begun and not yet returned.
    pub depth: usize,
    /// The watch's generation when this run began. If the watch has moved to
    /// another, this run was abandoned.
    pub generation: u64,
}

impl Context {
    pub fn new(environment: Arc<Environment>) -> Self {
        let stream = Stream::new(StreamKey::of_seed(0, environment.replication));
        let generation = environment.watch.generation();
        let globals = Globals {
            _sources: Some(environment.sources.clone()),
            ..Globals::default()
        };
        Self {
            environment,
            generation,
            globals: Arc::new(globals),
            stream,
            seeds: 0,
            experiment: 0,
            held_output: None,
            depth: 0,
        }
    }

    /// Returns a copy of the context without the output that it holds.
    pub fn fork(&self) -> Self {
        Self {
            environment: self.environment.clone(),
            globals: self.globals.clone(),
            stream: self.stream.clone(),
            held_output: self.held_output.as_ref().map(|_| Vec::new()),
            ..*self
        }
    }

    pub fn bind(&mut self, name: &Arc<str>, value: Value) {
        Arc::make_mut(&mut self.globals).bind(name, value);
    }

    /// Returns the key of the random stream for a script's seed, with `--seed`
    /// mixed in.
    pub fn seed_key(&self, seed: &Value) -> Fallible<StreamKey> {
        Ok(StreamKey::of_seed(
            seed.as_whole(i64::MIN)? as u64,
            self.environment.replication,
        ))
    }

    /// Fails if the run must stop, or was abandoned and must not show or write
    /// anything more.
    #[inline]
    pub fn check(&self) -> Result<(), Stopped> {
        self.environment.watch.check()?;
        if self.is_abandoned() {
            Err(Stopped::Interrupted)
        } else {
            Ok(())
        }
    }

    #[inline]
    fn is_abandoned(&self) -> bool {
        self.generation != self.environment.watch.generation()
    }

    /// Sends output to the console, or holds it inside an experiment. A
    /// repeated note is dropped.
    pub fn emit(&mut self, emission: Emission) -> Fallible<()> {
        if self.is_abandoned() {
            return Err(Stopped::Interrupted.into());
        }
        match (&mut self.held_output, emission) {
            (_, Emission::Value(Value::Nothing, _)) => Ok(()),
            // An experiment's cases would each repeat the note.
            (Some(held), Emission::Note(note))
                if (held.iter().rev().take(RECENT_EMISSIONS))
                    .any(|it| matches!(it, Emission::Note(it) if it.span == note.span)) =>
            {
                Ok(())
            }
            (Some(held), emission) => {
                held.push(emission);
                Ok(limits::RESULT_ROWS.check(held.len())?)
            }
            (None, Emission::Note(note)) if !is_first_note(&note, &self.environment) => Ok(()),
            (None, emission) => self.environment.console.emit(emission, &self.environment),
        }
    }

    /// Whether [`Context::advise`] would show a note. An experiment's cases get
    /// no advice, so a caller need not work any out for them.
    #[inline]
    pub fn takes_advice(&self) -> bool {
        self.experiment == 0
    }

    /// Shows a note, unless an experiment is running.
    pub fn advise(&mut self, note: Diagnostic) -> Fallible<()> {
        match self.takes_advice() {
            true => self.emit(Emission::Note(note)),
            false => Ok(()),
        }
    }

    /// Runs a function's body one call deeper, and fails if that passes the
    /// limit on calls or on the stack.
    #[inline]
    pub fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        const HINT: &str = "does the recursion have a case that ends it?";
        self.check()?;
        limits::CALL_DEPTH
            .check(self.depth + 1)
            .map_err(|limit| Fault::new(limit).hint(HINT))?;
        if stack::is_nearly_full() {
            return Err(Fault::new("these calls nest past the limit of the stack").hint(HINT));
        }
        self.depth += 1;
        let outcome = body(self);
        self.depth -= 1;
        outcome
    }
}

/// Records the note's place, and returns whether it is the first note there. A
/// place in the script gets one note, even in a loop.
fn is_first_note(note: &Diagnostic, environment: &Environment) -> bool {
    let mut noted = environment
        .noted
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    let is_first = !noted.contains(&note.span);
    if is_first {
        noted.push(note.span);
    }
    is_first
}
