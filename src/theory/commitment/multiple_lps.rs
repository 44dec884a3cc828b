//! Conitzer and Sandholm's multiple LPs: one linear program for each of the
//! follower's actions.

use multiversion::multiversion;
use smallvec::SmallVec;

use super::region::Region;
use super::{Bimatrix, Commitment, leaders_maximand, pure};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{Game, Objective};
use crate::theory::lp::{Backend, LANES, LpError, ObjectiveValue, Solver, argmax, larger, windows};

/// What the leader can make of one action of the follower's.
pub enum Feasibility {
    /// Infeasible by Theorem 1, with no program solved.
    Pruned,
    Infeasible,
    Feasible(Commitment),
}

/// Theorem 1 of White, Nguyen and Nguyen: a satisficer's action is never a best
/// response if and only if its column is all 0 and every row has a 1.
#[inline]
pub fn is_pruned(follower: &Objective, action: usize) -> bool {
    follower.is_satisfaction()
        && follower.column(action).sum::<f64>() == 0.0
        && (0..follower.rows()).all(|row| follower.row(row).contains(&1.0))
}

#[inline(always)]
fn column_maxima(objective: &Objective) -> SmallVec<[f64; 16]> {
    let mut maxima = SmallVec::<[f64; 16]>::from_elem(f64::NEG_INFINITY, objective.columns());
    let (slice, columns) = (maxima.as_mut_slice(), objective.columns());
    // A few short rows are quickest taken down the columns, with the maxima in
    // registers.
    if (LANES..=16).contains(&columns) {
        for start in windows(columns) {
            let mut most = [f64::NEG_INFINITY; LANES];
            for row in 0..objective.rows() {
                let values = &objective.values()[row * columns + start..][..LANES];
                most = std::array::from_fn(|lane| larger(most[lane], values[lane]));
            }
            slice[start..start + LANES].copy_from_slice(&most);
        }
        return maxima;
    }
    for row in 0..objective.rows() {
        slice
            .iter_mut()
            .zip(objective.row(row))
            .for_each(|(most, &value)| *most = larger(*most, value));
    }
    maxima
}

/// The most that the leader can get from one response.
pub fn column_maximum(leader: &Objective, column: usize, solver: &Solver) -> ObjectiveValue {
    solver.value_at(
        leader,
        argmax(leader.column(column)).0 * leader.columns() + column,
    )
}

/// Branch and bound over the responses. The first incumbent is the best pure
/// commitment, and a response's upper bound is its column's maximum. They are
/// tried by falling bound, until none can beat the incumbent.
#[multiversion(targets("x86_64+avx+avx2"))]
pub(super) fn bounded(matrices: Bimatrix, solver: &Solver) -> Result<Commitment, LpError> {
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
            && let Some(optimum) = solver.improve(&Region { matrices, response }, &lower_bound)?
            && optimum.value.exceeds(&lower_bound)
        {
            lower_bound = optimum.value;
            incumbent = Commitment::new(optimum.mix, response, optimum.tight);
        }
    }
    Ok(incumbent)
}

/// Solves every program that Theorem 1 leaves.
pub(super) fn exhaustive(matrices: Bimatrix, solver: &Solver) -> Result<Commitment, LpError> {
    let (mut incumbent, mut lower_bound) = (None, ObjectiveValue::NEG_INFINITY);
    for response in (0..matrices.follower.columns()).filter(|&j| !is_pruned(matrices.follower, j)) {
        if let Some(optimum) = solver.maximise(&Region { matrices, response })?
            && optimum.value.exceeds(&lower_bound)
        {
            lower_bound = optimum.value;
            incumbent = Some(Commitment::new(optimum.mix, response, optimum.tight));
        }
    }
    incumbent.ok_or(LpError::Inconsistent)
}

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
        (0..matrices.follower.columns()).map(feasibility).collect()
    })
}
