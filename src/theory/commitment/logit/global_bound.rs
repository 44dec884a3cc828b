//! Planes that lie above one type's value over the whole simplex.
//!
//! In each row the leader gets at most that row's best, which is one plane. The
//! others are for opposed games, where the follower's loss limits the leader's
//! gain. For any rate μ ≥ 0, the leader's value is at most the mean of the
//! rows' best A + μB, less μ times the follower's value. A logit response
//! maximises the follower's value plus entropy over λ, and no entropy exceeds
//! ln n. So for any mix q, that value is at least q's own, less (ln n − the
//! entropy of q) / λ.

use super::value_function::{LogitType, Response, mixed};
use crate::theory::lp::Weight;
use crate::theory::numeric::{dot_product_error, greatest, larger};

/// The greatest entropy is raised by this many times the rounding of a sum over
/// the responses, to cover the error in the mix's own entropy.
const ENTROPY_ROUNDING_MARGIN: f64 = 8.0;
/// A follower's value is moved by this many times the rounding of a sum over
/// the responses, to cover that sum and the products in it.
const VALUE_ROUNDING_MARGIN: f64 = 4.0;

pub struct GlobalBound<'a> {
    kind: &'a LogitType<'a>,
    /// The leader's best value in each row.
    row_maxima: Vec<f64>,
    /// The greatest of `row_maxima`.
    pub highest: f64,
    /// The rate μ, fitted by least squares. It is 0 or less if the players are
    /// not opposed.
    rate: f64,
    /// The best A + μB in each row, rounded up.
    joint_maxima: Vec<f64>,
}

impl<'a> GlobalBound<'a> {
    pub fn new(kind: &'a LogitType<'a>) -> Self {
        let rate = opposition(kind);
        let maxima = |value: &dyn Fn(&Response, usize) -> f64| {
            let in_row = |row| {
                kind.responses
                    .iter()
                    .map(|each| value(each, row))
                    .fold(f64::MIN, larger)
            };
            Vec::from_iter((0..kind.matrices.leader.rows()).map(in_row))
        };
        let row_maxima = maxima(&|each, row| each.ours[row]);
        let joint_maxima = maxima(&|each, row| {
            let ours = each.ours[row];
            ours + dot_product_error(0) * ours.abs() + rate * rounded(kind, each, row, 1.0)
        });
        Self {
            kind,
            highest: greatest(&row_maxima),
            row_maxima,
            rate,
            joint_maxima,
        }
    }

    /// Returns the plane that is lowest at `x`, by its height in each row.
    pub fn plane_at(&self, x: &[Weight]) -> Vec<f64> {
        let opposed = (self.rate > 0.0).then(|| self.opposed_plane_at(x));
        lower_at(x, self.row_maxima.clone(), opposed)
    }

    /// Returns the plane for opposed games, taking for the mix q the type's
    /// reaction to `x`.
    fn opposed_plane_at(&self, x: &[Weight]) -> Vec<f64> {
        let (kind, mut heights) = (self.kind, self.joint_maxima.clone());
        let mix = kind.reaction(x, f64::INFINITY).probabilities;
        let most_entropy = libm::log(kind.matrices.follower.columns() as f64);
        let mut shortfall =
            most_entropy * (1.0 + ENTROPY_ROUNDING_MARGIN * dot_product_error(mix.len()));
        for (response, &share) in kind
            .responses
            .iter()
            .zip(&mix)
            .filter(|(_, share)| **share > 0.0)
        {
            shortfall += share * (libm::log(share) - libm::log(response.count));
            for (row, height) in heights.iter_mut().enumerate() {
                *height -= self.rate * share * rounded(kind, response, row, -1.0);
            }
        }
        let allowance = self.rate * shortfall / kind.rationality;
        for (height, joint) in heights.iter_mut().zip(&self.joint_maxima) {
            *height += allowance + dot_product_error(mix.len()) * (joint.abs() + allowance);
        }
        heights
    }
}

/// Returns whichever of `plane` and `rival` is lower at `x`. A rival that has
/// overflowed does not count.
pub fn lower_at(x: &[Weight], plane: Vec<f64>, rival: Option<Vec<f64>>) -> Vec<f64> {
    let is_lower = |rival: &Vec<f64>| {
        rival.iter().all(|height| height.is_finite()) && mixed(rival, x) < mixed(&plane, x)
    };
    rival.filter(is_lower).unwrap_or(plane)
}

/// Returns the follower's value of a response in one row, moved in the
/// direction of `sign` by enough for its own error and for its part in a sum
/// over the responses.
fn rounded(kind: &LogitType, response: &Response, row: usize, sign: f64) -> f64 {
    let theirs = response.theirs[row];
    let summing = VALUE_ROUNDING_MARGIN * dot_product_error(kind.responses.len()) * theirs.abs();
    theirs + sign * (response.their_errors[row] + summing)
}

/// Returns how much the leader tends to lose within a row, for a unit that the
/// follower gains.
fn opposition(kind: &LogitType) -> f64 {
    let (mut covariance, mut variance) = (0.0, 0.0);
    for row in 0..kind.matrices.leader.rows() {
        let theirs = kind.responses.iter().map(|each| each.theirs[row]);
        let mean = theirs.sum::<f64>() / kind.responses.len() as f64;
        for each in &kind.responses {
            covariance += (each.theirs[row] - mean) * each.ours[row];
            variance += (each.theirs[row] - mean).powi(2);
        }
    }
    if variance > 0.0 {
        -covariance / variance
    } else {
        0.0
    }
}
