//! The leader's value at every threshold of a satisficing follower's.
//!
//! The threshold sweeps upwards through the follower's payoffs. As it passes a
//! payoff, that cell stops satisfying. Most of what was known survives: the
//! best commitment, unless it used the cell, and each action's upper bound,
//! unless its proof used the cell's column.

use super::multiple_lps::{column_maximum, is_pruned};
use super::pure::{self, PureOutcome};
use super::region::Region;
use super::{Bimatrix, Commitment, SolveOptions, leaders_maximand};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER, Objective};
use crate::theory::lp::{Backend, Extra, Lottery, LpError, ObjectiveValue, Solver};
use crate::theory::number::Number;

/// Two probabilities of satisfaction that differ by no more than this share are
/// the same but for rounding, so they do not start a new interval.
const SATISFACTION_RELATIVE_TOLERANCE: f64 = 1e-12;

/// The thresholds in (`above`, `up_to`], over which the leader's utility and
/// the follower's satisfaction are constant. An unbounded end is `None`.
#[derive(Debug, Clone)]
pub struct ThresholdInterval {
    pub above: Option<Number>,
    pub up_to: Option<Number>,
    pub leader_utility: f64,
    /// The probability that the follower is satisfied.
    pub satisfaction: f64,
    /// How much more the leader gets than it would from a maximising follower.
    pub gain: f64,
}

/// A bound on one action: no strategy that induces it is worth more than
/// `value`. The proof uses only the `binding` constraints.
struct UpperBound {
    value: ObjectiveValue,
    binding: Vec<usize>,
}

/// What the sweep carries from one threshold to the next.
struct ThresholdSweep<'a> {
    leader: &'a Objective,
    /// The follower's objective at the current threshold, which is 1 in each
    /// cell that satisfies it and 0 elsewhere.
    satisfied: Objective,
    solver: &'a Solver<'a>,
    /// The leader's greatest value in each column.
    maxima: Vec<ObjectiveValue>,
    upper_bounds: Vec<UpperBound>,
    /// The follower's actions, by falling column maximum.
    order: Vec<usize>,
    /// The outcome of committing to each of the leader's actions.
    row_bests: Vec<PureOutcome>,
    /// The last optimum, while it is still feasible.
    best: Option<SweepIncumbent>,
}

struct SweepIncumbent {
    commitment: Commitment,
    value: ObjectiveValue,
}

/// Returns the intervals of the curve, by rising threshold. The follower in
/// `game` must be maximising.
pub fn threshold_curve(game: &Game, watch: &Watch) -> Result<Vec<ThresholdInterval>, SolveError> {
    let standard = super::solve(game, SolveOptions::default(), watch)?;
    match intervals(game, &standard, &Solver::new(Backend::Dense, watch))? {
        Some(intervals) => Ok(intervals),
        None => Ok(
            intervals(game, &standard, &Solver::new(Backend::Exact, watch))?
                .ok_or(LpError::Inconsistent)?,
        ),
    }
}

/// Returns the lottery over the leader's payoffs that a commitment plays.
fn payoffs_of<'a>(
    game: &'a Game,
    commitment: &'a Commitment,
) -> Lottery<'a, impl Fn(usize) -> Number> {
    let (payoffs, columns) = (game.payoffs(LEADER), game.actions(FOLLOWER).len());
    Lottery {
        mix: &commitment.strategy,
        payoff: move |row| payoffs.number(row * columns + commitment.response),
    }
}

