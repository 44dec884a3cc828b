//! Counts a search's work, so that where it stops depends on the game alone and
//! not on the clock.
//!
//! The numbers that callers pass to [`EffortMeter::spend`] are rough estimates
//! of each step's cost. They decide where a search runs out of budget, so
//! changing any of them changes the answers of searches that stop short.

use std::cell::Cell;

use crate::base::watch::Watch;

/// The work that a search has done, and the most that it may do. A unit is very
/// roughly a nanosecond's work.
pub struct EffortMeter<'a> {
    pub watch: &'a Watch,
    spent: Cell<u64>,
    budget: Cell<u64>,
}

impl<'a> EffortMeter<'a> {
    pub fn new(budget: u64, watch: &'a Watch) -> Self {
        Self {
            watch,
            spent: Cell::new(0),
            budget: Cell::new(budget),
        }
    }

    #[inline]
    pub fn spend(&self, units: usize) {
        self.spent.set(self.spent.get() + units as u64);
    }

    /// Sets the total budget, which includes what has been spent already.
    pub fn set_budget(&self, budget: u64) {
        self.budget.set(budget);
    }

    pub fn is_spent(&self) -> bool {
        self.spent.get() >= self.budget.get()
    }
}
