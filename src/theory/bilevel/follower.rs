//! Finds the follower's best responses to one commitment, and decides which of
//! them tie.
//!
//! Two responses tie if rounding could account for the difference between their
//! values, or if a change in the commitment's last digits could. The leader's
//! optimum often makes the follower indifferent, and no float need lie exactly
//! on that border.

use super::case::BilevelPlay;
use super::error::BilevelError;
use super::model::CaseModel;
use super::readout::Readout;
use crate::base::watch::Watch;
use crate::theory::continuous::FloatWithError;
use crate::theory::game::FOLLOWER;
use crate::theory::smooth::{Effort, LocalOptimum, Multistart, Neighbourhood, distance};

/// A proposal stands if the follower's own climb moves it by less than this
/// squared [`distance`].
const SAME_RESPONSE: f64 = 1e-12;
/// The final check tries every regime if there are at most this many.
const CHECKED_REGIMES: usize = 4096;
/// This many recent responses are tried again at each commitment.
const REMEMBERED: usize = 4;

/// A local maximum of the follower's objective.
#[derive(Debug, Clone)]
pub struct LocalResponse {
    /// The position of the response's case among the models.
    pub model: usize,
    pub point: Vec<f64>,
    pub duals: Vec<f64>,
    /// The follower's objective, taking the commitment to be exact.
    pub value: FloatWithError,
    /// The rate at which that value changes with each of the leader's
    /// variables.
    pub slopes: Vec<f64>,
    /// Whether no response found is better.
    pub is_best: bool,
    /// Whether this is the response that the caller proposed.
    pub is_proposed: bool,
}

/// The search for responses, at one level of effort.
pub struct ResponseSearch {
    multistart: Multistart,
    /// Responses that were best at earlier commitments, for each model. Those
    /// that a wider search had to find are kept for good, and come first.
    remembered: Vec<Vec<Vec<f64>>>,
    kept: usize,
}

impl ResponseSearch {
    /// Makes the search that runs at every candidate, over this many
    /// `variables`.
    pub fn routine(variables: usize, effort: f64) -> Self {
        let scaled = |count: usize| (count as f64 * effort).ceil() as usize;
        let effort = Effort {
            samples: scaled((16 + 16 * variables).min(80)),
            starts: scaled((2 + 2 * variables).min(6)),
            scanned: if effort > 1.0 { scaled(8) } else { 0 },
            regimes: (16.0 * effort * effort) as usize,
            reach: Neighbourhood::Adjacent,
        };
        Self::new(variables, effort, 1)
    }

    /// Makes the search that checks the final response. Each `round` has fresh
    /// samples.
    pub fn wide(variables: usize, effort: f64, round: usize) -> Self {
        let scaled = |count: usize| (count as f64 * effort.max(1.0)).ceil() as usize;
        let effort = Effort {
            samples: scaled((500 * variables).min(2000)),
            starts: scaled((16 * variables).min(48)),
            scanned: scaled(400),
            regimes: scaled(CHECKED_REGIMES),
            reach: Neighbourhood::Every,
        };
        Self::new(variables, effort, 2 + round as u64)
    }

    fn new(variables: usize, effort: Effort, seed: u64) -> Self {
        Self {
            multistart: Multistart::new(variables, effort, seed),
            remembered: Vec::new(),
            kept: 0,
        }
    }

    /// Has every later search try the follower's variables in `response`.
    pub fn keep(&mut self, response: &LocalResponse) {
        self.remembered
            .resize(self.remembered.len().max(response.model + 1), Vec::new());
        self.remembered[response.model].insert(0, response.point[response.slopes.len()..].to_vec());
        self.kept += 1;
    }

    /// Returns the local maxima found, with the best first. `proposal` is a
    /// point with the position of its model, and its leader's variables are the
    /// commitment. There are none if the follower's constraints cannot be met.
    pub fn responses(
        &mut self,
        models: &mut [CaseModel],
        proposal: (usize, &[f64]),
        leader_choice: usize,
        watch: &Watch,
    ) -> Result<Vec<LocalResponse>, BilevelError> {
        self.remembered.resize(models.len(), Vec::new());
        let mut responses = Vec::new();
        for (position, model) in models.iter_mut().enumerate() {
            let (point, count) = (proposal.1, model.leader_variables);
            let bounds = model.follower_bounds(&point[..count]);
            let is_concave = model.has_concave_follower(point, &bounds);
            if position == proposal.0 || is_concave {
                let trail =
                    (model.follower).ascend(point, &bounds, Neighbourhood::Adjacent, watch)?;
                for (rank, top) in LocalOptimum::nearly_best(trail).into_iter().enumerate() {
                    responses.push(match position == proposal.0 && rank == 0 {
                        true => model.judge_proposal(position, point, top),
                        false => model.response(position, top),
                    });
                }
            }
            if !is_concave {
                let (ranges, guesses) = (model.readout.ranges(point), &self.remembered[position]);
                let program = &mut model.follower;
                let peaks =
                    (self.multistart).peaks(program, &bounds, &ranges[count..], guesses, watch)?;
                let is_new = |peak: &LocalOptimum, it: &LocalResponse| {
                    it.model != position
                        || distance(&peak.point, &it.point, &ranges) > SAME_RESPONSE
                };
                for peak in peaks {
                    let response = model.response(position, peak.clone());
                    if (responses.iter())
                        .all(|it| is_new(&peak, it) || response.value.exceeds(it.value))
                    {
                        responses.push(response);
                    }
                }
            }
            if let Some(point) = model.follower.undefined_at.take() {
                let choices = [leader_choice, model.choice];
                return Err(BilevelError::Undefined(BilevelPlay { choices, point }));
            }
        }
        responses.sort_by(|a, b| b.value.value.total_cmp(&a.value.value));
        if let Some(best) = responses.first().cloned() {
            for it in &mut responses {
                let slack = models[it.model].tie_slack(&it.point, &it.slopes, &best.slopes);
                it.is_best =
                    best.value.value - it.value.value <= best.value.error + it.value.error + slack;
            }
            let recent = &mut self.remembered[best.model];
            if recent.len() >= self.kept + REMEMBERED {
                recent.remove(self.kept);
            }
            recent.push(best.point[best.slopes.len()..].to_vec());
        }
        Ok(responses)
    }
}