/// Sweeps the threshold with one solver. `standard` is the best commitment
/// against a maximising follower. Returns `None` if the solver is not accurate
/// enough for some interval.
fn intervals(
    game: &Game,
    standard: &Commitment,
    solver: &Solver,
) -> Result<Option<Vec<ThresholdInterval>>, SolveError> {
    let (leader, payoffs) = (game.objective(LEADER), game.payoffs(FOLLOWER));
    let ranks = payoffs.objective(leader.rows()).values();
    let mut cells: Vec<usize> = (0..ranks.len()).collect();
    cells.sort_by(|&a, &b| ranks[a].total_cmp(&ranks[b]));
    let task = solver.watch.task("thresholds", Some(cells.len() as u64));
    let mut sweep = ThresholdSweep::new(&leader, solver);
    let mut intervals: Vec<ThresholdInterval> = Vec::new();
    // `earlier` is the commitment with which the last interval began.
    let mut earlier = standard.clone();

    for level in cells
        .chunk_by(|&a, &b| ranks[a] == ranks[b])
        .chain([&[][..]])
    {
        let incumbent = sweep.solve()?;
        let best = &incumbent.commitment;
        if !leaders_maximand(game, &leader).accepts(best.played(&leader), solver) {
            return Ok(None);
        }
        let satisfied = |row| Number::Float(sweep.satisfied.at(row, best.response));
        let satisfaction = Lottery {
            mix: &best.strategy,
            payoff: satisfied,
        }
        .mean();
        let (earned, up_to) = (
            payoffs_of(game, best),
            level.first().map(|&cell| payoffs.number(cell)),
        );
        let continues = |last: &ThresholdInterval| {
            let is_same = earlier.response == best.response && earlier.strategy == best.strategy;
            (last.satisfaction - satisfaction).abs()
                <= SATISFACTION_RELATIVE_TOLERANCE * satisfaction
                && (is_same || earned.gain_over(&payoffs_of(game, &earlier)) == 0.0)
        };
        match intervals.last_mut() {
            Some(last) if continues(last) => last.up_to = up_to,
            last => {
                let above = last.and_then(|last| last.up_to.clone());
                let (leader_utility, gain) =
                    (earned.mean(), earned.gain_over(&payoffs_of(game, standard)));
                intervals.push(ThresholdInterval {
                    above,
                    up_to,
                    leader_utility,
                    satisfaction,
                    gain,
                });
                earlier = best.clone();
            }
        }
        drop(earned);
        sweep.best = Some(incumbent);
        level
            .iter()
            .for_each(|&cell| sweep.dissatisfy(cell / leader.columns(), cell % leader.columns()));
        task.advance(level.len() as u64)?;
    }
    Ok(Some(intervals))
}

impl<'a> ThresholdSweep<'a> {
    /// Starts at a threshold so low that every cell satisfies.
    fn new(leader: &'a Objective, solver: &'a Solver) -> Self {
        let satisfied = Objective::binary(vec![1.0; leader.values().len()].into(), leader.rows());
        let maxima: Vec<ObjectiveValue> = (0..leader.columns())
            .map(|column| column_maximum(leader, column, solver))
            .collect();
        let mut order: Vec<usize> = (0..maxima.len()).collect();
        order.sort_by(|&a, &b| maxima[b].compare(&maxima[a]));
        Self {
            upper_bounds: maxima
                .iter()
                .map(|value| UpperBound {
                    value: value.clone(),
                    binding: Vec::new(),
                })
                .collect(),
            solver,
            row_bests: (0..leader.rows())
                .map(|row| {
                    pure::in_row(
                        Bimatrix {
                            leader,
                            follower: &satisfied,
                        },
                        row,
                    )
                })
                .collect(),
            best: None,
            leader,
            satisfied,
            maxima,
            order,
        }
    }

    /// Makes one cell stop satisfying, and forgets whatever relied on it.
    fn dissatisfy(&mut self, row: usize, column: usize) {
        self.satisfied.dissatisfy(row, column);
        self.row_bests[row] = pure::in_row(
            Bimatrix {
                leader: self.leader,
                follower: &self.satisfied,
            },
            row,
        );
        for (action, upper_bound) in self.upper_bounds.iter_mut().enumerate() {
            if action != column && upper_bound.binding.contains(&column) {
                upper_bound.value = self.maxima[action].clone();
                upper_bound.binding.clear();
            }
        }
        self.best.take_if(|SweepIncumbent { commitment, .. }| {
            commitment.response == column
                && commitment
                    .strategy
                    .weights
                    .iter()
                    .any(|weight| weight.at == row)
        });
    }

    /// Returns the best commitment at the current threshold.
    fn solve(&mut self) -> Result<SweepIncumbent, LpError> {
        let matrices = Bimatrix {
            leader: self.leader,
            follower: &self.satisfied,
        };
        let pure = self
            .row_bests
            .iter()
            .copied()
            .reduce(PureOutcome::or_better)
            .ok_or(LpError::Inconsistent)?;
        let value = self
            .solver
            .value_at(self.leader, pure.row * self.leader.columns() + pure.column);
        let kept = self.best.take().filter(|kept| !value.exceeds(&kept.value));
        let mut best = kept.unwrap_or_else(|| SweepIncumbent {
            commitment: pure.commitment(),
            value,
        });
        for &response in &self.order {
            if !self.maxima[response].exceeds(&best.value) {
                break;
            }
            let upper_bound = &mut self.upper_bounds[response];
            if !upper_bound.value.exceeds(&best.value) || is_pruned(matrices.follower, response) {
                continue;
            }
            let binding = Extra::Binding(&mut upper_bound.binding);
            if let Some(optimum) = self.solver.improve_monomorphised(
                &Region { matrices, response },
                &best.value,
                binding,
            )? && optimum.value.exceeds(&best.value)
            {
                best = SweepIncumbent {
                    commitment: Commitment::new(optimum.mix, response, optimum.tight),
                    value: optimum.value,
                };
            }
            upper_bound.value = best.value.clone();
        }
        Ok(best)
    }
}
