//! Turns what the search found into numbers that have only good digits.
//!
//! Each action is known to within some doubt. The game is played again that
//! far to either side, and whatever digits move are dropped.

use super::error::ContinuousError;
use super::estimate::{Estimate, good_digits, is_round, last_good_place, to_place};
use super::payoff::{Action, Payoff};
use super::problem::{Choices, Problem};
use super::search::{Insight, Sample, Searched, Summit};
use crate::theory::game::{FOLLOWER, LEADER};

/// A change seen over one doubt can understate the distance to a limit by this
/// much, as at a cube root.
const SAFETY: f64 = 4.0;

/// An action as it is reported.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Choice {
    Point(f64),
    Listed(usize),
}

impl From<Action> for Choice {
    fn from(action: Action) -> Self {
        match action {
            Action::Point(point) => Self::Point(point.value),
            Action::Listed(position) => Self::Listed(position),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Outcome {
    pub actions: [Choice; 2],
    pub utilities: [f64; 2],
    /// `None` for a maximiser.
    pub satisfied: [Option<bool>; 2],
    /// The two ends of each stretch of best responses.
    pub best_responses: Vec<[Choice; 2]>,
    /// False if the utilities are limits, approached near these actions.
    pub attained: bool,
}

/// One play of the game, with nothing rounded.
struct Unrounded {
    actions: [Action; 2],
    response: Sample,
    /// Each player's.
    payoffs: [Sample; 2],
    best_responses: Vec<Summit>,
}

impl<P: Payoff> Problem<'_, P> {
    /// `commitment` stands for a point up to `doubt` away.
    pub(super) fn outcome(
        &mut self,
        commitment: Estimate,
        doubt: f64,
        is_limit: bool,
    ) -> Searched<Outcome> {
        let mut played = self.unrounded(commitment)?;
        played.response.doubt = self.doubt(FOLLOWER, &played.response);
        let attained = !is_limit && !played.response.is_limit;
        if !attained || self.insight == Insight::Values {
            self.require_settled(&played, (doubt > 0.0).then_some(commitment.value))?;
        }
        let (mut nearby, mut drifts) = (Vec::new(), vec![0.0_f64; played.reported().count()]);
        let worth = self.worth(commitment)?;
        for at in self.beside(LEADER, commitment.value, doubt) {
            if self.is_same_side(&worth, at, doubt)? {
                let other = self.unrounded(at)?;
                let pairs = played.reported().zip(other.reported());
                for (drift, (own, other)) in drifts.iter_mut().zip(pairs) {
                    *drift = drift.max((own.position() - other.position()).abs());
                }
                nearby.push(other.payoffs);
            }
        }
        nearby.extend(self.beside_response(&played)?);

        if let Choices::Interval(scan) = &self.choices[FOLLOWER] {
            let own = played.payoffs[LEADER].value.value;
            let is_moved =
                |it: &[Sample; 2]| (it[LEADER].value.value - own).abs() > 1e-3 * own.abs();
            let is_vague = drifts[0] + played.response.doubt > 1e-3 * scan.width();
            if is_vague && nearby.iter().any(is_moved) {
                return Err(ContinuousError::Unresolved {
                    actions: played.actions,
                });
            }
        }
        let mut utilities = [0.0; 2];
        for (player, utility) in utilities.iter_mut().enumerate() {
            let own = played.payoffs[player].value;
            let changes = nearby
                .iter()
                .map(|it| (it[player].value.value - own.value).abs());
            *utility = good_digits(own.value, SAFETY * changes.fold(own.error, f64::max));
        }
        let report = |(sample, drift): (&Sample, f64)| {
            self.choice(
                FOLLOWER,
                sample.position(),
                SAFETY * drift + self.doubt(FOLLOWER, sample),
            )
        };
        let responses: Vec<Choice> = played.reported().zip(drifts).map(report).collect();
        Ok(Outcome {
            actions: [self.choice(LEADER, commitment.value, doubt), responses[0]],
            utilities,
            satisfied: [LEADER, FOLLOWER].map(|player| {
                (self.players[player].is_satisficing()).then_some(played.payoffs[player].is_met)
            }),
            best_responses: responses[1..].as_chunks().0.to_vec(),
            attained,
        })
    }

    /// The outcome of the search's best commitment.
    pub(super) fn best_outcome(&mut self, top: &Sample) -> Searched<Outcome> {
        let doubt = self.doubt(LEADER, top);
        let mut outcome = self.outcome(top.at, self.reach(top), top.is_limit)?;
        outcome.actions[LEADER] = self.choice(LEADER, top.position(), doubt);
        if top.is_limit
            && let Some(at_border) = self.as_good_at_border(top, doubt, &outcome)?
        {
            return Ok(at_border);
        }
        if outcome.attained && doubt > 0.0 {
            match self.safe_rounding(top, doubt)? {
                Some(point) => outcome.actions[LEADER] = Choice::Point(point),
                None => outcome.attained = false,
            }
        }
        Ok(outcome)
    }

    /// The outcome at the border beside a limit, if the limit was ahead only in
    /// digits that are not good.
    fn as_good_at_border(
        &mut self,
        limit: &Sample,
        doubt: f64,
        reported: &Outcome,
    ) -> Searched<Option<Outcome>> {
        for at in self.beside(LEADER, limit.position(), limit.doubt) {
            if !self.worth(at)?.shares_piece_with(limit) {
                let found = self.outcome(at, doubt, false)?;
                let rank = |it: &Outcome| (it.satisfied[LEADER], it.utilities[LEADER]);
                if found.attained && rank(&found) >= rank(reported) {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// How far to move a commitment, to see which digits depend on it. Its
    /// [`Self::doubt`] has room to spare, which a square root would magnify.
    fn reach(&self, top: &Sample) -> f64 {
        let doubt = self.doubt(LEADER, top);
        match self.insight {
            Insight::Slopes => doubt.min(top.doubt.max(4.0 * f64::EPSILON * top.position().abs())),
            Insight::Values => doubt,
        }
    }

    /// How far a player's action may be from the one that it stands for.
    fn doubt(&self, player: usize, sample: &Sample) -> f64 {
        let point = sample.position();
        match (&self.choices[player], self.insight) {
            (Choices::List(_), _) => 0.0,
            (Choices::Interval(scan), _) if [scan.low, scan.high].contains(&point) => 0.0,
            (_, Insight::Slopes) => sample.doubt.max(1e-12 * point.abs()),
            (Choices::Interval(scan), Insight::Values) => {
                sample.doubt.max(1e-9 * scan.scale(point))
            }
        }
    }

    /// Fails if a payoff keeps growing as the actions are approached. The
    /// leader's counts only if it is a `found` commitment.
    fn require_settled(&mut self, played: &Unrounded, found: Option<f64>) -> Searched<()> {
        let points = [found, Some(played.response.position())];
        for (mover, side) in [LEADER, FOLLOWER]
            .into_iter()
            .flat_map(|it| [(it, -1.0), (it, 1.0)])
        {
            let (Choices::Interval(scan), Some(point)) = (&self.choices[mover], points[mover])
            else {
                continue;
            };
            let [near, far] = [1e-8, 1e-6].map(|share| point + side * share * scan.scale(point));
            if !self.choices[mover].holds(far) {
                continue;
            }
            let mut payoffs_at = |point: f64| match (mover, Estimate::rounded(point)) {
                (LEADER, at) => self.unrounded(at).map(|it| it.payoffs),
                (_, at) => self.payoffs(&[played.actions[LEADER], Action::Point(at)], at),
            };
            let steps = [played.payoffs, payoffs_at(near)?, payoffs_at(far)?];
            for player in [LEADER, FOLLOWER] {
                let sign = played.payoffs[player].value.value.signum();
                let [own, near, far] = steps.map(|it| sign * it[player].value.value);
                if far > 1e-9 && near > 1.01 * far && own - near > 0.5 * (near - far) {
                    let actions = played.actions;
                    return Err(ContinuousError::Unbounded { player, actions });
                }
            }
        }
        Ok(())
    }

    /// Rounds a commitment to a point that earns as much, so that `respond`
    /// agrees with `solve` at a jump. Gives `None` if the jump is at a round
    /// number that is on the wrong side of it.
    fn safe_rounding(&mut self, top: &Sample, doubt: f64) -> Searched<Option<f64>> {
        let (point, coarsest) = (top.position(), last_good_place(doubt));
        let mut least = *top;
        let Estimate { value, error } = top.value;
        least.value.error =
            (1e4 * error + 1e-9 * value.abs()).min(16.0 * error + 1e-7 * value.abs());
        for place in (coarsest - 6..=coarsest).rev() {
            let (nearest, unit) = (to_place(point, place), libm::exp10(place.into()));
            let other = to_place(nearest + unit.copysign(point - nearest), place);
            for candidate in [nearest, other] {
                if !self.choices[LEADER].holds(candidate) {
                    continue;
                }
                if !least.beats(&self.worth(Estimate::rounded(candidate))?) {
                    return Ok(Some(candidate));
                }
                if is_round(candidate, doubt)
                    && (doubt <= 1e-6 * point.abs() || candidate == 0.0 && doubt < 1e-6)
                {
                    return Ok(None);
                }
            }
        }
        Ok(Some(point))
    }

    /// Whether no jump lies between a commitment and the point `at`, which is
    /// `distance` away.
    fn is_same_side(&mut self, worth: &Sample, at: Estimate, distance: f64) -> Searched<bool> {
        let other = self.worth(at)?;
        Ok(other.shares_piece_with(worth) && self.is_gradual(LEADER, [worth, &other], distance))
    }

    /// Where regimes do not show jumps, the size of the change must.
    fn is_gradual(&self, player: usize, [from, to]: [&Sample; 2], distance: f64) -> bool {
        let (Insight::Values, Choices::Interval(scan)) = (self.insight, &self.choices[player])
        else {
            return true;
        };
        let share = 1e3 * distance / scan.scale(from.position());
        let change = (to.value.value - from.value.value).abs();
        change <= share * from.value.value.abs().max(1.0)
    }

    /// Both payoffs, with the response moved by its doubt.
    fn beside_response(&mut self, played: &Unrounded) -> Searched<Vec<[Sample; 2]>> {
        let (response, mut nearby) = (&played.response, Vec::new());
        for at in self.beside(FOLLOWER, response.position(), response.doubt) {
            let moved = self.payoffs(&[played.actions[LEADER], Action::Point(at)], at)?;
            let is_same_side = played.payoffs.iter().zip(&moved).all(|(own, other)| {
                own.shares_piece_with(other)
                    && self.is_gradual(FOLLOWER, [own, other], response.doubt)
            });
            nearby.extend(is_same_side.then_some(moved));
        }
        Ok(nearby)
    }

    fn unrounded(&mut self, at: Estimate) -> Searched<Unrounded> {
        let commitment = self.choices[LEADER].action(at);
        let play = self.play(commitment)?;
        let actions = [commitment, self.choices[FOLLOWER].action(play.leader.at)];
        Ok(Unrounded {
            actions,
            response: play.leader,
            payoffs: self.payoffs(&actions, play.leader.at)?,
            best_responses: play.best.sets,
        })
    }

    fn payoffs(&mut self, actions: &[Action; 2], at: Estimate) -> Searched<[Sample; 2]> {
        let [leader, follower] = &mut self.players;
        Ok([
            leader.sample(actions, FOLLOWER, at)?,
            follower.sample(actions, FOLLOWER, at)?,
        ])
    }

    pub(super) fn choice(&self, player: usize, point: f64, doubt: f64) -> Choice {
        match &self.choices[player] {
            Choices::List(_) => Choice::Listed(point as usize),
            Choices::Interval(scan) if [scan.low, scan.high].contains(&point) => {
                Choice::Point(point)
            }
            Choices::Interval(scan) => {
                Choice::Point(good_digits(point, doubt).max(scan.low).min(scan.high))
            }
        }
    }
}

impl Unrounded {
    /// The response, and then the two ends of each set of best responses.
    fn reported(&self) -> impl Iterator<Item = &Sample> {
        let ends = (self.best_responses.iter()).flat_map(|set| [&set.first, &set.last]);
        [&self.response].into_iter().chain(ends)
    }
}
