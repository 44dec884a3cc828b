//! Depth-first branch and bound over the types' targets.

use std::collections::HashSet;

use super::bound::{LagrangianBound, LagrangianRelaxation};
use super::lines::{Lines, Prospect};
use super::node::{CoverageNode, TargetChoice};
use super::objectives::SecurityObjectives;
use super::program::CoverageProgram;
use super::subproblem::MultiplierPair;
use super::valued_plan::ValuedPlan;
use crate::theory::lp::{LpError, ObjectiveValue, Program, Solver, relax};
use crate::theory::number::Rational;
use crate::theory::numeric::argmax;

/// Of the search for prices. A node starts from its parent's.
const ROOT_SUBGRADIENT_STEPS: usize = 300;
const SUBGRADIENT_STEPS: usize = 40;
/// A node's linear program is dear, and seldom prunes unless choices tie. So
/// one is tried every so many nodes, and each success pays for some more.
const NODES_TO_A_PROGRAM: usize = 256;
const PROGRAMS_TO_A_SUCCESS: usize = 4;
/// Beside a penalty it must be solved exactly, which is this much dearer.
const EXACT_COST: usize = 64;
/// Offers that a change of coverage this small would swap count as tied.
const NEAR_TIE_TOLERANCE: f64 = 1e-9;

pub struct TargetSearch<'a> {
    objectives: &'a SecurityObjectives<'a>,
    lines: &'a Lines,
    solver: &'a Solver<'a>,
    relaxation: LagrangianRelaxation<'a>,
    incumbent: Option<ValuedPlan>,
    /// The choices of targets whose programs have been solved.
    tried: HashSet<Vec<usize>>,
    nodes: usize,
    /// The count of nodes at which the next program is due.
    next_program: usize,
}

#[derive(Clone)]
struct TargetBranch {
    node: CoverageNode,
    multipliers: Vec<MultiplierPair>,
    /// Targets have the same number here if nothing yet tells them apart.
    twins: Vec<usize>,
    was_decisive: bool,
}

impl<'a> TargetSearch<'a> {
    pub fn new(
        objectives: &'a SecurityObjectives<'a>,
        lines: &'a Lines,
        solver: &'a Solver<'a>,
    ) -> Self {
        Self {
            objectives,
            lines,
            solver,
            relaxation: LagrangianRelaxation::new(lines),
            incumbent: None,
            tried: HashSet::new(),
            nodes: 0,
            next_program: 0,
        }
    }

    /// The optimum. `start` is a feasible choice of targets, if one is known.
    pub fn run(mut self, start: Option<Vec<usize>>) -> Result<ValuedPlan, LpError> {
        self.offer(start.unwrap_or_else(|| self.undeterred()))?;
        let task = self.solver.watch.task("nodes", None);
        let mut pending = vec![TargetBranch {
            node: CoverageNode::root(self.objectives),
            multipliers: vec![
                MultiplierPair::default();
                self.lines.prospects.len() * self.lines.targets()
            ],
            twins: self.objectives.twins(),
            was_decisive: false,
        }];
        while let Some(mut branch) = pending.pop() {
            if let Some(bound) = self.explore(&mut branch)? {
                self.split(branch, &bound, &mut pending);
            }
            self.nodes += 1;
            task.advance(1)?;
        }
        self.incumbent.ok_or(LpError::Inconsistent)
    }

    /// What the types attack if nothing is covered, which floats tell exactly.
    fn undeterred(&self) -> Vec<usize> {
        let count = self.objectives.targets();
        (self.objectives.attackers.iter())
            .map(|attacker| argmax(attacker.values()[count..].iter().copied()).0)
            .collect()
    }

    /// No bound at or below this leaves room for a better plan. An exact value
    /// is within one rounding of its float.
    fn goal(&self) -> f64 {
        (self.incumbent.as_ref()).map_or(f64::NEG_INFINITY, |found| found.value.float.next_down())
    }

