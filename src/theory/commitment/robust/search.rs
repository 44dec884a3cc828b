//! Branch and bound over the set of actions that the follower may pick.
//!
//! Fix a best action. Every other must then be either out of reach, at least
//! the margin behind, or allowed for, so that the leader's value is no more
//! than that action gives. A node has decided this for some, and its linear
//! program ignores the rest. If the optimum leaves one of those both within
//! reach and harmful, the node branches on it.
//!
//! Invariant: a strategy is accepted only if its program was proved, and each
//! open action is clearly out of reach or clearly harmless. One too close to
//! call is branched on, so only the solver's proofs settle a tie.
//!
//! For example, take A = [2 4; 1 3], B = [1 0; 0 1] and the margin ½. With the
//! second action best, (½, ½) is worth 3½, but the first is within reach and
//! gives 1½. Allowing for it leaves 1½. Putting it out needs (¼, ¾), worth 3¼.

use super::margin::Margin;
use super::region::{Clearances, Reach, RobustRegion};
use crate::base::watch::Task;
use crate::theory::commitment::Bimatrix;
use crate::theory::commitment::max_min::{MaxMin, MaxMinEstimate};
use crate::theory::commitment::multiple_lps::column_maximum;
use crate::theory::lp::{Backend, Extra, LpError, Mix, ObjectiveValue, Solver};

/// The share of its size by which each term of an expectation is taken to be
/// uncertain. It covers the error in a solver's probabilities.
const WEIGHT_RELATIVE_ERROR: f64 = 1e-8;
/// An unproved node is branched on only if some action is both within reach and
/// harmful by this much, in normalised units. Otherwise the node's program is
/// proved first.
const SMALLEST_UNPROVED_VIOLATION: f64 = 1e-6;

struct RobustNode {
    /// What the node has decided about each of the follower's actions.
    reaches: Vec<Reach>,
    /// The optimal strategy of the node's program.
    mix: Mix,
    value: ObjectiveValue,
    /// Whether the solver proved the optimum. If not, `value` is only an upper
    /// bound, and `mix` only a guide.
    is_proved: bool,
}

/// Lower bounds on how safe an open action is at a node's optimum. The action
/// does no harm if either bound is positive.
#[derive(Clone, Copy)]
struct OpenActionMargins {
    action: usize,
    /// A lower bound on how far the action is out of reach.
    clearance: f64,
    /// A lower bound on what the action gives the leader beyond the node's
    /// value.
    surplus: f64,
}

struct RobustSearch<'a> {
    matrices: Bimatrix<'a>,
    solver: &'a Solver<'a>,
    /// The value of the best strategy so far.
    lower_bound: ObjectiveValue,
}

/// Returns the best strategy, in exact numbers, if any is worth more than
/// `lower_bound`.
pub fn improve(
    matrices: Bimatrix,
    margin: &Margin,
    lower_bound: ObjectiveValue,
    solver: &Solver,
) -> Result<Option<Mix>, LpError> {
    let mut search = RobustSearch {
        matrices,
        solver,
        lower_bound,
    };
    let (task, mut winner) = (solver.watch.task("branches", None), None);
    for (best, root) in search.roots(margin)? {
        if !root.value.exceeds(&search.lower_bound) {
            continue;
        }
        let clearances = Clearances::new(matrices, margin, best);
        if let Some(found) = search.explore(&clearances, root, &task)? {
            winner = Some((clearances, found));
        }
    }
    let Some((clearances, node)) = winner else {
        return Ok(None);
    };
    if node.mix.exact.is_some() {
        return Ok(Some(node.mix));
    }
    // The winner is solved again exactly, because some actions lie just on the
    // margin and floats cannot show on which side.
    let exact = RobustSearch {
        matrices,
        solver: &Solver::new(Backend::Exact, solver.watch),
        lower_bound: ObjectiveValue::NEG_INFINITY,
    };
    let found = exact.prove(&clearances, node.reaches)?;
    Ok(Some(found.ok_or(LpError::Inconsistent)?.mix))
}

