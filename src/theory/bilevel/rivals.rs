//! Makes the cut against a *rival*, which is a response that the follower may
//! prefer to the one that the leader has in mind.
//!
//! The envelope theorem gives the slopes of the rival's value in the
//! commitment. Its curvature comes from the change in those slopes, when the
//! commitment moves a little and the rival is climbed again. A quadratic value
//! is so matched exactly, and one cut then serves for good.

use super::cut::{CommitmentCut, curved_pairs};
use super::follower::LocalResponse;
use super::model::CaseModel;
use super::search::LeaderSearch;
use crate::base::watch::{Stopped, Watch};
use crate::theory::smooth::{STRICT_MARGIN, VARIABLE_ERROR};

/// The commitment is moved by this share of its scale to measure a curvature.
const CURVATURE_STEP: f64 = 1e-4;

impl LeaderSearch<'_> {
    /// Whether a rival is all but good enough to displace a response.
    pub(super) fn is_on_border(&self, rival: &LocalResponse) -> bool {
        match self.problem.has_satisficing_follower() {
            true => -rival.value.value <= 2.0 * self.models[rival.model].clearance(rival),
            false => rival.is_best,
        }
    }

    /// Returns the cut that keeps the follower's value at a point of a model at
    /// least that of a `rival`, given the point's `duals`. Without them, the
    /// cut keeps the rival's value negative. There is none if moving the
    /// commitment cannot help.
    pub(super) fn cut_against(
        &mut self,
        rival: &LocalResponse,
        (model, point): (usize, &[f64]),
        duals: Option<&[f64]>,
    ) -> Result<Option<CommitmentCut>, Stopped> {
        let (case, count) = (&mut self.models[model], rival.slopes.len());
        let (own_value, own_slopes, value) = match duals {
            Some(duals) => (
                case.follower_value(point).value,
                case.follower_slopes(point, duals),
                rival.value.value,
            ),
            None => (
                0.0,
                vec![0.0; count],
                rival.value.value + case.clearance(rival),
            ),
        };
        let free = (0..count).filter(|&it| !case.bounds[it].is_fixed());
        let steepness =
            free.map(|it| (own_slopes[it] - rival.slopes[it]).abs() * case.scale(point, it));
        let distance = (value - own_value).abs() / steepness.sum::<f64>();
        if !distance.is_finite() {
            return Ok(None);
        }
        let case = &mut self.models[rival.model];
        let hessian = (0..count).map(|it| case.curvatures(rival, it, self.problem.watch));
        let hessian: Vec<Vec<f64>> = hessian.collect::<Result<_, _>>()?;
        let coefficient = |(row, column): (usize, usize)| {
            let sum = hessian[row][column] + hessian[column][row];
            sum / if row == column { 4.0 } else { 2.0 }
        };
        let mut parameters = [&point[..count], &rival.slopes].concat();
        parameters.extend(curved_pairs(count).map(coefficient));
        Ok(Some(CommitmentCut {
            parameters,
            value,
            distance,
        }))
    }
}

impl CaseModel<'_> {
    fn scale(&self, point: &[f64], variable: usize) -> f64 {
        point[variable].abs().max(self.units[variable])
    }

    /// Returns how far below zero a satisficer's best margin is kept.
    fn clearance(&self, rival: &LocalResponse) -> f64 {
        let reach = (rival.slopes.iter().zip(&self.units)).map(|(it, unit)| it.abs() * unit);
        STRICT_MARGIN * (rival.value.error + VARIABLE_ERROR * reach.sum::<f64>())
    }

    /// Returns how a rival's slopes change with one of the leader's variables.
    /// Of the two directions, it takes the one with less change, since the
    /// other may have crossed a kink.
    fn curvatures(
        &mut self,
        rival: &LocalResponse,
        variable: usize,
        watch: &Watch,
    ) -> Result<Vec<f64>, Stopped> {
        let (count, mut least): (_, Option<Vec<f64>>) = (rival.slopes.len(), None);
        let size = CURVATURE_STEP * self.scale(&rival.point, variable);
        for step in [size, -size] {
            watch.check()?;
            let mut point = rival.point.clone();
            point[variable] += step;
            if self.bounds[variable].violation(point[variable]) > 0.0 {
                continue;
            }
            let bounds = self.follower_bounds(&point[..count]);
            let top = self.follower.climb_flipped(&point, &bounds, &[]);
            // The moved commitment may be one that the leader's constraints
            // forbid.
            self.follower.undefined_at = None;
            let slopes = self.follower_slopes(&top.point, &top.duals);
            let changes: Vec<f64> = (slopes.iter().zip(&rival.slopes))
                .map(|(a, b)| (a - b) / step)
                .collect();
            let total = |changes: &[f64]| changes.iter().map(|it| it.abs()).sum::<f64>();
            if top.is_feasible && total(&changes) < least.as_deref().map_or(f64::INFINITY, total) {
                least = Some(changes);
            }
        }
        Ok(least.unwrap_or_else(|| vec![0.0; count]))
    }
}
