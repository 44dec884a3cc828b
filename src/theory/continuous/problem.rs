//! A game as the search sees it.

use super::error::{ContinuousError, Part};
use super::estimate::Estimate;
use super::payoff::{Action, Payoff, Reading};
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
    /// Whether they are an interval with this point in it.
    pub fn holds(&self, point: f64) -> bool {
        matches!(self, Self::Interval(scan) if (scan.low..=scan.high).contains(&point))
    }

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
    role: usize,
    payoff: P,
    goal: Aim<P>,
    /// Room for a scan.
    readings: Vec<Reading>,
}

/// What a player seeks, with `C` for a condition.
#[derive(Debug, Clone, PartialEq)]
pub enum Aim<C, T = f64> {
    Maximise,
    Threshold(T),
    Condition(C),
}

impl<P: Payoff> Player<P> {
    pub fn new(role: usize, payoff: P, goal: Aim<P>) -> Self {
        Self {
            role,
            payoff,
            goal,
            readings: Vec::new(),
        }
    }

    pub fn is_satisficing(&self) -> bool {
        !matches!(self.goal, Aim::Maximise)
    }

    /// The payoff at these actions, as a point `at` on a search along one
    /// player's.
    pub fn sample(
        &mut self,
        actions: &[Action; 2],
        along: usize,
        at: Estimate,
    ) -> Searched<Sample> {
        let undefined = undefined(self.role, *actions);
        let reading = (self.payoff.read(actions, along)).ok_or_else(|| undefined(Part::Payoff))?;
        let mut sample = Sample::new(at, &reading);
        match &mut self.goal {
            Aim::Maximise => {}
            Aim::Threshold(threshold) => hold_to(&mut sample, Estimate::constant(*threshold)),
            Aim::Condition(condition) => {
                let reading = condition.read(actions, along).filter(is_mark);
                mark(
                    &mut sample,
                    &reading.ok_or_else(|| undefined(Part::Condition))?,
                );
            }
        }
        Ok(sample)
    }

    /// The same at many of the follower's actions, which is quicker.
    pub fn scan(&mut self, commitment: Action, points: &[f64]) -> Searched<Vec<Sample>> {
        let role = self.role;
        let require = |count: usize, part| match points.get(count) {
            Some(&point) => Err(undefined(
                role,
                [commitment, Action::Point(Estimate::rounded(point))],
            )(part)),
            None => Ok(()),
        };
        let readings = &mut self.readings;
        readings.clear();
        self.payoff.scan(commitment, points, readings);
        require(readings.len(), Part::Payoff)?;
        let sample = |(&point, reading)| Sample::new(Estimate::rounded(point), reading);
        let mut samples: Vec<Sample> = points.iter().zip(readings.iter()).map(sample).collect();
        match &mut self.goal {
            Aim::Maximise => {}
            Aim::Threshold(threshold) => {
                let threshold = Estimate::constant(*threshold);
                samples
                    .iter_mut()
                    .for_each(|sample| hold_to(sample, threshold));
            }
            Aim::Condition(condition) => {
                readings.clear();
                condition.scan(commitment, points, readings);
                require(
                    readings.iter().take_while(|it| is_mark(it)).count(),
                    Part::Condition,
                )?;
                (samples.iter_mut().zip(readings))
                    .for_each(|(sample, reading)| mark(sample, reading));
            }
        }
        Ok(samples)
    }
}

fn undefined(player: usize, actions: [Action; 2]) -> impl Fn(Part) -> ContinuousError {
    move |part| ContinuousError::Undefined {
        player,
        part,
        actions,
    }
}

#[inline]
fn hold_to(sample: &mut Sample, threshold: Estimate) {
    let margin = (sample.value - threshold).value;
    sample.regime.compare(margin, sample.slope);
    (sample.is_met, sample.clearance) = (margin >= 0.0, margin.abs());
}

fn is_mark(condition: &Reading) -> bool {
    [0.0, 1.0].contains(&condition.value.value)
}

#[inline]
fn mark(sample: &mut Sample, condition: &Reading) {
    sample.is_met = condition.value.value == 1.0;
    sample.regime.include(condition.regime);
    sample.regime.branch(sample.is_met.into());
}
