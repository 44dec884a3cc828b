//! What the search asks of a payoff.

use super::estimate::FloatWithError;

/// One player's action, as a payoff is given it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Action {
    /// A point of an interval, with its rounding error.
    Point(FloatWithError),
    /// The index of an action in a list.
    Listed(usize),
}

/// A payoff, or a condition that is 1 where it holds and 0 elsewhere.
pub trait Payoff {
    /// Reads the payoff at `actions`, or returns `None` where it is undefined.
    /// The slope is taken in the action of the player `along`.
    fn read(&mut self, actions: &[Action; 2], along: usize) -> Option<PayoffReading>;

    /// Adds to `marks` the indices of those of the follower's `points` that a
    /// search needs. These are the two ends, and enough points between them to
    /// show every failure and every change of regime, of the slope's sign, or
    /// of side of the `threshold`.
    fn mark(
        &mut self,
        commitment: Action,
        points: &[f64],
        threshold: Option<FloatWithError>,
        marks: &mut Vec<usize>,
    );

    /// Whether a term underflows or overflows at these actions, in a payoff
    /// that can be read in extended range.
    fn is_out_of_range(&mut self, _actions: &[Action; 2]) -> bool {
        false
    }

    /// Turns extended-range arithmetic on or off. While it is on, readings are
    /// slower, and those that would underflow keep only their signs and their
    /// order.
    fn set_extended_range(&mut self, _is_extended: bool) {}

    /// Adds the values of the payoff's own switching functions: the terms whose
    /// turning points the leader's search must follow along the reaction.
    fn switching_values(&mut self, _actions: &[Action; 2], _values: &mut Vec<FloatWithError>) {}
}

/// What a payoff tells the search about one pair of actions.
#[derive(Debug, Clone, Copy)]
pub struct PayoffReading {
    pub value: FloatWithError,
    /// The derivative in the action being searched. It is 0 or NaN if the
    /// payoff shows no direction here.
    pub slope: f64,
    pub regime: Regime,
    pub borders: Borders,
}

/// The distances to the nearest border below and to the nearest above, as
/// estimated by one step of Newton's method on each margin.
#[derive(Debug, Clone, Copy)]
pub struct Borders(pub [f64; 2]);

impl Borders {
    pub const UNKNOWN: Self = Self([f64::INFINITY; 2]);

    /// Takes in one comparison, if its border is nearer than those so far.
    #[inline]
    pub fn include(&mut self, margin: f64, slope: f64) {
        let step = -margin / slope;
        let nearest = &mut self.0[usize::from(step > 0.0)];
        if margin != 0.0 && step.abs() < *nearest {
            *nearest = step.abs();
        }
    }
}

/// Which smooth piece of a payoff a point is in. Where the regimes of two
/// points differ, a jump or a kink may lie between them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Regime {
    /// A hash of how every comparison came out.
    pub branches: u64,
    /// A hash of the signs of the margins' slopes. A margin that crosses zero
    /// and back between two points also turns between them.
    pub turns: u64,
    /// How many comparisons came out equal.
    pub equalities: u32,
    /// On the leader's curve, a hash of the pieces of the follower's payoff. A
    /// change in it does not break the curve, but a new best response may start
    /// near the change.
    pub follower_pieces: u32,
}

impl Regime {
    /// Records the outcome of one discrete decision.
    #[inline]
    pub fn branch(&mut self, outcome: u64) {
        self.branches = mixed(self.branches, outcome);
    }

    /// Records the sign of one slope.
    #[inline]
    pub fn turn(&mut self, slope: f64) {
        self.turns = mixed(
            self.turns,
            u64::from(slope > 0.0) + 2 * u64::from(slope < 0.0),
        );
    }

    /// Records a comparison by its margin and the margin's slope.
    #[inline]
    pub fn compare(&mut self, margin: f64, slope: f64) {
        self.branch(u64::from(margin >= 0.0) + 2 * u64::from(margin <= 0.0));
        self.turn(slope);
        self.equalities += u32::from(margin == 0.0);
    }

    /// Merges in the regime of another formula.
    #[inline]
    pub fn include(&mut self, other: Self) {
        self.branch(other.branches);
        self.turns = mixed(self.turns, other.turns);
        self.equalities += other.equalities;
        self.follower_pieces ^= other.follower_pieces;
    }
}

/// Returns `hash` with one more word mixed in. The order of the words matters.
#[inline]
pub fn mixed(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(23) ^ word.wrapping_add(1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
