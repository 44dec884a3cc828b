//! Climbs the leader's payoff from one start, adding cuts until the follower
//! agrees with the top.
//!
//! A point that meets the follower's optimality conditions need not be a global
//! maximum. If the follower does better at ŷ, the point must be cut off by f(x,
//! y) ≥ f(x, ŷ) (Mitsos, Lemonidis and Barton, 2008). Here `rivals` expands the
//! right side to second order in the commitment x, which lets ŷ move with x and
//! its constraints. So repeated cuts close in on the border at which the
//! follower changes its mind, and on the best point along that border.
//!
//! A satisficer has no optimality conditions. Either it is satisfied, which is
//! one more constraint, or its best margin is negative, which the same cuts
//! impose.

use super::cut::{CommitmentCut, Judged, Judgement};
use super::error::BilevelError;
use super::follower::LocalResponse;
use super::leader_program::{KEPT_CUTS, ProgramForm};
use super::search::LeaderSearch;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::smooth::{LocalOptimum, Neighbourhood, STRICT_MARGIN, VARIABLE_ERROR, distance};

/// A walk has this many rounds of cuts for each of the leader's variables, and
/// at most this many in all.
const FREE_ROUNDS: [usize; 2] = [10, 30];
/// On a curved border, cuts close in from outside and never arrive. So this
/// many more rounds keep near the last top, which takes them straight to the
/// border.
const CLOSING_ROUNDS: usize = 7;
/// A top has been judged already if its squared [`distance`] from an earlier
/// one is below this. That is finer than a tie, or the last cut would seem to
/// do nothing.
const SAME_TOP: f64 = 1e-25;
/// The way from a response to a top that is none is halved this many times.
const BISECTIONS: usize = 6;

/// What a walk assumes of the follower.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Assumption {
    Maximises,
    IsSatisfied,
    CannotBeSatisfied,
}

/// A walk's starting point, with its assumption and its neighbourhood.
struct WalkPlan {
    model: usize,
    /// The starting point, in the variables of the leader's program.
    start: Vec<f64>,
    assumption: Assumption,
    reach: Neighbourhood,
}

impl Assumption {
    fn form(self) -> ProgramForm {
        match self {
            Self::Maximises => ProgramForm::Stationary,
            Self::IsSatisfied | Self::CannotBeSatisfied => ProgramForm::HighPoint,
        }
    }
}

