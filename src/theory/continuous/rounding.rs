//! Chooses the commitment to report. At a jump, the nearest short decimal may
//! be on the wrong side.

use std::cmp::Ordering;

use super::estimate::{FloatWithError, good_digits, is_round, last_good_place, to_place};
use super::outcome::{ContinuousOutcome, ReportedAction};
use super::problem::ContinuousProblem;
use super::search::{CurveSample, SampleDetail, SearchResult};
use crate::theory::game::LEADER;

/// In a compiled game, a commitment that is in doubt is moved by at least this
/// share of itself, so that it reaches a different float.
const LEAST_REPLAY_STEP: f64 = 4.0 * f64::EPSILON;
/// Two bounds on what rounding a commitment may cost the leader, of which the
/// smaller applies. Each is a multiple of the payoff's error plus a share of
/// its size. Larger bounds could accept the wrong side of a small jump, and
/// smaller ones would report more digits than are good.
const ALLOWED_LOSSES: [(f64, f64); 2] = [(1e4, 1e-9), (16.0, 1e-7)];
/// A commitment may be given this many digits beyond its good ones, to put it
/// on the right side of a jump.
const MOST_EXTRA_DIGITS: i32 = 6;
/// A jump is taken to be at a round number only if its doubt is at most this
/// share of its position, or at most this much if the number is 0.
const SHARP_JUMP_DOUBT: f64 = 1e-6;

impl ContinuousProblem<'_> {
    /// Returns the outcome of the search's best commitment, `top`, with the
    /// commitment rounded for reporting.
    pub(super) fn best_outcome(&mut self, top: &CurveSample) -> SearchResult<ContinuousOutcome> {
        let mut outcome = self.outcome(top.at, self.reach(top), top.is_limit)?;
        // Only the search has measured the noise in the leader's own payoff.
        if self.insight == SampleDetail::Values && top.value.error > outcome.leader_utility.error {
            outcome.utilities[LEADER] = good_digits(outcome.leader_utility.value, top.value.error);
        }
        let mut top = *top;
        if top.is_limit
            && let Some(at_border) = self.as_good_at_border(&top, &outcome)?
        {
            (top, outcome) = at_border;
        }
        let doubt = self.doubt(LEADER, &top);
        outcome.actions[LEADER] = self.choice(LEADER, top.position(), doubt);
        if outcome.attained && doubt > 0.0 {
            match self.safe_rounding(&top, doubt)? {
                Some(point) => outcome.actions[LEADER] = ReportedAction::Point(point),
                None => outcome.attained = false,
            }
        }
        Ok(outcome)
    }

    /// Returns the border beside a limit, with its outcome, if the limit was
    /// ahead of it only in digits that are not good.
    fn as_good_at_border(
        &mut self,
        limit: &CurveSample,
        reported: &ContinuousOutcome,
    ) -> SearchResult<Option<(CurveSample, ContinuousOutcome)>> {
        for at in self.beside(LEADER, limit.position(), limit.doubt) {
            let mut border = self.sample_commitment(at)?;
            if border.shares_piece_with(limit) {
                continue;
            }
            border.doubt = limit.doubt;
            let found = self.outcome(at, self.doubt(LEADER, limit), false)?;
            let is_as_good = match found.satisfied[LEADER].cmp(&reported.satisfied[LEADER]) {
                Ordering::Equal => !reported.leader_utility.exceeds(found.leader_utility),
                order => order.is_gt(),
            };
            if found.attained && is_as_good {
                return Ok(Some((border, found)));
            }
        }
        Ok(None)
    }

    /// Returns how far to move a commitment, to see which digits depend on it.
    /// This can be less than [`Self::doubt`], whose room to spare a square root
    /// in a payoff would magnify.
    fn reach(&self, top: &CurveSample) -> f64 {
        let doubt = self.doubt(LEADER, top);
        match self.insight {
            SampleDetail::Slopes => {
                doubt.min(top.doubt.max(LEAST_REPLAY_STEP * top.position().abs()))
            }
            SampleDetail::Values => doubt,
        }
    }

    /// Rounds a commitment to a point that earns as much, so that `respond`
    /// agrees with `solve` at a jump. Gives `None` if the jump is at a round
    /// number that is on the wrong side of it.
    fn safe_rounding(&mut self, top: &CurveSample, doubt: f64) -> SearchResult<Option<f64>> {
        let (point, coarsest) = (top.position(), last_good_place(doubt));
        let mut least = *top;
        let FloatWithError { value, error } = top.value;
        let [first, second] =
            ALLOWED_LOSSES.map(|(errors, share)| errors * error + share * value.abs());
        least.value.error = first.min(second);
        for place in (coarsest - MOST_EXTRA_DIGITS..=coarsest).rev() {
            let (nearest, unit) = (to_place(point, place), libm::exp10(place.into()));
            let other = to_place(nearest + unit.copysign(point - nearest), place);
            for candidate in [nearest, other] {
                if !self.choices[LEADER].holds(candidate) {
                    continue;
                }
                if !least.beats(&self.sample_commitment(FloatWithError::rounded(candidate))?) {
                    return Ok(Some(candidate));
                }
                let is_sharp =
                    doubt <= SHARP_JUMP_DOUBT * if candidate == 0.0 { 1.0 } else { point.abs() };
                if is_sharp && is_round(candidate, doubt) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(point))
    }
}
