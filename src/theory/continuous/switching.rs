//! Lists the switching functions of the leader's search.
//!
//! A *switching function* is a quantity that varies as the commitment moves,
//! and the response with it, and near whose turning points a new piece of the
//! leader's curve can start. They are each rival response's shortfall, the
//! follower's slope at an end of its interval, the response itself, and the
//! terms that each formula names. `search::turns` finds their turning points.

use super::estimate::FloatWithError;
use super::payoff::Action;
use super::problem::{ActionSpace, ContinuousProblem, SearchPlayer};
use super::search::{CurveSample, SampleDetail, SearchResult};
use crate::theory::game::{FOLLOWER, LEADER};

/// A switching function's rounding error is multiplied by this, because it
/// leaves out some of the doubt about the response.
const ERROR_SAFETY_FACTOR: f64 = 4.0;
/// In a compiled game, this share of a switching function's value is added to
/// its error. With less, noise passes for turns; with more, shallow turns are
/// missed.
const COMPILED_NOISE: f64 = 1e-13;
/// The share that takes the place of [`COMPILED_NOISE`] in an interpreted game,
/// whose responses have fewer good digits.
const INTERPRETED_NOISE: f64 = 1e-9;

impl ContinuousProblem<'_> {
    /// Adds the switching functions' values at a `sample` of the leader's
    /// curve.
    pub(super) fn switching_values(
        &mut self,
        sample: &CurveSample,
        values: &mut Vec<FloatWithError>,
    ) -> SearchResult<()> {
        let start = values.len();
        let commitment = self.choices[LEADER].action(sample.at);
        let actions = [commitment, self.choices[FOLLOWER].action(sample.response)];
        let follower = &mut self.players[FOLLOWER];
        let best = follower.sample(&actions, FOLLOWER, sample.response)?;
        // A rival response can take over only where its shortfall dips.
        let mut shortfall = |rival: Action| {
            let rival = follower.sample(&[commitment, rival], FOLLOWER, FloatWithError::ZERO)?;
            values.push(best.value - rival.value);
            SearchResult::Ok(())
        };
        match &self.choices[FOLLOWER] {
            ActionSpace::List(count) => (0..*count).map(Action::Listed).try_for_each(shortfall)?,
            ActionSpace::Interval(scan) => {
                let ends = [scan.low, scan.high];
                for end in ends {
                    shortfall(Action::Point(FloatWithError::rounded(end)))?;
                }
                // The response leaves an end where the slope there, which is
                // the bound's Lagrange multiplier, passes zero.
                let is_at_end = ends.contains(&sample.response.value);
                values.push(FloatWithError::rounded(if is_at_end {
                    best.slope
                } else {
                    0.0
                }));
                if self.insight == SampleDetail::Slopes {
                    values.push(sample.response);
                }
            }
        }
        for formula in self.players.iter_mut().flat_map(SearchPlayer::formulas) {
            formula.switching_values(&actions, values);
        }
        // The errors leave out some of the doubt about the response, and noise
        // that passed for a turn would cost a search.
        let share = match self.insight {
            SampleDetail::Slopes => COMPILED_NOISE,
            SampleDetail::Values => INTERPRETED_NOISE,
        };
        for value in &mut values[start..] {
            value.error = ERROR_SAFETY_FACTOR * value.error + share * value.value.abs();
        }
        Ok(())
    }
}
