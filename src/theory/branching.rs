//! Best-first branch and bound, for any problem that can bound and split its
//! nodes.
//!
//! The search takes the open node with the highest bound and *plunges* from it:
//! it follows the best child down until that is closed. Plunging finds
//! incumbents early, and lets a problem start each node from the one before.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::base::watch::{Stopped, Watch};

/// A maximisation that can be split into smaller ones. It keeps its own
/// incumbent.
pub trait BranchingProblem {
    type Node;

    /// Returns the bound at or below which a node cannot improve on the
    /// incumbent by enough to matter. A wider margin stops the search sooner.
    fn cutoff(&self) -> f64;

    /// Splits a node, and adds to `children` those parts that are not settled.
    fn branch(
        &mut self,
        node: OpenNode<Self::Node>,
        children: &mut Vec<OpenNode<Self::Node>>,
    ) -> Result<(), Stopped>;
}

/// A part of the problem, with a bound on the objective within it.
pub struct OpenNode<N> {
    pub bound: f64,
    pub node: N,
}

/// How a search ended.
#[derive(Debug, Clone, Copy)]
pub struct BranchingOutcome {
    /// The highest bound of the nodes that were not split.
    pub bound: f64,
    /// Whether all those nodes are at or below the cutoff.
    pub is_complete: bool,
}

/// Searches from the `roots`, splitting at most `most_nodes` nodes.
pub fn branch_and_bound<P: BranchingProblem>(
    problem: &mut P,
    roots: Vec<OpenNode<P::Node>>,
    most_nodes: usize,
    watch: &Watch,
) -> Result<BranchingOutcome, Stopped> {
    let task = watch.task("nodes", None);
    let (mut open, mut children) = (BinaryHeap::from(roots), Vec::new());
    let (mut bound, mut plunging, mut split) = (f64::NEG_INFINITY, None, 0);
    while let Some(next) = plunging.take().or_else(|| open.pop()) {
        if next.bound <= problem.cutoff() || split == most_nodes {
            bound = bound.max(next.bound);
            continue;
        }
        task.advance(1)?;
        split += 1;
        problem.branch(next, &mut children)?;
        children.sort();
        plunging = children.pop();
        open.extend(children.drain(..));
    }
    Ok(BranchingOutcome {
        bound,
        is_complete: bound <= problem.cutoff(),
    })
}

impl<N> Ord for OpenNode<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl<N> PartialOrd for OpenNode<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<N> PartialEq for OpenNode<N> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<N> Eq for OpenNode<N> {}
