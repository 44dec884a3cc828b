//! A polytope's vertices, by reverse search with lexicographic pivoting.
//!
//! The simplex method with a fixed rule leads from every basis to the root, so
//! the bases form a tree. Walking that tree from the root visits each basis
//! once, with no record of those seen (Avis and Fukuda's method).
//!
//! The walk is in floats. A step's exact dictionary is worked out only if some
//! sign there is in doubt, by pivoting from the last exact one on the path.
//!
//! Invariant: every sign is proved, so the walk takes the pivots that exact
//! arithmetic would.

use super::polytope::BestResponsePolytope;
use super::rounded::{RootDictionary, RoundedDictionary};
use super::signs::Signs;
use crate::base::watch::{Stopped, Task, Watch};
use crate::theory::error::SolveError;
use crate::theory::lp::Dictionary;
use crate::theory::lp::fallbacks::{Fallback, count};

/// Progress is reported after this many bases.
const BASES_PER_REPORT: u64 = 256;

/// One basis on the path from the root.
struct SearchStep {
    rounded: RoundedDictionary,
    /// The row and column of the pivot that led to this basis.
    row: usize,
    column: usize,
    /// How many of the free columns have been tried.
    tried: usize,
}

/// The stack of the depth-first search, from the root to the current basis.
struct SearchPath<'a> {
    /// The step at each depth. Steps past `depth` are stale, and are kept only
    /// so that their memory can be used again.
    steps: Vec<SearchStep>,
    depth: usize,
    /// The exact dictionaries of the first steps, as far as any has been
    /// needed. The root's is always there.
    exact: Vec<Dictionary>,
    watch: &'a Watch,
}

impl SearchPath<'_> {
    /// Returns the exact dictionary of the current basis.
    #[cold]
    fn exact(&mut self) -> Result<&Dictionary, Stopped> {
        for depth in self.exact.len()..=self.depth {
            count(Fallback::IntegerPivots);
            let SearchStep { row, column, .. } = self.steps[depth];
            let next = self.exact[depth - 1].pivoted(row, column, self.watch)?;
            self.exact.push(next);
        }
        Ok(&self.exact[self.depth])
    }

    fn push(&mut self, row: usize, column: usize, root: &RootDictionary) {
        self.depth += 1;
        self.exact.truncate(self.depth);
        if self.depth == self.steps.len() {
            self.steps.push(SearchStep::at(root));
        }
        let (before, after) = self.steps.split_at_mut(self.depth);
        let (parent, step) = (&before[self.depth - 1], &mut after[0]);
        step.rounded
            .become_child(&parent.rounded, row, column, root);
        (step.row, step.column, step.tried) = (row, column, 0);
    }

    /// Returns the current basis, and fills `zeros` with the variables that are
    /// zero there.
    fn vertex(&mut self, zeros: &mut Vec<u32>) -> Result<&[u32], Stopped> {
        zeros.clear();
        if (self.steps[self.depth].rounded)
            .zeros(|each| zeros.push(each))
            .is_err()
        {
            zeros.clear();
            _ = self.exact()?.zeros(|each| zeros.push(each));
        }
        Ok(self.steps[self.depth].rounded.basic())
    }
}

impl SearchStep {
    fn at(root: &RootDictionary) -> Self {
        Self {
            rounded: root.rounded.clone(),
            row: 0,
            column: 0,
            tried: 0,
        }
    }
}

/// Visits every lexicographically feasible basis, with the variables that are
/// zero there. A degenerate vertex has several bases. Bases whose objective is
/// proved below the polytope's floor are skipped.
pub fn reverse_search(
    polytope: &BestResponsePolytope,
    task: &Task,
    watch: &Watch,
    mut visit: impl FnMut(&[u32], &[u32]) -> Result<(), SolveError>,
) -> Result<(), SolveError> {
    let (root, free) = (
        RootDictionary::new(&polytope.root, polytope.scales),
        &polytope.free,
    );
    let perturbed = polytope.root.basic();
    let mut path = SearchPath {
        steps: vec![SearchStep::at(&root)],
        depth: 0,
        exact: vec![polytope.root.clone()],
        watch,
    };
    let (mut zeros, mut visited) = (Vec::new(), 0);
    visit(path.vertex(&mut zeros)?, &zeros)?;
    loop {
        let step = &mut path.steps[path.depth];
        let Some(&column) = free.get(step.tried) else {
            match path.depth.checked_sub(1) {
                Some(depth) => path.depth = depth,
                None => return Ok(()),
            }
            continue;
        };
        step.tried += 1;
        let row = match step.rounded.row_to_child(column, free, perturbed) {
            Ok(row) => row,
            Err(_) => path
                .exact()?
                .row_to_child(column, free, perturbed)
                .unwrap_or(None),
        };
        let Some(row) = row else { continue };
        path.push(row, column, &root);
        // The objective only falls on the way down the tree, so everything
        // under a basis that is below the floor is below it too.
        if path.steps[path.depth].rounded.objective_bound() < polytope.floor {
            path.depth -= 1;
            continue;
        }
        visit(path.vertex(&mut zeros)?, &zeros)?;
        visited += 1;
        match visited % BASES_PER_REPORT {
            0 => task.advance(BASES_PER_REPORT)?,
            _ => watch.check()?,
        }
    }
}
