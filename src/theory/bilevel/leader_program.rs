//! The single-level programs that the leader's search climbs.
//!
//! Both maximise the leader's payoff over all the variables, under both players'
//! constraints. One adds the follower's Karush–Kuhn–Tucker conditions. Each of
//! the follower's constraints g then has a multiplier μ, and the gradient of
//! f + Σ μ·g in the follower's variables must vanish, except against a bound.
//! Climbing that program moves the response with the commitment just as the
//! implicit function theorem says, and it settles ties for the leader.

use super::model::CaseModel;
use crate::theory::continuous::formula::Slot;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::smooth::{Complementarity, LocalOptimum, SmoothProgram};
use crate::theory::sparse::Bounds;

/// A program keeps this many of the latest cuts. An older one is dropped, since
/// it was exact only at a commitment that has been left behind.
pub const KEPT_CUTS: usize = 5;
/// A cut has slack if that is above this share of its terms.
const LEAST_SLACK: f64 = 1e-11;
/// A confined commitment may move this many times as far as its cut needs.
const CONFINED_RADIUS: f64 = 5.0;
/// The sizes of gradients are taken this share of a unit away from zero, where
/// few of them vanish by chance.
const TYPICAL_OFFSET: f64 = 0.37;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProgramForm {
    /// The leader picks the follower's variables too. This is the *high-point
    /// relaxation*.
    HighPoint,
    /// The follower's variables meet its optimality conditions.
    Stationary,
}

/// The bound `slopes · commitment ≥ least`.
#[derive(Debug, Clone)]
pub struct CommitmentCut {
    pub slopes: Vec<f64>,
    pub least: f64,
}

impl CommitmentCut {
    /// Whether the commitment in `point` is clear of this cut.
    pub fn has_slack_at(&self, point: &[f64]) -> bool {
        let terms = self.slopes.iter().zip(point).map(|(slope, it)| slope * it);
        let size: f64 = terms.clone().map(f64::abs).sum();
        terms.sum::<f64>() - self.least > LEAST_SLACK * size
    }

    /// Narrows the commitment's `bounds` to a box around `point`, which is a few
    /// times as wide as it must be to reach this cut.
    pub fn confine(&self, point: &[f64], units: &[f64], bounds: &mut [Bounds]) {
        let scale = |it: usize| point[it].abs().max(units[it]);
        let terms = self.slopes.iter().enumerate();
        let shortfall = self.least
            - terms
                .clone()
                .map(|(it, slope)| slope * point[it])
                .sum::<f64>();
        let steepness: f64 = terms.map(|(it, slope)| slope.abs() * scale(it)).sum();
        for variable in 0..self.slopes.len() {
            let radius = CONFINED_RADIUS * shortfall.abs() / steepness * scale(variable);
            let near = Bounds::new(point[variable] - radius, point[variable] + radius);
            bounds[variable] = bounds[variable].intersection(near);
        }
    }
}

/// The variables are the case's, then the cuts' slopes as parameters, and then
/// the multipliers. The rows are the constraints, the players' margins, the cuts
/// and the optimality conditions.
pub struct LeaderProgram {
    pub program: SmoothProgram,
    /// The bounds with no cut, and with the margins free.
    bounds: Vec<Bounds>,
    /// The entries of each player's margins.
    margins: [std::ops::Range<usize>; 2],
    first_slope: usize,
    first_multiplier: usize,
}

impl LeaderProgram {
    pub fn new(model: &mut CaseModel, form: ProgramForm) -> Self {
        let (count, first_slope) = (model.leader_variables, model.bounds.len());
        let first_multiplier = first_slope + KEPT_CUTS * count;
        let (mut units, mut bounds) = (model.units.clone(), model.bounds.clone());
        units.resize(first_multiplier, 1.0);
        bounds.resize(first_multiplier, Bounds::ZERO);
        // The follower's program has a row for each constraint and each switch,
        // and each of those gets a multiplier.
        let mut quantities: Vec<Slot> = model.follower_rows.iter().map(|it| it.0).collect();
        let outputs = [&[model.follower_objective], &quantities[..]].concat();
        let switches = model.graph.switches(&outputs);
        quantities.extend(switches.iter().map(|&[_, operand]| operand));
        if form == ProgramForm::Stationary {
            units.extend(multiplier_units(model, quantities.len()));
            bounds.resize(units.len(), Bounds::ZERO);
        }

        let (first_row, constraints) = (units.len(), &model.case.constraints);
        let mut rows: Vec<Slot> = constraints.iter().map(|it| it.margin).collect();
        bounds.extend(constraints.iter().map(|it| it.bounds()));
        let margins = [LEADER, FOLLOWER].map(|player| {
            let start = first_row + rows.len();
            rows.extend(&model.margins[player]);
            start..first_row + rows.len()
        });
        let graph = &mut model.graph;
        for cut in 0..KEPT_CUTS {
            let mut total = graph.constant(0.0);
            for variable in 0..count {
                let slope = graph.variable(first_slope + cut * count + variable);
                let variable = graph.variable(variable);
                let term = graph.multiply(slope, variable);
                total = graph.add(total, term);
            }
            rows.push(total);
        }
        let first_condition = first_row + rows.len();
        if form == ProgramForm::Stationary {
            rows.extend(optimality_rows(model, &quantities, first_multiplier));
            // The payoff is a free row, so that the program has all its switches.
            rows.push(model.follower_objective);
        }
        bounds.resize(first_row + rows.len(), Bounds::FREE);

        let payoff = model.case.payoffs[LEADER];
        let mut program = SmoothProgram::new(&mut model.graph, units, payoff, &rows);
        if form == ProgramForm::Stationary {
            let constraints = model.case.constraints.iter().zip(first_row..);
            let entries = (constraints.filter(|it| it.0.player == FOLLOWER))
                .map(|it| Some(it.1))
                .chain(switches.iter().map(|&[slot, _]| program.switch_entry(slot)));
            let by_rows = (entries.zip(&quantities).zip(first_multiplier..))
                .filter(|((_, slot), _)| model.involves_follower(**slot))
                .filter_map(|((entry, _), multiplier)| Some((entry?, multiplier)));
            let pairs = by_rows.chain((count..first_slope).zip(first_condition..));
            let pair = |(quantity, multiplier)| Complementarity {
                quantity,
                multiplier,
            };
            program.complementarities = pairs.map(pair).collect();
            for pair in &program.complementarities {
                bounds[pair.multiplier] = Bounds::FREE;
            }
        }
        Self {
            program,
            bounds,
            margins,
            first_slope,
            first_multiplier,
        }
    }

