//! The leader's value at every threshold of the follower's.
//!
//! As the threshold passes a payoff, that cell stops satisfying. Most of what was known survives: the
//! best commitment, unless it used the cell, and each action's ceiling, unless its proof used the column.

use super::multiple::{column_maxima, is_pruned};
use super::pure::{self, Cell};
use super::region::Region;
use super::{Bimatrix, Commitment};
use crate::base::watch::Watch;
use crate::equilibrium::{Precision, SolveError};
use crate::game::{FOLLOWER, Game, LEADER, Objective};
use crate::lp::{Backend, Extra, LpError, Solver, Worth};
use crate::number::Number;

/// Neighbouring intervals that differ by less than this are the same but for rounding.
const ROUNDING: f64 = 1e-12;

/// Thresholds in (`above`, `up_to`]; `None` at the open ends.
#[derive(Debug, Clone)]
pub struct Interval {
    pub above: Option<Number>,
    pub up_to: Option<Number>,
    pub leader_utility: f64,
    pub satisfaction: f64,
}

/// No strategy that induces an action is worth more than `value`, given only the `binding` constraints.
struct Ceiling {
    value: f64,
    binding: Vec<usize>,
}

struct Sweep<'a> {
    leader: &'a Objective,
    satisfied: Objective,
    maxima: Vec<f64>,
    ceilings: Vec<Ceiling>,
    /// The actions by falling column maximum.
    order: Vec<usize>,
    row_bests: Vec<Cell>,
    best: Option<Commitment>,
}

pub fn threshold_curve(game: &Game, watch: &Watch) -> Result<Vec<Interval>, SolveError> {
    game.require_two_players()?;
    let (leader, payoffs) = (game.objective(LEADER), game.payoffs(FOLLOWER));
    let ranks = payoffs.objective(leader.rows()).values();
    let mut cells: Vec<usize> = (0..ranks.len()).collect();
    cells.sort_by(|&a, &b| ranks[a].total_cmp(&ranks[b]));
    let task = watch.task("thresholds", Some(cells.len() as u64));
    let solver = &Solver::new(Backend::Dense, watch);
    let mut sweep = Sweep::new(&leader);
    let mut intervals: Vec<Interval> = Vec::new();
    let utilities = game.payoffs(LEADER).floats();
    let range = pure::greatest(utilities) - utilities.iter().copied().fold(f64::INFINITY, f64::min);

    for level in cells.chunk_by(|&a, &b| ranks[a] == ranks[b]).chain([&[][..]]) {
        let best = sweep.solve(solver)?;
        let leader_utility = best.utility(game, LEADER, Precision::Float).to_f64();
        let satisfaction = best.strategy.expectation(|row| sweep.satisfied.at(row, best.response));
        let up_to = level.first().map(|&cell| payoffs.number(cell));
        match intervals.last_mut() {
            Some(last)
                if (last.leader_utility - leader_utility).abs() <= ROUNDING * range
                    && (last.satisfaction - satisfaction).abs() <= ROUNDING =>
            {
                last.up_to = up_to;
            }
            last => {
                let above = last.and_then(|last| last.up_to.clone());
                intervals.push(Interval { above, up_to, leader_utility, satisfaction });
            }
        }
        sweep.best = Some(best);
        level.iter().for_each(|&cell| sweep.dissatisfy(cell / leader.columns(), cell % leader.columns()));
        task.advance(level.len() as u64)?;
    }
    Ok(intervals)
}

impl<'a> Sweep<'a> {
    fn new(leader: &'a Objective) -> Self {
        let satisfied = Objective::binary(vec![1.0; leader.values().len()].into(), leader.rows());
        let maxima = column_maxima(leader).to_vec();
        let mut order: Vec<usize> = (0..maxima.len()).collect();
        order.sort_by(|&a, &b| maxima[b].total_cmp(&maxima[a]));
        Self {
            ceilings: maxima.iter().map(|&value| Ceiling { value, binding: Vec::new() }).collect(),
            row_bests: (0..leader.rows())
                .map(|row| pure::in_row(Bimatrix { leader, follower: &satisfied }, row))
                .collect(),
            best: None,
            leader,
            satisfied,
            maxima,
            order,
        }
    }

    fn dissatisfy(&mut self, row: usize, column: usize) {
        self.satisfied.dissatisfy(row, column);
        self.row_bests[row] = pure::in_row(Bimatrix { leader: self.leader, follower: &self.satisfied }, row);
        for (action, ceiling) in self.ceilings.iter_mut().enumerate() {
            if action != column && ceiling.binding.contains(&column) {
                ceiling.value = self.maxima[action];
                ceiling.binding.clear();
            }
        }
        self.best
            .take_if(|best| best.response == column && best.strategy.weights.iter().any(|w| w.at == row));
    }

    fn solve(&mut self, solver: &Solver) -> Result<Commitment, LpError> {
        let matrices = Bimatrix { leader: self.leader, follower: &self.satisfied };
        let value = |kept: &Commitment| kept.strategy.expectation(|row| self.leader.at(row, kept.response));
        let pure = self.row_bests.iter().copied().reduce(Cell::or_better).ok_or(LpError::Inconsistent)?;
        let mut best =
            self.best.take().filter(|kept| value(kept) >= pure.value).unwrap_or_else(|| pure.commitment());
        let mut floor = Worth::roughly(value(&best));
        for &response in &self.order {
            if self.maxima[response] <= floor.float {
                break;
            }
            let ceiling = &mut self.ceilings[response];
            if ceiling.value <= floor.float || is_pruned(matrices.follower, response) {
                continue;
            }
            if let Some(optimum) = solver.improve_with(
                &Region { matrices, response },
                &floor,
                Extra::Binding(&mut ceiling.binding),
            )? && optimum.value.beats(&floor)
            {
                floor = optimum.value;
                best = Commitment::new(optimum.mix, response, optimum.tight);
            }
            ceiling.value = floor.float;
        }
        Ok(best)
    }
}
