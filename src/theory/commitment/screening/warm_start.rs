//! A warm start for every response of an *opposed* game, which is one whose
//! players' payoffs have a correlation near −1.
//!
//! If A is −λB and a little more, then Aⱼ·x − λsⱼ is nearly the same function
//! for every response j, where sⱼ is how far j is from being best. On j's own
//! region sⱼ is 0. So each response's optimum lies a few pivots from the vertex
//! that maximises the mean of those functions, and every response starts there.

use super::polytope::{PolytopeTableau, PolytopeVariable};
use super::{ResponseEstimate, from_cold};
use crate::base::watch::{Stopped, Task, Watch};
use crate::theory::commitment::Bimatrix;
use crate::theory::commitment::region::Region;
use crate::theory::game::Objective;
use crate::theory::lp;
use crate::theory::numeric::{add_multiple, dot};

/// If either player has fewer actions than this, a cold start that stops at the
/// target is quicker.
const FEWEST_ACTIONS: usize = 20;
/// A cold start is also quicker unless the payoffs' correlation is within this,
/// divided by the smaller number of actions, of −1.
const CORRELATION_ALLOWANCE: f64 = 1.3;
/// The correlation is judged on at most this many rows and as many columns.
const SAMPLED_ACTIONS: usize = 48;
/// The pivots allowed for each action of either player, before the warm start
/// is given up for a cold one. The limit ends a run that stalls or cycles.
const PIVOTS_PER_ACTION: usize = 4;

/// The tableau at the vertex from which every response's pivots start.
pub struct SharedWarmStart {
    polytope: PolytopeTableau,
    /// The rate λ at which the leader loses what the follower gains, fitted by
    /// least squares.
    rate: f64,
}

impl SharedWarmStart {
    /// Pivots to the shared vertex. Returns `None` if the game is too small or
    /// not opposed enough, or if the pivots run out.
    pub fn if_opposed(matrices: Bimatrix, task: &Task) -> Result<Option<Self>, Stopped> {
        let Bimatrix { leader, follower } = matrices;
        let (rows, columns) = (leader.rows(), leader.columns());
        if rows.min(columns) < FEWEST_ACTIONS {
            return Ok(None);
        }
        let [ours, theirs] = [leader, follower].map(interactions);
        let (covariance, variance) = (dot(&ours, &theirs), dot(&theirs, &theirs));
        let highest_correlation = CORRELATION_ALLOWANCE / rows.min(columns) as f64 - 1.0;
        if covariance >= highest_correlation * (dot(&ours, &ours) * variance).sqrt() {
            return Ok(None);
        }
        let rate = -covariance / variance;
        let mut polytope = PolytopeTableau::new(follower);
        polytope.set_objective(|variable| match variable {
            PolytopeVariable::Weight(row) => leader.row(row).iter().sum::<f64>() / columns as f64,
            PolytopeVariable::Slack(_) => -rate / columns as f64,
        });
        for _ in 0..pivot_limit(matrices) {
            task.advance(0)?;
            if !polytope.improve(None) {
                return Ok(Some(Self { polytope, rate }));
            }
        }
        Ok(None)
    }

    /// Bounds one response. It maximises Aⱼ·x − λsⱼ, whose maximum is at least
    /// the response's value for any λ. Then it raises λ until sⱼ is 0, or the
    /// maximum is down to the target.
    pub fn estimate(
        &self,
        region: Region,
        target: f64,
        watch: &Watch,
    ) -> Result<ResponseEstimate, Stopped> {
        let Region { matrices, response } = region;
        let own_slack = PolytopeVariable::Slack(response);
        let mut polytope = self.polytope.clone();
        polytope.set_objective(|variable| match variable {
            PolytopeVariable::Weight(row) => matrices.leader.at(row, response),
            slack => -self.rate * f64::from(slack == own_slack),
        });
        for _ in 0..pivot_limit(matrices) {
            watch.check()?;
            if polytope.improve(Some(own_slack)) {
                continue;
            }
            let is_cut_off = polytope.value() < target;
            if is_cut_off || !polytope.is_basic(own_slack) {
                return Ok(ResponseEstimate {
                    upper_bound: lp::upper_bound(&region, &polytope.multipliers()),
                    value: (!is_cut_off).then(|| polytope.value()),
                });
            }
            if !polytope.penalise(own_slack) {
                break;
            }
        }
        from_cold(region, target, watch)
    }
}

fn pivot_limit(matrices: Bimatrix) -> usize {
    PIVOTS_PER_ACTION * (matrices.leader.rows() + matrices.leader.columns())
}

/// Returns a sample of the values, less their rows' and their columns' means.
/// The means are removed because a cost of an action, to either player, makes a
/// game no less opposed.
fn interactions(objective: &Objective) -> Vec<f64> {
    let spaced = |count: usize| (0..count).step_by(count.div_ceil(SAMPLED_ACTIONS));
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let mut rows: Vec<Vec<f64>> = spaced(objective.rows())
        .map(|row| (spaced(objective.columns()).map(|j| objective.at(row, j))).collect())
        .collect();
    let (mut column_means, share) = (vec![0.0; rows[0].len()], 1.0 / rows.len() as f64);
    for row in &mut rows {
        let row_mean = mean(row);
        row.iter_mut().for_each(|value| *value -= row_mean);
        add_multiple(&mut column_means, share, row);
    }
    for row in &mut rows {
        add_multiple(row, -1.0, &column_means);
    }
    rows.concat()
}
