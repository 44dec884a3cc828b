//! Hands a program from one backend to the next, until one proves its answer.

use std::cell::Cell;

use super::{
    Backend, Extra, LpError, ObjectiveValue, Optimum, Program, Proof, Unproved, dense, exact,
    good_lp,
};
use crate::base::limits;
use crate::base::watch::Watch;
use crate::theory::game::Objective;
use crate::theory::numeric::larger;

/// A float search may give up the objective's tolerance over this. Giving up
/// more prunes more, but widens the error bound, and so brings on more exact
/// repeats.
const SLACK_DIVISOR: f64 = 4.0;

/// Solves the programs of one search, and keeps the largest error bound among
/// their answers.
pub struct Solver<'a> {
    pub backend: Backend,
    pub watch: &'a Watch,
    error_bound: Cell<f64>,
}

impl<'a> Solver<'a> {
    #[inline]
    pub fn new(backend: Backend, watch: &'a Watch) -> Self {
        Self {
            backend,
            watch,
            error_bound: Cell::new(0.0),
        }
    }

    #[inline]
    pub fn is_exact(&self) -> bool {
        self.backend == Backend::Exact
    }

    /// Returns one cell of an objective, exactly if this solver is exact.
    #[inline]
    pub fn value_at(&self, objective: &Objective, cell: usize) -> ObjectiveValue {
        if self.is_exact() {
            ObjectiveValue::from_exact(objective.exact(cell))
        } else {
            ObjectiveValue::from_float(objective.values()[cell])
        }
    }

    /// Returns how much of an objective a search may give up, provided that it
    /// counts the loss in its error bound, as by [`Solver::allow_for`].
    pub fn slack(&self, objective: &Objective) -> f64 {
        if self.is_exact() {
            0.0
        } else {
            objective.tolerance() / SLACK_DIVISOR
        }
    }

    /// The most by which any answer so far can be wrong, in the units of the
    /// programs' costs.
    #[inline]
    pub fn error_bound(&self) -> f64 {
        self.error_bound.get()
    }

    /// Raises the error bound to at least `error`.
    #[inline]
    pub fn allow_for(&self, error: f64) {
        self.error_bound.set(larger(self.error_bound.get(), error));
    }

    /// Returns the optimum. `None` means that no feasible point is worth more
    /// than `lower_bound`, give or take [`Solver::error_bound`].
    pub fn improve(
        &self,
        program: &dyn Program,
        lower_bound: &ObjectiveValue,
    ) -> Result<Option<Optimum>, LpError> {
        self.improve_with(program, lower_bound, Extra::Nothing)
    }

    /// Solves like [`Solver::improve`], and also finds what `extra` asks for.
    pub fn improve_with(
        &self,
        program: &dyn Program,
        lower_bound: &ObjectiveValue,
        extra: Extra,
    ) -> Result<Option<Optimum>, LpError> {
        self.improve_monomorphised(program, lower_bound, extra)
    }

    /// Solves like [`Solver::improve_with`], by a copy of the dense simplex that
    /// is compiled for this type of program. A copy adds seconds to every build,
    /// so it pays only for tiny programs that are solved by the million.
    #[inline]
    pub fn improve_monomorphised(
        &self,
        program: &(impl Program + ?Sized),
        lower_bound: &ObjectiveValue,
        extra: Extra,
    ) -> Result<Option<Optimum>, LpError> {
        let Proof { optimum, error } = self.prove(program, lower_bound, extra)?;
        self.allow_for(error);
        Ok(optimum.map(|optimum| *optimum))
    }

    #[inline]
    fn prove(
        &self,
        program: &(impl Program + ?Sized),
        lower_bound: &ObjectiveValue,
        mut extra: Extra,
    ) -> Result<Proof, LpError> {
        let mut attempt = Err(Unproved::Inconclusive);
        if self.backend == Backend::GoodLp && !matches!(extra, Extra::Binding(_)) {
            limits::PROGRAM_SIZE
                .check(program.variables().saturating_mul(program.constraints()))?;
            attempt = good_lp::improve(program.as_dyn(), lower_bound.float, self.watch);
        }
        if !self.is_exact() && matches!(attempt, Err(Unproved::Inconclusive)) {
            attempt = dense::improve(program, lower_bound.float, &mut extra, self.watch);
        }
        match attempt {
            Ok(proof) => Ok(proof),
            Err(Unproved::Stopped(stopped)) => Err(stopped.into()),
            Err(Unproved::Inconclusive) => Ok(Proof::exact(exact::improve(
                program.as_dyn(),
                lower_bound,
                extra,
                self.watch,
            )?)),
        }
    }

    /// The optimum, or `None` if the program is infeasible.
    pub fn maximise(&self, program: &dyn Program) -> Result<Option<Optimum>, LpError> {
        self.improve(program, &ObjectiveValue::NEG_INFINITY)
    }

    /// Returns the optimum of a program that theory says is feasible. Finding
    /// none is an error.
    pub fn maximise_feasible(&self, program: &dyn Program) -> Result<Optimum, LpError> {
        self.maximise(program)?.ok_or(LpError::Inconsistent)
    }
}
