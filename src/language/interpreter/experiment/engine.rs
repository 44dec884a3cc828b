//! Runs an experiment's clauses.
//!
//! Each pass of a loop seeds a stream from its position, and loops are cut into
//! pieces by their lengths alone. So neither the draws nor the order of float
//! additions depends on the number of threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::pieces::{self, Cancellation};
use super::tally::{Coordinate, Tally};
use crate::base::stream::{Key, Stream};
use crate::base::watch::Task;
use crate::data::value::{Context, Fallible, Fault, Place, Record, Value};
use crate::language::interpreter::node::{Clause, Plan};

/// Enough pieces to keep many cores evenly busy, and few enough that merging
/// them costs nothing.
const PIECES: u64 = 256;
const LONGEST_PIECE: u64 = 4096;
/// The whole experiment, in units of progress.
const WHOLE: f64 = (1_u64 << 50) as f64;
const CASES_BETWEEN_REPORTS: u32 = 256;

struct Engine<'a> {
    plan: &'a Plan,
    task: Task<'a>,
}

struct Worker {
    locals: Vec<Value>,
    context: Context,
    /// The sweep values so far.
    key: Vec<Coordinate>,
    tally: Tally,
    unreported: f64,
    cases: u32,
}

/// Where one pass of the loops stands.
#[derive(Clone, Copy)]
struct Pass<'a> {
    key: Key,
    /// The product of the enclosing loops' lengths.
    siblings: u64,
    /// Its share of the whole experiment, for the progress bar.
    share: f64,
    /// Counted from 1, once inside `trials`.
    trial: Option<u64>,
    cancellation: Option<&'a Cancellation<'a>>,
}

/// One `sweep` or `trials`, with its length known.
struct Loop<'a> {
    clause: usize,
    length: u64,
    /// A sweep's slot, its values, and whether their positions order the rows.
    sweep: Option<(usize, &'a [Value], bool)>,
}

#[derive(PartialEq, Eq)]
enum Flow {
    Continue,
    Finish,
}

pub fn run(plan: &Plan, key: Key, locals: &[Value], outer: &mut Context) -> Fallible<Tally> {
    static EXPERIMENTS: AtomicU64 = AtomicU64::new(1);
    let environment = outer.environment.clone();
    let engine = Engine {
        plan,
        task: environment.watch.task("", Some(WHOLE as u64)),
    };
    let mut worker = Worker::new(locals, outer, &[]);
    worker.context.stream = Stream::new(key);
    worker.context.experiment = EXPERIMENTS.fetch_add(1, Relaxed);
    // Inside another experiment the threads are busy already.
    let siblings = if outer.experiment == 0 { 1 } else { PIECES };
    let outcome = engine.clauses(
        0,
        &mut worker,
        Pass {
            key,
            siblings,
            share: WHOLE,
            trial: None,
            cancellation: None,
        },
    );
    release(&mut worker.context, outer)?;
    outcome.map(|_| worker.tally)
}

fn release(from: &mut Context, to: &mut Context) -> Fallible<()> {
    from.held
        .take()
        .into_iter()
        .flatten()
        .try_for_each(|emission| to.emit(emission))
}

impl Worker {
    fn new(locals: &[Value], context: &Context, key: &[Coordinate]) -> Self {
        Self {
            locals: locals.to_vec(),
            context: context.fork(),
            key: key.to_vec(),
            tally: Tally::default(),
            unreported: 0.0,
            cases: 0,
        }
    }
}

