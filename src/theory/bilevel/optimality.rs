//! Compiles the leader's programs, one of which has the follower's
//! Karush–Kuhn–Tucker conditions.
//!
//! Each of the follower's constraints g has a multiplier μ, and the gradient of
//! f + Σ μ·g in the follower's variables must vanish, except against a bound.
//! Climbing under those conditions moves the response with the commitment just
//! as the implicit function theorem says, and it settles ties for the leader.

use super::cut::curved_pairs;
use super::leader_program::{KEPT_CUTS, LeaderProgram, ProgramForm};
use super::model::CaseModel;
use crate::theory::continuous::formula::Slot;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::smooth::{Complementarity, Graph, SmoothProgram};
use crate::theory::sparse::Bounds;

/// The sizes of gradients are taken this share of a unit away from zero, where
/// few of them vanish by chance.
const TYPICAL_OFFSET: f64 = 0.37;

impl CaseModel<'_> {
    /// Returns one of the leader's programs, without room for cuts.
    pub fn program(&mut self, form: ProgramForm) -> &mut LeaderProgram {
        self.program_with(form, false)
    }

    pub fn program_with(&mut self, form: ProgramForm, has_cuts: bool) -> &mut LeaderProgram {
        let program = self.programs[form as usize][usize::from(has_cuts)].take();
        let cuts = if has_cuts { KEPT_CUTS } else { 0 };
        let program = program.unwrap_or_else(|| LeaderProgram::new(self, form, cuts));
        self.programs[form as usize][usize::from(has_cuts)].insert(program)
    }
}

impl LeaderProgram {
    fn new(model: &mut CaseModel, form: ProgramForm, cuts: usize) -> Self {
        let (count, first_multiplier) = (model.leader_variables, model.bounds.len());
        let (mut units, mut bounds) = (model.units.clone(), model.bounds.clone());
        // The follower's program has a row for each constraint and each switch,
        // and each of those gets a multiplier.
        let mut quantities: Vec<Slot> = model.follower_rows.iter().map(|it| it.0).collect();
        let outputs = [&[model.follower_objective], &quantities[..]].concat();
        let switches = model.graph.switches(&outputs);
        quantities.extend(switches.iter().map(|&[_, operand]| operand));
        if form == ProgramForm::Stationary {
            units.extend(multiplier_units(model, quantities.len()));
        }
        let (multipliers, parameters) = (
            first_multiplier..units.len(),
            2 * count + curved_pairs(count).count(),
        );
        units.resize(multipliers.end + cuts * parameters, 1.0);
        bounds.resize(units.len(), Bounds::ZERO);

        let (first_row, constraints) = (units.len(), &model.case.constraints);
        let mut rows: Vec<Slot> = constraints.iter().map(|it| it.margin).collect();
        bounds.extend(constraints.iter().map(|it| it.bounds()));
        let margins = [LEADER, FOLLOWER].map(|player| {
            let start = first_row + rows.len();
            rows.extend(&model.margins[player]);
            start..first_row + rows.len()
        });
        // A follower who cannot be satisfied has a best margin below zero.
        let own = match form {
            ProgramForm::Stationary => model.follower_objective,
            ProgramForm::HighPoint => model.graph.constant(0.0),
        };
        for cut in 0..cuts {
            rows.push(cut_row(
                &mut model.graph,
                own,
                count,
                multipliers.end + cut * parameters,
            ));
        }
        let first_condition = first_row + rows.len();
        if form == ProgramForm::Stationary {
            rows.extend(optimality_rows(model, &quantities, first_multiplier));
            // The payoff is a free row, so that the program has all its
            // switches.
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
            let pairs = by_rows.chain((count..first_multiplier).zip(first_condition..));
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
            multipliers,
        }
    }
}

/// Returns `own` less the change in a rival's value, for a cut whose parameters
/// are the variables from `first` on. The leader has `count` variables.
fn cut_row(graph: &mut Graph, own: Slot, count: usize, first: usize) -> Slot {
    let offset = |it: usize| {
        let (variable, centre) = (graph.variable(it), graph.variable(first + it));
        graph.subtract(variable, centre)
    };
    let mut terms: Vec<Slot> = (0..count).map(offset).collect();
    for (row, column) in curved_pairs(count) {
        terms.push(graph.multiply(terms[row], terms[column]));
    }
    (first + count..)
        .zip(terms)
        .fold(own, |row, (coefficient, term)| {
            let coefficient = graph.variable(coefficient);
            let term = graph.multiply(coefficient, term);
            graph.subtract(row, term)
        })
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
