//! A Lagrangian bound on a node, much like the relaxation of MIP-p-S (Casorrán
//! and others, 2019).
//!
//! In a real plan, the coverage of each target is at least what every type
//! *needs* there to be held to its level. It is also at most what every type
//! *allows*: any coverage, except at the target that the type attacks. The
//! relaxation moves these constraints into the objective, with the multipliers
//! `lower` and `upper`. Each type then picks its target and its level by itself
//! (see `subproblem`). The defender picks the coverage by a fractional
//! knapsack, in which a target is worth its `lower` multipliers less its
//! `upper` ones.
//!
//! Invariant: the added terms are never negative for a real plan, so any
//! multipliers that are not negative give an upper bound. The volume algorithm
//! (Barahona and Anbil, 2000), a subgradient method that averages its
//! directions, looks for multipliers that give a low one.

use super::lines::Lines;
use super::node::CoverageNode;
use super::subproblem::{MultiplierPair, TypeSubproblem};
use crate::base::watch::{Stopped, Watch};
use crate::theory::numeric::{dot_product_error, larger};

/// The *step factor* is the share of the gap between the bound and the goal
/// that a step aims to close. This is its value at the start of each node.
const FIRST_STEP_FACTOR: f64 = 0.2;
/// The step factor is multiplied by this after a step that lowers the bound.
const STEP_FACTOR_GROWTH: f64 = 1.1;
/// The step factor is multiplied by this after a step that does not.
const STEP_FACTOR_DECAY: f64 = 0.85;
/// The number of bisections with which each end of a choice's range is trimmed.
const TRIMMING_BISECTIONS: usize = 4;
/// The cap on the step factor. Polyak's step converges only for factors up to
/// 2.
const GREATEST_STEP_FACTOR: f64 = 2.0;
/// A bound is raised by this many times the rounding of a sum of its terms,
/// since the terms are themselves rounded.
const ROUNDING_MARGIN: f64 = 4.0;

/// A choice, with the coverage that is best for it.
#[derive(Clone, Copy)]
struct Pick {
    choice: usize,
    chance: f64,
    value: f64,
}

/// An upper bound on a node, with the averaged solutions that guide branching.
pub struct LagrangianBound {
    pub value: f64,
    /// The defender's coverage, averaged over the steps.
    pub chances: Vec<f64>,
    /// For each type and target, the share of the steps in which the type
    /// picked that target.
    pub picked: Vec<Vec<f64>>,
}

pub struct LagrangianRelaxation<'a> {
    lines: &'a Lines,
    subproblems: Vec<TypeSubproblem>,
    /// Each type's pick in the last evaluation.
    picks: Vec<Pick>,
    /// The defender's coverage in the last evaluation.
    coverage: Vec<f64>,
    /// Scratch space for the knapsack: each target's net multiplier, and its
    /// index.
    net: Vec<(f64, usize)>,
}

impl<'a> LagrangianRelaxation<'a> {
    pub fn new(lines: &'a Lines) -> Self {
        Self {
            lines,
            subproblems: lines
                .prospects
                .iter()
                .map(|_| TypeSubproblem::default())
                .collect(),
            picks: Vec::new(),
            coverage: vec![0.0; lines.targets()],
            net: Vec::new(),
        }
    }

    /// Gives each subproblem its kinks at this node.
    fn visit(&mut self, node: &CoverageNode) {
        let pairs = self.subproblems.iter_mut().zip(&self.lines.prospects);
        for (kind, (subproblem, prospects)) in pairs.enumerate() {
            node.kinks(
                prospects,
                node.least_offer(kind, prospects),
                &mut subproblem.kinks,
            );
        }
    }

    /// Replaces `multipliers` by `lower_multipliers`, with every `upper` at
    /// zero, if that gives a smaller bound.
    pub fn consider(
        &mut self,
        node: &CoverageNode,
        multipliers: &mut Vec<MultiplierPair>,
        lower_multipliers: Vec<f64>,
    ) {
        let offered: Vec<MultiplierPair> = lower_multipliers
            .into_iter()
            .map(|lower| MultiplierPair { lower, upper: 0.0 })
            .collect();
        self.visit(node);
        if self.evaluate(node, &offered) < self.evaluate(node, multipliers) {
            *multipliers = offered;
        }
    }

