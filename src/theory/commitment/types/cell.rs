//! The types as they look from a *cell*, which here is one small simplex of the
//! leader's strategies.
//!
//! A strategy in the cell is a mix of its corners. So the cell is a game of the
//! same kind, whose leader's actions are the corners. In that game a response
//! is dropped if a rival beats it at every corner. A type with one response
//! left is *settled*: it only adds to the leader's payoffs. The other types are
//! *open*.
//!
//! Invariant: a response that is best somewhere in the cell is still there,
//! unless another is as good for both players everywhere.

use std::ops::Range;

use super::stack::{Assignment, StackedTypes};
use crate::theory::lp::{Accuracy, Weight};
use crate::theory::numeric::{add_multiple, larger};

/// A cell is halved at most this often, which bounds the rounding in its
/// values.
pub const MOST_HALVINGS: usize = 200;

/// A simplex of strategies, with the responses that may be best in it. Its
/// methods name a response by its position in `responses`.
#[derive(Clone, Default)]
pub struct SimplexCell {
    /// The number of corners, which is the number of the leader's actions.
    size: usize,
    /// The strategy at each corner. The list is empty unless the cell is to be
    /// halved, since the leader may have far too many actions for a square
    /// matrix of them.
    corners: Vec<f64>,
    /// The one response of each settled type.
    pub settled: Vec<Assignment>,
    /// What the settled types give the leader at each corner.
    pub assured: Vec<f64>,
    /// The responses of the open types, grouped by type.
    pub responses: Vec<Assignment>,
    /// For each open type, the range of `responses` that belongs to it.
    pub open: Vec<Range<usize>>,
    /// For each response, the leader's earnings at each corner and then the
    /// type's own payoffs.
    values: Vec<f64>,
    /// A value that no strategy in the cell exceeds, but for rounding.
    pub upper_bound: f64,
}

impl SimplexCell {
    /// Returns the whole simplex, given the responses that each type can be led
    /// to.
    pub fn whole(stack: &StackedTypes, inducible: &[Vec<Assignment>]) -> Self {
        let size = stack.leader.rows();
        let mut cell = Self {
            size,
            assured: vec![0.0; size],
            ..Self::default()
        };
        for responses in inducible {
            let start = cell.responses.len();
            let is_needed =
                |&each: &Assignment| !responses.iter().any(|&rival| stack.dominates(rival, each));
            for response in responses.iter().copied().filter(is_needed) {
                cell.responses.push(response);
                cell.values.extend(stack.earnings(response));
                cell.values.extend(stack.payoffs(response));
            }
            cell.close_type(start);
        }
        cell.bound();
        cell
    }

    /// Readies the whole simplex for halving.
    pub fn with_corners(mut self) -> Self {
        let is_diagonal = |at| f64::from(at % (self.size + 1) == 0);
        self.corners = (0..self.size * self.size).map(is_diagonal).collect();
        self
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Returns what the leader gets from a response at each corner.
    #[inline]
    pub fn earnings(&self, response: usize) -> &[f64] {
        &self.values[2 * response * self.size..][..self.size]
    }

    /// Returns what a type gets from its response at each corner.
    #[inline]
    pub fn payoffs(&self, response: usize) -> &[f64] {
        &self.values[(2 * response + 1) * self.size..][..self.size]
    }

    /// Converts a mix of the corners to a mix of the leader's own actions.
    pub fn strategy(&self, mix: &[Weight]) -> Vec<Weight> {
        if self.corners.is_empty() {
            return mix.to_vec();
        }
        let mut amounts = vec![0.0; self.size];
        for weight in mix {
            add_multiple(&mut amounts, weight.amount, self.corner(weight.at));
        }
        (amounts.into_iter().enumerate())
            .map(|(at, amount)| Weight { at, amount })
            .collect()
    }

    fn corner(&self, corner: usize) -> &[f64] {
        &self.corners[corner * self.size..][..self.size]
    }

    /// Returns the two corners that are furthest apart.
    pub fn longest_edge(&self) -> [usize; 2] {
        let (mut longest, mut ends) = (0.0, [0, 0]);
        for second in 0..self.size {
            for first in 0..second {
                let pairs = self.corner(first).iter().zip(self.corner(second));
                let length: f64 = pairs.map(|(a, b)| (a - b) * (a - b)).sum();
                if length > longest {
                    (longest, ends) = (length, [first, second]);
                }
            }
        }
        ends
    }

    /// Makes this cell the half of `parent` in which the corner `moved` has
    /// gone half way to `kept`.
    pub fn become_half(&mut self, parent: &Self, [moved, kept]: [usize; 2], accuracy: &Accuracy) {
        let size = parent.size;
        let halve = |values: &mut [f64]| values[moved] = 0.5 * (values[moved] + values[kept]);
        self.size = size;
        self.corners.clone_from(&parent.corners);
        for (at, other) in (moved * size..).zip(parent.corner(kept)) {
            self.corners[at] = 0.5 * (self.corners[at] + other);
        }
        self.settled.clone_from(&parent.settled);
        self.assured.clone_from(&parent.assured);
        halve(&mut self.assured);
        self.responses.clear();
        self.open.clear();
        self.values.clear();
        let margin = accuracy.row_data_error;
        for range in &parent.open {
            let start = self.responses.len();
            for response in range.clone() {
                let own = parent.payoffs(response);
                let beats = |rival: &[f64]| {
                    let lead = |corner: usize| rival[corner] - own[corner];
                    lead(kept) > margin
                        && lead(kept) + lead(moved) > 2.0 * margin
                        && (0..size).all(|corner| corner == moved || lead(corner) > margin)
                };
                if !range.clone().any(|rival| beats(parent.payoffs(rival))) {
                    self.responses.push(parent.responses[response]);
                    let first = self.values.len();
                    (self.values).extend(&parent.values[2 * response * size..][..2 * size]);
                    halve(&mut self.values[first..]);
                    halve(&mut self.values[first + size..]);
                }
            }
            self.close_type(start);
        }
        self.bound();
    }

    /// Records the responses from `start` on as all that one type has. The type
    /// is settled if there is only one, and open otherwise.
    #[inline]
    fn close_type(&mut self, start: usize) {
        if self.responses.len() == start + 1 {
            self.settled.extend(self.responses.pop());
            add_multiple(
                &mut self.assured,
                1.0,
                &self.values[2 * start * self.size..],
            );
            self.values.truncate(2 * start * self.size);
        } else {
            self.open.push(start..self.responses.len());
        }
    }

    /// Returns the most that any of `responses` earns the leader at one corner.
    #[inline]
    pub fn most_at(&self, responses: Range<usize>, corner: usize) -> f64 {
        let earnings = responses.map(|response| self.earnings(response)[corner]);
        earnings.fold(f64::NEG_INFINITY, larger)
    }

    /// Sets `upper_bound`. If every type did as the leader wished, the leader's
    /// value would be convex, and so greatest at a corner.
    fn bound(&mut self) {
        let total = |corner: usize| {
            let parts = self
                .open
                .iter()
                .map(|each| self.most_at(each.clone(), corner));
            self.assured[corner] + parts.sum::<f64>()
        };
        self.upper_bound = (0..self.size).map(total).fold(f64::NEG_INFINITY, larger);
    }
}
