//! Climbs the leader's payoff from one start, adding cuts until the follower
//! agrees with the top.
//!
//! A point that meets the follower's optimality conditions need not be a global
//! maximum. If the follower does better at ŷ, the point must be cut off by
//! f(x, y) ≥ f(x, ŷ) (Mitsos, Lemonidis and Barton, 2008). Here both sides are
//! linearised in the commitment x by the envelope theorem, which lets ŷ move with
//! x and its constraints. So repeated cuts are Newton's method on the border at
//! which the follower changes its mind.
//!
//! A satisficer has no optimality conditions. Either it is satisfied, which is
//! one more constraint, or its best margin is negative, which the same cuts
//! impose.

use super::error::BilevelError;
use super::follower::Response;
use super::leader_program::{CommitmentCut, ProgramForm};
use super::search::{LeaderSearch, SAME_POINT};
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::numeric::dot;
use crate::theory::smooth::{LocalOptimum, Reach, STRICT_MARGIN, VARIABLE_ERROR, distance};

/// A walk adds at most this many cuts.
const MOST_CUTS: usize = 14;

/// The top of a walk to which the follower has responded, with the cut that
/// rules it out if there is one.
pub(super) struct Judged {
    model: usize,
    point: Vec<f64>,
    cut: Option<CommitmentCut>,
}

/// What a walk assumes of the follower.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Assumption {
    Maximises,
    IsSatisfied,
    CannotBeSatisfied,
}

impl LeaderSearch<'_> {
    pub(super) fn walk_with_maximiser(
        &mut self,
        from: &Response,
        reach: Reach,
    ) -> Result<(), BilevelError> {
        let program = self.models[from.model].program(ProgramForm::Stationary);
        let start = program.start_at(&from.point, &from.duals);
        self.walk(from.model, &start, Assumption::Maximises, reach)
    }

    pub(super) fn walk_with_satisficer(
        &mut self,
        model: usize,
        point: &[f64],
        reach: Reach,
    ) -> Result<(), BilevelError> {
        let (found, _) = self.respond(model, point)?;
        let best = found.first().map(|it| (it.model, &it.point[..]));
        for (model, point) in best.into_iter().chain([(model, point)]) {
            let start = self.models[model]
                .program(ProgramForm::HighPoint)
                .start_at(point, &[]);
            self.walk(model, &start, Assumption::IsSatisfied, reach)?;
            self.walk(model, &start, Assumption::CannotBeSatisfied, reach)?;
        }
        Ok(())
    }

    fn walk(
        &mut self,
        model: usize,
        start: &[f64],
        assumption: Assumption,
        reach: Reach,
    ) -> Result<(), BilevelError> {
        let form = match assumption {
            Assumption::Maximises => ProgramForm::Stationary,
            Assumption::IsSatisfied | Assumption::CannotBeSatisfied => ProgramForm::HighPoint,
        };
        let (mut cuts, mut promised) = (Vec::new(), f64::INFINITY);
        while cuts.len() <= MOST_CUTS {
            let floors = self.margin_floors(model, assumption == Assumption::IsSatisfied);
            let program = self.models[model].program(form);
            let bounds = program.bounds(&cuts, floors);
            let mut trail = program
                .program
                .ascend(start, &bounds, reach, self.problem.watch)?;
            let Some(top) = trail.pop() else {
                break;
            };
            if !self.improves(top.value) {
                return Ok(());
            }
            promised = top.value.value;
            let Some(cut) = self.judge(model, form, &top, assumption)? else {
                break;
            };
            // The walk may have passed a true response on its way to a false one.
            if let Some(earlier) = trail.pop().filter(|it| self.improves(it.value)) {
                self.judge(model, form, &earlier, assumption)?;
            }
            cuts.push(cut);
        }
        let reached = self.incumbent.as_ref().map(|it| it.value);
        if reached.is_none_or(|it| promised > it.value + STRICT_MARGIN * it.error) {
            self.unreached = self.unreached.max(promised);
        }
        Ok(())
    }

    /// Lets the follower respond at the top of a walk. Returns a cut if it would
    /// not play that top.
    fn judge(
        &mut self,
        model: usize,
        form: ProgramForm,
        top: &LocalOptimum,
        assumption: Assumption,
    ) -> Result<Option<CommitmentCut>, BilevelError> {
        let (point, duals) = self.models[model].program(form).split(top);
        self.open_borders(model, form, top, assumption);
        if assumption == Assumption::IsSatisfied {
            if self.models[model].readout.is_satisfied(FOLLOWER) == Some(true) {
                self.offer(model, point)?;
            }
            return Ok(None);
        }
        let ranges = self.models[model].readout.ranges(point);
        let is_same =
            |it: &&Judged| it.model == model && distance(&it.point, point, &ranges) < SAME_POINT;
        if let Some(earlier) = self.judged.iter().find(is_same) {
            return Ok(earlier.cut.clone());
        }
        let (found, _) = self.respond(model, point)?;
        let is_response = self.is_response(model, point, &found);
        let cut = found
            .into_iter()
            .next()
            .filter(|_| !is_response)
            .and_then(|rival| {
                let case = &mut self.models[model];
                let commitment = &point[..case.leader_variables];
                // The cut keeps `value + slopes · (x − commitment)` at least zero.
                let (value, mut slopes) = match assumption {
                    Assumption::Maximises => (
                        case.follower_value(point).value,
                        case.follower_slopes(point, &duals),
                    ),
                    Assumption::IsSatisfied | Assumption::CannotBeSatisfied => {
                        let reach = dot(
                            &case.units[..commitment.len()],
                            &rival.slopes.iter().map(|it| it.abs()).collect::<Vec<_>>(),
                        );
                        let error = rival.value.error + VARIABLE_ERROR * reach;
                        (-STRICT_MARGIN * error, vec![0.0; commitment.len()])
                    }
                };
                (slopes.iter_mut().zip(&rival.slopes)).for_each(|(own, other)| *own -= other);
                let least = dot(&slopes, commitment) - (value - rival.value.value);
                let is_movable = (slopes.iter().zip(&case.bounds))
                    .any(|(&it, bounds)| it != 0.0 && !bounds.is_fixed());
                self.waiting.push(rival);
                (is_movable && least.is_finite()).then_some(CommitmentCut { slopes, least })
            });
        self.judged.push(Judged {
            model,
            point: point.to_vec(),
            cut: cut.clone(),
        });
        Ok(cut)
    }

    /// Reads a top. If it was to satisfy a player and does not, the condition is
    /// strict, and later walks keep a little way inside it.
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
