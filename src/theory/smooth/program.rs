//! An objective and rows over many variables, with their derivatives.
//!
//! The caller gives bounds with each request, so one program serves a whole
//! family of problems. A parameter is a variable whose bounds are equal.

use super::graph::Graph;
use super::tape::{Register, Tape, VARIABLE_ERROR};
use crate::theory::continuous::formula::{FormulaStep, Sign, Slot};
use crate::theory::continuous::{FloatWithError, good_digits};
use crate::theory::sparse::{ActiveSet, Bounds, Coefficient};

/// A point is accepted as feasible if no row is violated by more than this many
/// times its error. That is about 1e-10 of the row's terms.
pub const LOOSE_FEASIBILITY: f64 = 1e3;
/// A strict inequality is kept by this many times its error, so that a point
/// that is loosely feasible still meets it.
pub const STRICT_MARGIN: f64 = 2e4;
/// A reported variable is rounded at about this share of its size.
const REPORTED_DOUBT: f64 = 2e-13;
/// A variable that is below this share of its unit is reported as zero.
const LEAST_REPORTED: f64 = 1e-12;

/// Returns the unit of a variable with these bounds.
pub fn unit_of(bounds: Bounds) -> f64 {
    match bounds.width() {
        width if width > 0.0 => width.min(1.0),
        _ => 1.0,
    }
}

/// Returns a point without the digits that are only a search's rounding error.
pub fn rounded_point(point: &[f64], bounds: &[Bounds]) -> Vec<f64> {
    let rounded = |(&value, &bounds): (&f64, &Bounds)| match value {
        _ if value == bounds.low || value == bounds.high => value + 0.0,
        _ if value.abs() < LEAST_REPORTED * unit_of(bounds) => bounds.nearest(0.0),
        _ => bounds.nearest(good_digits(value, REPORTED_DOUBT * value.abs())),
    };
    point.iter().zip(bounds).map(rounded).collect()
}

/// The condition that the `multiplier` is positive only where the `quantity` is
/// at its lower bound, and negative only where that is at its upper bound. Both
/// are entries.
#[derive(Debug, Clone, Copy)]
pub struct Complementarity {
    pub quantity: usize,
    pub multiplier: usize,
}

/// A comparison or a `floor`, whose operand is a row of the program.
#[derive(Debug, Clone, Copy)]
pub(super) struct Switch {
    pub slot: Slot,
    pub outcome: Register,
    /// The sign that makes a comparison true, or `None` for a `floor`.
    pub sign: Option<Sign>,
}

/// One derivative: that of `row` in `column`, which is a variable.
#[derive(Debug, Clone, Copy)]
pub(super) struct Partial {
    pub row: usize,
    pub column: usize,
    pub register: Register,
}

pub struct SmoothProgram {
    /// The unit of each variable.
    pub units: Vec<f64>,
    /// The pairs of entries of which one must be at a bound.
    pub complementarities: Vec<Complementarity>,
    /// The first feasible point met at which the objective or a row has no
    /// value, or at which the objective has a pole.
    pub undefined_at: Option<Vec<f64>>,
    pub(super) tape: Tape,
    pub(super) objective: Register,
    /// The caller's rows, and then the operand of each switch.
    pub(super) rows: Vec<Register>,
    pub(super) switches: Vec<Switch>,
    /// The objective's derivatives, whose `row` is unused.
    pub(super) gradient: Vec<Partial>,
    /// The rows' derivatives, in the rows' order.
    pub(super) jacobian: Vec<Partial>,
    /// The lower triangle of the Hessian of the Lagrangian, which is the
    /// objective less each row times its dual.
    hessian: Vec<Partial>,
    /// Where the tape's values end, and where its first derivatives end.
    pub(super) stages: [usize; 2],
    pub(super) subproblem: ActiveSet,
}

