//! The search for the leader's best commitment under one of its choices.
//!
//! Each start is a sample that has been made feasible, or the top of the
//! high-point relaxation. The follower responds to it, and `walk` climbs from
//! each promising response. `local_branching` then looks for pieces that no
//! start came near. The best play is then shaken: the walk tries every
//! neighbouring piece, and a search by values tries the commitments around it.
//! The invariant is that the incumbent's response is the best that the
//! follower's routine search could find.

use super::case::BilevelPlay;
use super::cut::Judged;
use super::error::BilevelError;
use super::follower::{LocalResponse, ResponseSearch};
use super::leader_program::ProgramForm;
use super::model::CaseModel;
use super::problem::BilevelProblem;
use crate::theory::continuous::FloatWithError;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::smooth::{Design, Neighbourhood, STRICT_MARGIN, distance, nelder_mead};

/// A small game has this many starts, and this many more for each of the
/// leader's variables.
const STARTS: [usize; 2] = [24, 24];
/// A game's starts times its variables are kept below this, and so are its
/// starts times the number of its cases.
const MOST_START_WORK: usize = 1200;
const FEWEST_STARTS: usize = 6;
/// The search walks from at most this many of the responses to each start.
const WALKS_PER_START: usize = 3;
/// The incumbent is shaken at most this many times.
const MOST_SHAKES: usize = 6;
/// The search by values tries this many commitments for each variable, and at
/// most this many in all.
const VALUE_CALLS: [usize; 2] = [70, 400];
/// Two starts are one if their squared [`distance`] is below this.
const SAME_POINT: f64 = 1e-18;

/// The best play so far.
#[derive(Debug, Clone)]
pub(super) struct Incumbent {
    pub model: usize,
    pub point: Vec<f64>,
    pub value: FloatWithError,
}

pub struct LeaderSearch<'a> {
    pub(super) problem: &'a BilevelProblem<'a>,
    pub(super) choice: usize,
    /// A model for each of the follower's choices that is not excluded.
    pub(super) models: Vec<CaseModel<'a>>,
    /// Whether only the plays that satisfy the leader count.
    pub(super) must_satisfy: bool,
    /// The leader's payoff under its other choices, which a play must beat.
    pub(super) floor: f64,
    pub(super) follower: ResponseSearch,
    pub(super) incumbent: Option<Incumbent>,
    /// The responses from which walks are yet to start.
    pub(super) waiting: Vec<LocalResponse>,
    /// The tops of walks that the follower has already responded to.
    pub(super) judged: Vec<Judged>,
    /// Whether a walk has met a false response, or one without multipliers. The
    /// optimality conditions then do not describe every response.
    pub(super) has_gaps: bool,
    /// How many more walks may bisect, which costs several responses each time.
    pub(super) bisections_left: usize,
    /// How many errors are taken off each play that is offered. A search by
    /// values has a handicap, or it would win by creeping to the edge of a
    /// tolerance.
    handicap: f64,
}

impl<'a> LeaderSearch<'a> {
    pub fn new(
        problem: &'a BilevelProblem<'a>,
        choice: usize,
        must_satisfy: bool,
        floor: f64,
    ) -> Result<Self, BilevelError> {
        let mut models = Vec::new();
        for (position, case) in problem.cases[choice].iter().enumerate() {
            problem.watch.check()?;
            // A choice that only the leader forbids is still open to the
            // follower.
            if case.excluded_by().is_none_or(|it| it.player == LEADER) {
                models.push(CaseModel::new(problem, case, position));
            }
        }
        if models.iter().all(|model| model.case.is_excluded()) {
            models.clear();
        }
        let variables = models
            .first()
            .map_or(0, |it| it.bounds.len() - it.leader_variables);
        Ok(Self {
            problem,
            choice,
            models,
            must_satisfy,
            floor,
            follower: ResponseSearch::routine(variables, problem.effort),
            incumbent: None,
            waiting: Vec::new(),
            judged: Vec::new(),
            has_gaps: false,
            bisections_left: 0,
            handicap: 0.0,
        })
    }

    pub(super) fn play(&self, model: usize, point: &[f64]) -> BilevelPlay {
        BilevelPlay {
            choices: [self.choice, self.models[model].choice],
            point: point.to_vec(),
        }
    }

