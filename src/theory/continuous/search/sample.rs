//! A point of the curve that is being searched.

use crate::theory::continuous::estimate::Estimate;
use crate::theory::continuous::payoff::{Borders, PayoffReading, Regime};

#[derive(Debug, Clone, Copy)]
pub struct CurveSample {
    /// Within its error, payoffs take it for the point that it stands for.
    pub at: Estimate,
    /// How far it may be from the peak or the border that it stands for.
    pub doubt: f64,
    /// It is just beside a border, and stands for the limit from that side.
    pub is_limit: bool,
    pub value: Estimate,
    pub slope: f64,
    /// Whether a satisficer is satisfied. This ranks before the value.
    pub is_met: bool,
    pub regime: Regime,
    pub borders: Borders,
    /// How far the follower is from changing its mind, in its own payoff.
    pub clearance: f64,
    /// On the leader's curve, the follower's response to this commitment.
    pub response: Estimate,
    /// On the leader's curve, the follower has several best responses.
    pub is_tied: bool,
    /// On the leader's curve, rounding leaves the response only a guess.
    pub is_guess: bool,
    /// On the leader's curve, the most borders of the follower's payoff that
    /// meet at any one of its actions.
    pub meeting_borders: u32,
}

impl CurveSample {
    #[inline]
    pub fn new(at: Estimate, reading: &PayoffReading) -> Self {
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
            response: Estimate::ZERO,
            is_tied: false,
            is_guess: false,
            meeting_borders: 0,
        }
    }

    #[inline]
    pub fn position(&self) -> f64 {
        self.at.value
    }

    /// Whether it ranks higher, by more than rounding can explain.
    #[inline]
    pub fn beats(&self, other: &Self) -> bool {
        match self.is_met == other.is_met {
            true => self.value.exceeds(other.value),
            false => self.is_met,
        }
    }

    /// Whether it ranks higher at all.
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

    /// As someone sees it who wants the least.
    pub fn negated(self) -> Self {
        Self {
            value: -self.value,
            slope: -self.slope,
            is_met: !self.is_met,
            ..self
        }
    }

    /// Another curve's sample, taken at `place`, stands for what `place` does.
    pub fn standing_for(self, place: &Self) -> Self {
        Self {
            doubt: place.doubt,
            is_limit: place.is_limit,
            ..self
        }
    }
}