impl SmoothProgram {
    /// Compiles a program over as many variables as there are `units`.
    pub fn new(graph: &mut Graph, units: Vec<f64>, objective: Slot, rows: &[Slot]) -> Self {
        let count = units.len();
        let switches = graph.switches(&[&[objective], rows].concat());
        let mut rows = rows.to_vec();
        rows.extend(switches.iter().map(|&[_, operand]| operand));
        let mut tape = Tape::new(count + rows.len());
        let objective_register = tape.record(graph, objective);
        let row_registers = rows.iter().map(|&row| tape.record(graph, row)).collect();
        let switch = |&[slot, _]: &[Slot; 2]| Switch {
            slot,
            outcome: tape.record(graph, slot),
            sign: match graph.step(slot) {
                FormulaStep::Compare(_, sign) => Some(sign),
                _ => None,
            },
        };
        let switches = switches.iter().map(switch).collect();
        let values_end = tape.len();

        let degrees = graph.degrees(&|_| true);
        let mut lagrangian = objective;
        for (position, &row) in rows.iter().enumerate() {
            if degrees[row.index()] > 1 {
                let dual = graph.variable(count + position);
                let term = graph.multiply(dual, row);
                lagrangian = graph.subtract(lagrangian, term);
            }
        }
        let slopes = graph.gradient(lagrangian);
        // Each call records the derivatives of `slot` in the variables below
        // `end`.
        let mut record = |tape: &mut Tape, row: usize, slot: Slot, end: usize| -> Vec<Partial> {
            let gradient = graph.gradient(slot).into_iter();
            let partial = |(column, slope)| Partial {
                row,
                column,
                register: tape.record(graph, slope),
            };
            (gradient.filter(|it| it.0 < end).map(partial)).collect()
        };
        let gradient = record(&mut tape, 0, objective, count);
        let jacobian = (rows.iter().enumerate())
            .flat_map(|(position, &row)| record(&mut tape, position, row, count))
            .collect();
        let slopes_end = tape.len();
        let hessian = (slopes.into_iter().filter(|it| it.0 < count))
            .flat_map(|(variable, slope)| record(&mut tape, variable, slope, variable + 1))
            .collect();
        Self {
            units,
            complementarities: Vec::new(),
            undefined_at: None,
            tape,
            objective: objective_register,
            rows: row_registers,
            switches,
            gradient,
            jacobian,
            hessian,
            stages: [values_end, slopes_end],
            subproblem: ActiveSet::default(),
        }
    }

    #[inline]
    pub fn variables(&self) -> usize {
        self.units.len()
    }

    pub fn switch_count(&self) -> usize {
        self.switches.len()
    }

    /// Returns the entry of the first switch's row.
    pub(super) fn first_switch(&self) -> usize {
        self.variables() + self.rows.len() - self.switches.len()
    }

    /// Returns the entry of the row that decides the switch in `slot`.
    pub fn switch_entry(&self, slot: Slot) -> Option<usize> {
        let position = self.switches.iter().position(|it| it.slot == slot)?;
        Some(self.first_switch() + position)
    }

    /// Evaluates the objective and the rows at a point. A variable that is at
    /// one of its `bounds` was put there, so it has no error near zero.
    pub fn evaluate(&mut self, point: &[f64], bounds: &[Bounds]) -> FloatWithError {
        for (variable, unit) in self.units.iter().enumerate() {
            let (value, bounds) = (point[variable], bounds[variable]);
            let scale = match value == bounds.low || value == bounds.high {
                true => value.abs(),
                false => value.abs().max(*unit),
            };
            self.tape.set(variable, value, VARIABLE_ERROR * scale);
        }
        self.tape.evaluate(0..self.stages[0]);
        self.tape.get(self.objective)
    }

    /// Returns a variable or a row, at the point last evaluated.
    #[inline]
    pub fn entry(&self, entry: usize) -> FloatWithError {
        match entry.checked_sub(self.variables()) {
            Some(row) => self.tape.get(self.rows[row]),
            None => self.tape.variable(entry),
        }
    }

    /// Returns the worst violation of a row's `bounds` at the point last
    /// evaluated, in multiples of the row's error. Rows with no value are
    /// passed over.
    pub fn violation(&self, bounds: &[Bounds]) -> f64 {
        let violation = |entry: usize| {
            let FloatWithError { value, error } = self.entry(entry);
            match bounds[entry].violation(value) {
                0.0 => 0.0,
                distance if distance.is_infinite() => distance,
                distance => distance / error,
            }
        };
        let rows = self.variables()..bounds.len();
        rows.map(violation).fold(0.0, f64::max)
    }

