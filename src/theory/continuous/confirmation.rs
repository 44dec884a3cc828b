//! Checks the follower's response on a finer scan.
//!
//! A peak that the follower's scan misses is no accident of sampling: wherever
//! the miss helps the leader, the outer search will find it.

use super::error::ContinuousError;
use super::estimate::FloatWithError;
use super::follower::Play;
use super::problem::{ActionSpace, ContinuousProblem};
use super::search::{CurveSample, SearchResult};
use crate::theory::game::{FOLLOWER, LEADER};

/// How many times the search is made, on ever finer scans.
const ATTEMPTS: usize = 2;
/// Payoffs from the two scans are compared with the coarser one's error
/// multiplied by this, so that rounding does not pass for a missed peak.
const ERROR_SAFETY_FACTOR: f64 = 16.0;
/// The finer scan's response is better only if it gains the follower this share
/// of its payoff, beyond the errors.
const LEAST_FOLLOWER_GAIN: f64 = 1e-9;
/// A further tied response matters only if it changes the leader's payoff by
/// this share, beyond the errors.
const LEAST_LEADER_CHANGE: f64 = 1e-6;

impl ContinuousProblem<'_> {
    /// Runs `search` until a finer scan agrees with the response to the
    /// `commitment` that it finds. After a disagreement the follower keeps the
    /// finer scan, and after [`ATTEMPTS`] of them the search fails.
    pub(super) fn confirmed<T>(
        &mut self,
        mut search: impl FnMut(&mut Self) -> SearchResult<T>,
        commitment: impl Fn(&T) -> FloatWithError,
    ) -> SearchResult<T> {
        let mut attempt = 1;
        loop {
            let found = search(self)?;
            let ActionSpace::Interval(scan) = &self.choices[FOLLOWER] else {
                return Ok(found);
            };
            let (coarse, finer) = (scan.clone(), scan.finer());
            let commitment = self.choices[LEADER].action(commitment(&found));
            let usual = self.play(commitment)?;
            self.choices[FOLLOWER] = ActionSpace::Interval(finer);
            let closer = self.play(commitment)?;
            let is_moved = (closer.leader.position() - usual.leader.position()).abs()
                > coarse.blur(usual.leader.position());
            if !(is_moved && self.is_missed(&usual, &closer)) {
                self.choices[FOLLOWER] = ActionSpace::Interval(coarse);
                return Ok(found);
            }
            if attempt == ATTEMPTS {
                let actions = [commitment, self.choices[FOLLOWER].action(closer.leader.at)];
                return Err(ContinuousError::TooNarrow { actions });
            }
            attempt += 1;
        }
    }

    /// Whether `closer`, the play on the finer scan, found a better response
    /// than `usual`, or one as good that the tie rule prefers.
    fn is_missed(&self, usual: &Play, closer: &Play) -> bool {
        let loosened = |mut sample: CurveSample, share: f64| {
            sample.value.error =
                ERROR_SAFETY_FACTOR * sample.value.error + share * sample.value.value.abs();
            sample
        };
        let [usual_top, closer_top] = [usual, closer].map(|play| play.best.sets[0].top);
        let is_better = match self.players[FOLLOWER].is_satisficing() {
            true => closer_top.is_met && !usual_top.is_met,
            false => closer_top.beats(&loosened(usual_top, LEAST_FOLLOWER_GAIN)),
        };
        let is_another = closer.best.sets.len() > usual.best.sets.len();
        is_better
            || is_another
                && !closer
                    .leader
                    .ties_with(&loosened(usual.leader, LEAST_LEADER_CHANGE))
    }
}
