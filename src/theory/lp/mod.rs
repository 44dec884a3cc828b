//! One description of a linear program, and three backends that solve it.
//!
//! Every program has one form: maximise c·x over the simplex of probability
//! vectors, subject to Gx ≥ 0. A [`Program`] produces the rows of G on demand,
//! in floats or exactly. A max-min takes this form by adding its level as a
//! variable of the simplex ([`Maximin`]).
//!
//! # Proved or passed on
//!
//! The float backends prove what they report against the program's own rows:
//! feasibility outright, and optimality to within [`Accuracy::tolerance`].
//! [`Solver`] takes the first answer that can be proved. It tries these steps
//! in order, each costlier than the last:
//!
//! 1. `good_lp` calls an outside solver, if that was asked for.
//! 2. `dense` pivots in a tableau of floats, which suits small supports.
//! 3. `revised` runs the revised simplex in floats, for large supports.
//! 4. `revised::refinement` works the basis out exactly, by `lifting`, and
//!    refines it. That settles ties that floats cannot prove.
//! 5. `revised::extended` lets the pivots run again in double-doubles, for
//!    penalties and for ties that were broken by rounding.
//! 6. `exact` pivots in big integers, for tiny programs and whatever is left.
//!
//! `certificate` proves the float answers. Games on a coarse grid, which
//! includes every satisficer, are proved in integers held in floats, so exact
//! ties stay fast. Other vertices are enclosed by Rump's method (`enclosure`).
//! The solver keeps the largest error bound of a search, and [`Maximand`]
//! repeats the search exactly if that breaks the promise in docs/solvers.md.
//!
//! A bound needs no vertex. Any multipliers prove an upper bound, so [`relax`]
//! gives one in floats whatever the ties.
//!
//! Every reported expectation goes through `expectation` ([`Lottery`]). Never
//! sum payoffs in plain floats.
//!
//! # Terms
//!
//! - The *support* of a point is the set of variables that it gives weight to.
//! - A constraint's *slack* is its row times the point. The constraint is
//!   *tight* if that is zero, and *binding* if a basis holds it at zero.
//! - The *lower bound* is a value that the caller already has. A solve is *cut
//!   off* once it shows that the program cannot beat that value.
//! - A *penalty* is a payoff so large that it dwarfs the others.
//! - The *size* of a number is its absolute value, and *whole* means integer.

mod basis;
mod certificate;
mod coefficients;
mod degenerate;
mod dense;
mod dictionary;
mod enclosure;
mod equation;
mod exact;
mod exact_basis;
mod expectation;
mod explicit;
pub mod fallbacks;
mod good_lp;
mod inverse;
pub mod lifting;
mod maximand;
mod maximin;
mod mix;
pub mod outside;
mod precision;
mod restricted;
mod revised;
mod solver;
mod tableau;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use smallvec::SmallVec;

pub use basis::Multiplier;
pub use certificate::upper_bound;
pub use dense::relax;
pub use dictionary::{Dictionary, Variables};
pub use expectation::Lottery;
pub use explicit::Explicit;
pub use maximand::{Maximand, PlayedCells};
pub use maximin::{Guarantee, Maximin, MaximinSide};
pub use mix::{Mix, Weight, mix_rows};
pub use precision::Precision;
pub use restricted::Restricted;
pub use solver::Solver;

use crate::base::limits::TooLarge;
use crate::base::watch::Stopped;
use crate::theory::game::Objective;
use crate::theory::number::{ExactSum, IBig, Rational, nearest_float};
use crate::theory::numeric::{dot_product_error, larger};

/// Maximise `costs · x` over probability vectors x, subject to `row(k) · x ≥ 0`
/// for every k.
///
/// Coefficients are of order one, and a float coefficient is zero only if the
/// exact one is.
pub trait Program: AsDyn {
    fn variables(&self) -> usize;
    fn constraints(&self) -> usize;
    fn accuracy(&self) -> Accuracy;
    /// Writes the cost of every variable.
    fn costs(&self, out: &mut [f64]);
    /// Writes one constraint's coefficient of every variable.
    fn row(&self, constraint: usize, out: &mut [f64]);
    /// Returns the exact costs, for the exact backend and for refining a float
    /// answer.
    fn exact_costs(&self) -> Vec<Rational>;
    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational;

