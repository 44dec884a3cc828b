//! Linearises a program at a point, and moves a point onto the feasible set by
//! Newton's method. Each Newton step is the shortest one that meets the
//! linearised rows, which is a small quadratic program.

use super::program::SmoothProgram;
use crate::theory::sparse::{Bounds, Coefficient};

/// Newton's method halves the distance to a double root with each step, so it
/// may need this many.
const MOST_NEWTON_STEPS: usize = 60;
/// A step that does not help is shortened this many times before giving up.
const MOST_SHORTENINGS: usize = 5;
/// Restoration gives up after this many steps that leave more than
/// [`SLOW_SHARE`] of the violation.
const MOST_SLOW_STEPS: usize = 3;
const SLOW_SHARE: f64 = 0.9;
/// A step is at most this many times as long as the violation that it mends.
/// A longer one would come of rows that are nearly dependent.
const LONGEST_STEP: f64 = 1e4;
/// The subproblem's tolerance, as a share of the largest violation.
const NEWTON_TOLERANCE: f64 = 1e-10;

/// How a subproblem's variables and rows stand for those of the program.
#[derive(Default)]
pub(super) struct Linearisation {
    /// The subproblem's variable for each of the program's, unless that is
    /// fixed.
    pub columns: Vec<Option<usize>>,
    /// Each variable's scale, which is what one unit in the subproblem moves it
    /// by.
    pub scales: Vec<f64>,
    /// The program's row for each of the subproblem's, with its scale.
    pub rows: Vec<(usize, f64)>,
}

impl Linearisation {
    /// Writes to `trial` the point that a `share` of a subproblem's step
    /// reaches. A variable that comes within rounding of a bound is put on it.
    pub fn advance(&self, point: &[f64], step: &[f64], share: f64, bounds: &[Bounds]) -> Vec<f64> {
        let moved = |(variable, &value): (usize, &f64)| {
            let Some(column) = self.columns[variable] else {
                return value;
            };
            let (bounds, change) = (
                bounds[variable],
                share * step[column] * self.scales[variable],
            );
            let noise = 8.0 * f64::EPSILON * (value.abs() + change.abs());
            match value + change {
                moved if moved <= bounds.low + noise => bounds.low,
                moved if moved >= bounds.high - noise => bounds.high,
                moved => moved,
            }
        };
        point.iter().enumerate().map(moved).collect()
    }
}

impl SmoothProgram {
    /// Poses the linearised rows and the bounds as the subproblem, in which
    /// each variable is a step from `point`. The point must be the one last
    /// evaluated. A row that is violated by at most `forgiven` times its error
    /// is only kept from getting worse.
    pub(super) fn linearise(
        &mut self,
        point: &[f64],
        bounds: &[Bounds],
        forgiven: f64,
        model: &mut Linearisation,
    ) {
        self.differentiate();
        let mut program = std::mem::take(&mut self.subproblem.program);
        program.clear();
        model.columns.clear();
        model.scales.clear();
        model.rows.clear();
        for ((&value, &bounds), &unit) in point.iter().zip(bounds).zip(&self.units) {
            let scale = value.abs().max(unit).min(bounds.width());
            let add = || program.add_variable(0.0, bounds.relative_to(value, scale));
            model.columns.push((!bounds.is_fixed()).then(add));
            model.scales.push(scale);
        }
        for partials in self.jacobian.chunk_by(|a, b| a.row == b.row) {
            let row = partials[0].row;
            let (value, bounds) = (self.tape.get(self.rows[row]), bounds[point.len() + row]);
            if bounds == Bounds::FREE || !value.value.is_finite() {
                continue;
            }
            let terms = partials.iter().filter_map(|it| {
                Some((
                    model.columns[it.column]?,
                    self.slope(it) * model.scales[it.column],
                ))
            });
            let scale = (terms.clone()).fold(0.0, |most: f64, (_, it)| most.max(it.abs()));
            if scale > 0.0 {
                let mut range = bounds.relative_to(value.value, scale);
                if bounds.violation(value.value) <= forgiven * value.error || forgiven.is_infinite()
                {
                    let shift = range.nearest(0.0);
                    range = Bounds::new(range.low - shift, range.high - shift);
                }
                program.add_row(terms.map(|(column, it)| (column, it / scale)), range);
                model.rows.push((row, scale));
            }
        }
        self.subproblem.program = program;
    }

    /// Returns the sum of the modelled rows' violations at the point last
    /// evaluated, each in its own scale.
    fn total_violation(&self, bounds: &[Bounds], model: &Linearisation) -> f64 {
        let violation = |&(row, scale): &(usize, f64)| {
            let entry = self.variables() + row;
            let value = self.entry(entry);
            match (bounds[entry].violation(value.value) - 0.5 * value.error) / scale {
                _ if value.value.is_nan() => f64::INFINITY,
                excess => excess.max(0.0),
            }
        };
        model.rows.iter().map(violation).sum()
    }

    /// Moves `point` as near to feasible as it can, and leaves it evaluated.
    /// Returns what [`Self::violation`] then gives, or infinity where the
    /// program has no value.
    pub(super) fn restore(
        &mut self,
        point: &mut Vec<f64>,
        bounds: &[Bounds],
        model: &mut Linearisation,
    ) -> f64 {
        self.evaluate(point, bounds);
        let mut slow_steps = 0;
        for _ in 0..MOST_NEWTON_STEPS {
            if self.violation(bounds) <= 1.0 || slow_steps == MOST_SLOW_STEPS {
                break;
            }
            self.linearise(point, bounds, 0.5, model);
            let before = self.total_violation(bounds, model);
            let Some(size) = self.solve_newton_step() else {
                break;
            };
            let mut shares = std::iter::successors(Some(size), |share| Some(share / 4.0));
            let helps = shares.by_ref().take(MOST_SHORTENINGS).find_map(|share| {
                let trial = model.advance(point, &self.subproblem.values, share, bounds);
                self.evaluate(&trial, bounds);
                let after = self.total_violation(bounds, model);
                (after < before).then_some((trial, after))
            });
            let Some((trial, after)) = helps else {
                self.evaluate(point, bounds);
                break;
            };
            *point = trial;
            slow_steps += usize::from(after > SLOW_SHARE * before);
        }
        match self.check_defined(bounds) {
            true => self.violation(bounds),
            false => f64::INFINITY,
        }
    }

    /// Solves the subproblem for the shortest step, measured in units of the
    /// largest violation, which it returns. Returns `None` if no row that a
    /// step could mend is violated.
    fn solve_newton_step(&mut self) -> Option<f64> {
        let program = &mut self.subproblem.program;
        let count = program.variables();
        let violations = program.bounds[count..].iter().map(|it| it.violation(0.0));
        let size = violations.reduce(f64::max).filter(|&size| size > 0.0)?;
        for (entry, bounds) in program.bounds.iter_mut().enumerate() {
            *bounds = bounds.relative_to(0.0, size);
            if entry < count {
                *bounds = bounds.intersection(Bounds::new(-LONGEST_STEP, LONGEST_STEP));
                program.quadratic.push(Coefficient {
                    row: entry,
                    column: entry,
                    value: -1.0,
                });
            }
        }
        self.subproblem.tolerance = NEWTON_TOLERANCE;
        self.subproblem.reload();
        self.subproblem.solve();
        Some(size)
    }
}