impl LeaderSearch<'_> {
    /// Walks from one of the follower's local maxima.
    pub(super) fn walk_with_maximiser(
        &mut self,
        from: &LocalResponse,
        reach: Neighbourhood,
    ) -> Result<(), BilevelError> {
        let plan = self.plan(
            from.model,
            &from.point,
            &from.duals,
            Assumption::Maximises,
            reach,
        );
        // An infinite slope, as of a root at zero, leaves a response without
        // multipliers.
        let program = self.models[from.model].program(ProgramForm::Stationary);
        self.has_gaps |= from.is_best && !program.admits(&plan.start);
        self.walk_twice(&plan, from.is_best)
    }

    /// Walks from a point that need not be a response. That reaches the
    /// commitments at which the follower is indifferent, which no sample hits.
    pub(super) fn walk_from_proposal(
        &mut self,
        model: usize,
        point: &[f64],
        reach: Neighbourhood,
    ) -> Result<(), BilevelError> {
        let plan = self.plan(model, point, &[], Assumption::Maximises, reach);
        self.walk_twice(&plan, false)
    }

    pub(super) fn walk_with_satisficer(
        &mut self,
        model: usize,
        point: &[f64],
        reach: Neighbourhood,
    ) -> Result<(), BilevelError> {
        let (found, _) = self.respond(model, point)?;
        let is_unsatisfiable = found.first().is_some_and(|it| it.value.value < 0.0);
        let best = found.first().map(|it| (it.model, &it.point[..]));
        for (model, point) in best.into_iter().chain([(model, point)]) {
            let plan = self.plan(model, point, &[], Assumption::IsSatisfied, reach);
            self.walk_twice(&plan, false)?;
            let assumption = Assumption::CannotBeSatisfied;
            self.walk_twice(&WalkPlan { assumption, ..plan }, is_unsatisfiable)?;
        }
        Ok(())
    }

    fn plan(
        &mut self,
        model: usize,
        point: &[f64],
        duals: &[f64],
        assumption: Assumption,
        reach: Neighbourhood,
    ) -> WalkPlan {
        let start = self.models[model]
            .program(assumption.form())
            .start_at(point, duals);
        WalkPlan {
            model,
            start,
            assumption,
            reach,
        }
    }

    /// Walks with no cut at first. If that overshoots from a true response, the
    /// border lies between the two. Bisection then finds it, and a second walk
    /// starts there, where a cut is accurate.
    fn walk_twice(
        &mut self,
        plan: &WalkPlan,
        starts_at_response: bool,
    ) -> Result<(), BilevelError> {
        let Some(mut beyond) = self.walk(plan, Vec::new())? else {
            return Ok(());
        };
        self.has_gaps = true;
        if !starts_at_response || self.bisections_left == 0 {
            return Ok(());
        }
        self.bisections_left -= 1;
        let mut within = plan.start[..self.models[plan.model].bounds.len()].to_vec();
        let (mut found, mut value) = self.respond(plan.model, &within)?;
        for _ in 0..BISECTIONS {
            let halfway: Vec<f64> = within
                .iter()
                .zip(&beyond)
                .map(|(a, b)| a.midpoint(*b))
                .collect();
            match self.respond(plan.model, &halfway)? {
                better if better.1 > value => (within, (found, value)) = (halfway, better),
                _ => beyond = halfway,
            }
        }
        let (start, duals, rival) = match (plan.assumption, &found[..]) {
            (Assumption::Maximises, [best, rival, ..]) if best.model == plan.model => {
                (&best.point, Some(&best.duals[..]), rival)
            }
            (Assumption::CannotBeSatisfied, [best, ..]) => (&within, None, best),
            _ => return Ok(()),
        };
        let cut = self.cut_against(rival, (plan.model, start), duals)?;
        let plan = self.plan(
            plan.model,
            start,
            duals.unwrap_or_default(),
            plan.assumption,
            Neighbourhood::Adjacent,
        );
        cut.map(|cut| self.walk(&plan, vec![cut])).transpose()?;
        Ok(())
    }

    /// Returns the first top of the walk that was not a response, if any.
    fn walk(
        &mut self,
        plan: &WalkPlan,
        mut cuts: Vec<CommitmentCut>,
    ) -> Result<Option<Vec<f64>>, BilevelError> {
        let &WalkPlan {
            model,
            assumption,
            reach,
            ..
        } = plan;
        let (form, mut overshoot, mut previous) = (assumption.form(), None, Vec::new());
        let free_rounds =
            (FREE_ROUNDS[0] * self.models[model].leader_variables).min(FREE_ROUNDS[1]);
        for round in 0..free_rounds + CLOSING_ROUNDS {
            let floors = self.margin_floors(model, assumption == Assumption::IsSatisfied);
            let count = self.models[model].leader_variables;
            let program = self.models[model].program_with(form, !cuts.is_empty());
            let (mut bounds, mut start) = (program.bounds(&cuts, floors), plan.start.clone());
            if let Some(cut) = cuts.last().filter(|_| round > free_rounds) {
                cut.confine(&program.program.units[..count], &mut bounds);
                start = previous;
            }
            start.resize(program.program.variables(), 0.0);
            let mut trail = (program.program).ascend(&start, &bounds, reach, self.problem.watch)?;
            let Some(top) = trail.pop() else {
                break;
            };
            let slack_cuts = program.slack_cuts(&cuts, &top, &bounds);
            let (is_clear, improves) = (
                slack_cuts.len() == cuts.len().min(KEPT_CUTS),
                self.improves(top.value),
            );
            if is_clear && !improves {
                break;
            }
            let Judgement { is_response, cut } = self.judge(model, form, &top, assumption)?;
            if !is_response {
                overshoot.get_or_insert_with(|| top.point.clone());
            }
            if is_response {
                // A cut that stops a true response short of the border was
                // drawn too far from it, so one that is drawn here takes its
                // place.
                if is_clear || round >= free_rounds {
                    break;
                }
                cuts = slack_cuts;
            } else if let Some(earlier) = trail.pop().filter(|it| self.improves(it.value)) {
                // The walk may have passed a true response on its way here.
                self.judge(model, form, &earlier, assumption)?;
            }
            match cut {
                Some(cut) if improves || is_response => cuts.push(cut),
                _ => break,
            }
            previous = top.point;
        }
        Ok(overshoot)
    }

    /// Lets the follower respond at the top of a walk.
    fn judge(
        &mut self,
        model: usize,
        form: ProgramForm,
        top: &LocalOptimum,
        assumption: Assumption,
    ) -> Result<Judgement, BilevelError> {
        let (point, duals) = self.models[model].program(form).split(top);
        self.open_borders(model, form, top, assumption);
        if assumption == Assumption::IsSatisfied {
            let is_response = self.models[model].readout.is_satisfied(FOLLOWER) == Some(true);
            if is_response {
                self.offer(model, point)?;
            }
            return Ok(Judgement {
                is_response,
                cut: None,
            });
        }
        let ranges = self.models[model].readout.ranges(point);
        let is_same =
            |it: &&Judged| it.model == model && distance(&it.point, point, &ranges) < SAME_TOP;
        if let Some(earlier) = self.judged.iter().find(is_same) {
            return Ok(earlier.judgement.clone());
        }
        let (mut found, _) = self.respond(model, point)?;
        let is_response = self.is_response(model, point, &found);
        found.retain(|it| !it.is_proposed || assumption != Assumption::Maximises);
        let mut cut = None;
        if let Some(rival) = found.into_iter().next() {
            let own = (assumption == Assumption::Maximises).then_some(&duals[..]);
            if !(is_response && self.is_on_border(&rival)) {
                cut = self.cut_against(&rival, (model, point), own)?;
            }
            self.waiting.extend((!is_response).then_some(rival));
        }
        let judgement = Judgement { is_response, cut };
        self.judged.push(Judged {
            model,
            point: point.to_vec(),
            judgement: judgement.clone(),
        });
        Ok(judgement)
    }

    /// Reads a top. If it was to satisfy a player and does not, the condition
    /// is strict, and later walks keep a little way inside it.
    fn open_borders(
        &mut self,
        model: usize,
        form: ProgramForm,
        top: &LocalOptimum,
        assumption: Assumption,
    ) {
        let is_wanted = [self.must_satisfy, assumption == Assumption::IsSatisfied];
        let case = &mut self.models[model];
        case.read(&top.point[..case.bounds.len()]);
        for player in [LEADER, FOLLOWER] {
            let case = &mut self.models[model];
            if is_wanted[player] && case.readout.is_satisfied(player) == Some(false) {
                let error = case.program(form).margin_error(player, &top.point);
                let floor = &mut case.margin_floors[player];
                *floor = floor.max(STRICT_MARGIN * error.max(VARIABLE_ERROR));
            }
        }
    }
}
