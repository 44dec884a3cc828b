//! The outer search: the leader's best action, given the follower's reaction to
//! each.
//!
//! Every sample of the leader's curve costs a whole search for the follower.
//! The curve's slope is not known, so it is climbed by values even in a
//! compiled game. A sample's regime includes the follower's and the identity of
//! the response, so a jump in the reaction shows as a border.

use std::cell::{Cell, RefCell};

use super::error::ContinuousError;
use super::estimate::FloatWithError;
use super::noise::{self, Noise};
use super::outcome::ReportedAction;
use super::payoff::{Action, Borders};
use super::problem::{ActionSpace, ContinuousProblem};
use super::search::{
    CurveFn, CurveSample, LocalMaximum, SampleDetail, SampledCurve, SearchResult, keep_best,
};
use crate::theory::game::{FOLLOWER, LEADER};

/// The number of evenly spaced points of an interval at which the leader's
/// payoff is checked to be defined, away from the follower's reaction.
const TRIAL_POINTS: usize = 9;
/// The noise of the leader's curve is measured in this many cells on each side
/// of its best sample.
const NOISE_CELLS_EACH_SIDE: usize = 2;
/// Another commitment's payoff differs from the best one's only if the gap is
/// more than this many times the best one's error.
const SIGNIFICANT_ERRORS: f64 = 4.0;
/// An unresolved commitment is reported only if it could gain this share of the
/// best payoff. That is the accuracy of an interpreted game.
const LEAST_RIVAL_GAIN: f64 = 1e-6;
/// An unresolved commitment is reported as if it were in doubt by this share of
/// itself, which leaves it about three digits.
const RIVAL_DOUBT: f64 = 1e-3;
/// A response whose doubt is more than this share of the scale is only a guess.
const GUESS_DOUBT: f64 = 1e-3;

/// The result of the leader's search.
pub struct Commitments {
    /// The best commitment.
    pub top: CurveSample,
    /// The samples of the leader's curve from which the maxima were climbed, in
    /// order of position.
    pub samples: Vec<CurveSample>,
}

