//! Plays the game again just beside an outcome, to see how sensitive the
//! outcome is to the doubt about its actions, and whether it is at a pole.

use super::error::ContinuousError;
use super::estimate::FloatWithError;
use super::follower::BestResponses;
use super::payoff::Action;
use super::problem::{ActionSpace, ContinuousProblem};
use super::search::{CurveSample, SampleDetail, SearchResult};
use crate::theory::game::{FOLLOWER, LEADER};

/// A commitment at which the follower is tied is moved by its doubt over this
/// number, so that it stays inside the tie.
const STEPS_ACROSS_TIE: f64 = 4.0;
/// The near and the far distance from an action, as shares of the scale, at
/// which payoffs are read to see whether they grow without bound.
const POLE_DISTANCES: [f64; 2] = [1e-8, 1e-6];
/// A payoff no larger than this at the far distance is not taken for a pole,
/// since its growth may be rounding around zero.
const LEAST_POLE_PAYOFF: f64 = 1e-9;
/// At a pole, a payoff is more than this many times as large at the near
/// distance as at the far one.
const LEAST_POLE_GROWTH: f64 = 1.01;
/// At a pole, a payoff's growth from the near distance to the action is more
/// than this share of its growth from the far distance to the near one. A
/// payoff that converges grows far less on the last step.
const LEAST_POLE_STEP_RATIO: f64 = 0.5;
/// In an interpreted game, a change steeper than this is taken for a jump. The
/// unit is the payoff's size, or 1 if that is more, over the scale.
const STEEPEST_GRADUAL_SLOPE: f64 = 1e3;

/// One play of the game, with nothing rounded.
pub struct Unrounded {
    pub actions: [Action; 2],
    pub response: CurveSample,
    /// The leader's payoff and the follower's.
    pub payoffs: [CurveSample; 2],
    pub best: BestResponses,
}

/// How far the utilities and responses move when the actions move by their
/// doubts.
pub struct ReplayChanges {
    pub utilities: [f64; 2],
    /// The change in each action that [`Unrounded::reported`] lists.
    pub responses: Vec<f64>,
}

impl Unrounded {
    /// Returns the response, and then the two ends of each set of best
    /// responses.
    pub fn reported(&self) -> impl Iterator<Item = &CurveSample> {
        let ends = (self.best.sets.iter()).flat_map(|set| [&set.first, &set.last]);
        [&self.response].into_iter().chain(ends)
    }
}

