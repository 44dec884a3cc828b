//! Runs an experiment's clauses, and shares its loops out among threads.
//!
//! A *pass* is one iteration of a loop, and a *piece* is a run of consecutive
//! passes that one thread takes. For example, a lone `trials 1000` is cut into
//! 250 pieces of 4 passes.
//!
//! Each pass seeds its random stream from its position. Loops are cut into
//! pieces by their lengths alone, and the pieces are merged in order. So
//! neither the draws nor the order of float additions depends on the number of
//! threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::pieces::{self, Cancellation};
use super::tally::{Coordinate, Tally};
use crate::base::stream::{Stream, StreamKey};
use crate::base::watch::Task;
use crate::data::value::{AtSpan, Context, Fallible, Fault, Record, Value};
use crate::language::interpreter::node::{ExperimentPlan, ResolvedClause};

/// Nested loops are cut into about this many pieces in all. That is enough to
/// keep many cores evenly busy, and few enough that merging them costs nothing.
const TARGET_PIECES: u64 = 256;
/// A loop that is cut has at most this many passes in each piece.
const LONGEST_PIECE: u64 = 4096;
/// The whole experiment counts as this many units of progress.
const TOTAL_PROGRESS: f64 = (1_u64 << 50) as f64;
/// A worker reports its progress after at most this many cases.
const CASES_BETWEEN_REPORTS: u32 = 256;
/// A worker also reports once it has made more than this much progress, so that
/// the bar moves when the cases are few and slow.
const PROGRESS_BETWEEN_REPORTS: f64 = TOTAL_PROGRESS / 1024.0;

/// What all the threads of one experiment share.
struct ExperimentRunner<'a> {
    plan: &'a ExperimentPlan,
    task: Task<'a>,
}

/// The state that one piece, or the experiment as a whole, works in.
struct Worker {
    locals: Vec<Value>,
    context: Context,
    /// The values of the sweeps that enclose the current clause.
    coordinates: Vec<Coordinate>,
    tally: Tally,
    /// The progress made since the last report.
    unreported: f64,
    /// The number of cases since the last report.
    cases: u32,
}

/// The place of one pass within the loops around it.
#[derive(Clone, Copy)]
struct Pass<'a> {
    /// The seed of this pass's random stream, from which the passes inside it
    /// derive theirs.
    key: StreamKey,
    /// The product of the enclosing loops' lengths. The larger it is, the fewer
    /// pieces an inner loop is cut into.
    pass_count: u64,
    /// This pass's part of [`TOTAL_PROGRESS`], for the progress bar.
    share: f64,
    /// The number of the trial, counted from 1. It is `None` outside `trials`.
    trial: Option<u64>,
    cancellation: Option<&'a Cancellation<'a>>,
}

/// One `sweep` or `trials`, with its length known.
struct Loop<'a> {
    /// The loop's position among the plan's clauses.
    clause: usize,
    length: u64,
    /// A sweep's slot, its values, and whether their positions order the rows.
    sweep: Option<(usize, &'a [Value], bool)>,
}

#[derive(PartialEq, Eq)]
enum Flow {
    Continue,
    /// No more cases are needed, because `find` has found one or the piece was
    /// cancelled.
    Finish,
}

/// Runs an experiment whose random streams derive from `key`, and returns the
/// tally of its cases.
pub fn run(
    plan: &ExperimentPlan,
    key: StreamKey,
    locals: &[Value],
    outer: &mut Context,
) -> Fallible<Tally> {
    static EXPERIMENTS: AtomicU64 = AtomicU64::new(1);
    let environment = outer.environment.clone();
    let engine = ExperimentRunner {
        plan,
        task: environment.watch.task("", Some(TOTAL_PROGRESS as u64)),
    };
    let mut worker = Worker::new(locals, outer, &[]);
    worker.context.stream = Stream::new(key);
    worker.context.experiment = EXPERIMENTS.fetch_add(1, Relaxed);
    // Inside another experiment the threads are busy already. Starting the
    // count at `TARGET_PIECES` keeps every loop from being cut.
    let pass_count = if outer.experiment == 0 {
        1
    } else {
        TARGET_PIECES
    };
    let outcome = engine.run_clauses(
        0,
        &mut worker,
        Pass {
            key,
            pass_count,
            share: TOTAL_PROGRESS,
            trial: None,
            cancellation: None,
        },
    );
    flush_output(&mut worker.context, outer)?;
    outcome.map(|_| worker.tally)
}

