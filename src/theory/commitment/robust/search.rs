//! Branch and bound over the set of actions that the follower may pick.
//!
//! Fix a best action. Every other must then be either out of reach, at least
//! the margin behind, or allowed for, so that the leader's value is no more
//! than that action gives. A node has decided this for some, and its linear
//! program ignores the rest. If the optimum leaves one of those both within
//! reach and harmful, the node branches on it.
//!
//! Invariant: a strategy is accepted only if each open action is clearly out of
//! reach or clearly harmless. One too close to call is branched on, so only the
//! solver's proofs settle a tie.
//!
//! For example, take A = [2 4; 1 3], B = [1 0; 0 1] and the margin ½. With the
//! second action best, (½, ½) is worth 3½, but the first is within reach and
//! gives 1½. Allowing for it leaves 1½. Putting it out needs (¼, ¾), worth 3¼.

use super::margin::Margin;
use super::region::{Clearances, Reach, RobustRegion};
use crate::theory::commitment::Bimatrix;
use crate::theory::commitment::max_min::max_min;
use crate::theory::commitment::multiple_lps::column_maximum;
use crate::theory::lp::{Backend, Extra, LpError, Mix, ObjectiveValue, Optimum, Solver};

/// As a share of a sum's terms. It covers the error in a solver's weights.
const CLEAR: f64 = 1e-8;

struct Node {
    reaches: Vec<Reach>,
    optimum: Optimum,
}

struct Search<'a> {
    matrices: Bimatrix<'a>,
    solver: &'a Solver<'a>,
    lower_bound: ObjectiveValue,
}

enum Verdict {
    /// With every action decided, in a way that keeps the node's optimum.
    Accepted(Vec<Reach>),
    BranchOn(usize),
}

/// The best strategy, in exact numbers, if any is worth more than
/// `lower_bound`.
pub fn improve(
    matrices: Bimatrix,
    margin: &Margin,
    lower_bound: ObjectiveValue,
    solver: &Solver,
) -> Result<Option<Mix>, LpError> {
    let mut search = Search {
        matrices,
        solver,
        lower_bound,
    };
    let task = solver.watch.task("branches", None);
    let mut winner = None;
    for (best, root) in search.roots(margin)? {
        if !root.optimum.value.exceeds(&search.lower_bound) {
            break;
        }
        let (clearances, mut stack) = (Clearances::new(matrices, margin, best), vec![root]);
        while let Some(node) = stack.pop() {
            task.advance(1)?;
            if !node.optimum.value.exceeds(&search.lower_bound) {
                continue;
            }
            match search.judge(&clearances, &node) {
                Verdict::BranchOn(action) => {
                    stack.extend(search.children(&clearances, &node, action)?)
                }
                Verdict::Accepted(reaches) => {
                    search.lower_bound = node.optimum.value.clone();
                    winner = Some((best, Node { reaches, ..node }));
                }
            }
        }
    }
    let Some((best, node)) = winner else {
        return Ok(None);
    };
    if node.optimum.mix.exact.is_some() {
        return Ok(Some(node.optimum.mix));
    }
    // Some actions are just on the margin, and floats cannot show on which
    // side.
    let exact = Search {
        matrices,
        solver: &Solver::new(Backend::Exact, solver.watch),
        lower_bound: ObjectiveValue::NEG_INFINITY,
    };
    let found = exact.solve(&Clearances::new(matrices, margin, best), node.reaches)?;
    Ok(Some(found.ok_or(LpError::Inconsistent)?.optimum.mix))
}

impl Search<'_> {
    /// One for each action that may be the best, by falling value.
    fn roots(&self, margin: &Margin) -> Result<Vec<(usize, Node)>, LpError> {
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
            let root = self.solve(&clearances, actions.clone().map(reach).collect())?;
            roots.extend(root.map(|root| (best, root)));
        }
        roots.sort_by(|(_, a), (_, b)| b.optimum.value.compare(&a.optimum.value));
        Ok(roots)
    }

    /// The better one comes last.
    fn children(
        &self,
        clearances: &Clearances,
        node: &Node,
        action: usize,
    ) -> Result<Vec<Node>, LpError> {
        let mut children = Vec::new();
        for reach in [Reach::Within, Reach::Out] {
            let mut reaches = node.reaches.clone();
            reaches[action] = reach;
            children.extend(self.solve(clearances, reaches)?);
        }
        children.sort_by(|a, b| a.optimum.value.compare(&b.optimum.value));
        Ok(children)
    }

    /// `None` if it cannot beat the lower bound.
    fn solve(&self, clearances: &Clearances, reaches: Vec<Reach>) -> Result<Option<Node>, LpError> {
        let within = (0..reaches.len()).filter(|&action| reaches[action] == Reach::Within);
        let region = RobustRegion {
            clearances,
            reaches: &reaches,
        };
        let found = max_min(
            &region,
            self.matrices.leader,
            &Vec::from_iter(within),
            &self.lower_bound,
            Extra::Nothing,
            self.solver,
        )?;
        Ok(found.map(|optimum| Node { reaches, optimum }))
    }

    fn judge(&self, clearances: &Clearances, node: &Node) -> Verdict {
        let Bimatrix { leader, follower } = self.matrices;
        let Optimum { mix, value, .. } = &node.optimum;
        // What the sum certainly exceeds.
        let at_least = |term: &dyn Fn(usize) -> f64, data_error: f64| {
            let terms = mix.weights.iter().map(|x| x.amount * term(x.at));
            terms.map(|term| term - CLEAR * term.abs()).sum::<f64>() - 4.0 * data_error
        };
        let level = value.float + CLEAR * value.float.abs() + self.solver.error_bound();
        let (mut reaches, mut worst) = (node.reaches.clone(), None);
        for (action, reach) in reaches.iter_mut().enumerate() {
            if *reach != Reach::Open {
                continue;
            }
            let rounding = follower.data_error() + f64::EPSILON * follower.size();
            let clearance = at_least(&|row| clearances.at(row, action), rounding);
            let surplus = at_least(&|row| leader.at(row, action), leader.data_error()) - level;
            if clearance > 0.0 {
                *reach = Reach::Out;
            } else if surplus > 0.0 {
                *reach = Reach::Within;
            } else if worst.is_none_or(|(_, most)| clearance * surplus > most) {
                // The product favours an action that moves both children far.
                worst = Some((action, clearance * surplus));
            }
        }
        match worst {
            Some((action, _)) => Verdict::BranchOn(action),
            None => Verdict::Accepted(reaches),
        }
    }
}
