//! Cuts, and the record of the points that gave rise to them.

use crate::theory::sparse::Bounds;

/// A cut has slack if that is above this share of its terms.
const LEAST_SLACK: f64 = 1e-11;
/// A confined commitment may move this many times as far as its cut needs.
const CONFINED_RADIUS: f64 = 5.0;

/// The bound `slopes · commitment ≥ least`.
#[derive(Debug, Clone)]
pub struct CommitmentCut {
    pub slopes: Vec<f64>,
    pub least: f64,
}

impl CommitmentCut {
    /// Whether the commitment in `point` is clear of this cut.
    pub fn has_slack_at(&self, point: &[f64]) -> bool {
        let terms = self.slopes.iter().zip(point).map(|(slope, it)| slope * it);
        let size: f64 = terms.clone().map(f64::abs).sum();
        terms.sum::<f64>() - self.least > LEAST_SLACK * size
    }

    /// Narrows the commitment's `bounds` to a box around `point`, which is a few
    /// times as wide as it must be to reach this cut.
    pub fn confine(&self, point: &[f64], units: &[f64], bounds: &mut [Bounds]) {
        let scale = |it: usize| point[it].abs().max(units[it]);
        let terms = self.slopes.iter().enumerate();
        let shortfall = self.least
            - terms
                .clone()
                .map(|(it, slope)| slope * point[it])
                .sum::<f64>();
        let steepness: f64 = terms.map(|(it, slope)| slope.abs() * scale(it)).sum();
        for variable in 0..self.slopes.len() {
            let radius = CONFINED_RADIUS * shortfall.abs() / steepness * scale(variable);
            let near = Bounds::new(point[variable] - radius, point[variable] + radius);
            bounds[variable] = bounds[variable].intersection(near);
        }
    }
}

/// What the follower makes of the top of a walk.
#[derive(Clone)]
pub struct Judgement {
    pub is_response: bool,
    /// The cut against the best other response, if there is one.
    pub cut: Option<CommitmentCut>,
}

/// A top that has been judged already.
pub struct Judged {
    pub model: usize,
    pub point: Vec<f64>,
    pub judgement: Judgement,
}
