//! What is reported of the best play.

use super::case::BilevelPlay;
use super::follower::LocalResponse;
use super::model::CaseModel;
use super::readout::Readout;
use super::search::{Incumbent, LeaderSearch};
use crate::theory::commitment::Gap;
use crate::theory::continuous::good_digits;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::smooth::{LOOSE_FEASIBILITY, STRICT_MARGIN, rounded_point};

/// A constraint binds if its margin is within this many times its error.
const BINDING: f64 = 10.0 * STRICT_MARGIN;
/// A play is taken to be on an open border if errors this many times the usual
/// ones would change its outcome. A comparison already forgives some errors.
const BORDER: f64 = STRICT_MARGIN;
/// A play that is only approached is rounded at this share of its scale.
const LIMIT_DOUBT: f64 = 1e-7;

/// The result of a commitment. Arrays hold the leader first.
#[derive(Debug, Clone)]
pub struct BilevelOutcome {
    pub play: BilevelPlay,
    pub utilities: [f64; 2],
    /// Whether each player is satisfied, or `None` for a maximiser.
    pub satisfied: [Option<bool>; 2],
    /// A point of each stretch of best responses that was found, with the one
    /// played first.
    pub best_responses: Vec<BilevelPlay>,
    /// Whether the utilities are attained. If not, they are limits, which are
    /// approached near this play.
    pub attained: bool,
    /// The positions of the inequalities that hold with no slack, among the
    /// constraints of the play's case.
    pub binding: Vec<usize>,
    /// A proved bound on what another commitment could add, if there is one.
    pub gap: Option<Gap>,
    /// The number of jumps in the follower's payoff, if there were too many for
    /// the check of the response to try all their combinations.
    pub unchecked_jumps: Option<usize>,
    /// How far the solvers' tolerances could put out the leader's utility.
    pub(super) leader_doubt: f64,
}

impl LeaderSearch<'_> {
    /// Reports a play, given the local maxima that the follower has there.
    pub(super) fn outcome(&mut self, best: &Incumbent, found: &[LocalResponse]) -> BilevelOutcome {
        let model = &mut self.models[best.model];
        model.read(&best.point);
        let payoffs = [LEADER, FOLLOWER].map(|player| model.readout.payoff(player));
        let satisfied = [LEADER, FOLLOWER].map(|player| model.readout.is_satisfied(player));
        let binding = model.binding();

        let usual =
            |it: usize| Readout::usual_error(best.point[it], model.bounds[it], model.units[it]);
        model
            .readout
            .read_with(&best.point, |it| BORDER * usual(it));
        let jumps = |player: usize| {
            let blurred = model.readout.payoff(player);
            (blurred.value - payoffs[player].value).abs() > LOOSE_FEASIBILITY * blurred.error
                || satisfied[player] == Some(true)
                    && model.readout.is_satisfied(player) == Some(false)
        };
        let is_barely_unsatisfiable = satisfied[FOLLOWER] == Some(false)
            && (found.first()).is_some_and(|it| -it.value.value < BINDING * it.value.error);
        let attained = self.problem.commitment.is_some() && !jumps(FOLLOWER)
            || !(jumps(LEADER) || jumps(FOLLOWER) || is_barely_unsatisfiable);

        let mut point = rounded_point(&best.point, &model.bounds);
        if !attained {
            for ((value, unit), bounds) in point.iter_mut().zip(&model.units).zip(&model.bounds) {
                *value = bounds.nearest(good_digits(*value, LIMIT_DOUBT * value.abs().max(*unit)));
            }
        }
        let doubt = if attained { 2.0 } else { BINDING };
        let (play, mut best_responses) = (self.play(best.model, &point), Vec::new());
        best_responses.push(play.clone());
        let mut listed = vec![(best.model, &best.point)];
        for it in found
            .iter()
            .filter(|it| it.is_best && satisfied[FOLLOWER].is_none())
        {
            let model = &mut self.models[it.model];
            if !(listed.iter())
                .any(|&(other, point)| other == it.model && model.is_level(it, point))
            {
                let point = rounded_point(&it.point, &model.bounds);
                best_responses.push(self.play(it.model, &point));
                listed.push((it.model, &it.point));
            }
        }
        BilevelOutcome {
            play,
            utilities: payoffs.map(|it| good_digits(it.value, doubt * it.error)),
            satisfied,
            best_responses,
            attained,
            binding,
            gap: None,
            unchecked_jumps: (self
                .models
                .iter()
                .filter_map(|it| it.unchecked_jumps(self.problem.effort)))
            .max(),
            leader_doubt: STRICT_MARGIN * payoffs[LEADER].error,
        }
    }
}

impl CaseModel<'_> {
    /// Whether a best response seems to be in one stretch with another point,
    /// because the point halfway between them is as good.
    fn is_level(&mut self, response: &LocalResponse, other: &[f64]) -> bool {
        let halfway: Vec<f64> = (response.point.iter().zip(other))
            .map(|(a, b)| a.midpoint(*b))
            .collect();
        let value = self.follower_value(&halfway);
        self.read(&halfway);
        response.value.value - value.value
            <= LOOSE_FEASIBILITY * (value.error + response.value.error)
            && !self.breaks(|player, _| player == FOLLOWER)
    }

    /// Returns the inequalities that have no slack at the point last read.
    pub(super) fn binding(&self) -> Vec<usize> {
        let binds = |&position: &usize| {
            let (constraint, margin) = (
                &self.case.constraints[position],
                self.readout.margin(position),
            );
            !constraint.is_equality && margin.value <= BINDING * margin.error
        };
        (0..self.case.constraints.len()).filter(binds).collect()
    }
}
