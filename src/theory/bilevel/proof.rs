//! Proves an optimum by branching on complementarity (Bard and Moore, 1990).
//!
//! A node is the relaxation with some of its pairs decided. One child makes the
//! follower's inequality tight, and the other makes its multiplier zero. So no
//! multiplier needs a guessed upper bound. A node whose solution has no pair
//! with both a slack and a multiplier is a commitment with a true response.

use super::error::BilevelError;
use super::relaxation::{ComplementaryPair, KktRelaxation};
use super::search::LeaderSearch;
use crate::base::watch::{Stopped, Watch};
use crate::theory::branching::{BranchingOutcome, BranchingProblem, OpenNode, branch_and_bound};
use crate::theory::numeric::argmax;
use crate::theory::smooth::Neighbourhood;
use crate::theory::sparse::{
    ActiveSet, Bounds, ProgramStatus, Scaling, WarmStart, solve_with_good_lp,
};

/// How far a scaled entry may lie outside its bounds.
const TOLERANCE: f64 = 1e-11;
/// The same, under a given commitment. That may be a rounded optimum, at which
/// the follower has only one point left.
const RESPONSE_TOLERANCE: f64 = 1e-10;
/// A scaled slack or multiplier counts as zero below this.
const ZERO: f64 = 1e-9;
/// A node is dropped unless it could add this share to the incumbent.
const LEAST_GAIN: f64 = 1e-10;
/// The objective is in doubt by this share of its largest scaled coefficient.
const OBJECTIVE_NOISE: f64 = 1e-13;
/// A gap that is below this share of the bound counts as closed.
pub const CLOSED_GAP: f64 = 1e-7;
/// The search stops with an open gap when its nodes times the program's entries
/// pass this. That bounds both its memory and its time.
const MOST_WORK: usize = 40_000_000;

pub enum ProofVerdict {
    /// No play under this choice is worth more than the bound.
    Bounded(BranchingOutcome),
    /// The game does not have the form that a proof needs.
    NotApplicable,
}

/// A node that has been solved, and the pair on which it will be split.
struct KktNode {
    /// The pairs that have been decided, each with whether it is tight.
    decided: Vec<(u32, bool)>,
    pair: usize,
    start: WarmStart,
}

struct KktTree<'a> {
    solver: ActiveSet,
    /// The same rows, for finding the multipliers that fit a point best.
    dual_solver: ActiveSet,
    root_bounds: Vec<Bounds>,
    units: Vec<f64>,
    pairs: Vec<ComplementaryPair>,
    constant: f64,
    /// How far rounding can put out a bound that should be zero.
    noise: f64,
    /// The number of the case's own variables.
    variables: usize,
    /// The best value so far, and its point unless it is only the floor.
    incumbent: (f64, Option<Vec<f64>>),
    /// The highest bound of a node that the solver failed on.
    unsolved: f64,
    uses_good_lp: bool,
    watch: &'a Watch,
}

impl LeaderSearch<'_> {
    /// Tries to prove an optimum, and makes it the incumbent.
    pub fn prove(&mut self) -> Result<ProofVerdict, BilevelError> {
        let problem = self.problem;
        let relaxation = match &mut self.models[..] {
            [] => {
                let (bound, is_complete) = (f64::NEG_INFINITY, true);
                return Ok(ProofVerdict::Bounded(BranchingOutcome {
                    bound,
                    is_complete,
                }));
            }
            [only] if !self.must_satisfy && !problem.has_satisficing_follower() => {
                KktRelaxation::of(only)
            }
            _ => None,
        };
        let is_solvable =
            |it: &KktRelaxation| !problem.uses_good_lp || it.program.quadratic.is_empty();
        let Some(KktRelaxation {
            mut program,
            constant,
            pairs,
        }) = relaxation.filter(is_solvable)
        else {
            return Ok(ProofVerdict::NotApplicable);
        };
        let Scaling { units } = Scaling::apply(&mut program);
        let quadratic = program.quadratic.iter().map(|it| &it.value);
        let sizes = program.linear.iter().chain(quadratic).map(|it| it.abs());
        let noise = OBJECTIVE_NOISE * sizes.fold(0.0, f64::max);
        let solver = ActiveSet::new(
            program,
            problem.commitment.map_or(TOLERANCE, |_| RESPONSE_TOLERANCE),
        );
        let mut dual_solver = solver.clone();
        dual_solver.program.quadratic.clear();
        let mut tree = KktTree {
            root_bounds: solver.program.bounds.clone(),
            solver,
            dual_solver,
            units,
            pairs,
            constant,
            noise,
            variables: self.models[0].bounds.len(),
            incumbent: (self.floor, None),
            unsolved: f64::NEG_INFINITY,
            uses_good_lp: problem.uses_good_lp,
            watch: problem.watch,
        };
        let roots = tree
            .solve_node(Vec::new(), f64::INFINITY)?
            .into_iter()
            .collect();
        let most_nodes = MOST_WORK / tree.root_bounds.len();
        let mut proof = branch_and_bound(&mut tree, roots, most_nodes, problem.watch)?;
        proof.is_complete &= tree.unsolved <= tree.cutoff();
        proof.bound = proof.bound.max(tree.unsolved).max(tree.incumbent.0) - noise;
        if let (value, Some(mut point)) = tree.incumbent {
            let bounds = &self.models[0].bounds;
            (point.iter_mut().zip(bounds)).for_each(|(it, bounds)| *it = bounds.nearest(*it));
            // The follower's own search has the last word. If rounding makes it
            // disagree, a walk from the point mends that.
            let is_short = |reached: f64| reached < value - CLOSED_GAP * value.abs() - noise;
            if is_short(self.respond(0, &point)?.1) {
                self.start_from(0, &point, Neighbourhood::Adjacent)?;
                let reached = self
                    .incumbent
                    .as_ref()
                    .map(|it| it.value.value + it.value.error / ZERO.sqrt());
                proof.is_complete &= !is_short(reached.unwrap_or(self.floor));
            }
        }
        Ok(match proof.bound {
            // Before a given commitment is refused, the search tries it too,
            // since that allows for the commitment's rounding.
            f64::NEG_INFINITY if problem.commitment.is_some() => ProofVerdict::NotApplicable,
            f64::INFINITY => ProofVerdict::NotApplicable,
            _ => ProofVerdict::Bounded(proof),
        })
    }
}