    /// Returns the bound at these multipliers, rounded up, and records the
    /// picks and the coverage that reach it. The multipliers are ordered by
    /// type, and then by target.
    fn evaluate(&mut self, node: &CoverageNode, multipliers: &[MultiplierPair]) -> f64 {
        let count = self.lines.targets();
        let (mut total, mut size) = (0.0, 0.0);
        self.picks.clear();
        self.net.clear();
        self.net.extend((0..count).map(|target| (0.0, target)));
        for (kind, multipliers) in multipliers.chunks(count).enumerate() {
            let (subproblem, prospects) =
                (&mut self.subproblems[kind], &self.lines.prospects[kind]);
            subproblem.set_multipliers(multipliers);
            let mut best = Pick {
                choice: 0,
                chance: 0.0,
                value: f64::NEG_INFINITY,
            };
            for (at, choice) in node.choices[kind].iter().enumerate() {
                let lagrangian = subproblem.lagrangian(choice.target, node, prospects, multipliers);
                let chance = lagrangian.best_chance(choice);
                let value = lagrangian.at(chance);
                if value > best.value || value.is_nan() {
                    best = Pick {
                        choice: at,
                        chance,
                        value,
                    };
                }
            }
            self.picks.push(best);
            total += best.value;
            size += best.value.abs();
            for ((pair, range), net) in multipliers.iter().zip(&node.ranges).zip(&mut self.net) {
                total += pair.upper * (range.most - range.least);
                size += pair.lower + pair.upper;
                net.0 += pair.lower - pair.upper;
            }
        }
        // The `lower` terms for the least coverage cancel between the types and
        // the defender, so only the coverage beyond it is counted.
        self.net.retain(|net| net.0 > 0.0);
        self.net.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        (self.coverage.iter_mut().zip(&node.ranges))
            .for_each(|(chance, range)| *chance = range.least);
        let mut spare = node.spare(self.lines);
        for &(net, target) in &self.net {
            let more = spare.min(node.ranges[target].most - node.ranges[target].least);
            self.coverage[target] += more;
            (total, spare) = (total + net * more, spare - more);
        }
        total + ROUNDING_MARGIN * dot_product_error(multipliers.len()) * size
    }

    /// Moves `direction` part of the way to the last evaluation's subgradient.
    fn update_direction(&self, node: &CoverageNode, direction: &mut [MultiplierPair], part: f64) {
        for (kind, direction) in direction.chunks_mut(self.lines.targets()).enumerate() {
            let (pick, prospects) = (self.picks[kind], &self.lines.prospects[kind]);
            let attacked = node.choices[kind][pick.choice].target;
            let level = prospects[attacked].most.at(pick.chance);
            for (target, (slope, range)) in direction.iter_mut().zip(&node.ranges).enumerate() {
                let (needed, allowed) = match target == attacked {
                    true => (pick.chance, pick.chance),
                    false => (
                        larger(prospects[target].least.chance_of(level, 0.0), range.least)
                            .min(range.most),
                        range.most,
                    ),
                };
                slope.lower += part * (needed - self.coverage[target] - slope.lower);
                slope.upper += part * (self.coverage[target] - allowed - slope.upper);
            }
        }
    }

