//! A game as the search sees it.

use super::error::{ContinuousError, FormulaRole};
use super::estimate::FloatWithError;
use super::payoff::{Action, Payoff};
use super::search::{CurveSample, SampleDetail, Scan, SearchResult};
use crate::base::watch::Watch;
use crate::theory::commitment::Ties;
use crate::theory::game::FOLLOWER;

/// A two-player game to be searched. Arrays hold the leader first.
pub struct ContinuousProblem<'a> {
    pub choices: [ActionSpace; 2],
    pub players: [SearchPlayer<'a>; 2],
    /// Whether the payoffs give slopes and regimes, or only values.
    pub insight: SampleDetail,
    pub ties: Ties,
    pub watch: &'a Watch,
}

/// The actions open to one player.
#[derive(Clone)]
pub enum ActionSpace {
    Interval(Scan),
    /// A list of this many actions, which is at least one.
    List(usize),
}

impl ActionSpace {
    /// Whether the choices are an interval that contains `point`.
    pub fn holds(&self, point: f64) -> bool {
        matches!(self, Self::Interval(scan) if (scan.low..=scan.high).contains(&point))
    }

    /// Returns the action at the position `at`. The search treats the index of
    /// an action in a list as its position.
    #[inline]
    pub fn action(&self, at: FloatWithError) -> Action {
        match self {
            Self::Interval(_) => Action::Point(at),
            Self::List(_) => Action::Listed(at.value as usize),
        }
    }
}

/// One player's payoff and goal, in the form that the search reads.
pub struct SearchPlayer<'a> {
    /// The player's index in the game: `LEADER` or `FOLLOWER`.
    role: usize,
    payoff: Box<dyn Payoff + 'a>,
    goal: ContinuousGoal<Box<dyn Payoff + 'a>>,
}

/// What a player seeks. `C` is the type of a condition, and `T` of a threshold.
#[derive(Debug, Clone, PartialEq)]
pub enum ContinuousGoal<C, T = FloatWithError> {
    Maximise,
    Threshold(T),
    Condition(C),
}

impl<'a> SearchPlayer<'a> {
    pub fn new(
        role: usize,
        payoff: Box<dyn Payoff + 'a>,
        goal: ContinuousGoal<Box<dyn Payoff + 'a>>,
    ) -> Self {
        Self { role, payoff, goal }
    }

    pub fn is_satisficing(&self) -> bool {
        !matches!(self.goal, ContinuousGoal::Maximise)
    }

    /// Reads the player's payoff and goal at `actions`. The slope is taken in
    /// the action of the player `along`, and the sample is given the position
    /// `at`.
    #[inline]
    pub fn sample(
        &mut self,
        actions: &[Action; 2],
        along: usize,
        at: FloatWithError,
    ) -> SearchResult<CurveSample> {
        let player = self.role;
        let undefined = |part| ContinuousError::Undefined {
            player,
            part,
            actions: *actions,
        };
        let reading =
            (self.payoff.read(actions, along)).ok_or_else(|| undefined(FormulaRole::Payoff))?;
        let mut sample = CurveSample::new(at, &reading);
        match &mut self.goal {
            ContinuousGoal::Maximise => {}
            ContinuousGoal::Threshold(threshold) => {
                let margin = (reading.value - *threshold).value;
                sample.regime.compare(margin, reading.slope);
                sample.borders.include(margin, reading.slope);
                (sample.is_met, sample.clearance) = (margin >= 0.0, margin.abs());
            }
            ContinuousGoal::Condition(condition) => {
                let mark = (condition.read(actions, along))
                    .filter(|mark| [0.0, 1.0].contains(&mark.value.value))
                    .ok_or_else(|| undefined(FormulaRole::Condition))?;
                sample.is_met = mark.value.value == 1.0;
                sample.borders = mark.borders;
                sample.regime.include(mark.regime);
                sample.regime.branch(sample.is_met.into());
            }
        }
        Ok(sample)
    }

    /// Returns the player's payoff, and its condition if it has one.
    pub fn formulas(&mut self) -> impl Iterator<Item = &mut Box<dyn Payoff + 'a>> {
        let condition = match &mut self.goal {
            ContinuousGoal::Condition(condition) => Some(condition),
            ContinuousGoal::Maximise | ContinuousGoal::Threshold(_) => None,
        };
        [&mut self.payoff].into_iter().chain(condition)
    }

    /// Samples this player's payoff against `commitment`, at those of the
    /// follower's `points` that [`Payoff::mark`] picks out.
    pub fn scan(&mut self, commitment: Action, points: &[f64]) -> SearchResult<Vec<CurveSample>> {
        let mut marks = Vec::with_capacity(16);
        let threshold = match &mut self.goal {
            ContinuousGoal::Maximise => None,
            ContinuousGoal::Threshold(threshold) => Some(*threshold),
            ContinuousGoal::Condition(condition) => {
                condition.mark(commitment, points, None, &mut marks);
                None
            }
        };
        self.payoff.mark(commitment, points, threshold, &mut marks);
        marks.sort_unstable();
        marks.dedup();
        let mut samples = Vec::with_capacity(marks.len());
        for position in marks {
            let at = FloatWithError::rounded(points[position]);
            samples.push(self.sample(&[commitment, Action::Point(at)], FOLLOWER, at)?);
        }
        Ok(samples)
    }
}
