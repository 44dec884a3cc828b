//! One case of a game, compiled into the programs that the search solves.

use super::case::{BilevelCase, CaseCondition};
use super::leader_program::LeaderProgram;
use super::problem::BilevelProblem;
use super::readout::Readout;
use crate::theory::continuous::formula::Slot;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::smooth::{Design, Graph, SmoothProgram, is_concave, unit_of};
use crate::theory::sparse::Bounds;

/// Ends that depend on other variables are worked out this many times over, so
/// that a short chain of them settles.
const END_PASSES: usize = 3;
/// A tie may need the commitment to move by this share of its scale. The share
/// is larger for a given commitment, which may be an optimum that has been
/// rounded.
const TIE_DISTANCES: [f64; 2] = [2e-12, 1e-11];

pub struct CaseModel<'a> {
    pub case: &'a BilevelCase,
    /// The position of the case among the follower's choices.
    pub choice: usize,
    pub leader_variables: usize,
    pub graph: Graph,
    /// The variables' constant ends, or the commitment if one is given.
    pub bounds: Vec<Bounds>,
    pub units: Vec<f64>,
    /// The one of [`TIE_DISTANCES`] that applies.
    pub tie_distance: f64,
    pub readout: Readout,
    pub conditions: [Option<CaseCondition>; 2],
    /// The margins of each satisficer's condition.
    pub margins: [Vec<Slot>; 2],
    /// The least value that a walk allows each of those margins.
    pub margin_floors: [f64; 2],
    /// What the follower maximises: its payoff, or a satisficer's least margin.
    pub follower_objective: Slot,
    pub follower: SmoothProgram,
    /// The margins and bounds of the follower's constraints.
    pub follower_rows: Vec<(Slot, Bounds)>,
    /// Each step's degree in the follower's variables.
    pub follower_degrees: Vec<u8>,
    /// The leader's programs, in the order of `ProgramForm`, without cuts and
    /// with them. Each is compiled when it is first needed.
    pub programs: [[Option<LeaderProgram>; 2]; 2],
}

impl<'a> CaseModel<'a> {
    pub fn new(problem: &BilevelProblem, case: &'a BilevelCase, choice: usize) -> Self {
        let (mut graph, count) = (Graph::new(&case.steps), problem.leader_variables);
        let conditions = [LEADER, FOLLOWER].map(|player| match problem.thresholds[player] {
            Some(threshold) => {
                let threshold = graph.constant(threshold);
                Some(CaseCondition {
                    truth: graph.at_least(case.payoffs[player], threshold),
                    check: graph.constant(0.0),
                })
            }
            None => case.conditions[player].filter(|_| problem.seeks_condition[player]),
        });
        let margins = conditions.map(|condition| {
            let Some(CaseCondition { truth, check }) = condition else {
                return Vec::new();
            };
            let margins = graph.margins(truth).into_iter();
            margins.map(|margin| graph.add(margin, check)).collect()
        });
        let least = (margins[FOLLOWER].iter().copied()).reduce(|a, b| graph.min(a, b));
        let follower_objective = match conditions[FOLLOWER] {
            Some(_) => least.unwrap_or_else(|| graph.constant(1.0)),
            None => case.payoffs[FOLLOWER],
        };
        let mut bounds: Vec<Bounds> = (0..case.ends.len())
            .map(|it| case.constant_ends(it))
            .collect();
        let mut readout = Readout::new(&graph, case, conditions);
        let mut centre = vec![0.0; bounds.len()];
        for _ in 0..END_PASSES {
            let ranges = readout.ranges(&centre);
            centre = ranges.iter().map(|it| it.low + it.width() / 2.0).collect();
        }
        let units: Vec<f64> = readout.ranges(&centre).into_iter().map(unit_of).collect();
        if let Some((_, commitment)) = problem.commitment {
            (bounds.iter_mut().zip(commitment)).for_each(|(bounds, &it)| *bounds = Bounds::at(it));
        }
        let own = case.constraints.iter().filter(|it| it.player == FOLLOWER);
        let follower_rows: Vec<(Slot, Bounds)> = own.map(|it| (it.margin, it.bounds())).collect();
        let rows: Vec<Slot> = follower_rows.iter().map(|it| it.0).collect();
        Self {
            case,
            choice,
            leader_variables: count,
            follower_degrees: graph.degrees(&|variable| variable >= count),
            follower: SmoothProgram::new(&mut graph, units.clone(), follower_objective, &rows),
            graph,
            bounds,
            units,
            tie_distance: TIE_DISTANCES[usize::from(problem.commitment.is_some())],
            readout,
            conditions,
            margins,
            margin_floors: [0.0; 2],
            follower_objective,
            follower_rows,
            programs: Default::default(),
        }
    }

    /// Whether a formula depends on the follower's variables.
    pub fn involves_follower(&self, slot: Slot) -> bool {
        self.follower_degrees[slot.index()] > 0
    }

    /// Whether the follower maximises a quadratic under linear constraints,
    /// whatever the commitment.
    pub fn has_quadratic_follower(&self) -> bool {
        let degree = |slot: Slot| self.follower_degrees[slot.index()];
        degree(self.follower_objective) <= 2
            && self.follower_rows.iter().all(|it| degree(it.0) <= 1)
    }

    /// Whether any local maximum of the follower's is known to be global, at
    /// the commitment that `bounds` fix.
    pub fn has_concave_follower(&mut self, point: &[f64], bounds: &[Bounds]) -> bool {
        self.has_quadratic_follower() && is_concave(&self.follower.hessian_at(point, bounds))
    }

    /// Returns the bounds of the follower's program under a commitment.
    pub fn follower_bounds(&self, commitment: &[f64]) -> Vec<Bounds> {
        let fixed = commitment.iter().map(|&it| Bounds::at(it));
        let own = self.bounds[commitment.len()..].iter().copied();
        let rows = self.follower_rows.iter().map(|it| it.1);
        fixed.chain(own).chain(rows).collect()
    }

    /// Returns the point that `place` makes of each variable's range.
    pub fn point_within(&mut self, place: impl Fn(usize, Bounds) -> f64) -> Vec<f64> {
        let mut point = vec![0.0; self.bounds.len()];
        let is_constant = self.bounds.iter().all(|it| it.width().is_finite());
        for _ in 0..if is_constant { 1 } else { END_PASSES } {
            let ranges = self.readout.ranges(&point);
            for (variable, range) in ranges.into_iter().enumerate() {
                point[variable] = self.bounds[variable].nearest(place(variable, range));
            }
        }
        point
    }

    pub fn sample(&mut self, design: &Design, sample: usize) -> Vec<f64> {
        self.point_within(|variable, range| design.coordinate(sample, variable, range))
    }

    /// Reads a point, with the errors that a search leaves in it.
    pub fn read(&mut self, point: &[f64]) {
        let error = |it: usize| Readout::usual_error(point[it], self.bounds[it], self.units[it]);
        self.readout.read_with(point, error);
    }

    /// Whether the point last read breaks one of the constraints that
    /// `is_counted` picks by its player and its margin.
    pub fn breaks(&self, is_counted: impl Fn(usize, Slot) -> bool) -> bool {
        let mut constraints = self.case.constraints.iter().enumerate();
        constraints.any(|(position, it)| {
            is_counted(it.player, it.margin) && self.readout.is_broken(position, it.bounds())
        })
    }
}