impl ContinuousProblem<'_> {
    /// Measures how far `played` changes when each action moves by its doubt,
    /// without crossing a jump. `played` is the play at `commitment`, which is
    /// known to within `doubt`.
    pub(super) fn changes(
        &mut self,
        played: &Unrounded,
        commitment: FloatWithError,
        doubt: f64,
    ) -> SearchResult<ReplayChanges> {
        let mut nearby = self.with_response_moved(played)?;
        let mut responses = vec![0.0_f64; played.reported().count()];
        let own = self.sample_commitment(commitment)?;
        // The doubt about a tie is its whole width, so a full step leaves it.
        let step = if own.is_tied {
            doubt / STEPS_ACROSS_TIE
        } else {
            doubt
        };
        for at in self.beside(LEADER, commitment.value, step) {
            let other = self.sample_commitment(at)?;
            if !own.shares_piece_with(&other) || !self.is_gradual(LEADER, [&own, &other], doubt) {
                continue;
            }
            let other = self.unrounded(at)?;
            for (change, (own, other)) in responses
                .iter_mut()
                .zip(played.reported().zip(other.reported()))
            {
                *change = change.max((own.position() - other.position()).abs());
            }
            nearby.push(other.payoffs);
        }
        let utilities = [LEADER, FOLLOWER].map(|player| {
            let own = played.payoffs[player].value.value;
            let changes = nearby.iter().map(|it| (it[player].value.value - own).abs());
            changes.fold(0.0, f64::max)
        });
        Ok(ReplayChanges {
            utilities,
            responses,
        })
    }

    /// Fails if a payoff keeps growing as the actions are approached. The
    /// leader's action is approached only if it is given as `found`, which is
    /// for a commitment that the search found and not one that was asked about.
    pub(super) fn require_settled(
        &mut self,
        played: &Unrounded,
        found: Option<f64>,
    ) -> SearchResult<()> {
        let points = [found, Some(played.response.position())];
        for (mover, side) in [LEADER, FOLLOWER]
            .into_iter()
            .flat_map(|it| [(it, -1.0), (it, 1.0)])
        {
            let (ActionSpace::Interval(scan), Some(point)) = (&self.choices[mover], points[mover])
            else {
                continue;
            };
            let [near, far] = POLE_DISTANCES.map(|share| point + side * share * scan.scale(point));
            if !self.choices[mover].holds(far) {
                continue;
            }
            let mut payoffs_at = |point: f64| match (mover, FloatWithError::rounded(point)) {
                (LEADER, at) => self.unrounded(at).map(|it| it.payoffs),
                (_, at) => self.payoffs(&[played.actions[LEADER], Action::Point(at)], at),
            };
            let steps = [played.payoffs, payoffs_at(near)?, payoffs_at(far)?];
            for player in [LEADER, FOLLOWER] {
                let sign = played.payoffs[player].value.value.signum();
                let [own, near, far] = steps.map(|it| sign * it[player].value.value);
                if far > LEAST_POLE_PAYOFF
                    && near > LEAST_POLE_GROWTH * far
                    && own - near > LEAST_POLE_STEP_RATIO * (near - far)
                {
                    let actions = played.actions;
                    return Err(ContinuousError::Unbounded { player, actions });
                }
            }
        }
        Ok(())
    }

    /// Whether the change between two samples, `distance` apart in a player's
    /// action, is too small to be a jump. This is tested only in an interpreted
    /// game, since a compiled one shows its jumps in its regimes.
    fn is_gradual(&self, player: usize, [from, to]: [&CurveSample; 2], distance: f64) -> bool {
        let (SampleDetail::Values, ActionSpace::Interval(scan)) =
            (self.insight, &self.choices[player])
        else {
            return true;
        };
        let share = STEEPEST_GRADUAL_SLOPE * distance / scan.scale(from.position());
        let change = (to.value.value - from.value.value).abs();
        change <= share * from.value.value.abs().max(1.0)
    }

    /// Returns both payoffs with the response moved by its doubt, for each side
    /// on which that crosses no jump.
    fn with_response_moved(&mut self, played: &Unrounded) -> SearchResult<Vec<[CurveSample; 2]>> {
        let (response, mut nearby) = (&played.response, Vec::new());
        for at in self.beside_response(response) {
            let moved = self.payoffs(&[played.actions[LEADER], Action::Point(at)], at)?;
            let is_same_side = played.payoffs.iter().zip(&moved).all(|(own, other)| {
                own.shares_piece_with(other)
                    && self.is_gradual(FOLLOWER, [own, other], response.doubt)
            });
            nearby.extend(is_same_side.then_some(moved));
        }
        Ok(nearby)
    }

    /// Plays the commitment `at`, and reads both payoffs at the response.
    pub(super) fn unrounded(&mut self, at: FloatWithError) -> SearchResult<Unrounded> {
        let commitment = self.choices[LEADER].action(at);
        let play = self.play(commitment)?;
        let actions = [commitment, self.choices[FOLLOWER].action(play.leader.at)];
        Ok(Unrounded {
            actions,
            response: play.leader,
            payoffs: self.payoffs(&actions, play.leader.at)?,
            best: play.best,
        })
    }

    fn payoffs(
        &mut self,
        actions: &[Action; 2],
        at: FloatWithError,
    ) -> SearchResult<[CurveSample; 2]> {
        let [leader, follower] = &mut self.players;
        Ok([
            leader.sample(actions, FOLLOWER, at)?,
            follower.sample(actions, FOLLOWER, at)?,
        ])
    }
}
