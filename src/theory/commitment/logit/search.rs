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
use super::state::CellSearchState;
use super::value_function::ValueFunction;
use crate::base::watch::Watch;
use crate::theory::commitment::Gap;
use crate::theory::lp::{LpError, Mix};

/// The gap that the search aims for, as a share of the leader's ordinary range.
const TARGET_GAP: f64 = 1e-7;
/// The gap that counts as closed, as a share of the leader's ordinary range.
const CLOSED_GAP: f64 = 1e-6;
/// The effort that a search may spend, which is about a second's work. The
/// first climbs may take half of it.
const EFFORT_BUDGET: u64 = 1_000_000_000;
/// With at most this many actions for the leader, a search may go over its
/// budget to close the gap.
const FEW_ROWS: usize = 4;
/// The number of budgets that a search with few rows may spend while its gap is
/// not closed.
const BUDGETS_FOR_FEW_ROWS: u64 = 20;
/// A value function steeper than this gets no extra budgets, because rounding
/// may be what keeps its gap open.
const STEEPEST_FOR_MORE_BUDGETS: f64 = 1e10;
/// One split cell in this many is climbed from, however poor its point.
const CLIMBING_PERIOD: u64 = 8;
/// Gaps are measured against the ordinary range, or against this share of the
/// incumbent's value if that is greater. Floats as large as a penalty lack the
/// digits for a smaller gap.
const LEAST_SCALE_SHARE: f64 = 1e-3;

/// A part of `cell` that waits in the queue under that cell's bound. The
/// restriction is not applied until the part's turn comes.
struct PendingCell {
    cell: Rc<StrategyCell>,
    restriction: Option<CellRestriction>,
    /// The order in which the parts were added. Among equal bounds, the latest
    /// goes first.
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
    state: CellSearchState<'a>,
    incumbent: LogitIncumbent<'a>,
    open: BinaryHeap<PendingCell>,
    /// How many parts have been opened, and how many cells split.
    parts: u64,
    splits: u64,
    /// The highest bound on the strategies that are in no open cell.
    set_aside: f64,
}

/// Returns the best strategy that was found, and a bound on how much better the
/// optimum can be.
pub fn search(value_function: &ValueFunction, watch: &Watch) -> Result<(Mix, Gap), LpError> {
    if value_function.is_linear() {
        return Ok((value_function.best_pure(), Gap::closed(0.0)));
    }
    let effort = &EffortMeter::new(EFFORT_BUDGET / 2, watch);
    let mut search = CellSearch {
        state: CellSearchState::new(value_function, effort),
        incumbent: LogitIncumbent::new(value_function, effort)?,
        open: BinaryHeap::new(),
        parts: 0,
        splits: 0,
        set_aside: f64::NEG_INFINITY,
    };
    let whole = StrategyCell::whole(&search.incumbent.strategy.weights, &search.state);
    search.add(Rc::new(whole), None);
    let may_persist =
        value_function.rows <= FEW_ROWS && value_function.steepness() <= STEEPEST_FOR_MORE_BUDGETS;
    let task = watch.task("cells", None);
    loop {
        let (value, tolerance) = (search.incumbent.value, search.share(TARGET_GAP));
        search.state.aim_above(value, tolerance);
        let persists = may_persist && !search.gap().is_closed;
        effort.set_budget(EFFORT_BUDGET * if persists { BUDGETS_FOR_FEW_ROWS } else { 1 });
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

    /// Takes the part with the highest bound. Returns `None` once no part
    /// matters, or the budget is spent.
    fn next_part(&mut self) -> Option<PendingCell> {
        let highest = self.open.peek()?.cell.upper_bound;
        if self.state.rules_out(highest) || self.state.effort.is_spent() {
            return None;
        }
        self.open.pop()
    }

    fn visit(&mut self, part: PendingCell) -> Result<(), LpError> {
        let mut cell = Rc::unwrap_or_clone(part.cell);
        if let Some(restriction) = part.restriction {
            cell.restrict(restriction, self.state.value_function);
        }
        cell.bound(&mut self.state)?;
        // The cuts have dropped whatever is worth less than the target.
        self.set_aside = self.set_aside.max(self.state.target);
        let mut restrictions = Vec::new();
        if !self.state.rules_out(cell.upper_bound) {
            self.splits += 1;
            match self.splits % CLIMBING_PERIOD {
                0 => self.incumbent.climb_from(&cell.point)?,
                _ => self.incumbent.consider(&cell.point)?,
            }
            restrictions = cell.split(&self.state);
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

    /// Returns this share of the ordinary range. It returns more if the
    /// incumbent's value is so far outside that range that floats have no such
    /// digits.
    fn share(&self, share: f64) -> f64 {
        share * (LEAST_SCALE_SHARE * self.incumbent.value.abs()).max(1.0)
    }

    fn gap(&self) -> Gap {
        let open = self.open.peek().map(|part| part.cell.upper_bound);
        let highest = open.map_or(self.set_aside, |bound| bound.max(self.set_aside));
        let gap = (highest - self.incumbent.value).max(0.0);
        Gap {
            bound: gap * self.state.value_function.unit,
            is_closed: gap <= self.share(CLOSED_GAP),
        }
    }
}