impl ContinuousProblem<'_> {
    /// Searches the leader's curve for its global maximum.
    pub(super) fn best_commitment(&mut self) -> SearchResult<Commitments> {
        for commitment in self.trial_actions(LEADER) {
            self.require_defined(commitment)?;
        }
        let task = self.watch.task("commitments", None);
        let choices = self.choices[LEADER].clone();
        // The curve and its switching functions both play the game, one at a
        // time, so they share the problem through a `RefCell`.
        let (insight, problem) = (self.insight, RefCell::new(self));
        let noise = Cell::new(None::<Noise>);
        let with_noise = |mut sample: CurveSample| {
            let least = noise
                .get()
                .map_or(0.0, |noise| noise.at(sample.value.value));
            sample.value.error = sample.value.error.max(least);
            sample
        };
        let curve = |at: FloatWithError| {
            task.advance(1)?;
            let sample = problem
                .borrow_mut()
                .sample_commitment(FloatWithError::rounded(at.value));
            sample.map(with_noise)
        };
        let (mut maxima, samples) = match choices {
            ActionSpace::Interval(scan) => {
                let samples = scan
                    .points
                    .iter()
                    .map(|&point| curve(FloatWithError::rounded(point)));
                let mut samples: Vec<CurveSample> = samples.collect::<SearchResult<_>>()?;
                if insight == SampleDetail::Values {
                    noise.set(Some(noise_near_best(&samples, curve)?));
                    samples = samples.into_iter().map(with_noise).collect();
                }
                let mut sampled = SampledCurve::new(curve, &scan, samples);
                sampled.find_breaks(SampleDetail::Values)?;
                sampled.find_turns(|sample: &CurveSample, values: &mut Vec<FloatWithError>| {
                    problem.borrow_mut().switching_values(sample, values)
                })?;
                sampled.close_borders(SampleDetail::Values)?;
                (sampled.maxima(SampleDetail::Values)?, sampled.samples)
            }
            ActionSpace::List(count) => {
                let each = (0..count).map(|position| curve(FloatWithError::exact(position as f64)));
                let samples: Vec<CurveSample> = each.collect::<SearchResult<_>>()?;
                (
                    samples
                        .iter()
                        .map(|&it| LocalMaximum::peak(it, 0))
                        .collect(),
                    samples,
                )
            }
        };
        keep_best(&mut maxima);
        let top = first_reliable(maxima.iter().map(|maximum| maximum.top).collect());
        Ok(Commitments { top, samples })
    }

    /// Looks among the commitments whose response is only a guess, and returns
    /// the one that could most exceed the best commitment if its guess were
    /// wrong. It is an error if one exceeds the best with its guess as it
    /// stands.
    pub(super) fn unresolved_rival(
        &self,
        found: &Commitments,
    ) -> SearchResult<Option<ReportedAction>> {
        let FloatWithError { value, error } = found.top.value;
        let threshold = value + SIGNIFICANT_ERRORS * error + LEAST_RIVAL_GAIN * value.abs();
        let upper_bound = |it: &&CurveSample| it.value.value + it.value.error;
        let rivals = (found.samples.iter()).filter(|it| {
            it.is_guess && it.is_met >= found.top.is_met && upper_bound(it) > threshold
        });
        if let Some(better) = rivals.clone().find(|it| it.value.value > threshold) {
            let commitment = self.choices[LEADER].action(better.at);
            let actions = [commitment, self.choices[FOLLOWER].action(better.response)];
            return Err(ContinuousError::Unresolved { actions });
        }
        let rival = rivals.max_by(|a, b| upper_bound(a).total_cmp(&upper_bound(b)));
        Ok(rival.map(|it| self.choice(LEADER, it.position(), RIVAL_DOUBT * it.position().abs())))
    }

    /// Samples the leader's curve: plays the commitment `at`, and reads the
    /// leader's payoff at the follower's response.
    pub(super) fn sample_commitment(&mut self, at: FloatWithError) -> SearchResult<CurveSample> {
        let commitment = self.choices[LEADER].action(at);
        let play = self.play(commitment)?;
        let actions = [commitment, self.choices[FOLLOWER].action(play.leader.at)];
        let mut sample = self.players[LEADER].sample(&actions, LEADER, at)?;
        let follower = self.players[FOLLOWER].sample(&actions, LEADER, at)?;
        sample.is_guess = matches!(&self.choices[FOLLOWER], ActionSpace::Interval(scan)
            if play.leader.doubt > GUESS_DOUBT * scan.scale(play.leader.position()));
        if self.insight == SampleDetail::Values || sample.is_guess {
            sample.value.error += self.error_from_response(commitment, &play.leader)?;
        }
        sample.regime.include(follower.regime);
        sample.regime.include(play.best.regime);
        sample.regime.branch(play.identity);
        // The slope and the distances to borders were worked out with the
        // response held still, so they do not hold along the reaction.
        (sample.borders, sample.slope) = (Borders::UNKNOWN, 0.0);
        (sample.clearance, sample.response) = (play.best.clearance, play.leader.at);
        sample.meeting_borders = play.best.meeting_borders;
        // Only a compiled formula shows which ties its comparisons make.
        sample.is_tied = self.insight == SampleDetail::Slopes
            && !self.players[FOLLOWER].is_satisficing()
            && (play.best.sets.len() > 1 || play.best.sets[0].is_plateau());
        Ok(sample)
    }

    /// Returns how much the doubt about a response could move the leader's
    /// payoff, for a payoff that does not work that out itself. It takes the
    /// smaller change of the two sides, since a jump is on one side only.
    fn error_from_response(
        &mut self,
        commitment: Action,
        response: &CurveSample,
    ) -> SearchResult<f64> {
        let mut least = f64::INFINITY;
        for at in self.beside_response(response) {
            let moved =
                self.players[LEADER].sample(&[commitment, Action::Point(at)], FOLLOWER, at)?;
            least = least.min((moved.value.value - response.value.value).abs());
        }
        Ok(if least.is_finite() { least } else { 0.0 })
    }

    /// Returns the follower's actions that are as far from a response as its
    /// doubt. If the doubt passes both ends of the interval, it returns the
    /// ends, other than the response itself.
    pub(super) fn beside_response(&self, response: &CurveSample) -> Vec<FloatWithError> {
        let points = self.beside(FOLLOWER, response.position(), response.doubt);
        match &self.choices[FOLLOWER] {
            ActionSpace::Interval(scan)
                if points.is_empty() && response.doubt > scan.width() / 2.0 =>
            {
                let ends = [scan.low, scan.high]
                    .into_iter()
                    .filter(|&it| it != response.position());
                ends.map(FloatWithError::rounded).collect()
            }
            _ => points,
        }
    }

    /// Returns the points of a player's interval at `distance` from `point`.
    pub(super) fn beside(&self, player: usize, point: f64, distance: f64) -> Vec<FloatWithError> {
        let points = [point - distance, point + distance].into_iter();
        let inside = points.filter(|&it| it != point && self.choices[player].holds(it));
        inside.map(FloatWithError::rounded).collect()
    }

    /// Fails if the leader's payoff is undefined at `commitment` for some trial
    /// response. The search reads that payoff only where the follower goes, but
    /// one that fails elsewhere is a mistake in the game all the same.
    pub(super) fn require_defined(&mut self, commitment: Action) -> SearchResult<()> {
        for response in self.trial_actions(FOLLOWER) {
            self.watch.check()?;
            self.players[LEADER].sample(&[commitment, response], FOLLOWER, FloatWithError::ZERO)?;
        }
        Ok(())
    }

    /// Returns all of a player's listed actions, or [`TRIAL_POINTS`] points of
    /// its interval.
    fn trial_actions(&self, player: usize) -> Vec<Action> {
        match &self.choices[player] {
            ActionSpace::List(count) => (0..*count).map(Action::Listed).collect(),
            ActionSpace::Interval(scan) => {
                let even = |step| scan.low + scan.width() * step as f64 / (TRIAL_POINTS - 1) as f64;
                let points = (0..TRIAL_POINTS - 1).map(even).chain([scan.high]);
                points
                    .map(FloatWithError::rounded)
                    .map(Action::Point)
                    .collect()
            }
        }
    }
}