    fn exact_row(&self, constraint: usize) -> Vec<Rational> {
        (0..self.variables())
            .map(|variable| self.exact_entry(constraint, variable))
            .collect()
    }

    /// Returns `row(k) · x` exactly, for each k in `constraints`.
    fn exact_slacks(&self, constraints: &[usize], x: &[WholeWeight]) -> Vec<Rational> {
        let mut row = vec![0.0; self.variables()];
        let slack = |&constraint: &usize| {
            self.row(constraint, &mut row);
            let mut sum = ExactSum::default();
            for weight in x.iter().filter(|weight| row[weight.at] != 0.0) {
                sum.add(&self.exact_entry(constraint, weight.at), &weight.amount);
            }
            sum.total()
        };
        constraints.iter().map(slack).collect()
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

/// Turns any program, sized or not, into a trait object. Hot code is compiled
/// for each type of program, and uses this to hand rare work to code that is
/// compiled once.
pub trait AsDyn {
    fn as_dyn(&self) -> &dyn Program;
}

impl<P: Program> AsDyn for P {
    #[inline]
    fn as_dyn(&self) -> &dyn Program {
        self
    }
}

/// One entry of a sparse vector of integers.
pub struct WholeWeight {
    pub at: usize,
    pub amount: IBig,
}

/// How a program's floats relate to its exact data.
#[derive(Debug, Clone, Copy)]
pub struct Accuracy {
    /// How far a float cost can be from the exact one.
    pub cost_data_error: f64,
    /// How far a float entry of a row can be from the exact one.
    pub row_data_error: f64,
    /// A bound on the size of every cost. The bound is at least 1.
    pub cost_size: f64,
    /// A bound on the size of every entry of a row. The bound is at least 1.
    pub row_size: f64,
    /// How far the reported value may be from the optimum.
    pub tolerance: f64,
    /// The power of two that every entry of a row is an exact multiple of, if
    /// the rows lie on such a grid.
    pub step: Option<f64>,
    /// Whether the program is free of penalties that dwarf its other
    /// coefficients.
    pub is_well_scaled: bool,
}

impl Accuracy {
    /// Returns the accuracy of a program whose costs are values of `costs`, and
    /// whose rows hold differences between values of one of `rows`.
    #[inline]
    pub fn of<'a>(costs: &Objective, rows: impl IntoIterator<Item = &'a Objective>) -> Self {
        let no_rows = Self {
            cost_data_error: costs.data_error(),
            row_data_error: 0.0,
            cost_size: costs.size(),
            row_size: 1.0,
            tolerance: costs.tolerance(),
            step: Some(1.0),
            is_well_scaled: costs.is_well_scaled(),
        };
        rows.into_iter().fold(no_rows, Self::with_rows)
    }

    /// Widens the bounds to cover further rows, which hold differences between
    /// values of `objective`.
    #[inline]
    pub fn with_rows(self, objective: &Objective) -> Self {
        Self {
            row_data_error: larger(self.row_data_error, 2.0 * objective.data_error()),
            row_size: larger(self.row_size, objective.size()),
            step: (self.step.zip(objective.step())).map(|(a, b)| if a < b { a } else { b }),
            is_well_scaled: self.is_well_scaled && objective.is_well_scaled(),
            ..self
        }
    }

    /// Bounds the error in a weighted average of `terms` entries of the rows.
    #[inline]
    pub fn slack_error(&self, terms: usize) -> f64 {
        self.row_data_error + dot_product_error(terms) * self.row_size
    }

    /// Bounds the error in a weighted average of `terms` costs, or in a cost to
    /// which `terms` numbers are added.
    #[inline]
    pub fn cost_error(&self, terms: usize) -> f64 {
        self.cost_data_error + dot_product_error(terms) * self.cost_size
    }
}

/// An optimal point of a program, and its value.
#[derive(Debug, Clone)]
pub struct Optimum {
    pub mix: Mix,
    pub value: ObjectiveValue,
    /// The constraints that hold with equality, in order.
    pub tight: SmallVec<usize, 4>,
    /// Whether the point was proved to be the only optimum. Floats try to prove
    /// that only when asked for [`Extra::Uniqueness`].
    pub is_unique: bool,
}

/// What a caller wants to learn besides the optimum.
pub enum Extra<'a> {
    Nothing,
    /// Asks for a set of constraints that, without the others, keep the value
    /// from rising. The vector receives them.
    Binding(&'a mut Vec<usize>),
    /// Asks whether the optimum is the only one.
    Uniqueness,
}

impl Extra<'_> {
    /// Records the constraints that a proof rests on, if the caller asked for
    /// them.
    #[inline]
    fn note_binding(&mut self, constraints: impl Iterator<Item = usize>) {
        if let Self::Binding(binding) = self {
            **binding = constraints.collect();
        }
    }
}

