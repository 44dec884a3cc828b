//! The best-response oracle.

use crate::base::watch::{Stopped, Task, Watch};
use crate::theory::commitment::region::advantages;
use crate::theory::commitment::{Bimatrix, Ties, best_response};
use crate::theory::lp::Mix;

/// Actions whose normalised expected payoffs are within this of the best in
/// floats are compared exactly, since rounding may have misordered them.
const FLOAT_TIE_MARGIN: f64 = 1e-13;

/// The follower, as far as the search may know it: it answers, and counts the
/// questions.
pub struct Oracle<'a> {
    matrices: Bimatrix<'a>,
    queries: usize,
    task: Task<'a>,
}

impl<'a> Oracle<'a> {
    pub(super) fn new(matrices: Bimatrix<'a>, watch: &'a Watch) -> Self {
        Self {
            matrices,
            queries: 0,
            task: watch.task("queries", None),
        }
    }

    pub fn queries(&self) -> usize {
        self.queries
    }

    /// Returns the best response to `strategy`, with ties broken for the
    /// leader.
    pub fn ask(&mut self, strategy: &[f64]) -> Result<usize, Stopped> {
        self.queries += 1;
        self.task.advance(1)?;
        let mix = Mix::of_floats(strategy);
        // A query's probabilities are meant exactly as they stand, with no
        // allowance for rounding. So floats decide all but the closest cases.
        let mut behind = vec![0.0; self.matrices.follower.columns()];
        advantages(self.matrices.follower, 0, &mix.weights, &mut behind);
        let least = behind.iter().copied().fold(f64::INFINITY, f64::min);
        let mut close =
            (0..behind.len()).filter(|&action| behind[action] <= least + FLOAT_TIE_MARGIN);
        if let (Some(only), None) = (close.next(), close.next()) {
            return Ok(only);
        }
        let exact = (0..mix.weights.len())
            .map(|n| mix.exact_amount(n))
            .collect();
        Ok(best_response::respond(
            self.matrices,
            Mix {
                exact: Some(exact),
                ..mix
            },
            Ties::Optimistic,
        )
        .response)
    }
}
