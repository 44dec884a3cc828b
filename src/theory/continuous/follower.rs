//! The inner search: what the follower does about one action of the leader's.
//!
//! The follower's best responses are found first, as peaks and plateaus. The
//! tie rule then picks among them by searching the leader's payoff over each,
//! for its maximum or, if ties are pessimistic, its minimum.

use super::estimate::FloatWithError;
use super::formula::NEAR_UNDERFLOW;
use super::payoff::{Action, Regime, mixed};
use super::problem::{ActionSpace, ContinuousProblem, SearchPlayer};
use super::search::{
    CurveSample, LocalMaximum, SampleDetail, SampledCurve, Scan, SearchResult, keep_best,
};
use crate::theory::commitment::Ties;
use crate::theory::game::{FOLLOWER, LEADER};

/// A peak whose doubt is more than this share of the scale is so flat that
/// underflow may have shaped it.
const SHARP_PEAK_DOUBT: f64 = 1e-10;
/// Two sets of best responses are one if the gap between them, beyond their
/// doubts, is at most this share of the scale.
const TOUCHING_GAP: f64 = 1e-9;

/// The follower's best actions against one commitment, among which it is
/// indifferent.
pub struct BestResponses {
    /// The peaks and plateaus of best responses, in order of position. There is
    /// at least one.
    pub sets: Vec<LocalMaximum>,
    /// A regime that changes wherever the leader's action changes the sets
    /// abruptly.
    pub regime: Regime,
    /// How far the follower is from changing its mind, in its own payoff. It
    /// becomes [`CurveSample::clearance`].
    pub clearance: f64,
    /// The most borders of the follower's payoff that meet at any one of its
    /// actions. It becomes [`CurveSample::meeting_borders`].
    pub meeting_borders: u32,
}

/// The response that the tie rule picks.
pub struct Play {
    pub best: BestResponses,
    /// The leader's payoff, in a sample whose position is the response.
    pub leader: CurveSample,
    /// A hash of which set the response is in, and of which of the leader's
    /// local maxima in that set it is.
    pub identity: u64,
}

impl ContinuousProblem<'_> {
    /// Finds the best responses to `commitment`, and picks one by the tie rule.
    pub(super) fn play(&mut self, commitment: Action) -> SearchResult<Play> {
        self.watch.check()?;
        let best = self.best_responses(commitment)?;
        let mut candidates = Vec::with_capacity(best.sets.len());
        for set in &best.sets {
            candidates.extend(
                self.leaders_maxima(commitment, set)?
                    .into_iter()
                    .map(|maximum| LocalMaximum {
                        identity: maximum.identity.wrapping_add(set.identity),
                        ..maximum
                    }),
            );
        }
        keep_best(&mut candidates);
        Ok(Play {
            best,
            leader: ranked(candidates[0].top, self.ties),
            identity: candidates[0].identity,
        })
    }

    /// Finds the best responses to `commitment`. They are sought again in
    /// extended range if underflow may have shaped them, since payoffs that
    /// underflow look like a tie.
    pub(super) fn best_responses(&mut self, commitment: Action) -> SearchResult<BestResponses> {
        let (follower, choices) = (&mut self.players[FOLLOWER], &self.choices[FOLLOWER]);
        let search = |follower: &mut SearchPlayer| match choices {
            ActionSpace::Interval(scan) => follower.best_in(scan, commitment, self.insight),
            ActionSpace::List(count) => follower.best_of(*count, commitment),
        };
        let best = search(follower)?;
        let mut suspects = (best.sets.iter())
            .filter(|set| best.sets.len() > 1 || is_ill_defined(set, choices))
            .flat_map(|set| [set.first.at, set.last.at]);
        let is_out_of_range = |response| {
            let actions = [commitment, choices.action(response)];
            follower.formulas().any(|it| it.is_out_of_range(&actions))
        };
        if !suspects.any(is_out_of_range) {
            return Ok(best);
        }
        follower
            .formulas()
            .for_each(|it| it.set_extended_range(true));
        let best = search(follower);
        follower
            .formulas()
            .for_each(|it| it.set_extended_range(false));
        best
    }

    /// Returns the local maxima of the leader's payoff, as the tie rule ranks
    /// it, over one set of best responses.
    fn leaders_maxima(
        &mut self,
        commitment: Action,
        set: &LocalMaximum,
    ) -> SearchResult<Vec<LocalMaximum>> {
        let (ties, choices, leader) = (
            self.ties,
            &self.choices[FOLLOWER],
            &mut self.players[LEADER],
        );
        let sample = |leader: &mut SearchPlayer, at| {
            let sample = leader.sample(&[commitment, choices.action(at)], FOLLOWER, at);
            sample.map(|sample| ranked(sample, ties))
        };
        let first = sample(leader, set.first.at)?.standing_for(&set.first);
        let (ActionSpace::Interval(scan), true) = (choices, set.is_plateau()) else {
            return Ok(vec![LocalMaximum::peak(first, 0)]);
        };
        let inside = leader.scan(
            commitment,
            &scan.inside(first.position(), set.last.position()),
        )?;
        let last = sample(leader, set.last.at)?.standing_for(&set.last);
        let inside = inside.into_iter().map(|sample| ranked(sample, ties));
        let samples = [first].into_iter().chain(inside).chain([last]).collect();
        let mut sampled = SampledCurve::new(|at| sample(leader, at), scan, samples);
        sampled.find_borders(self.insight)?;
        sampled.maxima(self.insight)
    }
}

