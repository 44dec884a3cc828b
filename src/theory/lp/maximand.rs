//! Holds a search over programs to the accuracy that docs/solvers.md promises.
//!
//! The promise is an error of at most 1e-9 of the answer's *stake*, the
//! expected size of the payoffs that it plays, and of the objective's spread.
//! The stake is known only at the end. So the search runs in floats while its
//! solver keeps a bound on their error. If that bound is too large for the
//! answer found, the search runs again in exact arithmetic.

use super::fallbacks::{Fallback, count};
use super::{Backend, Mix, Solver};
use crate::base::watch::Watch;
use crate::theory::game::Objective;
use crate::theory::number::Rational;

/// The largest error that a search may leave, as a share of the stake and of
/// the spread. It is half of the promised 1e-9, and the other half is left for
/// the errors in the weights and in reporting.
const RELATIVE_SEARCH_ERROR: f64 = 5e-10;
/// A search over fewer cells than this always starts in floats, because it is
/// quickly repeated if they fail.
const FEWEST_CELLS_TO_START_EXACT: usize = 256;

/// What a search maximises.
#[derive(Clone, Copy)]
pub struct Maximand<'a> {
    pub objective: &'a Objective,
    /// The objective's cells in the player's own units, with no shift.
    pub raw_objectives: &'a [f64],
}

/// The cells of an objective that an answer plays: position n of the mix is
/// cell `first + n × stride`.
#[derive(Clone, Copy)]
pub struct PlayedCells<'a> {
    pub mix: &'a Mix,
    pub first: usize,
    pub stride: usize,
}

impl<'a> PlayedCells<'a> {
    /// Returns the cells of a mix whose positions are the cells themselves.
    pub fn of(mix: &'a Mix) -> Self {
        Self {
            mix,
            first: 0,
            stride: 1,
        }
    }

    #[inline]
    fn cell(&self, position: usize) -> usize {
        self.first + position * self.stride
    }
}

impl Maximand<'_> {
    /// Returns the backend for a search that must prove many optima, or only
    /// one. Beside a penalty floats can prove none, so a large search had
    /// better be exact from the start.
    pub fn proving_backend(&self) -> Backend {
        match self.objective.values().len() < FEWEST_CELLS_TO_START_EXACT
            || self.objective.is_well_scaled()
        {
            true => Backend::Dense,
            false => Backend::Exact,
        }
    }

    /// Whether an answer that `solver` found certainly keeps the promise.
    #[inline]
    pub fn accepts(&self, played: PlayedCells, solver: &Solver) -> bool {
        solver.is_exact() || self.tolerates(played, solver.error_bound())
    }

    /// Whether an answer keeps the promise, if the values that it was chosen by
    /// may each be off by `error_bound`.
    #[inline(always)]
    pub fn tolerates(&self, played: PlayedCells, error_bound: f64) -> bool {
        let (mut value, mut stake) = (0.0, 0.0);
        for weight in &played.mix.weights {
            value += weight.amount * self.objective.values()[played.cell(weight.at)];
            stake += weight.amount * self.raw_objectives[played.cell(weight.at)].abs();
        }
        // The answer may be worth less than it seemed, and a rival more.
        let error = 2.0 * (error_bound + self.objective.data_error_at(value));
        let is_small = || {
            error * self.objective.unit() <= RELATIVE_SEARCH_ERROR * stake
                && self.objective.spans_at_least(error / RELATIVE_SEARCH_ERROR)
        };
        is_small() || self.objective.is_constant()
    }

    /// Runs `search`, and runs it again exactly if its answer may break the
    /// promise. `played` gives an answer's cells, or `None` for a proof of
    /// infeasibility, which has no error.
    #[inline]
    pub fn maximise<T, E>(
        &self,
        backend: Backend,
        watch: &Watch,
        search: impl Fn(&Solver) -> Result<T, E>,
        played: impl Fn(&T) -> Option<PlayedCells>,
    ) -> Result<T, E> {
        let solver = Solver::new(backend, watch);
        let mut found = search(&solver);
        if let Ok(answer) = &mut found
            && played(answer).is_some_and(|played| !self.accepts(played, &solver))
        {
            count(Fallback::Search);
            let exact = search(&Solver::new(Backend::Exact, watch))?;
            // Keep the float answer if it is exactly as good. Adding a constant
            // to the payoffs can bring on this second search, and must not
            // change which optimum is returned.
            if played(answer).map(|played| self.exact_value(played))
                != played(&exact).map(|played| self.exact_value(played))
            {
                *answer = exact;
            }
        }
        found
    }

    #[cold]
    fn exact_value(&self, played: PlayedCells) -> Rational {
        played
            .mix
            .exact_expectation(|position| self.objective.exact(played.cell(position)))
    }
}
