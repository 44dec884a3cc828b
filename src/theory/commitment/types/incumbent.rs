//! The best assignment of responses so far, with the proof of its value.
//!
//! Searches only suggest assignments and bound them. Whatever becomes the
//! incumbent has been solved as a program of its own, and certified.

use super::solution::TypedCommitment;
use super::stack::{Assignment, StackedTypes, Subproblem};
use crate::base::watch::Watch;
use crate::theory::commitment::Commitment;
use crate::theory::lp::{Backend, LpError, ObjectiveValue, Optimum, Solver, Weight};
use crate::theory::numeric::larger;

/// When responses are guessed in floats, a type is taken to be indifferent
/// between normalised payoffs this close. A wrong guess costs only time, since
/// every guess is then solved.
const INDIFFERENCE_TOLERANCE: f64 = 1e-9;
/// The most parts in one batch. A batch's parts all start from the same
/// incumbent, so that the threads cannot affect the answer.
const LARGEST_BATCH: usize = 16;
/// The parts in the first batch. Batches start small and double, so that an
/// early improvement prunes the later parts.
const FIRST_BATCH: usize = 2;

#[derive(Clone)]
pub struct TypesIncumbent<'a> {
    pub stack: &'a StackedTypes<'a>,
    pub watch: &'a Watch,
    backend: Backend,
    /// How far a branch's bound may exceed `value`, and the branch still be
    /// pruned.
    slack: f64,
    pub value: ObjectiveValue,
    best: Option<(Vec<Assignment>, Optimum)>,
    /// The most by which anything that was discarded can beat `value`.
    error: f64,
}

impl<'a> TypesIncumbent<'a> {
    pub fn new(stack: &'a StackedTypes<'a>, solver: &Solver<'a>) -> Self {
        Self {
            stack,
            watch: solver.watch,
            backend: solver.backend,
            slack: solver.slack(stack.leader) / stack.likeliest,
            value: ObjectiveValue::NEG_INFINITY,
            best: None,
            error: 0.0,
        }
    }

    /// Makes the assignments the incumbent if they are better, and returns
    /// whether they were. `optimum` must be that of the assignments' program.
    pub fn accept(&mut self, assignments: &[Assignment], optimum: Optimum) -> bool {
        let is_better = optimum.value.exceeds(&self.value);
        if is_better {
            self.value = optimum.value.clone();
            self.best = Some((assignments.to_vec(), optimum));
        }
        is_better
    }

    /// Solves the program of `assignments`, which must cover every type.
    /// Returns whether that improved the incumbent.
    pub fn offer(&mut self, assignments: &[Assignment]) -> Result<bool, LpError> {
        let (stack, solver) = (self.stack, Solver::new(self.backend, self.watch));
        let optimum = solver.improve(&Subproblem { stack, assignments }, &self.value)?;
        self.error = larger(self.error, solver.error_bound());
        Ok(optimum.is_some_and(|optimum| self.accept(assignments, optimum)))
    }

    /// Runs a local search. It offers the responses to `strategy`, and then the
    /// responses to each better strategy that this leads to.
    pub fn climb_from(&mut self, strategy: &[Weight]) -> Result<(), LpError> {
        let mut assignments = self.responses_to(strategy);
        while self.offer(&assignments)?
            && let Some((_, optimum)) = &self.best
        {
            assignments = self.responses_to(&optimum.mix.weights);
        }
        Ok(())
    }

    /// Returns each type's best response to `strategy` as far as floats can
    /// tell, with ties broken for the leader.
    fn responses_to(&self, strategy: &[Weight]) -> Vec<Assignment> {
        let stack = self.stack;
        let mean = |values: &[f64]| {
            strategy
                .iter()
                .map(|x| x.amount * values[x.at])
                .sum::<f64>()
        };
        let response = |follower| {
            let payoff = |each: Assignment| mean(stack.payoffs(each));
            let most = stack.responses(follower).map(payoff).fold(f64::MIN, larger);
            let best = stack
                .responses(follower)
                .filter(|&each| payoff(each) >= most - INDIFFERENCE_TOLERANCE);
            best.max_by(|&a, &b| mean(stack.earnings(a)).total_cmp(&mean(stack.earnings(b))))
        };
        (0..stack.followers.len()).filter_map(response).collect()
    }

    /// Returns whether a branch with this certified bound can be dropped, and
    /// records any value that dropping it may give up.
    pub fn prunes(&mut self, upper_bound: f64) -> bool {
        let is_pruned = upper_bound <= self.value.float.next_down() + self.slack;
        if is_pruned && upper_bound > self.value.float {
            self.error = larger(self.error, upper_bound - self.value.float);
        }
        is_pruned
    }

    /// Runs `search` on each part of a problem, sharing them among threads.
    pub fn search_parts<T: Sync>(
        &mut self,
        mut parts: &[T],
        search: impl Fn(&T, &mut Self) -> Result<(), LpError> + Sync,
    ) -> Result<(), LpError> {
        let task = self.watch.task("branches", Some(parts.len() as u64));
        let mut size = FIRST_BATCH;
        while !parts.is_empty() {
            let (batch, later) = parts.split_at(size.min(parts.len()));
            let found = self.watch.workers.map(batch, |part| {
                let mut own = self.clone();
                search(part, &mut own)?;
                task.advance(1)?;
                Ok::<_, LpError>(own)
            })?;
            for other in found {
                self.error = larger(self.error, other.error);
                if other.value.exceeds(&self.value) {
                    (self.value, self.best) = (other.value, other.best);
                }
            }
            (parts, size) = (later, LARGEST_BATCH.min(2 * size));
        }
        Ok(())
    }

    /// Returns each type's response to the best strategy, and tells `solver`
    /// how far from the optimum that can be.
    pub fn finish(self, solver: &Solver) -> Result<TypedCommitment, LpError> {
        solver.allow_for(2.0 * self.error);
        let (assignments, optimum) = self.best.ok_or(LpError::Inconsistent)?;
        let subproblem = Subproblem {
            stack: self.stack,
            assignments: &assignments,
        };
        let mut ties = vec![Vec::new(); assignments.len()];
        for &constraint in &optimum.tight {
            let (owner, action) = subproblem.locate(constraint);
            ties[owner.follower].push(action);
        }
        let mut in_order = assignments.clone();
        in_order.sort_by_key(|assignment| assignment.follower);
        let answers = in_order.iter().zip(ties).map(|(assignment, ties)| {
            Commitment::new(optimum.mix.clone(), assignment.response, ties.into())
        });
        Ok(TypedCommitment(answers.collect()))
    }
}