impl CaseModel<'_> {
    /// Returns the number of jumps in the follower's problem, if a final check
    /// with this `effort` cannot try all their combinations.
    pub fn unchecked_jumps(&self, effort: f64) -> Option<usize> {
        let rows = self.follower_rows.iter().map(|it| it.0);
        let outputs: Vec<_> = rows.chain([self.follower_objective]).collect();
        let jumps = self
            .graph
            .jumps(&outputs)
            .into_iter()
            .filter(|&it| self.involves_follower(it));
        Some(jumps.count())
            .filter(|&count| libm::exp2(count as f64) > CHECKED_REGIMES as f64 * effort.max(1.0))
    }

    /// Returns the follower's objective at a point, with the commitment taken
    /// to be exact so that terms in it alone blur nothing.
    pub fn follower_value(&mut self, point: &[f64]) -> FloatWithError {
        if !self.margins[FOLLOWER].is_empty() {
            let bounds = self.follower_bounds(&point[..self.leader_variables]);
            return self.follower.evaluate(point, &bounds);
        }
        let is_at_end =
            |it: usize| [self.bounds[it].low, self.bounds[it].high].contains(&point[it]);
        let error = |it: usize| match it < self.leader_variables || is_at_end(it) {
            true => 0.0,
            false => Readout::usual_error(point[it], self.bounds[it], self.units[it]),
        };
        self.readout.read_with(point, error);
        self.readout.payoff(FOLLOWER)
    }

    /// Returns how the follower's Lagrangian changes with the commitment.
    pub fn follower_slopes(&mut self, point: &[f64], duals: &[f64]) -> Vec<f64> {
        let bounds = self.follower_bounds(&point[..self.leader_variables]);
        let mut slopes = self.follower.sensitivities(point, &bounds, duals);
        slopes.truncate(self.leader_variables);
        slopes
    }

    fn response(&mut self, model: usize, top: LocalOptimum) -> LocalResponse {
        let mut value = self.follower_value(&top.point);
        value.error += 2.0 * top.shortfall;
        LocalResponse {
            model,
            value,
            slopes: self.follower_slopes(&top.point, &top.duals),
            point: top.point,
            duals: top.duals,
            is_best: false,
            is_proposed: false,
        }
    }

    /// Returns how much a change in the commitment's last digits could alter
    /// the difference between two values that have these slopes.
    fn tie_slack(&self, point: &[f64], these: &[f64], those: &[f64]) -> f64 {
        let term = |it: usize| (these[it] - those[it]).abs() * point[it].abs().max(self.units[it]);
        self.tie_distance * (0..these.len()).map(term).sum::<f64>()
    }

    /// Returns the response that a `proposal` leads to, given the `top` that
    /// the follower climbed to from it. The proposal itself stands if the climb
    /// only slid along a tie.
    fn judge_proposal(
        &mut self,
        model: usize,
        proposal: &[f64],
        top: LocalOptimum,
    ) -> LocalResponse {
        let (gain, ranges) = (top.gain, self.readout.ranges(proposal));
        let mut response = self.response(model, top);
        response.is_proposed = distance(proposal, &response.point, &ranges) <= SAME_RESPONSE;
        if response.is_proposed {
            return response;
        }
        let slopes = self.follower_slopes(proposal, &response.duals);
        let (slack, value) = (
            self.tie_slack(proposal, &slopes, &response.slopes),
            self.follower_value(proposal),
        );
        let is_tie = gain <= slack && response.value.value - value.value <= slack + value.error;
        self.read(proposal);
        if is_tie && !self.breaks(|player, _| player == FOLLOWER) {
            // The proposal keeps the top's value, so that it ranks as a tie.
            (response.point, response.is_proposed) = (proposal.to_vec(), true);
        }
        response
    }
}