impl KktTree<'_> {
    /// Solves the node in which the pairs are so `decided`, from the solver's
    /// present point. Returns it unless that settles it.
    fn solve_node(
        &mut self,
        decided: Vec<(u32, bool)>,
        parent_bound: f64,
    ) -> Result<Option<OpenNode<KktNode>>, Stopped> {
        let bounds = &mut self.solver.program.bounds;
        bounds.copy_from_slice(&self.root_bounds);
        for &(pair, is_tight) in &decided {
            let (pair, root) = (self.pairs[pair as usize], &self.root_bounds);
            match (is_tight, pair.is_upper) {
                (false, _) => bounds[pair.multiplier] = Bounds::ZERO,
                (true, true) => bounds[pair.quantity].low = root[pair.quantity].high,
                (true, false) => bounds[pair.quantity].high = root[pair.quantity].low,
            }
        }
        match run(&mut self.solver, self.uses_good_lp, self.watch)? {
            ProgramStatus::Optimal => {}
            ProgramStatus::Infeasible => return Ok(None),
            ProgramStatus::Unbounded | ProgramStatus::Stalled => {
                self.unsolved = self.unsolved.max(parent_bound);
                return Ok(None);
            }
        }
        let bound = self.constant + self.solver.objective();
        if bound <= self.incumbent.0 {
            return Ok(None);
        }
        let Some(pair) = self.most_violated_pair()? else {
            let values = self.solver.values.iter().zip(&self.units);
            let point = values.take(self.variables).map(|(it, unit)| it * unit);
            self.incumbent = (bound, Some(point.collect()));
            return Ok(None);
        };
        let start = self.solver.warm_start();
        let node = KktNode {
            decided,
            pair,
            start,
        };
        Ok(Some(OpenNode { bound, node }))
    }

    /// Returns the pair to branch on at the solver's point, or `None` if that
    /// point has a true response.
    ///
    /// Where the objective ignores the multipliers, the solver's are arbitrary.
    /// So they are replaced by those that leave the least duality gap, and the
    /// pair is the one that adds most to that gap.
    fn most_violated_pair(&mut self) -> Result<Option<usize>, Stopped> {
        let (solver, dual) = (&self.solver, &mut self.dual_solver);
        let slack = |pair: &ComplementaryPair| {
            let (value, root) = (
                solver.values[pair.quantity],
                self.root_bounds[pair.quantity],
            );
            let slack = if pair.is_upper {
                root.high - value
            } else {
                value - root.low
            };
            match slack > ZERO * (1.0 + value.abs()) {
                true => slack * self.units[pair.quantity] * self.units[pair.multiplier],
                false => 0.0,
            }
        };
        let slacks: Vec<f64> = self.pairs.iter().map(slack).collect();
        let mut multipliers = &solver.values;
        if solver.program.linear[self.variables..]
            .iter()
            .all(|&it| it == 0.0)
        {
            dual.program.bounds.copy_from_slice(&solver.program.bounds);
            for variable in 0..self.variables {
                dual.program.bounds[variable] = Bounds::at(solver.values[variable]);
            }
            dual.program.linear.fill(0.0);
            for (pair, slack) in self.pairs.iter().zip(&slacks) {
                dual.program.linear[pair.multiplier] = -slack;
            }
            let first_row = dual.program.variables();
            let conditions = dual
                .program
                .matrix
                .iter()
                .find(|it| it.column >= self.variables);
            let first_condition = first_row + conditions.map_or(0, |it| it.row);
            dual.program.bounds[first_row..first_condition].fill(Bounds::FREE);
            if run(dual, self.uses_good_lp, self.watch)? == ProgramStatus::Optimal {
                multipliers = &dual.values;
            }
        }
        let violation =
            |(pair, slack): (&ComplementaryPair, &f64)| match multipliers[pair.multiplier] {
                multiplier if multiplier > ZERO => multiplier * slack,
                _ => 0.0,
            };
        let (pair, most) = argmax(self.pairs.iter().zip(&slacks).map(violation));
        Ok((most > 0.0).then_some(pair))
    }
}

fn run(
    solver: &mut ActiveSet,
    uses_good_lp: bool,
    watch: &Watch,
) -> Result<ProgramStatus, Stopped> {
    match uses_good_lp {
        true => solve_with_good_lp(&solver.program, &mut solver.values, watch),
        false => Ok(solver.solve()),
    }
}

impl BranchingProblem for KktTree<'_> {
    type Node = KktNode;

    fn cutoff(&self) -> f64 {
        match self.incumbent.0 {
            value if value.is_finite() => value + LEAST_GAIN * value.abs() + self.noise,
            none => none,
        }
    }

    fn branch(
        &mut self,
        OpenNode { bound, node }: OpenNode<KktNode>,
        children: &mut Vec<OpenNode<KktNode>>,
    ) -> Result<(), Stopped> {
        for is_tight in [false, true] {
            let decided = [&node.decided[..], &[(node.pair as u32, is_tight)]].concat();
            self.solver.restore(&node.start);
            children.extend(self.solve_node(decided, bound)?);
        }
        Ok(())
    }
}