    /// Whether the objective and the caller's rows all have values at the point
    /// last evaluated. If they do not, and the point is feasible, it is kept in
    /// `undefined_at`.
    pub fn check_defined(&mut self, bounds: &[Bounds]) -> bool {
        let mut rows = self.variables()..self.first_switch();
        let is_defined = self.tape.get(self.objective).value.is_finite()
            && rows.all(|entry| !self.entry(entry).value.is_nan());
        if !is_defined && self.violation(bounds) <= 1.0 {
            self.note_undefined();
        }
        is_defined
    }

    pub(super) fn note_undefined(&mut self) {
        let point = (0..self.variables()).map(|variable| self.tape.variable(variable).value);
        let point = point.collect();
        self.undefined_at.get_or_insert(point);
    }

    /// Works out the first derivatives at the point last evaluated.
    pub(super) fn differentiate(&mut self) {
        self.tape.evaluate(self.stages[0]..self.stages[1]);
    }

    /// Returns a first derivative. An infinite one, as of a square root at
    /// zero, is made merely steep, so that a step can leave that point.
    #[inline]
    pub(super) fn slope(&self, partial: &Partial) -> f64 {
        const STEEP: f64 = 1e8;
        match self.tape.significant(partial.register) {
            slope if slope.is_finite() => slope,
            slope if slope.is_nan() => 0.0,
            slope => STEEP.copysign(slope),
        }
    }

    /// Returns the Hessian of the Lagrangian at the point last differentiated,
    /// with both of its triangles. Rows past the end of `duals` have the dual
    /// 0.
    pub(super) fn curvatures(&mut self, duals: &[f64]) -> impl Iterator<Item = Coefficient> {
        for row in 0..self.rows.len() {
            let dual = duals.get(row).copied().unwrap_or(0.0);
            self.tape.set_exact(self.units.len() + row, dual);
        }
        self.tape.evaluate(self.stages[1]..self.tape.len());
        let triangles = |it: &Partial| {
            let (row, column, value) = (it.row, it.column, self.tape.significant(it.register));
            let both = [(row, column), (column, row)].into_iter();
            let count =
                usize::from(value != 0.0 && value.is_finite()) << usize::from(row != column);
            (both.take(count)).map(move |(row, column)| Coefficient { row, column, value })
        };
        self.hessian.iter().flat_map(triangles)
    }

    /// Returns the objective's Hessian at a point, in the variables that are
    /// not fixed.
    pub fn hessian_at(&mut self, point: &[f64], bounds: &[Bounds]) -> Vec<Coefficient> {
        self.evaluate(point, bounds);
        self.differentiate();
        let is_free =
            |it: &Coefficient| !bounds[it.row].is_fixed() && !bounds[it.column].is_fixed();
        self.curvatures(&[]).filter(is_free).collect()
    }

    /// Returns the gradient of the Lagrangian at a point, given the rows'
    /// `duals`. By the envelope theorem, at an optimum this is the rate at
    /// which the optimal value changes with each parameter.
    pub fn sensitivities(&mut self, point: &[f64], bounds: &[Bounds], duals: &[f64]) -> Vec<f64> {
        self.evaluate(point, bounds);
        self.differentiate();
        self.lagrangian_gradient(duals)
    }

    /// Returns the largest derivative of the objective at a point, and that of
    /// each row. Each derivative is taken in its variable's unit.
    pub fn gradient_sizes(&mut self, point: &[f64], bounds: &[Bounds]) -> (f64, Vec<f64>) {
        self.evaluate(point, bounds);
        self.differentiate();
        let size = |it: &Partial| self.slope(it).abs() * self.units[it.column];
        let mut rows = vec![0.0; self.rows.len()];
        (self.jacobian.iter()).for_each(|it| rows[it.row] = size(it).max(rows[it.row]));
        (self.gradient.iter().map(size).fold(0.0, f64::max), rows)
    }

    pub(super) fn lagrangian_gradient(&self, duals: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; self.variables()];
        for partial in &self.gradient {
            gradient[partial.column] = self.slope(partial);
        }
        for partial in self.jacobian.iter().filter(|it| duals[it.row] != 0.0) {
            gradient[partial.column] -= duals[partial.row] * self.slope(partial);
        }
        gradient
    }
}