impl RobustSearch<'_> {
    /// Returns a root node for each action that may be the best response at the
    /// optimum, by falling value.
    fn roots(&self, margin: &Margin) -> Result<Vec<(usize, RobustNode)>, LpError> {
        let (mut roots, actions) = (Vec::new(), 0..self.matrices.leader.columns());
        for best in actions.clone() {
            if !column_maximum(self.matrices.leader, best, self.solver).exceeds(&self.lower_bound) {
                continue;
            }
            let clearances = Clearances::new(self.matrices, margin, best);
            let reach = |action| match clearances.is_always_near(action) {
                true => Reach::Within,
                false => Reach::Open,
            };
            let root = self.estimate(&clearances, actions.clone().map(reach).collect())?;
            roots.extend(root.map(|root| (best, root)));
        }
        roots.sort_by(|(_, a), (_, b)| b.value.float.total_cmp(&a.value.float));
        Ok(roots)
    }

    /// Searches depth first below `root`, raising the lower bound as it goes.
    /// Returns the best node, with every action decided, if it beats the bound
    /// that the search began with.
    fn explore(
        &mut self,
        clearances: &Clearances,
        root: RobustNode,
        task: &Task,
    ) -> Result<Option<RobustNode>, LpError> {
        let (mut stack, mut winner) = (vec![root], None);
        while let Some(mut node) = stack.pop() {
            task.advance(1)?;
            if !node.value.exceeds(&self.lower_bound) {
                continue;
            }
            let open_margins = self.open_margins(clearances, &node);
            let most = if node.is_proved {
                0.0
            } else {
                -SMALLEST_UNPROVED_VIOLATION
            };
            let violated = open_margins
                .iter()
                .filter(|each| each.clearance.max(each.surplus) <= most);
            // The product favours an action that moves both children far.
            let product = |each: &OpenActionMargins| each.clearance * each.surplus;
            if let Some(worst) = violated.max_by(|a, b| product(a).total_cmp(&product(b))) {
                stack.extend(self.children(clearances, &node, worst.action)?);
            } else if !node.is_proved {
                stack.extend(self.prove(clearances, node.reaches)?);
            } else {
                for OpenActionMargins {
                    action, clearance, ..
                } in open_margins
                {
                    node.reaches[action] = if clearance > 0.0 {
                        Reach::Out
                    } else {
                        Reach::Within
                    };
                }
                self.lower_bound = node.value.clone();
                winner = Some(node);
            }
        }
        Ok(winner)
    }

    /// Branches on `action`, and returns the children that may beat the lower
    /// bound. The better one comes last, so that it is popped first.
    fn children(
        &self,
        clearances: &Clearances,
        node: &RobustNode,
        action: usize,
    ) -> Result<Vec<RobustNode>, LpError> {
        let mut children = Vec::new();
        for reach in [Reach::Within, Reach::Out] {
            let mut reaches = node.reaches.clone();
            reaches[action] = reach;
            children.extend(self.estimate(clearances, reaches)?);
        }
        children.sort_by(|a, b| a.value.float.total_cmp(&b.value.float));
        Ok(children)
    }

    /// Makes a node from a float estimate, or by a proof if the estimate is
    /// unclear. Returns `None` if the node cannot beat the lower bound.
    fn estimate(
        &self,
        clearances: &Clearances,
        reaches: Vec<Reach>,
    ) -> Result<Option<RobustNode>, LpError> {
        let (lower_bound, watch) = (self.lower_bound.float, self.solver.watch);
        match self.on_program(clearances, &reaches, |it| it.estimate(lower_bound, watch))? {
            MaxMinEstimate::Beaten => Ok(None),
            MaxMinEstimate::Unclear => self.prove(clearances, reaches),
            MaxMinEstimate::Near { mix, upper_bound } => Ok(Some(RobustNode {
                reaches,
                mix,
                value: ObjectiveValue::from_float(upper_bound),
                is_proved: false,
            })),
        }
    }

    /// Makes a node by solving its program with a proof. Returns `None` only if
    /// the node cannot beat the lower bound.
    fn prove(
        &self,
        clearances: &Clearances,
        reaches: Vec<Reach>,
    ) -> Result<Option<RobustNode>, LpError> {
        let found = self.on_program(clearances, &reaches, |program| {
            program.improve(&self.lower_bound, Extra::Nothing, self.solver)
        })?;
        Ok(found.map(|optimum| RobustNode {
            reaches,
            mix: optimum.mix,
            value: optimum.value,
            is_proved: true,
        }))
    }

    /// Runs `work` on a node's program, which maximises the leader's worst
    /// value over the actions within reach.
    fn on_program<T>(
        &self,
        clearances: &Clearances,
        reaches: &[Reach],
        work: impl FnOnce(MaxMin<RobustRegion>) -> T,
    ) -> T {
        let within = (0..reaches.len()).filter(|&action| reaches[action] == Reach::Within);
        let region = RobustRegion {
            clearances,
            reaches,
        };
        work(MaxMin::new(
            &region,
            self.matrices.leader,
            &Vec::from_iter(within),
        ))
    }

    /// Returns the margins of each action that `node` leaves open.
    fn open_margins(&self, clearances: &Clearances, node: &RobustNode) -> Vec<OpenActionMargins> {
        let Bimatrix { leader, follower } = self.matrices;
        let at_least = |term: &dyn Fn(usize) -> f64, data_error: f64| {
            let terms = node.mix.weights.iter().map(|x| x.amount * term(x.at));
            terms
                .map(|term| term - WEIGHT_RELATIVE_ERROR * term.abs())
                .sum::<f64>()
                - 4.0 * data_error
        };
        let level = node.value.float
            + WEIGHT_RELATIVE_ERROR * node.value.float.abs()
            + self.solver.error_bound();
        let rounding = follower.data_error() + f64::EPSILON * follower.size();
        let margins_of = |action| OpenActionMargins {
            action,
            clearance: at_least(&|row| clearances.at(row, action), rounding),
            surplus: at_least(&|row| leader.at(row, action), leader.data_error()) - level,
        };
        let open = (0..node.reaches.len()).filter(|&action| node.reaches[action] == Reach::Open);
        open.map(margins_of).collect()
    }
}
