//! Branch and bound over the leader's strategies, taking next the cell with the
//! highest bound.
//!
//! Invariant: no strategy is worth more than the highest bound of an open cell,
//! or than the incumbent plus the tolerance. So the gap is a bound wherever the
//! search stops.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::cell::{CellRestriction, StrategyCell};
use super::effort::EffortMeter;
use super::incumbent::LogitIncumbent;
use super::landscape::Landscape;
use super::workshop::Workshop;
use crate::base::watch::Watch;
use crate::theory::commitment::Gap;
use crate::theory::lp::{LpError, Mix};

/// The gap that is aimed for, and the one that counts as closed, as shares of
/// the leader's ordinary range.
const TOLERANCE: f64 = 1e-7;
const CLOSED: f64 = 1e-6;
/// About a second's work, of which the first climbs may take half.
const BUDGET: u64 = 1_000_000_000;
/// With at most this many actions for the leader, closing the gap is worth this
/// many budgets.
const FEW_ROWS: usize = 4;
const BUDGETS_FOR_FEW_ROWS: u64 = 20;
/// Unless the landscape is so steep that floats may be what keeps it open.
const STEEPEST_FOR_MORE: f64 = 1e10;
/// One cell in this many is climbed from, however poor its point.
const CLIMBING_PERIOD: u64 = 8;

/// A part of a cell, which is not made until its turn comes.
struct PendingCell {
    cell: Rc<StrategyCell>,
    restriction: Option<CellRestriction>,
    /// Of equal bounds, the latest goes first.
    serial: u64,
}

impl Ord for PendingCell {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_bound = self.cell.upper_bound.total_cmp(&other.cell.upper_bound);
        by_bound.then(self.serial.cmp(&other.serial))
    }
}

impl PartialOrd for PendingCell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for PendingCell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for PendingCell {}

struct CellSearch<'a> {
    shop: Workshop<'a>,
    incumbent: LogitIncumbent<'a>,
    open: BinaryHeap<PendingCell>,
    /// How many parts have been opened, and how many cells split.
    parts: u64,
    splits: u64,
    /// The highest bound on what is not open.
    set_aside: f64,
}

pub fn search(landscape: &Landscape, watch: &Watch) -> Result<(Mix, Gap), LpError> {
    if landscape.is_linear() {
        return Ok((landscape.best_pure(), Gap::closed(0.0)));
    }
    let effort = &EffortMeter::new(BUDGET / 2, watch);
    let mut search = CellSearch {
        shop: Workshop::new(landscape, effort),
        incumbent: LogitIncumbent::new(landscape, effort)?,
        open: BinaryHeap::new(),
        parts: 0,
        splits: 0,
        set_aside: f64::NEG_INFINITY,
    };
    let whole = StrategyCell::whole(&search.incumbent.strategy.weights, &search.shop);
    search.add(Rc::new(whole), None);
    let may_persist = landscape.rows <= FEW_ROWS && landscape.steepness() <= STEEPEST_FOR_MORE;
    let task = watch.task("cells", None);
    loop {
        let (value, tolerance) = (search.incumbent.value, search.share(TOLERANCE));
        search.shop.aim_above(value, tolerance);
        let persists = may_persist && !search.gap().is_closed;
        effort.set_budget(BUDGET * if persists { BUDGETS_FOR_FEW_ROWS } else { 1 });
        let Some(part) = search.next_part() else {
            break;
        };
        search.visit(part)?;
        task.advance(1)?;
    }
    let gap = search.gap();
    Ok((search.incumbent.strategy, gap))
}

impl CellSearch<'_> {
    fn add(&mut self, cell: Rc<StrategyCell>, restriction: Option<CellRestriction>) {
        self.parts += 1;
        self.open.push(PendingCell {
            cell,
            restriction,
            serial: self.parts,
        });
    }

    /// `None` once no part matters, or the work is done.
    fn next_part(&mut self) -> Option<PendingCell> {
        let highest = self.open.peek()?.cell.upper_bound;
        if self.shop.rules_out(highest) || self.shop.effort.is_spent() {
            return None;
        }
        self.open.pop()
    }

    fn visit(&mut self, part: PendingCell) -> Result<(), LpError> {
        let mut cell = Rc::unwrap_or_clone(part.cell);
        if let Some(restriction) = part.restriction {
            cell.restrict(restriction, self.shop.landscape);
        }
        cell.bound(&mut self.shop)?;
        // The cuts have dropped whatever is worth less than the target.
        self.set_aside = self.set_aside.max(self.shop.target);
        let mut restrictions = Vec::new();
        if !self.shop.rules_out(cell.upper_bound) {
            self.splits += 1;
            match self.splits % CLIMBING_PERIOD {
                0 => self.incumbent.climb_from(&cell.point)?,
                _ => self.incumbent.consider(&cell.point)?,
            }
            restrictions = cell.split(&self.shop);
        }
        if restrictions.is_empty() {
            self.set_aside = self.set_aside.max(cell.upper_bound);
        }
        let cell = Rc::new(cell);
        for restriction in restrictions {
            self.add(cell.clone(), Some(restriction));
        }
        Ok(())
    }

    /// Of the ordinary range, or more if the value is so far outside it that
    /// floats have no such digits.
    fn share(&self, share: f64) -> f64 {
        share * (1e-3 * self.incumbent.value.abs()).max(1.0)
    }

    fn gap(&self) -> Gap {
        let open = self.open.peek().map(|part| part.cell.upper_bound);
        let highest = open.map_or(self.set_aside, |bound| bound.max(self.set_aside));
        let gap = (highest - self.incumbent.value).max(0.0);
        Gap {
            bound: gap * self.shop.landscape.unit,
            is_closed: gap <= self.share(CLOSED),
        }
    }
}