    /// Returns the bounds under the latest `cuts`. Each player who has a floor
    /// must keep its margins above that.
    pub fn bounds(&self, cuts: &[CommitmentCut], floors: [Option<f64>; 2]) -> Vec<Bounds> {
        let mut bounds = self.bounds.clone();
        for (entries, floor) in self.margins.iter().zip(floors) {
            let floor = floor.unwrap_or(f64::NEG_INFINITY);
            bounds[entries.clone()].fill(Bounds::new(floor, f64::INFINITY));
        }
        for (place, cut) in cuts.iter().rev().take(KEPT_CUTS).enumerate() {
            let parameters = &mut bounds[self.first_slope + place * cut.slopes.len()..];
            (parameters.iter_mut().zip(&cut.slopes))
                .for_each(|(it, &slope)| *it = Bounds::at(slope));
            bounds[self.margins[FOLLOWER].end + place].low = cut.least;
        }
        bounds
    }

    /// Returns the largest error in one of a player's margins at a point.
    pub fn margin_error(&mut self, player: usize, point: &[f64]) -> f64 {
        self.program.evaluate(point, &self.bounds);
        let errors = self.margins[player]
            .clone()
            .map(|it| self.program.entry(it).error);
        errors.fold(0.0, f64::max)
    }

    /// Extends a point of the case to one of this program, given the `duals` of
    /// the follower's own program there.
    pub fn start_at(&self, point: &[f64], duals: &[f64]) -> Vec<f64> {
        let mut start = point.to_vec();
        start.resize(self.first_multiplier, 0.0);
        start.extend(duals.iter().map(|dual| -dual));
        start.resize(self.program.variables(), 0.0);
        start
    }

    /// Whether the follower's optimality conditions have values at a start.
    pub fn admits(&mut self, start: &[f64]) -> bool {
        self.program.evaluate(start, &self.bounds);
        let is_finite = |entry: usize| self.program.entry(entry).value.is_finite();
        (self.program.complementarities.iter()).all(|it| is_finite(it.multiplier))
    }

    /// Splits a point of this program into the case's point, and the duals that
    /// it gives the follower's own program.
    pub fn split<'a>(&self, top: &'a LocalOptimum) -> (&'a [f64], Vec<f64>) {
        let duals = top.point[self.first_multiplier..].iter().map(|it| -it);
        (&top.point[..self.first_slope], duals.collect())
    }
}

/// Returns the negated derivative of the follower's Lagrangian in each of its
/// variables. That is the multiplier of the variable's own bounds.
fn optimality_rows(model: &mut CaseModel, quantities: &[Slot], first: usize) -> Vec<Slot> {
    let mut lagrangian = model.follower_objective;
    for (multiplier, &quantity) in (first..).zip(quantities) {
        if model.involves_follower(quantity) {
            let multiplier = model.graph.variable(multiplier);
            let term = model.graph.multiply(multiplier, quantity);
            lagrangian = model.graph.add(lagrangian, term);
        }
    }
    let (own, graph) = (model.leader_variables..model.bounds.len(), &mut model.graph);
    let mut rows = vec![graph.constant(0.0); own.len()];
    for (variable, slope) in graph.gradient(lagrangian) {
        if own.contains(&variable) {
            rows[variable - own.start] = graph.negate(slope);
        }
    }
    rows
}

/// Estimates the size of each multiplier, as the ratio of the follower's
/// gradient to that of the multiplier's row.
fn multiplier_units(model: &mut CaseModel, count: usize) -> Vec<f64> {
    let units = model.units.clone();
    let point = model
        .point_within(|it, range| range.nearest(range.nearest(0.0) + TYPICAL_OFFSET * units[it]));
    let bounds = model.follower_bounds(&point[..model.leader_variables]);
    let (gradient, rows) = model.follower.gradient_sizes(&point, &bounds);
    let unit = |row: &f64| {
        Some(gradient / row)
            .filter(|it| it.is_normal())
            .unwrap_or(1.0)
    };
    rows[..count].iter().map(unit).collect()
}
