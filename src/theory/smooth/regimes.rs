//! Climbs the regimes of a program one by one.
//!
//! Fixed costs make a choice of which variables to use, and no step across one
//! border finds the best such choice: closing a plant may pay only if another
//! opens. With few comparisons, every regime is tried. With more, the search
//! changes one or two at a time, for as long as that helps.

use super::climb::LocalOptimum;
use super::program::{LOOSE_FEASIBILITY, SmoothProgram};
use crate::base::watch::{Stopped, Watch};
use crate::theory::sparse::Bounds;

impl SmoothProgram {
    /// Climbs at most `most` regimes. Returns each top that improved on those
    /// before it, so the best is last.
    pub(super) fn try_regimes(
        &mut self,
        start: &[f64],
        bounds: &[Bounds],
        most: usize,
        watch: &Watch,
    ) -> Result<Vec<LocalOptimum>, Stopped> {
        let (comparisons, mut trail) =
            (self.movable_comparisons(bounds), Vec::<LocalOptimum>::new());
        let count = comparisons.len();
        let is_exhaustive = count < usize::BITS as usize && 1 << count <= most;
        let changes: Vec<Vec<usize>> = if is_exhaustive {
            let subset = |mask: usize| (0..count).filter(move |it| mask >> it & 1 == 1);
            (1..1_usize << count)
                .map(|mask| subset(mask).map(|it| comparisons[it]).collect())
                .collect()
        } else {
            let pairs = (1..count).flat_map(|a| (0..a).map(move |b| (a, b)));
            let pairs = pairs.map(|(a, b)| vec![comparisons[a], comparisons[b]]);
            (comparisons.iter().map(|&it| vec![it]))
                .chain(pairs)
                .take(most)
                .collect()
        };
        let (mut centre, mut value) = (start.to_vec(), self.evaluate(start, bounds));
        if self.violation(bounds) > LOOSE_FEASIBILITY {
            value.value = f64::NEG_INFINITY;
        }
        for _ in 0..most / changes.len().max(1) {
            let before = trail.len();
            for flipped in &changes {
                watch.check()?;
                let top = self.climb_flipped(&centre, bounds, flipped);
                if top.is_feasible && top.value.exceeds(value) {
                    value = top.value;
                    trail.push(top);
                }
            }
            match trail.last() {
                Some(best) if !is_exhaustive && trail.len() > before => {
                    centre.clone_from(&best.point)
                }
                _ => break,
            }
        }
        Ok(trail)
    }

    /// Returns the positions of the switches that are comparisons, and that a
    /// variable which is not fixed can change.
    fn movable_comparisons(&self, bounds: &[Bounds]) -> Vec<usize> {
        let first_row = self.rows.len() - self.switches.len();
        let partials = self
            .jacobian
            .iter()
            .filter(|it| !bounds[it.column].is_fixed());
        let mut switches: Vec<usize> = partials
            .filter_map(|it| it.row.checked_sub(first_row))
            .collect();
        switches.dedup();
        switches.retain(|&it| self.switches[it].sign.is_some());
        switches
    }
}