    /// Improves `multipliers` for at most `steps` steps, or until the bound is
    /// down to `goal`. Returns the lowest bound that was found.
    pub fn minimise(
        &mut self,
        node: &CoverageNode,
        multipliers: &mut [MultiplierPair],
        goal: f64,
        steps: usize,
        watch: &Watch,
    ) -> Result<LagrangianBound, Stopped> {
        self.visit(node);
        let mut bound = LagrangianBound {
            value: f64::INFINITY,
            chances: vec![0.0; self.lines.targets()],
            picked: vec![vec![0.0; self.lines.targets()]; self.subproblems.len()],
        };
        let (mut trial, mut direction) = (
            multipliers.to_vec(),
            vec![MultiplierPair::default(); multipliers.len()],
        );
        let mut step_factor = FIRST_STEP_FACTOR;
        for step in 0..steps {
            watch.check()?;
            let value = self.evaluate(node, &trial);
            if value < bound.value {
                bound.value = value;
                multipliers.copy_from_slice(&trial);
                step_factor = (step_factor * STEP_FACTOR_GROWTH).min(GREATEST_STEP_FACTOR);
            } else {
                step_factor *= STEP_FACTOR_DECAY;
            }
            if bound.value <= goal {
                break;
            }
            let part = 1.0 / (step + 1) as f64;
            self.update_direction(node, &mut direction, part);
            self.update_averages(node, &mut bound, part);
            let square = |multiplier: f64, slope: f64| {
                if multiplier > 0.0 || slope > 0.0 {
                    slope * slope
                } else {
                    0.0
                }
            };
            let length: f64 = (multipliers.iter().zip(&direction))
                .map(|(pair, slope)| {
                    square(pair.lower, slope.lower) + square(pair.upper, slope.upper)
                })
                .sum();
            let stride = step_factor * (bound.value - goal).min(self.lines.spread) / length;
            if !stride.is_finite() {
                break;
            }
            for ((trial, pair), slope) in trial.iter_mut().zip(multipliers.iter()).zip(&direction) {
                trial.lower = larger(pair.lower + stride * slope.lower, 0.0);
                trial.upper = larger(pair.upper + stride * slope.upper, 0.0);
            }
        }
        Ok(bound)
    }

    /// Moves the averages in `bound` part of the way to the last evaluation's
    /// coverage and picks.
    fn update_averages(&self, node: &CoverageNode, bound: &mut LagrangianBound, part: f64) {
        for (mean, chance) in bound.chances.iter_mut().zip(&self.coverage) {
            *mean += part * (chance - *mean);
        }
        for ((picked, pick), choices) in bound.picked.iter_mut().zip(&self.picks).zip(&node.choices)
        {
            choices
                .iter()
                .for_each(|choice| picked[choice.target] *= 1.0 - part);
            picked[choices[pick.choice].target] += part;
        }
    }

    /// Drops the choices, and the ends of their ranges, that alone would take
    /// the bound down to `goal` (reduced-cost fixing). The call must follow
    /// [`LagrangianRelaxation::minimise`] on the same node.
    pub fn trim(&mut self, node: &mut CoverageNode, multipliers: &[MultiplierPair], goal: f64) {
        let gap = self.evaluate(node, multipliers) - goal;
        for (kind, multipliers) in multipliers.chunks(self.lines.targets()).enumerate() {
            let (subproblem, prospects) = (&self.subproblems[kind], &self.lines.prospects[kind]);
            let worthless = self.picks[kind].value - gap;
            let mut choices = std::mem::take(&mut node.choices[kind]);
            choices.retain_mut(|choice| {
                let lagrangian = subproblem.lagrangian(choice.target, node, prospects, multipliers);
                let best = lagrangian.best_chance(choice);
                let is_worthless = |chance| lagrangian.at(chance) < worthless;
                for end in [&mut choice.range.least, &mut choice.range.most] {
                    *end = trimmed(*end, best, is_worthless);
                }
                !is_worthless(best)
            });
            node.choices[kind] = choices;
        }
    }
}

/// Moves `end` towards `inner`, over chances that are all worthless.
fn trimmed(mut end: f64, mut inner: f64, is_worthless: impl Fn(f64) -> bool) -> f64 {
    if !is_worthless(end) {
        return end;
    }
    for _ in 0..TRIMMING_BISECTIONS {
        let middle = inner.midpoint(end);
        if is_worthless(middle) {
            end = middle;
        } else {
            inner = middle;
        }
    }
    end
}
