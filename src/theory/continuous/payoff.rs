//! What the search asks of a payoff.

use super::estimate::Estimate;

/// One player's action, as a payoff is given it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Action {
    /// In an interval.
    Point(Estimate),
    /// The position in a list.
    Listed(usize),
}

/// A payoff, or a condition that is 1 where it holds and 0 elsewhere.
pub trait Payoff {
    /// `along` is the player whose action the slope is taken in. Gives `None`
    /// where the payoff is undefined.
    fn read(&mut self, actions: &[Action; 2], along: usize) -> Option<PayoffReading>;

    /// Adds the positions of those of the follower's `points` that a search
    /// needs: the ends, and enough between them to show every change of regime,
    /// of heading, or of side of the `threshold`, and every failure.
    fn mark(
        &mut self,
        commitment: Action,
        points: &[f64],
        threshold: Option<Estimate>,
        marks: &mut Vec<usize>,
    );

    /// Whether a term underflows or overflows at these actions, in a payoff
    /// that can be read in extended range.
    fn is_out_of_range(&mut self, _actions: &[Action; 2]) -> bool {
        false
    }

    /// In extended range, readings are slower, and those that would underflow
    /// keep only their signs and their order.
    fn set_extended_range(&mut self, _is_extended: bool) {}

    /// Adds the values of those of its own terms whose turns the leader's
    /// search must follow along the reaction.
    fn switching_values(&mut self, _actions: &[Action; 2], _values: &mut Vec<Estimate>) {}
}

#[derive(Debug, Clone, Copy)]
pub struct PayoffReading {
    pub value: Estimate,
    /// 0 or NaN if the payoff shows no direction here.
    pub slope: f64,
    pub regime: Regime,
    pub borders: Borders,
}

/// By Newton's step, how far it is to the nearest border below, and above.
#[derive(Debug, Clone, Copy)]
pub struct Borders(pub [f64; 2]);

impl Borders {
    pub const UNKNOWN: Self = Self([f64::INFINITY; 2]);

    #[inline]
    pub fn include(&mut self, margin: f64, slope: f64) {
        let step = -margin / slope;
        let nearest = &mut self.0[usize::from(step > 0.0)];
        if margin != 0.0 && step.abs() < *nearest {
            *nearest = step.abs();
        }
    }
}

/// Which smooth piece of a payoff a point is in. Where two points differ in
/// this, a jump or a kink may lie between them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Regime {
    /// A hash of how every comparison came out.
    pub branches: u64,
    /// A hash of which way their margins are heading. A margin that crosses
    /// zero and back between two points also turns between them.
    pub turns: u64,
    /// How many comparisons came out equal.
    pub equalities: u32,
    /// For the leader, a hash of the pieces of the follower's payoff. A change
    /// breaks nothing, but a new best response may start near it.
    pub follower_pieces: u32,
}

impl Regime {
    #[inline]
    pub fn branch(&mut self, outcome: u64) {
        self.branches = mixed(self.branches, outcome);
    }

    #[inline]
    pub fn turn(&mut self, slope: f64) {
        self.turns = mixed(
            self.turns,
            u64::from(slope > 0.0) + 2 * u64::from(slope < 0.0),
        );
    }

    /// Notes a comparison by the difference of its two sides.
    #[inline]
    pub fn compare(&mut self, margin: f64, slope: f64) {
        self.branch(u64::from(margin >= 0.0) + 2 * u64::from(margin <= 0.0));
        self.turn(slope);
        self.equalities += u32::from(margin == 0.0);
    }

    #[inline]
    pub fn include(&mut self, other: Self) {
        self.branch(other.branches);
        self.turns = mixed(self.turns, other.turns);
        self.equalities += other.equalities;
        self.follower_pieces ^= other.follower_pieces;
    }
}

#[inline]
pub fn mixed(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(23) ^ word.wrapping_add(1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