    /// Whether a proposed point is one of the follower's responses, given the
    /// local maxima that were found from it.
    pub(super) fn is_response(
        &mut self,
        model: usize,
        point: &[f64],
        found: &[LocalResponse],
    ) -> bool {
        if !self.problem.has_satisficing_follower() {
            return found.iter().any(|it| it.is_best && it.is_proposed);
        }
        let mut is_satisfied = |model: usize, point: &[f64]| {
            self.models[model].read(point);
            self.models[model].readout.is_satisfied(FOLLOWER) == Some(true)
        };
        is_satisfied(model, point) || !found.iter().any(|it| is_satisfied(it.model, &it.point))
    }

    /// Whether a value of the leader's payoff would be a gain.
    pub(super) fn improves(&self, value: FloatWithError) -> bool {
        value.value - value.error > self.floor
            && (self.incumbent.as_ref()).is_none_or(|it| value.exceeds(it.value))
    }

    /// Takes a response as the incumbent if it is allowed and better. Returns
    /// the leader's payoff, or `None` if it is not allowed.
    pub(super) fn offer(
        &mut self,
        model: usize,
        point: &[f64],
    ) -> Result<Option<f64>, BilevelError> {
        let case = &mut self.models[model];
        case.read(point);
        if case.breaks(|_, _| true) {
            return Ok(None);
        } else if !case.readout.is_defined() {
            return Err(BilevelError::Undefined(self.play(model, point)));
        } else if self.must_satisfy && case.readout.is_satisfied(LEADER) != Some(true) {
            return Ok(None);
        }
        let mut value = case.readout.payoff(LEADER);
        value.value -= self.handicap * value.error;
        if self.improves(value) {
            let point = point.to_vec();
            self.incumbent = Some(Incumbent {
                model,
                point,
                value,
            });
        }
        Ok(Some(value.value))
    }

    /// Lets the follower respond to the commitment in a proposed point, and
    /// offers each best response. Returns the local maxima found, and the best
    /// that the leader is allowed among them.
    pub(super) fn respond(
        &mut self,
        model: usize,
        point: &[f64],
    ) -> Result<(Vec<LocalResponse>, f64), BilevelError> {
        let case = &mut self.models[model];
        case.read(point);
        // A formula need have no value at a commitment that the leader rules
        // out.
        let is_forbidden =
            case.breaks(|player, margin| player == LEADER && !case.involves_follower(margin));
        let mut best = f64::NEG_INFINITY;
        let found = match self.follower.responses(
            &mut self.models,
            (model, point),
            self.choice,
            self.problem.watch,
        ) {
            Err(BilevelError::Undefined(_)) if is_forbidden => Vec::new(),
            found => found?,
        };
        for it in found.iter().filter(|it| it.is_best) {
            best = best.max(self.offer(it.model, &it.point)?.unwrap_or(best));
        }
        if self.problem.has_satisficing_follower() && self.is_response(model, point, &found) {
            best = best.max(self.offer(model, point)?.unwrap_or(best));
        }
        Ok((found, best))
    }

    fn start_count(&self) -> usize {
        let model = &self.models[0];
        let own = &model.bounds[..model.leader_variables];
        let wanted = STARTS[0] + STARTS[1] * own.iter().filter(|it| !it.is_fixed()).count();
        let cases = self.problem.leader_choices().len() * self.models.len();
        let affordable = MOST_START_WORK / model.bounds.len().max(cases);
        let count = wanted.min(affordable).max(FEWEST_STARTS) as f64 * self.problem.effort;
        (count.ceil() as usize).max(self.models.len())
    }

    pub(super) fn explore(&mut self) -> Result<(), BilevelError> {
        let (count, watch) = (self.start_count(), self.problem.watch);
        let design = Design::new(self.models[0].bounds.len(), count, 0);
        let (task, mut seen) = (watch.task("starts", Some(count as u64)), Vec::new());
        self.bisections_left = count / 2;
        for start in 0..count {
            task.advance(1)?;
            let model = start % self.models.len();
            let sample = self.models[model].sample(&design, start);
            let ranges = self.models[model].readout.ranges(&sample);
            for point in self.feasible_starts(model, sample, start % 3 == 0)? {
                let is_seen = |(other, at): &(usize, Vec<f64>)| {
                    *other == model && distance(at, &point, &ranges) < SAME_POINT
                };
                if !seen.iter().any(is_seen) {
                    // Once half the starts have found nothing, walks try
                    // harder.
                    let is_lost =
                        self.incumbent.is_none() && self.floor.is_infinite() && 2 * start > count;
                    self.start_from(
                        model,
                        &point,
                        if is_lost {
                            Neighbourhood::Every
                        } else {
                            Neighbourhood::Adjacent
                        },
                    )?;
                    seen.push((model, point));
                }
            }
        }
        self.branch_on_local_bounds()?;
        self.bisections_left = MOST_SHAKES;
        for _ in 0..MOST_SHAKES {
            let Some(before) = self.incumbent.clone() else {
                break;
            };
            self.start_from(before.model, &before.point, Neighbourhood::Every)?;
            if !self.improves_on(&before) && self.has_gaps {
                self.handicap = STRICT_MARGIN;
                self.search_by_values(&before)?;
                self.handicap = 0.0;
            }
            if !self.improves_on(&before) {
                break;
            }
        }
        Ok(())
    }