    fn offer(&mut self, targets: Vec<usize>) -> Result<(), LpError> {
        if !self.tried.contains(&targets) {
            let rival = self.incumbent.as_ref().map(|found| &found.value);
            if let Some(found) =
                ValuedPlan::best_for(self.objectives, &targets, rival, self.solver)?
            {
                self.incumbent = Some(found);
            }
            self.tried.insert(targets);
        }
        Ok(())
    }

    /// `None` if nothing in the branch can beat the incumbent.
    fn explore(&mut self, branch: &mut TargetBranch) -> Result<Option<LagrangianBound>, LpError> {
        if !branch.node.narrow(self.lines) || self.is_cut_by_program(branch)? {
            return Ok(None);
        }
        let TargetBranch {
            node, multipliers, ..
        } = branch;
        let (goal, watch) = (self.goal(), self.solver.watch);
        let steps = if self.nodes == 0 {
            ROOT_SUBGRADIENT_STEPS
        } else {
            SUBGRADIENT_STEPS
        };
        let bound = self
            .relaxation
            .minimise(node, multipliers, goal, steps, watch)?;
        if bound.value <= goal {
            return Ok(None);
        }
        if let Some(targets) = node.only_targets() {
            self.offer(targets)?;
            return Ok(None);
        }
        self.relaxation.trim(node, multipliers, goal);
        Ok(node
            .choices
            .iter()
            .all(|choices| !choices.is_empty())
            .then_some(bound))
    }

    fn is_cut_by_program(&mut self, branch: &mut TargetBranch) -> Result<bool, LpError> {
        let node = &branch.node;
        let kinds = || 0..node.choices.len();
        let is_level_enough = |kind| self.objectives.is_level_enough(kind, node.targets(kind));
        // The first time that this holds, the program will likely end the
        // branch.
        let is_decisive = !branch.was_decisive && kinds().all(is_level_enough);
        branch.was_decisive |= is_decisive;
        if !is_decisive && self.nodes < self.next_program || node.only_targets().is_some() {
            return Ok(false);
        }
        let program = CoverageProgram::new(self.objectives, kinds().map(|kind| node.targets(kind)));
        let is_due = is_decisive || self.nodes >= EXACT_COST * NODES_TO_A_PROGRAM;
        let (is_cut, cost) = match program.accuracy().is_well_scaled {
            true => (self.is_cut_in_floats(&program, branch)?, NODES_TO_A_PROGRAM),
            false if is_due => (
                self.is_cut_by_proof(&program)?,
                EXACT_COST * NODES_TO_A_PROGRAM,
            ),
            false => (false, NODES_TO_A_PROGRAM),
        };
        self.next_program = match is_cut {
            _ if is_decisive => self.next_program,
            true => self
                .next_program
                .saturating_sub(PROGRAMS_TO_A_SUCCESS * cost),
            false => self.next_program + cost,
        };
        Ok(is_cut)
    }

    /// If the program's optimum is better, this tries the targets that the
    /// types would attack there.
    fn is_cut_by_proof(&mut self, program: &CoverageProgram) -> Result<bool, LpError> {
        let rival = self.incumbent.as_ref().map(|found| &found.value);
        let Some(optimum) = program.improve(rival, self.solver)? else {
            return Ok(true);
        };
        let chances = program.chances(&optimum.mix.weights);
        let responses = self
            .lines
            .prospects
            .iter()
            .enumerate()
            .map(|(kind, prospects)| {
                let best = (0..prospects.len()).find(|&t| program.is_best(&optimum, kind, t));
                best.unwrap_or_else(|| response(prospects, &chances))
            });
        self.offer(responses.collect())?;
        let excess = self
            .incumbent
            .as_ref()
            .map(|found| optimum.value.minus(&found.value));
        Ok(match excess {
            Some(ObjectiveValue {
                exact: Some(excess),
                ..
            }) => *excess <= Rational::ZERO,
            excess => excess.is_some_and(|excess| self.is_negligible(excess.float)),
        })
    }