impl Engine<'_> {
    /// Runs the clauses from `first` on.
    fn clauses(&self, first: usize, worker: &mut Worker, pass: Pass) -> Fallible<Flow> {
        for (position, clause) in self.plan.clauses.iter().enumerate().skip(first) {
            let (locals, context) = (worker.locals.as_mut_slice(), &mut worker.context);
            let name_case = |fault| self.name_case(fault, &worker.key, pass);
            match clause {
                Clause::Let(slot, node) => {
                    locals[*slot] = node.evaluate(locals, context).map_err(name_case)?.stored()
                }
                Clause::Group(slot, node) => {
                    locals[*slot] = node.evaluate(locals, context).map_err(name_case)?.stored();
                    if !locals[*slot].is_sortable() {
                        return Err(name_case(
                            locals[*slot]
                                .mismatch("a number, a text, a truth value or a list to group by")
                                .at(node.span),
                        ));
                    }
                }
                Clause::Assert(assertion) => assertion.check(locals, context).map_err(name_case)?,
                Clause::Where(condition) => {
                    if !condition.truth(locals, context).map_err(name_case)? {
                        return self.end_case(worker, pass);
                    }
                }
                Clause::Trials(node) => {
                    let count = node
                        .evaluate(locals, context)
                        .and_then(|count| count.as_whole(1).at(node.span));
                    return self.repeat(
                        &Loop {
                            clause: position,
                            length: count.map_err(name_case)? as u64,
                            sweep: None,
                        },
                        worker,
                        pass,
                    );
                }
                Clause::Sweep { slot, list, varies } => {
                    let values = list
                        .evaluate(locals, context)
                        .and_then(|values| values.to_items().at(list.span));
                    let values = values.map_err(name_case)?;
                    let is_positional = !varies || !values.iter().all(Value::is_sortable);
                    let sweep = Some((*slot, &values[..], is_positional));
                    return self.repeat(
                        &Loop {
                            clause: position,
                            length: values.len() as u64,
                            sweep,
                        },
                        worker,
                        pass,
                    );
                }
            }
        }
        if self.plan.is_search {
            let variables = self
                .plan
                .variables
                .iter()
                .map(|variable| (variable.name.clone(), worker.locals[variable.slot].clone()));
            let trial = ("trial".into(), (pass.trial.unwrap_or(1) as usize).into());
            worker.tally.found = Some(Record::new(variables.chain([trial]))?);
            return Ok(Flow::Finish);
        }
        let sweeps = worker.key.len();
        worker
            .key
            .extend(self.plan.groups.iter().map(|group| Coordinate {
                position: 0,
                value: worker.locals[group.slot].clone(),
            }));
        let counted = worker.tally.count(self.plan, &worker.key, &worker.locals);
        worker.key.truncate(sweeps);
        counted.map_err(|fault| self.name_case(fault, &worker.key, pass))?;
        self.end_case(worker, pass)
    }

    #[inline]
    fn end_case(&self, worker: &mut Worker, pass: Pass) -> Fallible<Flow> {
        worker.unreported += pass.share;
        worker.cases += 1;
        if worker.cases == CASES_BETWEEN_REPORTS || worker.unreported > WHOLE / 1024.0 {
            self.report(worker)?;
        }
        Ok(Flow::Continue)
    }

    fn report(&self, worker: &mut Worker) -> Fallible<()> {
        worker.cases = 0;
        Ok(self
            .task
            .advance(std::mem::take(&mut worker.unreported) as u64)?)
    }

    #[cold]
    fn name_case(&self, fault: Fault, key: &[Coordinate], pass: Pass) -> Fault {
        let sweeps = self
            .plan
            .sweeps
            .iter()
            .zip(key)
            .map(|(sweep, coordinate)| format!("{} = {}", sweep.name, coordinate.value));
        let parts: Vec<String> = sweeps
            .chain(pass.trial.map(|trial| format!("trial {trial}")))
            .collect();
        if parts.is_empty() {
            fault
        } else {
            fault.note(format!("at {}", parts.join(", ")), None)
        }
    }

    fn repeat(&self, this: &Loop, worker: &mut Worker, pass: Pass) -> Fallible<Flow> {
        let size = this
            .length
            .div_ceil(PIECES.div_ceil(pass.siblings))
            .clamp(1, LONGEST_PIECE);
        if pass.siblings >= PIECES || size >= this.length {
            return self.passes(this, 0..this.length, worker, pass);
        }
        let template = Worker::new(&worker.locals, &worker.context, &worker.key);
        let work = |piece: u64, cancellation: &Cancellation| {
            let mut own = Worker::new(&template.locals, &template.context, &template.key);
            own.context.held = Some(Vec::new());
            let range = piece * size..this.length.min((piece + 1) * size);
            let outcome = self.passes(
                this,
                range,
                &mut own,
                Pass {
                    cancellation: Some(cancellation),
                    ..pass
                },
            );
            let outcome = outcome.and_then(|flow| self.report(&mut own).map(|()| flow));
            let is_last = !matches!(outcome, Ok(Flow::Continue));
            ((own, outcome), is_last)
        };
        let mut ending = Ok(Flow::Continue);
        let take = |(mut piece, outcome): (Worker, Fallible<Flow>)| {
            ending = release(&mut piece.context, &mut worker.context)
                .and(worker.tally.merge(piece.tally))
                .and(outcome);
            matches!(ending, Ok(Flow::Continue))
        };
        pieces::in_order(
            this.length.div_ceil(size),
            template.context.environment.watch.workers.pool(),
            pass.cancellation,
            work,
            take,
        );
        ending
    }

    fn passes(
        &self,
        this: &Loop,
        range: Range<u64>,
        worker: &mut Worker,
        outer: Pass,
    ) -> Fallible<Flow> {
        let (siblings, share) = (
            outer.siblings.saturating_mul(this.length),
            outer.share / this.length as f64,
        );
        let depth = worker.key.len();
        for index in range {
            worker.context.environment.watch.check()?;
            if outer.cancellation.is_some_and(Cancellation::is_due) {
                return Ok(Flow::Finish);
            }
            let mut pass = Pass {
                key: outer.key.child(index),
                siblings,
                share,
                ..outer
            };
            worker.context.stream = Stream::new(pass.key);
            match this.sweep {
                Some((slot, values, is_positional)) => {
                    let value = &values[index as usize];
                    worker.locals[slot] = value.clone();
                    worker.key.push(Coordinate {
                        position: if is_positional { index as usize } else { 0 },
                        value: value.clone(),
                    });
                }
                None => {
                    pass.trial = Some(
                        (outer.trial.unwrap_or(1) - 1)
                            .saturating_mul(this.length)
                            .saturating_add(index + 1),
                    )
                }
            }
            let flow = self.clauses(this.clause + 1, worker, pass)?;
            worker.key.truncate(depth);
            if flow == Flow::Finish {
                return Ok(Flow::Finish);
            }
        }
        Ok(Flow::Continue)
    }
}
