//! Shows and draws a security game's solution, target by target.

use super::solution::SecuritySolution;
use crate::base::watch::Watch;
use crate::base::words::{counted, with_separators};
use crate::data::value::medium::MOST_ROWS;
use crate::data::value::{
    Block, Chart, ChartOptions, DisplayTable, Fallible, Medium, Presentable, Presentation, Style,
    Summary, Table,
};
use crate::theory::number::rounded;

/// The resources used are shown, and compared with those available, to this
/// many significant digits.
const RESOURCE_DIGITS: usize = 6;

/// A terminal shows every target if there are at most this many.
const MOST_TARGETS_ON_SCREEN: usize = 40;
/// When there are too many targets to show them all, this many are shown.
const SELECTED_TARGETS: usize = 20;
/// The position of `attack_set` in [`SecuritySolution::table`].
const ATTACK_SET_COLUMN: usize = 4;
/// The position of `attack_probability` in [`SecuritySolution::table`].
const ATTACK_PROBABILITY_COLUMN: usize = 5;
/// A plot of more targets than this is a line and not bars, unless the script
/// customised it.
const MOST_BARS: usize = 80;
/// The line that replaces the bars passes through about this many targets at
/// most.
const MOST_RANKS: usize = 2000;

impl Presentable for SecuritySolution {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        let mut summary = Summary::of(self, medium).without(&[
            "leader_action",
            "coverage",
            "targets",
            "best_responses",
            "follower_strategy",
        ]);
        let targets = match medium {
            Medium::Data => {
                return Ok(Block::whole_table(self.table(0..self.target_count(), watch)?).into());
            }
            Medium::Screen => self.digest(MOST_TARGETS_ON_SCREEN, Style::CELL, watch)?,
            Medium::Notebook => self.digest(MOST_ROWS, summary.style(), watch)?,
            Medium::Document(style) => self.digest(usize::MAX, style, watch)?,
        };
        if let Some(used) = self.resources_used() {
            summary = summary.with_row("resources used", used);
        }
        Ok(Presentation::from_iter([targets, summary.finish(watch)?]))
    }

    /// Draws a bar for each target. If there are too many for that, they are
    /// ranked by coverage, and drawn as a line through some of them.
    fn chart(&self, options: ChartOptions, watch: &Watch) -> Fallible<Option<Chart>> {
        let count = self.target_count();
        if count <= MOST_BARS || options.is_customised {
            return Ok(Some(Chart::Bars {
                table: self.table(0..count, watch)?,
                heights: Some("coverage"),
            }));
        }
        let shares = self.plan.coverage.shares.iter();
        let mut chances: Vec<f64> = shares.map(|share| share.covered).collect();
        chances.sort_unstable_by(|a, b| b.total_cmp(a));
        let ranks = (0..count - 1)
            .step_by(count.div_ceil(MOST_RANKS))
            .chain([count - 1]);
        let rows = ranks.map(|rank| Ok(vec![(rank + 1).into(), chances[rank].into()]));
        Ok(Some(Chart::Line {
            table: Table::new(["rank", "coverage"])?.with_rows(rows)?,
            x_label: "targets, from the most covered",
        }))
    }
}

impl SecuritySolution {
    /// Makes a table with a row for each target. With more than `most` targets,
    /// it has only the attacked and the most covered.
    fn digest(&self, most: usize, style: Style, watch: &Watch) -> Fallible<Block<'static>> {
        let mut shown: Vec<usize> = (0..self.target_count()).collect();
        let mut selection = None;
        if shown.len() > most {
            self.keep_most_important(&mut shown);
            let shares = self.plan.coverage.shares.iter();
            let covered = shares.filter(|share| share.covered > 0.0).count();
            selection = Some(format!(
                "these are the attacked and the most covered of {}, {} of which have some coverage",
                counted(self.target_count(), "target"),
                with_separators(covered as u64)
            ));
        }
        Ok(Block::Excerpt {
            cells: self.cells(&shown, style, watch)?,
            field: "targets",
            selection,
        })
    }

    /// Words the rows of the `shown` targets. The column of attack
    /// probabilities is dropped if the attack is certain, and that of the
    /// attack set (the best responses) if the attacker is logit.
    fn cells(&self, shown: &[usize], style: Style, watch: &Watch) -> Fallible<DisplayTable> {
        let mut cells = DisplayTable::of(&self.table(shown.iter().copied(), watch)?, style);
        let is_certain = !self.has_types() && !self.is_logit();
        for (row, target) in cells.rows.iter_mut().zip(shown) {
            row[ATTACK_SET_COLUMN] = match row[ATTACK_SET_COLUMN].as_str() {
                _ if is_certain && self.plan.attacks[0].target == *target => "attacked".into(),
                "true" => "yes".into(),
                _ => String::new(),
            };
        }
        if is_certain || self.is_logit() {
            let needless = if is_certain {
                ATTACK_PROBABILITY_COLUMN
            } else {
                ATTACK_SET_COLUMN
            };
            cells.header.remove(needless);
            cells.is_numeric.remove(needless);
            cells
                .rows
                .iter_mut()
                .for_each(|row| drop(row.remove(needless)));
        }
        Ok(cells)
    }

    /// Cuts `targets` down to [`SELECTED_TARGETS`] of them: the attacked ones,
    /// followed by the most covered. There must be more than that to begin
    /// with.
    fn keep_most_important(&self, targets: &mut Vec<usize>) {
        let (plan, shares) = (&self.plan, &self.plan.coverage.shares);
        let is_unattacked =
            |target: usize| plan.attacks.iter().all(|attack| attack.target != target);
        let order = |&a: &usize, &b: &usize| {
            (is_unattacked(a).cmp(&is_unattacked(b)))
                .then(shares[b].covered.total_cmp(&shares[a].covered))
                .then(a.cmp(&b))
        };
        targets.select_nth_unstable_by(SELECTED_TARGETS, order);
        targets.truncate(SELECTED_TARGETS);
        targets.sort_by(order);
    }

    /// Says how many resources the plan uses, if that is not all of them.
    fn resources_used(&self) -> Option<String> {
        let shares = self.plan.coverage.shares.iter();
        let used = rounded(shares.map(|share| share.covered).sum(), RESOURCE_DIGITS);
        let resources = self.attackers.resources();
        let is_any_idle = used != rounded(resources as f64, RESOURCE_DIGITS);
        is_any_idle.then(|| format!("{used} of {}", with_separators(resources as u64)))
    }
}
