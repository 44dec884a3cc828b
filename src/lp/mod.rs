//! One description of a linear program, and three backends that solve it.
//!
//! No tolerance decides an answer. The float backends prove what they report against the program's
//! own rows, and what they cannot prove goes to the exact backend.

mod certificate;
mod dense;
mod exact;
mod explicit;
mod general;
mod mix;
mod restricted;
mod tableau;
#[cfg(test)]
mod tests;
mod vectors;

use smallvec::SmallVec;

pub use explicit::Explicit;
pub use mix::{Mix, Weight};
pub use restricted::Restricted;
pub use vectors::{first_greatest, larger};

use crate::base::limits::{self, TooLarge};
use crate::base::watch::{Stopped, Watch};
use crate::game::Objective;
use crate::number::{Rational, nearest_float};

/// Maximise `costs · x` over probability vectors x, subject to `row(k) · x ≥ 0` for every k.
///
/// Coefficients are of order one, and a float coefficient is zero only if the exact one is.
pub trait Program {
    fn variables(&self) -> usize;
    fn constraints(&self) -> usize;
    fn accuracy(&self) -> Accuracy;
    fn costs(&self, out: &mut [f64]);
    fn row(&self, constraint: usize, out: &mut [f64]);
    fn exact_costs(&self) -> Vec<Rational>;
    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational;

    fn exact_row(&self, constraint: usize) -> Vec<Rational> {
        (0..self.variables()).map(|variable| self.exact_entry(constraint, variable)).collect()
    }

    /// Writes `row(k) · x` for every k.
    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        let mut row = vec![0.0; self.variables()];
        for (constraint, slack) in out.iter_mut().enumerate() {
            self.row(constraint, &mut row);
            *slack = x.iter().map(|weight| weight.amount * row[weight.at]).sum();
        }
    }
}

/// How a program's floats relate to its exact data.
#[derive(Debug, Clone, Copy)]
pub struct Accuracy {
    pub cost_noise: f64,
    pub row_noise: f64,
    /// How far the reported value may be from the optimum.
    pub tolerance: f64,
    /// Set when the rows are exact multiples of this power of two.
    pub step: Option<f64>,
}

impl Accuracy {
    /// For costs taken from one objective, and rows that are differences within others.
    #[inline]
    pub fn of<'a>(costs: &Objective, rows: impl IntoIterator<Item = &'a Objective>) -> Self {
        let exact =
            Self { cost_noise: costs.noise(), row_noise: 0.0, tolerance: costs.tolerance(), step: Some(1.0) };
        rows.into_iter().fold(exact, |accuracy, objective| Self {
            row_noise: larger(accuracy.row_noise, 2.0 * objective.noise()),
            step: accuracy.step.zip(objective.step()).map(|(a, b)| if a < b { a } else { b }),
            ..accuracy
        })
    }
}

#[derive(Debug, Clone)]
pub struct Optimum {
    pub mix: Mix,
    pub value: Worth,
    /// The constraints that hold with equality, in order.
    pub tight: SmallVec<[usize; 4]>,
    /// Known to be the only optimum.
    pub is_unique: bool,
}

/// A value of a program's objective.
#[derive(Debug, Clone)]
pub struct Worth {
    pub float: f64,
    pub exact: Option<Box<Rational>>,
}

impl Worth {
    pub const LEAST: Self = Self::roughly(f64::NEG_INFINITY);

    pub const fn roughly(float: f64) -> Self {
        Self { float, exact: None }
    }

    pub fn exactly(value: Rational) -> Self {
        Self { float: nearest_float(&value), exact: Some(Box::new(value)) }
    }

    pub fn beats(&self, other: &Self) -> bool {
        match (&self.exact, &other.exact) {
            (Some(ours), Some(theirs)) => ours > theirs,
            _ => self.float > other.float,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Backend {
    Dense,
    GoodLp,
    Exact,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum LpError {
    #[error(transparent)]
    Stopped(#[from] Stopped),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error("the solver found no solution to a program that has one; this is a fault in stk")]
    Inconsistent,
}

/// A float backend could not prove its answer.
#[derive(Debug)]
enum Unproved {
    TooClose,
    Stopped(Stopped),
}

impl From<Stopped> for Unproved {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

#[derive(Clone, Copy)]
pub struct Solver<'a> {
    pub backend: Backend,
    pub watch: &'a Watch,
}

impl Solver<'_> {
    /// The optimum; `None` only if no feasible point is worth more than `floor`.
    #[inline]
    pub fn improve(&self, program: &impl Program, floor: &Worth) -> Result<Option<Optimum>, LpError> {
        self.improve_noting(program, floor, None)
    }

    /// As [`Solver::improve`]. `binding` receives constraints that alone keep the value from rising.
    #[inline]
    pub fn improve_noting(
        &self,
        program: &impl Program,
        floor: &Worth,
        mut binding: Option<&mut Vec<usize>>,
    ) -> Result<Option<Optimum>, LpError> {
        let mut attempt = Err(Unproved::TooClose);
        if self.backend == Backend::GoodLp && binding.is_none() {
            limits::PROGRAM_SIZE.check(program.variables().saturating_mul(program.constraints()))?;
            attempt = general::improve(program, floor.float, self.watch);
        }
        if self.backend != Backend::Exact && matches!(attempt, Err(Unproved::TooClose)) {
            attempt = dense::improve(program, floor.float, binding.as_deref_mut(), self.watch);
        }
        match attempt {
            Ok(optimum) => Ok(optimum),
            Err(Unproved::Stopped(stopped)) => Err(stopped.into()),
            Err(Unproved::TooClose) => Ok(exact::improve(program, floor, binding, self.watch)?),
        }
    }

    /// The optimum, or `None` if the program is infeasible.
    pub fn maximise(&self, program: &impl Program) -> Result<Option<Optimum>, LpError> {
        self.improve(program, &Worth::LEAST)
    }

    /// For programs that theory says are feasible.
    pub fn maximise_feasible(&self, program: &impl Program) -> Result<Optimum, LpError> {
        self.maximise(program)?.ok_or(LpError::Inconsistent)
    }
}