/// A value of a program's objective: always as a float, and exactly too if the
/// backend is exact.
#[derive(Debug, Clone)]
pub struct ObjectiveValue {
    pub float: f64,
    pub exact: Option<Box<Rational>>,
}

impl ObjectiveValue {
    pub const NEG_INFINITY: Self = Self::from_float(f64::NEG_INFINITY);

    pub const fn from_float(float: f64) -> Self {
        Self { float, exact: None }
    }

    pub fn from_exact(value: Rational) -> Self {
        Self {
            float: nearest_float(&value),
            exact: Some(Box::new(value)),
        }
    }

    #[inline]
    pub fn exceeds(&self, other: &Self) -> bool {
        self.compare(other).is_gt()
    }

    /// Compares exactly if both values are exact, and otherwise by their
    /// floats.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        match (&self.exact, &other.exact) {
            (Some(ours), Some(theirs)) => ours.cmp(theirs),
            _ => self
                .float
                .partial_cmp(&other.float)
                .unwrap_or(Ordering::Equal),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        match (&self.exact, &other.exact) {
            (Some(ours), Some(theirs)) => Self::from_exact(&**ours + &**theirs),
            _ => Self::from_float(self.float + other.float),
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        match (&self.exact, &other.exact) {
            (Some(ours), Some(theirs)) => Self::from_exact(&**ours - &**theirs),
            _ => Self::from_float(self.float - other.float),
        }
    }
}

/// The method that a [`Solver`] tries first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Backend {
    /// The crate's own simplex methods in floats.
    Dense,
    /// An outside solver in floats, through the good_lp crate.
    GoodLp,
    /// Exact arithmetic, in which no rounding decides anything.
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

/// Why a float backend gave no proof.
#[derive(Debug)]
enum Unproved {
    /// The backend could not prove an answer, so the next one must try.
    Inconclusive,
    Stopped(Stopped),
}

impl From<Stopped> for Unproved {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// What a float backend has proved.
struct Proof {
    /// The optimum, unless the program is infeasible or was cut off. It is
    /// boxed because most programs yield none, and a small result is quicker to
    /// hand back.
    optimum: Option<Box<Optimum>>,
    /// The optimum's value is this close to the true one. With no optimum, no
    /// feasible point exceeds the lower bound by more than this.
    error: f64,
}

impl Proof {
    /// Wraps an exact answer. Its only error is the rounding of its value, when
    /// that is compared with a float.
    fn exact(optimum: Option<Optimum>) -> Self {
        let size = optimum
            .as_ref()
            .map_or(0.0, |found| found.value.float.abs());
        Self {
            optimum: optimum.map(Box::new),
            error: f64::EPSILON * size,
        }
    }
}
