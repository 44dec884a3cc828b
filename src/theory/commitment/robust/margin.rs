//! How far short of its best a follower may fall.

use crate::theory::game::Objective;
use crate::theory::number::{Rational, binary_value, nearest_float};

/// δ, in the units of the follower's normalised objective.
pub struct Margin {
    pub exact: Rational,
    pub float: f64,
}

impl Margin {
    /// `margin` is in the follower's own units.
    pub fn new(margin: &Rational, follower: &Objective) -> Self {
        // Any margin past the range means the same, and rows stay of order one.
        let exact = (margin / follower.exact_unit()).min(binary_value(2.0 * follower.size()));
        Self {
            float: nearest_float(&exact),
            exact,
        }
    }

    /// Whether the follower may pick an action that is this far behind. One
    /// that is within `allowance` of the margin is taken to be on it, as a solver's
    /// own float strategy means it to be, and so is out.
    pub fn admits(&self, behind: &Rational, allowance: &Rational) -> bool {
        behind + allowance < self.exact || behind + behind < self.exact
    }
}