/// Emits through `to` the output that `from` has held back.
fn flush_output(from: &mut Context, to: &mut Context) -> Fallible<()> {
    from.held_output
        .take()
        .into_iter()
        .flatten()
        .try_for_each(|emission| to.emit(emission))
}

impl Worker {
    fn new(locals: &[Value], context: &Context, coordinates: &[Coordinate]) -> Self {
        Self {
            locals: locals.to_vec(),
            context: context.fork(),
            coordinates: coordinates.to_vec(),
            tally: Tally::default(),
            unreported: 0.0,
            cases: 0,
        }
    }
}

impl ExperimentRunner<'_> {
    /// Runs the clauses from position `first` on. A loop runs the clauses after
    /// it once for each pass, and a case that reaches the end is recorded.
    fn run_clauses(&self, first: usize, worker: &mut Worker, pass: Pass) -> Fallible<Flow> {
        for (position, clause) in self.plan.clauses.iter().enumerate().skip(first) {
            let (locals, context) = (worker.locals.as_mut_slice(), &mut worker.context);
            let note_case = |fault| self.note_case(fault, &worker.coordinates, pass);
            match clause {
                ResolvedClause::Let(slot, node) => {
                    locals[*slot] = node.evaluate(locals, context).map_err(note_case)?.stored()
                }
                ResolvedClause::Group(slot, node) => {
                    locals[*slot] = node.evaluate(locals, context).map_err(note_case)?.stored();
                    if !locals[*slot].is_sortable() {
                        return Err(note_case(
                            locals[*slot]
                                .mismatch("a number, a text, a truth value or a list to group by")
                                .at(node.span),
                        ));
                    }
                }
                ResolvedClause::Assert(assertion) => {
                    assertion.check(locals, context).map_err(note_case)?
                }
                ResolvedClause::Where(condition) => {
                    if !condition.truth(locals, context).map_err(note_case)? {
                        return self.end_case(worker, pass);
                    }
                }
                ResolvedClause::Trials(node) => {
                    let count = node
                        .evaluate(locals, context)
                        .and_then(|count| count.as_whole(1).at(node.span));
                    return self.run_loop(
                        &Loop {
                            clause: position,
                            length: count.map_err(note_case)? as u64,
                            sweep: None,
                        },
                        worker,
                        pass,
                    );
                }
                ResolvedClause::Sweep { slot, list, varies } => {
                    let values = list
                        .evaluate(locals, context)
                        .and_then(|values| values.to_items().at(list.span));
                    let values = values.map_err(note_case)?;
                    let is_positional = !varies || !values.iter().all(Value::is_sortable);
                    let sweep = Some((*slot, &values[..], is_positional));
                    return self.run_loop(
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
        let sweeps = worker.coordinates.len();
        worker
            .coordinates
            .extend(self.plan.groups.iter().map(|group| Coordinate {
                position: 0,
                value: worker.locals[group.slot].clone(),
            }));
        let counted = worker
            .tally
            .add_case(self.plan, &worker.coordinates, &worker.locals);
        worker.coordinates.truncate(sweeps);
        counted.map_err(|fault| self.note_case(fault, &worker.coordinates, pass))?;
        self.end_case(worker, pass)
    }

    /// Counts a case towards the progress, and reports that if it is time to.
    #[inline]
    fn end_case(&self, worker: &mut Worker, pass: Pass) -> Fallible<Flow> {
        worker.unreported += pass.share;
        worker.cases += 1;
        if worker.cases == CASES_BETWEEN_REPORTS || worker.unreported > PROGRESS_BETWEEN_REPORTS {
            self.report_progress(worker)?;
        }
        Ok(Flow::Continue)
    }

    fn report_progress(&self, worker: &mut Worker) -> Fallible<()> {
        worker.cases = 0;
        Ok(self
            .task
            .advance(std::mem::take(&mut worker.unreported) as u64)?)
    }

    /// Adds a note to an error that says which sweep values and trial it arose
    /// at.
    #[cold]
    fn note_case(&self, fault: Fault, coordinates: &[Coordinate], pass: Pass) -> Fault {
        let sweeps = self
            .plan
            .sweeps
            .iter()
            .zip(coordinates)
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

    /// Runs a whole loop. It is cut into pieces, unless the loops around it
    /// have enough passes already or it would make just one piece.
    fn run_loop(&self, this_loop: &Loop, worker: &mut Worker, pass: Pass) -> Fallible<Flow> {
        let size = this_loop
            .length
            .div_ceil(TARGET_PIECES.div_ceil(pass.pass_count))
            .clamp(1, LONGEST_PIECE);
        if pass.pass_count >= TARGET_PIECES || size >= this_loop.length {
            return self.run_passes(this_loop, 0..this_loop.length, worker, pass);
        }
        let template = Worker::new(&worker.locals, &worker.context, &worker.coordinates);
        let work = |piece: u64, cancellation: &Cancellation| {
            let mut own = Worker::new(&template.locals, &template.context, &template.coordinates);
            own.context.held_output = Some(Vec::new());
            let range = piece * size..this_loop.length.min((piece + 1) * size);
            let outcome = self.run_passes(
                this_loop,
                range,
                &mut own,
                Pass {
                    cancellation: Some(cancellation),
                    ..pass
                },
            );
            let outcome = outcome.and_then(|flow| self.report_progress(&mut own).map(|()| flow));
            let is_last = !matches!(outcome, Ok(Flow::Continue));
            ((own, outcome), is_last)
        };
        let mut ending = Ok(Flow::Continue);
        let take = |(mut piece, outcome): (Worker, Fallible<Flow>)| {
            ending = flush_output(&mut piece.context, &mut worker.context)
                .and(worker.tally.merge(piece.tally))
                .and(outcome);
            matches!(ending, Ok(Flow::Continue))
        };
        pieces::in_order(
            this_loop.length.div_ceil(size),
            template.context.environment.watch.workers.pool(),
            pass.cancellation,
            work,
            take,
        );
        ending
    }

    /// Runs the passes in `range` one after another, on this thread.
    fn run_passes(
        &self,
        this_loop: &Loop,
        range: Range<u64>,
        worker: &mut Worker,
        outer: Pass,
    ) -> Fallible<Flow> {
        let (pass_count, share) = (
            outer.pass_count.saturating_mul(this_loop.length),
            outer.share / this_loop.length as f64,
        );
        let depth = worker.coordinates.len();
        for index in range {
            worker.context.environment.watch.check()?;
            if outer.cancellation.is_some_and(Cancellation::is_cancelled) {
                return Ok(Flow::Finish);
            }
            let mut pass = Pass {
                key: outer.key.child(index),
                pass_count,
                share,
                ..outer
            };
            worker.context.stream = Stream::new(pass.key);
            match this_loop.sweep {
                Some((slot, values, is_positional)) => {
                    let value = &values[index as usize];
                    worker.locals[slot] = value.clone();
                    worker.coordinates.push(Coordinate {
                        position: if is_positional { index as usize } else { 0 },
                        value: value.clone(),
                    });
                }
                None => {
                    pass.trial = Some(
                        (outer.trial.unwrap_or(1) - 1)
                            .saturating_mul(this_loop.length)
                            .saturating_add(index + 1),
                    )
                }
            }
            let flow = self.run_clauses(this_loop.clause + 1, worker, pass)?;
            worker.coordinates.truncate(depth);
            if flow == Flow::Finish {
                return Ok(Flow::Finish);
            }
        }
        Ok(Flow::Continue)
    }
}
