//! Solves a game with one decision for each player under pessimistic ties, by
//! handing it to `theory::continuous`.
//!
//! That search knows no constraints, so they become penalties. A forbidden
//! response costs the follower more than any payoff could make up, and a play
//! that breaks either player's constraints costs the leader as much.

use super::case::{BilevelCase, BilevelPlay};
use super::error::BilevelError;
use super::model::CaseModel;
use super::outcome::BilevelOutcome;
use super::problem::BilevelProblem;
use crate::theory::continuous::formula::{Formula, FormulaStep, Machine, Sign, Slot};
use crate::theory::continuous::{
    Action, ActionSpace, ContinuousError, ContinuousGoal, ContinuousProblem, ReportedAction,
    SampleDetail, Scan, SearchPlayer, good_digits,
};
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::sparse::Bounds;

const PENALTY: f64 = -1e100;
/// Each interval is scanned at this many points, times the effort.
const POINTS: f64 = 201.0;
/// The follower's interval is widened by this share at an end that moves with
/// the commitment, since only some commitments were tried.
const WIDENING: f64 = 0.05;
/// The follower's utility is rounded at this share of its size.
const UTILITY_DOUBT: f64 = 1e-9;

impl BilevelProblem<'_> {
    pub(super) fn solve_on_lines(&self) -> Result<BilevelOutcome, BilevelError> {
        let choices = [self.cases.len(), self.cases[0].len()];
        let variables = [
            self.leader_variables,
            self.cases[0][0].ends.len() - self.leader_variables,
        ];
        if (0..2).any(|player| variables[player] + usize::from(choices[player] > 1) > 1) {
            return Err(BilevelError::PessimisticTies);
        }
        let cases = self.cases.iter().flatten().enumerate();
        let mut models: Vec<CaseModel> = cases
            .map(|(it, case)| CaseModel::new(self, case, it))
            .collect();
        let points = ((POINTS * self.effort).round() as usize).max(2);
        let spaces = [LEADER, FOLLOWER].map(|player| match variables[player] {
            0 => ActionSpace::List(choices[player]),
            _ => {
                let range = hull(&mut models, player * variables[LEADER], points);
                ActionSpace::Interval(Scan::new(range.low, range.high, points))
            }
        });
        let formulas: Vec<[Formula; 3]> = models.iter_mut().map(penalised).collect();
        let [leader, follower, condition] = [0, 1, 2].map(|it| {
            formulas
                .iter()
                .map(|all| all[it].clone())
                .collect::<Vec<_>>()
        });
        let goal = match self.seeks_condition[LEADER] {
            true => ContinuousGoal::Condition(Box::new(Machine::new(&condition)) as Box<_>),
            false => ContinuousGoal::Maximise,
        };
        let mut problem = ContinuousProblem {
            choices: spaces,
            players: [
                SearchPlayer::new(LEADER, Box::new(Machine::new(&leader)), goal),
                SearchPlayer::new(
                    FOLLOWER,
                    Box::new(Machine::new(&follower)),
                    ContinuousGoal::Maximise,
                ),
            ],
            insight: SampleDetail::Slopes,
            ties: self.ties,
            watch: self.watch,
        };
        let found = match self.commitment {
            Some((_, &[point])) => problem.respond(ReportedAction::Point(point)),
            Some((choice, _)) => problem.respond(ReportedAction::Listed(choice)),
            None => problem.solve(),
        };
        let found = found.map_err(translated)?;
        if found.utilities[LEADER] <= PENALTY / 2.0 {
            return Err(self.explain_infeasibility()?);
        }
        let play = play_of(found.actions);
        let model = &mut models[play.choices[LEADER] * choices[FOLLOWER] + play.choices[FOLLOWER]];
        model.read(&play.point);
        let utility = model.readout.payoff(FOLLOWER).value;
        let ends = found.best_responses.iter().flatten();
        let mut best_responses: Vec<BilevelPlay> = ends
            .map(|&it| play_of([found.actions[LEADER], it]))
            .collect();
        best_responses.dedup();
        Ok(BilevelOutcome {
            utilities: [
                found.utilities[LEADER],
                good_digits(utility, UTILITY_DOUBT * utility.abs()),
            ],
            satisfied: [
                found.satisfied[LEADER].or(model.readout.is_satisfied(LEADER)),
                (self.has_satisficing_follower()).then_some(found.utilities[FOLLOWER] > 0.0),
            ],
            best_responses,
            attained: found.attained,
            binding: model.binding(),
            gap: None,
            unchecked_jumps: None,
            leader_doubt: 0.0,
            play,
        })
    }
}

