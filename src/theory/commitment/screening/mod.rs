//! Bounds every response of a large game before any is solved with a proof.
//!
//! A bound needs only multipliers, and any will do (weak duality). So nothing
//! here proves a vertex, the work can be shared among threads, and an opposed
//! game can take its multipliers from one warm tableau. Then only the winner's
//! program, and those that tie with it, are solved properly.
//!
//! Invariant: every bound is certified against the response's own program. The
//! `target` is only a guess, and decides nothing but how hard to try.

mod polytope;
mod warm_start;

use super::Bimatrix;
use super::class::TIE_MARGIN;
use super::region::Region;
use crate::base::watch::{Stopped, Watch};
use crate::theory::lp::{self, Backend, ObjectiveValue, Solver};
use crate::theory::numeric::larger;
use warm_start::SharedWarmStart;

/// A game with fewer cells than this has short programs, and is not screened.
/// Do not lower this size: scripts rely on the plain method's choice among
/// equal optima in smaller games.
const FEWEST_CELLS: usize = 1024;
/// The most responses in one batch. A batch shares one target, so that the
/// threads cannot affect it. The first batches are smaller, because the target
/// still rises quickly then.
const LARGEST_BATCH: usize = 16;
/// The tolerance of an objective whose ordinary values have a spread of 1.
/// Dividing an objective's tolerance by this gives its spread, by which the
/// margin for ties is narrowed.
const UNIT_SPREAD_TOLERANCE: f64 = 1e-10;

/// A certified upper bound for each response, and a guess at the optimum.
pub struct Screening {
    /// For each response, a value that no strategy which induces it exceeds.
    upper_bounds: Vec<f64>,
    /// A value a little below the best seen. A response's bound is not
    /// tightened once it is down to this.
    target: f64,
    /// How much of the leader's objective the search may give up.
    slack: f64,
}

/// What pivots in floats found out about one response.
struct ResponseEstimate {
    upper_bound: f64,
    /// The response's unproved optimum, or `None` if the pivots stopped short
    /// of it, as they do at the target.
    value: Option<f64>,
}

impl Screening {
    #[inline]
    pub(super) fn is_large(matrices: Bimatrix) -> bool {
        matrices.leader.values().len() >= FEWEST_CELLS
    }

    /// Returns whether to screen this game. A solve by good_lp is never
    /// screened, because it is meant to be an independent check.
    #[inline]
    pub(super) fn suits(matrices: Bimatrix, solver: &Solver) -> bool {
        Self::is_large(matrices) && solver.backend != Backend::GoodLp
    }

    /// Bounds the responses. `maxima` holds the maximum of each of the leader's
    /// columns, and `assured` is a value that the leader is known to get.
    pub(super) fn new(
        matrices: Bimatrix,
        maxima: &[f64],
        assured: f64,
        solver: &Solver,
    ) -> Result<Self, Stopped> {
        let (leader, watch) = (matrices.leader, solver.watch);
        let mut order: Vec<usize> = (0..maxima.len()).collect();
        order.sort_by(|&a, &b| maxima[b].total_cmp(&maxima[a]));
        // Rivals within the margin are kept, since they may tie.
        let margin = 2.0 * TIE_MARGIN * (leader.tolerance() / UNIT_SPREAD_TOLERANCE).min(1.0);
        let mut screening = Self {
            upper_bounds: maxima
                .iter()
                .map(|most| most + leader.data_error())
                .collect(),
            target: assured - margin,
            slack: solver.slack(leader),
        };
        let task = watch.task("responses", Some(order.len() as u64));
        let warm_start = SharedWarmStart::if_opposed(matrices, &task)?;
        let (mut rest, mut size) = (order.as_slice(), 1);
        loop {
            let target = screening.target;
            let open = rest.partition_point(|&response| maxima[response] > target + margin);
            let (batch, later) = rest.split_at(open.min(size));
            if batch.is_empty() {
                return Ok(screening);
            }
            let estimates = watch.workers.map(batch, |&response| {
                task.advance(1)?;
                let region = Region { matrices, response };
                match &warm_start {
                    Some(warm_start) => warm_start.estimate(region, target, watch),
                    None => from_cold(region, target, watch),
                }
            })?;
            for (&response, estimate) in batch.iter().zip(estimates) {
                let bound = &mut screening.upper_bounds[response];
                *bound = bound.min(estimate.upper_bound);
                if let Some(value) = estimate.value {
                    screening.target = larger(screening.target, value - margin);
                }
            }
            (rest, size) = (later, LARGEST_BATCH.min(2 * size));
        }
    }

    /// Returns whether the response seems to be the best, or to tie with it.
    pub fn is_promising(&self, response: usize) -> bool {
        self.upper_bounds[response] > self.target + self.slack
    }

    /// Returns whether the response is certainly worth no more than
    /// `lower_bound`, give or take the slack. Any slack that it uses is added
    /// to the error that `solver` allows for.
    pub fn rules_out(
        &self,
        response: usize,
        lower_bound: &ObjectiveValue,
        solver: &Solver,
    ) -> bool {
        let excess = self.upper_bounds[response] - lower_bound.float.next_down();
        let is_out = excess <= self.slack;
        if is_out {
            solver.allow_for(excess);
        }
        is_out
    }
}

/// Bounds one response by the dual simplex method, with no warm start.
fn from_cold(region: Region, target: f64, watch: &Watch) -> Result<ResponseEstimate, Stopped> {
    let leader = region.matrices.leader;
    lp::relax(&region, target, watch, |found| {
        let earned = (found.point.iter()).map(|x| x.amount * leader.at(x.at, region.response));
        ResponseEstimate {
            upper_bound: found.upper_bound,
            value: found.is_optimal.then(|| earned.sum()),
        }
    })
}
