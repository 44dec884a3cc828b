//! Turns what the search found into numbers that have only good digits.
//!
//! Each action is known to within some doubt. The game is played again that
//! far to either side, and whatever digits move are dropped.

use super::error::ContinuousError;
use super::estimate::{Estimate, good_digits, last_good_place, to_place};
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
        let played = self.unrounded(commitment)?;
        let attained = !is_limit && !played.response.is_limit;
        let (mut nearby, mut drift) = (Vec::new(), 0.0_f64);
        let worth = self.worth(commitment)?;
        for at in self.beside(LEADER, commitment.value, doubt) {
            if self.is_same_side(&worth, at, doubt)? {
                let other = self.unrounded(at)?;
                let pairs = played.positions().zip(other.positions());
                drift = pairs.map(|(a, b)| (a - b).abs()).fold(drift, f64::max);
                nearby.push(other.payoffs);
            }
        }
        nearby.extend(self.beside_response(&played)?);

        let mut utilities = [0.0; 2];
        for (player, utility) in utilities.iter_mut().enumerate() {
            let own = played.payoffs[player].value;
            let others = || nearby.iter().map(|payoffs| payoffs[player].value);
            let is_growing = |other: Estimate| {
                let size = own.value.abs() - own.error - other.error;
                size > 1.001 * other.value.abs() && size > 1e-9
            };
            if !attained && others().any(is_growing) {
                let actions = played.actions;
                return Err(ContinuousError::Unbounded { player, actions });
            }
            let changes = others().map(|other| (other.value - own.value).abs());
            *utility = good_digits(own.value, SAFETY * changes.fold(own.error, f64::max));
        }
        let report = |sample: &Sample| {
            self.choice(FOLLOWER, sample.position(), SAFETY * drift + sample.doubt)
        };
        let ends = |set: &Summit| [report(&set.first), report(&set.last)];
        Ok(Outcome {
            actions: [
                self.choice(LEADER, commitment.value, doubt),
                report(&played.response),
            ],
            utilities,
            satisfied: [LEADER, FOLLOWER].map(|player| {
                (self.players[player].is_satisficing()).then_some(played.payoffs[player].is_met)
            }),
            best_responses: played.best_responses.iter().map(ends).collect(),
            attained,
        })
    }

    /// The outcome of the search's best commitment.
    pub(super) fn best_outcome(&mut self, top: &Sample) -> Searched<Outcome> {
        let Choices::Interval(scan) = &self.choices[LEADER] else {
            return self.outcome(top.at, 0.0, false);
        };
        let least = match self.insight {
            _ if [scan.low, scan.high].contains(&top.position()) => 0.0,
            Insight::Slopes => 1e-13 * top.position().abs(),
            Insight::Values => 1e-9 * scan.scale(top.position()),
        };
        let doubt = top.doubt.max(least);
        let mut outcome = self.outcome(top.at, doubt, top.is_limit)?;
        if outcome.attained && doubt > 0.0 {
            match self.safe_rounding(top, doubt)? {
                Some(point) => outcome.actions[LEADER] = Choice::Point(point),
                None => outcome.attained = false,
            }
        }
        Ok(outcome)
    }

    /// Rounds a commitment to a point that earns as much, so that `respond`
    /// agrees with `solve` at a jump. Gives `None` if the jump is at a round
    /// number that is on the wrong side of it.
    fn safe_rounding(&mut self, top: &Sample, doubt: f64) -> Searched<Option<f64>> {
        let (point, coarsest) = (top.position(), last_good_place(doubt));
        let mut least = *top;
        least.value.error = 1e4 * top.value.error + 1e-9 * top.value.value.abs();
        for place in (coarsest - 6..=coarsest).rev() {
            let (nearest, unit) = (to_place(point, place), libm::exp10(place.into()));
            let other = to_place(nearest + unit.copysign(point - nearest), place);
            for candidate in [nearest, other] {
                let is_inside = matches!(&self.choices[LEADER],
                    Choices::Interval(scan) if (scan.low..=scan.high).contains(&candidate));
                if is_inside && !least.beats(&self.worth(Estimate::rounded(candidate))?) {
                    return Ok(Some(candidate));
                }
                let is_round = to_place(candidate, coarsest + 4) == candidate;
                if is_inside && is_round && self.insight == Insight::Values {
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
    /// Every action of the follower's that is reported.
    fn positions(&self) -> impl Iterator<Item = f64> + '_ {
        let ends = (self.best_responses.iter()).flat_map(|set| [&set.first, &set.last]);
        ends.chain([&self.response]).map(Sample::position)
    }
}