fn play_of(actions: [ReportedAction; 2]) -> BilevelPlay {
    let (mut choices, mut point) = ([0; 2], Vec::new());
    for (choice, action) in choices.iter_mut().zip(actions) {
        match action {
            ReportedAction::Listed(position) => *choice = position,
            ReportedAction::Point(value) => point.push(value),
        }
    }
    BilevelPlay { choices, point }
}

fn translated(error: ContinuousError) -> BilevelError {
    match error {
        ContinuousError::Stopped(stopped) => stopped.into(),
        ContinuousError::Undefined { actions, .. } | ContinuousError::Unbounded { actions, .. } => {
            BilevelError::Undefined(play_of(actions.map(Action::into)))
        }
        other => BilevelError::OneEach(other),
    }
}

/// Returns a range that holds a variable's range in every case, at each of
/// `points` commitments.
fn hull(models: &mut [CaseModel], variable: usize, points: usize) -> Bounds {
    let mut hull = Bounds::new(f64::INFINITY, f64::NEG_INFINITY);
    for model in models.iter_mut() {
        for step in 0..points {
            let share = step as f64 / (points - 1) as f64;
            let point = model.point_within(|_, range| range.low + share * range.width());
            let range = model.readout.ranges(&point)[variable];
            hull = Bounds::new(hull.low.min(range.low), hull.high.max(range.high));
        }
    }
    let margin = WIDENING * hull.width();
    let ends = models.iter().map(|it| it.case.constant_ends(variable));
    let widest = ends.reduce(|a, b| Bounds::new(a.low.min(b.low), a.high.max(b.high)));
    Bounds::new(hull.low - margin, hull.high + margin).intersection(widest.unwrap_or(hull))
}

/// Returns the two penalised payoffs, and the leader's condition. A satisficing
/// follower's payoff is 1 where it is satisfied and 0 elsewhere.
fn penalised(model: &mut CaseModel) -> [Formula; 3] {
    let (case, graph): (&BilevelCase, _) = (model.case, &mut model.graph);
    let (zero, penalty) = (graph.constant(0.0), graph.constant(PENALTY));
    let truths = model
        .conditions
        .map(|it| it.map(|it| graph.add(it.truth, it.check)));
    let mut results = [
        case.payoffs[LEADER],
        truths[FOLLOWER].unwrap_or(case.payoffs[FOLLOWER]),
        truths[LEADER].unwrap_or(zero),
    ];
    let mut limits: Vec<(usize, Slot, Sign)> = Vec::new();
    for (variable, &[low, high]) in case.ends.iter().enumerate().skip(model.leader_variables) {
        let variable = graph.variable(variable);
        let margins = [
            graph.subtract(variable, low),
            graph.subtract(high, variable),
        ];
        limits.extend(margins.map(|margin| (FOLLOWER, margin, Sign::NotNegative)));
    }
    let sign = |is_equality| {
        if is_equality {
            Sign::Zero
        } else {
            Sign::NotNegative
        }
    };
    limits.extend((case.constraints.iter()).map(|it| (it.player, it.margin, sign(it.is_equality))));
    for (player, margin, sign) in limits {
        let holds = graph.insert(FormulaStep::Compare(margin, sign));
        results[0] = graph.select(holds, results[0], penalty);
        results[2] = graph.select(holds, results[2], zero);
        if player == FOLLOWER {
            results[1] = graph.select(holds, results[1], penalty);
        }
    }
    // The other search numbers a variable by its player, and takes no others.
    let by_player = |&step: &FormulaStep| match step {
        FormulaStep::Action(variable) => {
            FormulaStep::Action(usize::from(variable >= model.leader_variables))
        }
        other => other,
    };
    let steps: Vec<FormulaStep> = graph.steps().iter().map(by_player).collect();
    results.map(|result| Formula::unchecked(steps.clone(), result))
}
