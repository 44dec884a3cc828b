//! Brings a program's numbers to order one, by geometric scaling. Every unit is
//! a power of two, so scaling rounds nothing.

use super::program::{Bounds, SparseProgram};

/// Rows and columns are balanced against each other this many times.
const PASSES: usize = 6;

/// The units in which a scaled program measures its entries.
pub struct Scaling {
    /// An entry's true value is its scaled value times its unit.
    pub units: Vec<f64>,
}

/// A geometric mean, held as a sum of logarithms.
#[derive(Clone, Copy, Default)]
struct GeometricMean {
    logarithms: f64,
    count: f64,
}

impl GeometricMean {
    fn include(&mut self, logarithm: f64) {
        if logarithm.is_finite() {
            (self.logarithms, self.count) = (self.logarithms + logarithm, self.count + 1.0);
        }
    }

    fn logarithm(self) -> Option<f64> {
        (self.count > 0.0).then(|| self.logarithms / self.count)
    }
}

impl Scaling {
    /// Scales `program` in place. The rows' bounds count among their numbers,
    /// so that the values of a solution come to order one too. The objective
    /// keeps its value.
    pub fn apply(program: &mut SparseProgram) -> Self {
        let (variables, log) = (program.variables(), |it: f64| libm::log2(it.abs()));
        let sizes: Vec<f64> = program.matrix.iter().map(|it| log(it.value)).collect();
        let first_guess = |bounds: &Bounds| log(bounds.width().clamp(f64::MIN_POSITIVE, 1.0));
        let mut logarithms: Vec<f64> = (program.bounds.iter())
            .map(|it| if it.is_fixed() { 0.0 } else { first_guess(it) })
            .collect();
        for _ in 0..PASSES {
            let mut means = vec![GeometricMean::default(); logarithms.len()];
            for (it, size) in program.matrix.iter().zip(&sizes) {
                means[variables + it.row].include(size + logarithms[it.column]);
            }
            for entry in variables..logarithms.len() {
                let bounds = program.bounds[entry];
                means[entry].include(log(bounds.low));
                means[entry].include(log(bounds.high));
                logarithms[entry] = means[entry].logarithm().unwrap_or(0.0);
            }
            for (it, size) in program.matrix.iter().zip(&sizes) {
                means[it.column].include(logarithms[variables + it.row] - size);
            }
            for variable in 0..variables {
                // A unit wider than the bounds would let the tolerance swallow
                // the whole variable.
                let widest = log(program.bounds[variable].width());
                let logarithm = means[variable].logarithm().unwrap_or(logarithms[variable]);
                logarithms[variable] = match widest.is_finite() {
                    true => logarithm.min(widest),
                    false => logarithm,
                };
            }
        }
        let units: Vec<f64> = (logarithms.iter())
            .map(|it| libm::exp2(it.round().clamp(-500.0, 500.0)))
            .collect();
        for (bounds, &unit) in program.bounds.iter_mut().zip(&units) {
            *bounds = bounds.relative_to(0.0, unit);
        }
        for (cost, unit) in program.linear.iter_mut().zip(&units) {
            *cost *= unit;
        }
        for it in &mut program.matrix {
            it.value *= units[it.column] / units[variables + it.row];
        }
        for it in &mut program.quadratic {
            it.value *= units[it.column] * units[it.row];
        }
        Self { units }
    }
}