/// Whether a local maximum lacks a clear slope or value to mark its place.
fn is_ill_defined(set: &LocalMaximum, choices: &ActionSpace) -> bool {
    let CurveSample {
        value,
        slope,
        doubt,
        ..
    } = set.top;
    let is_flat = matches!(choices, ActionSpace::Interval(scan)
        if doubt > SHARP_PEAK_DOUBT * scan.scale(set.top.position()) || doubt == 0.0 && slope.abs() < NEAR_UNDERFLOW);
    set.is_plateau() || is_flat || value.value.abs() < NEAR_UNDERFLOW
}

/// Returns a sample of the leader's payoff as the follower ranks it in a tie:
/// negated if ties are pessimistic. Applying this twice restores the sample.
#[inline]
fn ranked(sample: CurveSample, ties: Ties) -> CurveSample {
    match ties {
        Ties::Optimistic => sample,
        Ties::Pessimistic => sample.negated(),
    }
}

impl SearchPlayer<'_> {
    /// Finds the best responses in an interval. For a satisficer these are the
    /// stretches that satisfy it, or the whole interval if none does.
    fn best_in(
        &mut self,
        scan: &Scan,
        commitment: Action,
        insight: SampleDetail,
    ) -> SearchResult<BestResponses> {
        let is_satisficing = self.is_satisficing();
        let samples = self.scan(commitment, &scan.points)?;
        let curve = |at| self.sample(&[commitment, Action::Point(at)], FOLLOWER, at);
        let mut sampled = SampledCurve::new(curve, scan, samples);
        sampled.find_borders(insight)?;
        // A piece of one sample is a border, which may come and go with the
        // rounding, and so does not count.
        let pieces = sampled.samples.chunk_by(CurveSample::shares_piece_with);
        let follower_pieces = (pieces.filter(|piece| piece.len() > 1))
            .fold(0, |hash, piece| mixed(hash, piece[0].regime.branches));
        let mut regime = Regime {
            follower_pieces: (follower_pieces >> 32) as u32,
            ..Regime::default()
        };
        let equalities = sampled.samples.iter().map(|it| it.regime.equalities);
        let meeting_borders = equalities.max().unwrap_or(0);
        let best = |sets, regime, clearance| BestResponses {
            meeting_borders,
            ..BestResponses::new(sets, regime, clearance)
        };
        if is_satisficing {
            let runs = sampled.samples.chunk_by(|a, b| a.is_met == b.is_met);
            let runs: Vec<&[CurveSample]> = runs.collect();
            let is_ever_met = runs.len() > 1 || runs[0][0].is_met;
            let chosen = runs.into_iter().filter(|run| run[0].is_met == is_ever_met);
            // The pieces at a stretch's two ends tell it from other stretches.
            let identity = |run: &[CurveSample]| {
                mixed(run[0].regime.branches, run[run.len() - 1].regime.branches)
            };
            let sets = chosen
                .map(|run| LocalMaximum::plateau(run, identity(run)))
                .collect();
            return Ok(best(sets, regime, nearest_miss(&sampled.samples)));
        }
        let mut sets = sampled.maxima(insight)?;
        let clearance = keep_best(&mut sets);
        for plateau in sets.iter().filter(|set| set.is_plateau()) {
            regime.branch(plateau.identity);
            regime.equalities += 1;
        }
        join_touching(&mut sets, scan);
        Ok(best(sets, regime, clearance))
    }

    /// Finds the best responses in a list of `count` actions.
    fn best_of(&mut self, count: usize, commitment: Action) -> SearchResult<BestResponses> {
        let (mut sets, mut regime) = (Vec::with_capacity(count), Regime::default());
        for position in 0..count {
            let actions = [commitment, Action::Listed(position)];
            let sample = self.sample(&actions, LEADER, FloatWithError::exact(position as f64))?;
            regime.include(sample.regime);
            sets.push(LocalMaximum::peak(sample, position as u64));
        }
        regime.follower_pieces = (regime.branches >> 32) as u32;
        if !self.is_satisficing() {
            let clearance = keep_best(&mut sets);
            return Ok(BestResponses::new(sets, regime, clearance));
        }
        let clearances = sets.iter().map(|set| set.top.clearance);
        let clearance = clearances.fold(f64::INFINITY, f64::min);
        if sets.iter().any(|set| set.top.is_met) {
            sets.retain(|set| set.top.is_met);
        }
        // A threshold that is just met has been counted as an equality.
        Ok(BestResponses {
            sets,
            regime,
            clearance,
            meeting_borders: 0,
        })
    }
}

impl BestResponses {
    /// Collects the best responses, and records in `regime` which they are.
    /// Each tie between two sets counts as an equality.
    fn new(sets: Vec<LocalMaximum>, mut regime: Regime, clearance: f64) -> Self {
        for set in &sets {
            regime.branch(set.identity);
            regime.branch(2 * u64::from(set.is_plateau()) + u64::from(set.top.is_met));
        }
        regime.equalities += sets.len() as u32 - 1;
        Self {
            sets,
            regime,
            clearance,
            meeting_borders: 0,
        }
    }
}

/// Returns how near a satisficer is to gaining its first satisfying action, or
/// to losing its last.
fn nearest_miss(samples: &[CurveSample]) -> f64 {
    let best = samples
        .iter()
        .reduce(|best, it| if it.is_above(best) { it } else { best });
    best.map_or(f64::INFINITY, |best| best.clearance)
}

/// Merges sets that touch, so that a plateau that a border runs through or ends
/// is one set.
fn join_touching(sets: &mut Vec<LocalMaximum>, scan: &Scan) {
    sets.dedup_by(|next, set| {
        let gap = next.first.position() - set.last.position();
        let is_touching = gap
            <= TOUCHING_GAP * scan.scale(set.last.position()) + set.last.doubt + next.first.doubt;
        if is_touching && (set.is_plateau() || next.is_plateau()) {
            set.last = next.last;
        }
        is_touching
    });
}
