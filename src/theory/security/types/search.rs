//! Depth-first branch and bound over the types' targets.
//!
//! A branch is dropped if narrowing leaves it empty, or if its linear program
//! or its Lagrangian bound shows that it cannot beat the incumbent. Otherwise
//! it is split on one type: either that type attacks a given target, or it does
//! not.
//!
//! Invariant: the incumbent is always a plan that `lp::Solver` has proved, and
//! any value that a search in floats gives up is added to the solver's error
//! bound.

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

/// The most steps of the search for multipliers at the root.
const ROOT_SUBGRADIENT_STEPS: usize = 300;
/// The most steps at any other node, which needs fewer because it starts from
/// its parent's multipliers.
const SUBGRADIENT_STEPS: usize = 40;
/// A node's linear program is expensive, and seldom prunes unless choices tie.
/// So one is tried only once in this many nodes.
const NODES_TO_A_PROGRAM: usize = 256;
/// Each program that prunes its node allows this many more to be tried.
const PROGRAMS_TO_A_SUCCESS: usize = 4;
/// A program with a huge penalty must be solved exactly, and counts as this
/// many ordinary ones.
const EXACT_COST: usize = 64;
/// Two offers count as tied if a change of coverage this small would swap them.
/// A program's float bound is also checked by a proof if it is within this of
/// the incumbent, in the program's units. Neither use can prune wrongly.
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

/// A node that waits to be explored, with what it inherits from its parent.
#[derive(Clone)]
struct TargetBranch {
    node: CoverageNode,
    multipliers: Vec<MultiplierPair>,
    /// A label for each target. Two targets have the same label if nothing yet
    /// tells them apart.
    twins: Vec<usize>,
    /// Whether this branch or an ancestor has reached the point where every
    /// type's level alone gives its value, so that the program is no longer a
    /// loose relaxation.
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

    /// Returns the optimum. `start` is a feasible target for each type, if such
    /// a choice is known.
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

    /// Returns what the types attack if nothing is covered, which floats tell
    /// exactly.
    fn undeterred(&self) -> Vec<usize> {
        let count = self.objectives.targets();
        (self.objectives.attackers.iter())
            .map(|attacker| argmax(attacker.values()[count..].iter().copied()).0)
            .collect()
    }

    /// Returns the value at or below which a bound leaves no room for a better
    /// plan. It is one float below the incumbent's, because an exact value is
    /// within one rounding of its float.
    fn goal(&self) -> f64 {
        (self.incumbent.as_ref()).map_or(f64::NEG_INFINITY, |found| found.value.float.next_down())
    }

    /// Solves the program for these targets, unless they have been tried, and
    /// keeps the plan if it beats the incumbent.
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

    /// Narrows and bounds the branch. Returns its bound if it must be split, or
    /// `None` if nothing more in it can beat the incumbent.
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

    /// Whether the branch's linear program prunes it. The program is tried only
    /// when one is due, or is likely to be decisive.
    fn is_cut_by_program(&mut self, branch: &mut TargetBranch) -> Result<bool, LpError> {
        let node = &branch.node;
        let kinds = || 0..node.choices.len();
        let is_level_enough = |kind| self.objectives.is_level_enough(kind, node.targets(kind));
        // The first time that every type's level is enough, the program will
        // likely end the branch.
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

    /// Whether the program, solved with a proof, prunes its branch. If its
    /// optimum beats the incumbent, the targets that the types would attack
    /// there are tried first.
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

    /// Whether the search may give up `excess` of the objective. If so, that
    /// amount is recorded in the solver's error bound.
    fn is_negligible(&self, excess: f64) -> bool {
        let is_negligible = excess <= self.solver.slack(self.objectives.defender);
        if is_negligible {
            self.solver.allow_for(excess);
        }
        is_negligible
    }

    /// Whether a float bound on the program prunes the branch. The program's
    /// optimum also suggests targets to try. Its multipliers suggest Lagrange
    /// multipliers, which are all but the best in a nearly zero-sum game.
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

    /// Splits the branch on the type whose picks in the relaxation most
    /// overstate what its true response would earn. One part holds that type to
    /// the target that it picked most often, and is searched first. The other
    /// part forbids that target and its twins, which could do no better.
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

/// Returns what one type would attack under this coverage, as far as floats can
/// tell.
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