    /// Whether the search may give up this much. If so, it counts as error.
    fn is_negligible(&self, excess: f64) -> bool {
        let is_negligible = excess <= self.solver.slack(self.objectives.defender);
        if is_negligible {
            self.solver.allow_for(excess);
        }
        is_negligible
    }

    /// The program's optimum also suggests targets to try, and its multipliers
    /// suggest prices, which are all but the best in a nearly zero-sum game.
    fn is_cut_in_floats(
        &mut self,
        program: &CoverageProgram,
        branch: &mut TargetBranch,
    ) -> Result<bool, LpError> {
        let (unit, watch) = (program.unit(), self.solver.watch);
        let (upper_bound, chances) = relax(program, self.goal() / unit, watch, |found| {
            let lower_multipliers = program.lower_multipliers(found.multipliers);
            self.relaxation
                .consider(&branch.node, &mut branch.multipliers, lower_multipliers);
            let chances = found.is_optimal.then(|| program.chances(found.point));
            (found.upper_bound * unit, chances)
        })?;
        if let Some(chances) = chances.filter(|_| !self.solver.is_exact()) {
            let responses = self
                .lines
                .prospects
                .iter()
                .map(|each| response(each, &chances));
            self.offer(responses.collect())?;
        }
        let excess = upper_bound - self.goal();
        Ok(self.is_negligible(excess)
            || excess <= NEAR_TIE_TOLERANCE * unit && self.is_cut_by_proof(program)?)
    }

    /// Takes the type whose picks most overstate what its response would earn.
    /// One part holds it to its favourite, and is searched first. The other
    /// forbids that, and its twins, which could do no better.
    fn split(
        &self,
        mut branch: TargetBranch,
        bound: &LagrangianBound,
        pending: &mut Vec<TargetBranch>,
    ) {
        let overstatement = |(kind, choices): (usize, &Vec<TargetChoice>)| {
            if choices.len() == 1 {
                return f64::NEG_INFINITY;
            }
            if (self.objectives).is_level_enough(kind, branch.node.targets(kind)) {
                return f64::MIN;
            }
            let prospects = &self.lines.prospects[kind];
            let worth = |target: usize| prospects[target].worth(bound.chances[target]);
            let picked =
                |choice: &TargetChoice| bound.picked[kind][choice.target] * worth(choice.target);
            let stated: f64 = choices.iter().map(picked).sum();
            (stated - worth(response(prospects, &bound.chances))).max(f64::MIN)
        };
        let (kind, _) = argmax(branch.node.choices.iter().enumerate().map(overstatement));
        let choices = &branch.node.choices[kind];
        let favourite = choices[argmax(choices.iter().map(|it| bound.picked[kind][it.target])).0];
        let mut held = branch.clone();
        held.node.choices[kind] = vec![favourite];
        held.twins[favourite.target] = self.lines.targets() + favourite.target;
        let (twins, others) = (&branch.twins, &mut branch.node.choices[kind]);
        others.retain(|other| twins[other.target] != twins[favourite.target]);
        if !others.is_empty() {
            pending.push(branch);
        }
        pending.push(held);
    }
}

/// What one type would attack under this coverage, as far as floats can tell.
fn response(prospects: &[Prospect], chances: &[f64]) -> usize {
    let offers = || prospects.iter().zip(chances);
    let (_, assured) = argmax(offers().map(|(prospect, &chance)| prospect.least.at(chance)));
    let worth = |(prospect, &chance): (&Prospect, &f64)| match prospect
        .most
        .at(chance - NEAR_TIE_TOLERANCE)
        >= assured
    {
        true => prospect.worth(chance),
        false => f64::NEG_INFINITY,
    };
    argmax(offers().map(worth)).0
}
