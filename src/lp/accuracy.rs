//! Holds a search over programs to the accuracy that docs/solvers.md promises.
//!
//! The promise is relative to the payoffs that the answer plays, which are known only at the end. So
//! the search runs in floats while its solver keeps a bound on their error. If that bound is too large
//! for the answer found, the search runs again in exact arithmetic.

use super::{Backend, Mix, Solver};
use crate::base::watch::Watch;
use crate::game::Objective;

/// Half of the promise. The weights' own errors, and reporting, may take the other half.
const ACCURACY: f64 = 5e-10;

/// What a search maximises.
#[derive(Clone, Copy)]
pub struct Maximand<'a> {
    pub objective: &'a Objective,
    /// The same cells in the player's own units, with no shift.
    pub merits: &'a [f64],
}

impl Maximand<'_> {
    /// Whether an answer that plays the cells of `joint` is certainly good enough. One that plays
    /// none is a proof of infeasibility, which has no error.
    #[inline]
    pub fn accepts(&self, joint: &Mix, solver: &Solver) -> bool {
        let (mut value, mut stake) = (0.0, 0.0);
        for weight in &joint.weights {
            value += weight.amount * self.objective.values()[weight.at];
            stake += weight.amount * self.merits[weight.at].abs();
        }
        // The answer may be worth less than it seemed, and a rival more.
        let error = 2.0 * (solver.error_bound() + self.objective.noise_at(value));
        solver.is_exact()
            || joint.weights.is_empty()
            || error * self.objective.unit() <= ACCURACY * stake && self.objective.dwarfs(error / ACCURACY)
            || self.objective.is_constant()
    }

    /// The answer of `search`, whose outcomes `joint` gives as cells of the objective.
    #[inline]
    pub fn maximise<T, E>(
        &self,
        backend: Backend,
        watch: &Watch,
        search: impl Fn(&Solver) -> Result<T, E>,
        joint: impl Fn(&T) -> Mix,
    ) -> Result<T, E> {
        let solver = Solver::new(backend, watch);
        let answer = search(&solver)?;
        if self.accepts(&joint(&answer), &solver) {
            return Ok(answer);
        }
        let exact = search(&Solver::new(Backend::Exact, watch))?;
        // An offset can decide whether it comes to this, so it must not decide between equal optima.
        let value = |answer: &T| joint(answer).exact_expectation(|cell| self.objective.exact(cell));
        Ok(if value(&answer) == value(&exact) { answer } else { exact })
    }
}