    fn improves_on(&self, before: &Incumbent) -> bool {
        let least = before.value.value + STRICT_MARGIN * before.value.error;
        (self.incumbent.as_ref()).is_some_and(|it| it.value.value > least)
    }

    /// Returns the feasible point nearest to a sample, or the sample if none is
    /// found. If `with_high_point`, the relaxation's top from there follows.
    fn feasible_starts(
        &mut self,
        model: usize,
        sample: Vec<f64>,
        with_high_point: bool,
    ) -> Result<Vec<Vec<f64>>, BilevelError> {
        let (floors, count) = (self.margin_floors(model, false), sample.len());
        let relaxation = self.models[model].program(ProgramForm::HighPoint);
        let (bounds, start) = (
            relaxation.bounds(&[], floors),
            relaxation.start_at(&sample, &[]),
        );
        let program = &mut relaxation.program;
        let mut starts = vec![program.project(&start, &bounds).unwrap_or(start)];
        if with_high_point {
            let top = program
                .ascend(
                    &starts[0],
                    &bounds,
                    Neighbourhood::Adjacent,
                    self.problem.watch,
                )?
                .pop();
            starts.extend(top.map(|it| it.point));
        }
        if let Some(point) = program.undefined_at.take() {
            return Err(BilevelError::Undefined(self.play(model, &point[..count])));
        }
        starts.iter_mut().for_each(|it| it.truncate(count));
        Ok(starts)
    }

    /// Returns the least value of each player's margins, for a walk in which
    /// the follower is or is not to be satisfied.
    pub(super) fn margin_floors(&self, model: usize, satisfies_follower: bool) -> [Option<f64>; 2] {
        let floors = self.models[model].margin_floors;
        [
            self.must_satisfy.then_some(floors[LEADER]),
            satisfies_follower.then_some(floors[FOLLOWER]),
        ]
    }

    /// Walks from the follower's responses to the commitment in `point`, and
    /// then from some of the responses that those walks come upon.
    pub(super) fn start_from(
        &mut self,
        model: usize,
        point: &[f64],
        reach: Neighbourhood,
    ) -> Result<(), BilevelError> {
        if self.problem.has_satisficing_follower() {
            return self.walk_with_satisficer(model, point, reach);
        }
        let (mut found, _) = self.respond(model, point)?;
        // The best responses go first, and among them the proposed one.
        found.sort_by_key(|it| (!it.is_best, !it.is_proposed, it.model != model));
        self.waiting.clear();
        for response in found.iter().take(WALKS_PER_START) {
            self.walk_with_maximiser(response, reach)?;
        }
        if !found.iter().any(|it| it.is_proposed) {
            self.walk_from_proposal(model, point, reach)?;
        }
        for _ in 0..WALKS_PER_START {
            if let Some(response) = self.waiting.pop() {
                self.walk_with_maximiser(&response, Neighbourhood::Adjacent)?;
            }
        }
        Ok(())
    }

    /// Moves the commitment by the leader's payoff alone. That needs no
    /// optimality conditions, so it serves where those have no solution or no
    /// slope.
    fn search_by_values(&mut self, from: &Incumbent) -> Result<(), BilevelError> {
        let case = &mut self.models[from.model];
        let count = case.leader_variables;
        let mut ranges = case.readout.ranges(&from.point);
        ranges.truncate(count);
        (ranges.iter_mut().zip(&case.bounds))
            .for_each(|(it, &bounds)| *it = it.intersection(bounds));
        let mut value = |commitment: &[f64]| {
            let best = self.incumbent.as_ref().unwrap_or(from);
            let point = [commitment, &best.point[count..]].concat();
            Ok::<_, BilevelError>(self.respond(best.model, &point)?.1)
        };
        let budget = (VALUE_CALLS[0] * count).min(VALUE_CALLS[1]);
        nelder_mead(&mut value, &from.point[..count], &ranges, budget).map(drop)
    }
}
