//! Roulette-wheel sampling, for weights that change in every round.
//!
//! A draw is located by counting the running sums that it passes. Stopping at
//! the first sum that it does not pass, as [`Stream::weighted`] does, takes a
//! branch that the processor cannot predict.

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

    /// Replaces the weights, none of which may be negative.
    #[inline]
    pub fn set(&mut self, weights: impl Iterator<Item = f64>) {
        let mut total = 0.0;
        for (sum, weight) in self.running_sums.iter_mut().zip(weights) {
            total += weight;
            *sum = total;
        }
        self.total = total;
    }

    /// Draws a position in proportion to the weights, of which at least one
    /// must be positive.
    #[inline]
    pub fn spin(&self, stream: &mut Stream) -> usize {
        let mark = stream.uniform() * self.total;
        let passed = self.running_sums.iter().filter(|&&sum| sum <= mark).count();
        passed.min(self.running_sums.len() - 1)
    }
}
