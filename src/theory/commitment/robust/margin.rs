//! How far short of its best a follower may fall.

use crate::theory::game::Objective;
use crate::theory::number::{Rational, binary_value, nearest_float};

/// The margin δ, in the units of the follower's normalised objective.
pub struct Margin {
    pub exact: Rational,
    pub float: f64,
}

impl Margin {
    /// Converts `margin` from the follower's own units.
    pub fn new(margin: &Rational, follower: &Objective) -> Self {
        // Every margin wider than the payoffs' range means the same, so capping
        // it loses nothing and keeps the programs' rows of order one.
        let exact = (margin / follower.exact_unit()).min(binary_value(2.0 * follower.size()));
        Self {
            float: nearest_float(&exact),
            exact,
        }
    }

    /// Returns whether the follower may pick an action that is `behind` short
    /// of its best. An action within `allowance` of the margin is taken to be
    /// on it, as a solver's own float strategy means it to be, and so is
    /// excluded. An action less than half the margin behind is always admitted.
    pub fn admits(&self, behind: &Rational, allowance: &Rational) -> bool {
        behind + allowance < self.exact || behind + behind < self.exact
    }
}
