//! Cuts, and the record of the points that gave rise to them.

use crate::theory::sparse::Bounds;

/// A cut has a term for every pair of the leader's variables only up to this
/// many variables. Past that it has only their squares, to stay small.
const MOST_FULLY_CURVED: usize = 6;
/// A confined commitment may move this many times as far as its cut needs.
const CONFINED_RADIUS: f64 = 5.0;

/// The condition that the follower's value is at least a rival response's. The
/// rival's value is taken to second order around one commitment, the *centre*.
#[derive(Debug, Clone)]
pub struct CommitmentCut {
    /// The centre, then the rival's slopes, and then its coefficient for each
    /// of the [`curved_pairs`].
    pub parameters: Vec<f64>,
    /// The rival's value at the centre.
    pub value: f64,
    /// How far the border seems to be from the centre, as a share of its
    /// scales.
    pub distance: f64,
}

/// Returns the pairs of the leader's variables whose products a cut has.
pub fn curved_pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    let first = move |row: usize| if count <= MOST_FULLY_CURVED { 0 } else { row };
    (0..count).flat_map(move |row| (first(row)..=row).map(move |column| (row, column)))
}

impl CommitmentCut {
    /// Narrows the `bounds` of the leader's variables, which have these
    /// `units`, to a box around the centre that is a few times as wide as the
    /// border is far.
    pub fn confine(&self, units: &[f64], bounds: &mut [Bounds]) {
        for ((centre, unit), bounds) in self.parameters.iter().zip(units).zip(bounds) {
            let radius = CONFINED_RADIUS * self.distance * centre.abs().max(*unit);
            *bounds = bounds.intersection(Bounds::new(centre - radius, centre + radius));
        }
    }
}

/// What the follower makes of the top of a walk.
#[derive(Clone)]
pub struct Judgement {
    pub is_response: bool,
    /// The cut against the best other response. There is none if that ties with
    /// a top that is a response, or if no commitment nearby would change their
    /// order.
    pub cut: Option<CommitmentCut>,
}

/// A top that has been judged already.
pub struct Judged {
    pub model: usize,
    pub point: Vec<f64>,
    pub judgement: Judgement,
}