/// Measures the noise of the leader's curve around the best of its `samples`,
/// where the noise decides the digits of the answer.
fn noise_near_best(samples: &[CurveSample], mut curve: impl CurveFn) -> SearchResult<Noise> {
    let higher = |best: usize, it: usize| {
        if samples[it].is_above(&samples[best]) {
            it
        } else {
            best
        }
    };
    let best = (0..samples.len()).fold(0, higher);
    let near = best.saturating_sub(NOISE_CELLS_EACH_SIDE)
        ..samples.len().min(best + NOISE_CELLS_EACH_SIDE + 1);
    let mut noise = Noise::default();
    for cell in samples[near].windows(2) {
        let cell = [cell[0].position(), cell[1].position()];
        let value = |point| curve(FloatWithError::rounded(point)).map(|it| it.value.value);
        noise.include(noise::stairs(cell, value)?);
    }
    Ok(noise)
}

/// Picks the first of some tied commitments that does not owe the tie to a
/// large error of its own, preferring one that is not a limit. `tops` must not
/// be empty.
fn first_reliable(mut tops: Vec<CurveSample>) -> CurveSample {
    let least = |top: &CurveSample| top.value.value - top.value.error;
    let surest =
        (tops.iter().copied()).fold(
            tops[0],
            |best, it| if least(&it) > least(&best) { it } else { best },
        );
    tops.retain(|top| top.value.value >= least(&surest) - SIGNIFICANT_ERRORS * surest.value.error);
    let attained = tops.iter().find(|top| !top.is_limit);
    attained.or(tops.first()).copied().unwrap_or(surest)
}
