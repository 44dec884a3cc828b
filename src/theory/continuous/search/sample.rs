//! A point of the curve that is being searched.

use crate::theory::continuous::estimate::FloatWithError;
use crate::theory::continuous::payoff::{Borders, PayoffReading, Regime};

/// A curve's reading at one position, with what the search has learnt about it.
#[derive(Debug, Clone, Copy)]
pub struct CurveSample {
    /// The sample's position. Within its error, payoffs take it for the point
    /// that it stands for.
    pub at: FloatWithError,
    /// How far the sample may be from the peak or the border that it stands
    /// for.
    pub doubt: f64,
    /// Whether the sample is just beside a border, and stands for the limit
    /// from that side.
    pub is_limit: bool,
    pub value: FloatWithError,
    pub slope: f64,
    /// Whether a satisficer is satisfied, and always true for a maximiser. This
    /// ranks before the value.
    pub is_met: bool,
    pub regime: Regime,
    pub borders: Borders,
    /// How far the follower is from changing its mind, in its own payoff.
    pub clearance: f64,
    /// On the leader's curve, the follower's response to this commitment.
    pub response: FloatWithError,
    /// On the leader's curve, whether the follower has several best responses.
    /// It is set only for a maximiser in a compiled game.
    pub is_tied: bool,
    /// On the leader's curve, whether rounding leaves the response only a
    /// guess.
    pub is_guess: bool,
    /// On the leader's curve, the most borders of the follower's payoff that
    /// meet at any one of its actions.
    pub meeting_borders: u32,
}

impl CurveSample {
    #[inline]
    pub fn new(at: FloatWithError, reading: &PayoffReading) -> Self {
        Self {
            at,
            doubt: 0.0,
            is_limit: false,
            value: reading.value,
            slope: reading.slope,
            is_met: true,
            regime: reading.regime,
            borders: reading.borders,
            clearance: f64::INFINITY,
            response: FloatWithError::ZERO,
            is_tied: false,
            is_guess: false,
            meeting_borders: 0,
        }
    }

    #[inline]
    pub fn position(&self) -> f64 {
        self.at.value
    }

    /// Whether `self` ranks above `other` by more than rounding can explain.
    #[inline]
    pub fn beats(&self, other: &Self) -> bool {
        match self.is_met == other.is_met {
            true => self.value.exceeds(other.value),
            false => self.is_met,
        }
    }

    /// Whether `self` ranks above `other`, however slightly.
    #[inline]
    pub fn is_above(&self, other: &Self) -> bool {
        (self.is_met, self.value.value) > (other.is_met, other.value.value)
    }

    #[inline]
    pub fn ties_with(&self, other: &Self) -> bool {
        !self.beats(other) && !other.beats(self)
    }

    #[inline]
    pub fn shares_piece_with(&self, other: &Self) -> bool {
        self.regime.branches == other.regime.branches
    }

    /// Returns the sample with its ranking reversed, for a search for a
    /// minimum.
    pub fn negated(self) -> Self {
        Self {
            value: -self.value,
            slope: -self.slope,
            is_met: !self.is_met,
            ..self
        }
    }

    /// Copies the doubt and the status as a limit from `place`, which is
    /// another curve's sample at the same position.
    pub fn standing_for(self, place: &Self) -> Self {
        Self {
            doubt: place.doubt,
            is_limit: place.is_limit,
            ..self
        }
    }
}
