//! Conitzer and Sandholm's multiple LPs: one linear program for each of the
//! follower's actions.
//!
//! Each program finds the leader's best strategy among those that induce one
//! response, and the best of those optima is the strong Stackelberg
//! equilibrium. [`exhaustive`] solves all the programs, and [`bounded`] skips
//! those that cannot beat the best so far.

use multiversion::multiversion;

use super::region::{Region, column_maxima};
use super::screening::Screening;
use super::{Bimatrix, Commitment, leaders_maximand, pure};
use crate::base::watch::{Stopped, Watch};
use crate::theory::error::SolveError;
use crate::theory::game::{Game, Objective};
use crate::theory::lp::{Backend, Extra, LpError, ObjectiveValue, Solver};
use crate::theory::numeric::argmax;

/// What the leader can make of one action of the follower's.
pub enum Feasibility {
    /// No strategy induces the action, as `is_pruned` showed without a
    /// program.
    Pruned,
    /// No strategy induces the action, as its program showed.
    Infeasible,
    /// The action can be induced, and this is the best commitment that does so.
    Feasible(Commitment),
}

/// Returns whether the action is ruled out by Theorem 1 of White, Nguyen and
/// Nguyen: a satisficer's action is never a best response if and only if its
/// column is all 0 and every row has a 1.
#[inline]
pub fn is_pruned(follower: &Objective, action: usize) -> bool {
    follower.is_satisfaction()
        && follower.column(action).sum::<f64>() == 0.0
        && (0..follower.rows()).all(|row| follower.row(row).contains(&1.0))
}

/// Returns the leader's greatest value in one column, exactly if `solver` is
/// exact.
pub fn column_maximum(leader: &Objective, column: usize, solver: &Solver) -> ObjectiveValue {
    solver.value_at(
        leader,
        argmax(leader.column(column)).0 * leader.columns() + column,
    )
}

/// Finds the best commitment by branch and bound over the responses. The first
/// incumbent is the best pure commitment, and a response's upper bound is its
/// column's maximum. Responses are tried by falling bound, until none can beat
/// the incumbent.
#[multiversion(targets("x86_64+avx+avx2"))]
pub(super) fn bounded(matrices: Bimatrix, solver: &Solver) -> Result<Commitment, LpError> {
    if Screening::suits(matrices, solver) {
        return screened(matrices, solver);
    }
    let start = pure::optimistic(matrices);
    let mut incumbent = start.commitment();
    let mut lower_bound = solver.value_at(
        matrices.leader,
        start.row * matrices.leader.columns() + start.column,
    );
    let mut maxima = column_maxima(matrices.leader);
    // Picking the next action each time beats sorting, since most solves stop
    // after one or two.
    loop {
        let (response, upper_bound) = argmax(maxima.iter().copied());
        let can_win = match solver.is_exact() {
            true => {
                upper_bound > start.value
                    && column_maximum(matrices.leader, response, solver).exceeds(&lower_bound)
            }
            false => upper_bound > lower_bound.float,
        };
        if !can_win {
            break;
        }
        maxima[response] = f64::NEG_INFINITY;
        if !is_pruned(matrices.follower, response)
            && let Some(optimum) = solver.improve_monomorphised(
                &Region { matrices, response },
                &lower_bound,
                Extra::Nothing,
            )?
            && optimum.value.exceeds(&lower_bound)
        {
            lower_bound = optimum.value;
            incumbent = Commitment::new(optimum.mix, response, optimum.tight);
        }
    }
    Ok(incumbent)
}

/// Does the search of [`bounded`] in a game so large that it pays to tighten
/// the responses' bounds by [`Screening`] first.
#[inline(never)]
fn screened(matrices: Bimatrix, solver: &Solver) -> Result<Commitment, LpError> {
    let (leader, start) = (matrices.leader, pure::optimistic(matrices));
    let maxima = column_maxima(leader);
    let screening = Screening::new(matrices, &maxima, start.value, solver)?;
    let mut incumbent = start.commitment();
    let mut lower_bound = solver.value_at(leader, start.row * leader.columns() + start.column);
    let mut order: Vec<usize> = (0..maxima.len())
        .filter(|&j| maxima[j] > start.value)
        .collect();
    order.sort_by(|&a, &b| maxima[b].total_cmp(&maxima[a]));
    order.sort_by_key(|&response| !screening.is_promising(response));
    let task = solver.watch.task("responses", None);
    for response in order {
        if !screening.rules_out(response, &lower_bound, solver)
            && column_maximum(leader, response, solver).exceeds(&lower_bound)
            && !is_pruned(matrices.follower, response)
        {
            task.advance(1)?;
            if let Some(optimum) = solver.improve(&Region { matrices, response }, &lower_bound)?
                && optimum.value.exceeds(&lower_bound)
            {
                lower_bound = optimum.value;
                incumbent = Commitment::new(optimum.mix, response, optimum.tight);
            }
        }
    }
    Ok(incumbent)
}

/// Returns the result of `work` on each response, using several threads if the
/// game is large.
fn for_each_response<T: Send, E: Send + From<Stopped>>(
    matrices: Bimatrix,
    watch: &Watch,
    work: impl Fn(usize) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let responses = 0..matrices.follower.columns();
    if !Screening::is_large(matrices) {
        return responses.map(work).collect();
    }
    let task = watch.task("responses", Some(responses.len() as u64));
    watch.workers.map(&Vec::from_iter(responses), |&response| {
        task.advance(1)?;
        work(response)
    })
}

/// Finds the best commitment by solving the program of every response that
/// [`is_pruned`] leaves.
pub(super) fn exhaustive(matrices: Bimatrix, solver: &Solver) -> Result<Commitment, LpError> {
    let (backend, watch) = (solver.backend, solver.watch);
    let optima = for_each_response(matrices, watch, |response| {
        let own = Solver::new(backend, watch);
        let optimum = match is_pruned(matrices.follower, response) {
            true => None,
            false => own.maximise(&Region { matrices, response })?,
        };
        Ok::<_, LpError>((optimum, own.error_bound()))
    })?;
    let (mut incumbent, mut lower_bound) = (None, ObjectiveValue::NEG_INFINITY);
    for (response, (optimum, error)) in optima.into_iter().enumerate() {
        solver.allow_for(error);
        if let Some(optimum) = optimum.filter(|optimum| optimum.value.exceeds(&lower_bound)) {
            lower_bound = optimum.value;
            incumbent = Some(Commitment::new(optimum.mix, response, optimum.tight));
        }
    }
    incumbent.ok_or(LpError::Inconsistent)
}

/// Returns, for each of the follower's actions, the best commitment that
/// induces it or the reason that there is none.
pub fn responses(
    game: &Game,
    backend: Option<Backend>,
    watch: &Watch,
) -> Result<Vec<Feasibility>, SolveError> {
    let backend = backend.unwrap_or(Backend::Dense);
    Bimatrix::of(game, |matrices| {
        let feasibility = |response| {
            if is_pruned(matrices.follower, response) {
                return Ok(Feasibility::Pruned);
            }
            let search = |solver: &Solver| {
                let optimum = solver.maximise(&Region { matrices, response })?;
                Ok::<_, SolveError>(
                    optimum.map(|optimum| Commitment::new(optimum.mix, response, optimum.tight)),
                )
            };
            let found = leaders_maximand(game, matrices.leader).maximise(
                backend,
                watch,
                search,
                |found| found.as_ref().map(|found| found.played(matrices.leader)),
            )?;
            Ok(found.map_or(Feasibility::Infeasible, Feasibility::Feasible))
        };
        for_each_response(matrices, watch, feasibility)
    })
}
