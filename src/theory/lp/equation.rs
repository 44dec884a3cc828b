//! One row of a basis's equations, which is a binding constraint or Σx = 1. It
//! is stored densely or sparsely, whichever makes adding a multiple of it
//! quicker.

use std::ops::Range;

use super::Weight;
use crate::theory::numeric::{Real, add_multiple};

/// A row is stored sparsely if at most one entry in this many is nonzero,
/// between its first nonzero entry and its last.
const ENTRIES_PER_NONZERO: usize = 6;

pub enum Equation<T> {
    /// A row that is zero outside `span`, with its entries inside that.
    Dense {
        span: Range<usize>,
        entries: Vec<T>,
    },
    Sparse(Vec<Weight<T>>),
}

impl<T: Real> Equation<T> {
    #[inline]
    pub fn of(row: &[T]) -> Self {
        let is_nonzero = |entry: &T| !entry.is_zero();
        let start = row.iter().position(is_nonzero).unwrap_or(0);
        let end = row.iter().rposition(is_nonzero).map_or(0, |last| last + 1);
        let entries = &row[start..end];
        if entries.iter().filter(|entry| is_nonzero(entry)).count() * ENTRIES_PER_NONZERO
            > entries.len()
        {
            return Self::Dense {
                span: start..end,
                entries: entries.to_vec(),
            };
        }
        let nonzero = (start..)
            .zip(entries)
            .filter(|(_, entry)| is_nonzero(entry));
        Self::Sparse(nonzero.map(|(at, &amount)| Weight { at, amount }).collect())
    }

    /// Returns Σ |aᵢ| × `sizes[i]` for the row's entries aᵢ. The rounding error
    /// in the row's value is estimated from that.
    pub fn absolute_sum(&self, sizes: &[f64]) -> f64 {
        let term = |at: usize, entry: T| entry.float().abs() * sizes[at];
        match self {
            Self::Dense { span, entries } => span
                .clone()
                .zip(entries)
                .map(|(at, &entry)| term(at, entry))
                .sum(),
            Self::Sparse(entries) => entries
                .iter()
                .map(|entry| term(entry.at, entry.amount))
                .sum(),
        }
    }

    /// Adds `factor` times the row to `target`.
    #[inline(always)]
    pub fn add_to(&self, target: &mut [T], factor: T) {
        match self {
            Self::Dense { span, entries } => {
                add_multiple(&mut target[span.clone()], factor, entries);
            }
            Self::Sparse(entries) => {
                for entry in entries {
                    target[entry.at] += factor * entry.amount;
                }
            }
        }
    }
}
