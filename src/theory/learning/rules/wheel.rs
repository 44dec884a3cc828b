//! Roulette-wheel sampling, for weights that change in every round.
//!
//! It counts the running sums that a draw passes. Stopping at the first that it
//! does not, as [`Stream::weighted`] does, is a branch that cannot be
//! predicted.

use crate::base::stream::Stream;

pub struct Wheel {
    running_sums: Vec<f64>,
    pub total: f64,
}

impl Wheel {
    pub fn new(actions: usize) -> Self {
        Self {
            running_sums: vec![0.0; actions],
            total: 0.0,
        }
    }

    /// No weight may be negative.
    #[inline(always)]
    pub fn set(&mut self, weights: impl Iterator<Item = f64>) {
        let mut total = 0.0;
        for (sum, weight) in self.running_sums.iter_mut().zip(weights) {
            total += weight;
            *sum = total;
        }
        self.total = total;
    }

    /// A position, in proportion to the weights. Some must be positive.
    #[inline(always)]
    pub fn spin(&self, stream: &mut Stream) -> usize {
        let mark = stream.uniform() * self.total;
        let passed = self.running_sums.iter().filter(|&&sum| sum <= mark).count();
        passed.min(self.running_sums.len() - 1)
    }
}
