//! The table of targets that shows a security game's solution.

use super::solution::SecuritySolution;
use crate::base::watch::Watch;
use crate::base::words::{counted, grouped};
use crate::data::value::{Block, DisplayTable, Fallible, Style};
use crate::theory::number::rounded;

/// When there are too many targets to show them all, this many are shown.
const SELECTED_TARGETS: usize = 20;
/// The positions of the columns `attack_set` and `attack_probability`.
const ATTACK_SET: usize = 4;
const PROBABILITY: usize = 5;

impl SecuritySolution {
    /// Makes a table with a row for each target. With more than `most` targets,
    /// it has only the attacked and the most covered.
    pub(super) fn digest(
        &self,
        most: usize,
        style: Style,
        watch: &Watch,
    ) -> Fallible<Block<'static>> {
        let mut shown: Vec<usize> = (0..self.len()).collect();
        let mut selection = None;
        if shown.len() > most {
            self.keep_most_important(&mut shown);
            let shares = self.plan.coverage.shares.iter();
            let covered = shares.filter(|share| share.covered > 0.0).count();
            selection = Some(format!(
                "these are the attacked and the most covered of {}, {} of which have some coverage",
                counted(self.len(), "target"),
                grouped(covered as u64)
            ));
        }
        Ok(Block::Digest {
            cells: self.cells(&shown, style, watch)?,
            field: "targets",
            selection,
        })
    }

    /// Words the rows of the `shown` targets. A certain attack needs no column of
    /// probabilities, and a logit attacker has no attack set.
    fn cells(&self, shown: &[usize], style: Style, watch: &Watch) -> Fallible<DisplayTable> {
        let mut cells = DisplayTable::of(&self.table(shown.iter().copied(), watch)?, style);
        let is_certain = !self.has_types() && !self.is_logit();
        for (row, target) in cells.rows.iter_mut().zip(shown) {
            row[ATTACK_SET] = match row[ATTACK_SET].as_str() {
                _ if is_certain && self.plan.attacks[0].target == *target => "attacked".into(),
                "true" => "yes".into(),
                _ => String::new(),
            };
        }
        if is_certain || self.is_logit() {
            let needless = if is_certain { PROBABILITY } else { ATTACK_SET };
            cells.header.remove(needless);
            cells.is_numeric.remove(needless);
            cells
                .rows
                .iter_mut()
                .for_each(|row| drop(row.remove(needless)));
        }
        Ok(cells)
    }

    /// Cuts `targets` down to the attacked ones, followed by the most covered.
    fn keep_most_important(&self, targets: &mut Vec<usize>) {
        let (plan, shares) = (&self.plan, &self.plan.coverage.shares);
        let is_spared = |target: usize| plan.attacks.iter().all(|attack| attack.target != target);
        let order = |&a: &usize, &b: &usize| {
            (is_spared(a).cmp(&is_spared(b)))
                .then(shares[b].covered.total_cmp(&shares[a].covered))
                .then(a.cmp(&b))
        };
        targets.select_nth_unstable_by(SELECTED_TARGETS, order);
        targets.truncate(SELECTED_TARGETS);
        targets.sort_by(order);
    }

    /// Says how many resources the plan uses, if that is not all of them.
    pub(super) fn resources_used(&self) -> Option<String> {
        let shares = self.plan.coverage.shares.iter();
        let used = rounded(shares.map(|share| share.covered).sum(), 6);
        let resources = self.attackers.resources();
        let is_any_idle = used != rounded(resources as f64, 6);
        is_any_idle.then(|| format!("{used} of {}", grouped(resources as u64)))
    }
}
