//! Turns what the search found into numbers that have only good digits.
//!
//! Each action is known to within some doubt. The game is played again that
//! far to either side, and whatever digits move are dropped.

use super::error::ContinuousError;
use super::estimate::{FloatWithError, good_digits};
use super::payoff::Action;
use super::problem::{ActionSpace, ContinuousProblem};
use super::replay::{ReplayChanges, Unrounded};
use super::search::{CurveSample, SampleDetail, SearchResult};
use crate::theory::game::{FOLLOWER, LEADER};

/// Errors and observed changes are multiplied by this. A change seen over one
/// doubt can understate the distance to a limit by this much, as at a cube
/// root.
const CHANGE_SAFETY_FACTOR: f64 = 4.0;
/// The least relative error of a utility in an interpreted game whose follower
/// is a satisficer. It is of the order of the square root of a float's
/// precision.
const THRESHOLD_ERROR: f64 = 5e-8;
/// A response or a utility that is in doubt by more than this share of its size
/// has fewer than three good digits.
const UNRESOLVED_SHARE: f64 = 1e-3;
/// A response's doubt is judged against a size of at least this, or the
/// interval's width if that is less.
const LEAST_RESPONSE_SIZE: f64 = 1e3;
/// In a compiled game, an action inside its interval is in doubt by at least
/// this share of itself.
const LEAST_COMPILED_DOUBT: f64 = 1e-12;
/// In an interpreted game, an action inside its interval is in doubt by at
/// least this share of the scale.
const LEAST_INTERPRETED_DOUBT: f64 = 1e-9;

/// An action as it is reported.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ReportedAction {
    Point(f64),
    Listed(usize),
}

impl From<Action> for ReportedAction {
    fn from(action: Action) -> Self {
        match action {
            Action::Point(point) => Self::Point(point.value),
            Action::Listed(position) => Self::Listed(position),
        }
    }
}

/// The result of a commitment, rounded to its good digits. Arrays hold the
/// leader first.
#[derive(Debug, Clone)]
pub struct ContinuousOutcome {
    pub actions: [ReportedAction; 2],
    pub utilities: [f64; 2],
    /// Whether each player is satisfied, or `None` for a maximiser.
    pub satisfied: [Option<bool>; 2],
    /// The two ends of each stretch of best responses.
    pub best_responses: Vec<[ReportedAction; 2]>,
    /// Whether the utilities are attained. If not, they are limits, which are
    /// approached near these actions.
    pub attained: bool,
    /// Whether the follower's best payoff looks like a penalty on a forbidden
    /// action.
    pub has_only_penalties: bool,
    /// A commitment that may be better, since rounding hides the response to
    /// it.
    pub unresolved_rival: Option<ReportedAction>,
    /// The leader's utility before it was rounded, with its doubt.
    pub(super) leader_utility: FloatWithError,
}

impl ContinuousProblem<'_> {
    /// Plays `commitment`, which stands for a point up to `doubt` away, and
    /// rounds the results. `is_limit` says that it stands for a one-sided
    /// limit.
    pub(super) fn outcome(
        &mut self,
        commitment: FloatWithError,
        doubt: f64,
        is_limit: bool,
    ) -> SearchResult<ContinuousOutcome> {
        let mut played = self.unrounded(commitment)?;
        played.response.doubt = self.doubt(FOLLOWER, &played.response);
        let attained = !is_limit && !played.response.is_limit;
        if !attained || self.insight == SampleDetail::Values {
            self.require_settled(&played, (doubt > 0.0).then_some(commitment.value))?;
        }
        let changes = self.changes(&played, commitment, doubt)?;
        self.require_resolved(&played, &changes)?;

        // A threshold that can only just be met leaves a search by values with
        // half the digits.
        let is_coarse =
            self.insight == SampleDetail::Values && self.players[FOLLOWER].is_satisficing();
        let utilities = [LEADER, FOLLOWER].map(|player| {
            let FloatWithError { value, error } = played.payoffs[player].value;
            let least = if is_coarse {
                THRESHOLD_ERROR * value.abs()
            } else {
                0.0
            };
            let error = least.max(CHANGE_SAFETY_FACTOR * error.max(changes.utilities[player]));
            FloatWithError { value, error }
        });
        let response = |(sample, change): (&CurveSample, &f64)| {
            let doubt = CHANGE_SAFETY_FACTOR * change + self.doubt(FOLLOWER, sample);
            self.choice(FOLLOWER, sample.position(), doubt)
        };
        let responses: Vec<ReportedAction> = played
            .reported()
            .zip(&changes.responses)
            .map(response)
            .collect();
        Ok(ContinuousOutcome {
            actions: [self.choice(LEADER, commitment.value, doubt), responses[0]],
            utilities: utilities.map(|it| good_digits(it.value, it.error)),
            leader_utility: utilities[LEADER],
            satisfied: [LEADER, FOLLOWER].map(|player| {
                (self.players[player].is_satisficing()).then_some(played.payoffs[player].is_met)
            }),
            best_responses: responses[1..].as_chunks().0.to_vec(),
            attained,
            has_only_penalties: self.has_only_penalties(&played.best)?,
            unresolved_rival: None,
        })
    }

    /// Fails if neither the response nor the value has three good digits.
    fn require_resolved(&self, played: &Unrounded, changes: &ReplayChanges) -> SearchResult<()> {
        let ActionSpace::Interval(scan) = &self.choices[FOLLOWER] else {
            return Ok(());
        };
        // A very wide interval may only be standing in for no bound at all.
        let size = played
            .response
            .position()
            .abs()
            .max(LEAST_RESPONSE_SIZE)
            .min(scan.width());
        let is_uncertain = changes.responses[0] + played.response.doubt > UNRESOLVED_SHARE * size;
        match is_uncertain
            && changes.utilities[LEADER]
                > UNRESOLVED_SHARE * played.payoffs[LEADER].value.value.abs()
        {
            true => Err(ContinuousError::Unresolved {
                actions: played.actions,
            }),
            false => Ok(()),
        }
    }

    /// Returns how far a player's action may be from the one that it stands
    /// for.
    pub(super) fn doubt(&self, player: usize, sample: &CurveSample) -> f64 {
        let point = sample.position();
        match (&self.choices[player], self.insight) {
            (ActionSpace::List(_), _) => 0.0,
            // Only a guess at a hidden peak is in doubt at an end.
            (ActionSpace::Interval(scan), _) if [scan.low, scan.high].contains(&point) => {
                sample.doubt
            }
            (_, SampleDetail::Slopes) => sample.doubt.max(LEAST_COMPILED_DOUBT * point.abs()),
            (ActionSpace::Interval(scan), SampleDetail::Values) => sample
                .doubt
                .max(LEAST_INTERPRETED_DOUBT * scan.scale(point)),
        }
    }

    /// Returns a player's action as it is reported: rounded to the digits that
    /// `doubt` leaves good, and kept inside its interval.
    pub(super) fn choice(&self, player: usize, point: f64, doubt: f64) -> ReportedAction {
        match &self.choices[player] {
            ActionSpace::List(_) => ReportedAction::Listed(point as usize),
            ActionSpace::Interval(scan) if [scan.low, scan.high].contains(&point) => {
                ReportedAction::Point(point)
            }
            ActionSpace::Interval(scan) => {
                ReportedAction::Point(good_digits(point, doubt).max(scan.low).min(scan.high))
            }
        }
    }
}
