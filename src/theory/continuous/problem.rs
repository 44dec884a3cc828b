//! A game as the search sees it.

use super::error::{ContinuousError, Part};
use super::estimate::Estimate;
use super::payoff::{Action, Payoff};
use super::search::{Insight, Sample, Scan, Searched};
use crate::base::watch::Watch;
use crate::theory::commitment::Ties;

pub struct Problem<'a, P> {
    pub choices: [Choices; 2],
    pub players: [Player<P>; 2],
    pub insight: Insight,
    pub ties: Ties,
    pub watch: &'a Watch,
}

pub enum Choices {
    Interval(Scan),
    /// So many, and at least one.
    List(usize),
}

impl Choices {
    /// To the search, an action in a list is at its position.
    #[inline]
    pub fn action(&self, at: Estimate) -> Action {
        match self {
            Self::Interval(_) => Action::Point(at),
            Self::List(_) => Action::Listed(at.value as usize),
        }
    }
}

pub struct Player<P> {
    /// Its place in the game.
    pub role: usize,
    pub payoff: P,
    pub goal: Aim<P>,
}

/// What a player seeks, with `C` for a condition.
#[derive(Debug, Clone, PartialEq)]
pub enum Aim<C, T = f64> {
    Maximise,
    Threshold(T),
    Condition(C),
}

impl<P: Payoff> Player<P> {
    pub fn is_satisficing(&self) -> bool {
        !matches!(self.goal, Aim::Maximise)
    }

    /// The payoff at these actions, as a point `at` on a search along one
    /// player's.
    #[inline(always)]
    pub fn sample(
        &mut self,
        actions: &[Action; 2],
        along: usize,
        at: Estimate,
    ) -> Searched<Sample> {
        let player = self.role;
        let undefined = |part| ContinuousError::Undefined {
            player,
            part,
            actions: *actions,
        };
        let reading = (self.payoff.read(actions, along)).ok_or_else(|| undefined(Part::Payoff))?;
        let mut sample = Sample {
            at,
            doubt: 0.0,
            is_limit: false,
            value: reading.value,
            slope: reading.slope,
            is_met: true,
            regime: reading.regime,
            clearance: f64::INFINITY,
        };
        match &mut self.goal {
            Aim::Maximise => {}
            Aim::Threshold(threshold) => {
                let margin = (reading.value - Estimate::constant(*threshold)).value;
                sample.regime.compare(margin, reading.slope);
                (sample.is_met, sample.clearance) = (margin >= 0.0, margin.abs());
            }
            Aim::Condition(condition) => {
                let mark = (condition.read(actions, along))
                    .filter(|mark| [0.0, 1.0].contains(&mark.value.value))
                    .ok_or_else(|| undefined(Part::Condition))?;
                sample.is_met = mark.value.value == 1.0;
                sample.regime.include(mark.regime);
                sample.regime.branch(sample.is_met.into());
            }
        }
        Ok(sample)
    }
}
