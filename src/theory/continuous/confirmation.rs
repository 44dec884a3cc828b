//! Checks the follower's response on a finer scan.
//!
//! A peak that the follower's scan misses is no accident of sampling: wherever
//! the miss helps the leader, the outer search will find it.

use super::error::ContinuousError;
use super::estimate::Estimate;
use super::payoff::Payoff;
use super::problem::{Choices, Problem};
use super::search::Searched;
use crate::theory::game::{FOLLOWER, LEADER};

/// How many times the search is made, on ever finer scans.
const ATTEMPTS: usize = 2;

impl<P: Payoff> Problem<'_, P> {
    /// Runs `search` until a finer scan agrees with the response to the
    /// `commitment` that it finds.
    pub(super) fn confirmed<T>(
        &mut self,
        mut search: impl FnMut(&mut Self) -> Searched<T>,
        commitment: impl Fn(&T) -> Estimate,
    ) -> Searched<T> {
        let mut attempt = 1;
        loop {
            let found = search(self)?;
            let Choices::Interval(scan) = &self.choices[FOLLOWER] else {
                return Ok(found);
            };
            let (coarse, finer) = (scan.clone(), scan.finer());
            let commitment = self.choices[LEADER].action(commitment(&found));
            let mut usual = self.play(commitment)?.best.sets[0].top;
            self.choices[FOLLOWER] = Choices::Interval(finer);
            let closer = self.play(commitment)?.best.sets[0].top;
            usual.value.error = 16.0 * usual.value.error + 1e-9 * usual.value.value.abs();
            let is_missed = match self.players[FOLLOWER].is_satisficing() {
                true => closer.is_met && !usual.is_met,
                false => closer.beats(&usual),
            };
            if !is_missed
                || (closer.position() - usual.position()).abs() <= coarse.blur(usual.position())
            {
                self.choices[FOLLOWER] = Choices::Interval(coarse);
                return Ok(found);
            }
            if attempt == ATTEMPTS {
                let actions = [commitment, self.choices[FOLLOWER].action(closer.at)];
                return Err(ContinuousError::TooNarrow { actions });
            }
            attempt += 1;
        }
    }
}
